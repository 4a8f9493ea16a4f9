// The entry `shiftadd/rewrite`. Every name and field here is promised to later releases.
import { rewrite as rewriteDesign } from '../flow/rewrite/rewrite.ts';
import { DEFAULT_TARGET, loadTarget } from '../flow/targets.ts';
import { InputError } from '../generators/errors.ts';
import { EFFORTS } from '../generators/search/effort.ts';

export { ToolError } from '../flow/errors.ts';
export { CheckError, InputError } from '../generators/errors.ts';

export interface RewriteRequest {
  /** From name to text: Verilog, SystemVerilog (.sv), or one Yosys netlist (.json). */
  readonly files: Readonly<Record<string, string>>;
  /** A netlist needs none: all its modules are then rewritten. */
  readonly top?: string;
  /** Of the result; Verilog if left out. SystemVerilog sources keep their text in their own. */
  readonly format?: 'verilog' | 'systemverilog' | 'json';
  /** A target's name, or the path of a liberty file; ice40-hx8k if left out. */
  readonly target?: string;
  readonly defines?: Readonly<Record<string, string>>;
  /** Verilog expressions, for the top module. */
  readonly parameters?: Readonly<Record<string, string>>;
  /** Gives the file that `from` names in an `include or a $readmemh, or undefined. */
  findFile?(name: string, from: string): Promise<{ name: string; text: string } | undefined>;
  readonly flatten?: boolean;
  readonly maxDepth?: number | 'min';
  /** The clock, in MHz, at which each region must fit between two registers. */
  readonly freq?: number;
  /** DSP blocks that constant products may take in the whole design; none if left out. */
  readonly multipliers?: number;
  readonly effort?: 'fast' | 'normal' | 'high';
  readonly seed?: number;
  /** The command of an installed Yosys, in the place of the packaged one. */
  readonly yosys?: string;
  /** Aborting ends a running Yosys. */
  readonly signal?: AbortSignal;
}

export interface RewriteRegion {
  readonly module: string;
  readonly lines: readonly { readonly file: string; readonly line: number }[];
  /** The factor of each `*` in it. */
  readonly constants: readonly bigint[];
  readonly rewritten: boolean;
}

export interface RewriteResult {
  readonly text: string;
  readonly regions: readonly RewriteRegion[];
  /** The multiplications that are still there. */
  readonly leftAlone: readonly {
    readonly module: string;
    readonly line: { readonly file: string; readonly line: number } | null;
    readonly reason: string;
  }[];
  /** Why the result is written from a netlist. Null where it is the sources' own text. */
  readonly fromNetlist: string | null;
  /** Of the whole design in Icarus. Null where none ran. */
  readonly simulation: {
    readonly against: 'source' | 'netlist';
    readonly cycles: number;
    readonly outputBits: number;
    readonly comparedBits: number;
  } | null;
  /** In sentences: what was not checked, what became of files, and what Yosys warns of. */
  readonly gaps: readonly string[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

const FORMATS = ['verilog', 'systemverilog', 'json'];

/** The command's parser does this for its own users, and types do not bind JavaScript. */
function checkRequest(request: RewriteRequest): void {
  const { files, format, effort, maxDepth, freq, multipliers, seed, yosys } = request ?? {};
  if (
    typeof files !== 'object' ||
    Object.values(files ?? [null]).some((text) => typeof text !== 'string')
  ) {
    throw new InputError('files must hold the text of each file by its name; give such an object.');
  }
  const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && Number(value) >= 0;
  const checks = [
    ['format', format, FORMATS.includes(format!), '"verilog", "systemverilog" or "json"'],
    ['effort', effort, EFFORTS.some((level) => level === effort), '"fast", "normal" or "high"'],
    ['maxDepth', maxDepth, maxDepth === 'min' || isCount(maxDepth), 'a whole number or "min"'],
    ['freq', freq, Number.isFinite(freq) && freq! > 0, 'a number above 0'],
    ['multipliers', multipliers, isCount(multipliers), 'a whole number from 0'],
    ['yosys', yosys, typeof yosys === 'string', 'a command'],
    ['seed', seed, isCount(seed), 'a whole number from 0'],
  ] as const;
  for (const [name, value, isValid, expected] of checks) {
    if (value === undefined || isValid) continue;
    throw new InputError(`${name} cannot be ${value}; give ${expected}.`);
  }
}

/**
 * Replaces the constant multiplications in a design. Rejects with an `InputError` for a request or a
 * design that cannot be read or kept, a `CheckError` if the result fails a check, and a `ToolError`.
 */
export async function rewrite(request: RewriteRequest): Promise<RewriteResult> {
  checkRequest(request);
  const { format = 'verilog', target = DEFAULT_TARGET, signal, yosys } = request;
  const asked = { ...request, format, target: loadTarget(target) };
  const rewritten = await rewriteDesign(asked, { signal, native: { yosys } });
  const { text, findings, leftAlone, fromNetlist, simulation, gaps, notes, warnings } = rewritten;
  const regions = findings.map(({ module, lines, constants, outcome }) => ({
    module,
    lines,
    constants,
    rewritten: outcome === 'rewritten',
  }));
  return { text, regions, leftAlone, fromNetlist, simulation, gaps, notes, warnings };
}
