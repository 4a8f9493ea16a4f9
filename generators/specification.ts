// What is wanted, in the user's terms. It holds no choice of method.
import { InputError } from './errors.ts';
import { flag } from './flag.ts';
import type { Language } from './hdl/languages.ts';
import type { WantedPorts } from './interfaces/port-plan.ts';
import type { Shaping } from './interfaces/shaping.ts';
import type { WordFormat } from './numbers/range.ts';
import type { Product } from './options/entry.ts';
import { type Options, type OptionsInForce, withDefaults } from './options/table.ts';
import type { Constants, Freedom } from './tuning/choose.ts';
import type { Tolerance } from './tuning/tolerance.ts';

export interface Specification {
  readonly product: Product;
  readonly constants: Constants;
  /** How far the constants may move. */
  readonly freedom: Freedom;
  readonly input: WordFormat;
  readonly ports: WantedPorts;
  /** The clock that the design must meet. */
  readonly freqMhz?: number;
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

function shapingOf(given: Options, all: OptionsInForce): Shaping | undefined {
  const { dropBits, outputWidth, rounding, overflow } = all;
  if (given.rounding && dropBits === undefined) {
    throw new InputError(
      `${flag('rounding', rounding)} has no bits to round; add ${flag('dropBits')}.`,
    );
  }
  if (given.overflow && outputWidth === undefined) {
    throw new InputError(
      `${flag('overflow', overflow)} has no width to keep; add ${flag('outputWidth')}.`,
    );
  }
  if (!dropBits && outputWidth === undefined) return undefined;
  return { dropBits: dropBits ?? 0, rounding, width: outputWidth, overflow };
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
    freedom: { tolerance: toleranceOf(given), errorBound },
    input: { width: all.inputWidth, signed: !all.unsigned },
    freqMhz: all.freq,
    name: all.name,
    language: all.language,
  };
}
