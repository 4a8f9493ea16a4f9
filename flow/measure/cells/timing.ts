// The shortest clock period of a mapped netlist, from OpenSTA.
import { InputError } from '../../../generators/errors.ts';
import { ToolError } from '../../errors.ts';
import type { RunOptions } from '../../hdl-design.ts';
import type { Library } from '../../liberty/library.ts';
import type { OpenSta } from '../../tools/opensta.ts';
import { firstFreeNet, type YosysBit, type YosysModule } from '../../tools/yosys.ts';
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

/** The period is one of the library's units of time. Slacks are printed in seconds. */
export const TIMING_COMMANDS = [
  'read_liberty cells.lib',
  'read_verilog timed.v',
  'link_design timed',
  'create_clock -name clock -period 1 [get_ports clock]',
  'set_input_delay -clock clock 0 [get_ports -quiet in*]',
  'set_output_delay -clock clock 0 [get_ports -quiet out*]',
  'foreach end [find_timing_paths -path_delay max] { puts "slack [$end slack]" }',
];

function portNets({ ports }: YosysModule, isInput: boolean): number[] {
  const words = Object.values(ports).filter(({ direction }) => (direction === 'input') === isInput);
  return words.flatMap(({ bits }) => bits).filter((net) => typeof net === 'number');
}

function portFlipFlop(use: FlipFlopCell, clock: number, data: YosysBit, output: number): BareCell {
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
  module: YosysModule,
  clockPort: string | null,
  use: FlipFlopCell | null,
): TimedNetlist {
  let freeNet = firstFreeNet(module);
  const clock = clockPort === null ? freeNet++ : (module.ports[clockPort].bits[0] as number);
  const cells = Object.values(module.cells);
  const inputs = portNets(module, true).filter((net) => net !== clock);
  const outputs = portNets(module, false).filter((net) => net !== clock);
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
  const ports = new Map<YosysBit, string>([
    [clock, 'clock'],
    ...inputs.map((net) => [net, `in${net}`] as const),
    ...outputs.map((net) => [net, `out${net}`] as const),
  ]);
  const nameOf = (net: YosysBit): string =>
    ports.get(net) ?? (typeof net === 'number' ? `n${net}` : `1'b${net}`);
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

function blameLibrary(error: unknown, { name }: Library): unknown {
  const fault = error instanceof ToolError && /cells\.lib,? (line .*)\.$/.exec(error.message);
  if (!fault) return error;
  return new InputError(
    `OpenSTA cannot read the library ${JSON.stringify(name)} (${fault[1]}); give a whole and valid liberty file.`,
  );
}

interface TimingRequest {
  readonly module: YosysModule;
  readonly clock: string | null;
  readonly library: Library;
  readonly portFlipFlop: FlipFlopCell | null;
}

/** In ns. Null where there is no path, as when every output is constant. */
export async function shortestPeriod(
  sta: OpenSta,
  request: TimingRequest,
  options: RunOptions,
): Promise<number | null> {
  const { module, clock, library } = request;
  const files = {
    // Only some libraries guess at wires, which would set their delays apart from the others'.
    'cells.lib': library.text.replace(WIRE_LOAD_DEFAULTS, ''),
    'timed.v': printNetlist(betweenFlipFlops(module, clock, request.portFlipFlop)),
  };
  const { log } = await sta.run(TIMING_COMMANDS, files, options).catch((error: unknown) => {
    throw blameLibrary(error, library);
  });
  // OpenSTA would time the netlist without such a cell.
  if (/black box/i.test(log))
    throw new ToolError('OpenSTA does not find every cell in the library.', log);
  const slacks = [...log.matchAll(/^slack (\S+)$/gm)].map(([, seconds]) => Number(seconds) * 1e9);
  return slacks.length === 0 ? null : library.units.time - Math.min(...slacks);
}
