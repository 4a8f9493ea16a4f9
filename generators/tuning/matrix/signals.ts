import { type EditableGraph, NO_EDGE } from './editable-graph.ts';

/**
 * What each node of a graph computes, and what the outputs make of it. Adding s to a node changes
 * the matrix by the outer product of the node's influence and the vector of s.
 */
export class Signals {
  readonly editable: EditableGraph;
  /** Node by node, a coefficient for each input. */
  readonly vectors: Float64Array;
  /** The squared length of each vector, and a power of two that divides all its entries. */
  readonly energies: Float64Array;
  readonly grains: Float64Array;
  /** The adders in series up to and with each node. */
  readonly levels: Int32Array;
  /** Node by node, the factor by which it reaches each output. */
  readonly influences: Float64Array;
  readonly influenceGrains: Float64Array;
  /** The adders in series from and with each node. */
  readonly heights: Int32Array;

  constructor(editable: EditableGraph) {
    const { inputs, outputs, capacity, zero } = editable;
    this.editable = editable;
    this.vectors = new Float64Array(capacity * inputs);
    this.energies = new Float64Array(capacity).fill(1, 0, inputs);
    this.grains = new Float64Array(capacity).fill(1);
    this.grains[zero] = Infinity;
    this.levels = new Int32Array(capacity);
    this.influences = new Float64Array(capacity * outputs);
    this.influenceGrains = new Float64Array(capacity).fill(1);
    this.heights = new Int32Array(capacity);
    for (let input = 0; input < inputs; input++) this.vectors[input * inputs + input] = 1;
    for (let row = 0; row < outputs; row++) {
      this.influences[editable.outputNode(row) * outputs + row] = 1;
    }
  }

  /** Tidies the graph, and works out all that depends on the inputs. */
  evaluate(): void {
    const { editable } = this;
    editable.tidy();
    for (let at = 0; at < editable.adders; at++) this.sum(editable.order[at]);
    for (let row = 0; row < editable.outputs; row++) this.sum(editable.outputNode(row));
  }

  /** Works out all that depends on the outputs. */
  traceBack(): void {
    const { order, adders } = this.editable;
    for (let at = adders - 1; at >= 0; at--) this.gather(order[at]);
  }

  /** The sum of the squares of what the edge adds to the matrix. */
  contribution(edge: number): number {
    const { outputs, sources, weights } = this.editable;
    const own = (edge >> 1) * outputs;
    let energy = 0;
    for (let at = own; at < own + outputs; at++)
      energy += this.influences[at] * this.influences[at];
    return energy * weights[edge] * weights[edge] * this.energies[sources[edge]];
  }

  private sum(node: number): void {
    const { vectors, grains, levels } = this;
    const { sources, weights, inputs } = this.editable;
    const a = sources[2 * node];
    const b = sources[2 * node + 1];
    const aWeight = weights[2 * node];
    const bWeight = weights[2 * node + 1];
    let energy = 0;
    for (let at = 0; at < inputs; at++) {
      const entry = aWeight * vectors[a * inputs + at] + bWeight * vectors[b * inputs + at];
      vectors[node * inputs + at] = entry;
      energy += entry * entry;
    }
    this.energies[node] = energy;
    const aGrain = Math.abs(aWeight) * grains[a];
    const bGrain = Math.abs(bWeight) * grains[b];
    grains[node] = aGrain < bGrain ? aGrain : bGrain;
    levels[node] = Math.max(levels[a], levels[b]) + 1;
  }

  private gather(node: number): void {
    const { influences, influenceGrains, heights } = this;
    const { weights, outputs, firstReader, nextReader } = this.editable;
    const own = node * outputs;
    let grain = Infinity;
    let height = 0;
    for (let row = 0; row < outputs; row++) influences[own + row] = 0;
    for (let edge = firstReader[node]; edge !== NO_EDGE; edge = nextReader[edge]) {
      const reader = edge >> 1;
      const weight = weights[edge];
      for (let row = 0; row < outputs; row++) {
        influences[own + row] += weight * influences[reader * outputs + row];
      }
      const readerGrain = Math.abs(weight) * influenceGrains[reader];
      if (readerGrain < grain) grain = readerGrain;
      height = Math.max(height, heights[reader]);
    }
    influenceGrains[node] = grain;
    heights[node] = height + 1;
  }
}
