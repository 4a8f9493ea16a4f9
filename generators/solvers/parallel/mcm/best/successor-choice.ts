import { combinationBuffer, combine, oneAdderConstants } from '../../../../numbers/a-operation.ts';
import { countOnes, csdWeight } from '../../../../numbers/digits.ts';
import type { Random } from '../../../../numbers/random.ts';
import { HashSet } from '../../../../search/hash-sets.ts';
import type { Closure } from './closure.ts';
import { CANDIDATE_BITS } from './neighbourhood.ts';

/** Waiting members are bits of one machine word. */
export const MOST_WAITING = 30;
/** More of either sees better candidates, and makes each choice slower. */
const MOST_LINKS = 1 << 14;
const SUCCESSOR_SAMPLES = 200;
/** Against 1 for a target: an earlier intermediate that comes back for free may yet be of use. */
const INTERMEDIATE_WORTH = 0.5;
/** In targets. More varies the rebuilds, and makes each less greedy. */
const NOISE = 0.8;

/** Chooses the next intermediate by the waiting members that it leads to, directly or not. */
export class SuccessorChoice {
  private readonly closure: Closure;
  private readonly random: Random;
  private readonly results = combinationBuffer();
  private readonly divisors: number[];

  /** Rules among waiting members: when all but one of a rule's bits are made, so is the last. */
  private readonly rules: number[] = [];
  private readonly table = new HashSet(CANDIDATE_BITS);
  /** For each candidate: the members that it makes at once, and a list of the rules that it adds. */
  private readonly direct = new Int32Array(2 ** CANDIDATE_BITS);
  private readonly firstLink = new Int32Array(2 ** CANDIDATE_BITS);
  private readonly linkRule = new Int32Array(MOST_LINKS);
  private readonly nextLink = new Int32Array(MOST_LINKS);
  private links = 0;

  constructor(closure: Closure, random: Random) {
    this.closure = closure;
    this.random = random;
    this.divisors = oneAdderConstants(closure.limit);
  }

  /** A candidate other than `tabu`, or 0. The ids up to `targets` are the targets. */
  choose(waiting: readonly number[], targets: number, tabu: number): number {
    const { closure, random } = this;
    const watched =
      waiting.length > MOST_WAITING ? random.shuffled(waiting).slice(0, MOST_WAITING) : waiting;
    const values = watched.map((id) => closure.values[id]);
    const targetBits = watched.reduce(
      (bits, id, bit) => (id <= targets ? bits | (1 << bit) : bits),
      0,
    );
    return this.chooseFor(values, targetBits, tabu);
  }

  /** Likewise for up to `MOST_WAITING` values, which need not be members. A bit marks each target. */
  chooseFor(values: readonly number[], targetBits: number, tabu: number): number {
    const { random } = this;
    this.table.truncate(0);
    this.rules.length = this.links = 0;
    values.forEach((value, bit) => this.findMakers(value, 1 << bit));
    if (this.table.used.length > 0) this.findRules(values);

    let chosen = 0;
    let highest = 0;
    const reachedAlone = values.map((_, bit) => this.reachedFrom(1 << bit, 0));
    for (const bucket of this.table.used) {
      const direct = this.direct[bucket];
      const link = this.firstLink[bucket];
      const isSimple = link === 0 && (direct & (direct - 1)) === 0;
      const made = isSimple
        ? reachedAlone[31 - Math.clz32(direct)]
        : this.reachedFrom(direct, link);
      const worth =
        countOnes(made & targetBits) + INTERMEDIATE_WORTH * countOnes(made & ~targetBits);
      if (worth + NOISE <= highest) continue;
      const score = worth + NOISE * random.fraction();
      if (score <= highest || this.table.values[bucket] === tabu) continue;
      highest = score;
      chosen = this.table.values[bucket];
    }
    return chosen || this.nearestSuccessor(random.pick(values));
  }

  private addCandidate(candidate: number, bit: number): void {
    const bucket = this.table.bucketOf(candidate);
    if (this.table.values[bucket] === 0) {
      if (this.table.isFull) return;
      this.table.claim(bucket, candidate);
      this.direct[bucket] = this.firstLink[bucket] = 0;
    }
    this.direct[bucket] |= bit;
  }

  /** The candidates that make a waiting value, alone or with a ready member. */
  private findMakers(value: number, bit: number): void {
    const { closure, results } = this;
    const { ready, values, limit } = closure;
    for (const divisor of this.divisors) {
      if (value % divisor === 0 && closure.isCandidate(value / divisor))
        this.addCandidate(value / divisor, bit);
    }
    for (let place = 0; place < ready.length; place++) {
      const count = combine(value, values[ready[place]], limit, results);
      closure.budget.spent += count;
      for (let index = 0; index < count; index++) {
        if (closure.isCandidate(results[index])) this.addCandidate(results[index], bit);
      }
    }
  }

  /** What pairs of waiting values are tied to: a candidate, a ready member, or a third of them. */
  private findRules(values: readonly number[]): void {
    const { closure, results } = this;
    for (let first = 0; first < values.length; first++) {
      for (let second = 0; second < first; second++) {
        const pair = (1 << first) | (1 << second);
        const count = combine(values[first], values[second], closure.limit, results);
        closure.budget.spent += count;
        for (let index = 0; index < count; index++) {
          const result = results[index];
          if (closure.isCandidate(result)) this.link(result, pair);
          else if (closure.isMember(result)) this.addRule(pair, result, values);
        }
      }
    }
  }

  private link(candidate: number, rule: number): void {
    const bucket = this.table.bucketOf(candidate);
    if (this.table.values[bucket] === 0 || this.links + 1 === MOST_LINKS) return;
    this.linkRule[++this.links] = rule;
    this.nextLink[this.links] = this.firstLink[bucket];
    this.firstLink[bucket] = this.links;
  }

  private addRule(pair: number, member: number, values: readonly number[]): void {
    const third = values.indexOf(member);
    if (third < 0 && this.closure.places[this.closure.idOf(member)] < 0) return;
    const rule = third < 0 ? pair : pair | (1 << third);
    if (!this.rules.includes(rule)) this.rules.push(rule);
  }

  private reachedFrom(direct: number, firstLink: number): number {
    const { rules, linkRule, nextLink } = this;
    let made = direct;
    for (let before = 0; made !== before;) {
      before = made;
      for (let link = firstLink; link !== 0; link = nextLink[link]) {
        if (linkRule[link] & made) made |= linkRule[link];
      }
      for (let index = 0; index < rules.length; index++) {
        const missing = rules[index] & ~made;
        if ((missing & (missing - 1)) === 0) made |= missing;
      }
      this.closure.budget.spent += rules.length;
    }
    return made;
  }

  /** Where nothing is two adders away: a candidate whose partner is one too, or has few digits. */
  private nearestSuccessor(value: number): number {
    const { closure, results, random } = this;
    let chosen = 0;
    let fewest = Infinity;
    for (let sample = 0; sample < SUCCESSOR_SAMPLES && fewest > 0; sample++) {
      const candidate = closure.successors[random.below(closure.successorCount)];
      if (!closure.isCandidate(candidate)) continue;
      const count = combine(value, candidate, closure.limit, results);
      closure.budget.spent += count;
      for (let index = 0; index < count; index++) {
        const digits = closure.isCandidate(results[index]) ? 0 : csdWeight(results[index]);
        if (digits < fewest) [fewest, chosen] = [digits, candidate];
      }
    }
    return chosen;
  }
}
