// What `fir` and `block` share: their flags, the steps of their run, and their report.
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { designDocument } from '../flow/documents.ts';
import type { Measurement, MeasureOptions } from '../flow/measure/measure.ts';
import { generateHdl, type Hdl, type Outcome, run } from '../flow/run.ts';
import { loadTarget, type Target } from '../flow/targets.ts';
import type { Verification } from '../flow/verify/verify.ts';
import { ARCHITECTURES } from '../generators/architectures/catalogue.ts';
import type { Design } from '../generators/design.ts';
import { InputError } from '../generators/errors.ts';
import { nameWarning } from '../generators/hdl/names.ts';
import type { SourceOptions } from '../generators/options/sources.ts';
import { type Options, type OptionsInForce, withDefaults } from '../generators/options/table.ts';
import { describeBound, describeFactor } from '../generators/text.ts';
import type { Constants } from '../generators/tuning/choose.ts';
import { withBiasFile } from './biases.ts';
import { describeCandidates } from './candidates.ts';
import { describeChoice, failIfMaskIsBroken } from './choices.ts';
import { defineCommand, FILE_HELP } from './command.ts';
import { drawingsOf, testBenchOf } from './companions.ts';
import { forHardware } from './designing.ts';
import { EXIT, withTools } from './exit.ts';
import { writeFiles } from './files.ts';
import { inGroup, productOptions } from './flags.ts';
import {
  describeClosure,
  describeMeasurement,
  failIfNetlistIsWrong,
  keepOption,
  measureOptionsOf,
  type MeasuringOptions,
  measuringOptions,
  refuseMeasuringOptions,
  runOptionsOf,
  toolOptions,
} from './measuring.ts';
import { counted, type JsonOption, print, printJson, remark, table } from './output.ts';

export interface HardwareOptions
  extends SourceOptions, Options, Omit<MeasuringOptions, 'seed'>, JsonOption {
  readonly target: string | readonly string[];
  readonly out?: string;
  readonly testBench: boolean;
  readonly svg?: boolean;
  readonly verify?: boolean;
  readonly measure?: boolean;
}

/** The names of the files in `--out`. */
interface Written {
  readonly files: string[];
  readonly testBench: string[];
  readonly drawings: string[];
}

const TEST_FOLDER = 'test';

/** The command as a shell would take it. */
function commandLine(): string {
  const quote = (word: string): string =>
    /^[\w=,./:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ['shiftadd', ...process.argv.slice(2).map(quote)].join(' ');
}

function describeEstimate({ estimatedArea }: Design): string[] {
  if (!estimatedArea) return [];
  const { value, unit, logicCells } = estimatedArea;
  const cells = logicCells === undefined ? '' : `, ${logicCells} logic cells`;
  return [`Estimated area: ${value} ${unit}${unit === 'LUTs' ? cells : ' under --mapping area'}.`];
}

function describePrecision(design: Hdl['design']): string[] {
  const { behaviour, outputScale, maxError, meanError, rmsError, errorSamples } = design;
  if (!behaviour.shaping) return [];
  const dropped = counted(behaviour.shaping.dropBits, 'bit');
  const measured = errorSamples
    ? `; on ${errorSamples} random results, mean ${meanError} and RMS ${rmsError}`
    : '';
  return [
    `With ${dropped} dropped, the output's scale is ${describeFactor(outputScale)}.`,
    ...(errorSamples === undefined
      ? []
      : [`Error in LSBs: proven within ${describeBound(maxError)}${measured}.`]),
  ];
}

function summaryOf({ hdl: { design }, verification, measurement }: Outcome): string[] {
  const widths = [...new Set(design.dataOutputs.map(({ width }) => width))].sort((a, b) => a - b);
  const multipliers = design.multipliers ? `${counted(design.multipliers, 'multiplier')}, ` : '';
  const { carrySave, multiplexed, timing } = design;
  const multiplexers = multiplexed ? `${counted(multiplexed.multiplexers, 'multiplexer')}, ` : '';
  const outputBits = widths.length > 1 ? `${widths[0]} to ${widths.at(-1)}` : widths[0];
  return [
    `Multiplier block by ${design.algorithm}: ${multipliers}${multiplexers}${counted(design.adders, 'adder')}, depth ${design.depth}.`,
    `In all: ${counted(design.totalAdders, 'adder')}, ${counted(design.registerBits, 'register bit')}; output width ${outputBits}, latency ${design.latency}, interval ${design.interval}.`,
    ...(carrySave
      ? [
          `These adders are built as ${counted(carrySave.blocks, 'carry-save block')} and ${counted(carrySave.mergingAdders, 'merging adder')}.`,
        ]
      : []),
    ...(verification?.passed
      ? [
          `Verified on ${verification.vectors} vectors (${verification.simulator}).`,
          ...(verification.gatesSimulator
            ? [`So are the adders of gates that Yosys sees (${verification.gatesSimulator}).`]
            : []),
        ]
      : []),
    ...describePrecision(design),
    ...describeEstimate(design),
    ...(timing ? [`Estimated clock: ${timing.estimatedMhz} MHz, for ${timing.freqMhz}.`] : []),
    ...(measurement ? describeMeasurement(measurement) : []),
    ...(measurement && timing ? describeClosure(measurement, timing.freqMhz) : []),
  ];
}

// The tool drivers are loaded only when they are asked for, to keep the start quick.
async function runVerification(
  { design, sources }: Hdl,
  options: HardwareOptions,
): Promise<Verification> {
  const { verify } = await import('../flow/verify/verify.ts');
  return withTools((tools) =>
    verify(design, sources, { ...tools, ...runOptionsOf(options), seed: options.seed }),
  );
}

async function runMeasurement(
  { design, sources, verilog = sources }: Hdl,
  target: Target,
  options: MeasureOptions,
): Promise<Measurement> {
  const { measureGenerated } = await import('../flow/measure/generated.ts');
  return withTools((tools) => measureGenerated(design, verilog, target, { ...options, ...tools }));
}

function warningsOf(design: Design, { language = 'verilog', measure }: HardwareOptions): string[] {
  const { overflowsFrom, behaviour, circuit } = design;
  const warnings = [
    language === 'verilog' && nameWarning(circuit),
    overflowsFrom !== undefined &&
      `Outputs can need ${overflowsFrom} bits, so at ${behaviour.shaping!.width} they may ${behaviour.shaping!.overflow}.`,
    design.wrapsNegatives &&
      'Results can be negative, and then wrap; --overflow saturate gives 0 for those.',
    language === 'vhdl' &&
      measure &&
      'Yosys reads no VHDL, so the same circuit is measured in Verilog.',
  ];
  return warnings.filter((warning) => typeof warning === 'string');
}

async function writeAll(
  { design, sources }: Hdl,
  constants: Constants,
  options: HardwareOptions & OptionsInForce & { out: string },
): Promise<Written> {
  const files = Object.keys(sources);
  const bench = options.testBench ? testBenchOf(design, files, options) : {};
  const drawings = options.svg ? await drawingsOf(design, constants) : {};
  await writeFiles(options.out, { ...sources, ...drawings });
  if (options.testBench) await writeFiles(join(options.out, TEST_FOLDER), bench);
  const testBench = Object.keys(bench).map((name) => `${TEST_FOLDER}/${name}`);
  return { files, testBench, drawings: Object.keys(drawings) };
}

function report(
  outcome: Outcome,
  written: Written | undefined,
  { json, out }: HardwareOptions,
): void {
  const { hdl, ...findings } = outcome;
  const { design, sources } = hdl;
  const { verification, measurement } = findings;
  if (verification?.passed === false) {
    remark(`shiftadd: Verification failed, so nothing is written. ${verification.failure}`);
    if (json) printJson({ ...designDocument(design, []), verification });
    process.exitCode = EXIT.checkFailed;
  } else if (json) {
    printJson({ ...designDocument(design, []), ...(written ?? { sources }), ...findings });
  } else if (written) {
    const names = [...written.files, ...written.testBench, ...written.drawings];
    print(...summaryOf(outcome), ...names.map((name) => `Wrote ${join(out!, name)}`));
  } else {
    process.stdout.write(Object.values(sources).join('\n'));
    remark(...summaryOf(outcome));
  }
  if (measurement) failIfNetlistIsWrong(measurement);
  if (measurement?.timingMet !== false) return;
  remark(
    `shiftadd: The fastest design reaches ${measurement.fmaxMhz} MHz, and misses ${design.timing!.freqMhz}.`,
  );
  process.exitCode = EXIT.checkFailed;
}

async function make(
  product: 'fir' | 'block',
  constants: Constants,
  options: HardwareOptions,
): Promise<void> {
  const { out } = options;
  const target = loadTarget(options.target);
  if (options.svg && out === undefined) throw new InputError('--svg needs a folder; add --out.');
  if (!options.measure) refuseMeasuringOptions(options);
  const measuring = options.measure ? measureOptionsOf(options, target) : undefined;
  let written: Written | undefined;
  const outcome = await run(
    { product, constants, options, target },
    {
      async generate(order) {
        const hdl = await generateHdl(order, commandLine());
        if (order.options !== options) return hdl;
        remark(...describeChoice(hdl.design.choice, product === 'fir'));
        remark(...describeCandidates(hdl.design, target));
        remark(...warningsOf(hdl.design, options));
        return hdl;
      },
      verify: options.verify ? (hdl) => runVerification(hdl, options) : undefined,
      async deliver(hdl) {
        if (out === undefined) return;
        written = await writeAll(hdl, constants, {
          ...options,
          ...withDefaults(product, options),
          out,
        });
      },
      measure: measuring && ((hdl) => runMeasurement(hdl, target, measuring)),
      retry: ({ fmaxMhz }, margin) =>
        remark(`${fmaxMhz} MHz misses the clock; building again with --freq-margin ${margin}`),
    },
  );
  report(outcome, written, options);
  failIfMaskIsBroken(outcome.hdl.design.choice, constants);
}

function describeArchitectures(): string {
  const defaults = withDefaults('fir', {});
  const rows = Object.entries(ARCHITECTURES).map(([name, of]) => ['', name, of(defaults).summary]);
  return ['', 'Architectures:', ...table(rows)].join('\n');
}

export function hardwareCommand(
  product: 'fir' | 'block',
  example: string,
  load: (file: string | undefined, options: HardwareOptions) => Promise<Constants>,
): Command {
  return defineCommand(product, example, [
    ...productOptions([product]),
    ...inGroup('Output', [
      new Option('--out <dir>', 'write the HDL there, not to standard output'),
      new Option('--no-test-bench', 'write none to the folder test/ of --out'),
      new Option('--svg', "draw the adder graph and a filter's response into --out"),
    ]),
    ...inGroup('Tools', [
      new Option('--verify', 'simulate against integer arithmetic'),
      new Option('--measure', 'synthesise, place and time for the target'),
    ]),
    ...toolOptions(),
    ...measuringOptions(),
    keepOption(),
  ])
    .addHelpText('after', describeArchitectures)
    .argument('[file]', FILE_HELP)
    .action(async (file: string | undefined, options: HardwareOptions) =>
      make(product, await withBiasFile(await load(file, options), options), forHardware(options)),
    );
}
