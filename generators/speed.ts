// What speed is worth where no clock is stated.
import { parallel } from './architectures/parallel.ts';
import type { Circuit } from './circuit/circuit.ts';
import type { DelayModel } from './cost/delays.ts';
import type { Dataflow } from './dataflow/dataflow.ts';
import { buildArithmetic } from './passes.ts';
import { periodOf } from './timing/longest-path.ts';

/** The percent of area that is given for each percent less delay. */
const AREA_FOR_DELAY = 0.13;
/** Without a delay model: the registers and the last carry chain, in levels of adders. */
const FIXED_LEVELS = 3;

/** Of two designs, the one with less of this is taken. */
export function worthOf(size: number, delay: number): number {
  return size * delay ** AREA_FOR_DELAY;
}

/** In a unit that serves only to compare. `depth` stands in where the target has no model. */
export function delayOf(circuit: () => Circuit, depth: number, model: DelayModel | null): number {
  return model ? periodOf(circuit(), model) : depth + FIXED_LEVELS;
}

/** A multiplier block alone, as the papers draw it. */
export function plainCircuitOf(block: Dataflow): Circuit {
  const plan = { name: 'block', interface: 'bare', leavesAdders: true } as const;
  return buildArithmetic(block, { ...plan, architecture: parallel() }).hardware.circuit;
}
