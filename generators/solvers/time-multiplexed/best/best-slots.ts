// `best` for time slots. A solution is a list of adders, whose operands are multiplexers over
// links: earlier nodes with a shift, or zero. It starts from windows of digits, as in a Booth
// multiplier, and from a graph for each slot, laid over one another. A move of the annealing
// unwires a node in some slots, and routes each lost value again at the least added price, so a
// negation appears only where it is cheapest. The result is held against the other algorithms.
import { SlotBuilder } from '../../../graph/slots/builder.ts';
import type { Operand, SlotGraph } from '../../../graph/slots/graph.ts';
import { FUNDAMENTAL_BITS } from '../../../numbers/a-operation.ts';
import { oddPart } from '../../../numbers/integers.ts';
import type { Matrix, Vector } from '../../../numbers/vectors.ts';
import type { SlotAlgorithm, SlotContext } from '../algorithm.ts';
import { mcmMux, productOf } from '../baselines.ts';
import { orpheus } from '../orpheus/orpheus.ts';
import { annealStarts } from './annealing.ts';
import { cheapestFirst, compareScores, type Objective, type Score, scoreOf } from './pricing.ts';
import { type Size, sizeOf, startsFor, workFor } from './size.ts';
import { startingGraphs } from './starts.ts';

/** Further work for a baseline that has won. More improves it more, and takes longer. */
const BASELINE_SHARE = 0.5;

// The other algorithms, where they might beat the search and do not take much longer than it.

/** Higher limits may find better graphs for larger problems, but outlast the search itself. */
const MOST_DIGITS = { orpheus: 12, wideMcmMux: 1000 };

/** The multiplexers and negations of `mcm-mux`, behind multipliers, which have no price. */
function outputsOfMcmMux(slots: Matrix, odds: readonly bigint[]): SlotGraph {
  const count = slots[0].length;
  const builder = new SlotBuilder(count);
  const products = new Map(odds.map((odd) => [odd, builder.multiply(Array(count).fill(odd))]));
  const selectFor = (row: Vector): Operand => builder.mux(row.map((it) => productOf(it, products)));
  return builder.finish(slots.map((row) => builder.withSigns(selectFor(row), row)));
}

/** Whether it would win with one adder for each odd constant, each as narrow as the input. */
function mcmMuxMightBeat(score: Score, slots: Matrix, objective: Objective): boolean {
  const { input, prices, countsAdders } = objective;
  const odds = [...new Set(slots.flat().map(oddPart))].filter((odd) => odd > 0n);
  const shared = odds.filter((odd) => odd > 1n).length;
  const adders = countsAdders ? shared : 0;
  const price = shared * input.width * Math.min(prices.add, prices.sub);
  if (compareScores({ adders, price }, score) >= 0) return false;
  const outputs = scoreOf(outputsOfMcmMux(slots, odds), objective);
  return (
    compareScores({ adders: adders + outputs.adders, price: price + outputs.price }, score) < 0
  );
}

/** Each gets the numbers that it would get alone, and so gives the same graph. */
async function baselineGraphs(
  graph: SlotGraph,
  slots: Matrix,
  size: Size,
  context: SlotContext,
): Promise<SlotGraph[]> {
  const baselines: SlotAlgorithm[] = [];
  const isNarrow = size.bits <= FUNDAMENTAL_BITS;
  if (isNarrow && size.digits <= MOST_DIGITS.orpheus) baselines.push(orpheus);
  const affordsMcmMux = isNarrow || size.digits <= MOST_DIGITS.wideMcmMux;
  if (affordsMcmMux && mcmMuxMightBeat(scoreOf(graph, context), slots, context))
    baselines.push(mcmMux);
  const graphs: SlotGraph[] = [];
  for (const baseline of baselines) {
    if (context.expired()) break;
    graphs.push((await baseline.solve(slots, { ...context, random: context.random.copy() })).graph);
  }
  return graphs;
}

async function cheapestGraph(slots: Matrix, context: SlotContext): Promise<SlotGraph> {
  const unusedRandom = context.random.copy();
  const size = sizeOf(slots);
  const work = workFor(size, context.effort);
  const improve = (starts: readonly SlotGraph[], steps: number): SlotGraph =>
    cheapestFirst([...annealStarts(starts, size.bits, steps, context), starts[0]], context)[0];

  const graphs = await startingGraphs(slots, size, context);
  const count = startsFor(size, context.effort);
  const starts = Array.from({ length: count }, (_, at) => graphs[at % graphs.length]);
  const own = improve(starts, work);
  const baselines = await baselineGraphs(own, slots, size, { ...context, random: unusedRandom });
  const [winner] = cheapestFirst([own, ...baselines], context);
  return winner === own ? own : improve([winner], BASELINE_SHARE * work);
}

export const bestSlots: SlotAlgorithm = {
  name: 'best',
  summary: "This project's own search, for any prices of adders and multiplexers",
  async solve(slots, context) {
    return { graph: await cheapestGraph(slots, context) };
  },
};
