// The options that say which constants are meant. Experiments give theirs as instances.
import type { Kaiser } from '../coefficients/design/kaiser.ts';
import { TRANSFORMS } from '../coefficients/transforms.ts';
import { LIMITS } from '../limits.ts';
import { PRODUCTS, section, type ValuesOf } from './entry.ts';
import {
  anyText,
  integerFrom,
  numberList,
  oneOf,
  parseHertz,
  positiveBigInteger,
  positiveNumber,
  type TextType,
  toggle,
} from './value-types.ts';

const FILTERS = ['taps', 'fir'] as const;
const BITS = LIMITS.constantBits;
/** A fraction of Nyquist, or a frequency. */
export type Edge = number | { readonly hertz: number };

const edgeList: TextType<Edge[]> = {
  expected: 'numbers with commas between them, or frequencies such as 20kHz',
  parse(text) {
    const edges = text.split(',').map((part): Edge | undefined => {
      const hertz = /(Hz|[kMG])$/.test(part.trim()) ? parseHertz(part.trim()) : undefined;
      return hertz === undefined ? numberList.parse(part)?.[0] : { hertz };
    });
    return edges.every((edge) => edge !== undefined) ? edges : undefined;
  },
};

const EDGES = { type: edgeList, help: 'band edges, as fractions of Nyquist or in Hz' };

export const kaiserWindow: TextType<Kaiser> = {
  expected: "the window's beta, such as 8.6, or an attenuation such as 60dB",
  parse(text) {
    const [, decibels] = /^(.*)dB$/i.exec(text) ?? [];
    const value = text === '0' ? 0 : positiveNumber.parse(decibels ?? text);
    if (value === undefined) return undefined;
    return decibels ? { attenuation: value } : { beta: value };
  },
};

const radix: TextType<2 | 10 | 16> = {
  expected: '2, 10 or 16',
  parse: (text) => ([2, 10, 16] as const).find((base) => String(base) === text),
};

const counts = integerFrom(3, LIMITS.length);
const lengths: TextType<number | 'auto'> = {
  expected: `${counts.expected}, or "auto"`,
  parse: (text) => (text === 'auto' ? text : counts.parse(text)),
};

/** In decibels, a pass band's ripple is from peak to peak, and a stop band's is its attenuation. */
const ripples: TextType<number[]> = {
  expected: 'deviations such as 0.01,0.001, or decibels such as 0.1dB,60dB',
  parse(text) {
    const inDecibels = /^([^,]+)dB,([^,]+)dB$/i.exec(text);
    if (!inDecibels) return numberList.parse(text);
    const [pass, stop] = inDecibels.slice(1).map((part) => positiveNumber.parse(part.trim()));
    if (pass === undefined || stop === undefined) return undefined;
    const ratio = 10 ** (pass / 20);
    return [(ratio - 1) / (ratio + 1), 10 ** (-stop / 20)];
  },
};

export const SOURCE_OPTIONS = {
  ...section('Input', FILTERS, {
    taps: {
      type: anyText,
      argument: 'list',
      help: 'the taps, as in --taps=-3,0,19',
      once: true,
      absentFrom: ['library'],
    },
  }),
  ...section('Input', ['solve', 'block'], {
    constants: {
      type: anyText,
      argument: 'list',
      help: 'constants for one input, as in --constants=29,43',
      once: true,
      absentFrom: ['library'],
    },
    matrix: {
      type: anyText,
      argument: 'rows',
      help: 'a row for each output, as in --matrix="11 17; 19 33"',
      once: true,
      absentFrom: ['library'],
    },
    slots: {
      type: anyText,
      argument: 'rows',
      help: 'likewise, with a column for each time slot',
      once: true,
      absentFrom: ['library'],
    },
    transform: { type: oneOf(TRANSFORMS), argument: 'name', help: 'a named matrix' },
    size: {
      type: integerFrom(1, Math.sqrt(LIMITS.matrixEntries)),
      argument: 'n',
      help: 'the points of the transform',
    },
  }),
  ...section('Input', ['block', 'fir'], {
    graph: {
      type: anyText,
      argument: 'file',
      help: "build this graph, from solve --json or in RPAG's notation, as it is",
    },
    biasFile: {
      type: anyText,
      argument: 'file',
      help: 'a bias for each output, which is scaled as the constants are',
      absentFrom: ['library'],
    },
    inputFracBits: {
      type: integerFrom(-BITS, BITS),
      argument: 'q',
      help: 'for those biases: an input stands for its integer over 2^q',
    },
  }),
  ...section('Designing', FILTERS, {
    lowpass: { ...EDGES, argument: 'pass,stop' },
    highpass: { ...EDGES, argument: 'stop,pass' },
    bandpass: { ...EDGES, argument: 'stop,pass,pass,stop' },
    bandstop: { ...EDGES, argument: 'pass,stop,stop,pass' },
    halfBand: {
      type: edgeList,
      argument: 'pass',
      help: 'a half-band filter whose pass band ends there',
    },
    nyquist: { type: numberList, argument: 'l', help: 'a low-pass with a zero at every l-th tap' },
    rootRaisedCosine: {
      type: numberList,
      argument: 'samples,roll-off',
      help: 'a pulse with so many samples in a symbol',
    },
    hilbert: {
      type: edgeList,
      argument: 'pass',
      help: 'a Hilbert transformer whose pass band starts there',
    },
    kaiser: { type: kaiserWindow, argument: 'beta|dB', help: "design by Kaiser's window" },
    length: {
      type: lengths,
      argument: 'n|auto',
      help: 'the number of taps; under a mask, auto is the cheapest',
    },
    ripple: { type: ripples, argument: 'pass,stop', help: `a mask to keep: ${ripples.expected}` },
    freeGain: { type: toggle, help: 'the mask may hold about any gain in the pass band' },
    weights: { type: numberList, argument: 'list', help: 'the weight of each band (equal)' },
    minimumPhase: { type: toggle, help: 'minimum phase instead of linear phase' },
  }),
  ...section('Reading a file', PRODUCTS, {
    radix: { type: radix, argument: '2|10|16', help: 'the base, where the file does not say' },
    wordWidth: {
      type: integerFrom(1, BITS),
      argument: 'n',
      help: "the bits of two's complement words",
    },
    set: { type: integerFrom(0, 1e6), argument: 'k', help: 'which row, column or bank, from 0' },
    sets: {
      type: integerFrom(1, LIMITS.length),
      argument: 'n',
      help: 'the file holds n sets of equal length, one after the other',
    },
  }),
  ...section('Quantising', PRODUCTS, {
    fracBits: { type: integerFrom(-BITS, BITS), argument: 'q', help: 'round each value times 2^q' },
    coefBits: {
      type: integerFrom(2, BITS),
      argument: 'b',
      help: 'scale by the largest power of two that fits b signed bits (16 for fractions)',
    },
    peak: { type: positiveBigInteger, argument: 'p', help: 'scale the largest magnitude to p' },
  }),
};

export type SourceOptions = ValuesOf<typeof SOURCE_OPTIONS>;
