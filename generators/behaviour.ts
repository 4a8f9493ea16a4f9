// What the hardware must compute, once its constants are known.
import { isSignedOutput } from './dataflow/from-graphs.ts';
import { rangeOfFactors } from './graph/slots/operators.ts';
import type { Shaping } from './interfaces/shaping.ts';
import {
  formatOfRange,
  type Range,
  rangeOfFormat,
  rangeOfVector,
  type WordFormat,
} from './numbers/range.ts';
import type { Matrix, Vector } from './numbers/vectors.ts';
import type { Specification } from './specification.ts';
import { hasSlots } from './tuning/choose.ts';

export type Behaviour = { readonly shaping?: Shaping } & (
  | { readonly kind: 'filter'; readonly taps: Vector }
  | { readonly kind: 'block'; readonly matrix: Matrix }
  | { readonly kind: 'slots'; readonly slots: Matrix }
);

export function behaviourOf(
  { product, constants, ports }: Specification,
  matrix: Matrix,
): Behaviour {
  const shaping = ports.shaping && { shaping: ports.shaping };
  if (product === 'fir') return { kind: 'filter', taps: matrix.flat(), ...shaping };
  return hasSlots(constants)
    ? { kind: 'slots', slots: matrix, ...shaping }
    : { kind: 'block', matrix, ...shaping };
}

/** Of the exact results. */
export function outputFormats(behaviour: Behaviour, input: WordFormat): WordFormat[] {
  const rows =
    behaviour.kind === 'filter'
      ? [behaviour.taps]
      : behaviour.kind === 'block'
        ? behaviour.matrix
        : behaviour.slots;
  const inputs = new Array<Range>(rows[0].length).fill(rangeOfFormat(input));
  return rows.map((row) => {
    const range =
      behaviour.kind === 'slots' ? rangeOfFactors(row, input) : rangeOfVector(row, inputs);
    return formatOfRange(range, isSignedOutput(row, input));
  });
}
