import { Option } from 'commander';
import type { FindFile, NamedText } from '../../flow/rewrite/verilog/gather.ts';
import { libertyPathsOf, loadTarget } from '../../flow/targets.ts';
import { clearKept, forStep } from '../../flow/tools/keep.ts';
import { InputError } from '../../generators/errors.ts';
import { OPTIONS } from '../../generators/options/table.ts';
import type { TextType } from '../../generators/options/value-types.ts';
import { defineCommand } from '../command.ts';
import { withTools } from '../exit.ts';
import { inGroup, optionOf, typedOption } from '../flags.ts';
import {
  describeMeasurement,
  failIfNetlistIsWrong,
  keepOption,
  measureOptionsOf,
  type MeasuringOptions,
  measuringOptions,
  toolOptions,
} from '../measuring.ts';
import { type JsonOption, print, printJson, remark } from '../output.ts';
import { type SourceOptions, sourceOptions, SourceReader, sourceSettingsOf } from '../sources.ts';

type Levels = Record<string, bigint>;

interface MeasureCommandOptions extends SourceOptions, MeasuringOptions, JsonOption {
  readonly top: string;
  readonly target: string | readonly string[];
  readonly clock?: string;
  readonly reset?: Levels;
  readonly hold?: Levels;
}

const levels: TextType<Levels> = {
  expected: 'NAME=NUMBER with commas between several, or "none"',
  parse(text) {
    if (text === 'none') return {};
    const pairs = text.split(',').map((pair) => /^([\w$]+)=(\d{1,80})$/.exec(pair));
    if (!pairs.every((pair) => pair !== null)) return undefined;
    return Object.fromEntries(pairs.map(([, name, value]) => [name, BigInt(value)]));
  },
};

async function readSources(paths: readonly string[], reader: SourceReader): Promise<NamedText[]> {
  const other = paths.find((path) => /\.(vhdl?|json)$/i.test(path));
  if (other) throw new InputError(`${other} is not Verilog; give .v or .sv files.`);
  return Promise.all(
    paths.map(async (name) => ({
      name,
      text: await reader.read(name),
    })),
  );
}

/** Adds each file that is found to the list. */
function listing(findFile: FindFile, paths: string[]): FindFile {
  return async (name, from) => {
    const found = await findFile(name, from);
    if (found) paths.push(found.name);
    return found;
  };
}

export const command = defineCommand(
  'measure',
  'measure filter.v --top filter --target osu018 --hold in_valid=1',
  [
    new Option('--top <module>', 'the module to measure').makeOptionMandatory(),
    optionOf('target', { ...OPTIONS.target, help: 'what to synthesise for' }),
    optionOf('seed', OPTIONS.seed),
    ...inGroup('Reading Verilog', sourceOptions()),
    ...inGroup('Inputs, which are random unless named here', [
      new Option('--clock <name>', 'the clock, where there are several'),
      typedOption('--reset <name=level>', 'resets, if not known by their names', levels),
      typedOption('--hold <name=value>', 'inputs that keep one value', levels),
    ]),
    ...measuringOptions(),
    keepOption(),
    ...toolOptions(),
  ],
)
  .argument('<file...>', 'Verilog or SystemVerilog sources')
  .action(async (paths: string[], options: MeasureCommandOptions) => {
    const target = loadTarget(options.target);
    const settings = measureOptionsOf(options, target);
    const { top, clock } = options;
    const reader = new SourceReader();
    const read = [...paths, ...libertyPathsOf(target)];
    const { findFile, ...reading } = await sourceSettingsOf(options, reader);
    const sources = {
      top,
      files: await readSources(paths, reader),
      ...reading,
      findFile: listing(findFile, read),
    };
    const { measurableFiles } = await import('../../flow/foreign/sources.ts');
    const { measureForeign } = await import('../../flow/foreign/measure.ts');
    const controls = { resets: options.reset, held: options.hold };
    const found = await withTools(async (run) => {
      const all = { ...settings, ...run, sources: read };
      const files = await measurableFiles(sources, forStep('reading', all));
      // Only now is every source known.
      await clearKept(all);
      return measureForeign({ top, clock, files }, controls, target, all);
    });
    const { measurement } = found;
    if (options.json) printJson({ top, ...found });
    else print(...describeMeasurement(measurement));
    failIfNetlistIsWrong(measurement);
    if (measurement.cells !== null && measurement.netlistVerification?.passed === false) {
      remark('Standard cells have no initial values: a register that relies on one needs a reset.');
    }
  });
