// Binary words with a point, such as 0.0011, which look just like decimals.
import { InputError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { largest } from '../../numbers/integers.ts';
import { quoted } from '../../text.ts';
import { placeOf, type SourceFile, type Word } from './file.ts';

const FRACTION = /^([+-]?)(?:0b)?([01]*)\.([01]*)$/;
/** Fewer places doubts more binary files, and more decimal ones such as 0.11, 1.01. */
const DOUBTFUL_PLACES = 3;

/** Underscores may group the digits. */
function partsOf(text: string): RegExpExecArray | null {
  return FRACTION.exec(text.replace(/(?<=[01])_(?=[01])/g, ''));
}

export function isBinaryFraction(text: string): boolean {
  return partsOf(text) !== null && /\d/.test(text);
}

/** The words as integers of one length, and the places by which that has shifted them. */
export function withoutPoints(words: readonly Word[]): { words: Word[]; places: number } {
  const parts = words.map(({ text }) => partsOf(text.includes('.') ? text : `${text}.`));
  const places = largest(parts.map((part) => part?.[3].length ?? 0));
  const shifted = words.map((word, at) => {
    const part = parts[at];
    if (!part || !/\d/.test(word.text)) return word;
    return { ...word, text: part[1] + (part[2] || '0') + part[3].padEnd(places, '0') };
  });
  return { words: shifted, places };
}

/** For words of no stated radix. Decimals with several ones and no other digit are rare. */
export function doubtDecimals(file: SourceFile, words: readonly Word[]): void {
  const fractions = words.filter(({ text }) => /\.\d*1/.test(text));
  if (fractions.length < 2 || !words.every(({ text }) => /^[+-]?[01]*\.?[01]*$/.test(text))) return;
  const unlikely = fractions.find(({ text }) => {
    const places = text.split('.')[1];
    return places.length >= DOUBTFUL_PLACES && /1.*1/.test(places) && /0/.test(places);
  });
  if (unlikely) {
    throw new InputError(
      `${placeOf(file, unlikely)} may be a binary fraction, as the file has no digit but 0 and 1; give ${flag('radix')} 2 or 10.`,
    );
  }
  if (fractions.every(({ text }) => text.split('.')[1].length < DOUBTFUL_PLACES)) return;
  file.notes.add(
    `Took fractions such as ${quoted(fractions[0].text)} as decimal; ${flag('radix')} says otherwise.`,
  );
}
