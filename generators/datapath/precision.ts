// Shares the work of a bias and a rounding rule between the arithmetic and the logic behind it.
import type { Architecture } from '../architectures/architecture.ts';
import { type Dataflow, rangeOfTerm } from '../dataflow/dataflow.ts';
import { allowedError, resultRange, type Shaping } from '../interfaces/shaping.ts';
import { offsetRange } from '../numbers/range.ts';
import type { CircuitPlan, PassPlan } from './alternatives.ts';

type Precision = Pick<PassPlan, 'shaping' | 'resultRanges' | 'addends' | 'errorBudget'>;

/** What an exact sum gains before its bits are dropped. Only an accumulator gains it for nothing. */
export function roundingConstant(shaping: Shaping, { accumulates }: Architecture): bigint {
  const lsb = 1n << BigInt(shaping.dropBits);
  const mayFloor = shaping.rounding === 'faithful' && allowedError(shaping) >= lsb - 1n;
  return shaping.rounding === 'floor' || (mayFloor && !accumulates) ? 0n : lsb / 2n;
}

/** A time-multiplexed adder serves several constants, and so has no one place for a cut. */
export function isWordForWord({ nodes }: Dataflow, { architecture }: CircuitPlan): boolean {
  return (
    architecture.addsWords &&
    nodes.every(({ op }) => !['multiplexed', 'tap line', 'mac'].includes(op))
  );
}

/** In a plain design, `half-up` keeps an adder and a cycle of its own, which users count on. */
export function precisionOf(flow: Dataflow, plan: CircuitPlan): Precision {
  const { shaping, architecture } = plan;
  const isBounded = shaping?.rounding === 'faithful';
  const folds =
    isBounded ||
    (shaping?.rounding === 'half-up' && (plan.bias || flow.cadence || architecture.accumulates));
  // A filter has one bias, for all its phases and lanes.
  const bias = flow.outputs.map((_, at) => plan.bias?.[at] ?? plan.bias?.[0] ?? 0n);
  if (!folds) return { shaping, addends: plan.bias && bias };
  const folded: Precision = {
    shaping: { ...shaping, rounding: 'floor' },
    addends: bias.map((own) => own + roundingConstant(shaping, architecture)),
  };
  if (!isBounded) return folded;
  const resultRanges = flow.outputs.map(({ term }, at) =>
    resultRange(offsetRange(rangeOfTerm(flow.nodes, term), bias[at]), shaping),
  );
  const errorBudget = {
    dropBits: shaping.dropBits,
    allowed: allowedError(shaping),
    bias,
    isPipelined: architecture.addersPerStage !== undefined,
  };
  return { ...folded, resultRanges, ...(isWordForWord(flow, plan) && { errorBudget }) };
}

/** Each output is told its constant, which a later pass builds. */
export function withWantedAddends(flow: Dataflow, { addends }: PassPlan): Dataflow {
  if (!addends) return flow;
  const outputs = flow.outputs.map((output, at) =>
    addends[at] === 0n ? output : { ...output, addend: { min: addends[at], max: addends[at] } },
  );
  return { ...flow, outputs };
}
