// Parsers for the values of options. Each refusal names the option, the value and the cure.
import { Option } from 'commander';
import { parseDecimal } from '../generators/coefficients/parse.ts';
import { InputError, listChoices } from '../generators/errors.ts';

/** Turns an option's text into its value, or gives undefined where the text will not do. */
export interface ValueType<Value> {
  readonly expected: string;
  parse(text: string): Value | undefined;
}

export function integerFrom(least: number, greatest: number): ValueType<number> {
  return {
    expected: `a whole number from ${least} to ${greatest}`,
    parse(text) {
      const value = Number(text);
      return /^[+-]?\d+$/.test(text) && least <= value && value <= greatest ? value : undefined;
    },
  };
}

export function oneOf<Choice extends string>(choices: readonly Choice[]): ValueType<Choice> {
  return {
    expected: listChoices(choices),
    parse: (text) => choices.find((choice) => choice === text),
  };
}

export const positiveBigInteger: ValueType<bigint> = {
  expected: 'a whole number above 0',
  parse: (text) => (/^\d{1,80}$/.test(text) && BigInt(text) > 0n ? BigInt(text) : undefined),
};

export const positiveNumber: ValueType<number> = {
  expected: 'a number above 0',
  parse(text) {
    const value = Number(text);
    return parseDecimal(text) && value > 0 && value < Infinity ? value : undefined;
  },
};

export const seconds = { ...positiveNumber, expected: 'a number of seconds above 0' };

export const numberList: ValueType<number[]> = {
  expected: 'numbers with commas between them',
  parse(text) {
    const parts = text.split(',').map((part) => part.trim());
    return parts.every((part) => parseDecimal(part)) ? parts.map(Number) : undefined;
  },
};

export const wordList: ValueType<string[]> = {
  expected: 'words with commas between them',
  parse: (text) => (/^[\w-]+(,[\w-]+)*$/.test(text) ? text.split(',') : undefined),
};

export const depthLimit: ValueType<number | 'min'> = {
  expected: 'a whole number of adders, or "min"',
  parse: (text) => (text === 'min' ? text : integerFrom(0, 1e9).parse(text)),
};

export const delayLimit: ValueType<number> = {
  expected: 'a whole number of samples, or "inf"',
  parse: (text) => (text === 'inf' ? Infinity : integerFrom(0, 1e9).parse(text)),
};

export function typedOption<Value>(flags: string, help: string, type: ValueType<Value>): Option {
  const option = new Option(flags, help);
  return option.argParser((text) => {
    const value = type.parse(text);
    if (value !== undefined) return value;
    throw new InputError(
      `${option.long} cannot be ${JSON.stringify(text)}; give ${type.expected}.`,
    );
  });
}

/** For data, where a second value would silently replace the first. */
export function onceOption(flags: string, help: string): Option {
  const option = new Option(flags, help);
  return option.argParser((text: string, previous: string | undefined) => {
    if (previous === undefined) return text;
    throw new InputError(`${option.long} is given twice; put all the numbers in one.`);
  });
}

export function choiceOption(flags: string, help: string, choices: readonly string[]): Option {
  return typedOption(flags, `${help}: ${listChoices(choices)}`, oneOf(choices));
}

export function inGroup(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(`${heading}:`));
}

/** Refuses more than one of the options, which are keyed by their flags. */
export function requireAtMostOne(options: Record<string, unknown>): void {
  const given = Object.keys(options).filter((flag) => options[flag] !== undefined);
  if (given.length > 1) {
    throw new InputError(`${given[0]} and ${given[1]} contradict each other; give only one.`);
  }
}
