// Holds an output against the user's sources, and says how far that went.
import { CheckError, InputError } from '../../generators/errors.ts';
import { compareDesigns, type Simulation, type Verdict } from './compare/compare.ts';
import type { Draft, Job } from './draft.ts';
import { netlistVerilog } from './from-netlist.ts';
import { SYNTHESIS_MACROS } from './source/preprocess.ts';
import type { Staged } from './verilog/read.ts';

export interface WholeCheck {
  /** "netlist": Icarus cannot run the source, and has run what Yosys makes of it. */
  readonly simulation: (Simulation & { readonly against: 'source' | 'netlist' }) | null;
  /** What was not checked, in sentences. */
  readonly gaps: readonly string[];
}

/** The edited text behaves otherwise than the source. */
export class Mismatch extends CheckError {
  readonly difference: string;

  constructor(message: string, difference: string) {
    super(message);
    this.difference = difference;
  }
}

const NETWORK_HEAD = /begin : (shiftadd\d*_)network\d+/g;
const NETWORK_CHOSEN = 'shiftadd: a network is chosen, number';

function alone(text: string, name = 'shiftadd+design.v'): Staged {
  return { files: { [name]: text }, sources: [name], overrides: '' };
}

/** Each network tells that it is chosen: Icarus might choose none, and then find no difference. */
function withSelectionMessages(
  { files, sources, overrides }: Staged,
  source: string,
): { design: Staged; count: number } {
  let count = 0;
  const name = sources.at(-1)!;
  const text = files[name].replace(NETWORK_HEAD, (head, prefix: string) =>
    source.includes(prefix) ? head : `${head} initial $display("${NETWORK_CHOSEN} ${count++}");`,
  );
  return { design: { files: { ...files, [name]: text }, sources, overrides }, count };
}

function gapsIn({ outputBits, comparedBits, standIns, lessKnown }: Simulation): string[] {
  const unknown = outputBits - comparedBits;
  return [
    unknown > 0 &&
      `${unknown} of ${outputBits} output bits are never 0 or 1 in the source's simulation, and were not compared.`,
    standIns.length > 0 &&
      `There is no source of ${standIns.join(', ')}: the inputs were compared, and the outputs were random bits.`,
    lessKnown.length > 0 &&
      `At times the netlist has x in ${lessKnown.join(', ')}, where the source has 0 or 1.`,
  ].filter((gap) => gap !== false);
}

function refuse(job: Job, draft: Draft, cause: string): never {
  const { top } = job.sources;
  const syntax = job.design.modules.get(top);
  const { file, line } = job.design.lines.ofToken(syntax?.first ?? 0);
  const found = `${file}:${line}: The rewritten ${top} differs from its source in Icarus: ${cause}`;
  if (draft.fromNetlist === null) throw new Mismatch(`${found}.`, cause);
  throw new InputError(`${found}; it is written from the netlist, since ${draft.fromNetlist}.`);
}

/** Throws if the output behaves otherwise than the sources. */
export async function checkWhole(job: Job, draft: Draft, seed: number): Promise<WholeCheck> {
  const { design, read, sources, withTools } = job;
  const { reread, netlistVerilog: ofNetlist } = draft;
  if (!reread && !ofNetlist) return { simulation: null, gaps: [] };
  const isTested = SYNTHESIS_MACROS.some((macro) => design.unit.tested.has(macro));
  const compare = (
    before: Staged,
    after: Staged,
    macroSets: string[][],
    mayBeLessKnown: boolean,
  ): Promise<Verdict> => {
    const { netlist } = read;
    const comparison = { before, after, netlist, top: sources.top, macroSets, seed };
    return withTools((options) => compareDesigns({ ...comparison, mayBeLessKnown }, options));
  };

  const name = job.format === 'systemverilog' ? 'shiftadd+design.sv' : undefined;
  const { design: after, count } = withSelectionMessages(
    reread?.staged ?? alone(await ofNetlist!(), name),
    design.unit.text,
  );
  // A netlist is made with the macros of synthesis, and a text has to serve without them too.
  const macroSets = !isTested ? [[]] : reread ? [SYNTHESIS_MACROS, []] : [SYNTHESIS_MACROS];
  const direct = await compare(read.staged, after, macroSets, !reread);
  if (direct.kind === 'same') {
    const chosen = new Set(
      direct.log.split(/\r?\n/).filter((line) => line.startsWith(NETWORK_CHOSEN)),
    );
    const unchosen = `Icarus gives some parameters other values than Yosys, and ran ${chosen.size} of the ${count} networks.`;
    const gaps = [...gapsIn(direct.simulation), ...(chosen.size < count ? [unchosen] : [])];
    return { simulation: { ...direct.simulation, against: 'source' }, gaps };
  }
  if (direct.kind === 'different') refuse(job, draft, direct.cause);
  if (direct.kind === 'not-run') {
    return { simulation: null, gaps: [`The whole design was not simulated: ${direct.cause}.`] };
  }

  const unread = `Icarus cannot run the source (${read.withOwnNames(direct.cause)})`;
  const before = alone(await netlistVerilog(job, read), name);
  const again = reread ? alone(await netlistVerilog(job, reread), name) : after;
  const indirect = await compare(before, again, [[]], true);
  if (indirect.kind === 'different') refuse(job, draft, indirect.cause);
  if (indirect.kind !== 'same') {
    return {
      simulation: null,
      gaps: [`The whole design was not simulated: ${unread}, nor its netlist.`],
    };
  }
  const gaps = [`${unread}, so no reader but Yosys's has seen it.`, ...gapsIn(indirect.simulation)];
  return { simulation: { ...indirect.simulation, against: 'netlist' }, gaps };
}
