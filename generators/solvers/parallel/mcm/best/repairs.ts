import { combinationBuffer, combine, oneAdderConstants } from '../../../../numbers/a-operation.ts';
import { csdDigits, csdWeight, halvesOf } from '../../../../numbers/digits.ts';
import type { Random } from '../../../../numbers/random.ts';
import type { Budget } from '../../../../search/budget.ts';
import { HashSet } from '../../../../search/hash-sets.ts';
import type { Levels, Member } from './levels.ts';
import { CANDIDATE_BITS } from './neighbourhood.ts';

/** A pair serves where one value cannot, for an adder more. More samples find better ones. */
const PAIR_SAMPLES = 40;
const PAIR_CHANCE = 0.2;
/** More judges a candidate by more members, and makes each step slower. */
const MOST_READERS = 16;
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_SPLIT = 200;

/** Finds the values to add so that an unsupported member is supported, and others with it. */
export class Repairs {
  private readonly levels: Levels;
  private readonly budget: Budget;
  private readonly random: Random;
  private readonly divisors: readonly number[];
  private readonly results = combinationBuffer();
  private readonly table = new HashSet(CANDIDATE_BITS);
  /** For each candidate: the weight that it would support, and the last member that it would. */
  private readonly benefits = new Float64Array(2 ** CANDIDATE_BITS);
  private readonly lastReader = new Int32Array(2 ** CANDIDATE_BITS);

  constructor(levels: Levels, budget: Budget, random: Random) {
    this.levels = levels;
    this.budget = budget;
    this.random = random;
    this.divisors = oneAdderConstants(levels.limit);
  }

  /** Any two values that make the member, whatever the others need. */
  chooseBlindly(member: Member): number[] {
    this.table.truncate(0);
    return this.choosePair(member);
  }

  /** One value, or two where no single one will do, for levels under that of `member`. */
  choose(member: Member, others: readonly Member[], tabu: readonly number[]): number[] {
    const { table } = this;
    table.truncate(0);
    this.collectBenefits(member, true);
    const direct = table.used.length;
    const wantsPair = direct === 0 || this.random.chance(PAIR_CHANCE);
    for (const other of others.slice(0, MOST_READERS)) {
      if (other !== member) this.collectBenefits(other, wantsPair);
    }
    let chosen = 0;
    let highest = -Infinity;
    for (let index = 0; index < direct && !wantsPair; index++) {
      const value = table.values[table.used[index]];
      const score = this.worth(value, member) + this.random.fraction();
      if (score > highest && !tabu.includes(value)) [highest, chosen] = [score, value];
    }
    return chosen === 0 ? this.choosePair(member) : [chosen];
  }

  /** What a value supports, less what it would itself need. */
  private worth(value: number, member: Member): number {
    const bucket = this.table.bucketOf(value);
    const benefits = this.table.values[bucket] === 0 ? 0 : this.benefits[bucket];
    return this.levels.lowestLevel(value) < member.level ? benefits : benefits - member.weight;
  }

  private collectBenefits(reader: Member, addsNew: boolean): void {
    const { levels, results } = this;
    const mostDigits = 2 ** (reader.level - 1);
    for (const divisor of this.divisors) {
      const quotient = reader.value / divisor;
      if (Number.isInteger(quotient) && csdWeight(quotient) <= mostDigits) {
        this.credit(quotient | 0, reader, addsNew);
      }
    }
    const leastDigits = csdWeight(reader.value) - mostDigits;
    for (const operand of levels.members) {
      if (operand.level >= reader.level || csdWeight(operand.value) < leastDigits) continue;
      const count = combine(reader.value, operand.value, levels.limit, results);
      this.budget.spent += count;
      for (let index = 0; index < count; index++) {
        if (csdWeight(results[index]) <= mostDigits) this.credit(results[index], reader, addsNew);
      }
    }
    this.budget.spent += levels.members.length + this.divisors.length;
  }

  private credit(value: number, reader: Member, addsNew: boolean): void {
    const { table } = this;
    const bucket = table.bucketOf(value);
    if (table.values[bucket] === 0) {
      if (!addsNew || table.isFull || value === reader.value) return;
      table.claim(bucket, value);
      this.benefits[bucket] = this.lastReader[bucket] = 0;
    }
    if (this.lastReader[bucket] !== reader.value) this.benefits[bucket] += reader.weight;
    this.lastReader[bucket] = reader.value;
  }

  /** Tries values that serve other members, and makeable ones, each with any partner. */
  private choosePair(member: Member): number[] {
    const { levels, table, random, results } = this;
    const mostDigits = 2 ** (member.level - 1);
    const leastDigits = csdWeight(member.value) - mostDigits;
    let chosen = this.splitDigits(member.value);
    let highest = this.worth(chosen[0], member) + this.worth(chosen[1], member);
    for (let sample = 0; sample < PAIR_SAMPLES; sample++) {
      const isCredited = sample % 2 === 0 && table.used.length > 0;
      const first = isCredited
        ? table.values[random.pick(table.used)]
        : random.pick(levels.makeable);
      const digits = csdWeight(first);
      if (digits > mostDigits || digits < leastDigits || first === member.value) continue;
      const count = combine(member.value, first, levels.limit, results);
      this.budget.spent += count;
      for (let index = 0; index < count; index++) {
        const second = results[index];
        if (csdWeight(second) > mostDigits || second === member.value) continue;
        const score = this.worth(first, member) + this.worth(second, member) + random.fraction();
        if (score > highest) [highest, chosen] = [score, [first, second]];
      }
    }
    return chosen;
  }

  /** Two halves of the digits always fit the level below; the lower and upper ones fit the limit. */
  private splitDigits(value: number): number[] {
    const digits = csdDigits(BigInt(value));
    const halves = halvesOf(value, this.random.shuffled(digits));
    this.budget.spent += WORK_PER_SPLIT;
    return halves.every((half) => half <= this.levels.limit) ? halves : halvesOf(value, digits);
  }
}
