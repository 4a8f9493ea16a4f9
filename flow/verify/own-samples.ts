// A design's HDL on the user's own samples.
import { inRows } from '../../generators/collections.ts';
import { SINGLE_RATE } from '../../generators/dataflow/rates.ts';
import type { Design } from '../../generators/design.ts';
import { InputError } from '../../generators/errors.ts';
import { inputRangeOf } from '../../generators/hand-off/model.ts';
import { hdlDesignOf } from '../generated.ts';
import { simulate } from '../simulate/simulate.ts';
import { benchOf } from './bench.ts';
import type { Sample } from './reference.ts';
import { type Verification, verdictOf, type VerifyOptions } from './verify.ts';

/** A row for each moment: with a sample of each of a filter's channels, or each of a block's inputs. */
export type Frames = readonly Sample[];

export interface Response {
  readonly verification: Verification;
  /** Empty where the verification failed. */
  readonly outputs: Frames;
}

/** More simulates longer signals, and every cycle is held in memory. */
export const MOST_CYCLES = 3_000_000;

/** The values in a row of the frames. */
export function columnsOf({ behaviour, dataInputs }: Design): number {
  return behaviour.kind === 'filter' ? (behaviour.rates?.channels ?? 1) : dataInputs.length;
}

/** `placeOf` says where a row is from. */
export function requireFitting(
  design: Design,
  frames: Frames,
  placeOf: (row: number) => string,
): void {
  const { behaviour, dataInputs, interval } = design;
  const columns = columnsOf(design);
  if (frames.length === 0) throw new InputError('There are no samples; give at least one.');
  const words =
    behaviour.kind === 'filter' ? (frames.length * columns) / dataInputs.length : frames.length;
  if (words * interval > MOST_CYCLES) {
    throw new InputError(
      `These samples take ${Math.ceil(words * interval)} cycles, which is past the limit of ${MOST_CYCLES}; give fewer, or run the model of --hand-off on them.`,
    );
  }
  frames.forEach((frame, row) => {
    if (frame.length !== columns) {
      const each = behaviour.kind === 'filter' ? 'channel' : 'input';
      throw new InputError(
        `${placeOf(row)} has ${frame.length} values, not ${columns}; give one for each ${each}.`,
      );
    }
    frame.forEach((value, column) => {
      const input = behaviour.kind === 'filter' ? 0 : column;
      const { min, max } = inputRangeOf(design, input);
      if (min <= value && value <= max) return;
      throw new InputError(
        `${placeOf(row)} has ${value}, and ${dataInputs[input].name} takes ${min} to ${max}; scale the samples, or widen the input.`,
      );
    });
  });
}

/** The frames must fit. A filter gives the results that lie within the time of its samples. */
export async function respond(
  design: Design,
  files: Record<string, string>,
  frames: Frames,
  options: VerifyOptions = {},
): Promise<Response> {
  const { behaviour } = design;
  const isFilter = behaviour.kind === 'filter';
  const { up, down, channels, lanes } = (isFilter && behaviour.rates) || SINGLE_RATE;
  // A word's lanes leave together, so zeros follow until the last result has its word.
  const zeros = lanes === 1 ? 0 : lanes * (down + 1) - (frames.length % lanes);
  const words = isFilter
    ? inRows([...frames.flat(), ...new Array<bigint>(zeros).fill(0n)], lanes)
    : frames;
  const bench = benchOf(design, {
    seed: options.seed ?? 1,
    randomVectors: 0,
    words,
    atFullRate: true,
  });
  const { simulator, cycles } = await simulate(hdlDesignOf(design, files), bench.cycles, options);
  const verification = verdictOf(bench, cycles, simulator);
  if (!verification.passed) return { verification, outputs: [] };
  const results = bench.resultsIn(cycles);
  if (!isFilter) return { verification, outputs: results };
  const outputs = inRows(results.flat(), channels).slice(0, Math.ceil((frames.length * up) / down));
  return { verification, outputs };
}
