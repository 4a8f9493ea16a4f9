import { Option } from 'commander';
import { loadTarget } from '../../flow/targets.ts';
import { FORMS } from '../../generators/architectures/forms.ts';
import { INTERFACES } from '../../generators/architectures/ports.ts';
import type { Constants } from '../../generators/choice.ts';
import { FILTER_KINDS } from '../../generators/coefficients/design/design.ts';
import { InputError, listChoices } from '../../generators/errors.ts';
import { ARCHITECTURES } from '../../generators/graph/architecture.ts';
import { LIMITS } from '../../generators/limits.ts';
import { ALGORITHMS, SLOT_ALGORITHMS } from '../../generators/solvers/catalogue.ts';
import {
  type Choice,
  type ComparedRow,
  type Comparison,
  experimentOf,
  markParetoFront,
} from '../../harness/compare.ts';
import { isOption } from '../../harness/experiment/options.ts';
import { formatFigure, HEADLINE_METRICS } from '../../harness/metrics.ts';
import {
  failIfRunsDid,
  refuseOverwriting,
  runChosen,
  type RunningOptions,
  runningOptions,
} from '../benching.ts';
import { defineCommand, FILE_HELP } from '../command.ts';
import {
  type MatrixOptions,
  matrixOptions,
  type TapOptions,
  tapOptions,
} from '../constant-options.ts';
import { loadMatrix, loadTaps } from '../constants.ts';
import { portOptions } from '../hardware-options.ts';
import {
  measureOptionsOf,
  type MeasuringOptions,
  measuringOptions,
  refuseMeasuringOptions,
} from '../measuring.ts';
import { type JsonOption, print, printJson, remark, table } from '../output.ts';
import { architectureOptions, foldOption, solvingOptions } from '../solving.ts';
import {
  choiceOption,
  inGroup,
  integerFrom,
  typedOption,
  type ValueType,
  wordList,
} from '../values.ts';

type Axis = 'algorithm' | 'form' | 'architecture';
type Parameter = 'split' | 'addersPerStage' | 'digitSize' | 'fold';

interface CompareOptions
  extends
    TapOptions,
    MatrixOptions,
    MeasuringOptions,
    RunningOptions,
    JsonOption,
    Partial<Record<Axis, Choice[]> & Record<Parameter, number>> {
  readonly target: string;
  readonly measure: boolean;
  readonly block?: boolean;
  readonly pareto?: string[];
}

const AXES: readonly Axis[] = ['form', 'architecture', 'algorithm'];

/** The option that the number in `hybrid2:3` or `digit-serial:4` sets. */
const PARAMETERS: Record<string, Parameter> = {
  ...Object.fromEntries(
    FORMS.filter((form) => form.startsWith('hybrid')).map((form) => [form, 'split']),
  ),
  pipelined: 'addersPerStage',
  'digit-serial': 'digitSize',
  folded: 'fold',
};

function choiceList(axis: Axis, expected: string, names: readonly string[]): ValueType<Choice[]> {
  const choiceOf = (label: string): Choice | undefined => {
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

function comparingOptions(): Option[] {
  const algorithms = choiceList(
    'algorithm',
    'a list of those that "shiftadd algorithms" names',
    [...ALGORITHMS, ...SLOT_ALGORITHMS].map(({ name }) => name),
  );
  const forms = choiceList(
    'form',
    `a list of ${listChoices(FORMS)}, as in direct,hybrid2:3`,
    FORMS,
  );
  const architectures = choiceList(
    'architecture',
    `a list of ${listChoices(ARCHITECTURES)}, as in parallel,digit-serial:4`,
    ARCHITECTURES,
  );
  return inGroup('Comparing', [
    typedOption('--algorithm <list>', algorithms.expected, algorithms).default(
      algorithms.parse('generic,best'),
      'generic,best',
    ),
    typedOption('--form <list>', forms.expected, forms),
    typedOption('--architecture <list>', architectures.expected, architectures),
    typedOption('--pareto <metrics>', 'the goals of the front (size, DSP blocks, time)', wordList),
    new Option('--no-measure', 'only generate and verify'),
    new Option('--block', 'take the file for the constants of a block, not for taps'),
    choiceOption('--interface <kind>', 'the ports', INTERFACES),
  ]);
}

/** The lists take the place of the single values, and the two kinds of input share their quantising. */
function allOptions(): Option[] {
  const all = [
    ...comparingOptions(),
    ...tapOptions(),
    ...matrixOptions(),
    ...solvingOptions('area'),
    ...architectureOptions(),
    ...portOptions(),
    ...inGroup('Structure', [
      foldOption(),
      typedOption('--split <n>', 'the parameter of a hybrid form', integerFrom(1, LIMITS.length)),
    ]),
    ...measuringOptions(),
    ...runningOptions(),
  ];
  return all.filter((option) => option === all.find(({ long }) => long === option.long));
}

function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

function instanceOf(constants: Constants, { errorBound }: CompareOptions): object {
  const scale = constants.fracBits !== undefined && { fracBits: constants.fracBits };
  if ('matrix' in constants) {
    if (errorBound !== undefined) return { taps: constants.reals!.map(String), ...scale };
    return { matrix: constants.matrix.map((row) => row.map(String)) };
  }
  const { mask, length } = constants;
  if (length === undefined) throw new InputError('compare needs --length beside --ripple; add it.');
  return { [mask.kind]: mask.edges, ripple: mask.ripple, length, ...scale };
}

async function loadConstants(
  file: string | undefined,
  options: CompareOptions,
): Promise<Pick<Comparison, 'product' | 'instance'>> {
  const given = (names: readonly (keyof CompareOptions)[]): string | undefined =>
    names.find((name) => options[name] !== undefined);
  const ofBlock = given(['block', 'constants', 'matrix', 'slots', 'asSlots', 'transform', 'size']);
  if (ofBlock === undefined) {
    const { constants } = await loadTaps(file, options);
    return { product: 'fir', instance: instanceOf(constants, options) };
  }
  const ofFilter = given([
    'taps',
    ...FILTER_KINDS,
    'length',
    'weights',
    'minimumPhase',
    'ripple',
    'errorBound',
    'form',
  ]);
  if (ofFilter !== undefined) {
    throw new InputError(
      `${flagOf(ofFilter)} is for a filter and --${ofBlock} for a block; give only one.`,
    );
  }
  return { product: 'block', instance: instanceOf(await loadMatrix(file, options), options) };
}

/** `--split` and the like stand for the number of each choice that takes one and has none. */
function choicesOf(axis: Axis, options: CompareOptions): Choice[] {
  return options[axis]!.map((choice) => {
    const parameter = PARAMETERS[choice[axis]!];
    return options[parameter] ? { [parameter]: options[parameter], ...choice } : choice;
  });
}

function crossingOf(options: CompareOptions): Pick<Comparison, 'options' | 'cross'> {
  if (options.measure) measureOptionsOf(options, loadTarget(options.target));
  else refuseMeasuringOptions(options);
  const axes = AXES.filter((axis) => options[axis]);
  const cross = Object.fromEntries(axes.map((axis) => [axis, choicesOf(axis, options)]));
  const crossed = new Set(Object.values(cross).flat().flatMap(Object.keys));
  // A parameter that no choice takes stays common, so that the generator refuses it.
  const common = Object.entries(options).filter(([name]) => isOption(name) && !crossed.has(name));
  const slots = options.slots !== undefined && { asSlots: true };
  return { options: { ...Object.fromEntries(common), ...slots }, cross };
}

function tableOf(rows: readonly ComparedRow[], goals: readonly string[]): string[] {
  const shown = [...new Set([...HEADLINE_METRICS, ...goals])].filter((metric) =>
    rows.some(({ metrics }) => metrics[metric]),
  );
  return table([
    ['', ...Object.keys(rows[0].record.axes), ...shown, ''],
    ...rows.map(({ record: { axes, status }, metrics, pareto }) => [
      pareto ? '*' : '',
      ...Object.values(axes),
      ...shown.map((metric) => (metric in metrics ? formatFigure(metrics[metric]) : '-')),
      status === 'ok' ? '' : status,
    ]),
  ]);
}

export const command = defineCommand(
  'compare',
  'compare --taps=-3,19,47,19,-3 --algorithm generic,best --form direct,transposed',
  allOptions(),
)
  .argument('[file]', FILE_HELP)
  .action(async (file: string | undefined, options: CompareOptions) => {
    refuseOverwriting(options, ...(file === undefined ? [] : [file]));
    const comparison = { ...(await loadConstants(file, options)), ...crossingOf(options) };
    const { experiment, refusals } = await experimentOf(comparison);
    for (const [labels, reason] of refusals) remark(`Left out ${labels}: ${reason}`);
    const { records, results } = await runChosen(experiment, experiment.runs, options);
    const { goals, rows } = markParetoFront(records, options.pareto);
    if (options.json) {
      const front = rows.filter(({ pareto }) => pareto).map(({ record }) => record.id);
      printJson({ ...results, pareto: { goals, front } });
    } else {
      print(...tableOf(rows, goals), '', `* On the Pareto front of ${goals.join(', ')}.`);
    }
    failIfRunsDid(records);
  });
