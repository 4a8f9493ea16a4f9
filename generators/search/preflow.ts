// Moves supplies to demands along arcs without a limit, by Goldberg and Tarjan's push and relabel.

/** Relabels for each node between two searches for exact heights. Fewer waste less, and search more. */
const RELABELS_PER_NODE = 0.3;

/** The flow stays from one `drain` to the next, so arcs may open and close while they carry none. */
export class Preflow {
  /** Negative where a node still has a demand. */
  private readonly excess: Float64Array;
  private readonly tails: readonly number[];
  private readonly heads: readonly number[];
  private readonly flows: Float64Array;
  private readonly heights: Int32Array;
  /** The open arcs at each node from `starts`: an arc's number if it leaves, else its complement. */
  private readonly starts: Int32Array;
  private readonly arcs: Int32Array;

  constructor(supplies: Float64Array, tails: readonly number[], heads: readonly number[]) {
    this.excess = supplies;
    this.tails = tails;
    this.heads = heads;
    this.flows = new Float64Array(tails.length);
    this.heights = new Int32Array(supplies.length);
    this.starts = new Int32Array(supplies.length + 1);
    this.arcs = new Int32Array(2 * tails.length);
  }

  /** Gives the nodes that the supplies which are left can reach: the least side of a minimum cut. */
  drain(open: readonly number[]): number[] {
    this.listArcs(open);
    for (let active = this.measureHeights(); active.length > 0; active = this.measureHeights()) {
      this.push(active);
    }
    const { excess, starts, arcs, flows, tails, heads } = this;
    const isReached = Uint8Array.from(excess, (left) => Number(left > 0));
    const reached = [...excess.keys()].filter((node) => isReached[node]);
    for (const node of reached) {
      for (const arc of arcs.subarray(starts[node], starts[node + 1])) {
        const next = arc >= 0 ? heads[arc] : flows[~arc] > 0 ? tails[~arc] : node;
        if (!isReached[next]) reached.push(next);
        isReached[next] = 1;
      }
    }
    return reached;
  }

  private listArcs(open: readonly number[]): void {
    const { starts, arcs, tails, heads } = this;
    starts.fill(0);
    for (const arc of open) {
      starts[tails[arc]]++;
      starts[heads[arc]]++;
    }
    for (let node = 1; node < starts.length; node++) starts[node] += starts[node - 1];
    for (const arc of open) {
      arcs[--starts[tails[arc]]] = arc;
      arcs[--starts[heads[arc]]] = ~arc;
    }
  }

  /** A height is the distance to a demand. Gives the supplies that have one, the farthest first. */
  private measureHeights(): number[] {
    const { excess, heights, starts, arcs, flows, tails, heads } = this;
    const reached: number[] = [];
    for (let node = 0; node < excess.length; node++) {
      heights[node] = excess[node] < 0 ? 0 : excess.length;
      if (excess[node] < 0) reached.push(node);
    }
    for (const node of reached) {
      for (let at = starts[node]; at < starts[node + 1]; at++) {
        const arc = arcs[at];
        const before = arc < 0 ? tails[~arc] : flows[arc] > 0 ? heads[arc] : node;
        if (heights[before] < excess.length) continue;
        heights[before] = heights[node] + 1;
        reached.push(before);
      }
    }
    return reached.filter((node) => excess[node] > 0).reverse();
  }

  /** Until all is at rest, or the heights are due to be measured again. */
  private push(active: number[]): void {
    const { excess, heights, starts, arcs, flows, tails, heads } = this;
    let relabels = RELABELS_PER_NODE * excess.length;
    for (const node of active) {
      let lowest = excess.length;
      for (let at = starts[node]; at < starts[node + 1] && excess[node] > 0; at++) {
        const arc = arcs[at];
        if (arc < 0 && flows[~arc] === 0) continue;
        const next = arc < 0 ? tails[~arc] : heads[arc];
        if (heights[next] < heights[node]) {
          const amount = arc < 0 ? Math.min(flows[~arc], excess[node]) : excess[node];
          if (arc < 0) flows[~arc] -= amount;
          else flows[arc] += amount;
          if (excess[next] <= 0 && excess[next] + amount > 0) active.push(next);
          excess[next] += amount;
          excess[node] -= amount;
        } else if (next !== node) {
          lowest = Math.min(lowest, heights[next] + 1);
        }
      }
      if (excess[node] === 0) continue;
      heights[node] = lowest;
      if (lowest < excess.length) active.push(node);
      if (--relabels < 0) return;
    }
  }
}
