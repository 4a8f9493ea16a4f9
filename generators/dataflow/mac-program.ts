// What multiply-accumulate units do in each cycle of a result, and how much history they need.
import { inRows } from '../collections.ts';
import { abs, ceilLog2, largest } from '../numbers/integers.ts';
import type { Vector } from '../numbers/vectors.ts';
import { sectionsOf, symmetryOf } from './forms.ts';
import { periodOf, type Rates } from './rates.ts';

/** A tap times the sample of so many frames ago, or times its sum with the mirrored sample. */
export interface MacStep {
  readonly constant: bigint;
  readonly age: number;
  readonly mirrorAge?: number;
}

export interface MacProgram {
  readonly rates: Rates;
  readonly units: number;
  /** Set where there are pre-adders. */
  readonly pairs?: 'symmetric' | 'antisymmetric';
  /** For each phase of the taps and each cycle, a step for each unit. */
  readonly phases: readonly (readonly (readonly MacStep[])[])[];
  /** The cycles from one result to the next, and from one word to the next. */
  readonly spacing: number;
  readonly interval: number;
}

export interface MacShape {
  /** At most so many. */
  readonly units?: number;
  /** Pre-adders are used if they save cycles. */
  readonly mayPair?: boolean;
  /** The greatest magnitude that the multipliers take. */
  readonly greatestTap?: bigint;
}

const IDLE: MacStep = { constant: 0n, age: 0 };

/** The taps of each phase that some result has. */
export function tapPhasesOf(taps: Vector, rates: Rates): Vector[] {
  const { results } = periodOf(rates);
  return Array.from({ length: results }, (_, phase) =>
    taps.filter((_, at) => at % rates.up === (phase * rates.up) / results),
  );
}

/** A zero tap takes no step. */
function stepsOf(taps: Vector, pairs?: MacProgram['pairs']): MacStep[] {
  const steps = taps.map((constant, age): MacStep => ({ constant, age }));
  if (!taps.some(Boolean) || symmetryOf(taps) !== pairs)
    return steps.filter(({ constant }) => constant);
  const [{ inputs, matrix }] = sectionsOf(taps, 'direct');
  return inputs
    .map(({ delay, mirror }, at) => ({
      constant: matrix[0][at],
      age: delay,
      mirrorAge: mirror?.delay,
    }))
    .filter(({ constant }) => constant);
}

/** A tap that is too great takes several steps, with a part of it in each. */
function inParts(step: MacStep, greatest?: bigint): MacStep[] {
  const count = greatest ? (abs(step.constant) + greatest - 1n) / greatest : 1n;
  const sign = step.constant < 0n ? -1n : 1n;
  return Array.from({ length: Number(count) }, (_, part) => ({
    ...step,
    constant: (sign * (abs(step.constant) + BigInt(part))) / count,
  }));
}

/** Each word starts its own result, so nothing has to wait. */
export function isWordForResult({ up, down }: Rates): boolean {
  return up === down;
}

export function macProgramOf(taps: Vector, rates: Rates, shape: MacShape): MacProgram {
  const { units: mostUnits = 1, mayPair, greatestTap } = shape;
  const tapPhases = tapPhasesOf(taps, rates);
  const kinds = mayPair ? ([undefined, 'symmetric', 'antisymmetric'] as const) : [undefined];
  const ways = kinds.map((pairs) => {
    const steps = tapPhases.map((own) =>
      stepsOf(own, pairs).flatMap((step) => inParts(step, greatestTap)),
    );
    const most = Math.max(largest(steps.map(({ length }) => length)), 1);
    return { pairs, steps, most, cycles: Math.ceil(most / mostUnits) };
  });
  const { pairs, steps, most, cycles } = ways.reduce((a, b) => (b.cycles < a.cycles ? b : a));
  const units = Math.ceil(most / cycles);
  const padded = (own: MacStep[]): MacStep[] =>
    Array.from({ length: cycles * units }, (_, at) => own[at] ?? IDLE);
  // One cycle shows the sum and clears it. Where words wait in the memory, another looks for the next.
  const spacing = cycles + (isWordForResult(rates) ? 1 : 2);
  const interval = Math.ceil((spacing * rates.up) / rates.down);
  return {
    rates,
    units,
    pairs,
    phases: steps.map((own) => inRows(padded(own), units)),
    spacing,
    interval,
  };
}

/** The most words that can be written beyond the one whose result is under way. */
function greatestLead({ rates, spacing, interval }: MacProgram): number {
  if (isWordForResult(rates)) return 0;
  const { up, down, channels } = rates;
  let [lead, end] = [0, 0];
  // The units keep up on average, so no later period starts with a longer queue than the second.
  for (let result = 0; result < 3 * periodOf(rates).results; result++) {
    for (let channel = 0; channel < channels; channel++) {
      const word = Math.floor((result * down) / up) * channels + channel;
      end = Math.max(end, word * interval + 1) + spacing;
      lead = Math.max(lead, Math.floor(end / interval) - word);
    }
  }
  return lead;
}

/** Of the sample memories. A word is never written where one may still be read. */
export function addressBitsOf(program: MacProgram): number {
  const { up, down, channels } = program.rates;
  const oldest = largest(program.phases.flat(2).map(({ age, mirrorAge = age }) => mirrorAge));
  // Between rates, the results may not pass over half of the ring in one step.
  const skipped = isWordForResult(program.rates) ? 1 : 2 * Math.ceil(down / up) * channels;
  return ceilLog2(Math.max(oldest * channels + 1, skipped) + greatestLead(program) + 1);
}
