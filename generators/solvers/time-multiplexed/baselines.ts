// The two plain structures of Figure 1 in the paper on ORPHEUS.
import { adderCount } from '../../cost/model.ts';
import type { AdderGraph } from '../../graph/graph.ts';
import { SlotBuilder } from '../../graph/slots/builder.ts';
import { type Operand, shifted } from '../../graph/slots/graph.ts';
import { abs, oddPart, trailingZeros } from '../../numbers/integers.ts';
import { asColumn, type Vector } from '../../numbers/vectors.ts';
import type { Algorithm } from '../algorithm.ts';
import { best } from '../parallel/best.ts';
import { solveWith } from '../solve.ts';
import type { SlotAlgorithm, SlotContext } from './algorithm.ts';

export const muxMul: SlotAlgorithm = {
  name: 'generic',
  summary: 'A multiplexed constant into one multiplier for each output',
  solve(slots) {
    const builder = new SlotBuilder(slots[0].length);
    return { graph: builder.finish(slots.map((row) => builder.multiply(row))) };
  },
};

/** The algorithm's graph of the fewest adders for constants that are all wanted at once. */
export async function fixedGraph(
  constants: Vector,
  algorithm: Algorithm,
  { input, effort, random, expired }: SlotContext,
): Promise<AdderGraph> {
  const options = { cost: adderCount(input), effort, expired, seed: random.below(2 ** 30) };
  return (await solveWith(algorithm, asColumn(constants), options)).graph;
}

/** The product with a constant's magnitude, from those with the odd parts. */
export function productOf(constant: bigint, products: ReadonlyMap<bigint, Operand>): Operand {
  return constant === 0n
    ? null
    : shifted(products.get(oddPart(constant))!, trailingZeros(constant));
}

/** Adds a block that gives all the constants at once, none negative; an operand for each. */
export async function includeFixedBlock(
  builder: SlotBuilder,
  constants: Vector,
  algorithm: Algorithm,
  context: SlotContext,
): Promise<Map<bigint, Operand>> {
  const distinct = [...new Set(constants)];
  const graph = await fixedGraph(distinct, algorithm, context);
  return new Map(builder.include(graph).map((operand, at) => [distinct[at], operand]));
}

export const mcmMux: SlotAlgorithm = {
  name: 'mcm-mux',
  summary: 'A shared graph for all the constants, into a multiplexer for each output',
  async solve(slots, context) {
    const builder = new SlotBuilder(slots[0].length);
    const products = await includeFixedBlock(builder, slots.flat().map(abs), best, context);
    const outputs = slots.map((row) =>
      builder.withSigns(builder.mux(row.map((constant) => products.get(abs(constant))!)), row),
    );
    return { graph: builder.finish(outputs) };
  },
};
