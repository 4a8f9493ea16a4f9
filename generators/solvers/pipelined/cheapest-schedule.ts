// Minimum-area retiming with shared registers, after Leiserson and Saxe, "Retiming synchronous
// circuitry" (1991): a linear cost of stage numbers, under bounds on their differences.
import type { CostModel } from '../../cost/model.ts';
import { sumWidth } from '../../cost/price.ts';
import { nodeVectors } from '../../graph/evaluate.ts';
import type { AdderGraph, GraphNode } from '../../graph/graph.ts';
import { earliestSchedule, type Schedule } from '../../graph/schedule.ts';
import type { Context } from '../algorithm.ts';
import { lightestClosure } from './closure.ts';

/** The price of a variable that may not rise. */
const PINNED = Infinity;

export function addersPerStageOf({ architecture }: Context): number {
  if (architecture.addersPerStage === undefined)
    throw new RangeError('This search is for pipelines.');
  return architecture.addersPerStage;
}

/** Variables with a price for each step, which start at the least values that their bounds allow. */
class Differences {
  readonly values: number[] = [];
  readonly prices: number[] = [];
  private readonly bounds: { from: number; to: number; gap: number }[] = [];

  addVariable(value: number, price: number): number {
    this.prices.push(price);
    return this.values.push(value) - 1;
  }

  /** to >= from + gap. It lifts `to` that far, so bounds must come in topological order. */
  keepApart(from: number, to: number, gap: number): void {
    this.values[to] = Math.max(this.values[to], this.values[from] + gap);
    this.bounds.push({ from, to, gap });
  }

  /** From the least solution, raising the most rewarding set step by step ends in an optimum. */
  minimise(): void {
    const { values, prices, bounds } = this;
    for (;;) {
      const tight = bounds.filter(({ from, to, gap }) => values[to] === values[from] + gap);
      const raised = lightestClosure(prices, tight);
      if (raised.length === 0) return;
      for (const variable of raised) values[variable]++;
    }
  }
}

/** The nearest nodes before this one that are too far from it to share its stage. */
function tooFarBefore(graph: AdderGraph, node: number, addersPerStage: number): number[] {
  const nodeAt = (at: number): GraphNode => graph.nodes[at - graph.inputs];
  const delayOf = (at: number): number => (nodeAt(at).op === 'mul' ? addersPerStage : 1);
  const tooFar: number[] = [];
  let front = [node];
  for (let delay = delayOf(node); front.length > 0; delay++) {
    const operands = new Set(front.flatMap((at) => nodeAt(at).terms.map((term) => term.node)));
    front = [];
    for (const operand of operands) {
      if (operand < graph.inputs) continue;
      (delay + delayOf(operand) > addersPerStage ? tooFar : front).push(operand);
    }
  }
  return tooFar;
}

/** Variable n is the stage of input or node n. Returns the variable of the stage behind the last. */
function addStages(
  system: Differences,
  graph: AdderGraph,
  addersPerStage: number,
  length: number,
): number {
  for (let input = 0; input < graph.inputs; input++) system.addVariable(1, PINNED);
  const stages = graph.nodes.map(() => system.addVariable(1, 0));
  const end = system.addVariable(length + 1, PINNED);
  stages.forEach((stage, index) => {
    for (const { node } of graph.nodes[index].terms) system.keepApart(node, stage, 0);
    for (const node of tooFarBefore(graph, stage, addersPerStage)) system.keepApart(node, stage, 1);
    system.keepApart(stage, end, 1);
  });
  return end;
}

/** Each value pays for a register in every stage from its own up to its last reader's. */
function addRegisters(system: Differences, graph: AdderGraph, model: CostModel, end: number): void {
  const readers = Array.from({ length: end }, (): number[] => []);
  graph.nodes.forEach(({ terms }, index) => {
    for (const { node } of terms) readers[node].push(graph.inputs + index);
  });
  for (const output of graph.outputs) if (output) readers[output.node].push(end);

  const vectors = model.countsAdders ? [] : nodeVectors(graph);
  readers.forEach((stages, node) => {
    const width = sumWidth(model, vectors[node] ?? []);
    const first = model.register(width, node >= graph.inputs);
    const later = model.register(width, false);
    system.prices[node] -= later;
    const lastRead = system.addVariable(1, first);
    for (const stage of [node, ...stages]) system.keepApart(stage, lastRead, 0);
    if (later === first) return;
    // The surcharge on all registers but the first is linear in max(lastRead, stage + 1).
    const surcharged = system.addVariable(1, later - first);
    system.keepApart(lastRead, surcharged, 0);
    system.keepApart(node, surcharged, 1);
  });
}

/** Of all schedules with the fewest stages, one whose registers cost least. */
export function cheapestSchedule(
  graph: AdderGraph,
  model: CostModel,
  addersPerStage: number,
): Schedule {
  const earliest = earliestSchedule(graph, addersPerStage);
  const { length } = earliest;
  if (length <= 1) return earliest;
  const system = new Differences();
  const end = addStages(system, graph, addersPerStage, length);
  addRegisters(system, graph, model, end);
  system.minimise();
  return { stages: system.values.slice(graph.inputs, end), length };
}
