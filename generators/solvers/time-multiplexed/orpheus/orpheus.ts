// ORPHEUS, by the steps of its paper. An array is a row of constants, one for each slot.
// - Steps 1 to 3 drop signs, shifts and repeats, and make each target that takes one operator.
// - Step 4 takes the target with the fewest CSD digits.
// - Steps 5 to 7 try one operation with a new partial array, a multiplexer on a fixed block, and a
//   split of the MSD digits into two partial arrays.
// - Steps 8 and 9 keep the least estimate, add its partial arrays to the targets, and repeat.
// - Step 10 builds the fixed block with Hcub.
import { leastBy } from '../../../collections.ts';
import { SlotBuilder } from '../../../graph/slots/builder.ts';
import { shifted, type SlotGraph, type Source } from '../../../graph/slots/graph.ts';
import { FUNDAMENTAL_BITS } from '../../../numbers/a-operation.ts';
import { abs, sum } from '../../../numbers/integers.ts';
import {
  equalVectors,
  isZero,
  type Matrix,
  type Vector,
  vectorKey,
  widestBits,
} from '../../../numbers/vectors.ts';
import type { SearchContext } from '../../../search/effort.ts';
import { hcub } from '../../parallel/mcm/hcub/hcub.ts';
import type { SlotAlgorithm, SlotContext } from '../algorithm.ts';
import { includeFixedBlock, productOf } from '../baselines.ts';
import {
  constantsOf,
  factorShift,
  nonzeroDigits,
  type Operation,
  operationFor,
  type ShiftedArray,
  shiftsWithin,
  totalDigits,
} from './arrays.ts';
import { Estimates } from './estimates.ts';
import {
  FEWEST_TERMS,
  LIGHTEST_ODD_TERMS,
  LIGHTEST_TERMS,
  splitIntoCommonTerms,
} from './partial-terms.ts';
import { Synthesis } from './synthesis.ts';

// Steps 5 to 7: three ways to realise a target that no single operator makes yet.

export interface Alternative {
  readonly cost: number;
  /** Null for the mcm-mux realisation. Each operand is in S, or has fewer digits than the target. */
  readonly operation: Operation | null;
}

function lackingArrays({ first, second }: Operation, synthesis: Synthesis): Vector[] {
  const isSame = equalVectors(first.array, second.array);
  const operands = isSame ? [first.array] : [first.array, second.array];
  return operands.filter((array) => !synthesis.has(array));
}

/** The operation that costs least together with the partial arrays that S still lacks. */
function cheapestOperation(
  target: Vector,
  operations: readonly Operation[],
  synthesis: Synthesis,
  estimates: Estimates,
): Alternative {
  const candidates = operations.map((operation) => {
    const [own, partials] = [
      estimates.operation(target, operation),
      lackingArrays(operation, synthesis),
    ];
    const bound = own + sum(partials.map((array) => estimates.mcmMuxBound(array)));
    return { operation, own, partials, bound };
  });
  let best: Alternative = { cost: Infinity, operation: null };
  for (const { operation, own, partials, bound } of candidates.sort((a, b) => a.bound - b.bound)) {
    if (bound >= best.cost) break;
    const cost = own + sum(partials.map((array) => estimates.mcmMux(array)));
    if (cost < best.cost) best = { cost, operation };
  }
  return best;
}

/**
 * Equation 1 with the sign that leaves the fewest digits in each slot, if that is fewer than the
 * target's. One operator cannot subtract now one operand and now the other, so there are two forms:
 * D ± term with no negative constant in D, and term ± |D|.
 */
function operationsOn(target: Vector, term: ShiftedArray): Operation[] {
  const constants = constantsOf(term);
  const asFirst = target.map((constant, slot) => {
    const [less, more] = [constant - constants[slot], constant + constants[slot]];
    return less >= 0n && nonzeroDigits(less) <= nonzeroDigits(more) ? less : more;
  });
  const asSecond = target.map((constant, slot) => abs(constant - constants[slot]));
  const digits = totalDigits(target);
  const converges = (partial: Vector): boolean => !isZero(partial) && totalDigits(partial) < digits;
  return [
    converges(asFirst) ? operationFor(target, factorShift(asFirst), term) : null,
    converges(asSecond) ? operationFor(target, term, factorShift(asSecond)) : null,
  ].filter((operation) => operation !== null);
}

/** Step 5. */
export function fromSynthesised(
  target: Vector,
  synthesis: Synthesis,
  estimates: Estimates,
): Alternative {
  const bits = widestBits(target) + 1;
  const operations = synthesis.realised
    .flatMap(({ array }) => shiftsWithin(array, bits))
    .flatMap((term) => operationsOn(target, term));
  return cheapestOperation(target, operations, synthesis, estimates);
}

/** Step 6. */
export function asMcmMux(target: Vector, synthesis: Synthesis, estimates: Estimates): Alternative {
  return { cost: estimates.mcmMux(target, synthesis.fixedConstants), operation: null };
}

/** Step 7. */
export async function fromCommonTerms(
  target: Vector,
  synthesis: Synthesis,
  estimates: Estimates,
  search: SearchContext,
): Promise<Alternative> {
  const operations: Operation[] = [];
  for (const objective of [FEWEST_TERMS, LIGHTEST_TERMS, LIGHTEST_ODD_TERMS]) {
    operations.push(await splitIntoCommonTerms(target, objective, search));
  }
  return cheapestOperation(target, operations, synthesis, estimates);
}

/**
 * Steps 1 to 9. They end, because a partial array has fewer digits than its target and so is taken
 * before it, and step 2 finds the target's operation once its partial arrays are in S.
 */
export async function synthesiseArrays(slots: Matrix, context: SlotContext): Promise<Synthesis> {
  const estimates = new Estimates(context);
  const synthesis = new Synthesis(slots, estimates);
  for (;;) {
    synthesis.realiseOptimally();
    const target = synthesis.selectTarget();
    if (!target) return synthesis;
    // Step 8, with the alternatives in the order in which they win a tie.
    const alternatives = [asMcmMux(target, synthesis, estimates)];
    if (!context.expired()) {
      alternatives.push(fromSynthesised(target, synthesis, estimates));
      alternatives.push(await fromCommonTerms(target, synthesis, estimates, context));
    }
    const { operation } = leastBy(alternatives, ({ cost }) => cost)!;
    if (operation) {
      synthesis.require(operation.first.array);
      synthesis.require(operation.second.array);
    } else {
      synthesis.realiseAsMcmMux(target);
    }
  }
}

/** Step 10: the MCM block, then the operators that read it, then the signs that step 1 dropped. */
async function buildGraph(
  slots: Matrix,
  { fixedConstants, realised }: Synthesis,
  context: SlotContext,
): Promise<SlotGraph> {
  const builder = new SlotBuilder(slots[0].length);
  const products = await includeFixedBlock(builder, [...fixedConstants], hcub, context);
  const sources = new Map<string, Source>();
  const sourceOf = ({ array, shift }: ShiftedArray): Source =>
    shifted(sources.get(vectorKey(array))!, shift);
  const outputOf = (row: Vector): Source | null =>
    builder.withSigns(sourceOf(factorShift(row.map(abs))), row);

  for (const { array, operation } of realised) {
    const source = operation
      ? builder.add(sourceOf(operation.first), sourceOf(operation.second), operation.subtracts)
      : builder.mux(array.map((constant) => productOf(constant, products)));
    sources.set(vectorKey(array), source);
  }
  return builder.finish(slots.map(outputOf));
}

export const orpheus: SlotAlgorithm = {
  name: 'orpheus',
  summary: 'Splits arrays of constants into partial arrays that share adders and multiplexers',
  source:
    'Aksoy, Flores and Monteiro, Optimization of Design Complexity in Time-Multiplexed Constant Multiplications (2014)',
  widestConstant: FUNDAMENTAL_BITS,
  async solve(slots, context) {
    return { graph: await buildGraph(slots, await synthesiseArrays(slots, context), context) };
  },
};
