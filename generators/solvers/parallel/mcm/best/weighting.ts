import { fundamentalLimit } from '../../../../numbers/a-operation.ts';
import type { Random } from '../../../../numbers/random.ts';
import type { Budget } from '../../../../search/budget.ts';
import { depthsOf, shallowestOperations } from '../../../fundamentals.ts';
import { Levels, type Member } from './levels.ts';
import type { LocalSearch, Neighbourhood } from './neighbourhood.ts';
import { Repairs } from './repairs.ts';

/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_STEP = 200;
/** More completes more proposals, and wastes more on those that fail. */
const STEPS_PER_PROPOSAL = 12;
/** The last removed may not come straight back. More breaks longer cycles, and bars good values. */
const TABU_TENURE = 3;
/** Among so few targets, the benefits lead round in circles past a pair that would serve them all. */
const FEW_TARGETS = 4;
const BLIND_CHANCE = 0.2;

function isUnsupported(member: Member): boolean {
  return member.supports.length === 0 && member.level > 0;
}

function isIntermediate(member: Member): boolean {
  return !member.isTarget && member.level > 0;
}

/**
 * The search under a depth limit. It holds one intermediate too few, and swaps them to support
 * whatever is unsupported. The weight of a member grows while it is, so hard ones get served first.
 */
export class WeightedSearch implements Neighbourhood {
  private readonly targets: readonly number[];
  private readonly budget: Budget;
  private readonly random: Random;
  private readonly levels: Levels;
  private readonly repairs: Repairs;
  private recentlyRemoved: number[] = [];
  private steps = 0;

  constructor({ targets, maxDepth, budget, random }: LocalSearch) {
    this.targets = targets;
    this.budget = budget;
    this.random = random;
    this.levels = new Levels(fundamentalLimit(targets), maxDepth, budget);
    this.repairs = new Repairs(this.levels, budget, random);
  }

  shrink(intermediates: readonly number[], enough: number): readonly number[] {
    this.load(intermediates);
    let fewest = intermediates;
    while (fewest.length > enough && !this.budget.exhausted) {
      if (this.step(fewest.length - 1)) fewest = this.intermediates();
    }
    return fewest;
  }

  propose(intermediates: readonly number[]): readonly number[] | null {
    if (intermediates.length === 0) return null;
    this.load(intermediates);
    this.remove(this.levels.memberOf(this.random.pick(intermediates))!);
    const allowed = intermediates.length + this.random.below(3);
    for (let step = 0; step < STEPS_PER_PROPOSAL; step++) {
      if (this.step(allowed)) return this.intermediates();
    }
    return null;
  }

  private intermediates(): number[] {
    return this.levels.members.filter(isIntermediate).map(({ value }) => value);
  }

  private load(intermediates: readonly number[]): void {
    const targets = new Set(this.targets);
    const depths = depthsOf(shallowestOperations([...targets, ...intermediates]));
    this.budget.spent += 10 * depths.size ** 2;
    this.levels.clear();
    for (const [value, level] of depths) this.add(value, targets.has(value), level, 1);
  }

  private add(value: number, isTarget: boolean, level: number, weight: number): void {
    this.levels.add({ value, isTarget, level, weight, since: this.steps, supports: [], loss: 0 });
  }

  private remove(member: Member): void {
    this.levels.remove(member);
    this.recentlyRemoved = [member.value, ...this.recentlyRemoved.slice(0, TABU_TENURE - 1)];
  }

  /** Repairs one member and keeps to the allowed intermediates; true if all are then supported. */
  private step(allowed: number): boolean {
    const { levels } = this;
    this.steps++;
    this.budget.spent += WORK_PER_STEP;
    this.settleLevels();
    const unsupported = levels.members.filter(isUnsupported);
    if (unsupported.length > 0) this.repair(this.random.pick(unsupported), unsupported);
    while (levels.members.length - this.targets.length - 1 > allowed) this.removeCheapest();
    const left = levels.members.filter(isUnsupported);
    for (const member of left) member.weight++;
    return left.length === 0;
  }

  /** A member sinks as low as it is made, and rises when that costs less than its own need. */
  private settleLevels(): void {
    const { levels } = this;
    levels.weighLosses();
    for (const member of levels.members.filter(isUnsupported)) {
      const level = member.isTarget ? levels.top : member.level + 1;
      const mayRise = level > member.level && (member.isTarget || level < levels.top);
      if (mayRise && member.level > 1 && member.weight > member.loss) levels.move(member, level);
    }
    levels.refresh();
    const sinking = levels.members.filter(({ value, level }) => levels.lowestLevel(value) < level);
    for (const member of sinking) levels.move(member, levels.lowestLevel(member.value));
    levels.refresh();
  }

  private repair(member: Member, unsupported: readonly Member[]): void {
    const { levels } = this;
    const isBlind = this.targets.length <= FEW_TARGETS && this.random.chance(BLIND_CHANCE);
    const values = isBlind
      ? this.repairs.chooseBlindly(member)
      : this.repairs.choose(member, unsupported, this.recentlyRemoved);
    for (const value of values) {
      const level = Math.min(levels.lowestLevel(value), member.level - 1);
      const existing = levels.memberOf(value);
      if (!existing) this.add(value, false, level, member.weight);
      else if (existing.level > level) levels.move(existing, level);
    }
  }

  /** The intermediate that is missed least; among equals the oldest, and never a new one. */
  private removeCheapest(): void {
    this.levels.weighLosses();
    let cheapest: Member | undefined;
    let least = Infinity;
    for (const member of this.levels.members) {
      if (!isIntermediate(member)) continue;
      const isNew = member.since === this.steps;
      const loss = isUnsupported(member) ? member.loss - member.weight : member.loss;
      if (!cheapest || (!isNew && loss < least))
        [cheapest, least] = [member, isNew ? Infinity : loss];
    }
    this.remove(cheapest!);
  }
}
