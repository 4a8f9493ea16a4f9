// Simulated annealing on a whole graph. A move writes an operand of a node as a sum, and groups the
// terms the other way. Where a new group is already there, it is shared, and an adder is saved.
import type { CostModel } from '../../../../cost/model.ts';
import { graphMatrix, nodeVectors } from '../../../../graph/evaluate.ts';
import type { AdderGraph } from '../../../../graph/graph.ts';
import { bitLength, largest } from '../../../../numbers/integers.ts';
import type { Random } from '../../../../numbers/random.ts';
import { equalVectors, gain } from '../../../../numbers/vectors.ts';
import {
  anneal,
  linearCooling,
  type Move,
  type Temperatures,
} from '../../../../search/annealing.ts';
import type { Budget } from '../../../../search/budget.ts';
import { Network, type Snapshot } from './network.ts';
import { Operand, Rewiring } from './rewiring.ts';
import { GREATEST_GAIN, Widths } from './widths.ts';

export interface RegroupOptions {
  readonly maxDepth: number;
  readonly model: CostModel;
  /** As shares of the mean cost of an adder. By default `temperaturesFor` the graph. */
  readonly temperatures?: Temperatures;
  /** For a cost that is more than a sum over the adders. */
  readonly rewiringFor?: (network: Network, widths: Widths | null) => Rewiring;
}

/** Starts just under the temperature at which the sharing is lost. */
const TEMPERATURE_SCALE = { initial: 0.62, finalShare: 0.6 };
/** More spends less on the schedule and the clock, and cools in coarser steps. */
const MOVES_PER_TEMPERATURE = 1000;
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_MOVE = 10;
/** The bits of a double that a fingerprint may fill at the start; the rest is room to move in. */
const FINGERPRINT_BITS = 49;
/** Fewer random bits than this would confuse different nodes too often. */
const LEAST_PROBE_BITS = 20;
/** Bounds the memory for the widths. */
const MOST_COEFFICIENTS = 2 ** 23;
/** Out of 256: rarer ways to expand operands. More reaches further, and fails more often. */
const BY_READER = 96;
const BY_DOUBLING = 16;
const BOTH_OPERANDS = 48;

/** Sharing is lost above a temperature that falls with the logarithm of the graph's size. */
export function temperaturesFor(graph: AdderGraph, scale = TEMPERATURE_SCALE): Temperatures {
  const initial = scale.initial / Math.log(graph.nodes.length + 2);
  return { initial, final: initial * scale.finalShare };
}

class Regrouping implements Move {
  /** Of the move that was last proposed, at `node`. */
  increase = 0;
  private node = 0;
  private readonly network: Network;
  private readonly rewiring: Rewiring;
  private readonly random: Random;
  private readonly terms = new Operand();
  private readonly otherTerms = new Operand();
  private cheapest: Snapshot;
  private leastCost: number;

  constructor(network: Network, rewiring: Rewiring, random: Random) {
    this.network = network;
    this.rewiring = rewiring;
    this.random = random;
    this.cheapest = network.snapshot();
    this.leastCost = rewiring.cost;
  }

  run(temperatures: Temperatures, budget: Budget, workPerMove: number): Snapshot {
    const { network, rewiring, random } = this;
    const cooling = linearCooling(temperatures, rewiring.cost / (network.extent - network.inputs));
    function afterStep(): void {
      budget.spent += MOVES_PER_TEMPERATURE * workPerMove + rewiring.work;
      rewiring.work = 0;
    }
    anneal({ budget, random, cooling, sweep: MOVES_PER_TEMPERATURE, afterStep }, () => this.move());
    this.keepIfCheapest();
    return this.cheapest;
  }

  accept(): void {
    const { rewiring, node, increase } = this;
    if (!rewiring.makeWay(node)) return;
    if (increase > 0) this.keepIfCheapest();
    rewiring.commit(node, increase);
  }

  private keepIfCheapest(): void {
    if (this.rewiring.cost >= this.leastCost) return;
    this.leastCost = this.rewiring.cost;
    this.cheapest = this.network.snapshot();
    this.rewiring.work += this.network.extent;
  }

  /** One that costs nothing is made at once. */
  private move(): Move | null {
    const { network, rewiring, random } = this;
    const node = network.inputs + random.below(network.extent - network.inputs);
    if (network.references[node] === 0 || !network.hasRoom) return null;
    network.lower(node);
    if (!this.propose(node)) return null;
    this.node = node;
    this.increase = rewiring.increase(node);
    if (this.increase > 0) return this;
    this.accept();
    return null;
  }

  /** (a + b) + c becomes (a + c) + b, and (a + b) + (c + d) becomes (a + c) + (b + d). */
  private propose(node: number): boolean {
    const { network, terms, otherTerms } = this;
    const { left, right } = this.rewiring;
    const bits = this.random.nextWord();
    const edge = 2 * node + (bits & 1);
    const otherEdge = edge ^ 1;
    if (!this.expand(edge, bits >>> 1, terms)) return false;
    const { a, aWeight, b, bWeight } = terms;
    if (bits >>> 24 >= BOTH_OPERANDS) {
      right.setNode(b, bWeight);
      const { sources, weights } = network;
      return left.setSum(network, a, aWeight, sources[otherEdge], weights[otherEdge]);
    }
    return (
      this.expand(otherEdge, bits >>> 10, otherTerms) &&
      left.setSum(network, a, aWeight, otherTerms.a, otherTerms.aWeight) &&
      right.setSum(network, b, bWeight, otherTerms.b, otherTerms.bWeight)
    );
  }

  /** Writes what an edge carries as two terms, in an order and a way that nine random bits choose. */
  private expand(edge: number, bits: number, terms: Operand): boolean {
    const { sources, weights, readers, inputs } = this.network;
    const source = sources[edge];
    const weight = weights[edge];
    const swap = bits & 1;
    const way = (bits >>> 1) & 255;
    if (way < BY_DOUBLING) {
      setTerms(terms, swap, source, 2 * weight, source, -weight);
    } else if (way < BY_DOUBLING + BY_READER) {
      // A reader r = source + other gives source = r - other.
      const reading = readers[source][this.random.below(readers[source].length)];
      if (reading >> 1 === edge >> 1) return false;
      const factor = weight / weights[reading];
      const other = reading ^ 1;
      setTerms(terms, swap, reading >> 1, factor, sources[other], -factor * weights[other]);
    } else {
      if (source < inputs) return false;
      const a = 2 * source;
      const b = a + 1;
      setTerms(terms, swap, sources[a], weight * weights[a], sources[b], weight * weights[b]);
    }
    return true;
  }
}

function setTerms(
  terms: Operand,
  swap: number,
  a: number,
  aWeight: number,
  b: number,
  bWeight: number,
): void {
  terms.a = swap ? b : a;
  terms.aWeight = swap ? bWeight : aWeight;
  terms.b = swap ? a : b;
  terms.bWeight = swap ? aWeight : bWeight;
}

/** Two random inputs for the fingerprints; null where the coefficients leave too few bits for them. */
function probesFor(inputs: number, gainBits: number, random: Random): number[][] | null {
  const bits = FINGERPRINT_BITS - gainBits;
  if (inputs === 1) return bits >= 0 ? [[1], [1]] : null;
  if (bits < LEAST_PROBE_BITS) return null;
  const probe = (): number[] =>
    Array.from({ length: inputs }, () => Number(random.bits(bits) | 1n));
  return [probe(), probe()];
}

/** A graph for the same matrix that costs no more. One that is too wide comes back as it is. */
export function regroup(
  graph: AdderGraph,
  options: RegroupOptions,
  budget: Budget,
  random: Random,
): AdderGraph {
  const { model, maxDepth, temperatures = temperaturesFor(graph) } = options;
  const { inputs } = graph;
  const gainBits = largest(nodeVectors(graph).map((vector) => bitLength(gain(vector))));
  const probes = probesFor(inputs, gainBits, random);
  const capacity = inputs + 2 * graph.nodes.length + 8;
  const fitsWidths = 2 ** gainBits <= GREATEST_GAIN && capacity * inputs <= MOST_COEFFICIENTS;
  if (!probes || graph.nodes.length === 0 || (!model.countsAdders && !fitsWidths)) return graph;

  const network = new Network(graph, capacity, probes);
  const widths = model.countsAdders ? null : new Widths(model, inputs, capacity + 2);
  const rewiring =
    options.rewiringFor?.(network, widths) ?? new Rewiring(network, widths, maxDepth);
  const search = new Regrouping(network, rewiring, random);
  const workPerMove = widths ? 2 * WORK_PER_MOVE + inputs / 2 : WORK_PER_MOVE;
  const result = network.toGraph(search.run(temperatures, budget, workPerMove));
  // Fingerprints can collide, however rarely.
  const wanted = graphMatrix(graph);
  return graphMatrix(result).every((row, at) => equalVectors(row, wanted[at])) ? result : graph;
}
