// What is wanted, in the user's terms. It holds no choice of method.
import type { Rates } from './dataflow/rates.ts';
import { InputError } from './errors.ts';
import { flag } from './flag.ts';
import type { Language } from './hdl/languages.ts';
import type { WantedPorts } from './interfaces/port-plan.ts';
import type { WantedShaping } from './interfaces/shaping.ts';
import { LIMITS } from './limits.ts';
import { commonFormat, type WordFormat } from './numbers/range.ts';
import type { Vector } from './numbers/vectors.ts';
import type { Product } from './options/entry.ts';
import { type Options, OPTIONS, type OptionsInForce, withDefaults } from './options/table.ts';
import { parseHertz } from './options/value-types.ts';
import { type Constants, type Freedom, hasSlots } from './tuning/choose.ts';
import type { Tolerance } from './tuning/tolerance.ts';

export interface Specification {
  readonly product: Product;
  readonly constants: Constants;
  /** How far the constants may move. */
  readonly freedom: Freedom;
  /** Where each input has its own, this is a signed one that holds them all. */
  readonly input: WordFormat;
  readonly inputFormats?: readonly WordFormat[];
  /** For each output. */
  readonly bias?: Vector;
  readonly ports: WantedPorts;
  /** The clock that the design must meet. */
  readonly freqMhz?: number;
  /** Of a filter with several rates, channels or lanes. */
  readonly rates?: Rates;
  /** Under a sample rate and a clock: the most cycles that a word may take. */
  readonly longestInterval?: number;
  /** Of the module. */
  readonly name: string;
  readonly language: Language;
}

function toleranceOf(options: Options): Tolerance | undefined {
  const { tuneRange: range, tuneError: error, tuneTogether: together, candidates } = options;
  if (candidates && range !== undefined) {
    throw new InputError('candidates and tuneRange contradict each other; give only one.');
  }
  const isFree = [range, error, candidates].some((freedom) => freedom !== undefined);
  if (together && !isFree && options.errorBound === undefined) {
    throw new InputError(
      `${flag('tuneTogether')} moves nothing alone; add ${flag('tuneRange')} or ${flag('tuneError')}.`,
    );
  }
  return isFree || together ? { range, error, together, candidates } : undefined;
}

/** No output lies nearer to every exact result. */
const LEAST_ERROR = 0.5;

function requireScaling({ dropBits, gain, rounding, outputWidth }: Options): void {
  if (gain && dropBits !== undefined) {
    throw new InputError(
      `${flag('gain', gain)} and ${flag('dropBits')} contradict each other; give only one.`,
    );
  }
  if (gain === 'fit' && outputWidth === undefined) {
    throw new InputError(`${flag('gain', gain)} has no width to fit; add ${flag('outputWidth')}.`);
  }
  if (rounding && dropBits === undefined && !gain) {
    throw new InputError(
      `${flag('rounding', rounding)} has no bits to round; add ${flag('dropBits')}.`,
    );
  }
}

function requireBound({ maxError, rounding }: Options): void {
  if (maxError === undefined) return;
  if (rounding && rounding !== 'faithful') {
    throw new InputError(
      `${flag('maxError')} and ${flag('rounding', rounding)} contradict each other; give only one.`,
    );
  }
  if (maxError >= LEAST_ERROR) return;
  throw new InputError(
    `${flag('maxError', maxError)} is less than rounding alone takes; give ${LEAST_ERROR} or more.`,
  );
}

function shapingOf(given: Options, all: OptionsInForce): WantedShaping | undefined {
  const { dropBits, gain, outputWidth, rounding, overflow, maxError, unsignedOutput } = all;
  requireScaling(given);
  requireBound(given);
  if (given.overflow && outputWidth === undefined && !unsignedOutput) {
    throw new InputError(
      `${flag('overflow', overflow)} has no width to keep; add ${flag('outputWidth')}.`,
    );
  }
  if (![dropBits, gain, outputWidth, maxError, unsignedOutput].some(Boolean)) return undefined;
  return {
    dropBits: dropBits ?? 0,
    rounding: maxError ? 'faithful' : rounding,
    width: outputWidth,
    overflow,
    ...(gain && { gain }),
    ...(maxError && { maxError }),
    ...(unsignedOutput && { isUnsigned: true }),
  };
}

function inputsOf(
  constants: Constants,
  { inputFormats: names, inputWidth, unsigned }: OptionsInForce,
): Pick<Specification, 'input' | 'inputFormats'> {
  if (!names) return { input: { width: inputWidth, signed: !unsigned } };
  const other =
    (hasSlots(constants) && flag('slots')) ||
    (unsigned && flag('unsigned')) ||
    (inputWidth !== OPTIONS.inputWidth.default && flag('inputWidth'));
  if (other) {
    throw new InputError(`${flag('inputFormats')} does not go with ${other}; give only one.`);
  }
  const inputFormats = names.map((name) => ({
    width: Number(name.slice(1)),
    signed: name[0] === 's',
  }));
  const wide = inputFormats.findIndex(({ width }) => width > LIMITS.inputBits);
  if (wide < 0) return { input: commonFormat(inputFormats, true), inputFormats };
  throw new InputError(
    `${flag('inputFormats')} has ${names[wide]}, which is past the limit; use at most ${LIMITS.inputBits} bits.`,
  );
}

function biasOf(constants: Constants, { bias }: Options): Vector | undefined {
  if (bias && constants.bias) {
    throw new InputError(
      `${flag('bias')} and ${flag('biasFile')} contradict each other; give only one.`,
    );
  }
  return bias?.map(BigInt) ?? constants.bias;
}

export function sampleRateOf({ sampleRate }: Options): number | undefined {
  return typeof sampleRate === 'string' ? parseHertz(sampleRate) : sampleRate;
}

/** Lanes that nobody has stated are as few as carry the samples, on the faster side. */
function ratesOf(options: Options): Pick<Specification, 'rates' | 'longestInterval'> {
  const { interpolate: up = 1, decimate: down = 1, channels = 1, freq } = options;
  const sampleRate = sampleRateOf(options);
  if (sampleRate && !freq) {
    throw new InputError(
      `${flag('sampleRate')} needs a clock to count cycles by; add ${flag('freq')}.`,
    );
  }
  // A clock of 24.576 MHz is 512 times 48 kHz, though not in doubles.
  const cycles =
    freq && sampleRate && (Math.round(freq * 1e9) / 1e3 / (sampleRate * channels)) * (1 + 1e-12);
  const needed = cycles && channels === 1 ? Math.ceil(Math.ceil(up / down) / cycles) : 1;
  const { lanes = Math.min(needed, LIMITS.lanes) } = options;
  if (lanes > 1 && channels > 1) {
    throw new InputError(
      `${flag('lanes')} and ${flag('channels')} contradict each other, as channels take turns on a datapath with time to spare; build a filter for each channel.`,
    );
  }
  const rates = { up, down, channels, lanes };
  return {
    ...(Object.values(rates).some((factor) => factor > 1) && { rates }),
    ...(cycles && { longestInterval: Math.floor(cycles * lanes) }),
  };
}

/** Refuses options that say nothing without another. */
export function specificationOf(
  product: Product,
  constants: Constants,
  given: Options,
): Specification {
  const all = withDefaults(product, given);
  const { resetPolarity, resetStyle, errorBound } = given;
  return {
    product,
    constants,
    ports: { interface: all.interface, shaping: shapingOf(given, all), resetPolarity, resetStyle },
    freedom: { tolerance: toleranceOf(given), errorBound, withinMask: given.tuneMask },
    ...inputsOf(constants, all),
    bias: biasOf(constants, given),
    freqMhz: all.freq,
    ...(product === 'fir' && ratesOf(given)),
    name: all.name,
    language: all.language,
  };
}
