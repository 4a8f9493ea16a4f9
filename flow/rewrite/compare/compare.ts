// Simulates a whole design before and after in Icarus, whose reader shares nothing with Yosys's.
import { sum } from '../../../generators/numbers/integers.ts';
import { Random } from '../../../generators/numbers/random.ts';
import { ToolError } from '../../errors.ts';
import type { RunOptions } from '../../hdl-design.ts';
import { STIMULUS_FILE, TRACE_FILE, writeStimulus } from '../../simulate/trace-files.ts';
import { findIcarus, type Icarus } from '../../tools/icarus.ts';
import { type Files, toolFailure, type ToolRun } from '../../tools/tool.ts';
import type { Netlist } from '../../tools/yosys-json.ts';
import { isSystemVerilog } from '../../tools/yosys.ts';
import type { Staged } from '../verilog/read.ts';
import { BENCH, benchPortsOf, TIMESCALE, writeBench } from './bench.ts';
import { standInsFor } from './stand-ins.ts';
import { stimulusFor } from './stimulus.ts';
import { compareTraces } from './traces.ts';

export interface Comparison {
  readonly before: Staged;
  readonly after: Staged;
  /** Of the design before, for its ports and its missing modules. */
  readonly netlist: Netlist;
  readonly top: string;
  /** The design is simulated once with each of these sets defined. */
  readonly macroSets: readonly (readonly string[])[];
  /** A netlist has x where an `if` on an x takes its `else`. */
  readonly mayBeLessKnown: boolean;
  readonly seed: number;
}

export interface Simulation {
  readonly cycles: number;
  readonly outputBits: number;
  /** Those that were 0 or 1 at some time, and so were compared. */
  readonly comparedBits: number;
  /** The modules without a source, for which random bits stood in. */
  readonly standIns: readonly string[];
  readonly lessKnown: readonly string[];
}

export type Verdict =
  | { readonly kind: 'same'; readonly simulation: Simulation; readonly log: string }
  | { readonly kind: 'different' | 'unreadable' | 'not-run'; readonly cause: string };

/** More reach rarer states, and each costs a large filter some milliseconds. */
const CYCLES = 1000;
/** Ends a source with a loop that never settles. */
const TIMEOUT_SECONDS = 300;

const FIRST_FILE = 'shiftadd+first.v';
const BENCH_FILE = 'shiftadd+bench.v';

/** In the language that the names say, and failing that in the other. */
async function compile(
  { iverilog }: Icarus,
  design: Staged,
  bench: string,
  macros: readonly string[],
  options: RunOptions,
): Promise<Files | ToolError> {
  const files = { ...design.files, [FIRST_FILE]: TIMESCALE, [BENCH_FILE]: bench };
  const generations = design.sources.some(isSystemVerilog) ? ['2012', '2005'] : ['2005', '2012'];
  const words = [
    // Icarus widens unsized expressions otherwise, as no synthesis tool does.
    '-gstrict-expr-width',
    ...macros.map((macro) => `-D${macro}`),
    ...['-s', BENCH, '-o', 'bench.vvp', FIRST_FILE, ...design.sources, BENCH_FILE],
  ];
  const errors: ToolError[] = [];
  for (const generation of generations) {
    const run = await iverilog
      .run([`-g${generation}`, ...words], files, options)
      .catch(toolFailure);
    if (!(run instanceof ToolError)) return { ...design.files, ...run.files };
    errors.push(run);
  }
  return errors[0];
}

function causeOf({ log, message }: ToolError): string {
  const lines = log.split('\n').filter((line) => /error|sorry|fatal/i.test(line));
  return (lines[0] ?? message).trim().replace(/\.$/, '');
}

export async function compareDesigns(
  comparison: Comparison,
  options: RunOptions,
): Promise<Verdict> {
  const { before, after, netlist, top, macroSets, mayBeLessKnown, seed } = comparison;
  const icarus = await findIcarus(options);
  if (icarus === null)
    return { kind: 'not-run', cause: 'Icarus is not installed; run shiftadd setup' };
  const [ports, standIns] = [benchPortsOf(netlist, top), standInsFor(netlist)];
  const limited = { timeoutSeconds: TIMEOUT_SECONDS, ...options };
  const stimulus = writeStimulus(ports.inputs, stimulusFor(ports.inputs, CYCLES, new Random(seed)));
  const benchFor = ({ overrides }: Staged): string =>
    writeBench(ports, overrides, CYCLES) + [...standIns.values()].join('');
  const run = (compiled: Files): Promise<ToolRun | ToolError> =>
    icarus.vvp
      .run(['-n', 'bench.vvp'], { ...compiled, [STIMULUS_FILE]: stimulus }, limited)
      .catch(toolFailure);
  const verdicts: Verdict[] = [];
  for (const macros of macroSets) {
    const source = await compile(icarus, before, benchFor(before), macros, limited);
    if (source instanceof ToolError) {
      verdicts.push({ kind: 'unreadable', cause: causeOf(source) });
      continue;
    }
    const rewritten = await compile(icarus, after, benchFor(after), macros, limited);
    if (rewritten instanceof ToolError) {
      return { kind: 'different', cause: `Icarus does not compile it (${causeOf(rewritten)})` };
    }
    const [expected, found] = await Promise.all([source, rewritten].map(run));
    if (expected instanceof ToolError) {
      verdicts.push({ kind: 'unreadable', cause: causeOf(expected) });
      continue;
    }
    if (found instanceof ToolError) return { kind: 'different', cause: causeOf(found) };
    const [wanted, got] = [expected, found].map(({ files }) => files[TRACE_FILE] ?? '');
    const agreement = compareTraces(wanted, got, ports.outputs, mayBeLessKnown);
    if (typeof agreement === 'string') return { kind: 'different', cause: agreement };
    const { cycles, knownBits: comparedBits, lessKnown } = agreement;
    const outputBits = sum(ports.outputs.map(({ width }) => width));
    const simulation = {
      cycles,
      outputBits,
      comparedBits,
      standIns: [...standIns.keys()],
      lessKnown,
    };
    verdicts.push({ kind: 'same', simulation, log: found.log });
  }
  return verdicts.find(({ kind }) => kind === 'same') ?? verdicts[0];
}

/** Whether a text has none of SystemVerilog's syntax. True where there is no Icarus to tell. */
export async function isPlainVerilog(text: string, options: RunOptions): Promise<boolean> {
  const icarus = await findIcarus(options);
  if (icarus === null) return true;
  const words = ['-g2005', '-gno-xtypes', '-i', '-tnull', 'design.v'];
  const run = await icarus.iverilog.run(words, { 'design.v': text }, options).catch(toolFailure);
  return !(run instanceof ToolError) && !/SystemVerilog/i.test(run.log);
}
