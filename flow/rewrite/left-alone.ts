// The multiplications that are still in a design, each with the reason.
import { LIMITS } from '../../generators/limits.ts';
import { oddPart } from '../../generators/numbers/integers.ts';
import {
  type Bit,
  type Cell,
  constantOf,
  isNet,
  isSet,
  type Module,
  type Netlist,
} from '../tools/yosys-json.ts';
import { linesOf, type SourceLine } from './findings.ts';
import type { Decision } from './plan.ts';
import type { LinearCells } from './regions/operations.ts';
import { isProduct } from './regions/regions.ts';
import { NEW_CELL } from './splice.ts';

export interface LeftProduct {
  readonly module: string;
  /** Null where the netlist does not say. */
  readonly line: SourceLine | null;
  readonly reason: string;
}

const ONLY_WIRES = 'its factor is zero or a power of two, which takes no logic';
const UNKNOWN_FACTOR = 'a factor has an x or a z';

function isUnknown(bit: Bit): boolean {
  return bit === 'x' || bit === 'z';
}

function reasonIn(decision: Decision): string {
  switch (decision.kind) {
    case 'rewritten':
      return 'its region is rewritten, but other logic still reads the product';
    case 'no-smaller':
      return 'shifts and adds would not be smaller by enough';
    case 'too-deep':
      return `it needs --max-depth ${decision.leastDepth}`;
    case 'too-slow':
      return `shifts and adds reach only --freq ${decision.highestMhz}`;
    case 'within-multipliers':
      return '--multipliers allows its DSP block';
    case 'not-replaceable':
      return decision.obstacle;
  }
}

/** For a multiplication that is in no region. */
function reasonOutside({ connections: { A, B, Y }, attributes }: Cell): string {
  if (A.some(isNet) && B.some(isNet)) return 'neither factor is a constant';
  if (isSet(attributes, 'keep')) return 'it has the attribute keep';
  if (Y.length > LIMITS.constantBits) {
    return `its result has ${Y.length} bits, and the limit is ${LIMITS.constantBits}`;
  }
  if ([...A, ...B].some(isUnknown)) return UNKNOWN_FACTOR;
  return 'it is in a loop of logic, or its result has a second driver';
}

function reasonDropped({ connections: { A, B } }: Cell): string {
  if ([...A, ...B].some(isUnknown)) return UNKNOWN_FACTOR;
  const isWiring = [A, B]
    .map(constantOf)
    .some((factor) => factor !== null && oddPart(factor) <= 1n);
  return isWiring
    ? ONLY_WIRES
    : 'it takes no logic: its result is a constant, a shift, or not read';
}

function productsIn({ cells }: Module): [string, Cell][] {
  return Object.entries(cells).filter(
    ([name, { type }]) => type === '$mul' && !name.startsWith(NEW_CELL),
  );
}

function leftProduct(module: string, cell: Cell, reason: string): LeftProduct {
  return { module, line: linesOf([cell]).at(-1) ?? null, reason };
}

/** `module` has its replacements in it, and `linear` is from before. */
export function productsLeft(
  name: string,
  module: Module,
  linear: LinearCells,
  decisions: readonly Decision[],
): LeftProduct[] {
  const reasons = new Map<string, string>();
  for (const operation of linear.operations) {
    reasons.set(operation.name, isProduct(operation) ? 'nothing reads its result' : ONLY_WIRES);
  }
  for (const decision of decisions) {
    for (const { operation } of decision.region.values)
      reasons.set(operation.name, reasonIn(decision));
  }
  return productsIn(module).map(([cellName, cell]) =>
    leftProduct(name, cell, reasons.get(cellName) ?? reasonOutside(cell)),
  );
}

/** The multiplications that Yosys has dropped on the way from `untidy` to `tidy`. */
export function productsDropped(untidy: Netlist, tidy: Netlist): LeftProduct[] {
  const placeOf = ({ attributes }: Cell): string => String(attributes?.src);
  const staying = new Set(
    Object.values(tidy.modules)
      .flatMap(productsIn)
      .map(([, cell]) => placeOf(cell)),
  );
  return Object.entries(untidy.modules).flatMap(([name, module]) =>
    productsIn(module).flatMap(([, cell]) => {
      if (staying.has(placeOf(cell))) return [];
      return [leftProduct(name, cell, reasonDropped(cell))];
    }),
  );
}
