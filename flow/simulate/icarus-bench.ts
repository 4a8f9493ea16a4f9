// Simulation in Icarus: a test bench that knows nothing of the design but its ports.
import { ToolError } from '../errors.ts';
import {
  checkNames,
  type HdlDesign,
  type Port,
  type RunOptions,
  sourceFiles,
} from '../hdl-design.ts';
import type { Icarus } from '../tools/icarus.ts';
import { isSystemVerilog } from '../tools/yosys.ts';
import {
  readTrace,
  type Stimulus,
  STIMULUS_FILE,
  type Trace,
  TRACE_FILE,
  writeStimulus,
} from './trace-files.ts';

const BENCH_FILE = 'test+bench.v';

function declarations(kind: string, prefix: string, ports: readonly Port[]): string[] {
  return ports.map(({ width }, index) => `  ${kind} [${width - 1}:0] ${prefix}${index};`);
}

/** Reads a line of inputs for each cycle, and writes a line of outputs before the rising edge. */
function writeBench({ top, clock, inputs, outputs }: HdlDesign, cycleCount: number): string {
  const connections = [
    ...(clock === null ? [] : [`.${clock}(clock)`]),
    ...inputs.map(({ name }, index) => `.${name}(in${index})`),
    ...outputs.map(({ name }, index) => `.${name}(out${index})`),
  ];
  return [
    `module ${top}$bench;`,
    '  reg clock = 0;',
    '  integer inputs, outputs, status;',
    ...declarations('reg', 'in', inputs),
    ...declarations('wire', 'out', outputs),
    `  ${top} tested (${connections.join(', ')});`,
    '  initial begin',
    `    inputs = $fopen("${STIMULUS_FILE}", "r");`,
    `    outputs = $fopen("${TRACE_FILE}", "w");`,
    `    #1 repeat (${cycleCount}) begin`,
    ...inputs.map((_, index) => `      status = $fscanf(inputs, "%h", in${index});`),
    '      #1;',
    ...outputs.map((_, index) => `      $fwrite(outputs, "%h ", out${index});`),
    '      $fwrite(outputs, "\\n");',
    '      clock = 1;',
    '      #1 clock = 0;',
    '    end',
    '    $fclose(outputs);',
    '    $finish;',
    '  end',
    'endmodule',
    '',
  ].join('\n');
}

/** Icarus only warns of a port with another width than the bench's, and pads or cuts it. */
function checkPortWidths(log: string): void {
  const mismatch = log.split('\n').find((line) => {
    return line.startsWith(BENCH_FILE) && /expects \d+ bit/.test(line);
  });
  if (mismatch === undefined) return;
  throw new ToolError(
    `Icarus finds a port of another width: ${mismatch.split('warning: ')[1]}`,
    log,
  );
}

export async function simulateInIcarus(
  icarus: Icarus,
  design: HdlDesign,
  cycles: Stimulus,
  options: RunOptions,
): Promise<Trace> {
  checkNames(design);
  const sources = { ...sourceFiles(design), [BENCH_FILE]: writeBench(design, cycles.length) };
  const generation = Object.keys(design.files).some(isSystemVerilog) ? '-g2012' : '-g2005';
  const args = [generation, '-s', `${design.top}$bench`, '-o', 'bench.vvp'];
  const compiled = await icarus.iverilog.run([...args, ...Object.keys(sources)], sources, options);
  checkPortWidths(compiled.log);

  const files = { ...compiled.files, [STIMULUS_FILE]: writeStimulus(design.inputs, cycles) };
  const run = await icarus.vvp.run(['-n', 'bench.vvp'], files, options);
  return readTrace('Icarus', run, cycles.length);
}
