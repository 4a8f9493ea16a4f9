// Spends each output's error where it saves the most area, by simulated annealing. An output that
// is past its bound pays for that, and ever more as the search cools.
import type { Dataflow } from '../../dataflow/dataflow.ts';
import { sum } from '../../numbers/integers.ts';
import type { Random } from '../../numbers/random.ts';
import { anneal, geometricCooling, type Move } from '../../search/annealing.ts';
import { Budget } from '../../search/budget.ts';
import type { Centring } from './centring.ts';
import type { Choices, CutPrices, Cuts } from './cuts.ts';
import type { Structure } from './structure.ts';

export interface CutProblem {
  readonly flow: Dataflow;
  readonly structure: Structure;
  readonly prices: CutPrices;
  readonly cuts: Cuts;
  readonly centring: Centring;
}

/** In bits of an adder. */
const TEMPERATURES = { initial: 0.7, final: 0.08 };
/** What error past the bound costs, at the start and at the end, as a multiple of what it saves. */
const FINES = { initial: 1.5, final: 12 };
/** Likewise for error within the bound. Without it, cuts that save nothing would use the bound up. */
const RENT = 0.25;
/** Visits of nodes. More saves little area, and takes longer. */
const MOST_WORK = 6e6;
/** The shares of the bound that the first cuts are tried with. */
const FIRST_SHARES = [2, 1.4, 1, 0.7, 0.5, 0.25];
const FLIP_CHANCE = 0.2;
const ALL_READERS_CHANCE = 0.1;
const BOTH_OPERANDS_CHANCE = 0.6;

/** For each output, the operators that it depends on; one that serves several counts in part. */
function operatorShares({ flow, structure }: CutProblem, isShared: boolean): number[] {
  const shares = flow.outputs.map(() => 0);
  for (const index of structure.operators) {
    const own = structure.sensitivities[index];
    for (const { output } of own) shares[output] += isShared ? 1 / own.length : 1;
  }
  return shares;
}

/** Each cut gets an equal part of the error, which is best where each saves as much as the next. */
function evenCuts(problem: CutProblem, share: number): Choices {
  const { flow, structure, centring } = problem;
  const counts = operatorShares(problem, false);
  const wanted = new Int16Array(2 * flow.nodes.length);
  for (const index of structure.operators) {
    const units = structure.sensitivities[index].map(
      ({ output, positive, negative }) =>
        (share * centring.allowed) / (counts[output] * (positive + negative)),
    );
    const position = Math.floor(Math.log2(Math.min(...units, 2 ** structure.widths[index])));
    flow.nodes[index].terms.forEach(({ shift }, place) => {
      wanted[2 * index + place] = Math.max(position - shift, 0);
    });
  }
  return { wanted, flips: new Uint8Array(flow.nodes.length) };
}

class CutSearch {
  best: Choices | null = null;
  private leastArea = Infinity;
  private fine = FINES.initial;
  private readonly problem: CutProblem;
  private readonly random: Random;
  /** For each output, the area that a unit of its error saves. */
  private readonly rates: number[];
  private readonly charges: Float64Array;
  /** For each output, the price of its constant; infinite past the bound. */
  private readonly constantPrices: Float64Array;
  private charged = 0;

  constructor(problem: CutProblem, random: Random) {
    const { flow, prices, centring } = problem;
    this.problem = problem;
    this.random = random;
    this.rates = operatorShares(problem, true).map(
      (share) => (Math.max(share, 1) * prices.fullBit) / (Math.LN2 * Math.max(centring.allowed, 1)),
    );
    this.charges = new Float64Array(flow.outputs.length);
    this.constantPrices = new Float64Array(flow.outputs.length);
  }

  /** What the annealing minimises. */
  get cost(): number {
    return this.problem.cuts.area + this.charged;
  }

  start(choices: Choices): void {
    this.problem.cuts.load(choices);
    this.chargeAll();
    this.keepIfBest();
  }

  cool(progress: number): void {
    this.fine = geometricCooling(FINES)(progress);
    this.chargeAll();
  }

  propose(): Move {
    const { cuts } = this.problem;
    const before = this.cost;
    const nodes = this.pickNodes();
    const { wanted, flips } = cuts.choices;
    const saved = nodes.map((node) => [wanted[2 * node], wanted[2 * node + 1], flips[node]]);
    this.change(nodes);
    this.follow(nodes);
    return {
      increase: this.cost - before,
      accept: () => this.keepIfBest(),
      reject: () => {
        nodes.forEach((node, at) => {
          [wanted[2 * node], wanted[2 * node + 1], flips[node]] = saved[at];
        });
        this.follow(nodes);
      },
    };
  }

  /** An operator, alone or followed by all that read it. */
  private pickNodes(): number[] {
    const { flow, structure } = this.problem;
    const node = this.random.pick(structure.operators);
    if (!this.random.chance(ALL_READERS_CHANCE)) return [node];
    const readers = structure.consumers[node].filter((reader) => flow.nodes[reader].op !== 'mul');
    return [node, ...new Set(readers)];
  }

  private change([node, ...readers]: readonly number[]): void {
    const { random } = this;
    const { flow, structure, cuts } = this.problem;
    const { wanted, flips } = cuts.choices;
    const step = random.chance(0.5) ? 1 : -1;
    const { terms } = flow.nodes[node];
    for (const reader of readers) {
      flow.nodes[reader].terms.forEach((term, place) => {
        const at = 2 * reader + place;
        if (structure.roots[term.node] === node) wanted[at] = cuts.cuts[at] + step;
      });
    }
    if (readers.length > 0) return;
    if (random.chance(FLIP_CHANCE)) {
      flips[node] ^= 1;
    } else if (random.chance(BOTH_OPERANDS_CHANCE)) {
      const positions = terms.map(({ shift }, place) => cuts.cuts[2 * node + place] + shift);
      const position = Math.max(...positions) + (random.chance(0.2) ? 0 : step);
      terms.forEach(({ shift }, place) => (wanted[2 * node + place] = position - shift));
    } else {
      const at = 2 * node + random.below(terms.length);
      wanted[at] = cuts.cuts[at] + step;
    }
  }

  private follow(nodes: readonly number[]): void {
    const { cuts } = this.problem;
    cuts.update(nodes);
    for (const output of cuts.changed) this.charge(output);
    cuts.changed.clear();
  }

  private chargeAll(): void {
    this.charges.fill(0);
    this.charged = 0;
    this.charges.forEach((_, output) => this.charge(output));
  }

  private charge(output: number): void {
    const { cuts, centring } = this.problem;
    const { missesZero, missesAll, price } = centring.verdictOf(cuts, output);
    const rate = this.rates[output];
    const fined = (missed: number): number =>
      this.fine *
      rate *
      Math.min(missed, cuts.most[output] - cuts.least[output] + centring.allowed + 1);
    const rent = RENT * rate * (cuts.most[output] - cuts.least[output]);
    const charge = rent + Math.min(fined(missesZero), fined(missesAll) + price);
    this.charged += charge - this.charges[output];
    this.charges[output] = charge;
    this.constantPrices[output] = missesZero === 0 ? 0 : missesAll === 0 ? price : Infinity;
    cuts.work += 2;
  }

  private keepIfBest(): void {
    const { cuts } = this.problem;
    if (cuts.area >= this.leastArea) return;
    const area = cuts.area + sum([...this.constantPrices]);
    if (area >= this.leastArea) return;
    this.leastArea = area;
    this.best = { wanted: cuts.choices.wanted.slice(), flips: cuts.choices.flips.slice() };
  }
}

/** Null where not even the whole words can be proven to keep the bound. */
export function cheapestCuts(problem: CutProblem, sweeps: number, random: Random): Choices | null {
  const { structure, cuts, prices } = problem;
  const search = new CutSearch(problem, random);
  const starts = [0, ...FIRST_SHARES].map((share) => {
    const choices = evenCuts(problem, share);
    search.start(choices);
    return { choices, cost: search.cost };
  });
  if (structure.operators.length === 0) return null;
  search.start(starts.reduce((a, b) => (b.cost < a.cost ? b : a)).choices);
  const budget = new Budget(sweeps);
  const firstWork = cuts.work;
  let done = 0;
  const afterStep = (): void => {
    budget.spent = Math.max(++done, (sweeps * (cuts.work - firstWork)) / MOST_WORK);
    search.cool(budget.progress);
  };
  const cooling = geometricCooling(TEMPERATURES, prices.fullBit);
  const sweep = structure.operators.length;
  anneal({ budget, random, cooling, sweep, afterStep }, () => search.propose());
  return search.best;
}
