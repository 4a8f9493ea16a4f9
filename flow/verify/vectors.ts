import type { Behaviour } from '../../generators/behaviour.ts';
import type { Random } from '../../generators/numbers/random.ts';
import { type Range, rangeOfFormat, type WordFormat } from '../../generators/numbers/range.ts';
import type { Sample } from './reference.ts';
import type { Span } from './schedule.ts';

/** More try more amplitudes, and lengthen the simulation. */
const SCALED_RUNS = 16;
/** Beyond a filter's length. More meet more ties at one amplitude, and take longer. */
const RUN_LENGTH = 32;

/** The inputs that drive a sum of products to its greatest value, and to its least. */
function extremes(constants: readonly bigint[], { min, max }: Range): bigint[][] {
  return [1n, -1n].map((sign) => constants.map((constant) => (constant * sign > 0n ? max : min)));
}

function directedSamples(behaviour: Behaviour, range: Range): Sample[] {
  // A signed input of one bit has no 1.
  const pulse = range.max > 0n ? 1n : -1n;
  if (behaviour.kind === 'slots') {
    return behaviour.slots[0].flatMap((_, slot) =>
      [pulse, range.min, range.max].map((value) => [value, BigInt(slot)]),
    );
  }
  if (behaviour.kind === 'block') {
    const [inputs] = behaviour.matrix;
    const impulses = inputs.map((_, at) => inputs.map((_, input) => (input === at ? pulse : 0n)));
    return [...impulses, ...behaviour.matrix.flatMap((row) => extremes(row, range))];
  }
  const impulse = [pulse, ...behaviour.taps.map(() => 0n)];
  const runs = extremes(behaviour.taps.toReversed(), range);
  return [impulse, ...runs].flat().map((value) => [value]);
}

/**
 * Runs of quiet samples, and of samples that end in zeros. Uniform ones would nearly always overflow
 * a narrow output, and hardly ever make a tie for its rounding.
 */
function scaledSamples(
  behaviour: Behaviour,
  { width, signed }: WordFormat,
  random: Random,
  draw: (count: number, value: () => bigint) => Sample[],
): Sample[] {
  const length = RUN_LENGTH + (behaviour.kind === 'filter' ? behaviour.taps.length : 0);
  return Array.from({ length: SCALED_RUNS }, (_, run) => {
    const bits = 1 + random.below(width);
    const shift = BigInt(run % 2 === 0 ? 0 : width - bits);
    const { min } = rangeOfFormat({ width: bits, signed });
    return draw(length, () => (min + random.bits(bits)) << shift);
  }).flat();
}

/**
 * An impulse on each input, both extremes of each output, `randomCount` uniform samples, and a
 * tenth as many of random full-scale values, which take inner signals to their extremes.
 */
export function testSamples(
  behaviour: Behaviour,
  format: WordFormat,
  randomCount: number,
  random: Random,
): { samples: Sample[]; uniform: Span } {
  const range = rangeOfFormat(format);
  const inputs = behaviour.kind === 'block' ? behaviour.matrix[0].length : 1;
  const drawSample = (value: () => bigint): Sample =>
    behaviour.kind === 'slots'
      ? [value(), BigInt(random.below(behaviour.slots[0].length))]
      : Array.from({ length: inputs }, value);
  const draw = (count: number, value: () => bigint): Sample[] =>
    Array.from({ length: count }, () => drawSample(value));
  const directed = directedSamples(behaviour, range);
  const samples = [
    ...directed,
    ...draw(randomCount, () => range.min + random.bits(format.width)),
    ...draw(Math.ceil(randomCount / 10), () => random.pick([range.min, range.max])),
    ...(behaviour.shaping ? scaledSamples(behaviour, format, random, draw) : []),
  ];
  return { samples, uniform: { from: directed.length, to: directed.length + randomCount } };
}
