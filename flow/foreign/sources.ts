// The tools of a measurement see only a design's own files, so what else it needs goes into them.
import { InputError } from '../../generators/errors.ts';
import type { RunOptions } from '../hdl-design.ts';
import { standalone } from '../rewrite/job.ts';
import type { VerilogSources } from '../rewrite/verilog/read.ts';
import { isSystemVerilog } from '../tools/yosys.ts';
import { type ForeignSources, inspect } from './inspect.ts';

function namesOtherFiles({ files }: VerilogSources): boolean {
  return files.some(({ text }) => /`include\b|\$readmem[hb]\b/.test(text));
}

/** Only read_slang may be able to read them. */
async function isRejected(plain: ForeignSources, options: RunOptions): Promise<boolean> {
  if (!Object.keys(plain.files).some(isSystemVerilog)) return false;
  return inspect(plain, options).then(
    () => false,
    (error: unknown) =>
      error instanceof InputError && error.message.startsWith('Yosys cannot read'),
  );
}

/** The files as they are where that is enough, and otherwise one that stands alone. */
export async function measurableFiles(
  sources: VerilogSources,
  options: RunOptions,
): Promise<ForeignSources['files']> {
  const { top, defines, parameters } = sources;
  const files = Object.fromEntries(sources.files.map(({ name, text }) => [name, text]));
  const isSet = Object.keys({ ...defines, ...parameters }).length > 0;
  if (!isSet && !namesOtherFiles(sources) && !(await isRejected({ top, files }, options)))
    return files;
  const { name, text } = await standalone(sources, (run) => run(options));
  return { [name]: text };
}
