// The types of the entry `shiftadd`. Every name and field here is promised to later releases.
import type { Offered, Product, ValuesOf } from '../generators/options/entry.ts';
import type { OPTIONS } from '../generators/options/table.ts';

/** A `number` must be a safe integer. */
export type Integer = number | bigint;

/** An array or a typed array. Fractions need an option that scales them. */
export type List = ArrayLike<Integer>;

/** Each is the flag of the same name, with the same default. */
type OptionsOf<Of extends Product> = Omit<
  ValuesOf<Offered<typeof OPTIONS, Of, 'library'>>,
  'candidates' | 'algorithm' | 'bias'
> &
  Quantising & {
    readonly algorithm?: string | Algorithm;
    /** In place of `tuneRange`: for each constant, row by row, the values that it may take. */
    readonly candidates?: readonly List[];
  };

export interface Quantising {
  readonly fracBits?: number;
  readonly coefBits?: number;
  readonly peak?: Integer;
}

/** Fractions of Nyquist, or frequencies such as '20kHz'. */
export type Edges = readonly (number | string)[];

/** In the place of taps. Beside them, band edges and `ripple` are a mask to hold them to. */
export interface FilterDesign extends Quantising {
  readonly lowpass?: Edges;
  readonly highpass?: Edges;
  readonly bandpass?: Edges;
  readonly bandstop?: Edges;
  readonly halfBand?: number | string;
  readonly nyquist?: number;
  readonly rootRaisedCosine?: readonly [samples: number, rollOff: number];
  readonly hilbert?: number | string;
  /** Beta, or an attenuation such as '60dB'. */
  readonly kaiser?: number | string;
  readonly length?: number | 'auto';
  /** Deviations, or decibels as in ['0.1dB', '60dB']. */
  readonly ripple?: readonly (number | string)[];
  readonly freeGain?: boolean;
  readonly weights?: readonly number[];
  readonly minimumPhase?: boolean;
}

/** In the place of a matrix. */
export interface Transform extends Quantising {
  readonly transform: 'dct' | 'idct' | 'dst' | 'dht' | 'hadamard';
  readonly size: number;
}

/** What `solve` gave, here or as a command, or a text in RPAG's notation. */
export interface GivenGraph {
  readonly graph: object | string;
}

interface OfHardware extends Partial<GivenGraph> {
  readonly bias?: ArrayLike<Integer | string>;
  /** In the place of `bias`, real ones. They are scaled as those of `--bias-file` are. */
  readonly biases?: List;
  readonly inputFracBits?: number;
}

export type FirOptions = OptionsOf<'fir'> & OfHardware & FilterDesign;
export type BlockOptions = OptionsOf<'block'> & OfHardware;
export type HardwareOptions = Omit<BlockOptions, 'asSlots'>;
export type SolveOptions = Omit<OptionsOf<'solve'>, 'asSlots'>;
export type TapsOptions = OptionsOf<'taps'> & FilterDesign;

/** A list, or a matrix with a row for each output. */
export type Constants = List | readonly List[];

export interface Products {
  /** The adder graph alone. */
  solve(constants: Constants | Transform, options?: SolveOptions): Promise<Solution>;
  /** Likewise for a time-multiplexed block. A column is a time slot. */
  solveSlots(constants: Constants, options?: SolveOptions): Promise<SlotSolution>;
  /** A multiplier block for a list of constants, a matrix, or time slots. */
  block(constants: Constants | Transform | GivenGraph, options?: BlockOptions): Promise<Hdl>;
  /** A filter. */
  fir(taps: List | FilterDesign | GivenGraph, options?: FirOptions): Promise<Hdl>;
  /** The integer taps that `fir` would use. */
  taps(taps: List | FilterDesign, options?: TapsOptions): Promise<Taps>;
}

export interface Taps {
  readonly taps: readonly bigint[];
  /** What the real taps were multiplied by. */
  readonly scale: number;
  readonly moves: readonly Move[];
  /** Under a mask. Below 0, it is broken. */
  readonly margin?: number;
}

export interface ReadingOptions {
  readonly radix?: 2 | 10 | 16;
  readonly wordWidth?: number;
  readonly sets?: number;
  readonly set?: number;
}

export interface Coefficients {
  /** A matrix if the file has at least two rows and two columns. Whole numbers are bigints. */
  readonly values: Integer[] | Integer[][];
  readonly format: string;
  readonly notes: readonly string[];
}

export type HandOff = 'c' | 'python' | 'constraints' | 'file-list' | 'core';

/** What an algorithm of your own is asked. */
export interface Problem {
  /** A row for each output. Rows are distinct, not all even, start positive, and are no input alone. */
  readonly matrix: readonly (readonly bigint[])[];
  /** The most adders in series; null for no limit. */
  readonly maxDepth: number | null;
  /** One for each column. */
  readonly inputs: readonly { readonly width: number; readonly signed: boolean }[];
  readonly seed: number;
  readonly effort: 'fast' | 'normal' | 'high';
  /** In seconds. */
  readonly timeLimit: number | null;
  readonly objective: 'adders' | 'area';
  readonly architecture: string;
  /** Null unless it is pipelined. */
  readonly addersPerStage: number | null;
  /** How many `mul` nodes the graph may have. */
  readonly multipliers: number;
}

type Optional<Type, Key extends keyof Type> = Omit<Type, Key> & Partial<Pick<Type, Key>>;
type LooseTerm = Optional<Term, 'shift' | 'negate'>;

/** A graph as in the JSON, where a shift of 0 and a positive sign may be left out. */
export interface LooseGraph {
  readonly inputs: number;
  readonly nodes: readonly (
    | {
        readonly op: 'add';
        readonly terms: readonly LooseTerm[];
        readonly rightShift?: number;
        readonly stage?: number;
      }
    | {
        readonly op: 'mul';
        readonly terms: readonly LooseTerm[];
        readonly constant: Integer;
        readonly stage?: number;
      }
  )[];
  readonly outputs: readonly (LooseTerm | null)[];
}

/** The default export of a module for `--algorithm`. A text that it gives is in RPAG's notation. */
export interface Algorithm {
  readonly name: string;
  solve(problem: Problem): LooseGraph | string | Promise<LooseGraph | string>;
}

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

/** In a pipeline it has a `stage`, from 1. */
export type GraphNode = { readonly stage?: number } & (
  | { readonly op: 'add'; readonly terms: readonly [Term, Term]; readonly rightShift: number }
  | { readonly op: 'mul'; readonly terms: readonly [Term]; readonly constant: bigint }
);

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
  /** What it was solved for. */
  readonly architecture: string;
  readonly digitSize?: number;
  readonly adders: number;
  readonly depth: number;
  readonly cost: number;
  readonly lowerBound: number;
  readonly optimal: 'global' | 'restricted' | null;
}

export interface SlotSolution {
  readonly slots: readonly (readonly bigint[])[];
  /** As in the JSON, with bigints for constants. */
  readonly graph: object;
  readonly adders: number;
  readonly multiplexers: number;
  readonly depth: number;
  readonly cost: number;
}

export interface Hdl {
  readonly top: string;
  /** From each file's name to its text. */
  readonly files: Readonly<Record<string, string>>;
  readonly moves: readonly Move[];
  /** What is built, after quantising and tuning: one of these three. */
  readonly taps?: readonly bigint[];
  readonly matrix?: readonly (readonly bigint[])[];
  readonly slots?: readonly (readonly bigint[])[];
  readonly outputWidths: readonly number[];
  readonly architecture: string;
  readonly latency: number;
  readonly interval: number;
  /** Of the multiplier block. */
  readonly adders: number;
  readonly depth: number;
  readonly totalAdders: number;
  readonly multipliers: number;
  readonly registerBits: number;
  /** In the target's LUTs, LUT sites or µm²; null where the model has no figure. */
  readonly estimatedArea: number | null;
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
