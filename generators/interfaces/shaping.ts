// What is asked of shorter outputs: dropped bits with their rounding, and a width with its rule for
// overflow.
import { ConstantsError } from '../errors.ts';
import { flag } from '../flag.ts';
import { largest } from '../numbers/integers.ts';
import { formatOfRange, type Range, type WordFormat } from '../numbers/range.ts';

export const ROUNDINGS = ['floor', 'half-up', 'half-even', 'faithful'] as const;
export const OVERFLOWS = ['wrap', 'saturate'] as const;
/** The power of two nearest to 1; that of the constants before they were scaled; the most that fits. */
export const GAINS = ['unity', 'input', 'fit'] as const;

export interface Shaping {
  readonly dropBits: number;
  /** `faithful` allows every output within a bound. */
  readonly rounding: (typeof ROUNDINGS)[number];
  /** That bound, in output LSBs. Left out, it is anything below 1. */
  readonly maxError?: number;
  /** Left out, the fewest bits that hold every rounded value. */
  readonly width?: number;
  readonly overflow: (typeof OVERFLOWS)[number];
  readonly isUnsigned?: boolean;
}

/** A gain decides the dropped bits, once the constants are known. */
export interface WantedShaping extends Shaping {
  readonly gain?: (typeof GAINS)[number];
}

export const NO_SHAPING: Shaping = { dropBits: 0, rounding: 'floor', overflow: 'wrap' };

/** How far a `faithful` output, times 2^dropBits, may lie from the exact result. */
export function allowedError({ dropBits, maxError }: Shaping): bigint {
  if (maxError === undefined) return (1n << BigInt(dropBits)) - 1n;
  return BigInt(Math.floor(Math.min(maxError * 2 ** dropBits, Number.MAX_VALUE)));
}

/** Under `faithful`, its floor. */
export function rounded(value: bigint, { dropBits, rounding }: Shaping): bigint {
  const drop = BigInt(dropBits);
  if (!rounding.startsWith('half') || drop === 0n) return value >> drop;
  const towardsEven = rounding === 'half-even' ? ((value >> drop) & 1n) - 1n : 0n;
  return (value + (1n << (drop - 1n)) + towardsEven) >> drop;
}

/** All that the rounding may make of those exact results. */
export function resultRange({ min, max }: Range, shaping: Shaping): Range {
  if (shaping.rounding !== 'faithful') {
    return { min: rounded(min, shaping), max: rounded(max, shaping) };
  }
  const [error, drop] = [allowedError(shaping), BigInt(shaping.dropBits)];
  return { min: -((error - min) >> drop), max: (max + error) >> drop };
}

/** The port for those results, where no width is asked for. */
export function unlimitedPort(results: Range, signed: boolean, shaping: Shaping): WordFormat {
  if (shaping.isUnsigned) return formatOfRange({ min: 0n, max: results.max });
  return formatOfRange(results, signed || results.min < 0n);
}

export function requireShapeable(outputs: readonly WordFormat[], shaping: Shaping): void {
  const { dropBits, maxError = 0 } = shaping;
  const widest = largest(outputs.map(({ width }) => width));
  if (dropBits >= widest) {
    throw new ConstantsError(
      `${flag('dropBits', dropBits)} leaves nothing of an output of ${widest} bits; drop at most ${widest - 1}.`,
    );
  }
  const span = 2 ** (widest - dropBits);
  if (maxError < span) return;
  throw new ConstantsError(
    `${flag('maxError', maxError)} leaves nothing of an output that spans ${span} LSBs; allow less.`,
  );
}
