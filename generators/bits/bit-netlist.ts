// A bit-parallel circuit bit by bit: which nets its carry chains and registers read, and in which
// polarity. Wires and inversions leave no trace but that.
import {
  assignmentsOf,
  type Circuit,
  keptFlipFlops,
  type SteadyState,
} from '../circuit/circuit.ts';
import { type Expression, operandsOf, type Signal } from '../circuit/expression.ts';
import { getOrInsert } from '../collections.ts';

/** Twice a net's number, plus 1 for its inverse. Net 0 is the constant zero. */
export type Literal = number;

export function netOf(literal: Literal): number {
  return literal >> 1;
}

export function isConstant(literal: Literal): boolean {
  return literal < 2;
}

export type Addition = Expression & { kind: 'binary' };

export interface Chain {
  readonly expression: Addition;
  /** The signal in whose assignment it stands. */
  readonly owner: Signal;
  /** What the chain adds: the bits of a subtrahend are inverted here. Lowest first. */
  readonly first: readonly Literal[];
  readonly second: readonly Literal[];
  readonly sum: readonly Literal[];
}

/** Any other operator. */
export interface Logic extends Pick<Chain, 'owner'> {
  readonly expression: Expression;
  readonly operands: readonly (readonly Literal[])[];
  readonly result: readonly Literal[];
  /** It stands in a register's enable or reset. */
  readonly isControl: boolean;
}

export function resultOf(operation: Chain | Logic): readonly Literal[] {
  return 'sum' in operation ? operation.sum : operation.result;
}

export interface RegisterWord {
  readonly signal: Signal;
  readonly inputs: readonly Literal[];
  readonly outputs: readonly Literal[];
  readonly enable?: Literal;
  readonly reset?: Literal;
  /** Those of the two that it has. */
  readonly controls: readonly Literal[];
  readonly isKept: boolean;
  readonly isEnabledInReset: boolean;
  readonly steady?: SteadyState;
  /** What it reads, where it is a memory's output. */
  readonly memory?: Logic;
}

export interface BitNetlist {
  readonly netCount: number;
  readonly words: ReadonlyMap<Signal, readonly Literal[]>;
  /** Each after those that it reads. */
  readonly operations: readonly (Chain | Logic)[];
  readonly chains: readonly Chain[];
  /** Without feedback, each comes after the registers that it reads. */
  readonly registers: readonly RegisterWord[];
  /** What the ports, the multipliers and any other logic read. */
  readonly otherReads: readonly Literal[];
}

export function isAddition(expression: Expression): expression is Addition {
  return expression.kind === 'binary' && ['add', 'subtract'].includes(expression.operator);
}

/** All that reads nets, word by word. `chainReads` gives what a chain needs as wires. */
export function allReads(
  { chains, registers, otherReads }: BitNetlist,
  chainReads = ({ first, second }: Chain): (readonly Literal[])[] => [first, second],
): (readonly Literal[])[] {
  return [otherReads, ...registers.map(({ inputs }) => inputs), ...chains.flatMap(chainReads)];
}

/** For each net, how often it is read. */
export function readerCounts(netlist: BitNetlist): Uint32Array {
  const readers = new Uint32Array(netlist.netCount);
  for (const literal of allReads(netlist).flat()) readers[netOf(literal)]++;
  return readers;
}

export function bitNetlistOf(circuit: Circuit): BitNetlist {
  const operations: (Chain | Logic)[] = [];
  let owner: Signal;
  const registers: RegisterWord[] = [];
  const otherReads: Literal[][] = [];
  let netCount = 1;
  const newNets = (width: number): Literal[] => Array.from({ length: width }, () => 2 * netCount++);
  const words = new Map(circuit.inputs.map((signal) => [signal, newNets(signal.width)]));
  // A register in a loop is read before it is loaded.
  const wordOf = (signal: Signal): Literal[] => {
    if (!words.has(signal)) words.set(signal, newNets(signal.width));
    return words.get(signal)!;
  };
  const inverse = (bits: readonly Literal[]): Literal[] => bits.map((bit) => bit ^ 1);

  const kept = keptFlipFlops(circuit);
  const controlGates = new Map<string, Literal[]>();

  function logicOf(expression: Expression, operands: Literal[][], isControl: boolean): Literal[] {
    const result = newNets(expression.width);
    operations.push({ expression, owner, operands, result, isControl });
    otherReads.push(operands.flat());
    return result;
  }

  /** Many registers have the same gate ahead of a control, and synthesis builds it once. */
  function controlOf(expression: Expression): Literal {
    if (expression.kind !== 'binary') return bitsOf(expression)[0];
    const operands = operandsOf(expression).map((operand) => [controlOf(operand)]);
    const key = `${expression.operator} ${operands.join()}`;
    return getOrInsert(controlGates, key, () => logicOf(expression, operands, true))[0];
  }

  function bitsOf(expression: Expression): Literal[] {
    const { width } = expression;
    if (isAddition(expression)) {
      const [first, right] = [bitsOf(expression.left), bitsOf(expression.right)];
      const second = expression.operator === 'subtract' ? inverse(right) : right;
      const sum = newNets(width);
      operations.push({ expression, owner, first, second, sum });
      return sum;
    }
    switch (expression.kind) {
      case 'slice':
        return wordOf(expression.signal).slice(expression.low, expression.low + width);
      case 'constant':
        return Array.from({ length: width }, (_, at) =>
          Number((expression.value >> BigInt(at)) & 1n),
        );
      case 'repeat':
        return new Array<Literal>(width).fill(bitsOf(expression.bit)[0]);
      case 'concat':
        return expression.parts.toReversed().flatMap(bitsOf);
      case 'not':
        return inverse(bitsOf(expression.operand));
      default:
        return logicOf(expression, operandsOf(expression).map(bitsOf), false);
    }
  }

  for (const { kind, signal, value, controls } of assignmentsOf(circuit)) {
    owner = signal;
    const bits = bitsOf(value);
    const memory = value.kind === 'memory' ? (operations.at(-1) as Logic) : undefined;
    words.set(signal, kind === 'register' ? wordOf(signal) : bits);
    if (kind === 'output') otherReads.push(bits);
    if (kind !== 'register') continue;
    const [enable, reset] = [controls?.enable, controls?.reset].map((bit) => bit && controlOf(bit));
    const given = [enable, reset].filter((bit) => bit !== undefined);
    registers.push({
      signal,
      inputs: bits,
      outputs: wordOf(signal),
      enable,
      reset,
      controls: given,
      isKept: kept.has(signal),
      isEnabledInReset: controls?.isEnabledInReset === true,
      steady: controls?.steady,
      memory,
    });
    otherReads.push(given);
  }
  const chains = operations.filter((operation) => 'sum' in operation);
  return { netCount, words, operations, chains, registers, otherReads: otherReads.flat() };
}
