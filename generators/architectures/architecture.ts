import type { CircuitBuilder } from '../circuit/circuit.ts';
import type { Costing } from '../cost/costing.ts';
import type { Dataflow } from '../dataflow/dataflow.ts';
import type { AdderGraph } from '../graph/graph.ts';
import type { CoreInterface, Timing } from '../interfaces/ports.ts';

/** The ways to build one graph in less area. */
export const TECHNIQUES = [
  'signs',
  'sign-bits',
  'polarity',
  'offsets',
  'split-taps',
  'gates',
] as const;
export type Technique = (typeof TECHNIQUES)[number];

/** How a dataflow becomes hardware, and what a graph costs there. */
export interface Architecture extends Costing {
  /** For the command's help. */
  readonly summary: string;
  /** None where the datapath is always plain. */
  readonly techniques: readonly Technique[];
  /** It adds whole words with `+`, which synthesis may merge and a DSP block can join. */
  readonly addsWords: boolean;
  /** It builds no block. */
  readonly isForFilters?: boolean;
  /** It runs a program from memories, and its sums may start from any constant. */
  readonly accumulates?: boolean;
  /** It builds a block whose constants change with a time slot. */
  readonly takesSlots?: boolean;
  /** Places registers, or whatever else `lower` needs. A stream's outputs `areRegistered`. */
  prepare(flow: Dataflow, areRegistered: boolean): Dataflow;
  /** Builds a prepared dataflow with its ports. */
  lower(builder: CircuitBuilder, flow: Dataflow, kind: CoreInterface): Timing;
  /** Further counts for the JSON of a graph. */
  figuresOf?(graph: AdderGraph): Record<string, number>;
}
