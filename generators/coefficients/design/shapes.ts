// Filters that are named for their job, and have a structure that a rate change can use.
import { InputError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { type Kaiser, sinc, windowed } from './kaiser.ts';
import { designEquiripple } from './remez.ts';
import { bandsOf, requireLength } from './specification.ts';

export const SHAPES = ['halfBand', 'nyquist', 'rootRaisedCosine', 'hilbert'] as const;
export type Shape = (typeof SHAPES)[number];

export interface ShapedFilter {
  readonly shape: Shape;
  readonly parameters: readonly number[];
  readonly length: number;
  readonly kaiser?: Kaiser;
}

/** That of SciPy's `resample_poly`: about 54 dB. */
const NYQUIST_WINDOW: Kaiser = { beta: 5 };

const isEdge = (edge: number): boolean => edge > 0 && edge < 0.5;

const PARAMETERS: Record<
  Shape,
  { count: number; holds(values: readonly number[]): boolean; expected: string }
> = {
  halfBand: {
    count: 1,
    holds: ([edge]) => isEdge(edge),
    expected: 'the end of the pass band, above 0 and below 0.5',
  },
  hilbert: {
    count: 1,
    holds: ([edge]) => isEdge(edge),
    expected: 'the start of the pass band, above 0 and below 0.5',
  },
  nyquist: {
    count: 1,
    holds: ([bands]) => Number.isInteger(bands) && bands >= 2,
    expected: 'a whole number of bands, from 2',
  },
  rootRaisedCosine: {
    count: 2,
    holds: ([samples, rollOff]) => samples >= 1 && rollOff >= 0 && rollOff <= 1,
    expected: 'the samples in a symbol, from 1, and a roll-off from 0 to 1',
  },
};

/** The equiripple low-pass with edges about a half has its zeros already, but for rounding. */
function halfBand(edge: number, length: number): number[] {
  const useful = length % 4 === 3 ? length : length - 2;
  const bands = bandsOf({ kind: 'lowpass', edges: [edge, 1 - edge], length: useful });
  const { taps } = designEquiripple(bands, useful, flag('length', length));
  return Array.from({ length }, (_, at) => {
    const offset = at - (length - 1) / 2;
    return offset % 2 === 0 ? Number(offset === 0) / 2 : taps[offset + (useful - 1) / 2];
  });
}

/** A half-band filter, moved up by a quarter of the sample rate, has the same ripples. */
function hilbert(edge: number, length: number): number[] {
  return halfBand(0.5 - edge, length).map((tap, at) => {
    const offset = at - (length - 1) / 2;
    return offset % 2 === 0 ? 0 : 2 * tap * Math.round(Math.sin((Math.PI * offset) / 2));
  });
}

/** At `time` symbols from its centre. */
function rootRaisedCosine(time: number, rollOff: number): number {
  const [minus, plus] = [time - 1 / (4 * rollOff), time + 1 / (4 * rollOff)];
  const flat = (1 - rollOff) * sinc((1 - rollOff) * time);
  if (rollOff === 0) return flat;
  // The same as the usual quotient, without its two points of 0 / 0.
  const [below, above] = [sinc(rollOff * minus), sinc(rollOff * plus)];
  return (
    flat +
    rollOff *
      (below * Math.cos(Math.PI * (time - 1 / 4)) + above * Math.cos(Math.PI * (time + 1 / 4)))
  );
}

function check({ shape, parameters, length, kaiser }: ShapedFilter): void {
  const { count, holds, expected } = PARAMETERS[shape];
  if (parameters.length !== count || !holds(parameters)) {
    throw new InputError(`${flag(shape)} cannot be ${parameters.join(',')}; give ${expected}.`);
  }
  requireLength(length);
  if (length % 2 === 0 && shape !== 'rootRaisedCosine') {
    throw new InputError(
      `${flag(shape)} needs a centre tap; give an odd ${flag('length')}, not ${length}.`,
    );
  }
  if (kaiser && (shape === 'halfBand' || shape === 'hilbert')) {
    throw new InputError(
      `${flag(shape)} is equiripple, so it takes no window; drop ${flag('kaiser')}.`,
    );
  }
}

/** The real taps, with a gain of about 1 in the pass band. */
export function designShaped(filter: ShapedFilter): number[] {
  check(filter);
  const { shape, parameters, length, kaiser } = filter;
  const [first, second] = parameters;
  switch (shape) {
    case 'halfBand':
      return halfBand(first, length);
    case 'hilbert':
      return hilbert(first, length);
    case 'nyquist':
      return windowed(length, kaiser ?? NYQUIST_WINDOW, (offset) => sinc(offset / first) / first);
    case 'rootRaisedCosine':
      return windowed(
        length,
        kaiser ?? { beta: 0 },
        (offset) => rootRaisedCosine(offset / first, second) / first,
      );
  }
}
