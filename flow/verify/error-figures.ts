// The mean and the RMS error of a design with a bound on it, from a run of its circuit.
import { runCircuit } from '../../generators/circuit/run.ts';
import type { Design } from '../../generators/design.ts';
import { mean } from '../../generators/numbers/statistics.ts';
import { benchOf } from './bench.ts';

/** In output LSBs, over uniform random inputs. Null where every such result overflows. */
export interface ErrorFigures {
  readonly meanError: number | null;
  readonly rmsError: number | null;
  /** The outputs that they are over. */
  readonly errorSamples: number;
}

/** More narrow the figures, whose own error is about 0.3 LSB over the root of this. */
const MOST_SAMPLES = 2000;
const LEAST_SAMPLES = 100;
/** Statements times cycles. A large or a slow design gets fewer samples, to end in about a second. */
const MOST_STEPS = 1_000_000;
const DIGITS = 1e4;

export function errorFiguresOf(design: Design): ErrorFigures | undefined {
  const { behaviour, circuit, interval } = design;
  if (behaviour.shaping?.rounding !== 'faithful') return undefined;
  const affordable = Math.floor(MOST_STEPS / (circuit.statements.length * interval));
  const randomVectors = Math.max(Math.min(affordable, MOST_SAMPLES), LEAST_SAMPLES);
  const bench = benchOf(design, { seed: 1, randomVectors, isUniformOnly: true });
  const errors = bench.errorsIn(runCircuit(circuit, bench.cycles));
  const figure = (value: number): number | null =>
    errors.length === 0 ? null : Math.round(value * DIGITS) / DIGITS;
  return {
    meanError: figure(mean(errors)),
    rmsError: figure(Math.sqrt(mean(errors.map((error) => error ** 2)))),
    errorSamples: errors.length,
  };
}
