// Where commas part values, a decimal comma or a separator of thousands would make two of one.
import { InputError } from '../../errors.ts';
import { placeOf, type SourceFile, textsOf, type Word } from './file.ts';
import { COMMENTS } from './lines.ts';

/** Each captures the digits after the mark. No list of integers is written in these ways. */
const SPLIT_NUMBERS = [
  // "0,25 0,5" and "-0,25, 0,5"
  /(?<![\w.,+-])[+-]?0,(\d{1,30}),?[ \t]{1,30}[+-]?0,\d{1,30}(?![\w.]|,\d)/,
  // "0,05" and "1,024"
  /(?<![\w.])(?:0|[1-9]\d{0,2})[,\u00a0](0\d{1,30})(?![\w.])/,
  // The narrow spaces that group digits.
  /(?<![\w.])\d{1,3}[\u202f\u2009](\d{3})(?![\w.])/,
];

/** For decimal words. Only the lines that gave several of them are looked at. */
export function refuseSplitNumbers(file: SourceFile, words: readonly Word[]): void {
  const texts = new Set(textsOf(words));
  const shared = words.filter(({ line }, at) => line === words[at - 1]?.line);
  if (shared.length === 0) return;
  const lines = file.text.split('\n');
  for (const line of new Set(shared.map((word) => word.line))) {
    const code = lines[line - 1].replace(COMMENTS, '');
    for (const pattern of SPLIT_NUMBERS) {
      const found = pattern.exec(code);
      if (!found || !texts.has(found[1])) continue;
      throw new InputError(
        `${placeOf(file, { text: found[0], line })} seems to have a decimal comma or a separator of thousands; write decimal points, and no grouping.`,
      );
    }
  }
}
