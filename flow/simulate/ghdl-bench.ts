// Simulation in GHDL: the counterpart of the bench for Icarus.
import { isScalar } from '../../generators/hdl/vhdl-expression.ts';
import {
  checkNames,
  type HdlDesign,
  type Port,
  type RunOptions,
  sourceFiles,
} from '../hdl-design.ts';
import type { Ghdl } from '../tools/ghdl.ts';
import {
  readTrace,
  type Stimulus,
  STIMULUS_FILE,
  type Trace,
  TRACE_FILE,
  writeStimulus,
} from './trace-files.ts';

const BENCH_FILE = 'test+bench.vhd';

function declarations(kind: string, prefix: string, ports: readonly Port[]): string[] {
  return ports.map(
    ({ width }, index) => `  ${kind} ${prefix}${index} : std_logic_vector(${width - 1} downto 0);`,
  );
}

function connections(prefix: string, ports: readonly Port[]): string[] {
  return ports.map(({ name, width, signed = false }, index) => {
    return `${name} => ${prefix}${index}${isScalar({ width, signed }) ? '(0)' : ''}`;
  });
}

/** Reads a line of inputs for each cycle, and writes a line of outputs before the rising edge. */
function writeBench(name: string, { top, clock, inputs, outputs }: HdlDesign): string {
  const portMap = [
    ...(clock === null ? [] : [`${clock} => clock`]),
    ...connections('in', inputs),
    ...connections('out', outputs),
  ];
  return [
    'library ieee;',
    'use ieee.std_logic_1164.all;',
    'use std.textio.all;',
    `entity ${name} is end;`,
    `architecture bench of ${name} is`,
    "  signal clock : std_logic := '0';",
    ...declarations('signal', 'in', inputs),
    ...declarations('signal', 'out', outputs),
    'begin',
    `  tested : entity work.${top} port map (${portMap.join(', ')});`,
    '  process',
    `  file inputs : text open read_mode is "${STIMULUS_FILE}";`,
    `  file outputs : text open write_mode is "${TRACE_FILE}";`,
    '  variable given, found : line;',
    ...declarations('variable', 'word', inputs),
    '  begin',
    '    while not endfile(inputs) loop',
    '      readline(inputs, given);',
    ...inputs.map((_, index) => `      hread(given, word${index}); in${index} <= word${index};`),
    '      wait for 1 ns;',
    ...outputs.map((_, index) => `      write(found, to_hstring(out${index}) & ' ');`),
    '      writeline(outputs, found);',
    "      clock <= '1';",
    '      wait for 1 ns;',
    "      clock <= '0';",
    '    end loop;',
    '    file_close(outputs);',
    '    std.env.finish;',
    '  end process;',
    'end;',
    '',
  ].join('\n');
}

export async function simulateInGhdl(
  ghdl: Ghdl,
  design: HdlDesign,
  cycles: Stimulus,
  options: RunOptions,
): Promise<Trace> {
  checkNames(design);
  const name = `${design.top}_traced`;
  const sources = { ...sourceFiles(design), [BENCH_FILE]: writeBench(name, design) };
  const stimulus = { [STIMULUS_FILE]: writeStimulus(design.inputs, cycles) };
  return readTrace('GHDL', await ghdl.simulate(name, sources, stimulus, options), cycles.length);
}
