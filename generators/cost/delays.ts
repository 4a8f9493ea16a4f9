// Delay as a sum over the steps of a path, with times fitted to a target's measurements.
import type { BitPrices } from './bits.ts';
import type { MultiplierBudget } from './dsp.ts';

export const DELAY_STEPS = [
  /** Clock to output, and setup. */
  'register',
  /** Into an adder's carry chain, and out of it. */
  'adder',
  /** From one position to the next, where both operands vary, and where one is constant. */
  'carry',
  'halfCarry',
  /** Before an operand that the adder cannot invert itself. */
  'inverter',
  /** A two-input gate or a two-way multiplexer. */
  'gate',
  /** For each doubling of the partial products of a multiplier in logic. */
  'multiplier',
  /** A DSP block, and its slower half where two registers follow it. */
  'dsp',
  'pipelinedDsp',
  /** What the end of a shift register adds to a flip-flop's time. */
  'shiftRegister',
  /** The way of the data into a register with an enable or a reset, and the way of those two. */
  'controlledData',
  'control',
  /** Where a reset acts only under the enable: the gate that raises the enable for it. */
  'enableGate',
  /** For each doubling of the operators that read a net, and of the registers that it controls. */
  'fanOut',
  'controlFanOut',
  /** For each net on the path, times the square root of the design's thousands of cells. */
  'wire',
] as const;
export type DelayStep = (typeof DELAY_STEPS)[number];

/** How often a path takes each. */
export type Steps = Readonly<Partial<Record<DelayStep, number>>>;

/** In nanoseconds. */
export type Delays = Readonly<Record<DelayStep, number>>;

export interface DelayModel {
  readonly delays: Delays;
  /** The percentage by which the model must find a design faster than its clock. */
  readonly margin: number;
  readonly prices: BitPrices;
  /** Where the target has DSP blocks. */
  readonly dsps?: MultiplierBudget;
}

export function delayOf(steps: Steps, delays: Delays): number {
  let total = 0;
  for (const step in steps) total += steps[step as DelayStep]! * delays[step as DelayStep];
  return total;
}
