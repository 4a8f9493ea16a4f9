import type { HdlDesign } from '../hdl-design.ts';
import type { Library } from '../liberty/library.ts';
import type { Runnable } from '../measure/measurement.ts';
import type { YosysModule } from '../tools/yosys.ts';
import { circuitOf } from './circuit.ts';
import { wiringOf } from './instances.ts';
import { loadsOf } from './loads.ts';
import { netlistOf } from './lookups.ts';
import { breakdownOf, totalOf } from './power.ts';
import { timingOf } from './timing.ts';

function hasEnergies({ cells }: Library): boolean {
  return [...cells.values()].some(({ pins }) => pins.some(({ powers }) => powers.length > 0));
}

/**
 * A flat module of a library's cells, ready to be simulated. The nets keep Yosys's numbers.
 * There is no power where the library gives no voltage or no energies.
 */
export function runnableOf(module: YosysModule, design: HdlDesign, library: Library): Runnable {
  const circuit = circuitOf(wiringOf(module, design, library));
  const timing = timingOf(circuit, loadsOf(circuit, library));
  const netlist = netlistOf(circuit, timing);
  const { voltage } = library;
  if (voltage === null || !hasEnergies(library)) return { netlist };
  return {
    netlist,
    power: (toggles, clockMhz) => totalOf(breakdownOf(circuit, timing, voltage, toggles, clockMhz)),
  };
}
