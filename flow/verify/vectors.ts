import type { Behaviour } from '../../generators/behaviour.ts';
import { largest } from '../../generators/numbers/integers.ts';
import type { Random } from '../../generators/numbers/random.ts';
import { type Range, rangeOfFormat, type WordFormat } from '../../generators/numbers/range.ts';
import type { Sample } from './reference.ts';
import type { Span } from './schedule.ts';

/** More try more amplitudes, and lengthen the simulation. */
const SCALED_RUNS = 16;
/** Beyond a filter's length. More meet more ties at one amplitude, and take longer. */
const RUN_LENGTH = 32;

/** A value for an input of that format. */
type Draw = (format: WordFormat) => bigint;

/** The inputs that drive a sum of products to its greatest value, and to its least. */
function extremes(constants: readonly bigint[], rangeAt: (input: number) => Range): bigint[][] {
  return [1n, -1n].map((sign) =>
    constants.map((constant, at) => rangeAt(at)[constant * sign > 0n ? 'max' : 'min']),
  );
}

/** A signed input of one bit has no 1. */
function pulseIn({ max }: Range): bigint {
  return max > 0n ? 1n : -1n;
}

function directedSamples(behaviour: Behaviour, ranges: readonly Range[]): Sample[] {
  const [range] = ranges;
  if (behaviour.kind === 'slots') {
    return behaviour.slots[0].flatMap((_, slot) =>
      [pulseIn(range), range.min, range.max].map((value) => [value, BigInt(slot)]),
    );
  }
  if (behaviour.kind === 'block') {
    const impulses = ranges.map((own, at) =>
      ranges.map((_, input) => (input === at ? pulseIn(own) : 0n)),
    );
    return [...impulses, ...behaviour.matrix.flatMap((row) => extremes(row, (at) => ranges[at]))];
  }
  const impulse = [pulseIn(range), ...behaviour.taps.map(() => 0n)];
  const runs = extremes(behaviour.taps.toReversed(), () => range);
  return [impulse, ...runs].flat().map((value) => [value]);
}

/**
 * Inputs that lean the cuts of a truncated design one way: low bits that are all ones or all zeros.
 * They reach about half of its bound, so it is the proof that vouches for the rest.
 */
function alignedSamples(behaviour: Behaviour, ranges: readonly Range[]): Sample[] {
  if (behaviour.kind === 'slots' || behaviour.shaping?.rounding !== 'faithful') return [];
  const isFilter = behaviour.kind === 'filter';
  const rows = isFilter ? [behaviour.taps.toReversed()] : behaviour.matrix;
  const patterns: ((constant: bigint) => bigint)[] = [
    ...[-1n, 0n, 1n].map((value) => () => value),
    ...[-1n, 1n].map((sign) => (constant: bigint) => (constant < 0n ? -sign : sign)),
    ...[-1n, 1n].map((sign) => (constant: bigint) => (constant * sign < 0n ? 0n : -1n)),
  ];
  const inRange = (value: bigint, { min, max }: Range): bigint =>
    value < min ? max : value > max ? min : value;
  const sums = rows.flatMap((row) =>
    patterns.map((of) =>
      row.map((constant, at) => inRange(of(constant), ranges[isFilter ? 0 : at])),
    ),
  );
  return isFilter ? sums.flat().map((value) => [value]) : sums;
}

/**
 * Runs of quiet samples, and of samples that end in zeros. Uniform ones would nearly always overflow
 * a narrow output, and hardly ever make a tie for its rounding.
 */
function scaledSamples(
  behaviour: Behaviour,
  widest: number,
  random: Random,
  draw: (count: number, value: Draw) => Sample[],
): Sample[] {
  const length = RUN_LENGTH + (behaviour.kind === 'filter' ? behaviour.taps.length : 0);
  return Array.from({ length: SCALED_RUNS }, (_, run) => {
    const most = 1 + random.below(widest);
    return draw(length, ({ width, signed }) => {
      const bits = Math.min(most, width);
      const { min } = rangeOfFormat({ width: bits, signed });
      return (min + random.bits(bits)) << BigInt(run % 2 === 0 ? 0 : width - bits);
    });
  }).flat();
}

export interface TestSamples {
  readonly samples: readonly Sample[];
  readonly uniform: Span;
}

function dataFormats({ kind }: Behaviour, inputs: readonly WordFormat[]): readonly WordFormat[] {
  return kind === 'block' ? inputs : inputs.slice(0, 1);
}

function drawerOf(
  behaviour: Behaviour,
  inputs: readonly WordFormat[],
  random: Random,
): (count: number, value?: Draw) => Sample[] {
  const uniform: Draw = (format) => rangeOfFormat(format).min + random.bits(format.width);
  const slot = (): bigint[] =>
    behaviour.kind === 'slots' ? [BigInt(random.below(behaviour.slots[0].length))] : [];
  return (count, value = uniform) =>
    Array.from({ length: count }, () => [...dataFormats(behaviour, inputs).map(value), ...slot()]);
}

/** Those that count come once a filter is full. */
export function uniformSamples(
  behaviour: Behaviour,
  inputs: readonly WordFormat[],
  count: number,
  random: Random,
): TestSamples {
  const from = behaviour.kind === 'filter' ? behaviour.taps.length : 0;
  const samples = drawerOf(behaviour, inputs, random)(from + count);
  return { samples, uniform: { from, to: samples.length } };
}

/**
 * An impulse on each input, both extremes of each output, `randomCount` uniform samples, and a
 * tenth as many of random full-scale values, which take inner signals to their extremes.
 */
export function testSamples(
  behaviour: Behaviour,
  inputs: readonly WordFormat[],
  randomCount: number,
  random: Random,
): TestSamples {
  const formats = dataFormats(behaviour, inputs);
  const ranges = formats.map(rangeOfFormat);
  const draw = drawerOf(behaviour, inputs, random);
  const fullScale: Draw = (format) => random.pick(Object.values(rangeOfFormat(format)));
  const directed = directedSamples(behaviour, ranges);
  const widest = largest(formats.map(({ width }) => width));
  const samples = [
    ...directed,
    ...draw(randomCount),
    ...draw(Math.ceil(randomCount / 10), fullScale),
    ...(behaviour.shaping ? scaledSamples(behaviour, widest, random, draw) : []),
    ...alignedSamples(behaviour, ranges),
  ];
  return { samples, uniform: { from: directed.length, to: directed.length + randomCount } };
}
