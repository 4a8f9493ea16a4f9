// A test bench for any design. It changes each one-bit input at a time of its own, so that no
// clock races with data, whether or not it is known for a clock.
import type { Port } from '../../hdl-design.ts';
import { STIMULUS_FILE, TRACE_FILE } from '../../simulate/trace-files.ts';
import { type Netlist, portsOf } from '../../tools/yosys-json.ts';
import { spellName } from '../verilog/names.ts';
import { clocksOf } from './stimulus.ts';

export const BENCH = 'shiftadd$bench';
export const TIMESCALE = '`timescale 1ns / 1ps\n';

/** Ends each sample in the trace. */
export const SAMPLE_END = '-';

/** In ns: longer than the delays that RTL has in its assignments. */
const STEP = 100;

export interface BenchPorts {
  readonly top: string;
  readonly clocks: readonly string[];
  /** With the inouts, which the bench drives weakly. */
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
}

export function benchPortsOf(netlist: Netlist, top: string): BenchPorts {
  const clocks = clocksOf(netlist, top);
  const dataPorts = (direction: string): Port[] =>
    portsOf(netlist.modules[top], direction, 'inout').filter(({ name }) => !clocks.includes(name));
  return { top, clocks, inputs: dataPorts('input'), outputs: dataPorts('output') };
}

/** A trace has a line for each output, "index bits", twice in each cycle. */
export function writeBench(
  { top, clocks, inputs, outputs }: BenchPorts,
  overrides: string,
  cycles: number,
): string {
  const outputAt = (port: string): number => outputs.findIndex(({ name }) => name === port);
  const connections = [
    ...clocks.map((name, at) => `.${spellName(name)}(clock${at})`),
    ...inputs.flatMap(({ name }, at) =>
      outputAt(name) < 0 ? [`.${spellName(name)}(in${at})`] : [],
    ),
    ...outputs.map(({ name }, at) => `.${spellName(name)}(out${at})`),
  ];
  const pulls = inputs.flatMap(({ name }, at) =>
    outputAt(name) < 0 ? [] : [`assign (weak0, weak1) out${outputAt(name)} = in${at};`],
  );
  const edges = (level: number): string[] =>
    clocks.map((_, at) => `    #${STEP} clock${at} = ${level};`);
  return [
    `${TIMESCALE}\`default_nettype wire`,
    `module ${BENCH};`,
    'integer stimulus, trace, status, seed = 1;',
    // For the words that stand-ins drive, and for their single bits, which may be clocks.
    'reg [31:0] noise, bits;',
    'event sampled;',
    ...clocks.map((_, at) => `reg clock${at};`),
    ...inputs.map(({ width }, at) => `reg [${width - 1}:0] in${at};`),
    ...outputs.map(({ width }, at) => `wire [${width - 1}:0] out${at};`),
    ...pulls,
    `${spellName(top)} ${overrides} tested (${connections.join(', ')});`,
    'task sample; begin',
    `  #${STEP} -> sampled;`,
    ...outputs.map((_, at) => `  $fdisplay(trace, "${at} %b", out${at});`),
    `  #1 $fdisplay(trace, "${SAMPLE_END}");`,
    'end endtask',
    'initial begin',
    `  stimulus = $fopen("${STIMULUS_FILE}", "r");`,
    `  trace = $fopen("${TRACE_FILE}", "w");`,
    `  repeat (${cycles}) begin`,
    `    #${STEP} bits = $random(seed);`,
    `    #${STEP} noise = $random(seed);`,
    ...inputs.map(
      ({ width }, at) =>
        `    ${width > 1 ? '' : `#${STEP} `}status = $fscanf(stimulus, "%h", in${at});`,
    ),
    ...edges(0),
    '    sample;',
    ...edges(1),
    '    sample;',
    '  end',
    '  $fclose(trace);',
    '  $finish;',
    'end',
    'endmodule',
    '',
  ].join('\n');
}
