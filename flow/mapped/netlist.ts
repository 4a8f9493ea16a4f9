// A netlist after technology mapping, whatever the technology: look-up tables with delays, and
// flip-flops. Nets 0 and 1 are the constants, as in ../simulate/gates.ts.
import type { FlipFlop } from '../simulate/gates.ts';

/** In ns, for a rising and for a falling output. */
export interface Delay {
  readonly rise: number;
  readonly fall: number;
}

export const NO_DELAY: Delay = { rise: 0, fall: 0 };

/** One output of a cell, as a function of at most MOST_INPUTS nets. */
export interface Lookup {
  readonly inputs: readonly number[];
  /** Bit i0 + 2 i1 + 4 i2 + … is the output for the inputs i0, i1, i2, … */
  readonly table: bigint;
  /** From each input. */
  readonly delays: readonly Delay[];
  readonly output: number;
}

/** As the widest FPGA LUT has. Each further input doubles the tables, and takes an event bit. */
export const MOST_INPUTS = 6;
/** The tables of one input. */
export const BUFFER = 0b10n;
export const INVERTER = 0b01n;

/** An enable or a reset is a look-up ahead of it. */
export interface TimedFlipFlop extends FlipFlop {
  readonly clockToOutput: Delay;
}

export interface MappedNetlist {
  /** The nets from here on lie inside cells, so their toggles are not counted. */
  readonly firstInnerNet: number;
  readonly netCount: number;
  readonly lookups: readonly Lookup[];
  readonly flipFlops: readonly TimedFlipFlop[];
  /** The nets of each port of the design, lowest bit first. */
  readonly inputs: readonly (readonly number[])[];
  readonly outputs: readonly (readonly number[])[];
}
