import type { Random } from '../numbers/random.ts';
import { Budget } from './budget.ts';

export const EFFORTS = ['fast', 'normal', 'high'] as const;
export type Effort = (typeof EFFORTS)[number];

/** What every search is given, whatever it searches. */
export interface SearchContext {
  /** Scales a budget of steps, so that a result never depends on the machine. */
  readonly effort: Effort;
  readonly random: Random;
  /** True once the caller's time limit has passed: finish with the best result at hand. */
  readonly expired: () => boolean;
}

/** One level less, where there is one: for a search that is only one step of several. */
export function lesserEffort({ effort }: Pick<SearchContext, 'effort'>): Effort {
  return effort === 'high' ? 'normal' : 'fast';
}

interface Scale {
  /** By default a tenth of the figure at normal effort. */
  readonly fast?: number;
  /** By default ten times that figure. */
  readonly high?: number;
  /** Smaller problems settle sooner, so one under this size gets (size / fullSize) ** exponent. */
  readonly fullSize?: number;
  readonly exponent?: number;
}

/** A figure that grows with the effort. More of it finds better results, and takes longer. */
export interface ByEffort {
  at(effort: Effort, size?: number): number;
  /** A share of the figure as a budget, which also ends at the context's time limit. */
  budget(context: Omit<SearchContext, 'random'>, part?: { size?: number; share?: number }): Budget;
}

export function byEffort(normal: number, scale: Scale = {}): ByEffort {
  const { fast = normal / 10, high = normal * 10, fullSize = 1, exponent = 2 } = scale;
  const at = (effort: Effort, size = fullSize): number =>
    ({ fast, normal, high })[effort] * Math.min(1, size / fullSize) ** exponent;
  return {
    at,
    budget: ({ effort, expired }, { size, share = 1 } = {}) =>
      new Budget(at(effort, size) * share, expired),
  };
}
