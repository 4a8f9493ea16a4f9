import { GraphBuilder } from '../../../../graph/builder.ts';
import { type AdderGraph, plainTerm, scaleTerm, type Term } from '../../../../graph/graph.ts';
import { exponentOf, Fingerprints } from './fingerprints.ts';

export function weightOf({ shift, negate }: Term, rightShift = 0): number {
  return (negate ? -1 : 1) * 2 ** (shift - rightShift);
}

/** What it takes to write a network out as a graph. */
export interface Snapshot {
  readonly sources: Int32Array;
  readonly weights: Float64Array;
  readonly levels: Int32Array;
  readonly references: Int32Array;
}

/**
 * An adder graph that can be rewired in place. Node n is the sum over its edges 2n and 2n + 1 of a
 * source node times a weight of ±2^k. A node keeps its value for life; only its edges change.
 */
export class Network {
  readonly inputs: number;
  readonly capacity: number;
  readonly sources: Int32Array;
  readonly weights: Float64Array;
  /** Above those of its sources, and so a bound on the node's depth. */
  readonly levels: Int32Array;
  /** The edges and outputs that read each node; a node with none is free for reuse. */
  readonly references: Int32Array;
  /** The edges that read each node. */
  readonly readers: number[][];
  readonly prints: Fingerprints;
  /** No node at or above this number has been used. */
  extent: number;
  private readonly outputs: AdderGraph['outputs'];
  private readonly readerPlaces: Int32Array;
  private readonly free: number[] = [];

  /** `probes` are the two random inputs of the fingerprints. */
  constructor(graph: AdderGraph, capacity: number, probes: readonly (readonly number[])[]) {
    this.inputs = this.extent = graph.inputs;
    this.capacity = capacity;
    this.outputs = graph.outputs;
    this.sources = new Int32Array(2 * capacity);
    this.weights = new Float64Array(2 * capacity);
    this.readerPlaces = new Int32Array(2 * capacity);
    this.levels = new Int32Array(capacity);
    this.references = new Int32Array(capacity);
    this.readers = Array.from({ length: capacity }, () => []);
    this.prints = new Fingerprints(capacity);
    for (let input = 0; input < graph.inputs; input++) {
      this.prints.insert(input, probes[0][input], probes[1][input]);
      this.references[input] = 1;
    }
    for (const node of graph.nodes) {
      if (node.op !== 'add') throw new RangeError('A network holds adders only.');
      const [a, b] = node.terms;
      this.create(a.node, weightOf(a, node.rightShift), b.node, weightOf(b, node.rightShift));
    }
    for (const output of graph.outputs) if (output) this.references[output.node]++;
  }

  get hasRoom(): boolean {
    return this.free.length + this.capacity - this.extent >= 2;
  }

  create(a: number, aWeight: number, b: number, bWeight: number): number {
    const node = this.free.pop() ?? this.extent++;
    const { first, second } = this.prints;
    this.prints.insert(
      node,
      aWeight * first[a] + bWeight * first[b],
      aWeight * second[a] + bWeight * second[b],
    );
    this.link(2 * node, a, aWeight);
    this.link(2 * node + 1, b, bWeight);
    this.lower(node);
    return node;
  }

  /** Gives the node other edges with the same sum, and frees whatever is then unread. */
  rewire(node: number, a: number, aWeight: number, b: number, bWeight: number): void {
    const oldA = this.unlink(2 * node);
    const oldB = this.unlink(2 * node + 1);
    this.link(2 * node, a, aWeight);
    this.link(2 * node + 1, b, bWeight);
    this.lower(node);
    this.release(oldA);
    this.release(oldB);
  }

  /** Sets the node's level just above its sources'. */
  lower(node: number): void {
    const { levels, sources } = this;
    levels[node] = Math.max(levels[sources[2 * node]], levels[sources[2 * node + 1]]) + 1;
  }

  snapshot(): Snapshot {
    const { extent } = this;
    return {
      sources: this.sources.slice(0, 2 * extent),
      weights: this.weights.slice(0, 2 * extent),
      levels: this.levels.slice(0, extent),
      references: this.references.slice(0, extent),
    };
  }

  toGraph({ sources, weights, levels, references }: Snapshot): AdderGraph {
    const builder = new GraphBuilder(this.inputs);
    const terms = Array.from(levels, (_, node): Term | null => plainTerm(node));
    const read = (node: number, shift: number, negate: boolean): Term | null =>
      terms[node] && scaleTerm(terms[node], shift, negate);
    const edge = (at: number): Term | null =>
      read(sources[at], exponentOf(weights[at]), weights[at] < 0);
    const live = [...levels.keys()].filter((node) => node >= this.inputs && references[node] > 0);
    for (const node of live.sort((a, b) => levels[a] - levels[b])) {
      terms[node] = builder.add(edge(2 * node), edge(2 * node + 1));
    }
    return builder.finish(
      this.outputs.map((term) => term && read(term.node, term.shift, term.negate)),
    );
  }

  private link(edge: number, source: number, weight: number): void {
    this.sources[edge] = source;
    this.weights[edge] = weight;
    this.readerPlaces[edge] = this.readers[source].push(edge) - 1;
    this.references[source]++;
  }

  /** Returns the edge's source, which keeps its reference until it is released. */
  private unlink(edge: number): number {
    const source = this.sources[edge];
    const readers = this.readers[source];
    const last = readers.pop()!;
    if (last !== edge) {
      readers[this.readerPlaces[edge]] = last;
      this.readerPlaces[last] = this.readerPlaces[edge];
    }
    return source;
  }

  private release(node: number): void {
    if (--this.references[node] > 0) return;
    this.prints.delete(node);
    this.free.push(node);
    this.release(this.unlink(2 * node));
    this.release(this.unlink(2 * node + 1));
  }
}
