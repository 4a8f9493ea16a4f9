// Turns a synthesised netlist into the one that is timed. It is never synthesised again, so no
// logic can be lost; and it is never run, so only its paths matter, not what it computes.
import type { HdlDesign } from '../../hdl-design.ts';
import {
  type Bit,
  type Cell,
  firstFreeNet,
  isNet,
  type Module,
  portNets,
} from '../../tools/yosys-json.ts';

const LOGIC_PINS = new Map([
  ['SB_LUT4', ['I0', 'I1', 'I2', 'I3']],
  ['SB_CARRY', ['I0', 'I1']],
]);

function register(connections: Cell['connections']): Cell {
  return {
    type: 'SB_DFF',
    parameters: {},
    port_directions: { C: 'input', D: 'input', Q: 'output' },
    connections,
  };
}

/**
 * A register drives each input bit that is used, and another takes each output net. None has a pin,
 * so the clock is the only one however many bits the ports have. Each input register feeds itself,
 * since nextpnr takes a cell without inputs for a constant, and times no path from it.
 */
export function betweenRegisters(module: Module, design: HdlDesign): Module {
  const clock = design.clock === null ? [firstFreeNet(module)] : module.ports[design.clock].bits;
  const outputs = new Set(portNets(module, design.outputs));
  const connected = new Set(
    Object.values(module.cells).flatMap((cell) => Object.values(cell.connections).flat()),
  );
  const cells = { ...module.cells };
  for (const net of new Set(portNets(module, design.inputs))) {
    if (!connected.has(net) && !outputs.has(net)) continue;
    cells[`wrapper+in${net}`] = register({ C: clock, D: [net], Q: [net] });
  }
  // nextpnr takes a cell that drives no net for a lone carry, and packs another LUT over it.
  let freeNet = firstFreeNet(module) + 1;
  for (const net of outputs) {
    cells[`wrapper+out${net}`] = register({ C: clock, D: [net], Q: [freeNet++] });
  }
  const ports = { [design.clock ?? 'wrapper+clock']: { direction: 'input', bits: clock } };
  return { ports, cells, netnames: module.netnames };
}

function withoutRepeats(cell: Cell): Cell {
  const connections = { ...cell.connections };
  const seen = new Set<Bit>();
  for (const pin of LOGIC_PINS.get(cell.type) ?? []) {
    const bit = connections[pin]?.[0];
    if (!isNet(bit)) continue;
    if (seen.has(bit)) connections[pin] = ['0'];
    seen.add(bit);
  }
  return { ...cell, connections };
}

/**
 * nextpnr's router can loop for ever on a net that enters one cell twice, as the sign bit does in
 * x + (x << k). Only the first pin stays connected: it is the slower, so the longest path remains.
 */
export function dropRepeatedInputs(module: Module): Module {
  const cells = Object.entries(module.cells).map(([name, cell]) => [name, withoutRepeats(cell)]);
  return { ...module, cells: Object.fromEntries(cells) };
}
