// Matching pursuit on a graph: the one further adder that takes the most from the squared error.
import type { Random } from '../../numbers/random.ts';
import { exponentOf } from '../../solvers/parallel/cmvm/best/fingerprints.ts';
import { type EditableGraph, NO_EDGE } from './editable-graph.ts';
import type { Signals } from './signals.ts';

/** Some edges that read one node, and so can all be given one further term by one adder. */
class Site {
  readonly edges: number[] = [];
  readonly influence: Float64Array;
  energy = 0;
  grain = 1;
  height = 0;

  constructor(outputs: number) {
    this.influence = new Float64Array(outputs);
  }

  /** The edge alone, or with all or some of the others that read its source. */
  draw(
    { sources, firstReader, nextReader, zero }: EditableGraph,
    edge: number,
    random: Random,
  ): void {
    const { edges } = this;
    edges.length = 1;
    edges[0] = edge;
    const way = random.nextWord();
    if (way & 1 || sources[edge] === zero) return;
    for (let other = firstReader[sources[edge]]; other !== NO_EDGE; other = nextReader[other]) {
      if (other !== edge && (way & 2 || random.nextWord() & 1)) edges.push(other);
    }
  }

  measure({ editable, influences, influenceGrains, heights }: Signals): void {
    const { influence, edges } = this;
    const { outputs, weights } = editable;
    this.grain = Infinity;
    this.energy = this.height = 0;
    for (let row = 0; row < outputs; row++) influence[row] = 0;
    for (let at = 0; at < edges.length; at++) {
      const reader = edges[at] >> 1;
      const weight = weights[edges[at]];
      for (let row = 0; row < outputs; row++) {
        influence[row] += weight * influences[reader * outputs + row];
      }
      this.grain = Math.min(this.grain, Math.abs(weight) * influenceGrains[reader]);
      this.height = Math.max(this.height, heights[reader]);
    }
    for (let row = 0; row < outputs; row++) this.energy += influence[row] * influence[row];
  }
}

export class Pursuit {
  private readonly maxDepth: number;
  private readonly random: Random;
  private site: Site;
  private bestSite: Site;
  private bestSource = 0;
  private bestWeight = 0;
  private bestSaving = 0;
  /** For each node, its vector times what the site should add. NaN where that would make a cycle. */
  private readonly matches: Float64Array;
  private readonly isReader: Uint8Array;

  constructor({ outputs, capacity }: EditableGraph, maxDepth: number, random: Random) {
    this.maxDepth = maxDepth;
    this.random = random;
    this.site = new Site(outputs);
    this.bestSite = new Site(outputs);
    this.matches = new Float64Array(capacity);
    this.isReader = new Uint8Array(capacity);
  }

  /**
   * Tries every node as the term at some random sites, and inserts the best. `residual` is what the
   * matrix lacks, row by row. False where nothing that was tried helps.
   */
  extend(signals: Signals, residual: Float64Array, sites: number): boolean {
    const { random } = this;
    const { editable } = signals;
    signals.traceBack();
    this.bestSaving = 0;
    for (let tried = 0; tried < sites; tried++) {
      const { site, bestSaving } = this;
      site.draw(editable, editable.edgeAt(random.below(editable.edges)), random);
      site.measure(signals);
      this.scan(signals, residual);
      if (this.bestSaving > bestSaving) [this.site, this.bestSite] = [this.bestSite, site];
    }
    if (this.bestSaving === 0) return false;
    editable.insert(this.bestSite.edges, this.bestSource, this.bestWeight);
    return true;
  }

  private scan(signals: Signals, residual: Float64Array): void {
    const { site, matches, isReader } = this;
    const { editable, levels, energies } = signals;
    const { inputs, sources, weights, order, adders } = editable;
    const node = sources[site.edges[0]];
    const mostLevel = this.maxDepth - site.height - Number(node !== editable.zero);
    if (site.energy === 0 || levels[node] > mostLevel) return;
    this.project(residual, inputs);
    for (let input = 0; input < inputs; input++) this.consider(signals, input);

    for (const edge of site.edges) isReader[edge >> 1] = 1;
    for (let at = 0; at < adders; at++) {
      const source = order[at];
      const match = isReader[source]
        ? NaN
        : weights[2 * source] * matches[sources[2 * source]] +
          weights[2 * source + 1] * matches[sources[2 * source + 1]];
      matches[source] = match;
      // Not even a weight that is no power of two could save more than this.
      const isPromising = match * match > this.bestSaving * site.energy * energies[source];
      if (isPromising && levels[source] <= mostLevel) this.consider(signals, source);
    }
    for (const edge of site.edges) isReader[edge >> 1] = 0;
  }

  private project(residual: Float64Array, inputs: number): void {
    const { matches } = this;
    const { influence } = this.site;
    for (let input = 0; input < inputs; input++) matches[input] = 0;
    for (let row = 0; row < influence.length; row++) {
      const factor = influence[row];
      if (factor === 0) continue;
      for (let input = 0; input < inputs; input++) {
        matches[input] += factor * residual[row * inputs + input];
      }
    }
  }

  private consider({ energies, grains }: Signals, source: number): void {
    const match = Math.abs(this.matches[source]);
    const energy = this.site.energy * energies[source];
    if (match * match <= this.bestSaving * energy) return;
    // The power of two that is nearest to the least-squares weight, but leaves the matrix whole.
    const nearest = 2 ** exponentOf((4 * match) / (3 * energy));
    const weight = Math.max(nearest, 1 / (this.site.grain * grains[source]));
    const saving = weight * (2 * match - weight * energy);
    if (saving > this.bestSaving) {
      this.bestSaving = saving;
      this.bestSource = source;
      this.bestWeight = Math.sign(this.matches[source]) * weight;
    }
  }
}
