// Where paths pass, start and end in one cell of a netlist. Times are in ps.
import {
  type Cell,
  inputNetsOf,
  isNet,
  outputNetsOf,
  parameterOf,
} from '../../tools/yosys-json.ts';
import { type CellDelays, delaysOf, type Family, type Route } from './family.ts';
import { bitsOn, isOn } from './pins.ts';

export interface Arc {
  /** From each of these to each output. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  readonly delay: number;
}

interface NetTime {
  readonly net: number;
  readonly time: number;
}

export interface CellTiming {
  readonly arcs: Arc[];
  /** From the clock to an output. */
  readonly starts: NetTime[];
  /** Set-up times. */
  readonly ends: NetTime[];
  /** Paths between two registers inside the cell. */
  readonly innerPaths: number[];
}

function netsOn(cell: Cell, pin: string): number[] {
  return bitsOn(cell, pin).filter(isNet);
}

function timesOn(cell: Cell, times: Record<string, number>): NetTime[] {
  return Object.entries(times).flatMap(([pin, time]) =>
    netsOn(cell, pin).map((net) => ({ net, time })),
  );
}

function addRoute(timing: CellTiming, cell: Cell, route: Route): void {
  const inputs = route.from.flatMap((pin) => netsOn(cell, pin));
  const applies = Object.entries(route.when).every(
    ([key, text]) => parameterOf(cell, key) === text,
  );
  if (inputs.length === 0 || !applies) return;
  const registers = route.registers.filter(({ parameter }) => isOn(cell, parameter));
  if (registers.length === 0) {
    for (const [pin, delay] of Object.entries(route.to)) {
      timing.arcs.push({ inputs, outputs: netsOn(cell, pin), delay });
    }
    return;
  }
  timing.ends.push(...inputs.map((net) => ({ net, time: registers[0].setup })));
  timing.starts.push(...timesOn(cell, registers[registers.length - 1].to));
  // A register's data leave as if they had entered the block this much after the clock.
  const [[output, through]] = Object.entries(route.to);
  const launchTimes = registers.map(({ to }) => to[output] - through);
  timing.innerPaths.push(...registers.slice(1).map(({ setup }, at) => launchTimes[at] + setup));
}

function listedTiming(cell: Cell, delays: CellDelays): CellTiming {
  const timing: CellTiming = {
    arcs: Object.entries(delays.paths).flatMap(([output, inputs]) =>
      Object.entries(inputs).map(([input, delay]) => ({
        inputs: netsOn(cell, input),
        outputs: netsOn(cell, output),
        delay,
      })),
    ),
    starts: timesOn(cell, delays.clockToOutput),
    ends: timesOn(cell, delays.setup),
    innerPaths: [],
  };
  const configured = { ...cell, parameters: { ...delays.defaults, ...cell.parameters } };
  for (const route of delays.routes) addRoute(timing, configured, route);
  return timing;
}

/** A pin that has no figure is timed as that of a plain register. */
export function timingOf(cell: Cell, family: Family): CellTiming {
  const delays = delaysOf(family, cell.type);
  const timing = delays
    ? listedTiming(cell, delays)
    : { arcs: [], starts: [], ends: [], innerPaths: [] };
  const { arcs, starts, ends } = timing;
  const listed = new Set([
    ...arcs.flatMap(({ inputs, outputs }) => [...inputs, ...outputs]),
    ...[...starts, ...ends].map(({ net }) => net),
  ]);
  const others = (nets: number[], time: number): NetTime[] =>
    nets.filter((net) => !listed.has(net)).map((net) => ({ net, time }));
  return {
    ...timing,
    arcs: arcs.filter(({ inputs, outputs }) => inputs.length > 0 && outputs.length > 0),
    starts: [...starts, ...others(outputNetsOf(cell), family.plainRegister.clockToOutput)],
    ends: [...ends, ...others(inputNetsOf(cell), family.plainRegister.setup)],
  };
}
