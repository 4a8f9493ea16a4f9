// C or MATLAB that does nothing but set the elements of one array, each on a line of its own.
import { InputError } from '../../../errors.ts';
import { quoted } from '../../../text.ts';
import { type Format, type Found, placeOf, requireCount, type SourceFile } from '../file.ts';
import { COMMENTS, linesOf, trimmed, withoutComments } from '../lines.ts';
import { refuseFeedbackLabels } from '../roles.ts';
import { blockOf } from '../table/grid.ts';

/** A leading zero would mean octal in C. */
const ELEMENT =
  /^(\w{1,80}) ?([[(]) *(\d{1,9}) *[\])] *= *([-+]?(?!0\d)[\d.]{1,400}(?:e[-+]?\d{1,4})?)f? ?;$/i;
const DECLARATION =
  /^(?:(?:static )?(?:float|double) \w{1,80} ?\[ ?(\d{1,9}) ?\]|\w{1,80} ?= ?zeros\((?:1, ?(\d{1,9})|(\d{1,9}), ?1)\));$/;
const FUNCTION = /^(?:(?:static )?void \w{1,80} ?\([\w *,[\]]{0,200}\) ?\{?|[{}])$/;

function isFrame(line: string): boolean {
  return DECLARATION.test(line) || FUNCTION.test(line);
}

function read(file: SourceFile): Found {
  const lines = linesOf(file, withoutComments(file, COMMENTS)).map(trimmed);
  const elements = lines.filter(({ text }) => !isFrame(text));
  const parts = elements.map(({ text }) => ELEMENT.exec(text)!);
  refuseFeedbackLabels(
    file,
    parts.map(([, name, , index]) => `${name}${index}`),
  );
  const [, name, bracket] = parts[0];
  const first = bracket === '(' ? 1 : 0;
  const odd = parts.findIndex(
    ([, own, , index], at) => own !== name || Number(index) !== first + at,
  );
  if (odd >= 0) {
    throw new InputError(
      `${placeOf(file, elements[odd])} is not element ${first + odd} of ${quoted(name)}; set every element of one array, in order.`,
    );
  }
  const mention = new RegExp(`\\b${name}\\b`);
  for (const { text } of lines.filter((line) => mention.test(line.text))) {
    const size = DECLARATION.exec(text)?.slice(1).find(Boolean);
    if (size) requireCount(file, `The size of ${quoted(name)}`, Number(size), parts.length);
  }
  const words = parts.map(([, , , , text], at) => ({ text, line: elements[at].line }));
  return { format: 'assignments to elements', blocks: [blockOf(file, [words], name)] };
}

/** Without a declaration or a function around them, such lines are a table's labelled rows. */
function recognises(code: string): boolean {
  if (!/\bzeros\(|\b(?:void|float|double) /.test(code)) return false;
  const lines = code.split('\n').map((line) => line.trim());
  const others = lines.filter((line) => line !== '' && !isFrame(line));
  return lines.some(isFrame) && others.length > 1 && others.every((line) => ELEMENT.test(line));
}

export const elementAssignments: Format = { recognises, read };
