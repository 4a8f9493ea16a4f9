// The constraints that put a register into every path which is longer than the clock's period.
import type { DifferenceProgram } from '../search/differences.ts';
import type { BitGraph } from './bit-graph.ts';

/** A heap of vertices, the first in the graph's order on top. */
class RankQueue {
  private readonly items: number[] = [];
  private readonly ranks: Int32Array;

  constructor(order: readonly number[], size: number) {
    this.ranks = new Int32Array(size);
    order.forEach((vertex, rank) => (this.ranks[vertex] = rank));
  }

  push(vertex: number): void {
    const { items, ranks } = this;
    let at = items.length;
    for (; at > 0 && ranks[items[(at - 1) >> 1]] > ranks[vertex]; at = (at - 1) >> 1) {
      items[at] = items[(at - 1) >> 1];
    }
    items[at] = vertex;
  }

  pop(): number | undefined {
    const { items, ranks } = this;
    const [top, last] = [items[0], items.pop()];
    if (items.length === 0) return last;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && ranks[items[child + 1]] < ranks[items[child]]) child++;
      if (ranks[items[child]] >= ranks[last!]) break;
      items[at] = items[child];
    }
    items[at] = last!;
    return top;
  }
}

interface Delayed {
  /** The arcs that leave each vertex. */
  readonly onward: { readonly to: number; readonly delay: number }[][];
  /** Likewise for the registers of memories, after which a further register can pay. */
  readonly fromMemories: Map<number, Delayed['onward'][number]>;
  /** The time to each vertex from registers just before it, and from it to one just after. */
  readonly entries: Float64Array;
  readonly exits: Float64Array;
}

/** A cut in a carry chain adds a position to each of its two parts. */
function delaysIn(graph: BitGraph): Delayed {
  const { vertices, order, model, reset, invertsSums, memoryOutputs } = graph;
  const { adder, carry, inverter, controlledData } = model.delays;
  const arcDelays = graph.arcDelays();
  const onward: Delayed['onward'] = vertices.map(() => []);
  const fromMemories: Delayed['fromMemories'] = new Map(
    [...memoryOutputs].map((from) => [from, []]),
  );
  const entries = Float64Array.from(arcDelays, (delays, vertex) => {
    const { arcs } = vertices[vertex];
    return Math.max(
      0,
      ...delays.map((delay, at) => delay - (memoryOutputs.has(arcs[at].from) ? adder : 0)),
    );
  });
  const exits = new Float64Array(vertices.length);
  for (const vertex of order) {
    vertices[vertex].arcs.forEach(({ from, kind }, at) => {
      fromMemories.get(from)?.push({ to: vertex, delay: arcDelays[vertex][at] });
      if (vertices[from].kind === 'register') return;
      onward[from].push({ to: vertex, delay: arcDelays[vertex][at] });
      if (kind === 'inner') entries[vertex] = Math.max(entries[vertex], entries[from]);
      if (kind !== 'carry') return;
      entries[vertex] = Math.max(entries[vertex], adder + carry);
      exits[from] = carry + (invertsSums && reset === 0 ? inverter : 0);
    });
  }
  for (const vertex of graph.bareCarries) exits[vertex] = inverter;
  if (graph.measures.isStalled) {
    for (const vertex of order) if (onward[vertex].length > 0) exits[vertex] += controlledData;
  }
  return { onward, fromMemories, entries, exits };
}

/** False where one vertex alone is too slow. */
export function requirePeriod(program: DifferenceProgram, graph: BitGraph, ns: number): boolean {
  const { vertices, order, model } = graph;
  const limit = ns - model.delays.register;
  const { onward, fromMemories, entries, exits } = delaysIn(graph);
  const arrivals = new Float64Array(vertices.length).fill(-1);
  const waiting = new RankQueue(order, vertices.length);

  function cutPathsFrom(start: number, entry: number, firstArcs: Delayed['onward'][number]): void {
    arrivals[start] = entry;
    for (let vertex: number | undefined = start; vertex !== undefined; vertex = waiting.pop()) {
      const arrival = arrivals[vertex];
      arrivals[vertex] = -1;
      const isLate = arrival + exits[vertex] > limit;
      // One that reads a late vertex is in a later stage anyway.
      if (isLate && arrival < Infinity) program.require(start, vertex, 1);
      for (const { to, delay } of vertex === start ? firstArcs : onward[vertex]) {
        if (arrivals[to] < 0 && isLate) continue;
        if (arrivals[to] < 0) waiting.push(to);
        arrivals[to] = Math.max(arrivals[to], isLate ? Infinity : arrival + delay);
      }
    }
  }

  for (const start of order) {
    if (vertices[start].kind === 'input') continue;
    if (entries[start] + exits[start] > limit) return false;
    cutPathsFrom(start, entries[start], onward[start]);
  }
  for (const [start, arcs] of fromMemories) cutPathsFrom(start, 0, arcs);
  return true;
}
