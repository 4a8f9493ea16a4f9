// Reads Verilog sources, and writes them as one text: their own if that can be done.
import { isSystemVerilog } from '../tools/yosys.ts';
import { type Draft, fileNameFor, type Format, type Job, type WithTools } from './draft.ts';
import { draftFromNetlist, netlistVerilog } from './from-netlist.ts';
import { drafterFor, TextNotKept } from './in-text.ts';
import { draftWithoutRaces } from './races.ts';
import { parseDesign } from './text/design.ts';
import type { NamedText } from './verilog/gather.ts';
import { readVerilog, type VerilogSources } from './verilog/read.ts';
import { TIDYING } from './verilog/tidy.ts';
import type { WholeCheck } from './whole-check.ts';

export async function readJob(given: Omit<Job, 'design' | 'read'>): Promise<Job> {
  const { sources, withTools } = given;
  const read = await withTools((options) => readVerilog(sources, ['proc', ...TIDYING], options));
  return { ...given, read, design: await parseDesign(sources) };
}

export async function draftOf(
  job: Job,
  check: (draft: Draft) => Promise<WholeCheck>,
): Promise<Draft & WholeCheck> {
  const fromNetlist = async (cause: string, cure: string): Promise<Draft & WholeCheck> => {
    const draft = await draftFromNetlist(job, cause, cure);
    return { ...draft, ...(await check(draft)) };
  };
  if (job.flatten) return fromNetlist('--flatten is given', 'drop that');
  if (job.format === 'json') return fromNetlist('the output is JSON', 'end --out in .v or .sv');
  try {
    return await draftWithoutRaces(await drafterFor(job), check);
  } catch (error) {
    if (!(error instanceof TextNotKept)) throw error;
    return fromNetlist(error.message, error.cure);
  }
}

/** The design as one text that stock Yosys reads with no option and no other file. */
export async function standalone(
  sources: VerilogSources,
  withTools: WithTools,
): Promise<NamedText> {
  const format: Format = sources.files.some(({ name }) => isSystemVerilog(name))
    ? 'systemverilog'
    : 'verilog';
  const job = await readJob({
    sources,
    format,
    flatten: false,
    isReachable: async () => false,
    pass: async (netlist) => ({
      netlist,
      findings: [],
      leftAlone: [],
      rewritten: new Map(),
      gaps: [],
    }),
    withTools,
  });
  const name = fileNameFor(format);
  if (job.read.reader === 'read_verilog') {
    const {
      text,
      reread = job.read,
      fromNetlist,
    } = await draftOf(job, async () => ({ simulation: null, gaps: [] }));
    if (fromNetlist !== null || reread.texts.length === 1) return { name, text };
  }
  return { name, text: await netlistVerilog(job, job.read) };
}
