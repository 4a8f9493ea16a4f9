import { describe, expect, it } from 'vitest';
import { Random } from '../numbers/random.ts';
import { anneal, annealStates, geometricCooling, linearCooling } from './annealing.ts';
import { Budget } from './budget.ts';
import { byEffort, EFFORTS } from './effort.ts';

describe('annealing', () => {
  function forSteps(steps, cooling) {
    const budget = new Budget(steps);
    return { budget, cooling, random: new Random(1), afterStep: () => budget.spent++ };
  }

  it.each([geometricCooling, linearCooling])('cools from the initial to the final', (coolingOf) => {
    expect([0, 1].map(coolingOf({ initial: 4, final: 1 }, 2))).toEqual([8, 2]);
  });

  it('climbs out of a local minimum only where it is warm, and keeps the cheapest', () => {
    const costs = [2, 3, 0, 5];
    const next = ({ at }) => (at < 3 ? { at: at + 1, cost: costs[at + 1] } : null);
    const endAt = (temperature) =>
      annealStates(
        { at: 0, cost: 2 },
        forSteps(100, () => temperature),
        next,
      ).at;
    expect([endAt(1e-9), endAt(1e9)]).toEqual([0, 2]);
  });

  it('ends at a cost that is enough', () => {
    const annealing = { ...forSteps(100, () => 1), enough: 7 };
    expect(annealStates({ cost: 10 }, annealing, ({ cost }) => ({ cost: cost - 1 })).cost).toBe(7);
  });

  it('finishes a sweep that passes the budget, and undoes what it refuses', () => {
    const annealing = { ...forSteps(2, () => 1), sweep: 3 };
    const refused = [];
    anneal(annealing, (place) => {
      annealing.budget.spent++;
      return { increase: Infinity, accept: expect.unreachable, reject: () => refused.push(place) };
    });
    expect(refused).toEqual([0, 1, 2]);
  });

  it('holds a move to the threshold that it drew, at any temperature', () => {
    const annealing = forSteps(4, () => 1e9);
    const accepted = [];
    anneal(annealing, () => {
      const increase = annealing.budget.spent;
      return { increase, threshold: 1, accept: () => accepted.push(increase) };
    });
    expect(accepted).toEqual([0, 1]);
  });
});

describe('byEffort', () => {
  it('goes by tens unless told otherwise', () => {
    expect(EFFORTS.map((effort) => byEffort(300).at(effort))).toEqual([30, 300, 3000]);
    expect(EFFORTS.map((effort) => byEffort(16, { fast: 0, high: 20 }).at(effort))).toEqual([
      0, 16, 20,
    ]);
  });

  it('gives a small problem less, and a large one no more', () => {
    const work = byEffort(400, { fullSize: 10 });
    expect([5, 10, 20].map((size) => work.at('normal', size))).toEqual([100, 400, 400]);
  });

  it('gives budgets that end at the time limit', () => {
    const isExhausted = (isLate) =>
      byEffort(400).budget({ effort: 'high', expired: () => isLate }).exhausted;
    expect([false, true].map(isExhausted)).toEqual([false, true]);
  });
});
