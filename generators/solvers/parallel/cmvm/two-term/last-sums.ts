import type { GraphBuilder } from '../../../../graph/builder.ts';
import type { Term } from '../../../../graph/graph.ts';
import { bitLength, sum } from '../../../../numbers/integers.ts';
import { gain } from '../../../../numbers/vectors.ts';
import { depthShare, shareGrowth } from './expressions.ts';

interface Operand {
  readonly term: Term;
  readonly depth: number;
  /** The bits that it has beyond an input's. */
  readonly width: number;
}

function operandOf(builder: GraphBuilder, term: Term): Operand {
  const width = bitLength(gain(builder.vectorOf(term)) - 1n) + term.shift;
  return { term, depth: builder.depthOf(term), width };
}

function shareOf(operands: readonly Operand[], maxDepth: number): number {
  return sum(operands.map(({ depth }) => depthShare(depth, maxDepth)));
}

/** The places of the two narrowest operands whose sum adds at most `room` to the depth shares. */
function narrowestPair(
  byWidth: readonly Operand[],
  maxDepth: number,
  room: number,
): [number, number] | null {
  for (let wider = 1; wider < byWidth.length; wider++) {
    for (let narrower = 0; narrower < wider; narrower++) {
      const growth = shareGrowth(byWidth[narrower].depth, byWidth[wider].depth, maxDepth);
      if (growth <= room) return [narrower, wider];
    }
  }
  return null;
}

/** Adds the narrowest two for as long as the depth shares stay within `allowance`. */
function addNarrowest(
  builder: GraphBuilder,
  operands: readonly Operand[],
  maxDepth: number,
  allowance: number,
): Operand[] {
  const byWidth = operands.toSorted((a, b) => a.width - b.width);
  let room = allowance - shareOf(operands, maxDepth);
  for (;;) {
    const pair = narrowestPair(byWidth, maxDepth, room);
    if (!pair) return byWidth;
    const [wider] = byWidth.splice(pair[1], 1);
    const [narrower] = byWidth.splice(pair[0], 1);
    room -= shareGrowth(narrower.depth, wider.depth, maxDepth);
    const term = builder.add(narrower.term, wider.term);
    if (!term) continue;
    const total = operandOf(builder, term);
    byWidth.splice(byWidth.findLastIndex(({ width }) => width <= total.width) + 1, 0, total);
  }
}

/**
 * Sums the positive and the negative terms apart, the narrowest first, and subtracts last: a
 * subtractor is larger than an adder. It departs from that only where `maxDepth` would be missed.
 */
export function sumNarrowestFirst(
  builder: GraphBuilder,
  terms: readonly Term[],
  maxDepth: number,
): Term | null {
  const operands = terms.map((term) => operandOf(builder, term));
  const [lesser, greater] = [true, false]
    .map((negate) => operands.filter(({ term }) => term.negate === negate))
    .sort((a, b) => shareOf(a, maxDepth) - shareOf(b, maxDepth));
  // The subtraction can come last only if each side keeps to half of the shares.
  const reserved = Math.max(shareOf(greater, maxDepth), 1 / 2);
  const oneSide = addNarrowest(builder, lesser, maxDepth, 1 - reserved);
  const allowance =
    oneSide.length > 0 && reserved === 1 / 2 ? reserved : 1 - shareOf(oneSide, maxDepth);
  const otherSide = addNarrowest(builder, greater, maxDepth, allowance);
  const rest = addNarrowest(builder, [...otherSide, ...oneSide], maxDepth, 1);
  return builder.sum(rest.map(({ term }) => term));
}
