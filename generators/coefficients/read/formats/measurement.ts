// Impulse responses from measuring tools such as REW, whose header is numbers too: each stands on
// a line of its own, with a comment that names it.
import { InputError } from '../../../errors.ts';
import { quoted } from '../../../text.ts';
import { type Format, type Found, requireCount, someOf, type SourceFile } from '../file.ts';
import { readTable } from '../table/table.ts';

/** More finds the end of a longer header, and is searched in every file. */
const HEADER_CHARACTERS = 8000;
const NAMED_VALUE =
  /^[ \t"]*([-+]?[\d.][\d.,]{0,40}(?:e[-+]?\d+)?)["\s,;]{0,20}(?:\/\/|#|%|;)[ \t]*([a-z][^\n]*)/i;
const LENGTH =
  /^(?:(?:response |filter |ir )?length|(?:number of|no\.? of|num) ?(?:taps|samples|points|coef\w*))\b\D*$/i;
const SETTING =
  /^(?:peak (?:index|value before)|sampl(?:e|ing) ?(?:rate|interval|freq|period)|fs\b|start time|data offset|(?:filter )?order\b)\D*$/i;

interface Header {
  readonly facts: { readonly name: string; readonly value: string }[];
  /** How many lines it takes. */
  readonly length: number;
}

const NAME_ABOVE =
  /^[ \t]*(?:\/\/|#|%|;)[ \t]*([a-z][^\n]{0,80})\n[ \t]*([\d.]{1,40})[ \t]*(?=\n\s{0,9}(?:\/\/|#|%|;))/gim;

function isHeaderName(name: string): boolean {
  return LENGTH.test(name) || SETTING.test(name);
}

/** Moves a comment that names the lone number below it to that number's line. */
function withNamesBeside(file: SourceFile): SourceFile {
  const head = file.text
    .slice(0, HEADER_CHARACTERS)
    .replace(NAME_ABOVE, (all, name: string, value: string) =>
      isHeaderName(name) ? `\n${value} # ${name}` : all,
    );
  return { ...file, text: head + file.text.slice(HEADER_CHARACTERS) };
}

/** The named numbers before the first number without a name. */
function headerOf({ text }: SourceFile): Header {
  const lines = text.slice(0, HEADER_CHARACTERS).split('\n');
  const first = lines.findIndex(
    (line) => /^[ \t"]*[-+]?\.?\d/.test(line) && !NAMED_VALUE.test(line),
  );
  const start = lines.findIndex((line) => /^\W{0,9}Data start\W{0,20}$/i.test(line));
  const length = start >= 0 ? start + 1 : first < 0 ? lines.length : first;
  const facts = lines.slice(0, length).flatMap((line) => {
    const [, value, name] = NAMED_VALUE.exec(line) ?? [];
    return name ? { name: name.replace(/[\s",;]{1,99}$/, ''), value } : [];
  });
  return { facts, length };
}

function read(given: SourceFile): Found {
  const file = withNamesBeside(given);
  const { facts, length } = headerOf(file);
  const stated = facts.find(({ name }) => LENGTH.test(name));
  const lines = file.text.split('\n');
  if (!stated && !/Data start/i.test(lines[length - 1])) {
    const line = lines.findIndex((each) => NAMED_VALUE.test(each)) + 1;
    throw new InputError(
      `Line ${line} of ${file.name} starts a header of numbers, whose end is in doubt; remove the header, or make it a comment with #.`,
    );
  }
  file.notes.add(`Skipped the header values ${someOf(facts.map(({ name }) => quoted(name)))}.`);
  if (/^\W{0,9}IR is normalised/m.test(file.text)) {
    file.notes.add('The response is normalised; its former peak value is not applied.');
  }
  const found = readTable({ ...file, text: '\n'.repeat(length) + lines.slice(length).join('\n') });
  const rows = found.blocks[0]?.rows ?? [];
  const count = rows.length === 1 ? rows[0].length : rows.length;
  if (stated) requireCount(file, quoted(stated.name), parseInt(stated.value), count);
  return { ...found, format: 'a measured impulse response' };
}

export const measurement: Format = {
  recognises: (_, file) =>
    headerOf(withNamesBeside(file)).facts.some(({ name }) => isHeaderName(name)),
  read,
};
