import { InputError } from '../generators/errors.ts';
import type { Language } from '../generators/hdl/languages.ts';

export interface Port {
  readonly name: string;
  readonly width: number;
  /** In VHDL, a port of one bit is a std_logic unless it is signed. */
  readonly signed?: boolean;
}

/** A design as the tools see it. */
export interface HdlDesign {
  readonly top: string;
  /** From a file's name to its text. VHDL files stand in the order of their analysis. */
  readonly files: Record<string, string>;
  readonly clock: string | null;
  /** Without the clock. */
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  /** Yosys sees the ripples of gates in a generated design, and not their `+` and `-`. */
  readonly keepsGates?: boolean;
}

/** The commands of installed programs that run in place of the WebAssembly ones. */
export interface NativeTools {
  readonly yosys?: string;
  readonly nextpnr?: string;
}

export interface RunOptions {
  readonly native?: NativeTools;
  /** Aborting ends the running tool, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** For each run of a tool. */
  readonly timeoutSeconds?: number;
  readonly progress?: (message: string) => void;
  /** A folder that gets copies of each tool's inputs, outputs and log. It moves no figure. */
  readonly keep?: string;
  /** The subfolder of `keep` for the step at hand. */
  readonly step?: string;
  /** The paths of the files that the run reads, which `keep` leaves alone. */
  readonly sources?: readonly string[];
}

const IDENTIFIER = /^[A-Za-z_][\w$]*$/;
const PLAIN_FILE_NAME = /^\w[\w.-]*\.(v|vhdl?)$/;

export function languageOf({ files }: Pick<HdlDesign, 'files'>): Language {
  return Object.keys(files).some((name) => /\.vhdl?$/i.test(name)) ? 'vhdl' : 'verilog';
}

/** These names go into scripts and test benches, where they must not be more than names. */
export function checkNames({ top, clock, inputs, outputs }: HdlDesign): void {
  const ports = [...inputs, ...outputs].map((port) => port.name);
  for (const name of [top, ...(clock === null ? [] : [clock]), ...ports]) {
    if (IDENTIFIER.test(name)) continue;
    throw new InputError(
      `${JSON.stringify(name)} is not a Verilog name; use letters, digits and underscores, and no digit first.`,
    );
  }
}

/**
 * The design's files under names that no tool takes for an option or a command. The names that the
 * flow makes up hold a plus sign, so that they never meet one that is kept.
 */
export function sourceFiles(design: HdlDesign): Record<string, string> {
  const extension = languageOf(design) === 'vhdl' ? 'vhd' : 'v';
  return Object.fromEntries(
    Object.entries(design.files).map(([name, text], index) => [
      PLAIN_FILE_NAME.test(name) ? name : `source+${index}.${extension}`,
      text,
    ]),
  );
}
