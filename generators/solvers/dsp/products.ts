// What the searches with DSP blocks share: the price of a multiplier, and graphs that hold some.
import { CheckError } from '../../errors.ts';
import { GraphBuilder } from '../../graph/builder.ts';
import { type AdderGraph, graphDepth, plainTerm, type Term } from '../../graph/graph.ts';
import type { Operation } from '../../numbers/a-operation.ts';
import { csdWeight } from '../../numbers/digits.ts';
import type { WordFormat } from '../../numbers/range.ts';
import type { Context, Solution } from '../algorithm.ts';
import { addOperation } from '../fundamentals.ts';
import { cheapestSchedule } from '../pipelined/cheapest-schedule.ts';

/** What a multiplier takes of the budget; Infinity where it may not be used at all. */
export function blocksOf(
  { multipliers, cost }: Context,
  constant: bigint | number,
  operand: WordFormat = cost.input,
): number {
  const factor = BigInt(constant);
  const isAdmitted = factor > 1n && multipliers.admits(operand, factor);
  const blocks = isAdmitted ? multipliers.blocksFor(operand, factor) : Infinity;
  return blocks <= multipliers.count ? blocks : Infinity;
}

/** Those of the values, taken in order, that the budget still has room for. */
export function affordable(values: readonly number[], context: Context): number[] {
  let left = context.multipliers.count;
  return values.filter((value) => {
    const blocks = blocksOf(context, value);
    if (blocks > left) return false;
    left -= blocks;
    return true;
  });
}

export function hardestFirst(values: readonly number[]): number[] {
  return values.toSorted((a, b) => csdWeight(b) - csdWeight(a) || b - a);
}

/** The one-input graph with a multiplier for each of `multiplied`, and the operations in any order. */
export function dspGraph(
  targets: readonly number[],
  multiplied: Iterable<number>,
  operations: readonly Operation[],
): AdderGraph {
  const builder = new GraphBuilder(1, false);
  const terms = new Map<number, Term>([[1, plainTerm(0)]]);
  for (const value of multiplied) terms.set(value, builder.multiply(plainTerm(0), BigInt(value))!);

  function build(operation: Operation): boolean {
    if (!terms.has(operation.first) || !terms.has(operation.second)) return false;
    terms.set(operation.value, addOperation(builder, operation, terms));
    return true;
  }

  for (let waiting = operations; waiting.length > 0;) {
    const left = waiting.filter((operation) => !build(operation));
    if (left.length === waiting.length) throw new CheckError(`Nothing makes ${left[0].value}.`);
    waiting = left;
  }
  return builder.finish(targets.map((target) => terms.get(target)!));
}

/** The cheapest of the graphs in the context's architecture, with a schedule for a pipeline. */
export function cheapestOf(graphs: readonly AdderGraph[], context: Context): Solution {
  const { cost: model, architecture } = context;
  const priced = graphs.map((graph) => {
    const schedule =
      architecture.addersPerStage !== undefined
        ? cheapestSchedule(graph, model, architecture.addersPerStage)
        : undefined;
    const cost = architecture.costOf(model, graph, schedule ?? null);
    return { graph, schedule, cost, delay: schedule?.length ?? graphDepth(graph) };
  });
  const [{ graph, schedule }] = priced.sort((a, b) => a.cost - b.cost || a.delay - b.delay);
  return { graph, schedule };
}
