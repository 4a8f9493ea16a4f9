// Sections 3.2 and 3.3 of Aksoy, Costa, Flores and Monteiro, "Multiple Tunable Constant
// Multiplications" (2012): an OR gate for each set of constants, and the error constraint.
import { lesserEffort } from '../../search/effort.ts';
import { formulate } from '../../search/ilp/formulate.ts';
import { type Limits, minimise } from '../../search/ilp/highs.ts';
import {
  cheapestWay,
  type Choice,
  choiceCost,
  collect,
  type Network,
  type Way,
} from '../../search/ilp/network.ts';
import type { LinearSum } from '../../search/ilp/program.ts';
import type { Context } from '../../solvers/algorithm.ts';
import { isAllowed, ONE, type Option, type OptionList, type Selection, ZERO } from './options.ts';
import { shareMagnitudes } from './sharing.ts';

/** Takes an option for its tunable, at the cost of its taps. */
export interface OptionWay extends Way {
  readonly option: Option;
}

export interface BoundedChoice {
  readonly choice: Choice;
  /** On the cost of any choice that is allowed. */
  readonly bound: number;
}

/** A network that makes the magnitudes, with one more item for each tunable. */
export class ChoiceProgram {
  readonly list: OptionList;
  /** The ways of the magnitudes and of their partial terms. */
  readonly terms: Network;
  /** The ways of each tunable. */
  readonly gates: readonly (readonly OptionWay[])[];
  readonly required: readonly number[];

  /** `itemOf` gives the item of a magnitude that needs an adder. */
  constructor(list: OptionList, terms: Network, itemOf: (magnitude: number) => number) {
    this.list = list;
    this.terms = terms;
    this.required = list.options.map((_, tunable) => terms.length + tunable);
    this.gates = list.options.map((options, tunable) =>
      options
        .toSorted((a, b) => a.taps - b.taps)
        .map((option) => ({
          item: this.required[tunable],
          needs: option.magnitude > ONE ? [itemOf(option.magnitude)] : [],
          cost: option.taps,
          option,
        })),
    );
  }

  selectionOf(choice: Choice): Selection {
    return this.required.map((item) => (choice.get(item) as OptionWay).option);
  }

  /** The selection, with the ways that `termWay` gives for all that it needs. */
  choiceOf(selection: Selection, termWay: (item: number) => Way): Choice {
    return collect(this.required, (item) => {
      const tunable = item - this.terms.length;
      if (tunable < 0) return termWay(item);
      return this.gates[tunable].find(({ option }) => option === selection[tunable])!;
    });
  }

  /**
   * Where only one tunable can take a magnitude, its option is split by the ways to make that.
   * A partial term then pays in full for all those options together. Otherwise the relaxation takes
   * a fifth of each of five neighbours, and buys only a fifth of the terms that they have in common.
   */
  private tightGates(): OptionWay[][] {
    const users = new Int32Array(this.list.magnitudes.length);
    for (const { option } of this.gates.flat()) users[option.magnitude]++;
    return this.gates.map((ways) =>
      ways.flatMap((way) => {
        if (way.needs.length === 0 || users[way.option.magnitude] > 1) return [way];
        const [item] = way.needs;
        return this.terms[item].map(({ needs }) => ({ ...way, needs: [item, ...needs] }));
      }),
    );
  }

  /** The cheapest choice that the effort finds. `start` must be allowed. */
  async solve(start: Choice, limits: Limits): Promise<BoundedChoice> {
    const { list, terms, required } = this;
    const gates = this.tightGates();
    const { program, itemVariables, wayVariables } = formulate([...terms, ...gates], required);
    const sumOver = (ways: OptionWay[], weight: (option: Option) => number): LinearSum =>
      ways.map((way) => [wayVariables.get(way)!, weight(way.option)]);

    const moves = gates.flat().filter(({ option }) => option.error > 0);
    const errors = sumOver(moves, ({ error }) => error);
    if (moves.length > 0) program.constrain(-Infinity, errors, list.slack);

    // Once the terms and the zero taps are whole, the nearest options that are left are too.
    const isZeroTap = ({ option }: OptionWay): boolean =>
      list.problem.countsTapAdders && option.magnitude === ZERO;
    const zeroTaps = gates.flat().filter(isZeroTap);
    const zeroVariables = zeroTaps.map((way) => wayVariables.get(way)!);
    for (const variable of zeroVariables) {
      program.variables[variable] = { ...program.variables[variable], kind: 'integer' };
    }
    const zeros = sumOver(zeroTaps, () => 1);
    if (zeros.length === gates.length) program.constrain(-Infinity, zeros, gates.length - 1);

    const startValues = program.variables.map(() => 0);
    for (const [item, way] of start) {
      const isSame = ({ option, needs }: OptionWay): boolean =>
        option === (way as OptionWay).option && needs.every((need) => start.has(need));
      const taken = item < terms.length ? way : gates[item - terms.length].find(isSame)!;
      startValues[itemVariables.get(item)!] = startValues[wayVariables.get(taken)!] = 1;
    }
    const result = await minimise(program, limits, { start: startValues, branchesEarly: true });
    const values = result.values ?? startValues;
    const isMade = (item: number): boolean => values[itemVariables.get(item)!] > 0.5;
    const isOpen = (way: OptionWay): boolean =>
      isZeroTap(way) ? values[wayVariables.get(way)!] > 0.5 : way.needs.every(isMade);
    const selection = gates.map((ways) => ways.find(isOpen)!.option);
    // The solver keeps the allowance only to its own tolerance.
    const choice = isAllowed(list, selection)
      ? this.choiceOf(selection, (item) => cheapestWay(terms[item], isMade))
      : start;
    return { choice, bound: Math.min(result.bound, choiceCost(choice)) };
  }
}

// Each distinct magnitude above 1 takes an adder of its own in any graph, which bounds them all.

/** The selection with the fewest magnitudes and taps that was found, and a bound on their sum. */
export async function fewestMagnitudes(
  list: OptionList,
  context: Context,
): Promise<{ selection: Selection; bound: number }> {
  const shared = shareMagnitudes(list, context);
  const oneAdderEach = list.magnitudes.map((_, item) => [{ item, needs: [], cost: 1 }]);
  const program = new ChoiceProgram(list, oneAdderEach, (magnitude) => magnitude);
  const { choice, bound } = await program.solve(
    program.choiceOf(shared, (item) => oneAdderEach[item][0]),
    { effort: lesserEffort(context), expired: context.expired },
  );
  return { selection: program.selectionOf(choice), bound };
}
