// Simulated annealing on a graph that has one adder too few, towards any matrix that is allowed.
// A move takes a small term out and puts the most useful one in. Each success saves an adder.
import { adderCount } from '../../cost/model.ts';
import type { AdderGraph } from '../../graph/graph.ts';
import type { Random } from '../../numbers/random.ts';
import { anneal, decide, type Move } from '../../search/annealing.ts';
import { Budget } from '../../search/budget.ts';
import type { Context } from '../../solvers/algorithm.ts';
import { regroup, type RegroupOptions } from '../../solvers/parallel/cmvm/best/regroup.ts';
import { Rewiring } from '../../solvers/parallel/cmvm/best/rewiring.ts';
import type { TunableProblem } from '../problem.ts';
import { Deviation, isMeasurable } from './deviation.ts';
import { EditableGraph } from './editable-graph.ts';
import { Pursuit } from './pursuit.ts';
import { Signals } from './signals.ts';

/** On the logarithm of the error, whose spread falls with the root of the number of entries. */
const TEMPERATURE = 0.5;
/** In root mean square errors of an entry. More seeks an allowed matrix, less the nearest. */
const EXCESS_WEIGHT = 4;
/** The smallest of so many terms goes, and so many sites are tried. More is greedier, slower. */
const TERMS_DRAWN = 10;
const SITES_DRAWN = 30;
/** A cut that frees more adders than this is made good over several moves. */
const MOST_INSERTIONS = 3;
/** More gives the pursuit new partial sums, and leaves fewer moves that lower the error. */
const REASSOCIATION_CHANCE = 0.2;
/** For each adder: moves between regroupings, and the work of one. Sharing competes with fit. */
const MOVES_PER_ROUND = 12;
const REGROUPING_WORK = 5e4;
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_EVALUATION = 150;
/** Bounds the memory, and the time of a move. */
const MOST_COEFFICIENTS = 2 ** 20;

/** Each change seems a tiny gain, so that the last of the cheapest graphs is kept, not the first. */
class PlateauRewiring extends Rewiring {
  override commit(node: number, increase: number): void {
    super.commit(node, increase - 1e-9);
  }
}

class Refitting {
  private readonly deviation: Deviation;
  private readonly pursuit: Pursuit;
  private readonly maxDepth: number;
  private readonly budget: Budget;
  private readonly random: Random;
  private current: Signals;
  private trial: Signals;
  private wantedAdders = 0;
  private score = 0;
  private fits = false;
  /** Of the trial. */
  private squares = 0;

  constructor(
    problem: TunableProblem,
    mostAdders: number,
    maxDepth: number,
    budget: Budget,
    random: Random,
  ) {
    const blank = (): Signals =>
      new Signals(new EditableGraph(problem.columns, problem.rows, mostAdders));
    this.current = blank();
    this.trial = blank();
    this.deviation = new Deviation(problem);
    this.pursuit = new Pursuit(this.current.editable, maxDepth, random);
    this.maxDepth = maxDepth;
    this.budget = budget;
    this.random = random;
  }

  /** A graph with fewer adders whose matrix is allowed, or null once the budget is spent. */
  shrink(graph: AdderGraph): AdderGraph | null {
    this.wantedAdders = graph.nodes.length - 1;
    this.restartFrom(graph);
    this.force(this.replace(this.smallestEdge()));
    const { budget, random } = this;
    const temperature = TEMPERATURE / Math.sqrt(this.deviation.residual.length);
    let moves = 0;
    anneal({ budget, random, cooling: () => temperature, isDone: () => this.fits }, () => {
      if (++moves % (MOVES_PER_ROUND * graph.nodes.length) === 0) this.regroup();
      else if (random.chance(REASSOCIATION_CHANCE)) this.reassociate();
      else return this.replace(this.smallEdge());
      return null;
    });
    return this.fits ? this.current.editable.toGraph() : null;
  }

  private force(move: Move | null): void {
    if (move) decide(move, Infinity, this.random);
  }

  private restartFrom(graph: AdderGraph): void {
    this.trial.editable.load(graph);
    this.refill();
    this.force(this.judge());
  }

  private replace(edge: number): Move | null {
    this.trial.editable.copy(this.current.editable);
    this.trial.editable.cut(edge);
    this.refill();
    return this.judge();
  }

  /** Keeps the matrix, but makes other partial sums available as terms. */
  private reassociate(): void {
    const { current, random } = this;
    const { editable, levels, heights } = current;
    const edge = editable.edgeAt(random.below(editable.edges));
    if (edge >> 1 < editable.firstAdder || !editable.ownsSource(edge)) return;
    if (levels[editable.sources[edge ^ 1]] + heights[editable.sources[edge]] > this.maxDepth)
      return;
    editable.reassociate(edge, random.below(2));
    current.evaluate();
    current.traceBack();
  }

  /** Keeps the matrix, and looks for sharing. An adder that this saves goes into the fit. */
  private regroup(): void {
    const { maxDepth, budget } = this;
    this.deviation.compare(this.current);
    if (!this.deviation.residual.every(Number.isInteger)) return;
    const graph = this.current.editable.toGraph();
    const options: RegroupOptions = {
      maxDepth,
      model: adderCount(),
      rewiringFor: (network, widths) => new PlateauRewiring(network, widths, maxDepth),
    };
    const share = new Budget(REGROUPING_WORK * graph.nodes.length, () => budget.exhausted);
    this.restartFrom(regroup(graph, options, share, this.random));
    budget.spent += share.spent;
  }

  private smallEdge(): number {
    const { editable } = this.current;
    return this.smallestOf(TERMS_DRAWN, () => editable.edgeAt(this.random.below(editable.edges)));
  }

  /** Of the adders' edges. */
  private smallestEdge(): number {
    const { editable } = this.current;
    return this.smallestOf(2 * editable.adders, (at) => editable.edgeAt(editable.outputs + at));
  }

  private smallestOf(count: number, edgeAt: (at: number) => number): number {
    let smallest = this.current.editable.edgeAt(0);
    let least = Infinity;
    for (let at = 0; at < count; at++) {
      const edge = edgeAt(at);
      const contribution = this.current.contribution(edge);
      if (contribution >= least) continue;
      smallest = edge;
      least = contribution;
    }
    return smallest;
  }

  private evaluate(): void {
    const { adders, inputs, outputs } = this.trial.editable;
    this.trial.evaluate();
    this.squares = this.deviation.compare(this.trial);
    const scans = SITES_DRAWN * (adders + (inputs * outputs) / 4);
    this.budget.spent += WORK_PER_EVALUATION + (adders * (inputs + outputs) + scans) / 2;
  }

  private refill(): void {
    const { trial, deviation, pursuit } = this;
    this.evaluate();
    for (
      let made = 0;
      made < MOST_INSERTIONS && trial.editable.adders < this.wantedAdders;
      made++
    ) {
      if (!pursuit.extend(trial, deviation.residual, SITES_DRAWN)) return;
      this.evaluate();
    }
  }

  /** The move to the trial. One that fits is made at once. */
  private judge(): Move | null {
    const { squares, deviation } = this;
    const excess = deviation.excess();
    const typicalError = Math.sqrt(squares / deviation.residual.length);
    const score = Math.log(1 + squares + EXCESS_WEIGHT * excess * typicalError);
    const accept = (): void => {
      [this.current, this.trial] = [this.trial, this.current];
      this.current.traceBack();
      this.score = score;
      this.fits = excess === 0;
    };
    if (excess > 0) return { increase: score - this.score, accept };
    accept();
    return null;
  }
}

/** Graphs with ever fewer adders than the start, within the depth limit, for allowed matrices. */
export function refit(
  problem: TunableProblem,
  start: AdderGraph,
  maxDepth: number,
  work: number,
  { expired, random }: Context,
): AdderGraph[] {
  const adders = start.nodes.length;
  if (adders * (problem.rows + problem.columns) > MOST_COEFFICIENTS) return [];
  if (!isMeasurable(problem)) return [];
  const budget = new Budget(work, expired);
  const search = new Refitting(problem, adders, maxDepth, budget, random);
  const graphs: AdderGraph[] = [];
  for (let last = start; last.nodes.length > 0 && !budget.exhausted;) {
    const smaller = search.shrink(last);
    if (!smaller) break;
    graphs.push(smaller);
    last = smaller;
  }
  return graphs;
}
