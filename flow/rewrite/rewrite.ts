// The pass as a function from text to text. It reads and writes no file of the caller's.
import { InputError } from '../../generators/errors.ts';
import { OPTIONS } from '../../generators/options/table.ts';
import { planClock } from '../../generators/plan.ts';
import type { Effort } from '../../generators/search/effort.ts';
import type { RunOptions } from '../hdl-design.ts';
import { costsOf } from '../target-costs.ts';
import type { Target } from '../targets.ts';
import type { Netlist } from '../tools/yosys-json.ts';
import { type Draft, fileNameFor, type Format, type Job, type WithTools } from './draft.ts';
import { type Synthesiser, synthesiseStock } from './growth.ts';
import { draftOf, readJob, standalone } from './job.ts';
import { definedModules, unknownTop } from './netlist/hierarchy.ts';
import { locate } from './netlist/json-lines.ts';
import { parseNetlist, printNetlist } from './netlist/json.ts';
import { rewriteNetlist } from './pass.ts';
import { builderFor } from './replacement/build.ts';
import { pricesOf } from './replacement/settings.ts';
import { besideAnyFile } from './text/elaborate.ts';
import type { FindFile, NamedText } from './verilog/gather.ts';
import { refuseLosses } from './verilog/losses.ts';
import { writeVerilog } from './verilog/write.ts';
import { checkWhole, type WholeCheck } from './whole-check.ts';

export interface RewriteRequest {
  /** From name to text: Verilog, SystemVerilog (.sv), or one Yosys netlist (.json). */
  readonly files: Readonly<Record<string, string>>;
  /** A netlist needs none: all its modules are then rewritten. */
  readonly top?: string;
  readonly format: Format;
  readonly target: Target;
  readonly defines?: Readonly<Record<string, string>>;
  /** Verilog expressions, for the top module. */
  readonly parameters?: Readonly<Record<string, string>>;
  /** Gives the files that `include and $readmemh name. */
  readonly findFile?: FindFile;
  /** Whether the output will find a file of $readmemh. If not, its words go into the text. */
  readonly isReachable?: Job['isReachable'];
  readonly flatten?: boolean;
  readonly maxDepth?: number | 'min';
  /** In MHz. It bounds each region's delay. */
  readonly freq?: number;
  readonly freqMargin?: number;
  /** DSP blocks that constant products may take in the whole design. */
  readonly multipliers?: number;
  readonly effort?: Effort;
  readonly seed?: number;
  /** Once it returns true, each search ends with the best graph at hand. */
  readonly expired?: () => boolean;
}

export interface RewriteOptions extends RunOptions {
  readonly aroundTools?: WithTools;
}

export interface Rewritten extends Omit<Draft, 'netlistVerilog' | 'reread'>, WholeCheck {
  /** Those of Yosys, on reading the sources. */
  readonly warnings: readonly string[];
  /** Of the findings' areas. */
  readonly unit: string;
  /** The design before and after, each as a file that needs no other. */
  asVerilog(): Promise<{ before: NamedText; after: NamedText }>;
}

type Tools = Pick<Job, 'pass' | 'withTools'>;

function isNetlistFile(name: string): boolean {
  return /\.json$/i.test(name);
}

function readNetlist({ files, top, defines, parameters, flatten }: RewriteRequest): Netlist {
  const [[name, text], ...others] = Object.entries(files);
  if (others.length > 0) {
    throw new InputError('A JSON netlist holds a whole design; give it as the only file.');
  }
  if (flatten || Object.keys({ ...defines, ...parameters }).length > 0) {
    throw new InputError(
      `${name} is a netlist already, so --define, --parameter and --flatten have no effect; drop them.`,
    );
  }
  const netlist = parseNetlist(text, name);
  const known = definedModules(netlist);
  if (top !== undefined && !known.includes(top)) {
    throw unknownTop(top, known, (each) => `${name}:${locate(text, ['modules', each]).line}`);
  }
  return netlist;
}

async function rewriteJson(
  request: RewriteRequest,
  { pass, withTools }: Tools,
): Promise<Omit<Rewritten, 'unit'>> {
  const { top, format } = request;
  const given = readNetlist(request);
  if (format !== 'json') refuseLosses(given, { top, format, cure: 'end --out in .json' });
  const { netlist, findings, leftAlone, gaps } = await pass(given);
  const write = async (each: Netlist): Promise<NamedText> => ({
    name: fileNameFor('systemverilog'),
    text: await withTools((options) =>
      writeVerilog(each, { literals: new Map(), blackBoxes: [] }, options),
    ),
  });
  return {
    text: format === 'json' ? printNetlist(netlist) : (await write(netlist)).text,
    findings,
    leftAlone,
    fromNetlist: 'the design came as one',
    notes: [],
    warnings: [],
    simulation: null,
    gaps: [
      ...gaps,
      'The whole design was not simulated: a netlist has no source to hold it against.',
    ],
    asVerilog: async () => ({ before: await write(given), after: await write(netlist) }),
  };
}

async function rewriteVerilog(
  request: RewriteRequest,
  tools: Tools,
): Promise<Omit<Rewritten, 'unit'>> {
  const { top, format, defines = {}, parameters = {}, flatten = false } = request;
  const { findFile = async () => undefined, isReachable = async () => false } = request;
  const files = Object.entries(request.files).map(([name, text]) => ({ name, text }));
  if (files.length === 0) throw new InputError('There is no design; give at least one file.');
  const vhdl = files.find(({ name }) => /\.vhdl?$/i.test(name));
  if (vhdl) throw new InputError(`${vhdl.name} is VHDL; give Verilog, or Yosys's JSON of it.`);
  if (top === undefined) throw new InputError('Verilog sources need a top module; give --top.');

  const sources = { files, top, defines, parameters, findFile };
  const job = await readJob({ sources, format, flatten, isReachable, ...tools });
  const { seed = OPTIONS.seed.default } = request;
  const draft = await draftOf(job, async (each) => {
    const whole = await checkWhole(job, each, seed);
    return { ...whole, gaps: [...each.gaps, ...whole.gaps] };
  });
  const { text, findings, leftAlone, fromNetlist, notes, simulation, gaps, netlistVerilog } = draft;
  const name = fileNameFor(format);
  const output = {
    top,
    files: [{ name, text }],
    defines: {},
    parameters: {},
    findFile: besideAnyFile(job.design, findFile),
  };
  const asVerilog: Rewritten['asVerilog'] = async () => ({
    before: await standalone(sources, tools.withTools),
    after: netlistVerilog
      ? { name, text: await netlistVerilog() }
      : await standalone(output, tools.withTools),
  });
  const { warnings } = job.read;
  return { text, findings, leftAlone, fromNetlist, notes, warnings, simulation, gaps, asVerilog };
}

/** Throws `InputError` for a design that cannot be read or kept, and `CheckError` if a check fails. */
export async function rewrite(
  request: RewriteRequest,
  options: RewriteOptions = {},
): Promise<Rewritten> {
  const { top, target, maxDepth, expired, multipliers = 0 } = request;
  const { effort = OPTIONS.effort.default, seed = OPTIONS.seed.default } = request;
  const { aroundTools = (run) => run({}) } = options;
  const clock = planClock(request.freq, request.freqMargin, costsOf(target));
  const settings = { top, target, maxDepth, clock, multipliers, effort, seed, expired };
  const build = builderFor(settings);
  const withTools: WithTools = (run) => aroundTools((given) => run({ ...options, ...given }));
  const synthesise: Synthesiser = (netlist, root) =>
    withTools((given) => synthesiseStock(netlist, root, target, given));
  const tools: Tools = {
    pass: (netlist, obstacleOf) =>
      rewriteNetlist(netlist, { ...settings, obstacleOf, synthesise }, build),
    withTools,
  };
  const isNetlist = Object.keys(request.files).some(isNetlistFile);
  const rewritten = await (isNetlist ? rewriteJson : rewriteVerilog)(request, tools);
  return { ...rewritten, unit: pricesOf(target).unit === 'µm²' ? 'µm²' : 'LUTs' };
}
