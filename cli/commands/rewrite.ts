import { basename, dirname, resolve } from 'node:path';
import { Option } from 'commander';
import type { Measurement, MeasureOptions } from '../../flow/measure/measure.ts';
import { refuseOverwriting } from '../../flow/read.ts';
import type { Format } from '../../flow/rewrite/draft.ts';
import type { FindFile, NamedText } from '../../flow/rewrite/verilog/gather.ts';
import { timer } from '../../flow/run.ts';
import { libertyPathsOf, loadTarget, type Target } from '../../flow/targets.ts';
import { InputError } from '../../generators/errors.ts';
import { OPTIONS, type Options } from '../../generators/options/table.ts';
import { integerFrom } from '../../generators/options/value-types.ts';
import { defineCommand } from '../command.ts';
import { withTools } from '../exit.ts';
import { writeFiles } from '../files.ts';
import { describeRewriting } from '../findings.ts';
import { inGroup, optionOf, typedOption } from '../flags.ts';
import {
  describeMeasurement,
  failIfNetlistIsWrong,
  measureOptionsOf,
  type MeasuringOptions,
  measuringOptions,
  refuseMeasuringOptions,
  runOptionsOf,
  toolOptions,
} from '../measuring.ts';
import { type JsonOption, print, printJson, remark } from '../output.ts';
import {
  kindOf,
  type SourceOptions,
  sourceOptions,
  SourceReader,
  sourceSettingsOf,
} from '../sources.ts';

interface RewriteCommandOptions
  extends
    Pick<Options, 'maxDepth' | 'freq' | 'freqMargin' | 'multipliers' | 'effort' | 'timeLimit'>,
    SourceOptions,
    MeasuringOptions,
    JsonOption {
  readonly target: string | readonly string[];
  readonly top?: string;
  readonly out: string;
  readonly flatten?: boolean;
  readonly measure?: boolean;
  readonly clock?: string;
}

const SHARED = ['maxDepth', 'effort', 'seed', 'timeLimit', 'target'] as const;

function formatOf(path: string): Format {
  if (/\.json$/i.test(path)) return 'json';
  if (/\.v$/i.test(path)) return 'verilog';
  if (/\.sv$/i.test(path)) return 'systemverilog';
  throw new InputError(`--out ${path} names no format; end it in .v, .sv or .json.`);
}

async function readSources(
  paths: readonly string[],
  out: string,
  reader: SourceReader,
): Promise<Record<string, string>> {
  const files: [string, string][] = [];
  for (const path of paths) {
    refuseOverwriting([path], [['--out', out]]);
    files.push([path, await reader.read(path)]);
  }
  return Object.fromEntries(files);
}

function guarding(findFile: FindFile, out: string): FindFile {
  return async (name, from) => {
    const found = await findFile(name, from);
    if (found) refuseOverwriting([found.name], [['--out', out]]);
    return found;
  };
}

async function measureVerilog(
  { name, text }: NamedText,
  { top, clock }: { top: string; clock?: string },
  target: Target,
  settings: MeasureOptions,
): Promise<Measurement> {
  const { measureForeign } = await import('../../flow/foreign/measure.ts');
  const sources = { top, clock, files: { [name]: text } };
  const found = await withTools((run) =>
    measureForeign(sources, {}, target, { ...settings, ...run }),
  );
  return found.measurement;
}

function measuringOf(options: RewriteCommandOptions, target: Target): MeasureOptions | undefined {
  if (!options.measure) {
    refuseMeasuringOptions(options);
    if (options.clock === undefined) return undefined;
    throw new InputError('--clock has no effect without --measure; add that, or drop it.');
  }
  if (options.top === undefined) throw new InputError('--measure needs a module; give --top.');
  return measureOptionsOf(options, target);
}

async function run(paths: string[], options: RewriteCommandOptions): Promise<void> {
  const { top, out, clock } = options;
  const target = loadTarget(options.target);
  refuseOverwriting([...libertyPathsOf(target), options.yosys, options.nextpnr], [['--out', out]]);
  const measuring = measuringOf(options, target);
  const expired = timer(options.timeLimit);
  const reader = new SourceReader();
  const settings = await sourceSettingsOf(options, reader);
  const request = {
    ...options,
    target,
    format: formatOf(out),
    files: await readSources(paths, out, reader),
    ...settings,
    findFile: guarding(settings.findFile, out),
    isReachable: async (name: string): Promise<boolean> => {
      const kinds = await Promise.all([name, resolve(dirname(out), name)].map(kindOf));
      return kinds.includes('file');
    },
    expired,
  };
  const { rewrite } = await import('../../flow/rewrite/rewrite.ts');
  const rewritten = await rewrite(request, { ...runOptionsOf(options), aroundTools: withTools });
  const { text, findings, unit, leftAlone, fromNetlist, notes, warnings, simulation, gaps } =
    rewritten;
  await writeFiles(dirname(out), {
    [basename(out)]: request.format === 'json' ? text : reader.encode(text),
  });
  remark(...warnings.map((warning) => `Yosys warns: ${warning}`));
  if (!options.json) print(...describeRewriting(rewritten, out));

  const measurements: Record<string, Measurement> = {};
  for (const [side, verilog] of Object.entries(measuring ? await rewritten.asVerilog() : {})) {
    const measurement = await measureVerilog(verilog, { top: top!, clock }, target, measuring!);
    const [first, ...rest] = describeMeasurement(measurement);
    if (!options.json) print(`${side === 'before' ? 'Before' : 'After'}, on ${first}`, ...rest);
    failIfNetlistIsWrong(measurement);
    measurements[side] = measurement;
  }
  if (!options.json) return;
  const measured = measuring && { measurement: measurements };
  const told = { leftAlone, fromNetlist, notes, warnings, simulation, gaps };
  printJson({ top: top ?? null, out, unit, regions: findings, ...told, ...measured });
}

export const command = defineCommand(
  'rewrite',
  'rewrite filter.v --top filter --out smaller.v --measure',
  [
    new Option('--top <module>', 'the top module; a JSON netlist needs none'),
    new Option('--out <file>', 'ends in .v, .sv, or .json for a netlist').makeOptionMandatory(),
    ...inGroup('Reading Verilog', [
      ...sourceOptions(),
      new Option('--flatten', 'dissolve the hierarchy, to share adders between modules'),
    ]),
    ...inGroup('Solving', [
      ...SHARED.map((name) => optionOf(name, OPTIONS[name])),
      optionOf('freq', {
        ...OPTIONS.freq,
        help: 'the clock at which each region must fit between two registers',
      }),
      optionOf('freqMargin', OPTIONS.freqMargin),
      typedOption(
        '--multipliers <m>',
        'DSP blocks that constants may take (0)',
        integerFrom(0, 1e6),
      ),
    ]),
    ...inGroup('Measuring', [
      new Option('--measure', 'synthesise the design before and after'),
      new Option('--clock <name>', 'the clock, where there are several'),
    ]),
    ...measuringOptions(),
    ...toolOptions(),
  ],
)
  .argument('<file...>', 'Verilog or SystemVerilog sources, or one Yosys JSON netlist')
  .action(run);
