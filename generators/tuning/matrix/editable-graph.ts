import { GraphBuilder } from '../../graph/builder.ts';
import { type AdderGraph, plainTerm, scaleTerm, type Term } from '../../graph/graph.ts';
import { exponentOf } from '../../solvers/parallel/cmvm/best/fingerprints.ts';
import { weightOf } from '../../solvers/parallel/cmvm/best/network.ts';

export const NO_EDGE = -1;

/**
 * An adder graph whose matrix changes as it is edited. Node n is the sum over its edges 2n and
 * 2n + 1 of a source node times a weight of ±2^k. The inputs come first, then a node that is always
 * zero, then a node of one edge for each output, and then the adders.
 */
export class EditableGraph {
  readonly inputs: number;
  readonly outputs: number;
  readonly zero: number;
  readonly firstAdder: number;
  readonly capacity: number;
  readonly sources: Int32Array;
  readonly weights: Float64Array;

  /** The adders that are read, each after its sources. This and what follows is as of `tidy`. */
  readonly order: Int32Array;
  adders = 0;
  /** The edges that read a node, as a linked list. */
  readonly firstReader: Int32Array;
  readonly nextReader: Int32Array;
  private readonly isVisited: Uint8Array;

  constructor(inputs: number, outputs: number, mostAdders: number) {
    this.inputs = this.zero = inputs;
    this.outputs = outputs;
    this.firstAdder = inputs + 1 + outputs;
    this.capacity = this.firstAdder + mostAdders;
    this.sources = new Int32Array(2 * this.capacity).fill(this.zero);
    this.weights = new Float64Array(2 * this.capacity).fill(1);
    this.order = new Int32Array(mostAdders);
    this.firstReader = new Int32Array(this.capacity);
    this.nextReader = new Int32Array(2 * this.capacity);
    this.isVisited = new Uint8Array(this.capacity);
  }

  outputNode(row: number): number {
    return this.zero + 1 + row;
  }

  /** The edges in use are numbered from 0 to this, for `edgeAt`. */
  get edges(): number {
    return this.outputs + 2 * this.adders;
  }

  edgeAt(index: number): number {
    const inner = index - this.outputs;
    return inner < 0 ? 2 * this.outputNode(index) : 2 * this.order[inner >> 1] + (inner & 1);
  }

  copy(other: EditableGraph): void {
    this.sources.set(other.sources);
    this.weights.set(other.weights);
  }

  /** The edges, which all read one node, now read that node plus `weight` times `source`. */
  insert(edges: readonly number[], source: number, weight: number): void {
    const node = this.isVisited.indexOf(0, this.firstAdder);
    this.setEdge(2 * node, this.sources[edges[0]], 1);
    this.setEdge(2 * node + 1, source, weight);
    for (const edge of edges) this.sources[edge] = node;
  }

  /** Takes the edge's term out of its sum. */
  cut(edge: number): void {
    this.sources[edge] = this.zero;
  }

  /** Whether the edge reads an adder that nothing else does. */
  ownsSource(edge: number): boolean {
    const source = this.sources[edge];
    return source > this.zero && this.nextReader[this.firstReader[source]] === NO_EDGE;
  }

  /** (a + b) + c becomes (c + b) + a, where `edge` reads a + b and `side` tells which term is a. */
  reassociate(edge: number, side: number): void {
    const { sources, weights } = this;
    const [inner, outer] = [2 * sources[edge] + side, edge ^ 1];
    const [source, weight] = [sources[inner], weights[inner] * weights[edge]];
    this.setEdge(inner, sources[outer], weights[outer] / weights[edge]);
    this.setEdge(outer, source, weight);
  }

  /** Leaves out the adders that are unread or add zero, and lists the rest. */
  tidy(): void {
    this.adders = 0;
    this.isVisited.fill(0);
    this.firstReader.fill(NO_EDGE);
    for (let row = 0; row < this.outputs; row++) this.follow(2 * this.outputNode(row));
  }

  load({ inputs, nodes, outputs }: AdderGraph): void {
    const connect = (edge: number, term: Term, rightShift: number): void => {
      const source = term.node < inputs ? term.node : this.firstAdder + term.node - inputs;
      this.setEdge(edge, source, weightOf(term, rightShift));
    };
    this.sources.fill(this.zero);
    nodes.forEach((node, index) => {
      if (node.op !== 'add') throw new RangeError('An editable graph holds adders only.');
      const own = 2 * (this.firstAdder + index);
      node.terms.forEach((term, side) => connect(own + side, term, node.rightShift));
    });
    outputs.forEach((term, row) => term && connect(2 * this.outputNode(row), term, 0));
  }

  /** Of a tidy graph whose outputs have whole coefficients. */
  toGraph(): AdderGraph {
    const builder = new GraphBuilder(this.inputs);
    const terms: (Term | null)[] = Array.from({ length: this.capacity }, (_, node) =>
      node < this.inputs ? plainTerm(node) : null,
    );
    const read = (edge: number): Term | null => {
      const [term, weight] = [terms[this.sources[edge]], this.weights[edge]];
      return term && scaleTerm(term, exponentOf(weight), weight < 0);
    };
    for (const node of this.order.subarray(0, this.adders)) {
      terms[node] = builder.add(read(2 * node), read(2 * node + 1));
    }
    return builder.finish(Array.from({ length: this.outputs }, (_, row) => read(this.edgeAt(row))));
  }

  private setEdge(edge: number, source: number, weight: number): void {
    this.sources[edge] = source;
    this.weights[edge] = weight;
  }

  private follow(edge: number): void {
    const { sources, weights, zero } = this;
    let source = sources[edge];
    while (source > zero && (sources[2 * source] === zero || sources[2 * source + 1] === zero)) {
      const kept = 2 * source + Number(sources[2 * source] === zero);
      weights[edge] *= weights[kept];
      source = sources[edge] = sources[kept];
    }
    if (source > zero && !this.isVisited[source]) {
      this.isVisited[source] = 1;
      this.follow(2 * source);
      this.follow(2 * source + 1);
      this.order[this.adders++] = source;
    }
    this.nextReader[edge] = this.firstReader[source];
    this.firstReader[source] = edge;
  }
}
