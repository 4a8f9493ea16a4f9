// What the hardware must compute, once its constants are known.
import { magnitudeResponse } from './coefficients/response.ts';
import { isSignedOutput } from './dataflow/from-graphs.ts';
import { type Rates, subfiltersOf } from './dataflow/rates.ts';
import { ConstantsError } from './errors.ts';
import { flag } from './flag.ts';
import { rangeOfFactors } from './graph/slots/operators.ts';
import { resultRange, type Shaping, unlimitedPort } from './interfaces/shaping.ts';
import { abs, largest } from './numbers/integers.ts';
import {
  formatOfRange,
  offsetRange,
  type Range,
  rangeOfFormat,
  rangeOfVector,
  type WordFormat,
} from './numbers/range.ts';
import { gain, type Matrix, type Vector } from './numbers/vectors.ts';
import type { Specification } from './specification.ts';
import { hasSlots } from './tuning/choose.ts';

type Arithmetic =
  | { readonly kind: 'filter'; readonly taps: Vector; readonly rates?: Rates }
  | { readonly kind: 'block'; readonly matrix: Matrix }
  | { readonly kind: 'slots'; readonly slots: Matrix };

export type Behaviour = Arithmetic & { readonly bias?: Vector; readonly shaping?: Shaping };

/** More find the greatest gain more exactly, which matters only halfway between two scales. */
const GAIN_POINTS_PER_TAP = 4;

/** A filter has one for each phase of its results, and each lane. */
export function rowsOf(arithmetic: Arithmetic): Matrix {
  if (arithmetic.kind === 'filter') {
    const { taps, rates } = arithmetic;
    return rates ? subfiltersOf(taps, rates) : [taps];
  }
  return arithmetic.kind === 'block' ? arithmetic.matrix : arithmetic.slots;
}

/** Of the exact results, with their bias. */
export function outputFormats(
  behaviour: Behaviour,
  { input, inputFormats }: Pick<Specification, 'input' | 'inputFormats'>,
): WordFormat[] {
  const rows = rowsOf(behaviour);
  return outputRanges(behaviour, { input, inputFormats }).map((range, at) =>
    formatOfRange(
      range,
      isSignedOutput(behaviour.kind === 'filter' ? behaviour.taps : rows[at], input) ||
        range.min < 0n,
    ),
  );
}

function outputRanges(
  behaviour: Behaviour,
  { input, inputFormats }: Pick<Specification, 'input' | 'inputFormats'>,
): Range[] {
  const rows = rowsOf(behaviour);
  const inputs = rows[0].map((_, at) => rangeOfFormat(inputFormats?.[at] ?? input));
  return rows.map((row, at) => {
    const range =
      behaviour.kind === 'slots' ? rangeOfFactors(row, input) : rangeOfVector(row, inputs);
    return offsetRange(range, behaviour.bias?.[behaviour.kind === 'filter' ? 0 : at] ?? 0n);
  });
}

/** A filter's at any frequency, and a block's for any input. */
function greatestGain(arithmetic: Arithmetic): number {
  const rows = rowsOf(arithmetic);
  if (arithmetic.kind === 'slots') return largest(rows.flat().map((entry) => Number(abs(entry))));
  if (arithmetic.kind === 'block') return largest(rows.map((row) => Number(gain(row))));
  const taps = arithmetic.taps.map(Number);
  // The zeros that an interpolator inserts thin the signal out.
  const peak = largest(magnitudeResponse(taps, GAIN_POINTS_PER_TAP * taps.length + 1));
  return peak / (arithmetic.rates?.up ?? 1);
}

export function bitsOfScale(scale: number): number {
  const bits = Math.log2(scale);
  if (Number.isInteger(bits) && bits >= 0) return bits;
  throw new ConstantsError(
    `The constants are scaled by ${scale.toPrecision(6)}, which no dropped bits undo for ${flag('gain', 'input')}; use ${flag('fracBits')}, or ${flag('gain', 'unity')}.`,
  );
}

function fewestBitsToFit(exact: Behaviour, shaping: Shaping, specification: Specification): number {
  const ranges = outputRanges(exact, specification);
  const formats = outputFormats(exact, specification);
  const fits = (dropBits: number): boolean =>
    ranges.every((range, at) => {
      const results = resultRange(range, { ...shaping, dropBits });
      const { width } = unlimitedPort(results, formats[at].signed, shaping);
      return width <= shaping.width!;
    });
  const widest = largest(formats.map(({ width }) => width));
  for (let dropBits = 0; dropBits < widest; dropBits++) if (fits(dropBits)) return dropBits;
  throw new ConstantsError(
    `No scale fits every rounded output into ${flag('outputWidth', shaping.width)}; give more bits.`,
  );
}

function shapingFor(exact: Behaviour, specification: Specification, scale: number): Shaping {
  const { gain: wanted, ...shaping } = specification.ports.shaping!;
  switch (wanted) {
    case 'unity':
      return { ...shaping, dropBits: Math.max(Math.round(Math.log2(greatestGain(exact))), 0) };
    case 'input':
      return { ...shaping, dropBits: bitsOfScale(scale) };
    case 'fit':
      return { ...shaping, dropBits: fewestBitsToFit(exact, shaping, specification) };
    default:
      return shaping;
  }
}

/** `scale` is what the user's numbers were multiplied by, to give the matrix. */
export function behaviourOf(specification: Specification, matrix: Matrix, scale = 1): Behaviour {
  const { product, constants, ports, bias, rates } = specification;
  const block: Arithmetic = hasSlots(constants)
    ? { kind: 'slots', slots: matrix }
    : { kind: 'block', matrix };
  const arithmetic: Arithmetic =
    product === 'fir' ? { kind: 'filter', taps: matrix.flat(), ...(rates && { rates }) } : block;
  const exact = { ...arithmetic, ...(bias && { bias }) };
  return ports.shaping ? { ...exact, shaping: shapingFor(exact, specification, scale) } : exact;
}
