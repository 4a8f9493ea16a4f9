// Writes a design as its own text, with only the rewritten expressions replaced.
// 1. Yosys elaborates a copy with probes, which leave a named wire for each expression in each
//    round.
// 2. Constants are brought through arrays and ports. A module is copied for each set on its ports.
// 3. Each result of a region is followed forwards until it is the value of an expression: its own
//    as a rule, and the call where it lies in a function.
// 4. The logic behind those values is written as wires, back to signals that have a name at the end
//    of the module. Where a region cannot be placed whole, its products are tried without their
//    sums.
// Steps 3 and 4 are not proven, so the edited text is read again and simulated against the source.
import { getOrInsert } from '../../generators/collections.ts';
import { InputError } from '../../generators/errors.ts';
import { type Cell, sourceNameOf } from '../tools/yosys-json.ts';
import { isSystemVerilog } from '../tools/yosys.ts';
import { isPlainVerilog } from './compare/compare.ts';
import { type Draft, fileNameFor, type Job } from './draft.ts';
import { productsDropped } from './left-alone.ts';
import type { Region } from './regions/regions.ts';
import { isEditable } from './source/unit.ts';
import { type Edit, instead } from './text/edits.ts';
import { besideAnyFile, elaborate } from './text/elaborate.ts';
import { Placement } from './text/placement.ts';
import { productsUnbuilt } from './text/unbuilt.ts';
import { writeText } from './text/write.ts';
import { type ReadDesign, readWith } from './verilog/read.ts';
import { TIDYING } from './verilog/tidy.ts';

/** Why the text cannot be kept, and what the user can do about that. */
export class TextNotKept extends Error {
  readonly cure: string;

  constructor(cause: string, cure: string) {
    super(cause);
    this.cure = cure;
  }
}

const OWN_LIMIT = 'leave that module out of the design, as a black box';

/** The values of --parameter become the top module's defaults, so that the output stands alone. */
function newDefaults({ design: { unit, modules }, sources }: Job): Edit[] {
  return Object.entries(sources.parameters).map(([name, value]) => {
    const span = modules.get(sources.top)?.scope.names.get(name)?.value;
    if (span && isEditable(unit, span)) return instead(unit, span, value);
    throw new TextNotKept(
      `${name} has no default that could be replaced`,
      `give ${name} a plain one`,
    );
  });
}

function settingNotes({ sources: { defines, parameters, top } }: Job): string[] {
  const [macros, defaults] = [defines, parameters].map((given) => Object.keys(given).join(', '));
  return [
    macros && `The output defines ${macros} itself, whatever a later tool is given.`,
    defaults && `In the output, the given value is the default of ${defaults} in ${top}.`,
  ].filter((note) => note !== '');
}

function orNotKept<Result>(work: Promise<Result>, cause: string, cure: string): Promise<Result> {
  return work.catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    throw new TextNotKept(`${cause} (${error.message.split('; ')[0]})`, cure);
  });
}

function reread(
  { design, sources, format, read, withTools }: Job,
  text: string,
): Promise<ReadDesign> {
  const files = [{ name: fileNameFor(format), text }];
  const findFile = besideAnyFile(design, sources.findFile);
  const again = { top: sources.top, files, defines: {}, parameters: {}, findFile };
  return withTools((options) => readWith(read.reader, again, ['proc', ...TIDYING], options));
}

async function requireLanguage(job: Job): Promise<void> {
  const { design, sources, format, read, withTools } = job;
  const other = sources.files.find(
    ({ name }) => isSystemVerilog(name) !== (format === 'systemverilog'),
  );
  if (other === undefined) return;
  const [cause, cure] =
    format === 'verilog'
      ? [
          `${other.name} is SystemVerilog and the output is Verilog`,
          'end --out in .sv to keep the text',
        ]
      : [`${other.name} is not valid as SystemVerilog`, 'end --out in .v to keep the text'];
  const isValid =
    format !== 'verilog' ||
    (read.reader === 'read_verilog' &&
      (await withTools((options) => isPlainVerilog(design.unit.text, options))));
  if (!isValid) throw new TextNotKept(cause, cure);
  await orNotKept(reread(job, design.unit.text), cause, cure);
}

/** Writes the text. A region with one of these cells stays, for the reason given. */
export type Drafter = (
  staying: ReadonlyMap<Cell, string>,
) => Promise<Draft & { readonly regions: readonly Region[] }>;

/** Undefined for a text that is the one source. */
async function rereadIfNew(job: Job, text: string): Promise<ReadDesign | undefined> {
  const [only, ...others] = job.sources.files;
  if (others.length === 0 && text.trimEnd() === only.text.trimEnd()) return undefined;
  return orNotKept(reread(job, text), 'Yosys rejects the edited text', OWN_LIMIT);
}

export async function drafterFor(job: Job): Promise<Drafter> {
  const { design, sources, read, withTools } = job;
  await requireLanguage(job);
  const defaults = newDefaults(job);
  const elaboration = await orNotKept(
    withTools((options) => elaborate(design, sources, read.reader, options)),
    'shiftadd cannot trace its netlist to its text',
    OWN_LIMIT,
  );
  const { netlist, untidy, variants, loadedFiles } = elaboration;
  const missingFiles = new Set<string>();
  for (const name of loadedFiles) if (!(await job.isReachable(name))) missingFiles.add(name);
  const placements = new Map<string, Placement>();
  const placementOf = (name: string): Placement =>
    getOrInsert(placements, name, () => new Placement(netlist.modules[name], variants.get(name)!));
  const withSourceName = <Item extends { module: string }>(item: Item): Item => ({
    ...item,
    module: sourceNameOf(item.module, netlist.modules[item.module] ?? untidy.modules[item.module]),
  });

  return async (staying) => {
    const result = await job.pass(netlist, (name, region) => {
      if (!variants.has(name)) return 'shiftadd does not find its module in the text';
      const [reason] = region.values.flatMap(({ operation }) => staying.get(operation.cell) ?? []);
      return reason ?? placementOf(name).obstacleOf(region);
    });
    const replacements = { ...result, placementOf, missingFiles };
    const { text, notes } = writeText(design, elaboration, replacements, defaults);
    const again = await rereadIfNew(job, text);
    return {
      text: again ? text : sources.files[0].text,
      findings: result.findings.map(withSourceName),
      leftAlone: [
        ...[...result.leftAlone, ...productsDropped(untidy, netlist)].map(withSourceName),
        ...productsUnbuilt(design, untidy, read.netlist),
      ],
      gaps: result.gaps,
      fromNetlist: null,
      notes: [...settingNotes(job), ...notes],
      reread: again,
      regions: [...result.rewritten.values()].flat(),
    };
  };
}
