// The types of options' values: how each is read from a flag's text, and checked in a document.
import { z } from 'zod';
import { parseDecimal } from '../coefficients/parse.ts';
import { listChoices } from '../errors.ts';

export interface TextType<Value> {
  /** Completes "give ...". */
  readonly expected: string;
  /** Set where the help should show that too. */
  readonly isListed?: boolean;
  /** Undefined where the text will not do. */
  parse(text: string): Value | undefined;
}

export interface ValueType<Value> extends TextType<Value> {
  readonly schema: z.ZodType<Value>;
}

const WHOLE = /^[+-]?\d{1,150}$/;

/** Its flag takes no value. */
export const toggle: ValueType<boolean> = {
  expected: 'true or false',
  parse: () => true,
  schema: z.boolean(),
};

export const anyText: ValueType<string> = {
  expected: 'a text',
  parse: (text) => text,
  schema: z.string(),
};

/** A flag gives the list by being repeated. */
export const textOrList: ValueType<string | readonly string[]> = {
  ...anyText,
  schema: z.union([z.string(), z.array(z.string()).min(1)], 'give a text, or a list of texts'),
};

export function integerFrom(least: number, greatest = Number.MAX_SAFE_INTEGER): ValueType<number> {
  return {
    expected: `a whole number from ${least} to ${greatest}`,
    parse(text) {
      const value = Number(text);
      return /^[+-]?\d+$/.test(text) && least <= value && value <= greatest ? value : undefined;
    },
    schema: z.int().min(least).max(greatest),
  };
}

export function oneOf<const Choice extends string>(choices: readonly Choice[]): ValueType<Choice> {
  return {
    expected: listChoices(choices),
    isListed: true,
    parse: (text) => choices.find((choice) => choice === text),
    schema: z.enum(choices),
  };
}

export function countOr<const Word extends string>(
  words: readonly Word[],
  expected: string,
): ValueType<number | Word> {
  const choices = listChoices(['a whole number', ...words.map((word) => `"${word}"`)]);
  return {
    expected,
    parse: (text) => oneOf(words).parse(text) ?? integerFrom(0, 1e9).parse(text),
    schema: z.union([z.int().min(0), z.enum(words)], `give ${choices}`),
  };
}

/** One of the words, or a list of the items. */
export function wordOrList<const Word extends string, const Item extends string>(
  words: readonly Word[],
  items: readonly Item[],
): ValueType<Word | readonly Item[]> {
  const list = `a list of ${listChoices(items)}`;
  return {
    expected: `${words.join(', ')}, or ${list}`,
    isListed: true,
    parse(text) {
      const given = text.split(',').map(oneOf(items).parse);
      return given.every((item) => item !== undefined) ? given : oneOf(words).parse(text);
    },
    schema: z.union(
      [z.enum(words), z.array(z.enum(items))],
      `give ${words.map((word) => `"${word}"`).join(', ')}, or ${list}`,
    ),
  };
}

export const positiveBigInteger: TextType<bigint> = {
  expected: 'a whole number above 0',
  parse: (text) => (/^\d{1,80}$/.test(text) && BigInt(text) > 0n ? BigInt(text) : undefined),
};

export const positiveNumber: ValueType<number> = {
  expected: 'a number above 0',
  parse(text) {
    const value = Number(text);
    return parseDecimal(text) && value > 0 && value < Infinity ? value : undefined;
  },
  schema: z.number().positive(),
};

const MULTIPLES: Record<string, string> = { '': '0', k: '3', M: '6', G: '9' };
const HERTZ = /^(\d+\.?\d*|\.\d+) ?([kMG]?)(?:Hz)?$/;

/** 48000, 44.1k, 100M or 20kHz. */
export function parseHertz(text: string): number | undefined {
  const [, digits, prefix] = HERTZ.exec(text) ?? [];
  const value = digits ? Number(`${digits}e${MULTIPLES[prefix]}`) : positiveNumber.parse(text);
  return value || undefined;
}

export const hertz: ValueType<number | string> = {
  expected: 'a rate above 0, such as 48000, 48k or 100M',
  parse: parseHertz,
  schema: z.union(
    [z.number().positive(), z.string().refine(parseHertz)],
    'give a rate above 0, such as 48000 or "48k"',
  ),
};

export const seconds = { ...positiveNumber, expected: 'a number of seconds above 0' };

export const numberList: TextType<number[]> = {
  expected: 'numbers with commas between them',
  parse(text) {
    const parts = text.split(',').map((part) => part.trim());
    return parts.every((part) => parseDecimal(part)) ? parts.map(Number) : undefined;
  },
};

export const wordList: ValueType<readonly string[]> = {
  expected: 'words with commas between them',
  parse: (text) => (/^[\w-]+(,[\w-]+)*$/.test(text) ? text.split(',') : undefined),
  schema: z.array(z.string()),
};

/** A document gives those beyond ±2^53 as decimal strings, and a program may give bigints. */
export const integerList: ValueType<readonly (number | bigint | string)[]> = {
  expected: 'whole numbers with commas between them',
  parse(text) {
    const parts = text.split(',').map((part) => part.trim());
    return parts.every((part) => WHOLE.test(part)) ? parts : undefined;
  },
  schema: z.array(z.union([z.int(), z.bigint(), z.string().regex(WHOLE)], 'give a whole number')),
};

const FORMAT = /^[us][1-9]\d?$/;

export const formatList: ValueType<readonly string[]> = {
  expected: 'formats such as u8,s12: u for unsigned or s for signed, then the bits',
  parse(text) {
    const parts = text.split(',').map((part) => part.trim());
    return parts.every((part) => FORMAT.test(part)) ? parts : undefined;
  },
  schema: z.array(z.string().regex(FORMAT, 'give a format such as "u8" or "s12"')),
};

/** A program's integers: numbers where those are exact, and else bigints. */
export const integers = z.array(
  z
    .custom<number | bigint>(
      (value) => typeof value === 'bigint' || Number.isSafeInteger(value),
      'give a whole number, as a bigint beyond ±2^53',
    )
    .transform((value) => BigInt(value)),
);

/** Only a program can give these. */
export const integerLists: ValueType<readonly (readonly bigint[])[]> = {
  expected: 'lists of whole numbers',
  parse: () => undefined,
  schema: z.array(integers),
};
