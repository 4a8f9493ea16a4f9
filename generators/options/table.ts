// Every option that decides a design. The flags, the experiments' schema and the library's types
// follow from this table. Records list their options in its order.
import { TECHNIQUES } from '../architectures/architecture.ts';
import { ARCHITECTURE_NAMES } from '../architectures/catalogue.ts';
import { DEFAULT_INPUT } from '../cost/model.ts';
import { FORMS } from '../dataflow/forms.ts';
import { LANGUAGES } from '../hdl/languages.ts';
import { INTERFACES } from '../interfaces/ports.ts';
import { RESET_POLARITIES, RESET_STYLES } from '../interfaces/reset.ts';
import { GAINS, OVERFLOWS, ROUNDINGS } from '../interfaces/shaping.ts';
import { LIMITS } from '../limits.ts';
import { DIGIT_SYSTEMS } from '../numbers/digits.ts';
import { EFFORTS } from '../search/effort.ts';
import {
  defaultOf,
  type Entry,
  type Product,
  PRODUCTS,
  section,
  type ValuesInForce,
  type ValuesOf,
} from './entry.ts';
import type { SOURCE_OPTIONS } from './sources.ts';
import {
  anyText,
  countOr,
  formatList,
  hertz,
  integerFrom,
  integerList,
  integerLists,
  oneOf,
  positiveNumber,
  seconds,
  textOrList,
  toggle,
  wordList,
  wordOrList,
} from './value-types.ts';

const HDL = ['block', 'fir'] as const;

export const OPTIONS = {
  ...section('Solving', PRODUCTS, {
    algorithm: {
      type: anyText,
      argument: 'name|file.mjs',
      help: 'one that "shiftadd algorithms" lists, or a module of your own',
      default: 'best',
    },
    variant: {
      type: wordList,
      argument: 'list',
      help: "the algorithm's own variants",
    },
    digits: { type: oneOf(DIGIT_SYSTEMS), argument: 'system', help: 'how constants are written' },
    objective: {
      type: oneOf(['adders', 'area']),
      argument: 'goal',
      help: 'what to minimise',
      default: (product: Product) => (product === 'block' || product === 'fir' ? 'area' : 'adders'),
    },
    maxDepth: {
      type: countOr(['min'], 'a whole number of adders, or "min"'),
      argument: 'n|min',
      help: 'the most adders in series',
    },
    effort: {
      type: oneOf(EFFORTS),
      argument: 'level',
      help: 'how long to search',
      default: 'normal',
    },
    seed: { type: integerFrom(0), argument: 'n', help: 'for every random choice', default: 1 },
    timeLimit: {
      type: seconds,
      argument: 'seconds',
      help: 'stop searching after this long',
    },
    target: {
      type: textOrList,
      argument: 'name|file.lib',
      help: 'what "area" means, and what is measured',
      default: 'ice40-hx8k',
      repeats: true,
    },
    inputWidth: {
      type: integerFrom(1, LIMITS.inputBits),
      argument: 'n',
      help: 'the bits of an input',
      default: DEFAULT_INPUT.width,
    },
    unsigned: { type: toggle, help: "inputs are unsigned, not two's complement" },
  }),
  ...section('Structure', PRODUCTS, {
    architecture: {
      type: oneOf([...ARCHITECTURE_NAMES, 'auto']),
      argument: 'kind',
      help: 'the hardware; auto, the default under a sample rate and a clock, takes the smallest',
      default: (_: Product, given: { sampleRate?: unknown; freq?: unknown }) =>
        given.sampleRate && given.freq ? 'auto' : 'parallel',
    },
    addersPerStage: {
      type: integerFrom(1, LIMITS.length),
      argument: 'n',
      help: 'pipelined: adders between registers',
      default: 1,
      implied: true,
      parameterOf: ['architecture', 'pipelined'],
    },
    digitSize: {
      type: integerFrom(1, LIMITS.length),
      argument: 'd',
      help: 'digit-serial: the bits of a digit',
      default: 1,
      implied: true,
      parameterOf: ['architecture', 'digit-serial'],
    },
    multipliers: {
      type: integerFrom(0, LIMITS.length),
      argument: 'm',
      help: 'DSP blocks that the graph may use beside its adders, or that mac may',
    },
  }),
  ...section('Tuning', PRODUCTS, {
    tuneRange: {
      type: integerFrom(0),
      argument: 'r',
      help: 'each integer may move by r',
      changesOutput: true,
    },
    tuneError: {
      type: integerFrom(0),
      argument: 'e',
      help: 'the most that the moves of a row or column add up to',
      changesOutput: true,
    },
    tuneTogether: {
      type: toggle,
      help: 'constants of equal magnitude move together',
      changesOutput: true,
    },
    candidates: {
      type: integerLists,
      help: 'for each constant, row by row, the values that it may take',
      absentFrom: ['flags', 'experiments'],
    },
  }),
  ...section('Input', ['solve', 'block'], {
    asSlots: { type: toggle, help: "take the file's columns for time slots", changesOutput: true },
  }),
  ...section('Tuning', ['taps', 'fir'], {
    errorBound: {
      type: positiveNumber,
      argument: 'e',
      help: 'the most by which the gain may differ from that of the real taps; chooses the scale',
      changesOutput: true,
    },
    tuneMask: {
      type: toggle,
      help: 'given taps may move as far as their mask allows',
      changesOutput: true,
    },
  }),
  ...section('Structure', HDL, {
    freq: {
      type: positiveNumber,
      argument: 'mhz',
      help: 'the clock to meet on the target; registers are placed for it',
    },
    freqMargin: {
      type: integerFrom(0, 1000),
      argument: 'percent',
      help: "how much faster than that the delay model must find the design; the target's own unless given",
    },
    datapath: {
      type: wordOrList(['plain', 'tuned'], TECHNIQUES),
      argument: 'kind',
      help: 'how adders are built, tuned for the area objective',
    },
  }),
  ...section('Ports', HDL, {
    interface: {
      type: oneOf(INTERFACES),
      argument: 'kind',
      help: 'their kind',
      default: (product: Product) => (product === 'fir' ? 'stream' : 'bare'),
    },
  }),
  ...section('Output', HDL, {
    name: {
      type: anyText,
      argument: 'module',
      help: "the module's name",
      default: (product: Product) => (product === 'fir' ? 'fir' : 'mult_block'),
      absentFrom: ['experiments'],
    },
    language: {
      type: oneOf(LANGUAGES),
      argument: 'hdl',
      help: 'the HDL',
      default: 'verilog',
      implied: true,
    },
  }),
  ...section('Ports', HDL, {
    resetPolarity: {
      type: oneOf(RESET_POLARITIES),
      argument: 'level',
      help: 'low for axis, else high',
    },
    resetStyle: {
      type: oneOf(RESET_STYLES),
      argument: 'style',
      help: "the reset's timing",
      default: 'sync',
      implied: true,
    },
    dropBits: {
      type: integerFrom(0, LIMITS.outputBits),
      argument: 'n',
      help: 'divide the outputs by 2^n',
      changesOutput: true,
    },
    rounding: {
      type: oneOf(ROUNDINGS),
      argument: 'rule',
      help: 'for that',
      default: 'floor',
      implied: true,
      changesOutput: true,
    },
    outputWidth: {
      type: integerFrom(1, LIMITS.outputBits),
      argument: 'n',
      help: 'the bits of each output',
      changesOutput: true,
    },
    overflow: {
      type: oneOf(OVERFLOWS),
      argument: 'rule',
      help: 'for that',
      default: 'wrap',
      implied: true,
      changesOutput: true,
    },
    gain: {
      type: oneOf(GAINS),
      argument: 'kind',
      help: 'drop the bits that give this gain',
      changesOutput: true,
    },
    maxError: {
      type: positiveNumber,
      argument: 'lsbs',
      help: 'how far an output may lie from the exact one; only the bits that this needs are built',
      changesOutput: true,
    },
    bias: {
      type: integerList,
      argument: 'list',
      help: 'an integer for each output, added before rounding',
      changesOutput: true,
    },
    unsignedOutput: { type: toggle, help: 'outputs are unsigned', changesOutput: true },
  }),
  ...section('Ports', ['block'], {
    inputFormats: {
      type: formatList,
      argument: 'list',
      help: 'the sign and width of each input, as in u8,s12',
      changesOutput: true,
    },
  }),
  ...section('Structure', ['fir'], {
    form: {
      type: oneOf(FORMS),
      argument: 'form',
      help: 'the filter form',
      default: (_: Product, given: { delayLimit?: unknown }) =>
        given.delayLimit === undefined ? 'transposed' : 'direct',
    },
    split: {
      type: integerFrom(1, LIMITS.length),
      argument: 'n',
      help: 'the parameter of a hybrid form',
      parameterOf: ['form', 'hybrid1', 'hybrid2', 'hybrid3'],
    },
    delayLimit: {
      type: countOr(['inf'], 'a whole number of samples, or "inf"'),
      argument: 'n|inf',
      help: 'boullis: share sums between samples up to n apart',
    },
    fold: {
      type: integerFrom(2, LIMITS.slots),
      argument: 'n',
      help: 'folded: the cycles for a sample',
      default: 2,
      implied: true,
      parameterOf: ['architecture', 'folded'],
    },
  }),
  ...section('Rates', ['taps', 'fir'], {
    sampleRate: { type: hertz, argument: 'rate', help: 'input samples a second, for each channel' },
    interpolate: {
      type: integerFrom(1, LIMITS.length),
      argument: 'l',
      help: 'raise the rate by this factor',
      changesOutput: true,
    },
  }),
  ...section('Rates', ['fir'], {
    decimate: {
      type: integerFrom(1, LIMITS.length),
      argument: 'm',
      help: 'lower the rate by this factor',
      changesOutput: true,
    },
    channels: {
      type: integerFrom(1, LIMITS.channels),
      argument: 'c',
      help: 'the channels whose words take turns',
      changesOutput: true,
    },
    lanes: {
      type: integerFrom(1, LIMITS.lanes),
      argument: 'p',
      help: 'the samples in each cycle',
      changesOutput: true,
    },
  }),
};

export type Options = ValuesOf<typeof OPTIONS>;
export type OptionsInForce = ValuesInForce<typeof OPTIONS>;
export type OptionName = keyof typeof OPTIONS | keyof typeof SOURCE_OPTIONS;

export const ENTRIES = Object.entries(OPTIONS) as [keyof Options, Entry][];

export function withDefaults(product: Product, given: Options): OptionsInForce {
  const values = ENTRIES.map(([name, entry]) => [
    name,
    given[name] ?? defaultOf(entry, product, given),
  ]);
  return Object.fromEntries(values);
}

/** Each option that is a parameter of that one, with the values that take it. */
export function parametersOf(owner: keyof Options): [keyof Options, string[]][] {
  return ENTRIES.flatMap(([name, { parameterOf }]) =>
    parameterOf?.[0] === owner ? [[name, parameterOf.slice(1)]] : [],
  );
}
