// The two plain structures of Figure 1 in the paper on ORPHEUS.
import { adderCount } from '../../cost/model.ts';
import { SlotBuilder } from '../../graph/slots/builder.ts';
import type { Operand } from '../../graph/slots/graph.ts';
import { abs } from '../../numbers/integers.ts';
import { asColumn, type Vector } from '../../numbers/vectors.ts';
import type { Algorithm } from '../algorithm.ts';
import { best } from '../best.ts';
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

/** Adds a block that gives all the constants at once, none negative; an operand for each. */
export async function includeFixedBlock(
  builder: SlotBuilder,
  constants: Vector,
  algorithm: Algorithm,
  { input, effort, random, expired }: SlotContext,
): Promise<Map<bigint, Operand>> {
  const distinct = [...new Set(constants)];
  const { graph } = await solveWith(algorithm, asColumn(distinct), {
    cost: adderCount(input),
    effort,
    expired,
    seed: random.below(2 ** 30),
  });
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
