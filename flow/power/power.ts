// From each net's transitions in an average cycle to milliwatts.
import { sum } from '../../generators/numbers/integers.ts';
import type { HdlDesign } from '../hdl-design.ts';
import type { Library } from '../liberty/library.ts';
import type { Power, Runnable } from '../measure/measurement.ts';
import type { Module } from '../tools/yosys-json.ts';
import { type Circuit, circuitOf, type Part } from './circuit.ts';
import { chargedLoad, internalEnergy, leakageOf } from './energy.ts';
import { pinsOf, wiringOf } from './instances.ts';
import { loadsOf } from './loads.ts';
import { netlistOf } from './lookups.ts';
import { type Timing, timingOf } from './timing.ts';

const CLOCK_TOGGLES = 2;
const MW_PER_PJ_MHZ = 1e-3;

export interface PowerBreakdown {
  /** For each part of the circuit, with the switching of the nets that it drives. */
  readonly parts: readonly Power[];
  /** The switching of the nets that are driven from outside: the inputs and the clock. */
  readonly ports: number;
}

export function breakdownOf(
  circuit: Circuit,
  timing: Timing,
  voltage: number,
  togglesPerCycle: Float64Array,
  clockMhz: number,
): PowerBreakdown {
  const toggles = togglesPerCycle.slice();
  for (const net of circuit.clockNets.keys()) toggles[net] = CLOCK_TOGGLES;
  const milliwatts = (pjPerCycle: number): number => pjPerCycle * clockMhz * MW_PER_PJ_MHZ;
  const switching = (nets: readonly number[]): number => {
    const switched = sum(nets.map((net) => chargedLoad(timing.loads, net) * toggles[net]));
    return milliwatts((switched * voltage ** 2) / 2);
  };
  const powerOf = (part: Part): Power => ({
    switching: switching(pinsOf(part.cell, 'output').map(({ name }) => part.nets[name])),
    internal: milliwatts(internalEnergy(part, timing, toggles)),
    leakage: leakageOf(part.logic),
  });
  const ports = [...circuit.inputs.flat(), ...(circuit.clock === null ? [] : [circuit.clock])];
  return { parts: circuit.parts.map(powerOf), ports: switching(ports) };
}

export function totalOf({ parts, ports }: PowerBreakdown): Power {
  const total = (kind: keyof Power): number => sum(parts.map((part) => part[kind]));
  return {
    switching: total('switching') + ports,
    internal: total('internal'),
    leakage: total('leakage'),
  };
}

function hasEnergies({ cells }: Library): boolean {
  return [...cells.values()].some(({ pins }) => pins.some(({ powers }) => powers.length > 0));
}

/**
 * A flat module of a library's cells, ready to be simulated. The nets keep Yosys's numbers.
 * There is no power where the library gives no voltage or no energies.
 */
export function runnableOf(module: Module, design: HdlDesign, library: Library): Runnable {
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
