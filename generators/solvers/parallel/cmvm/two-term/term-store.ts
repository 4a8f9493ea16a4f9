import type { Term } from '../../../../graph/graph.ts';
import { sum } from '../../../../numbers/integers.ts';
import { depthShare, type Elimination, type Expression, shareGrowth } from './expressions.ts';
import type { Pair } from './pair-table.ts';

/** The expressions while they are rewritten. A term is a number that indexes the lists here. */
export class TermStore {
  readonly variableOf: number[] = [];
  readonly expressionOf: number[] = [];
  readonly shiftOf: number[] = [];
  /** 1 for a negated term, and otherwise 0. */
  readonly signOf: number[] = [];
  /** The terms of each expression, in no order. */
  readonly members: number[][];
  /** The terms of each variable, by expression and then by shift. */
  readonly uses: number[][];
  /** No two terms' shifts are further apart. */
  readonly reach: number;

  private readonly depths: number[];
  private readonly maxDepths: number[];
  /** What each expression's terms leave of a depth share of 1. */
  private readonly room: number[];
  private readonly subexpressions: [Term, Term][] = [];
  /** The last search that put each term into an occurrence. */
  private readonly takenBy: number[] = [];
  private searches = 0;

  constructor(expressions: readonly Expression[], depths: readonly number[]) {
    this.depths = [...depths];
    this.maxDepths = expressions.map(({ maxDepth }) => maxDepth);
    this.room = expressions.map(
      ({ terms, maxDepth }) => 1 - sum(terms.map(({ node }) => depthShare(depths[node], maxDepth))),
    );
    this.members = expressions.map(() => []);
    this.uses = depths.map(() => []);
    let [lowest, highest] = [0, 0];
    expressions.forEach(({ terms }, expression) => {
      for (const { node, shift, negate } of terms.toSorted((a, b) => a.shift - b.shift)) {
        this.addTerm(expression, node, shift, Number(negate));
        lowest = Math.min(lowest, shift);
        highest = Math.max(highest, shift);
      }
    });
    this.reach = highest - lowest;
  }

  /** The `relation` of the pair that two terms form. */
  relationOf(first: number, second: number): number {
    const { shiftOf, signOf } = this;
    return (shiftOf[second] - shiftOf[first]) * 2 + (signOf[first] ^ signOf[second]);
  }

  /** Whether the first of two terms in an expression is the first of their pair. */
  precedes(term: number, other: number): boolean {
    const { variableOf, shiftOf } = this;
    if (variableOf[term] === variableOf[other]) return shiftOf[term] < shiftOf[other];
    return variableOf[term] < variableOf[other];
  }

  /**
   * The most occurrences that can be replaced together, as two terms each: they do not overlap,
   * and they keep every depth limit. Going up the shifts takes the most from a run like 1111.
   */
  occurrencesOf({ first, second, relation }: Pair): number[] {
    const { expressionOf, takenBy } = this;
    const search = ++this.searches;
    const partners = this.uses[second];
    const occurrences: number[] = [];
    let at = 0;
    let [current, room] = [-1, 0];
    for (const term of this.uses[first]) {
      at = this.seek(partners, at, expressionOf[term], this.shiftOf[term] + (relation >> 1));
      if (at === partners.length) break;
      const partner = partners[at];
      const expression = expressionOf[term];
      if (expressionOf[partner] !== expression || takenBy[term] === search) continue;
      if (this.relationOf(term, partner) !== relation) continue;
      if (expression !== current) {
        current = expression;
        room = this.room[expression];
      }
      const growth = this.growthIn(expression, first, second);
      if (growth > 0 && growth > room) continue;
      room -= growth;
      takenBy[partner] = search;
      occurrences.push(term, partner);
    }
    return occurrences;
  }

  /** Takes a term out of its expression, ahead of `substitute`. */
  detach(term: number): void {
    const members = this.members[this.expressionOf[term]];
    members[members.indexOf(term)] = members[members.length - 1];
    members.pop();
  }

  /** Puts a new variable, which it returns, in the place of each detached occurrence. */
  substitute({ first, second, relation }: Pair, occurrences: readonly number[]): number {
    const distance = relation >> 1;
    this.subexpressions.push([
      { node: first, shift: Math.max(0, -distance), negate: false },
      { node: second, shift: Math.max(0, distance), negate: (relation & 1) === 1 },
    ]);
    this.depths.push(Math.max(this.depths[first], this.depths[second]) + 1);
    const variable = this.uses.push([]) - 1;
    const search = ++this.searches;
    for (let at = 0; at < occurrences.length; at += 2) {
      const term = occurrences[at];
      const expression = this.expressionOf[term];
      const shift = this.shiftOf[term] + Math.min(0, distance);
      this.addTerm(expression, variable, shift, this.signOf[term]);
      this.room[expression] -= this.growthIn(expression, first, second);
      this.takenBy[term] = this.takenBy[occurrences[at + 1]] = search;
    }
    for (const used of [first, second]) {
      this.uses[used] = this.uses[used].filter((term) => this.takenBy[term] !== search);
    }
    return variable;
  }

  outcome(): Elimination {
    const { subexpressions, depths, members } = this;
    const expressions = members.map((terms, expression) => ({
      terms: terms.map((term) => ({
        node: this.variableOf[term],
        shift: this.shiftOf[term],
        negate: this.signOf[term] === 1,
      })),
      maxDepth: this.maxDepths[expression],
    }));
    const lastSums = sum(members.map((terms) => Math.max(0, terms.length - 1)));
    return { subexpressions, expressions, depths, adders: subexpressions.length + lastSums };
  }

  private addTerm(expression: number, variable: number, shift: number, sign: number): void {
    const term = this.variableOf.push(variable) - 1;
    this.expressionOf.push(expression);
    this.shiftOf.push(shift);
    this.signOf.push(sign);
    this.takenBy.push(0);
    this.members[expression].push(term);
    this.uses[variable].push(term);
  }

  /** The first place from `from` on at which a variable's uses reach the expression and shift. */
  private seek(uses: readonly number[], from: number, expression: number, shift: number): number {
    let at = from;
    for (; at < uses.length; at++) {
      const ahead = this.expressionOf[uses[at]] - expression;
      if (ahead > 0 || (ahead === 0 && this.shiftOf[uses[at]] >= shift)) break;
    }
    return at;
  }

  private growthIn(expression: number, first: number, second: number): number {
    return shareGrowth(this.depths[first], this.depths[second], this.maxDepths[expression]);
  }
}
