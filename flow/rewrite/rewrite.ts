// The pass as a function from text to text. It reads and writes no file of the caller's.
import { InputError } from '../../generators/errors.ts';
import type { Effort } from '../../generators/solvers/algorithm.ts';
import type { RunOptions } from '../hdl-design.ts';
import { DEFAULT_REQUEST } from '../request.ts';
import type { Target } from '../targets.ts';
import type { Finding } from './findings.ts';
import { unknownTop } from './netlist/hierarchy.ts';
import { parseNetlist, printNetlist } from './netlist/json.ts';
import { locate } from './netlist/json-lines.ts';
import { isBlackBox } from './netlist/netlist.ts';
import { rewriteNetlist } from './pass.ts';
import { pricesOf } from './replacement/settings.ts';
import type { FindFile } from './verilog/gather.ts';
import { type ReadDesign, readVerilog } from './verilog/read.ts';
import { writeVerilog } from './verilog/write.ts';

export type Format = 'verilog' | 'json';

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
  readonly flatten?: boolean;
  readonly maxDepth?: number | 'min';
  /** DSP blocks that constant products may take in the whole design. */
  readonly multipliers?: number;
  readonly effort?: Effort;
  readonly seed?: number;
  /** Once it returns true, each search ends with the best graph at hand. */
  readonly expired?: () => boolean;
}

export interface RewriteOptions extends RunOptions {
  /** Wraps each run of Yosys, which may be given other options for that long. */
  readonly aroundYosys?: <Result>(run: (options: RunOptions) => Promise<Result>) => Promise<Result>;
}

export interface Rewritten {
  readonly text: string;
  readonly findings: readonly Finding[];
  /** Of the findings' areas. */
  readonly unit: string;
  /** The design before and after, as Verilog that needs no other file. */
  asVerilog(): Promise<{ before: string; after: string }>;
}

type WithYosys = NonNullable<RewriteOptions['aroundYosys']>;

function isNetlistFile(name: string): boolean {
  return /\.json$/i.test(name);
}

function readNetlist({ files, top, defines, parameters, flatten }: RewriteRequest): ReadDesign {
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
  const known = Object.keys(netlist.modules).filter((each) => !isBlackBox(netlist.modules[each]));
  if (top !== undefined && !known.includes(top)) {
    throw unknownTop(top, known, (each) => `${name}:${locate(text, ['modules', each]).line}`);
  }
  return { netlist, literals: new Map(), texts: [] };
}

async function readDesign(request: RewriteRequest, withYosys: WithYosys): Promise<ReadDesign> {
  const { top, defines = {}, parameters = {}, flatten = false } = request;
  const { findFile = async () => undefined } = request;
  const files = Object.entries(request.files).map(([name, text]) => ({ name, text }));
  if (files.length === 0) throw new InputError('There is no design; give at least one file.');
  if (files.some(({ name }) => isNetlistFile(name))) return readNetlist(request);
  const vhdl = files.find(({ name }) => /\.vhdl?$/i.test(name));
  if (vhdl) throw new InputError(`${vhdl.name} is VHDL; give Verilog, or Yosys's JSON of it.`);
  if (top === undefined) throw new InputError('Verilog sources need a top module; give --top.');
  const sources = { files, top, defines, parameters, flatten, findFile };
  return withYosys((options) => readVerilog(sources, options));
}

/** The one Verilog source, if it is the whole design as it was read. */
function selfContained(request: RewriteRequest, { texts }: ReadDesign): string | undefined {
  const isAsWritten = Object.keys({ ...request.defines, ...request.parameters }).length === 0;
  if (!isAsWritten || request.flatten || texts.length !== 1) return undefined;
  return /\.sv$/i.test(texts[0].name) ? undefined : request.files[texts[0].name];
}

/** Throws `InputError` for a design that cannot be read, and `CheckError` if a check fails. */
export async function rewrite(
  request: RewriteRequest,
  options: RewriteOptions = {},
): Promise<Rewritten> {
  const { top, target, maxDepth, expired, multipliers = 0 } = request;
  const { effort = DEFAULT_REQUEST.effort, seed = DEFAULT_REQUEST.seed } = request;
  const { aroundYosys = (run) => run({}) } = options;
  const withYosys: WithYosys = (run) => aroundYosys((given) => run({ ...options, ...given }));
  const design = await readDesign(request, withYosys);
  const settings = { top, target, maxDepth, multipliers, effort, seed, expired };
  const { netlist, findings } = await rewriteNetlist(design.netlist, settings);

  const isChanged = findings.some(({ outcome }) => outcome === 'rewritten');
  const before = async (): Promise<string> =>
    selfContained(request, design) ??
    withYosys((given) => writeVerilog(design.netlist, design, given));
  const after = (): Promise<string> =>
    isChanged ? withYosys((given) => writeVerilog(netlist, design, given)) : before();
  const text = request.format === 'json' ? printNetlist(netlist) : await after();
  return {
    text,
    findings,
    unit: pricesOf(target).unit === 'µm²' ? 'µm²' : 'LUTs',
    asVerilog: async () => ({
      before: await before(),
      after: request.format === 'json' ? await after() : text,
    }),
  };
}
