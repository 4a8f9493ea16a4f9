// The shortest clock period of a mapped netlist, from OpenSTA.
import { InputError } from '../../../generators/errors.ts';
import { ToolError } from '../../errors.ts';
import type { RunOptions } from '../../hdl-design.ts';
import type { Library } from '../../liberty/library.ts';
import type { OpenSta } from '../../tools/opensta.ts';
import type { Files } from '../../tools/tool.ts';
import {
  type Bit,
  firstFreeNet,
  isNet,
  type Module,
  outputNetsOf,
  portNets,
  portsOf,
} from '../../tools/yosys-json.ts';
import type { Arrival } from '../critical-path.ts';
import type { FlipFlopCell } from './flip-flops.ts';
import { type BareCell, bareCell } from './gate-module.ts';

/** A netlist whose only names are numbers, besides those of cells and pins. */
interface TimedNetlist {
  readonly cells: readonly BareCell[];
  readonly clock: number;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

const WIRE_LOAD_DEFAULTS = /\bdefault_wire_load(_selection)?\s*:\s*("[^"]*"|[\w.]+)\s*;?/g;

function fileOfPart(index: number): string {
  return index === 0 ? 'cells.lib' : `cells${index + 1}.lib`;
}

/** The period is one of the first file's units of time. Slacks are printed in seconds. */
export function timingCommands({ parts }: Library): string[] {
  return [
    ...parts.map((_, index) => `read_liberty ${fileOfPart(index)}`),
    'read_verilog timed.v',
    'link_design timed',
    'create_clock -name clock -period 1 [get_ports clock]',
    'set_input_delay -clock clock 0 [get_ports -quiet in*]',
    'set_output_delay -clock clock 0 [get_ports -quiet out*]',
    'foreach end [find_timing_paths -path_delay max] { puts "slack [$end slack]" }',
  ];
}

/** Kept out of a measurement's script, since it moves no figure. */
const PATH_COMMAND = 'report_checks -path_delay max -digits 4';
/** Its lines for pins: a delay, the arrival, the edge, and a name such as `c12/Y`. */
const PATH_LINE = /^ *\S+ +(\S+) [v^] c(\d+)\/(\S+) /gm;

function portFlipFlop(use: FlipFlopCell, clock: number, data: Bit, output: number): BareCell {
  const idle = [use.clear, use.preset].flatMap((control) =>
    control ? [[control.pin, control.inverted] as const] : [],
  );
  const tied = [...use.ties, ...idle].map(([pin, high]) => [pin, high ? '1' : '0'] as const);
  return bareCell(use.cell.name, [
    [use.clock.pin, clock],
    [use.data.pin, data],
    [use.output.pin, output],
    ...tied,
  ]);
}

/** Without a flip-flop, ports are driven ideally and bear no load. */
function betweenFlipFlops(
  module: Module,
  clockPort: string | null,
  use: FlipFlopCell | null,
): TimedNetlist {
  let freeNet = firstFreeNet(module);
  const clock = clockPort === null ? freeNet++ : (module.ports[clockPort].bits[0] as number);
  const cells = Object.values(module.cells);
  const dataNets = (...directions: string[]): number[] =>
    portNets(module, portsOf(module, ...directions)).filter((net) => net !== clock);
  const [inputs, outputs] = [dataNets('input'), dataNets('output', 'inout')];
  if (use === null) {
    return {
      cells,
      clock,
      inputs,
      outputs: [...new Set(outputs)].filter((net) => !inputs.includes(net)),
    };
  }
  // Nothing drives the data of the first ones: a constant there would leave their outputs untimed.
  const before = inputs.map((net) => portFlipFlop(use, clock, freeNet++, net));
  const after = outputs.map((net) => portFlipFlop(use, clock, net, freeNet++));
  return { cells: [...cells, ...before, ...after], clock, inputs: [], outputs: [] };
}

function printNetlist({ cells, clock, inputs, outputs }: TimedNetlist): string {
  const ports = new Map<Bit, string>([
    [clock, 'clock'],
    ...inputs.map((net) => [net, `in${net}`] as const),
    ...outputs.map((net) => [net, `out${net}`] as const),
  ]);
  const nameOf = (net: Bit): string => ports.get(net) ?? (isNet(net) ? `n${net}` : `1'b${net}`);
  const instances = cells.map(({ type, connections }, index) => {
    const pins = Object.entries(connections).map(([pin, [net]]) => `.${pin}(${nameOf(net)})`);
    return `${type} c${index} (${pins.join(', ')});`;
  });
  return [
    `module timed (${[...ports.values()].join(', ')});`,
    ...[clock, ...inputs].map((net) => `input ${nameOf(net)};`),
    ...outputs.map((net) => `output ${nameOf(net)};`),
    ...instances,
    'endmodule',
    '',
  ].join('\n');
}

function libraryFiles({ parts }: Library): Files {
  // Only some libraries guess at wires, which would set their delays apart from the others'.
  return Object.fromEntries(
    parts.map(({ text }, index) => [fileOfPart(index), text.replace(WIRE_LOAD_DEFAULTS, '')]),
  );
}

function asLibraryError(error: unknown, { parts }: Library): unknown {
  const fault = error instanceof ToolError && /(cells\d*\.lib),? (line .*)\.$/.exec(error.message);
  const part = fault && parts.find((_, index) => fileOfPart(index) === fault[1]);
  if (!part) return error;
  return new InputError(
    `OpenSTA cannot read the library ${JSON.stringify(part.name)} (${fault[2]}); give a whole and valid liberty file.`,
  );
}

interface TimingRequest {
  readonly module: Module;
  readonly clock: string | null;
  readonly library: Library;
  readonly portFlipFlop: FlipFlopCell | null;
}

export interface LongestPath {
  readonly periodNs: number;
  readonly arrivals: readonly Arrival[];
}

/** The path ends at an input of the flip-flop that it is stored in. */
function arrivalsIn(
  log: string,
  netlist: TimedNetlist,
  unitNs: number,
  periodNs: number,
): Arrival[] {
  const [report] = log.split('data arrival time');
  const pins = [...report.matchAll(PATH_LINE)].map(([, time, index, name]) => {
    const cell = netlist.cells[Number(index)];
    return { cell, net: cell.connections[name][0], ns: Number(time) * unitNs };
  });
  const arrivals = new Map<number, Arrival>();
  for (const { net, ns } of pins) {
    if (isNet(net) && net !== netlist.clock && !arrivals.has(net)) arrivals.set(net, { net, ns });
  }
  const stored = pins.slice(-1).flatMap(({ cell }) => outputNetsOf(cell).slice(0, 1));
  return [...arrivals.values(), ...stored.map((net) => ({ net, ns: periodNs }))];
}

/** Null where there is no path, as when every output is constant. */
export async function longestPath(
  sta: OpenSta,
  request: TimingRequest,
  options: RunOptions,
): Promise<LongestPath | null> {
  const { module, clock, library } = request;
  const netlist = betweenFlipFlops(module, clock, request.portFlipFlop);
  const files = { ...libraryFiles(library), 'timed.v': printNetlist(netlist) };
  const commands = [...timingCommands(library), PATH_COMMAND];
  const { log } = await sta.run(commands, files, options).catch((error: unknown) => {
    throw asLibraryError(error, library);
  });
  // OpenSTA would time the netlist without such a cell.
  if (/black box/i.test(log))
    throw new ToolError('OpenSTA does not find every cell in the library.', log);
  const slacks = [...log.matchAll(/^slack (\S+)$/gm)].map(([, seconds]) => Number(seconds) * 1e9);
  if (slacks.length === 0 && /^No paths/m.test(log)) return null;
  if (slacks.length === 0 || !slacks.every(Number.isFinite)) {
    throw new ToolError(
      'OpenSTA reported no error, but its report has no slack; check that sta is a working OpenSTA.',
      log,
    );
  }
  const periodNs = library.units.time - Math.min(...slacks);
  return { periodNs, arrivals: arrivalsIn(log, netlist, library.units.time, periodNs) };
}
