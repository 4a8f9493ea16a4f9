// Anneals the fundamentals of a list, and which of them the multipliers make.
import { leastBy } from '../../../collections.ts';
import { pipelinedCost } from '../../../cost/architectures.ts';
import type { AdderGraph } from '../../../graph/graph.ts';
import { earliestSchedule } from '../../../graph/schedule.ts';
import { fundamentalLimit } from '../../../numbers/a-operation.ts';
import { annealStates, geometricCooling } from '../../../search/annealing.ts';
import type { Budget } from '../../../search/budget.ts';
import type { Context } from '../../algorithm.ts';
import { type PricedSet, Pricing } from '../../parallel/mcm/best/pricing.ts';
import { hcubFundamentals } from '../../parallel/mcm/hcub/hcub.ts';
import { ReadySet } from '../../parallel/mcm/hcub/ready-set.ts';
import { affordable, dspGraph, hardestFirst } from '../products.ts';
import { type Depths, type Plan, Rebuilder } from './rebuilder.ts';
import { shrinkByTriples } from './triples.ts';

interface State extends Plan {
  readonly priced: PricedSet;
  readonly cost: number;
}

/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_ROUND = 3000;
const WORK_PER_SCHEDULED_NODE = 500;
/** More leaves deeper local minima, but fewer rebuilds succeed. */
const MOST_DROPPED = 3;
/** A rebuild may add more than was dropped, since others may turn out redundant. */
const EXTRA_ADDED = 1;
/** As shares of an adder's mean cost: where adders are counted, and where their area is. */
const COUNT_TEMPERATURES = { initial: 0.3, final: 0.15 };
const AREA_TEMPERATURES = { initial: 0.3, final: 0.02 };
/** How often a cheaper operand is tried, and of how many. More leaves less time for ruins. */
const CHEAPER_OPERAND_CHANCE = 0.1;
const CHEAPER_OPERANDS = 8;
/** At a first plan, for a depth that adders alone miss. More succeeds more, and fails later. */
const FIRST_TRIES = 10;

export class DspListSearch {
  private readonly targets: readonly number[];
  private readonly depths: Depths;
  private readonly budget: Budget;
  private readonly context: Context;
  private readonly rebuilder: Rebuilder;
  private readonly pricing: Pricing;

  constructor(targets: readonly number[], depths: Depths, budget: Budget, context: Context) {
    this.targets = targets;
    this.depths = depths;
    this.budget = budget;
    this.context = context;
    this.rebuilder = new Rebuilder(targets, depths, budget, context);
    this.pricing = new Pricing(targets, context.cost, depths.limit, budget);
  }

  /** Multipliers for the hardest targets, and Hcub from there. Adders alone must meet the limit. */
  planByHcub(): Plan {
    const { targets, depths, context } = this;
    const { random, expired } = context;
    const multiplied = affordable(hardestFirst(targets), context);
    const set = new ReadySet(fundamentalLimit(targets), depths.limit);
    for (const value of multiplied) set.grant(value, depths.ofProduct);
    const rest = targets.filter((target) => !set.ready.has(target));
    const intermediates = hcubFundamentals(rest, depths.limit, random, expired, set);
    return { multiplied, intermediates };
  }

  /** A plan with no more intermediates than the best of these, for a search with no depth limit. */
  planByTriples(starts: readonly Plan[], budget: Budget): Plan {
    const { targets, rebuilder, context } = this;
    const blocksOf = (value: number): number => rebuilder.blocksOf(value);
    return shrinkByTriples(this.cheapestStart(starts)!, targets, blocksOf, budget, context);
  }

  /** The cheapest graph found from the best of these plans; null if none meets the depth limit. */
  solve(starts: readonly Plan[]): AdderGraph | null {
    const { targets, context } = this;
    const start = this.cheapestStart(starts);
    const unmultiplied = Math.max(0, targets.length - context.multipliers.count);
    return start && this.graphOf(this.anneal(start, context.cost.countsAdders ? unmultiplied : 0));
  }

  private cheapestStart(starts: readonly Plan[]): State | null {
    const { targets, budget } = this;
    const states = starts.flatMap((plan) => this.rebuild(plan, targets.length) ?? []);
    for (let tries = 0; tries < FIRST_TRIES && states.length === 0; tries++) {
      const state = this.rebuild({ multiplied: [], intermediates: [] }, 2 * targets.length);
      if (state) states.push(state);
      if (budget.exhausted) break;
    }
    return leastBy(states, ({ cost }) => cost) ?? null;
  }

  private anneal(start: State, enough: number): State {
    const { budget } = this;
    const { cost: model, random } = this.context;
    const meanCost = start.priced.cost / Math.max(start.priced.operations.length, 1) || 1;
    const cooling = geometricCooling(
      model.countsAdders ? COUNT_TEMPERATURES : AREA_TEMPERATURES,
      meanCost,
    );
    return annealStates(start, { budget, random, cooling, enough }, (state) => this.propose(state));
  }

  /** Drops a few fundamentals or multipliers, or adds an operand that makes adders cheaper. */
  private propose({ multiplied, intermediates, priced }: State): State | null {
    const { cost: model, random } = this.context;
    this.budget.spent += WORK_PER_ROUND;
    const seeksOperand = !model.countsAdders && random.chance(CHEAPER_OPERAND_CHANCE);
    const cheaperOperands = seeksOperand
      ? this.pricing.cheaperOperands(priced, CHEAPER_OPERANDS)
      : [];
    const inserted = random.shuffled(cheaperOperands).slice(0, 1);
    const count = 1 + random.below(MOST_DROPPED) - inserted.length;
    const dropped = new Set(random.shuffled([...multiplied, ...intermediates]).slice(0, count));
    const isKept = (value: number): boolean => !dropped.has(value);
    const ruined = {
      multiplied: multiplied.filter(isKept),
      intermediates: [...intermediates.filter(isKept), ...inserted],
    };
    return this.rebuild(ruined, count + EXTRA_ADDED);
  }

  private rebuild(ruined: Plan, allowed: number): State | null {
    const plan = this.rebuilder.complete(ruined, allowed);
    if (!plan) return null;
    const state = this.price(plan);
    const spent = this.spendRest(state);
    // A product counts as deeper than the adder that it replaces may have been.
    const checked =
      spent && (this.depths.ofProduct > 1 ? this.rebuilder.complete(spent, 0) : spent);
    const richer = checked ? this.price(checked) : state;
    return richer.cost <= state.cost ? richer : state;
  }

  /** Gives the multipliers that are left to fundamentals at random; null if none takes one. */
  private spendRest(state: State): Plan | null {
    const multiplied = [...state.multiplied];
    let left = this.rebuilder.blocksLeft(multiplied);
    if (left === 0) return null;
    for (const { value } of this.context.random.shuffled(state.priced.operations)) {
      if (this.rebuilder.blocksOf(value) > left) continue;
      left -= this.rebuilder.blocksOf(value);
      multiplied.push(value);
    }
    const isRicher = multiplied.length > state.multiplied.length;
    return isRicher ? { multiplied, intermediates: state.intermediates } : null;
  }

  /** Chooses the operations, and keeps only what they and the targets use. */
  private price(plan: Plan): State {
    const { targets, depths } = this;
    const { cost: model, architecture } = this.context;
    const given = new Map(plan.multiplied.map((value) => [value, depths.ofProduct]));
    const priced = this.pricing.price([...plan.intermediates, ...plan.multiplied], given);
    const used = new Set([...targets, ...priced.operations.flatMap((it) => [it.first, it.second])]);
    const multiplied = plan.multiplied.filter((value) => used.has(value));
    const state = { multiplied, intermediates: priced.intermediates, priced, cost: priced.cost };
    if (architecture.addersPerStage === undefined) return state;
    const graph = this.graphOf(state);
    this.budget.spent += WORK_PER_SCHEDULED_NODE * graph.nodes.length;
    const schedule = earliestSchedule(graph, architecture.addersPerStage);
    return { ...state, cost: pipelinedCost(model, graph, schedule) };
  }

  private graphOf({ multiplied, priced }: State): AdderGraph {
    return dspGraph(this.targets, multiplied, priced.operations);
  }
}
