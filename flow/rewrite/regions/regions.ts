// Groups operations into regions: those that feed each other, or that multiply the same word.
import { largest, oddPart } from '../../../generators/numbers/integers.ts';
import { isNet } from '../../tools/yosys-json.ts';
import { DisjointSets } from '../disjoint-sets.ts';
import {
  inputBitsOf,
  isConstant,
  type LinearCells,
  type NamedCell,
  netOf,
  type Operation,
} from './operations.ts';
import { reduce, type Sum, type Word } from './sum.ts';
import { analyse, type Analysis, type Cut, type Value } from './values.ts';

/** A word that the rest of the module reads. */
export interface Output {
  /** The low bits of the sum. */
  readonly nets: readonly number[];
  readonly sum: Sum;
  /** The operations whose nets among these the output is to drive. */
  readonly drivers: readonly Operation[];
}

export interface Region {
  readonly values: readonly Value[];
  /** The operations and the wiring ahead of them, each after those that it reads. */
  readonly cells: readonly NamedCell[];
  /** Those that an output depends on. */
  readonly inputs: readonly Word[];
  readonly outputs: readonly Output[];
  /** What reads the operations, apart from those that take their sums. */
  readonly reads: Analysis['reads'];
}

/** A product by anything but zero or a power of two, which Yosys turns into wires by itself. */
export function isProduct({ cell, operands: [{ factor }], nets }: Operation): boolean {
  return cell.type === '$mul' && oddPart(BigInt.asUintN(nets.length, factor)) > 1n;
}

/**
 * The operations whose bits pass by this value's adder, and are read only together with its own.
 * Were they read alone, their readers might feed the adder, and one word for both would be a loop.
 */
function passingDrivers(linear: LinearCells, { reads }: Analysis, value: Value): Operation[] {
  const passing = new Map<Operation, number>();
  for (const net of value.nets.slice(0, value.below)) {
    passing.set(linear.driverOf(net)!, linear.indexOf(net) + 1);
  }
  const readers = reads.get(value.operation)!;
  return [...passing.keys()].filter((driver) =>
    [...reads.get(driver)!].every(
      ([reader, width]) => readers.has(reader) && width <= passing.get(driver)!,
    ),
  );
}

function findOutputs(linear: LinearCells, analysis: Analysis): Map<Value, Output> {
  const outputs = new Map<Value, Output>();
  const served = new Set<Operation>();
  for (const value of [...analysis.values.values()].reverse()) {
    const { operation, below } = value;
    const readWidth = largest([...analysis.reads.get(operation)!.values()]);
    if (readWidth === 0 || served.has(operation)) continue;
    const passing = passingDrivers(linear, analysis, value).filter(
      (driver) => analysis.reads.get(driver)!.size > 0 && !served.has(driver),
    );
    for (const driver of passing) served.add(driver);
    const nets = value.nets.slice(0, below + readWidth);
    const drivers = [operation, ...passing];
    outputs.set(value, { nets, sum: reduce(value.sum, nets.length), drivers });
  }
  return outputs;
}

function withWiring(linear: LinearCells, values: readonly Value[]): NamedCell[] {
  const cells = new Set<NamedCell>(values.map(({ operation }) => operation));
  for (const { cell } of cells) {
    for (const bit of inputBitsOf(cell)) {
      const wiring = isNet(bit) && linear.wiringOf(bit);
      if (wiring) cells.add(wiring);
    }
  }
  return [...cells].sort((a, b) => a.rank - b.rank);
}

function multipliedWords(output: Output | undefined): Word[] {
  return [...(output?.sum.terms ?? [])]
    .filter(([, coefficient]) => oddPart(coefficient) > 1n)
    .map(([word]) => word);
}

/** Sums in which nothing is multiplied are no regions: synthesis needs no help with them. */
function regionsOf(
  linear: LinearCells,
  analysis: Analysis,
  isApart?: (operation: Operation) => boolean,
): Region[] {
  const outputOf = findOutputs(linear, analysis);
  const groups = new DisjointSets<Value | Word>();
  const multiplying: Value[] = [];
  for (const value of analysis.values.values()) {
    const words = multipliedWords(outputOf.get(value));
    const joined = isApart?.(value.operation) ? value.parts : [...value.parts, ...words];
    for (const other of joined) groups.join(value, other);
    if (words.length > 0 || isProduct(value.operation)) multiplying.push(value);
  }
  const members = new Map(multiplying.map((value) => [groups.rootOf(value), [] as Value[]]));
  for (const value of analysis.values.values()) members.get(groups.rootOf(value))?.push(value);
  return [...members.values()].map((values) => {
    const outputs = values.flatMap((value) => outputOf.get(value) ?? []);
    const inputs = [...new Set(outputs.flatMap(({ sum }) => [...sum.terms.keys()]))];
    return { values, cells: withWiring(linear, values), inputs, outputs, reads: analysis.reads };
  });
}

/** Each as large as linearity allows. */
export function findRegions(linear: LinearCells): Region[] {
  return regionsOf(
    linear,
    analyse(linear, linear.operations, linear.reads, () => false),
  );
}

/** The sums of a region that are used more than once. */
function sharedSums(linear: LinearCells, { values, reads }: Region): Set<Operation> {
  const firstReaders = new Map<number, Value>();
  const shared = new Set<Operation>();
  for (const value of values) {
    if (value.parts.every(({ sum }) => sum.terms.size < 2)) continue;
    for (const literal of value.operation.operands.flatMap(({ literals }) => literals)) {
      const net = netOf(literal);
      const driver = isConstant(literal) ? undefined : linear.driverOf(net);
      if (!driver) continue;
      if (!firstReaders.has(net)) firstReaders.set(net, value);
      const isReadOutside = [...(reads.get(driver)?.values() ?? [])].includes(driver.nets.length);
      if (isReadOutside || firstReaders.get(net) !== value) shared.add(driver);
    }
  }
  return shared;
}

/**
 * The region in the stages that its author wrote: cut behind each sum of several words that is
 * shared or multiplied, as in a butterfly. Null where it has no such sum.
 */
export function stagesOf(linear: LinearCells, region: Region): Region[] | null {
  const { values } = region;
  const sums = new Set(
    values.filter(({ sum }) => sum.terms.size > 1).map(({ operation }) => operation),
  );
  const shared = sharedSums(linear, region);
  const cut = (driver: Operation, reader: Operation): boolean =>
    sums.has(driver) && (shared.has(driver) || isProduct(reader));
  const isCut = values.some(({ operation, parts }) =>
    parts.some((part) => cut(part.operation, operation)),
  );
  return isCut ? regionsOf(linear, analyseAgain(linear, region, cut)) : null;
}

/** The region's products without their sums. Those of one word stay together, unless `isApart`. */
export function productsOf(
  linear: LinearCells,
  region: Region,
  isApart: (product: Operation) => boolean,
): Region[] {
  return regionsOf(
    linear,
    analyseAgain(linear, region, () => true),
    isApart,
  );
}

function analyseAgain(linear: LinearCells, { values, reads }: Region, cut: Cut): Analysis {
  const operations = values.map(({ operation }) => operation);
  const ownReads = new Map(operations.map((each) => [each, new Map(reads.get(each))]));
  return analyse(linear, operations, ownReads, cut);
}
