// Combinational logic, bit by bit. Constant and repeated inputs are simplified as it is built, and
// no function of the same inputs is built twice.
import { largest } from '../../../generators/numbers/integers.ts';

/** Twice the number of a node, plus one where it is inverted. Node 0 is the constant. */
export type Bit = number;

export const ZERO: Bit = 0;
export const ONE: Bit = 1;

export const not = (bit: Bit): Bit => bit ^ 1;
export const invertIf = (inverted: boolean, bit: Bit): Bit => (inverted ? not(bit) : bit);
export const isInverted = (bit: Bit): boolean => (bit & 1) === 1;
export const isConstant = (bit: Bit): boolean => bit <= ONE;
export const nodeOf = (bit: Bit): number => bit >> 1;
export const bitOf = (node: number): Bit => node << 1;

/** `parity` and `majority` have three inputs: they are the sum and the carry of a full adder. */
type Operation = 'source' | 'and' | 'or' | 'xor' | 'parity' | 'majority';

/** It keeps the polarities in which it was first asked for, so that cells can follow the design's. */
export interface LogicNode {
  readonly operation: Operation;
  readonly inputs: readonly Bit[];
}

/** In the delay of a simple gate. */
const DELAYS: Record<Operation, number> = {
  source: 0,
  and: 1,
  or: 1,
  xor: 2,
  parity: 3,
  majority: 2,
};

export function invertsOddly(bits: readonly Bit[]): boolean {
  return bits.filter(isInverted).length % 2 === 1;
}

function sorted(bits: readonly Bit[]): Bit[] {
  return bits.toSorted((a, b) => a - b);
}

/** What the nodes that differ only in polarity have in common. */
export function leavesOf({ inputs }: LogicNode): string {
  return sorted(inputs).map(nodeOf).join();
}

/** One name for a function and its inverse, and which of the two the node is. */
function canonical(node: LogicNode): { key: string; inverted: boolean } {
  const { operation, inputs } = node;
  if (operation === 'xor' || operation === 'parity') {
    return { key: `^${leavesOf(node)}`, inverted: invertsOddly(inputs) };
  }
  const inverted = operation === 'majority' ? isInverted(Math.min(...inputs)) : operation === 'or';
  return { key: sorted(inverted ? inputs.map(not) : inputs).join(), inverted };
}

/** The three bits, with two that are of one node, or else a constant, in front. */
function simplestFirst(bits: readonly Bit[]): Bit[] {
  const [a, b, c] = sorted(bits);
  return nodeOf(b) === nodeOf(c) ? [b, c, a] : [a, b, c];
}

export class Logic {
  /** Each comes after its inputs. */
  readonly nodes: LogicNode[] = [{ operation: 'source', inputs: [] }];
  private readonly arrivals = [0];
  private readonly known = new Map<string, Bit>();

  source(): Bit {
    return this.append({ operation: 'source', inputs: [] });
  }

  isSource(bit: Bit): boolean {
    return this.nodes[nodeOf(bit)].operation === 'source';
  }

  /** An estimate of when the bit settles. */
  arrivalOf(bit: Bit): number {
    return this.arrivals[nodeOf(bit)];
  }

  earliestFirst(bits: readonly Bit[]): Bit[] {
    return bits.toSorted((a, b) => this.arrivalOf(a) - this.arrivalOf(b));
  }

  and(a: Bit, b: Bit): Bit {
    if (a === ZERO || b === ZERO || a === not(b)) return ZERO;
    if (a === ONE || a === b) return b;
    return b === ONE ? a : this.shared({ operation: 'and', inputs: [a, b] });
  }

  or(a: Bit, b: Bit): Bit {
    if (a === ONE || b === ONE || a === not(b)) return ONE;
    if (a === ZERO || a === b) return b;
    return b === ZERO ? a : this.shared({ operation: 'or', inputs: [a, b] });
  }

  xor(a: Bit, b: Bit): Bit {
    if (isConstant(a) || isConstant(b) || nodeOf(a) === nodeOf(b)) return a ^ b;
    return this.shared({ operation: 'xor', inputs: [a, b] });
  }

  select(condition: Bit, whenHigh: Bit, whenLow: Bit): Bit {
    if (whenHigh === whenLow) return whenHigh;
    return this.or(this.and(condition, whenHigh), this.and(not(condition), whenLow));
  }

  parity(...inputs: [Bit, Bit, Bit]): Bit {
    const [a, b, c] = simplestFirst(inputs);
    if (nodeOf(a) === nodeOf(b) || isConstant(a)) return this.xor(this.xor(a, b), c);
    return this.shared({ operation: 'parity', inputs });
  }

  majority(...inputs: [Bit, Bit, Bit]): Bit {
    const [a, b, c] = simplestFirst(inputs);
    if (nodeOf(a) === nodeOf(b)) return a === b ? a : c;
    if (isConstant(a)) return a === ONE ? this.or(b, c) : this.and(b, c);
    return this.shared({ operation: 'majority', inputs });
  }

  /** For each node, how many of the roots, and of the nodes that these depend on, read it. */
  countReaders(roots: readonly Bit[]): Int32Array {
    const readers = new Int32Array(this.nodes.length);
    for (const root of roots) readers[nodeOf(root)]++;
    for (let node = this.nodes.length - 1; node > 0; node--) {
      if (readers[node] === 0) continue;
      for (const input of this.nodes[node].inputs) readers[nodeOf(input)]++;
    }
    return readers;
  }

  private shared(node: LogicNode): Bit {
    const { key, inverted } = canonical(node);
    const bit = this.known.get(key) ?? invertIf(inverted, this.append(node));
    this.known.set(key, bit);
    return invertIf(inverted, bit);
  }

  private append(node: LogicNode): Bit {
    const latest = largest(node.inputs.map((input) => this.arrivalOf(input)));
    this.arrivals.push(latest + DELAYS[node.operation]);
    return bitOf(this.nodes.push(node) - 1);
  }
}
