// A .coe file has no keyword for several sets, so people make one up, or write a comment.
import { InputError } from '../../../errors.ts';
import { flag } from '../../../flag.ts';
import { lineAt } from '../../../text.ts';
import type { SourceFile } from '../file.ts';

const COUNTS = [
  /(?:number.of.(?:\w{1,20}.)?|num_?|coef\w{0,8}_)(?:sets|filters)\W{1,9}(\d{1,4})\b/i,
  /;[ \t]{0,9}(\d{1,4}) (?:\w{1,20} )?(?:sets|filters|banks)\b/i,
];
const LENGTH =
  /;[^\n]{0,40}(?:number of (?:taps|coefficients)|filter length|taps per (?:set|filter))\W{1,20}(\d{1,9})\b/i;
const LABEL = /;[ \t]{0,9}(?:coef\w{0,8} )?(?:set|filter|bank)[ #_]{0,2}\d{1,4}\b/gi;

interface Statement {
  readonly sets: number;
  /** Its place in the text. */
  readonly index: number;
}

function statementsOn({ text }: SourceFile, listLengths: readonly number[]): Statement[] {
  const counts = COUNTS.map((pattern) => pattern.exec(text)).filter((found) => found !== null);
  const length = LENGTH.exec(text);
  const labels = [...text.matchAll(LABEL)];
  return [
    ...counts.map(({ 1: sets, index }) => ({ sets: Number(sets), index })),
    ...(length
      ? listLengths.map((count) => ({ sets: count / Number(length[1]), index: length.index }))
      : []),
    ...labels.slice(0, 1).map(({ index }) => ({ sets: labels.length, index })),
  ];
}

export function refuseStatedSets(file: SourceFile, listLengths: readonly number[]): void {
  if (file.options.sets !== undefined) return;
  const stated = statementsOn(file, listLengths).find(
    ({ sets }) => Number.isInteger(sets) && sets > 1,
  );
  if (!stated) return;
  throw new InputError(
    `Line ${lineAt(file.text, stated.index)} of ${file.name} suggests ${stated.sets} sets; give ${flag('sets', stated.sets)} and ${flag('set')}, or ${flag('sets', 1)} for one list.`,
  );
}
