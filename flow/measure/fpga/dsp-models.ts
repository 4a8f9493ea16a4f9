// Has Yosys turn DSP blocks into gates, from its own simulation models: once for each way in which
// the netlist sets a block up, however many blocks there are.
// The gates take no time, and a block's longest delay is at its outputs, so it makes no glitches.
import type { HdlDesign, Port, RunOptions } from '../../hdl-design.ts';
import { inSignalOrder } from '../../mapped/order.ts';
import type { GateNetlist } from '../../simulate/gates.ts';
import { readNetlist } from '../../simulate/read-netlist.ts';
import { SPLIT_OTHER_CELLS } from '../../simulate/yosys-cells.ts';
import { type Cell, isNet, pinsOf } from '../../tools/yosys-json.ts';
import { forStep } from '../../tools/keep.ts';
import { moduleOf, runScript } from '../../tools/yosys.ts';
import { unsupported } from './builder.ts';
import { bitsOn, isOn } from './pins.ts';

/** The gates of a block, each after those that drive it. The netlist's ports are these pins. */
export interface BlockModel {
  readonly inputPins: readonly string[];
  readonly outputPins: readonly string[];
  readonly netlist: GateNetlist;
}

/** A block as its model sees it. */
interface Setup {
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  /** A module's text from its ports on, which is equal for blocks that are set up alike. */
  readonly verilog: string;
}

export const CLOCK_PIN = 'CLK';
/** A constant factor differs from block to block, so it is applied to the gates afterwards. */
const FACTOR_PINS = ['A', 'B'];

/** Yosys has no model of the MULT18X18D, and uses it for this alone. */
const PLAIN_PRODUCT = `module plain_product(input CLK, SIGNEDA, SIGNEDB, input [17:0] A, B, output [35:0] P);
  assign P = $signed({SIGNEDA & A[17], A}) * $signed({SIGNEDB & B[17], B});
endmodule`;

const LIBRARIES = new Map([
  ['SB_MAC16', '+/ice40/cells_sim.v'],
  ['DSP48', '+/xilinx/cells_sim.v'],
  ['DSP48E1', '+/xilinx/cells_sim.v'],
]);

/** The DSP48E1 is a DSP48E with a pre-adder, and with other names for what is left out here. */
function dsp48eAsItsSuccessor(cell: Cell): Cell {
  const shared = Object.entries(cell.parameters ?? {}).filter(
    ([name]) => !/^(USE_MULT|MULTCARRYINREG|AUTORESET_.*|SEL_ROUNDING_MASK|SIM_MODE)$/.test(name),
  );
  const parameters = { ...Object.fromEntries(shared), INMODEREG: '0', DREG: '0', ADREG: '0' };
  const pins = Object.entries(cell.connections).filter(([pin]) => pin !== 'CEMULTCARRYIN');
  return { ...cell, type: 'DSP48E1', parameters, connections: Object.fromEntries(pins) };
}

function mult18x18dAsProduct(cell: Cell): Cell {
  const registered = ['INPUTA', 'INPUTB', 'PIPELINE', 'OUTPUT'].some((stage) =>
    isOn(cell, `REG_${stage}_CLK`),
  );
  const cascaded = ['SOURCEA', 'SOURCEB'].some((pin) => (bitsOn(cell, pin)[0] ?? '0') !== '0');
  if (registered || cascaded) throw unsupported('a MULT18X18D that is more than a multiplier');
  const pins = ['A', 'B', 'SIGNEDA', 'SIGNEDB', 'P'].map((pin) => [pin, bitsOn(cell, pin)]);
  const connections = Object.fromEntries(pins);
  return { type: 'plain_product', parameters: {}, port_directions: { P: 'output' }, connections };
}

/** The same block, as a cell of a type that has a model. */
export function modelledEquivalent(cell: Cell): Cell {
  const inverts = Object.keys(cell.parameters ?? {}).some(
    (name) => /^(NEG_TRIGGER|IS_\w+_INVERTED)$/.test(name) && isOn(cell, name),
  );
  if (inverts) throw unsupported(`a ${cell.type} with an inverted clock or control`);
  if (cell.type === 'MULT18X18D') return mult18x18dAsProduct(cell);
  if (cell.type === 'DSP48E') return dsp48eAsItsSuccessor(cell);
  if (!LIBRARIES.has(cell.type)) throw unsupported(`a cell of type ${cell.type}`);
  return cell;
}

function literal(value: string): string {
  return /^[01xz]+$/.test(value) ? `${value.length}'b${value}` : JSON.stringify(value.trimEnd());
}

function setupOf(cell: Cell, isRead: (net: number) => boolean): Setup {
  const { type, parameters = {}, connections } = cell;
  const portOf = (name: string): Port => ({ name, width: connections[name].length });
  const given = pinsOf(cell, 'input').filter((pin) => pin !== CLOCK_PIN);
  const varies = (pin: string): boolean =>
    FACTOR_PINS.includes(pin) || connections[pin].some(isNet);
  const inputs = given.filter(varies).map(portOf);
  const outputs = pinsOf(cell, 'output')
    .filter((pin) => connections[pin].filter(isNet).some(isRead))
    .map(portOf);

  const declare = (side: string) => (port: Port) => `${side} [${port.width - 1}:0] ${port.name}`;
  const ports = [
    `input ${CLOCK_PIN}`,
    ...inputs.map(declare('input')),
    ...outputs.map(declare('output')),
  ];
  const settings = Object.entries(parameters).map(
    ([name, value]) => `.${name}(${literal(`${value}`)})`,
  );
  const wires = [
    ...[CLOCK_PIN, ...[...inputs, ...outputs].map(({ name }) => name)].map(
      (pin) => `.${pin}(${pin})`,
    ),
    ...given
      .filter((pin) => !varies(pin))
      .map((pin) => `.${pin}(${literal([...connections[pin]].reverse().join(''))})`),
  ];
  const instance = `${type} #(${settings.join(', ')}) block(${wires.join(', ')});`;
  return { inputs, outputs, verilog: `(${ports.join(', ')});\n  ${instance}\nendmodule` };
}

/** Adders stay whole, since the simulator's ripples are smaller than what Yosys makes of them. */
export const LOWERING = [
  'hierarchy -check -top blocks',
  'proc',
  'flatten',
  'setundef -undriven -zero',
  'opt -keepdc',
  'wreduce',
  'async2sync',
  'dffunmap',
  'alumacc',
  'maccmap',
  SPLIT_OTHER_CELLS,
  'delete t:$scopeinfo',
  'opt_clean -purge',
];

/** A model for each of the cells, which come from `modelledEquivalent`. */
export async function modelsOf(
  cells: readonly Cell[],
  isRead: (net: number) => boolean,
  options: RunOptions,
): Promise<BlockModel[]> {
  if (cells.length === 0) return [];
  const setups = cells.map((cell) => setupOf(cell, isRead));
  const distinct = [...new Map(setups.map((setup) => [setup.verilog, setup])).values()];
  const instances = distinct.map((_, at) => `(* keep, keep_hierarchy *) setup${at} each${at}();`);
  const source = [
    PLAIN_PRODUCT,
    ...distinct.map(({ verilog }, at) => `module setup${at}${verilog}`),
    `module blocks; ${instances.join(' ')} endmodule\n`,
  ].join('\n');
  const libraries = new Set(cells.flatMap(({ type }) => LIBRARIES.get(type) ?? []));
  const commands = [['read_verilog -defer', ...libraries, 'blocks.v'].join(' '), ...LOWERING];
  const run = await runScript(commands, { 'blocks.v': source }, forStep('dsp-models', options));

  const models = new Map<string, BlockModel>();
  distinct.forEach(({ inputs, outputs, verilog }, at) => {
    const design: HdlDesign = { top: `setup${at}`, files: {}, clock: CLOCK_PIN, inputs, outputs };
    const netlist = readNetlist(moduleOf(run, design.top), design);
    const gates = inSignalOrder(netlist.gates, (gate) => ({ ...gate, outputs: [gate.output] }));
    if (gates === null) throw unsupported('a DSP block that can feed itself without a register');
    models.set(verilog, {
      inputPins: inputs.map(({ name }) => name),
      outputPins: outputs.map(({ name }) => name),
      netlist: { ...netlist, gates },
    });
  });
  return setups.map(({ verilog }) => models.get(verilog)!);
}
