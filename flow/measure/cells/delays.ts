// A delay model for any cell library, from the tables of the few cells that make up an adder.
import { DELAY_STEPS } from '../../../generators/cost/delays.ts';
import { mean } from '../../../generators/numbers/statistics.ts';
import type { LibraryCell } from '../../liberty/library.ts';
import { lookUp } from '../../liberty/table.ts';
import type { Cost } from '../../target-format.ts';
import { delayTables, hasTiming, type Kit, unitLoad } from './kit.ts';
import { plainFlipFlop } from './registers.ts';

type TargetDelays = (Cost & { model: 'bits' })['delays'];

/** In percent. It is wider than a fitted target's, since nothing was measured on the library. */
const MARGIN = 15;
/** In inputs of the smallest inverter. */
const LOAD = 4;
/** At an adder's inputs, in delays of that inverter. */
const SLEW = 2.5;
/** In delays of that inverter under that load, about as they were fitted for `osu018`. */
const IN_INVERTERS = {
  halfCarry: 1.25,
  inverter: 1.1,
  gate: 0.65,
  multiplier: 5,
  controlledData: 1.2,
  control: 1.6,
  fanOut: 2.35,
  controlFanOut: 0.85,
};
/** Likewise: a flip-flop's set-up, and an adder's sum and carry where it is built of gates. */
const SETUP = 1.5;
const IN_GATES = { adder: 4, carry: 3 };

/** Undefined for a library that lacks a delay table which is needed. */
export function libraryDelays(kit: Kit): TargetDelays {
  const flipFlop = plainFlipFlop(kit);
  if (!hasTiming(kit) || flipFlop === null) return undefined;
  // Along a ripple, rising and falling edges mix, and the carry takes no particular input.
  const delayTo = ({ pins }: LibraryCell, pin: string, slew?: number): number => {
    const tables = delayTables(pins.find(({ name }) => name === pin)!.arcs);
    return mean(tables.map((table) => lookUp(table, { load: LOAD * unitLoad(kit), slew })));
  };
  const { inverter, fullAdder } = kit;
  const unit = delayTo(inverter.cell, inverter.output.name);
  const [adder, carry] = fullAdder
    ? [fullAdder.sum, fullAdder.carry].map(({ pin }) => delayTo(fullAdder.cell, pin, SLEW * unit))
    : [IN_GATES.adder * unit, IN_GATES.carry * unit];
  const register = delayTo(flipFlop.cell, flipFlop.output.pin) + SETUP * unit;
  const own: Record<string, number> = { register, adder, carry };
  for (const [step, inverters] of Object.entries(IN_INVERTERS)) own[step] = inverters * unit;
  if (!Object.values(own).every(Number.isFinite)) return undefined;
  const delays = Object.fromEntries(DELAY_STEPS.map((step) => [step, own[step] ?? 0]));
  return { ...delays, margin: MARGIN } as TargetDelays;
}
