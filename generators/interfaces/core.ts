import type { Word } from '../circuit/arithmetic.ts';
import type { CircuitBuilder, RegisterControls } from '../circuit/circuit.ts';
import type { Signal } from '../circuit/expression.ts';
import type { Dataflow } from '../dataflow/dataflow.ts';

/** What an interface gives the arithmetic inside it. */
export interface Surroundings {
  readonly builder: CircuitBuilder;
  /** A word for each input of the dataflow, whose nodes come first. */
  readonly inputs: readonly Signal[];
  /** When the delays of a pipeline stage and a phase move on, and when they forget. */
  delayControls(stage: number, phase?: number): RegisterControls;
  /** Whether the outputs must come from registers. */
  readonly registered: boolean;
}

export interface CoreOutputs {
  /** Null for zero. */
  readonly words: readonly (Word | null)[];
  readonly latency: number;
  /** Set by a carry-save core. */
  readonly carrySave?: { readonly blocks: number; readonly mergingAdders: number };
}

/** The arithmetic of an architecture that takes a whole sample in each cycle. */
export type Core = (flow: Dataflow, surroundings: Surroundings) => CoreOutputs;
