import type { AdderGraph } from '../graph/graph.ts';
import type { Schedule } from '../graph/schedule.ts';
import type { Matrix } from '../numbers/vectors.ts';
import type { CostModel } from './model.ts';
import { graphCost, leastCost } from './price.ts';

/** All that a solver knows of the architecture that its graph is for. */
export interface Costing {
  /** An algorithm that is made for the architecture gives this name. */
  readonly name: string;
  /** The graph's adders are its whole cost, so a proof or a graph for them carries over. */
  readonly pricesAddersAlone?: boolean;
  /** Set for a pipeline, whose graphs need a schedule. */
  readonly addersPerStage?: number;
  /** Set where a word passes in digits. */
  readonly digitSize?: number;
  /** Set where a sum stays in two rows, so that an adder of two inputs is free. */
  readonly savesCarries?: boolean;
  /** Set where a filter's taps take turns on a time-multiplexed block. */
  readonly fold?: number;
  costOf(model: CostModel, graph: AdderGraph, schedule: Schedule | null): number;
  /** A bound on the cost of any graph of adders alone for the matrix that has at least `adders`. */
  leastCost(model: CostModel, matrix: Matrix, adders: number): number;
  /** What a model that only counts is counting here. */
  readonly counted: string;
}

export const PARALLEL: Costing = {
  name: 'parallel',
  pricesAddersAlone: true,
  costOf: graphCost,
  leastCost,
  counted: 'adders',
};
