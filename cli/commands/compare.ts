import { basename, dirname } from 'node:path';
import { Option } from 'commander';
import { loadTarget } from '../../flow/targets.ts';
import { ARCHITECTURE_NAMES } from '../../generators/architectures/catalogue.ts';
import { bitsOfScale } from '../../generators/behaviour.ts';
import { distinct } from '../../generators/collections.ts';
import type { ConstantOptions } from '../../generators/constants.ts';
import { FORMS } from '../../generators/dataflow/forms.ts';
import { DESIGNS, forHardware, requireRateUsed } from '../../generators/designing.ts';
import { InputError, listChoices } from '../../generators/errors.ts';
import { LIMITS } from '../../generators/limits.ts';
import { type Options, parametersOf } from '../../generators/options/table.ts';
import {
  integerFrom,
  positiveNumber,
  type TextType,
  wordList,
} from '../../generators/options/value-types.ts';
import { ALGORITHMS, SLOT_ALGORITHMS } from '../../generators/solvers/catalogue.ts';
import { isModulePath } from '../../generators/solvers/outside/module.ts';
import type { Constants } from '../../generators/tuning/choose.ts';
import {
  type Choice,
  type ComparedRow,
  type Comparison,
  experimentOf,
  markParetoFront,
} from '../../harness/compare.ts';
import { isOption } from '../../harness/experiment/options.ts';
import { formatFigure, HEADLINE_METRICS } from '../../harness/metrics.ts';
import type { RunRecord } from '../../harness/record.ts';
import {
  failIfRunsDid,
  requireSafeOutputs,
  runChosen,
  type RunningOptions,
  runningOptions,
} from '../benching.ts';
import { withBiasFile } from '../biases.ts';
import { defineCommand, FILE_HELP } from '../command.ts';
import { loadMatrix, loadTaps } from '../constants.ts';
import { writeFiles } from '../files.ts';
import { firstGiven, inGroup, productOptions, typedOption } from '../flags.ts';
import {
  measureOptionsOf,
  type MeasuringOptions,
  measuringOptions,
  refuseMeasuringOptions,
} from '../measuring.ts';
import { type JsonOption, print, printJson, remark, table } from '../output.ts';

type Axis = 'algorithm' | 'form' | 'architecture' | 'freq';

interface CompareOptions
  extends
    ConstantOptions,
    Omit<Options, Axis | 'seed'>,
    MeasuringOptions,
    RunningOptions,
    JsonOption,
    Partial<Record<Axis, Choice[]>> {
  readonly target: string | readonly string[];
  readonly measure: boolean;
  readonly block?: boolean;
  readonly pareto?: string[];
  readonly svg?: string;
}

const AXES: readonly Axis[] = ['form', 'architecture', 'algorithm', 'freq'];

/** The option that the number in `hybrid2:3` or `digit-serial:4` sets. */
const PARAMETERS: Record<string, keyof Options> = Object.fromEntries(
  AXES.flatMap(parametersOf).flatMap(([parameter, owners]) =>
    owners.map((owner) => [owner, parameter]),
  ),
);

function choiceList(axis: Axis, expected: string, names: readonly string[]): TextType<Choice[]> {
  const choiceOf = (label: string): Choice | undefined => {
    if (axis === 'algorithm' && isModulePath(label)) return { label, algorithm: label };
    const [, name, number] = /^([\w-]+)(?::(.*))?$/.exec(label) ?? [];
    if (!names.includes(name)) return undefined;
    if (number === undefined) return { label, [axis]: name };
    const value = integerFrom(1, LIMITS.length).parse(number);
    if (value === undefined || !Object.hasOwn(PARAMETERS, name)) return undefined;
    return { label, [axis]: name, [PARAMETERS[name]]: value };
  };
  return {
    expected,
    parse(text) {
      const choices = [...new Set(text.split(',').map((label) => label.trim()))].map(choiceOf);
      return choices.every((choice) => choice !== undefined) ? choices : undefined;
    },
  };
}

const clockList: TextType<Choice[]> = {
  expected: 'a list of clocks in MHz, as in 50,100,150',
  parse(text) {
    const clocks = distinct(text.split(',').map((each) => positiveNumber.parse(each.trim())));
    if (!clocks.every((freq) => freq !== undefined)) return undefined;
    return clocks.map((freq) => ({ label: String(freq), freq }));
  },
};

function comparingOptions(): Option[] {
  const algorithms = choiceList(
    'algorithm',
    'a list of those that "shiftadd algorithms" names, or of modules',
    [...ALGORITHMS, ...SLOT_ALGORITHMS].map(({ name }) => name),
  );
  const forms = choiceList(
    'form',
    `a list of ${listChoices(FORMS)}, as in direct,hybrid2:3`,
    FORMS,
  );
  const architectures = choiceList(
    'architecture',
    `a list of ${listChoices(ARCHITECTURE_NAMES)}, as in parallel,digit-serial:4`,
    ARCHITECTURE_NAMES,
  );
  return inGroup('Comparing', [
    typedOption('--algorithm <list>', algorithms.expected, algorithms).default(
      algorithms.parse('generic,best'),
      'generic,best',
    ),
    typedOption('--form <list>', forms.expected, forms),
    typedOption('--architecture <list>', architectures.expected, architectures),
    typedOption('--freq <list>', clockList.expected, clockList),
    new Option('--svg <file>', 'draw the area against those clocks'),
    typedOption('--pareto <metrics>', 'the goals of the front (size, DSP blocks, time)', wordList),
    new Option('--no-measure', 'only generate and verify'),
    new Option('--block', 'take the file for the constants of a block, not for taps'),
  ]);
}

function instanceOf(constants: Constants, { errorBound }: CompareOptions): object {
  const scale = constants.fracBits !== undefined && { fracBits: constants.fracBits };
  if ('matrix' in constants) {
    const mask = constants.heldTo && { mask: constants.heldTo };
    if (errorBound !== undefined) return { taps: constants.reals!.map(String), ...scale, ...mask };
    if (mask) return { taps: constants.matrix.flat().map(String), ...mask };
    return { matrix: constants.matrix.map((row) => row.map(String)) };
  }
  const { mask, length } = constants;
  if (length === undefined) throw new InputError('compare needs --length beside --ripple; add it.');
  const { kind, edges, ...limits } = mask;
  return { [kind]: edges, ...limits, length, ...scale };
}

/** An instance holds integers, so what rests on their scale is settled here. */
async function withScale(
  product: Comparison['product'],
  given: Constants,
  options: CompareOptions,
): Promise<Omit<Comparison, 'cross'>> {
  const constants = await withBiasFile(given, options);
  const bias = constants.bias && !options.bias && { bias: constants.bias.map(String) };
  const isScaled = options.gain === 'input' && 'matrix' in constants && !options.errorBound;
  const dropped = isScaled && { gain: undefined, dropBits: bitsOfScale(constants.scale ?? 1) };
  return { product, instance: instanceOf(constants, options), options: { ...bias, ...dropped } };
}

async function loadConstants(
  file: string | undefined,
  options: CompareOptions,
): Promise<Omit<Comparison, 'cross'>> {
  const ofBlock = firstGiven(options, [
    'block',
    'constants',
    'matrix',
    'slots',
    'asSlots',
    'transform',
    'size',
  ]);
  if (ofBlock === undefined) {
    requireRateUsed(options, true);
    const { constants } = await loadTaps(file, options);
    return withScale('fir', constants, options);
  }
  const ofFilter = firstGiven(options, [
    'taps',
    ...DESIGNS,
    'length',
    'weights',
    'minimumPhase',
    'ripple',
    'freeGain',
    'tuneMask',
    'errorBound',
    'form',
  ]);
  if (ofFilter !== undefined) {
    throw new InputError(`${ofFilter} is for a filter and ${ofBlock} for a block; give only one.`);
  }
  return withScale('block', await loadMatrix(file, options), options);
}

/** `--split` and the like stand for the number of each choice that takes one and has none. */
function choicesOf(axis: Axis, options: CompareOptions): Choice[] {
  return options[axis]!.map((choice) => {
    const parameter = PARAMETERS[choice[axis]!];
    const value = options[parameter];
    return value ? { [parameter]: value, ...choice } : choice;
  });
}

function crossingOf(options: CompareOptions): Pick<Comparison, 'options' | 'cross'> {
  if (options.measure)
    measureOptionsOf({ ...options, freq: undefined }, loadTarget(options.target));
  else refuseMeasuringOptions(options);
  const axes = AXES.filter((axis) => options[axis]);
  const cross = Object.fromEntries(axes.map((axis) => [axis, choicesOf(axis, options)]));
  const crossed = new Set(Object.values(cross).flat().flatMap(Object.keys));
  // A parameter that no choice takes stays common, so that the generator refuses it.
  const common = Object.entries(options).filter(([name]) => isOption(name) && !crossed.has(name));
  const slots = options.slots !== undefined && { asSlots: true };
  return { options: { ...Object.fromEntries(common), ...slots }, cross };
}

function remarkOn({ status, highestMhz, measurement }: RunRecord): string {
  if (highestMhz !== undefined) return `reaches ${highestMhz} MHz at most`;
  if (status !== 'ok') return status;
  return measurement?.timingMet === false ? 'misses its clock' : '';
}

async function drawSweep(path: string, records: readonly RunRecord[]): Promise<void> {
  const { drawClockSweep } = await import('../../harness/drawing/clock-sweep.ts');
  await writeFiles(dirname(path), { [basename(path)]: drawClockSweep(records).source });
}

function tableOf(rows: readonly ComparedRow[], goals: readonly string[]): string[] {
  const shown = [...new Set([...HEADLINE_METRICS, ...goals])].filter((metric) =>
    rows.some(({ metrics }) => metrics[metric]),
  );
  return table([
    ['', ...Object.keys(rows[0].record.axes), ...shown, ''],
    ...rows.map(({ record, metrics, pareto }) => [
      pareto ? '*' : '',
      ...Object.values(record.axes),
      ...shown.map((metric) => (metric in metrics ? formatFigure(metrics[metric]) : '-')),
      remarkOn(record),
    ]),
  ]);
}

export const command = defineCommand(
  'compare',
  'compare --taps=-3,19,47,19,-3 --algorithm generic,best --form direct,transposed',
  [
    ...comparingOptions(),
    // The lists take the place of the single values.
    ...productOptions(
      ['fir', 'block'],
      ...AXES,
      'name',
      'language',
      'datapath',
      'delayLimit',
      'graph',
    ),
    ...measuringOptions(),
    ...runningOptions(),
  ],
)
  .argument('[file]', FILE_HELP)
  .action(async (file: string | undefined, options: CompareOptions) => {
    if (options.svg !== undefined && !(options.freq && options.measure)) {
      throw new InputError(
        '--svg draws measured areas against clocks; give --freq, and no --no-measure.',
      );
    }
    const given = await loadConstants(file, options);
    const { options: common, cross } = crossingOf(forHardware(options));
    const comparison = { ...given, options: { ...common, ...given.options }, cross };
    const { experiment, refusals } = experimentOf(comparison);
    requireSafeOutputs(options, [file, options.biasFile, ...experiment.inputs]);
    for (const [labels, reason] of refusals) remark(`Left out ${labels}: ${reason}`);
    // Like one measurement, a comparison gives the figures that it can.
    const { records, results } = await runChosen(experiment, experiment.runs, options, false);
    const { goals, rows } = markParetoFront(records, options.pareto);
    if (options.json) {
      const front = rows.filter(({ pareto }) => pareto).map(({ record }) => record.id);
      printJson({ ...results, pareto: { goals, front } });
    } else {
      print(...tableOf(rows, goals), '', `* On the Pareto front of ${goals.join(', ')}.`);
    }
    if (options.svg !== undefined) await drawSweep(options.svg, records);
    // A sweep may pass the highest clock, but not with all its designs.
    const inReach = records.filter(({ highestMhz }) => highestMhz === undefined);
    failIfRunsDid(inReach.length > 0 ? inReach : records);
  });
