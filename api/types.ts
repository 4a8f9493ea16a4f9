// The types of the entry `shiftadd`. Every name and field here is promised to later releases.
import type { Offered, Product, ValuesOf } from '../generators/options/entry.ts';
import type { OPTIONS } from '../generators/options/table.ts';

/** A `number` must be a safe integer. */
export type Integer = number | bigint;

/** Each is the flag of the same name, with the same default. No target is a liberty file. */
type OptionsOf<Of extends Product> = Omit<
  ValuesOf<Offered<typeof OPTIONS, Of, 'library'>>,
  'candidates' | 'target'
> & {
  readonly target?: string;
  /** In place of `tuneRange`: for each constant, row by row, the values that it may take. */
  readonly candidates?: readonly (readonly Integer[])[];
};

export type FirOptions = OptionsOf<'fir'>;
export type BlockOptions = OptionsOf<'block'>;
export type HardwareOptions = Omit<BlockOptions, 'asSlots'>;
/** A `Solution` is a graph of adders for parallel hardware. */
export type SolveOptions = Omit<OptionsOf<'solve'>, 'asSlots' | OfStructure>;

type Table = typeof OPTIONS;
type OfStructure = {
  [Name in keyof Table]: Table[Name]['group'] extends 'Structure' ? Name : never;
}[keyof Table];

/** A constant that tuning changed. A list is one column. */
export interface Move {
  readonly row: number;
  readonly column: number;
  readonly from: bigint;
  readonly to: bigint;
}

/** ±(node << shift). The inputs are numbered from 0, and the nodes follow them. */
export interface Term {
  readonly node: number;
  readonly shift: number;
  readonly negate: boolean;
}

export type GraphNode =
  | { readonly op: 'add'; readonly terms: readonly [Term, Term]; readonly rightShift: number }
  | { readonly op: 'mul'; readonly terms: readonly [Term]; readonly constant: bigint };

export interface Graph {
  readonly inputs: number;
  readonly nodes: readonly GraphNode[];
  /** Null for a row of zeros. */
  readonly outputs: readonly (Term | null)[];
}

export interface Solution {
  /** What the graph computes, after tuning. */
  readonly matrix: readonly (readonly bigint[])[];
  readonly moves: readonly Move[];
  readonly graph: Graph;
  readonly adders: number;
  readonly depth: number;
  readonly cost: number;
  readonly lowerBound: number;
  readonly optimal: 'global' | 'restricted' | null;
}

export interface Hdl {
  readonly top: string;
  /** From each file's name to its text. */
  readonly files: Readonly<Record<string, string>>;
  readonly moves: readonly Move[];
  readonly outputWidths: readonly number[];
  readonly latency: number;
  readonly interval: number;
  /** Of the multiplier block. */
  readonly adders: number;
  readonly depth: number;
  readonly totalAdders: number;
  /** The proven bound on an output's distance from the exact result, in its LSBs, before saturation. */
  readonly maxError: number;
  /** An output times this is the result. */
  readonly outputScale: number;
  /** Under `faithful` or `maxError`: measured in LSBs on random inputs. Null if all those overflow. */
  readonly meanError?: number | null;
  readonly rmsError?: number | null;
  /** Under `freq`: that clock, and the highest by the delay model. */
  readonly timing?: { readonly freqMhz: number; readonly estimatedMhz: number };
}
