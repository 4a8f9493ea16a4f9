// MATLAB's .fcf: labelled columns under comments that state their length and number format.
import { InputError } from '../../../errors.ts';
import { flag } from '../../../flag.ts';
import { timesPowerOfTwo, whole } from '../../fraction.ts';
import type { Fraction } from '../../parse.ts';
import {
  type Block,
  type Format,
  type Found,
  placeOf,
  recursive,
  requireCount,
  type SourceFile,
  type Word,
} from '../file.ts';
import { linesOf, trimmed, wordsOf } from '../lines.ts';
import { badWord, numbersOf } from '../numbers.ts';

interface Section {
  readonly name: 'Numerator' | 'Denominator';
  readonly words: Word[];
  /** The "% key : value" comments above it, by their keys in lower case. */
  readonly facts: ReadonlyMap<string, string>;
}

const FACTS = [
  'coefficient format',
  'filter structure',
  'filter length',
  'numerator length',
  'denominator length',
  'numerator',
  'denominator',
];

const RADIXES = new Map<string, 2 | 10 | 16>([
  ['Binary', 2],
  ['Decimal', 10],
  ['Hexadecimal', 16],
]);

/** The bits of the exponent in an IEEE 754 number, by the bits of the whole. */
const EXPONENT_BITS = new Map([
  [32, 8],
  [64, 11],
]);

/** MATLAB translates the labels; Chinese and Japanese share these two. */
function sectionName(file: SourceFile, label: Word): Section['name'] {
  if (/^(?:numerator|分子)/i.test(label.text)) return 'Numerator';
  if (/^(?:denominator|分母)/i.test(label.text)) return 'Denominator';
  if (/^sos/i.test(label.text)) throw recursive(file, 'it lists second-order sections');
  throw new InputError(
    `${placeOf(file, label)} starts no list of taps; convert the filter to one direct-form FIR filter, and export that.`,
  );
}

function sectionsOf(file: SourceFile): Section[] {
  const sections: Section[] = [];
  const facts = new Map<string, string>();
  for (const { text, line } of linesOf(file, file.text).map(trimmed)) {
    const fact = /^%([^:]{1,40}):(.{0,80})/.exec(text);
    const key = fact?.[1].trim().toLowerCase() ?? '';
    if (fact && FACTS.includes(key)) facts.set(key, fact[2].trim());
    const data = { text: text.split('%', 1)[0].trim(), line };
    if (data.text === '') continue;
    const isLabel = /[:：]$|^(?:stage|section)\b/i.test(data.text);
    if (isLabel || sections.length === 0) {
      const name = isLabel ? sectionName(file, data) : 'Numerator';
      sections.push({ name, words: [], facts: new Map(facts) });
    }
    if (!isLabel) for (const word of wordsOf(data)) sections.at(-1)!.words.push(word);
  }
  return sections;
}

function floatOf(file: SourceFile, word: Word, radix: 2 | 16): Fraction {
  const digits = radix === 2 ? /^[01]+$/ : /^[\da-f]+$/i;
  if (!digits.test(word.text)) throw badWord(file, word, [word], radix);
  const size = word.text.length * Math.log2(radix);
  const exponentBits = EXPONENT_BITS.get(size);
  if (!exponentBits) {
    throw new InputError(
      `${placeOf(file, word)} is no floating-point word, and no width is stated; give ${flag('wordWidth')}.`,
    );
  }
  const bits = BigInt((radix === 2 ? '0b' : '0x') + word.text);
  const fractionBits = size - exponentBits - 1;
  const exponent = Number(BigInt.asUintN(exponentBits, bits >> BigInt(fractionBits)));
  if (exponent === 2 ** exponentBits - 1) {
    throw new InputError(`${placeOf(file, word)} is no finite number; design the filter again.`);
  }
  const magnitude =
    BigInt.asUintN(fractionBits, bits) + (exponent > 0 ? 1n << BigInt(fractionBits) : 0n);
  const signed = whole(BigInt.asIntN(size, bits) < 0n ? -magnitude : magnitude);
  const bias = 2 ** (exponentBits - 1) - 1;
  return timesPowerOfTwo(signed, Math.max(exponent, 1) - bias - fractionBits);
}

function valuesOf(file: SourceFile, { name, facts }: Section, words: readonly Word[]): Fraction[] {
  const radix = RADIXES.get(facts.get('coefficient format') ?? '') ?? file.options.radix ?? 10;
  if (radix === 10) return numbersOf(file, words, { radix });
  const fixed = /^([su])(\d{1,3}),(-?\d{1,3})\b/.exec(facts.get(name.toLowerCase()) ?? '');
  if (!fixed) {
    const { wordWidth, radix: given = radix } = file.options;
    if (wordWidth !== undefined || given !== radix) return numbersOf(file, words, { radix });
    file.notes.add('Took the words as IEEE 754 floating-point numbers.');
    return words.map((word) => floatOf(file, word, radix));
  }
  const [width, fraction] = [Number(fixed[2]), Number(fixed[3])];
  const stored = numbersOf(file, words, { radix, width, unsigned: fixed[1] === 'u' });
  if (name === 'Numerator' && file.options.fracBits === undefined) {
    file.notes.add(
      `Took the stored integers, which are the file's coefficients times 2^${fraction}.`,
    );
    return stored;
  }
  return stored.map((value) => timesPowerOfTwo(value, -fraction));
}

function blockOf(file: SourceFile, section: Section): Block {
  const { name, facts, words } = section;
  if (/cascade|parallel/i.test(facts.get('filter structure') ?? '')) {
    throw new InputError(
      `${file.name} holds a filter of several stages; convert it to one direct-form FIR filter, and export that.`,
    );
  }
  const length =
    facts.get(`${name.toLowerCase()} length`) ??
    (name === 'Numerator' ? facts.get('filter length') : undefined);
  if (length && /^\d+$/.test(length))
    requireCount(file, 'The stated length', Number(length), words.length);
  return { name, rows: [words], numbers: (chosen) => valuesOf(file, section, chosen) };
}

function read(file: SourceFile): Found {
  const sections = sectionsOf(file);
  const hasDenominator = sections.some(
    ({ name, words }) => name === 'Denominator' && words.length > 0,
  );
  if (!hasDenominator && /^%[ \t]*Discrete-Time IIR/m.test(file.text)) {
    throw recursive(file, 'its header says');
  }
  return {
    format: 'a MATLAB .fcf file',
    blocks: sections.map((section) => blockOf(file, section)),
  };
}

function recognises(code: string, { text }: SourceFile): boolean {
  if (/^% Coefficient Format: (?:Hex|Bin)/m.test(text)) return true;
  if (/^% Coefficient Format:/m.test(text)) return /[:：][ \t]*$/m.test(code);
  return /^[ \t]*(?:numerator|sos matrix|分子)[:：][ \t]*$/im.test(code);
}

export const fcf: Format = { recognises, read };
