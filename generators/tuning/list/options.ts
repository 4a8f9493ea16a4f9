// A list's candidates as the adders see them: odd magnitudes, errors and tap adders.
import { leastBy } from '../../collections.ts';
import { ConstantsError } from '../../errors.ts';
import { GraphBuilder } from '../../graph/builder.ts';
import { nodeVectors } from '../../graph/evaluate.ts';
import { type AdderGraph, plainTerm } from '../../graph/graph.ts';
import { oddPart } from '../../numbers/integers.ts';
import {
  chosenMatrix,
  ERROR_TOLERANCE,
  errorOf,
  firstChoices,
  type TunableProblem,
  type TunedSolution,
} from '../problem.ts';

/** The numbers of the two magnitudes that take no adder. */
export const ZERO = 0;
export const ONE = 1;

export interface Option {
  readonly tunable: number;
  /** The index of the candidate. */
  readonly choice: number;
  /** The number of its odd magnitude. */
  readonly magnitude: number;
  /** Beyond that of the first candidate. */
  readonly error: number;
  /** The taps that it leaves in a filter; 0 in any other list. */
  readonly taps: number;
}

/** An option for each tunable. */
export type Selection = readonly Option[];

export interface OptionList {
  readonly problem: TunableProblem;
  /** The distinct odd parts of the candidates, after 0 and 1. */
  readonly magnitudes: readonly bigint[];
  /** For each tunable, nearest first: the nearest candidate of each magnitude that the slack allows. */
  readonly options: readonly (readonly Option[])[];
  /** The error that the first candidates leave to be spent. Without an allowance all errors are 0. */
  readonly slack: number;
}

function slackOf(problem: TunableProblem): number {
  const [allowance] = problem.allowances;
  if (!allowance) return Infinity;
  const firsts = firstChoices(problem);
  // The other half of the tolerance is left for summing in another order.
  return Math.max(0, allowance.limit - errorOf(allowance, firsts) + ERROR_TOLERANCE / 2);
}

export function listOptions(problem: TunableProblem): OptionList {
  const slack = slackOf(problem);
  const numbers = new Map([
    [0n, ZERO],
    [1n, ONE],
  ]);
  const options = problem.tunables.map(({ candidates, places }, tunable) => {
    const errors = problem.allowances[0]?.errors.get(tunable);
    const byMagnitude = new Map<bigint, Option>();
    candidates.forEach((candidate, choice) => {
      const error = errors ? errors[choice] - errors[0] : 0;
      const odd = oddPart(candidate);
      if (error > slack || byMagnitude.has(odd)) return;
      if (!numbers.has(odd)) numbers.set(odd, numbers.size);
      const taps = problem.countsTapAdders && odd !== 0n ? places.length : 0;
      byMagnitude.set(odd, { tunable, choice, magnitude: numbers.get(odd)!, error, taps });
    });
    return [...byMagnitude.values()];
  });
  return { problem, magnitudes: [...numbers.keys()], options, slack };
}

export function errorSpent(selection: Selection): number {
  return selection.reduce((total, { error }) => total + error, 0);
}

export function tapsLeft(selection: Selection): number {
  return selection.reduce((total, { taps }) => total + taps, 0);
}

export function isAllowed({ problem, slack }: OptionList, selection: Selection): boolean {
  return errorSpent(selection) <= slack && (!problem.countsTapAdders || tapsLeft(selection) > 0);
}

/** The searches count an adder for each tap, and a filter has one fewer. */
export function addersFromCost({ problem }: OptionList, cost: number): number {
  return problem.countsTapAdders ? Math.max(0, cost - 1) : cost;
}

/** The first candidates; where those would leave a filter no tap, with the nearest that is one. */
export function nearestSelection(list: OptionList): Selection {
  const firsts = list.options.map(([first]) => first);
  if (isAllowed(list, firsts)) return firsts;
  const taps = list.options.flat().filter(({ taps }) => taps > 0);
  const nearest = leastBy(taps, ({ error }) => error);
  if (!nearest)
    throw new ConstantsError('Every tap would be zero; give one a candidate that is not.');
  return firsts.with(nearest.tunable, nearest);
}

/** The numbers of the magnitudes that need an adder. */
export function costlyMagnitudes(selection: Selection): number[] {
  return [...new Set(selection.map(({ magnitude }) => magnitude))].filter((it) => it > ONE);
}

/** For magnitudes that are machine integers. */
export function targetsFor({ magnitudes }: OptionList, selection: Selection): number[] {
  return costlyMagnitudes(selection).map((magnitude) => Number(magnitudes[magnitude]));
}

/** A selection, and a graph that holds its magnitudes. */
export interface Design {
  readonly selection: Selection;
  readonly graph: AdderGraph;
}

export function costOf({ selection, graph }: Design): number {
  return graph.nodes.length + tapsLeft(selection);
}

/** No constant is moved further than the graph needs. */
export function solutionOf(list: OptionList, { selection, graph }: Design): TunedSolution {
  const held = new Set([0n, 1n, ...nodeVectors(graph).map(([value]) => value)]);
  const choices = selection.map(({ tunable, taps }) => {
    const serves = (option: Option): boolean =>
      option.taps === taps && held.has(list.magnitudes[option.magnitude]);
    return list.options[tunable].find(serves)!.choice;
  });
  const builder = new GraphBuilder(1);
  builder.include(graph, [plainTerm(0)]);
  return { choices, graph: builder.finishRows(chosenMatrix(list.problem, choices)) };
}
