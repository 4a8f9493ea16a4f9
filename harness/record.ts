// What a run of an experiment leaves. Users store these, so a field never changes its meaning.
import type { Measurement } from '../flow/measure/measure.ts';
import type { Verification } from '../flow/verify/verify.ts';
import type { RunProduct } from './experiment/options.ts';

export const RECORD_FORMAT = 1;

/** Beyond ±2^53, a decimal string. */
export type JsonInteger = number | string;
export type Label = string | number;

export const STATUSES = ['ok', 'does-not-fit', 'wrong', 'failed', 'skipped'] as const;
export type Status = (typeof STATUSES)[number];

/** Figures by name: those of `solve` or `fir` and those of a measurement, as `--json` names them. */
export type Metrics = Readonly<Record<string, number>>;

export interface RunRecord {
  /** The group, the instance and each axis's label, with slashes between. Unique in an experiment. */
  readonly id: string;
  readonly group: string;
  readonly instance: string;
  /** The name of the set that the instance is a member of; the instance's own if it stands alone. */
  readonly set: string;
  readonly axes: Readonly<Record<string, Label>>;
  readonly product: RunProduct;
  /** Every option in force, named as the command's flags in camel case. */
  readonly options: Readonly<Record<string, unknown>>;
  /** A hash of the constants or the mask that the run was given. Not in the oldest records. */
  readonly constantsKey?: string;
  /**
   * `wrong`: the RTL or the mapped netlist failed its verification. `failed`: a tool or the generator
   * failed. `skipped`: the instance is in a suite that was not given.
   */
  readonly status: Status;
  /** One sentence, for every status but `ok`. */
  readonly reason: string | null;
  /** The end of a failed tool's log. */
  readonly log: string | null;
  /** Where the run failed since its clock is out of reach: the highest that is not. */
  readonly highestMhz?: number;
  /** Every numeric figure of `design` and `measurement`, in one place. */
  readonly metrics: Metrics;
  /** The document of `solve --json` or `fir --json`, without constants, graph and HDL. */
  readonly design: Readonly<Record<string, unknown>> | null;
  /** A filter's taps, where the run chose them and they may be given out. */
  readonly taps?: readonly JsonInteger[];
  /** The multiplier blocks' graphs as `solve --json` has them, where they are small and may be given out. */
  readonly graphs: readonly unknown[];
  readonly verification: Verification | null;
  readonly measurement: Measurement | null;
  /** The hash under which the verification and the measurement are cached; for `solve`, the graph. */
  readonly key: string | null;
  /** The wall-clock seconds that the figures took when they were first computed. */
  readonly seconds: { readonly generate: number; readonly tools: number };
}

/** A paper's figures for the runs that match. Several runs, as of a random set, stand by their mean. */
export interface PrintedRow {
  readonly group: string;
  /** From `instance`, `set` or the name of an axis to its label. */
  readonly where: Readonly<Record<string, Label>>;
  /** Named and scaled like our metrics. A name that we do not measure, such as slices, is kept too. */
  readonly figures: Metrics;
}

export interface InstanceRecord {
  readonly name: string;
  /** A row for each output; a filter's taps are one column. Null for RTL, and for a suite's, which are not ours. */
  readonly constants: readonly (readonly JsonInteger[])[] | null;
}

/** One file of results. It stands alone: a report needs no experiment file beside it. */
export interface Results {
  readonly format: typeof RECORD_FORMAT;
  readonly experiment: string;
  readonly description: string;
  /** The paper that the printed figures are from. */
  readonly source: string | null;
  /** The runs that the whole experiment has; more than `records` in a shard or an unfinished one. */
  readonly runs: number;
  readonly groups: readonly { readonly name: string; readonly description: string }[];
  readonly instances: readonly InstanceRecord[];
  /** How many members each set has, recorded or not. Not in the oldest files. */
  readonly setSizes?: Readonly<Record<string, number>>;
  readonly printed: readonly PrintedRow[];
  readonly records: readonly RunRecord[];
}
