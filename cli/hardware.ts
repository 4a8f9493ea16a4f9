// What `fir` and `block` share: once a design is built, verify it, write it, measure it, report.
import { join } from 'node:path';
import { Option } from 'commander';
import { designDocument } from '../flow/documents.ts';
import type { Measurement, MeasureOptions } from '../flow/measure/measure.ts';
import type { Datapath } from '../flow/request.ts';
import type { Target } from '../flow/targets.ts';
import type { Verification } from '../flow/verify/verify.ts';
import { type Interface, INTERFACES } from '../generators/architectures/ports.ts';
import { TECHNIQUES } from '../generators/datapath/tune.ts';
import type { Design, DesignOptions } from '../generators/design.ts';
import { listChoices } from '../generators/errors.ts';
import { sourcesOf } from '../generators/sources.ts';
import { EXIT, withTools } from './exit.ts';
import { writeFiles } from './files.ts';
import {
  describeMeasurement,
  failIfNetlistIsWrong,
  measureOptionsOf,
  type MeasuringOptions,
  measuringOptions,
  refuseMeasuringOptions,
  runOptionsOf,
  toolOptions,
} from './measuring.ts';
import { counted, type JsonOption, print, printJson, remark } from './output.ts';
import { solvingOf, type SolvingOptions } from './solving.ts';
import { choiceOption, inGroup, oneOf, typedOption, type ValueType } from './values.ts';

export interface HardwareOptions
  extends SolvingOptions, Omit<MeasuringOptions, 'seed'>, JsonOption {
  readonly out?: string;
  readonly name?: string;
  readonly interface?: Interface;
  readonly verify?: boolean;
  readonly measure?: boolean;
}

interface Findings {
  readonly verification?: Verification;
  readonly measurement?: Measurement;
}

const datapath: ValueType<Datapath> = {
  expected: `plain, tuned, or a list of ${listChoices(TECHNIQUES)}`,
  parse(text) {
    const techniques = text.split(',').map(oneOf(TECHNIQUES).parse);
    if (techniques.every((technique) => technique !== undefined)) return techniques;
    return oneOf(['plain', 'tuned']).parse(text);
  },
};

export function hardwareOptions(name: string, kind: Interface): Option[] {
  return [
    ...inGroup('Structure', [
      typedOption(
        '--datapath <kind>',
        `${datapath.expected}; tuned for the area objective`,
        datapath,
      ),
    ]),
    ...inGroup('Output', [
      new Option('--out <dir>', 'write the HDL there, not to standard output'),
      new Option('--name <module>', "the module's name").default(name),
      choiceOption('--interface <kind>', 'the ports', INTERFACES).default(kind),
      choiceOption('--language <hdl>', 'the HDL', ['verilog']).default('verilog'),
    ]),
    ...inGroup('Tools', [
      new Option('--verify', 'simulate against integer arithmetic'),
      new Option('--measure', 'synthesise, place and time for the target'),
    ]),
    ...toolOptions(),
    ...measuringOptions(),
  ];
}

/** The command as a shell would take it. */
function commandLine(): string {
  const quote = (word: string): string =>
    /^[\w=,./:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ['shiftadd', ...process.argv.slice(2).map(quote)].join(' ');
}

function describeEstimate({ estimatedArea }: Design): string[] {
  if (estimatedArea === null) return [];
  const { value, unit } = estimatedArea;
  return [`Estimated area: ${value} ${unit}${unit === 'LUTs' ? '' : ' under --mapping area'}.`];
}

function summaryOf(design: Design, { verification, measurement }: Findings): string[] {
  const widths = [...new Set(design.dataOutputs.map(({ width }) => width))].sort((a, b) => a - b);
  const multipliers = design.multipliers ? `${counted(design.multipliers, 'multiplier')}, ` : '';
  const { carrySave } = design;
  const outputBits = widths.length > 1 ? `${widths[0]} to ${widths.at(-1)}` : widths[0];
  return [
    `Multiplier block by ${design.algorithm}: ${multipliers}${counted(design.adders, 'adder')}, depth ${design.depth}.`,
    `In all: ${counted(design.totalAdders, 'adder')}, ${counted(design.registerBits, 'register bit')}; output width ${outputBits}, latency ${design.latency}, interval ${design.interval}.`,
    ...(carrySave
      ? [
          `These adders are built as ${counted(carrySave.blocks, 'carry-save block')} and ${counted(carrySave.mergingAdders, 'merging adder')}.`,
        ]
      : []),
    ...(verification?.passed
      ? [`Verified on ${verification.vectors} vectors (${verification.simulator}).`]
      : []),
    ...describeEstimate(design),
    ...(measurement ? describeMeasurement(measurement) : []),
  ];
}

// The tool drivers are loaded only when they are asked for, to keep the start quick.
async function runVerification(
  design: Design,
  sources: Record<string, string>,
  options: HardwareOptions,
): Promise<Verification> {
  const { verify } = await import('../flow/verify/verify.ts');
  return withTools((run) =>
    verify(design, sources, { ...run, ...runOptionsOf(options), seed: options.seed }),
  );
}

async function runMeasurement(
  design: Design,
  sources: Record<string, string>,
  target: Target,
  options: MeasureOptions,
): Promise<Measurement> {
  const { measureGenerated } = await import('../flow/measure/generated.ts');
  return withTools((run) => measureGenerated(design, sources, target, { ...options, ...run }));
}

/** HDL that fails its verification is never given out. */
export async function deliver(
  options: HardwareOptions,
  build: (options: DesignOptions) => Promise<Design>,
): Promise<void> {
  const solving = solvingOf(options);
  if (!options.measure) refuseMeasuringOptions(options);
  const measuring = options.measure && measureOptionsOf(options, solving.target);
  const design = await build({ ...solving, name: options.name, interface: options.interface });
  const sources = sourcesOf(design, commandLine());
  const verification = options.verify ? await runVerification(design, sources, options) : undefined;
  if (verification && !verification.passed) {
    remark(`shiftadd: Verification failed, so nothing is written. ${verification.failure}`);
    if (options.json) printJson({ ...designDocument(design, []), verification });
    process.exitCode = EXIT.checkFailed;
    return;
  }

  const { out } = options;
  if (out !== undefined) await writeFiles(out, sources);
  const measurement = measuring
    ? await runMeasurement(design, sources, solving.target, measuring)
    : undefined;
  const findings = { verification, measurement };
  const names = Object.keys(sources);
  if (options.json) {
    const delivered =
      out === undefined
        ? { ...designDocument(design, []), sources }
        : designDocument(design, names);
    printJson({ ...delivered, ...findings });
  } else if (out === undefined) {
    process.stdout.write(Object.values(sources).join('\n'));
    remark(...summaryOf(design, findings));
  } else {
    print(...summaryOf(design, findings), ...names.map((name) => `Wrote ${join(out, name)}`));
  }
  if (measurement) failIfNetlistIsWrong(measurement);
}
