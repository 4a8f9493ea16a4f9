// From a module of Yosys's JSON to gates and flip-flops.
import { ToolError } from '../errors.ts';
import type { HdlDesign, Port } from '../hdl-design.ts';
import {
  type Bit,
  type Cell,
  firstFreeNet,
  isNet,
  isSet,
  type Module,
} from '../tools/yosys-json.ts';
import { type FlipFlop, type Gate, type GateNetlist, HIGH, LOW } from './gates.ts';
import { type CellScope, YOSYS_CELLS } from './yosys-cells.ts';

/** There are two values only, so x and z read as 0. */
export function netOf(bit: Bit): number {
  if (isNet(bit)) return bit;
  return bit === '1' ? HIGH : LOW;
}

function initialValues(module: Module): Map<number, number> {
  const values = new Map<number, number>();
  for (const { bits, attributes } of Object.values(module.netnames)) {
    [...String(attributes?.init ?? '')].reverse().forEach((digit, index) => {
      if (digit === '0' || digit === '1') values.set(netOf(bits[index]), Number(digit));
    });
  }
  return values;
}

function unsupported(what: string): ToolError {
  return new ToolError(`The built-in simulator cannot run ${what}; install Icarus Verilog.`);
}

export function readNetlist(module: Module, design: HdlDesign): GateNetlist {
  const gates: Gate[] = [];
  const flipFlops: FlipFlop[] = [];
  const initial = initialValues(module);
  const clockNet = design.clock === null ? null : module.ports[design.clock].bits[0];
  let netCount = firstFreeNet(module);

  const scopeOf = (cell: Cell): CellScope => ({
    pin: (name) => (cell.connections[name] ?? []).map(netOf),
    isSet: (parameter) => isSet(cell.parameters, parameter),
    newNet: () => netCount++,
    addGate(table, [a, b = LOW, c = LOW], output) {
      if (output !== undefined && output > HIGH) gates.push({ table, inputs: [a, b, c], output });
    },
    addFlipFlop({ clock, rising }, input, output) {
      if (clock !== clockNet || !rising) throw unsupported('a register on another clock or edge');
      flipFlops.push({ input, output, initial: initial.get(output) ?? null });
    },
  });
  for (const cell of Object.values(module.cells)) {
    const model = YOSYS_CELLS.get(cell.type);
    if (model === undefined) throw unsupported(`a cell of type ${cell.type}`);
    model(scopeOf(cell));
  }

  const netsOf = (port: Port): number[] => module.ports[port.name].bits.map(netOf);
  const [inputs, outputs] = [design.inputs.map(netsOf), design.outputs.map(netsOf)];
  return { netCount, gates, flipFlops, inputs, outputs };
}
