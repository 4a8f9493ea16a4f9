import { combinationBuffer, combine } from '../../../../numbers/a-operation.ts';
import type { Budget } from '../../../../search/budget.ts';

export interface Member {
  readonly value: number;
  readonly isTarget: boolean;
  level: number;
  /** What it costs to leave this member unsupported. */
  weight: number;
  /** The step at which it was added. */
  readonly since: number;
  /** Pairs of members on lower levels that make it, flattened. */
  supports: Member[];
  /** The weight that only this member supports, as `weighLosses` last left it. */
  loss: number;
}

/**
 * Fundamentals on levels up to the depth limit. Once each is supported by two on lower levels, they
 * form a graph within the limit. Until then a missing one harms only those that read it directly.
 */
export class Levels {
  readonly limit: number;
  readonly top: number;
  /** The first is the input, on level 0. */
  members: Member[] = [];
  /** The values that one adder makes on a level under the top. */
  readonly makeable: number[] = [];
  private readonly madeAt: Uint8Array;
  private readonly isMember: Uint8Array;
  private readonly byValue = new Map<number, Member>();
  private readonly budget: Budget;
  private readonly results = combinationBuffer();
  private stale = true;

  constructor(limit: number, top: number, budget: Budget) {
    this.limit = limit;
    this.top = top;
    this.budget = budget;
    this.madeAt = new Uint8Array((limit >> 1) + 1);
    this.isMember = new Uint8Array((limit >> 1) + 1);
  }

  memberOf(value: number): Member | undefined {
    return this.isMember[value >> 1] ? this.byValue.get(value) : undefined;
  }

  /** The lowest level on which the members make the value, or the top. Needs a `refresh` first. */
  lowestLevel(value: number): number {
    return this.madeAt[value >> 1] || this.top;
  }

  clear(): void {
    for (const { value } of this.members) this.isMember[value >> 1] = 0;
    this.byValue.clear();
    this.members = [];
    this.stale = true;
  }

  add(member: Member): void {
    this.members.push(member);
    this.byValue.set(member.value, member);
    this.isMember[member.value >> 1] = 1;
    member.supports = [];
    for (const other of this.members) {
      if (other.level < this.top) this.connect(member, other);
    }
    if (!this.stale) this.markMakeable(this.members.length - 1);
  }

  remove(member: Member): void {
    this.members.splice(this.members.indexOf(member), 1);
    this.byValue.delete(member.value);
    this.isMember[member.value >> 1] = 0;
    if (member.level <= this.top - 2) this.stale = true;
    for (const { supports } of this.members) {
      let kept = 0;
      for (let at = 0; at < supports.length; at += 2) {
        if (supports[at] === member || supports[at + 1] === member) continue;
        supports[kept++] = supports[at];
        supports[kept++] = supports[at + 1];
      }
      if (kept < supports.length) supports.length = kept;
    }
    this.budget.spent += 2 * this.members.length;
  }

  move(member: Member, level: number): void {
    this.remove(member);
    member.level = level;
    this.add(member);
  }

  /** Brings `lowestLevel` up to date after removals. */
  refresh(): void {
    if (!this.stale) return;
    for (const value of this.makeable) this.madeAt[value >> 1] = 0;
    this.makeable.length = 0;
    for (let index = 0; index < this.members.length; index++) this.markMakeable(index);
    this.stale = false;
  }

  weighLosses(): void {
    for (const member of this.members) member.loss = 0;
    for (const { supports, weight } of this.members) {
      if (supports.length === 0) continue;
      if (isInEveryPair(supports[0], supports)) supports[0].loss += weight;
      if (supports[1] !== supports[0] && isInEveryPair(supports[1], supports)) {
        supports[1].loss += weight;
      }
    }
    this.budget.spent += 4 * this.members.length;
  }

  /** An adder ties three values, and supports whichever of them is alone on the highest level. */
  private connect(member: Member, other: Member): void {
    const { results, isMember } = this;
    const count = combine(member.value, other.value, this.limit, results);
    this.budget.spent += count;
    for (let index = 0; index < count; index++) {
      if (isMember[results[index] >> 1] === 0) continue;
      const third = this.byValue.get(results[index])!;
      if (third.level > member.level && third.level > other.level) {
        third.supports.push(member, other);
      } else if (member.level > other.level && member.level > third.level) {
        if (other.value <= third.value) member.supports.push(other, third);
      }
    }
  }

  private markMakeable(newest: number): void {
    const { members, results, madeAt } = this;
    const member = members[newest];
    for (let older = 0; older <= newest && member.level + 1 < this.top; older++) {
      const level = Math.max(member.level, members[older].level) + 1;
      if (level >= this.top) continue;
      const count = combine(member.value, members[older].value, this.limit, results);
      this.budget.spent += count;
      for (let index = 0; index < count; index++) {
        const known = madeAt[results[index] >> 1];
        if (known === 0) this.makeable.push(results[index]);
        if (known === 0 || known > level) madeAt[results[index] >> 1] = level;
      }
    }
  }
}

function isInEveryPair(member: Member, supports: readonly Member[]): boolean {
  for (let at = 2; at < supports.length; at += 2) {
    if (supports[at] !== member && supports[at + 1] !== member) return false;
  }
  return true;
}
