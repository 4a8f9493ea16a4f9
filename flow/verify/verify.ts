import type { Design } from '../../generators/design.ts';
import { rippleModuleName } from '../../generators/hdl/ripple-module.ts';
import { hdlDesignOf } from '../generated.ts';
import { simulate, type SimulateOptions } from '../simulate/simulate.ts';
import type { Trace } from '../simulate/trace-files.ts';
import { type Bench, benchOf } from './bench.ts';

export interface VerifyOptions extends SimulateOptions {
  readonly seed?: number;
  readonly randomVectors?: number;
}

export interface Verification {
  readonly passed: boolean;
  readonly vectors: number;
  readonly simulator: string;
  /** What ran the ripples of gates, which Yosys sees in the place of `+` and `-`. */
  readonly gatesSimulator?: string;
  /** How many words of the user's own were simulated too. */
  readonly samples?: number;
  /** The first thing that was wrong, as a sentence. */
  readonly failure?: string;
}

/** More find rarer faults, and the simulation takes as much longer. */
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
  const hdl = hdlDesignOf(design, files);
  const { simulator, cycles } = await simulate(hdl, bench.cycles, options);
  const verdict = verdictOf(bench, cycles, simulator);
  if (!verdict.passed || !Object.hasOwn(files, `${rippleModuleName(hdl.top)}.v`)) return verdict;

  // Icarus takes minutes over so many gates, and it is Yosys's reading of them that counts.
  const gates = await simulate({ ...hdl, keepsGates: true }, bench.cycles, {
    ...options,
    simulator: 'netlist',
  });
  const fault = bench.firstFault(gates.cycles);
  const failure = fault && `The adders of gates, which Yosys sees, are wrong. ${fault}`;
  return {
    ...verdict,
    passed: !fault,
    gatesSimulator: gates.simulator,
    ...(failure && { failure }),
  };
}
