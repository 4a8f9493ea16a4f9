// Completes one layer, by choosing the values that the layer below must give it.
import { combinationBuffer, combine, oneAdderConstants } from '../../numbers/a-operation.ts';
import { csdDigits, csdWeight, halvesOf } from '../../numbers/digits.ts';
import type { Random } from '../../numbers/random.ts';
import type { Budget } from '../../search/budget.ts';
import { ValueFilter } from '../../search/hash-sets.ts';
import type { Layer, LayerPrices, Step } from './layers.ts';

/** The candidates whose adders are priced exactly. More chooses better, and more slowly. */
const SHORTLIST = 4;
/** The share of a price that chance may add. More varies the rebuilds, and worsens each. */
const NOISE = 0.3;
/** Guessed for each digit of a value that no single adder makes. More avoids such values. */
const ADDERS_PER_DIGIT = 0.25;
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_STEP = 60;
const WORK_PER_CANDIDATE = 20;

/** What is known of the layer two under the one being filled. It only guides, and may be stale. */
export interface BaseLayer {
  readonly layer: Layer;
  /** The layer's values, and those that one adder makes of them. */
  readonly reach: ValueFilter;
}

export interface Task {
  readonly level: number;
  /** The steps that stay, unless a new operand makes them cheaper. */
  readonly kept: Map<number, Step>;
  readonly unmade: readonly number[];
  /** Operands that count as paid for, beside those of the kept steps. */
  readonly inserted: readonly number[];
  /** An operand to do without if possible, or 0. */
  readonly tabu: number;
  /** Whether to weigh operands that are out of the base's reach too. */
  readonly allowsFar: boolean;
  readonly base: BaseLayer;
}

/** The operands that would each complete a value, with the other operand of that step. */
type Candidates = Map<number, number>;

export class Refill {
  private readonly limit: number;
  private readonly prices: LayerPrices;
  private readonly budget: Budget;
  private readonly random: Random;
  private readonly factors: readonly number[];
  private readonly results = combinationBuffer();
  private readonly operands = new Set<number>();
  private readonly unmade = new Map<number, Candidates>();
  /** The operands, and the values of the layer. */
  private readonly known: ValueFilter;
  private task!: Task;

  constructor(limit: number, size: number, prices: LayerPrices, budget: Budget, random: Random) {
    this.limit = limit;
    this.prices = prices;
    this.budget = budget;
    this.random = random;
    this.factors = oneAdderConstants(limit);
    this.known = new ValueFilter(size);
  }

  /** Adds a step for each unmade value to the kept ones. Level n allows 2^n digits. */
  complete(task: Task): void {
    const { operands, unmade, known } = this;
    this.task = task;
    operands.clear();
    known.clear();
    for (const [value, { first, second }] of task.kept) {
      operands.add(first).add(second);
      known.add(value);
    }
    for (const operand of operands) known.add(operand);
    for (const value of task.unmade) this.open(value);
    for (const operand of task.inserted) this.admit(operand);
    while (unmade.size > 0) {
      const chosen = this.bestCandidate();
      if (chosen === undefined) this.split(this.random.pick([...unmade.keys()]));
      else this.admit(chosen);
    }
  }

  private open(value: number): void {
    const candidates: Candidates = new Map();
    this.known.add(value);
    this.unmade.set(value, candidates);
    if (this.operands.has(value)) this.tryStep(value, value, value);
    this.addCandidate(candidates, value, value);
    if (value === 1) return;
    for (const factor of this.factors) {
      if (value % factor === 0) this.addCandidate(candidates, value / factor, value / factor);
    }
    for (const operand of this.operands) this.findPartners(value, operand, candidates);
  }

  private findPartners(value: number, operand: number, candidates: Candidates): void {
    const { results, known, operands } = this;
    const { base, allowsFar, kept } = this.task;
    const count = combine(value, operand, this.limit, results);
    this.budget.spent += count;
    const isOpen = !kept.has(value);
    for (let index = 0; index < count; index++) {
      const partner = results[index];
      if (known.mayHold(partner) && operands.has(partner)) this.tryStep(value, operand, partner);
      else if (isOpen && (allowsFar || base.reach.mayHold(partner))) {
        this.addCandidate(candidates, partner, operand);
      }
    }
  }

  private addCandidate(candidates: Candidates, operand: number, partner: number): void {
    const { level, tabu, allowsFar, base } = this.task;
    if (csdWeight(operand) > 2 ** (level - 1) || operand === tabu) return;
    if (!allowsFar && !base.reach.mayHold(operand)) return;
    candidates.set(operand, partner);
    this.budget.spent += WORK_PER_CANDIDATE;
  }

  private stepFor(value: number, first: number, second: number): Step {
    const { level } = this.task;
    this.budget.spent += WORK_PER_STEP;
    return value === first || value === second
      ? this.prices.carry(level, value)
      : this.prices.adder(level, value, first, second);
  }

  /** Takes the step if it is the value's first, or its cheapest. */
  private tryStep(value: number, first: number, second: number): void {
    if (value === 1 && first !== 1) return;
    const { kept } = this.task;
    const step = this.stepFor(value, first, second);
    const present = kept.get(value)?.cost ?? Infinity;
    if (step.cost < present || (step.cost === present && this.random.chance(0.5))) {
      kept.set(value, step);
    }
    this.unmade.delete(value);
  }

  private admit(operand: number): void {
    const { operands, unmade, results, known } = this;
    const isWanted = (value: number): boolean => this.task.kept.has(value) || unmade.has(value);
    operands.add(operand);
    known.add(operand);
    if (isWanted(operand)) this.tryStep(operand, operand, operand);
    for (const other of operands) {
      const count = combine(operand, other, this.limit, results);
      this.budget.spent += count;
      for (let index = 0; index < count; index++) {
        const value = results[index];
        if (known.mayHold(value) && isWanted(value)) this.tryStep(value, operand, other);
      }
    }
    for (const [value, candidates] of unmade) {
      if (value !== 1) this.findPartners(value, operand, candidates);
    }
  }

  /** Half of the digits for each operand always fit the layer below. */
  private split(value: number): void {
    const digits = this.random.shuffled(csdDigits(BigInt(value)));
    const [first, second] = value === 1 ? [1, 1] : halvesOf(value, digits);
    this.tryStep(value, first, second);
    this.admit(first);
    this.admit(second);
  }

  private priceOf(operand: number): number {
    const { level, base } = this.task;
    if (operand === 1 || base.layer.has(operand)) {
      return this.prices.carry(level - 1, operand).cost;
    }
    const adders = base.reach.mayHold(operand) ? 1 : 1 + ADDERS_PER_DIGIT * csdWeight(operand);
    return adders * this.prices.estimate(level - 1, operand);
  }

  /** What the steps that the operand completes cost beyond their estimates. */
  private surcharge(operand: number): number {
    let total = 0;
    for (const [value, candidates] of this.unmade) {
      const partner = candidates.get(operand);
      if (partner === undefined) continue;
      const { cost } = this.stepFor(value, operand, partner);
      total += cost - this.prices.estimate(this.task.level, value);
    }
    return total;
  }

  /** The operand that costs least for each value that it completes. */
  private bestCandidate(): number | undefined {
    const counts = new Map<number, number>();
    for (const candidates of this.unmade.values()) {
      for (const operand of candidates.keys()) counts.set(operand, (counts.get(operand) ?? 0) + 1);
      this.budget.spent += WORK_PER_CANDIDATE * candidates.size;
    }
    const shortlist: { operand: number; price: number }[] = [];
    for (const [operand, count] of counts) {
      const noisy = this.priceOf(operand) * (1 + NOISE * this.random.fraction());
      // A value that is carried saves its own adder.
      const price = (noisy + (this.unmade.has(operand) ? this.surcharge(operand) : 0)) / count;
      if (shortlist.length === SHORTLIST && price >= shortlist[SHORTLIST - 1].price) continue;
      shortlist.push({ operand, price });
      shortlist.sort((a, b) => a.price - b.price).splice(SHORTLIST);
    }
    for (const entry of shortlist) {
      const { operand } = entry;
      if (!this.unmade.has(operand)) entry.price += this.surcharge(operand) / counts.get(operand)!;
    }
    return shortlist.sort((a, b) => a.price - b.price).at(0)?.operand;
  }
}
