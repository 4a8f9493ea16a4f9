// The further types of the entry `shiftadd/tools`. Every name and field here is promised to later releases.
import type { MEASURING_OPTIONS } from '../flow/measure/measurement.ts';
import type { Verification } from '../flow/verify/verify.ts';
import type { ValuesOf } from '../generators/options/entry.ts';
import type { RunRecord } from '../harness/record.ts';
import type { Constants, Integer } from './types.ts';

// These are documents that the commands print and store.
export type { Measurement } from '../flow/measure/measure.ts';
export type { Results, RunRecord } from '../harness/record.ts';

/** Each is the flag of the same name. */
export interface ToolOptions {
  readonly yosys?: string;
  readonly nextpnr?: string;
  readonly toolTimeout?: number;
  /** Ends the running tools, and rejects with its reason. */
  readonly signal?: AbortSignal;
}

export interface VerifyOptions extends ToolOptions {
  readonly seed?: number;
  /** Simulated too: a list, or a row of each channel's or input's value for each moment. */
  readonly samples?: Constants;
}

export interface Verdict extends Verification {
  /** For the given samples, a row for each moment. */
  readonly outputs?: readonly (readonly bigint[])[];
}

export interface MeasureOptions extends ToolOptions, ValuesOf<typeof MEASURING_OPTIONS> {
  /** Left out, the one that the design was built for, or the default. */
  readonly target?: string | readonly string[];
  readonly seed?: number;
  readonly keep?: string;
}

/** Any Verilog design. */
export interface Sources {
  /** From name to text. A file that another includes is among them. */
  readonly files: Readonly<Record<string, string>>;
  readonly top: string;
  readonly defines?: Readonly<Record<string, string>>;
  readonly parameters?: Readonly<Record<string, string>>;
  readonly clock?: string;
  readonly reset?: Readonly<Record<string, Integer>>;
  readonly hold?: Readonly<Record<string, Integer>>;
}

export interface BenchOptions extends ToolOptions {
  readonly only?: readonly string[];
  readonly suite?: readonly string[];
  readonly out?: string;
  readonly cache?: string;
  readonly jobs?: number;
  readonly memory?: number;
  readonly executor?: 'local' | 'slurm';
  readonly tasks?: number;
  readonly sbatch?: readonly string[];
  readonly shard?: { readonly index: number; readonly count: number };
  /** Gets each record that was not cached, as it comes. */
  readonly onRecord?: (record: RunRecord) => void;
}
