// What the two ways of writing a design have in common: in the user's text, and from the netlist.
import type { RunOptions } from '../hdl-design.ts';
import type { Netlist } from '../tools/yosys-json.ts';
import type { PassOptions, PassResult } from './pass.ts';
import type { SourceDesign } from './text/design.ts';
import type { ReadDesign, VerilogSources } from './verilog/read.ts';

export type Format = 'verilog' | 'systemverilog' | 'json';

/** Wraps each run of a tool, which may be given other options for that long. */
export type WithTools = <Result>(run: (options: RunOptions) => Promise<Result>) => Promise<Result>;

export interface Job {
  readonly sources: VerilogSources;
  readonly design: SourceDesign;
  /** The sources as Yosys reads them by itself. */
  readonly read: ReadDesign;
  readonly format: Format;
  readonly flatten: boolean;
  /** Whether the output will find a file that `$readmemh` names. */
  readonly isReachable: (name: string) => Promise<boolean>;
  readonly pass: (netlist: Netlist, obstacleOf?: PassOptions['obstacleOf']) => Promise<PassResult>;
  readonly withTools: WithTools;
}

/** An output that is not checked yet. */
export interface Draft extends Pick<PassResult, 'findings' | 'leftAlone' | 'gaps'> {
  readonly text: string;
  /** Why it is written from the netlist. Null where the user's text is kept. */
  readonly fromNetlist: string | null;
  readonly notes: readonly string[];
  /** The output as Verilog that needs no other file. Undefined where `text` is the user's. */
  readonly netlistVerilog?: () => Promise<string>;
  /** The user's text with its edits, as Yosys reads it. Undefined where it is the one source. */
  readonly reread?: ReadDesign;
}

export function fileNameFor(format: Format): string {
  return format === 'systemverilog' ? 'design.sv' : 'design.v';
}
