// From logic and registers to a netlist of library cells.
import { existsSync } from 'node:fs';
import { getOrInsert } from '../../../generators/collections.ts';
import { ToolError } from '../../errors.ts';
import type { RunOptions } from '../../hdl-design.ts';
import { forStep } from '../../tools/keep.ts';
import { type Bit, isNet, type Module } from '../../tools/yosys-json.ts';
import { moduleOf, runScript } from '../../tools/yosys.ts';
import { abcLibrary, INVERTER_PAIR } from './abc-library.ts';
import { bufferNets } from './buffering.ts';
import { GATE_MODULE, gateCells, gateFile, netOf, READ_GATES } from './gate-module.ts';
import { type Kit, unitLoad } from './kit.ts';
import {
  bitOf,
  invertIf,
  isConstant,
  isInverted,
  type Literal,
  type Logic,
  nodeOf,
  not,
} from './logic.ts';
import { type Lowered, outputBitsOf } from './lower.ts';
import type { Mapping } from './mappings.ts';
import { CellNetlist } from './netlist.ts';
import { type Instance, NO_ADDER_CELLS, Partition } from './partition.ts';
import { wireFlipFlops } from './registers.ts';
import { recogniseFullAdders } from './written-adders.ts';

interface Choices {
  readonly kit: Kit;
  readonly mapping: Mapping;
}

const OWN_FOLDER = '/proc/self/cwd/';
const FEMTOFARADS = 1000;
/** What ABC takes an outside cell for, in unit loads. More gives larger, stronger drivers. */
const OUTPUT_LOAD = 2;

/** Older versions of Yosys put the full path into ABC's script unquoted, whatever TMPDIR holds. */
export function pathForAbc(file: string, { native }: RunOptions): string {
  return native?.yosys !== undefined && existsSync(OWN_FOLDER) ? OWN_FOLDER + file : file;
}

export function abcCommands({ abc }: Mapping, options: RunOptions): string[] {
  const script = abc.join(';').replaceAll(' ', ',');
  return [
    READ_GATES,
    `abc -liberty ${pathForAbc('gates.lib', options)} -script +${script}`,
    'opt_clean -purge',
  ];
}

function portConstraints(kit: Kit): string {
  const load = OUTPUT_LOAD * unitLoad(kit) * FEMTOFARADS;
  return `set_driving_cell ${kit.inverter.cell.name}\nset_load ${load.toFixed(3)}\n`;
}

function placeCells(
  lowered: Lowered,
  kit: Kit,
  mapping: Mapping,
): { partition: Partition; instances: Instance[] } {
  const { logic, registers } = lowered;
  const flipFlops = wireFlipFlops(logic, registers, kit);
  const roots = [
    ...outputBitsOf(lowered),
    ...flipFlops.flatMap(({ inputs }) => inputs.map(([, bit]) => bit)),
  ];
  const adderCells = mapping.usesAdderCells ? kit : NO_ADDER_CELLS;
  if (adderCells.fullAdder !== null) recogniseFullAdders(logic, roots);
  const inverted = registers.filter((_, at) => flipFlops[at].use.output.inverted);
  const partition = new Partition(
    logic,
    roots,
    adderCells,
    new Set(inverted.map(({ output }) => output)),
  );
  const stored = flipFlops.map(({ use, inputs }, at) => {
    const output = [use.output.pin, invertIf(use.output.inverted, registers[at].output)] as const;
    const pins = [...inputs, output].map(([pin, bit]) => [pin, partition.translate(bit)] as const);
    return { type: use.cell.name, pins };
  });
  return { partition, instances: [...stored, ...partition.adders] };
}

/** Adds ABC's cells to the netlist, and gives the net of each of its outputs. */
function addMappedGates(
  netlist: CellNetlist,
  mapped: Module,
  sources: readonly Literal[],
  kit: Kit,
): Bit[] {
  const renamed = new Map(mapped.ports.i.bits.map((net, at) => [net, netOf(sources[at])]));
  const rename = (net: Bit): Bit =>
    isNet(net) ? getOrInsert(renamed, net, () => netlist.newNet()) : net;
  for (const { type, connections } of Object.values(mapped.cells)) {
    const pins = new Map(Object.entries(connections).map(([pin, [net]]) => [pin, rename(net)]));
    if (type === INVERTER_PAIR) {
      const { inputs, output } = kit.inverter;
      netlist.addBuffer(
        [kit.inverter, kit.inverter],
        pins.get(inputs[0].name)!,
        pins.get(output.name)!,
      );
    } else if (kit.library.cells.has(type)) {
      netlist.add(type, pins);
    } else {
      throw new ToolError(`ABC left a cell of type ${type}, which the library does not have.`);
    }
  }
  return mapped.ports.o.bits.map(rename);
}

/** Maps the gates that the bits depend on, and gives the net of each bit. */
async function mapGates(
  netlist: CellNetlist,
  gates: Logic,
  bits: readonly Literal[],
  { kit, mapping }: Choices,
  options: RunOptions,
): Promise<{ nets: Map<Literal, Bit>; script: readonly string[] }> {
  const computed = [...new Set(bits)].filter(
    (bit) => !isConstant(bit) && (isInverted(bit) || !gates.isSource(bit)),
  );
  if (computed.length === 0) return { nets: new Map(), script: [] };
  const readers = gates.countReaders(computed);
  const read = [...gates.nodes.keys()].filter((node) => readers[node] > 0).map(bitOf);
  const sources = read.filter((bit) => gates.isSource(bit));
  const files = {
    ...gateFile(sources, computed, gateCells(gates, computed)),
    'gates.lib': abcLibrary(kit),
    'ports.txt': portConstraints(kit),
  };
  const run = await runScript(abcCommands(mapping, options), files, forStep('abc', options));
  const nets = addMappedGates(netlist, moduleOf(run, GATE_MODULE), sources, kit);
  return { nets: new Map(computed.map((bit, at) => [bit, nets[at]])), script: run.script };
}

export async function mapToCells(
  lowered: Lowered,
  kit: Kit,
  mapping: Mapping,
  options: RunOptions,
): Promise<{ module: Module; script: readonly string[] }> {
  const { partition, instances } = placeCells(lowered, kit, mapping);
  const connected = [
    ...outputBitsOf(lowered).map((bit) => partition.translate(bit)),
    ...instances.flatMap(({ pins }) => pins.map(([, bit]) => bit)),
  ];
  const netlist = new CellNetlist(kit.library, bitOf(partition.gates.nodes.length));
  const { nets, script } = await mapGates(
    netlist,
    partition.gates,
    connected,
    { kit, mapping },
    options,
  );

  const netFor = (bit: Literal): Bit => nets.get(bit) ?? netOf(bit);
  for (const { type, pins } of instances)
    netlist.add(
      type,
      pins.map(([pin, bit]) => [pin, netFor(bit)]),
    );
  for (const { name, direction, bits } of lowered.ports) {
    netlist.ports.set(name, {
      direction,
      bits: bits.map((bit) => netFor(partition.translate(bit))),
    });
  }
  for (const { name, wire, bits } of lowered.wires) {
    // A bit arrives with its inverse. One that ABC has dissolved is on no cell, and loses its name.
    const netBeside = (bit: Literal): Bit =>
      nets.get(bit) ?? nets.get(not(bit)) ?? netOf(bitOf(nodeOf(bit)));
    const named = bits.map((bit) =>
      partition.has(bit) ? netBeside(partition.translate(bit)) : 'x',
    );
    netlist.wires.set(name, { ...wire, bits: netlist.ports.get(name)?.bits ?? named });
  }
  bufferNets(netlist, kit, mapping.mostFanOut);
  return { module: netlist.toModule(), script };
}
