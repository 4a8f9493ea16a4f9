// Writes a design from the netlist that Yosys has made of it. Beyond what docs/rewrite.md lists:
// - Operators are narrowed to the bits that matter, so a product need not be all x because one bit
//   of its operand is. Inner wires lose their `signed`.
// - A register may be declared under the name of a port or wire that is assigned from it. Both
//   remain.
// - A black box's source is copied, unless it comes from a netlist.
// - The file waives the lint warnings that Verilator gives on any Yosys netlist.
import { isBlackBox, type Netlist, sourceNameOf } from '../tools/yosys-json.ts';
import { propagateConstants } from './constants/propagate.ts';
import type { Draft, Job } from './draft.ts';
import { printNetlist } from './netlist/json.ts';
import { spell } from './source/unit.ts';
import { textOf } from './text/edits.ts';
import { productsUnbuilt } from './text/unbuilt.ts';
import { refuseLosses } from './verilog/losses.ts';
import { withCopies } from './verilog/parameters.ts';
import { type ReadDesign, readWith } from './verilog/read.ts';
import { tidy, TIDYING } from './verilog/tidy.ts';
import { writeVerilog } from './verilog/write.ts';

const NOT_KEPT = 'A netlist has no comments, no delays and no parameters.';

/** One that uses a macro is written with that expanded, so that it stands alone. */
function blackBoxSources({ design: { unit, modules } }: Job, netlist: Netlist): string[] {
  const boxes = Object.entries(netlist.modules).filter(([, module]) => isBlackBox(module));
  const names = new Set(boxes.map(([name, module]) => sourceNameOf(name, module)));
  return [...names].flatMap((name) => {
    const syntax = modules.get(name);
    if (syntax === undefined) return [];
    return textOf(unit, syntax).includes('`') ? spell(unit, syntax) : textOf(unit, syntax);
  });
}

export function netlistVerilog(
  job: Job,
  { netlist, literals }: Pick<ReadDesign, 'netlist' | 'literals'>,
): Promise<string> {
  const unwritten = { literals, blackBoxes: blackBoxSources(job, netlist) };
  return job.withTools((options) => writeVerilog(netlist, unwritten, options));
}

/** `cause` says why the text is not kept, and `cure` what would keep it. */
export async function draftFromNetlist(job: Job, cause: string, cure: string): Promise<Draft> {
  const { design, sources, format, withTools } = job;
  const { top } = sources;
  // Flattening hides which module a loss is in, and some losses altogether.
  refuseLosses(
    job.read.netlist,
    { top, format, cure: `${cause}, so ${cure}` },
    { design, read: job.read },
  );
  const steps = ['proc', 'flatten', ...TIDYING];
  const read = job.flatten
    ? await withTools((options) => readWith(job.read.reader, sources, steps, options))
    : job.read;
  const always = (): boolean => true;
  const permissions = { mayFold: always, mayBind: always, mayRead: always };
  const { netlist, assumptions } = await propagateConstants(
    read.netlist,
    top,
    permissions,
    (changed) => withTools((options) => tidy(changed, options)),
  );
  const { findings, leftAlone, gaps, ...result } = await job.pass(netlist);
  const written = result.rewritten.size > 0 ? result.netlist : read.netlist;
  const originals = [...assumptions].map(([name, { original }]) => [name, original] as const);
  const literals = withCopies(read.literals, new Map(originals));
  let verilog: Promise<string> | undefined;
  const asVerilog = (): Promise<string> =>
    (verilog ??= netlistVerilog(job, { netlist: written, literals }));
  const text = format === 'json' ? printNetlist(written) : await asVerilog();
  return {
    text,
    findings,
    leftAlone: [...leftAlone, ...productsUnbuilt(design, netlist, job.read.netlist)],
    gaps,
    fromNetlist: cause,
    notes: [NOT_KEPT],
    netlistVerilog: asVerilog,
  };
}
