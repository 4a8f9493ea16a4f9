import type { Design } from '../../generators/design.ts';
import { hdlDesignOf } from '../generated.ts';
import { simulate, type SimulateOptions } from '../simulate/simulate.ts';
import { type Bench, benchOf, type Trace } from './bench.ts';

export interface VerifyOptions extends SimulateOptions {
  readonly seed?: number;
  readonly randomVectors?: number;
}

export interface Verification {
  readonly passed: boolean;
  readonly vectors: number;
  readonly simulator: string;
  /** The first thing that was wrong, as a sentence. */
  readonly failure?: string;
}

const RANDOM_VECTORS = 10_000;

export function verdictOf(bench: Bench, trace: Trace, simulator: string): Verification {
  const failure = bench.firstFault(trace);
  return { passed: !failure, vectors: bench.vectors, simulator, ...(failure && { failure }) };
}

/** Simulates the HDL in `files`, and holds its results and timing against integer arithmetic. */
export async function verify(
  design: Design,
  files: Record<string, string>,
  options: VerifyOptions = {},
): Promise<Verification> {
  const { seed = 1, randomVectors = RANDOM_VECTORS } = options;
  const bench = benchOf(design, { seed, randomVectors });
  const { simulator, cycles } = await simulate(hdlDesignOf(design, files), bench.cycles, options);
  return verdictOf(bench, cycles, simulator);
}
