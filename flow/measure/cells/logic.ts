// Combinational logic, bit by bit. Constant and repeated inputs are simplified as it is built, and
// no function of the same inputs is built twice.
import { getOrInsert } from '../../../generators/collections.ts';
import { largest } from '../../../generators/numbers/integers.ts';

/** Twice the number of a node, plus one where it is inverted. Node 0 is the constant. */
export type Literal = number;

export const ZERO: Literal = 0;
export const ONE: Literal = 1;

export const not = (bit: Literal): Literal => bit ^ 1;
export const invertIf = (inverted: boolean, bit: Literal): Literal => (inverted ? not(bit) : bit);
export const isInverted = (bit: Literal): boolean => (bit & 1) === 1;
export const isConstant = (bit: Literal): boolean => bit <= ONE;
export const nodeOf = (bit: Literal): number => bit >> 1;
export const bitOf = (node: number): Literal => node << 1;

/** `parity` and `majority` have three inputs: they are the sum and the carry of a full adder. */
type Operation = 'source' | 'and' | 'or' | 'xor' | 'parity' | 'majority';

/** It keeps the polarities in which it was first asked for, so that cells can follow the design's. */
export interface LogicNode {
  readonly operation: Operation;
  readonly inputs: readonly Literal[];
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

export function invertsOddly(bits: readonly Literal[]): boolean {
  return bits.filter(isInverted).length % 2 === 1;
}

function sorted(bits: readonly Literal[]): Literal[] {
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
function simplestFirst(bits: readonly Literal[]): Literal[] {
  const [a, b, c] = sorted(bits);
  return nodeOf(b) === nodeOf(c) ? [b, c, a] : [a, b, c];
}

export class Logic {
  /** Each comes after its inputs. */
  readonly nodes: LogicNode[] = [{ operation: 'source', inputs: [] }];
  private readonly arrivals = [0];
  private readonly known = new Map<string, Literal>();

  source(): Literal {
    return this.append({ operation: 'source', inputs: [] });
  }

  isSource(bit: Literal): boolean {
    return this.nodes[nodeOf(bit)].operation === 'source';
  }

  /** An estimate of when the bit settles. */
  arrivalOf(bit: Literal): number {
    return this.arrivals[nodeOf(bit)];
  }

  earliestFirst(bits: readonly Literal[]): Literal[] {
    return bits.toSorted((a, b) => this.arrivalOf(a) - this.arrivalOf(b));
  }

  and(a: Literal, b: Literal): Literal {
    if (a === ZERO || b === ZERO || a === not(b)) return ZERO;
    if (a === ONE || a === b) return b;
    return b === ONE ? a : this.shared({ operation: 'and', inputs: [a, b] });
  }

  or(a: Literal, b: Literal): Literal {
    if (a === ONE || b === ONE || a === not(b)) return ONE;
    if (a === ZERO || a === b) return b;
    return b === ZERO ? a : this.shared({ operation: 'or', inputs: [a, b] });
  }

  xor(a: Literal, b: Literal): Literal {
    if (isConstant(a) || isConstant(b) || nodeOf(a) === nodeOf(b)) return a ^ b;
    return this.shared({ operation: 'xor', inputs: [a, b] });
  }

  select(condition: Literal, whenHigh: Literal, whenLow: Literal): Literal {
    if (whenHigh === whenLow) return whenHigh;
    return this.or(this.and(condition, whenHigh), this.and(not(condition), whenLow));
  }

  parity(...inputs: [Literal, Literal, Literal]): Literal {
    const [a, b, c] = simplestFirst(inputs);
    if (nodeOf(a) === nodeOf(b) || isConstant(a)) return this.xor(this.xor(a, b), c);
    return this.shared({ operation: 'parity', inputs });
  }

  majority(...inputs: [Literal, Literal, Literal]): Literal {
    const [a, b, c] = simplestFirst(inputs);
    if (nodeOf(a) === nodeOf(b)) return a === b ? a : c;
    if (isConstant(a)) return a === ONE ? this.or(b, c) : this.and(b, c);
    return this.shared({ operation: 'majority', inputs });
  }

  /** For each node, how many of the roots, and of the nodes that these depend on, read it. */
  countReaders(roots: readonly Literal[]): Int32Array {
    const readers = new Int32Array(this.nodes.length);
    for (const root of roots) readers[nodeOf(root)]++;
    for (let node = this.nodes.length - 1; node > 0; node--) {
      if (readers[node] === 0) continue;
      for (const input of this.nodes[node].inputs) readers[nodeOf(input)]++;
    }
    return readers;
  }

  private shared(node: LogicNode): Literal {
    const { key, inverted } = canonical(node);
    const bit = getOrInsert(this.known, key, () => invertIf(inverted, this.append(node)));
    return invertIf(inverted, bit);
  }

  private append(node: LogicNode): Literal {
    const latest = largest(node.inputs.map((input) => this.arrivalOf(input)));
    this.arrivals.push(latest + DELAYS[node.operation]);
    return bitOf(this.nodes.push(node) - 1);
  }
}
