// How far a design's outputs can lie from the exact results.
import type { Architecture } from './architectures/architecture.ts';
import { type Behaviour, rowsOf } from './behaviour.ts';
import { placeOfSample, SINGLE_RATE } from './dataflow/rates.ts';
import { roundingConstant } from './datapath/precision.ts';
import { CheckError } from './errors.ts';
import type { Hardware } from './interfaces/ports.ts';
import { allowedError, NO_SHAPING, type Shaping } from './interfaces/shaping.ts';
import { abs } from './numbers/integers.ts';
import type { Built } from './passes.ts';
import { errorIntervals, type ExactResult } from './proof/error-bound.ts';

function exactResults(behaviour: Behaviour, hardware: Hardware): ExactResult[] {
  const { dataInputs, dataOutputs, latency } = hardware;
  const { lanes, channels } = (behaviour.kind === 'filter' && behaviour.rates) || SINGLE_RATE;
  const isFilter = behaviour.kind === 'filter';
  return rowsOf(behaviour).map((row, output) => ({
    output: dataOutputs[output].name,
    bias: behaviour.bias?.[isFilter ? 0 : output] ?? 0n,
    products: row.map((constant, at) => {
      const { lane, delay } = isFilter ? placeOfSample(at, lanes) : { lane: at, delay: 0 };
      return { input: dataInputs[lane].name, age: latency + delay * channels, constant };
    }),
  }));
}

function greatest(values: readonly bigint[]): bigint {
  return values.map(abs).reduce((a, b) => (a > b ? a : b));
}

/** A bound just below 1 must not round to 1. */
function inLsbs(error: bigint, { dropBits }: Shaping): number {
  const lsbs = Number(error) / 2 ** dropBits;
  return error < 1n << BigInt(dropBits) ? Math.min(lsbs, 1 - Number.EPSILON / 2) : lsbs;
}

/** In output LSBs, before saturation. A truncated design that the proof does not bear out is refused. */
export function maxErrorOf(
  behaviour: Behaviour,
  { flow, hardware }: Built,
  architecture: Architecture,
): number {
  const { shaping = NO_SHAPING } = behaviour;
  const { dropBits } = shaping;
  if (!flow.isTruncated) {
    const constant = roundingConstant(shaping, architecture);
    return inLsbs(greatest([constant, (1n << BigInt(dropBits)) - 1n - constant]), shaping);
  }
  const results = exactResults(behaviour, hardware);
  const prove = (keepsLooseForms: boolean): number => {
    const intervals = errorIntervals(hardware.circuit, results, dropBits, keepsLooseForms);
    const error = greatest(intervals.flatMap(({ least, most }) => [least, most]));
    if (error <= allowedError(shaping)) return inLsbs(error, shaping);
    throw new CheckError(
      `The finished design is proven only to within ${inLsbs(error, shaping)} LSBs, which is past its bound.`,
    );
  };
  // Both ways are sound, so either will do.
  try {
    return prove(true);
  } catch (error) {
    if (error instanceof CheckError) return prove(false);
    throw error;
  }
}
