// Step 7's 0-1 program: split every constant in two, with the lightest set of distinct terms.
import { type Digit, digitValue, msdForms } from '../../../numbers/digits.ts';
import { abs, bitLength, oddPart } from '../../../numbers/integers.ts';
import type { Vector } from '../../../numbers/vectors.ts';
import type { SearchContext } from '../../../search/effort.ts';
import { solveCover } from '../../../search/ilp/cover.ts';
import type { Way } from '../../../search/ilp/network.ts';
import { factorShift, nonzeroDigits, type Operation, operationFor } from './arrays.ts';

/** The magnitudes of two partial terms; the first is never subtracted. */
type Split = readonly [first: bigint, second: bigint];

export interface Objective {
  /** Terms with the same result here are one variable. */
  readonly variableOf: (term: bigint) => bigint;
  readonly weightOf: (variable: bigint) => number;
}

const itself = (term: bigint): bigint => term;
const complexity = (term: bigint): number => bitLength(term) * nonzeroDigits(term);

export const FEWEST_TERMS: Objective = { variableOf: itself, weightOf: () => 1 };
export const LIGHTEST_TERMS: Objective = { variableOf: itself, weightOf: complexity };
/** Not in the paper's text, but what its design for Table III is the optimum of. */
export const LIGHTEST_ODD_TERMS: Objective = { variableOf: oddPart, weightOf: complexity };

/** The splits of a constant with more digits run into the millions. */
const MOST_DIGITS_MIXED = 8;

function subsetSums(digits: readonly Digit[]): bigint[] {
  let sums = [0n];
  for (const digit of digits.map(digitValue))
    sums = sums.flatMap((total) => [total, total + digit]);
  return sums;
}

/** The sums of the digits below and above each cut. */
function cutSums(digits: readonly Digit[]): bigint[] {
  const values = digits.map(digitValue);
  return values
    .flatMap((_, cut) => [values.slice(0, cut), values.slice(cut)])
    .map((part) => part.reduce((total, value) => total + value, 0n));
}

/** A sum comes in both orders. A constant of fewer than two digits is itself and zero. */
export function splitsOf(constant: bigint): Split[] {
  const digits = nonzeroDigits(constant);
  const partsOf = digits > MOST_DIGITS_MIXED ? cutSums : subsetSums;
  const parts = [...new Set(msdForms(constant).flatMap((form) => partsOf(form)))];
  const isProper = (part: bigint): boolean => part > 0n && part !== constant;
  const firsts = digits < 2 ? parts : parts.filter(isProper);
  return firsts.map((first) => [first, abs(constant - first)]);
}

/** The AND/OR network. Its first items are the constants, and the rest the terms at each input. */
function networkOf(splits: readonly Split[][], { variableOf, weightOf }: Objective): Way[][] {
  const network: Way[][] = splits.map(() => []);
  const itemsAtInput = [new Map<bigint, number>(), new Map<bigint, number>()];
  function itemOf(term: bigint, input: number): number {
    const [items, variable] = [itemsAtInput[input], variableOf(term)];
    if (!items.has(variable)) {
      items.set(variable, network.length);
      network.push([{ item: network.length, needs: [], cost: weightOf(variable) }]);
    }
    return items.get(variable)!;
  }
  splits.forEach((choices, item) => {
    network[item] = choices.map((split) => ({ item, needs: split.map(itemOf), cost: 0 }));
  });
  return network;
}

/** Equation 2, for a target with a constant of two digits or more. */
export async function splitIntoCommonTerms(
  target: Vector,
  objective: Objective,
  search: SearchContext,
): Promise<Operation> {
  const constants = [...new Set(target)];
  const splits = constants.map(splitsOf);
  const network = networkOf(splits, objective);
  const { choice } = (await solveCover({ network, required: [...constants.keys()] }, search))!;
  const chosen = target.map((constant) => {
    const item = constants.indexOf(constant);
    return splits[item][network[item].indexOf(choice.get(item)!)];
  });
  const [first, second] = [0, 1].map((input) => factorShift(chosen.map((split) => split[input])));
  return operationFor(target, first, second)!;
}
