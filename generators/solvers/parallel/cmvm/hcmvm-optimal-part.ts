import { GraphBuilder } from '../../../graph/builder.ts';
import { type AdderGraph, plainTerm, type Term } from '../../../graph/graph.ts';
import {
  addVectors,
  equalVectors,
  type Matrix,
  scaleVector,
  type Vector,
  widestBits,
} from '../../../numbers/vectors.ts';
import type { Problem } from '../../algorithm.ts';

/** A prime under 2^30, so that residues are small integers. */
const MODULUS = 1073741789;
const COLUMN_FACTOR = 618033989n;

/** A linear hash: that of a sum is the sum of the hashes. A match is then checked exactly. */
function residueOf(vector: Vector): number {
  const modulus = BigInt(MODULUS);
  const residue = vector.reduce(
    (hash, entry) => (hash === 0n ? entry : hash * COLUMN_FACTOR + entry) % modulus,
    0n,
  );
  return Number((residue + modulus) % modulus);
}

interface Operand {
  readonly term: Term;
  readonly residue: number;
}

/** The inputs and the rows built so far, at every sign and shift. */
class ReadySet {
  private readonly builder: GraphBuilder;
  private readonly mostShift: number;
  private readonly byResidue = new Map<number, Term[]>();

  constructor(builder: GraphBuilder, mostShift: number) {
    this.builder = builder;
    this.mostShift = mostShift;
  }

  /** Returns the node's operands. */
  admit(node: number): Operand[] {
    const operands: Operand[] = [];
    let residue = residueOf(this.builder.vectorOf(plainTerm(node)));
    for (let shift = 0; shift <= this.mostShift; shift++) {
      operands.push({ term: { node, shift, negate: false }, residue });
      operands.push({
        term: { node, shift, negate: true },
        residue: (MODULUS - residue) % MODULUS,
      });
      residue = (2 * residue) % MODULUS;
    }
    for (const { term, residue } of operands) {
      this.byResidue.set(residue, [...(this.byResidue.get(residue) ?? []), term]);
    }
    return operands;
  }

  /** Builds the row if it is the sum of one of `operands` and anything ready. */
  synthesise(row: Vector, rowResidue: number, operands: readonly Operand[]): Term | null {
    for (const { term, residue } of operands) {
      const rest = rowResidue - residue;
      const partner = this.byResidue
        .get(rest < 0 ? rest + MODULUS : rest)
        ?.find((other) => equalVectors(addVectors(this.valueOf(term), this.valueOf(other)), row));
      if (partner) return this.builder.add(term, partner);
    }
    return null;
  }

  private valueOf(term: Term): Vector {
    return scaleVector(this.builder.vectorOf(term), term.shift, term.negate);
  }
}

/**
 * Builds the rows that take one adder each from the inputs and from one another.
 * It goes breadth first, so each gets the least depth that such adders allow.
 */
export function synthesiseOptimalPart(
  { matrix, maxDepth }: Problem,
  expired: () => boolean,
): { graph: AdderGraph; remaining: Matrix } {
  const builder = new GraphBuilder(matrix[0].length);
  const ready = new ReadySet(builder, widestBits(matrix.flat()) + 1);
  const remaining = new Map(matrix.map((row) => [row, residueOf(row)]));
  const built: Term[] = [];
  let newest = matrix[0].map((_, input) => input);
  for (let depth = 1; depth <= maxDepth && newest.length > 0; depth++) {
    const operands = newest.flatMap((node) => ready.admit(node));
    newest = [];
    for (const [row, residue] of remaining) {
      const term = expired() ? null : ready.synthesise(row, residue, operands);
      if (!term) continue;
      remaining.delete(row);
      built.push(term);
      newest.push(term.node);
    }
  }
  return { graph: builder.finish(built), remaining: [...remaining.keys()] };
}
