// What `fir` and `block` share: their flags, the steps of their run, and their report.
import { basename, dirname, join } from 'node:path';
import { type Command, Option } from 'commander';
import { designDocument } from '../flow/documents.ts';
import { type HandOff, handOffFiles, handOffs, handOffsIn, testBenchOf } from '../flow/hand-off.ts';
import type { Measurement, MeasureOptions } from '../flow/measure/measure.ts';
import { refuseOverwriting } from '../flow/read.ts';
import { generateHdl, type Hdl, type Order, type Outcome, run } from '../flow/run.ts';
import { libertyPathsOf, loadTarget, type Target } from '../flow/targets.ts';
import type { Verification } from '../flow/verify/verify.ts';
import { ARCHITECTURES } from '../generators/architectures/catalogue.ts';
import { groupBy } from '../generators/collections.ts';
import type { Design } from '../generators/design.ts';
import { forHardware, requireRateUsed } from '../generators/designing.ts';
import { InputError } from '../generators/errors.ts';
import { nameWarning } from '../generators/hdl/names.ts';
import type { SourceOptions } from '../generators/options/sources.ts';
import { type Options, withDefaults } from '../generators/options/table.ts';
import { sampleRateOf } from '../generators/specification.ts';
import { withBiasFile } from './biases.ts';
import { describeCandidates } from './candidates.ts';
import { describeChoice, failIfMaskIsBroken } from './choices.ts';
import { defineCommand, FILE_HELP } from './command.ts';
import { loadDesignConstants } from './constants.ts';
import { drawingsOf } from './drawings.ts';
import { EXIT, withTools } from './exit.ts';
import { writeFiles } from './files.ts';
import { inGroup, productOptions, refuseStray, typedOption } from './flags.ts';
import {
  failIfNetlistIsWrong,
  keepOption,
  measureOptionsOf,
  type MeasuringOptions,
  measuringOptions,
  refuseMeasuringOptions,
  runOptionsOf,
  toolOptions,
} from './measuring.ts';
import { moduleRunner } from './modules.ts';
import { type JsonOption, print, printJson, remark, table } from './output.ts';
import type { SampleRun } from './samples.ts';
import { summaryOf } from './summary.ts';

export interface HardwareOptions
  extends SourceOptions, Options, Omit<MeasuringOptions, 'seed'>, JsonOption {
  readonly target: string | readonly string[];
  readonly out?: string;
  readonly testBench: boolean;
  readonly svg?: boolean;
  readonly handOff?: 'all' | readonly HandOff[];
  readonly verify?: boolean;
  readonly samples?: string;
  readonly samplesOut?: string;
  readonly measure?: boolean;
}

/** The names of the files in `--out`. */
interface Written {
  readonly files: string[];
  readonly testBench: string[];
  readonly drawings: string[];
  readonly handOff: string[];
}

/** The command as a shell would take it. */
function commandLine(): string {
  const quote = (word: string): string =>
    /^[\w=,./:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ['shiftadd', ...process.argv.slice(2).map(quote)].join(' ');
}

// The tool drivers are loaded only when they are asked for, to keep the start quick.
interface Verifier {
  verify(hdl: Hdl): Promise<Verification>;
  /** Those of the user's samples, if any. */
  writeOutputs(hdl: Hdl): Promise<void> | undefined;
}

async function verifierFor(options: HardwareOptions): Promise<Verifier> {
  const { verify } = await import('../flow/verify/verify.ts');
  const { checkSamples, readSamples, runSamples } = await import('./samples.ts');
  const samples = options.samples === undefined ? null : await readSamples(options.samples);
  if (samples) checkSamples(samples, options.samplesOut!, sampleRateOf(options));
  const runs = new Map<Hdl, SampleRun>();
  return {
    verify: (hdl) =>
      withTools(async (tools) => {
        const settings = { ...tools, ...runOptionsOf(options), seed: options.seed };
        if (!samples) return verify(hdl.design, hdl.sources, settings);
        const own = await runSamples(samples, options.samplesOut!, hdl, settings);
        runs.set(hdl, own);
        if (!own.verification.passed) return own.verification;
        return {
          ...(await verify(hdl.design, hdl.sources, settings)),
          samples: own.verification.vectors,
        };
      }),
    writeOutputs: (hdl) => runs.get(hdl)?.write(),
  };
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
  const { overflowsFrom, behaviour, circuit, smallerPipeline } = design;
  const warnings = [
    language === 'verilog' && nameWarning(circuit),
    overflowsFrom !== undefined &&
      `Outputs can need ${overflowsFrom} bits, so at ${behaviour.shaping!.width} they may ${behaviour.shaping!.overflow}.`,
    design.wrapsNegatives &&
      'Results can be negative, and then wrap; --overflow saturate gives 0 for those.',
    smallerPipeline &&
      `Another graph is an estimated ${Math.round(100 * (1 - smallerPipeline.share))}% smaller, at a latency of ${smallerPipeline.latency} in place of ${design.latency}; --max-depth min lets the latency change.`,
    language === 'vhdl' &&
      measure &&
      'Yosys reads no VHDL, so the same circuit is measured in Verilog.',
  ];
  return warnings.filter((warning) => typeof warning === 'string');
}

/** `inputs` are the files that the run reads. */
async function writeAll(
  hdl: Hdl,
  { constants, target }: Pick<Order, 'constants' | 'target'>,
  options: HardwareOptions & { out: string },
  inputs: readonly (string | undefined)[],
): Promise<Written> {
  const { design, sources } = hdl;
  const bench = options.testBench ? testBenchOf(hdl, options.seed!) : {};
  const drawings = options.svg ? await drawingsOf(design, constants) : {};
  const kinds = handOffsIn(options.handOff ?? [], options.freq !== undefined);
  const handOff = handOffFiles(hdl, kinds, target, Object.keys(bench));
  const all = Object.entries({ ...sources, ...drawings, ...handOff, ...bench });
  refuseOverwriting(
    inputs,
    all.map(([name]) => ['--out', join(options.out, name)]),
  );
  for (const [folder, files] of groupBy(all, ([name]) => dirname(name))) {
    const named = files.map(([name, text]) => [basename(name), text]);
    await writeFiles(join(options.out, folder), Object.fromEntries(named));
  }
  return {
    files: Object.keys(sources),
    testBench: Object.keys(bench),
    drawings: Object.keys(drawings),
    handOff: Object.keys(handOff),
  };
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
    const names = Object.values(written).flat();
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

function refuseIdleOutputs(options: HardwareOptions): void {
  const { out, verify, samples, samplesOut, handOff = [], freq } = options;
  if (out === undefined) refuseStray(options, ['svg', 'handOff'], 'needs a folder; add --out.');
  if (!verify)
    refuseStray(options, ['samples'], 'has no effect without --verify; add that, or drop it.');
  if ((samples === undefined) !== (samplesOut === undefined)) {
    throw new InputError('--samples and --samples-out go together; name the file of each.');
  }
  handOffsIn(handOff, freq !== undefined);
}

async function make(
  product: 'fir' | 'block',
  file: string | undefined,
  given: HardwareOptions,
): Promise<void> {
  if (product === 'fir') requireRateUsed(given, true);
  const constants = await withBiasFile(await loadDesignConstants(product, file, given), given);
  const options = forHardware(given);
  const { out, biasFile, graph, samples, samplesOut } = options;
  const target = loadTarget(options.target);
  refuseIdleOutputs(options);
  const outside = await moduleRunner(options);
  const inputs = [
    file,
    biasFile,
    graph,
    samples,
    options.yosys,
    options.nextpnr,
    ...libertyPathsOf(target),
    ...(outside?.paths ?? []),
  ];
  refuseOverwriting(inputs, [['--samples-out', samplesOut]]);
  if (!options.measure) refuseMeasuringOptions(options);
  const measuring = options.measure ? measureOptionsOf(options, target) : undefined;
  const verifier = options.verify ? await verifierFor(given) : undefined;
  let written: Written | undefined;
  const outcome = await run(
    { product, constants, options, target },
    {
      async generate(order) {
        const hdl = await generateHdl(order, commandLine(), outside);
        if (order.options !== options) return hdl;
        remark(...describeChoice(hdl.design.choice, product === 'fir'));
        remark(...describeCandidates(hdl.design, target));
        remark(...warningsOf(hdl.design, options));
        return hdl;
      },
      verify: verifier?.verify,
      async deliver(hdl) {
        if (out !== undefined) {
          written = await writeAll(hdl, { constants, target }, { ...options, out }, [
            ...inputs,
            samplesOut,
          ]);
        }
        await verifier?.writeOutputs(hdl);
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

export function hardwareCommand(product: 'fir' | 'block', example: string): Command {
  return defineCommand(product, example, [
    ...productOptions([product]),
    ...inGroup('Output', [
      new Option('--out <dir>', 'write the HDL there, not to standard output'),
      new Option('--no-test-bench', 'write none to the folder test/ of --out'),
      new Option('--svg', "draw the adder graph and a filter's response into --out"),
      typedOption('--hand-off <list>', 'write models and project files there too', handOffs),
    ]),
    ...inGroup('Tools', [
      new Option('--verify', 'simulate against integer arithmetic'),
      new Option('--samples <file>', 'simulate these too: integers as text, or WAV'),
      new Option('--samples-out <file>', 'write their results there, likewise'),
      new Option('--measure', 'synthesise, place and time for the target'),
    ]),
    ...toolOptions(),
    ...measuringOptions(),
    keepOption(),
  ])
    .addHelpText('after', describeArchitectures)
    .argument('[file]', FILE_HELP)
    .action((file: string | undefined, options: HardwareOptions) => make(product, file, options));
}
