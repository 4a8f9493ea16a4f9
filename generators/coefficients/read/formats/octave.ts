// Octave's `save -text`: each variable under comments that give its name, type and size.
import { InputError } from '../../../errors.ts';
import { quoted } from '../../../text.ts';
import {
  type Block,
  complex,
  type Format,
  type Found,
  requireCount,
  type SourceFile,
  type Word,
} from '../file.ts';
import { linesOf, trimmed, wordsOf } from '../lines.ts';
import { numbersOf, statedInteger } from '../numbers.ts';
import { mayBeDenominator } from '../roles.ts';

interface Variable {
  readonly name: string;
  readonly facts: Map<string, Word>;
  readonly lines: Word[];
}

const NUMERIC = /^(?:global )?(?:(?:float|u?int\d+) )?(?:matrix|scalar)$/;
const NO_NUMBERS = /string|bool|struct|cell|function|null/;

function variablesOf(file: SourceFile): Variable[] {
  const variables: Variable[] = [];
  for (const { text, line } of linesOf(file, file.text).map(trimmed)) {
    const [, key, value] = /^[#%] (name|type|rows|columns|ndims): (.*)/.exec(text) ?? [];
    if (key === 'name') variables.push({ name: value, facts: new Map(), lines: [] });
    else if (key) variables.at(-1)?.facts.set(key, { text: value.trim(), line });
    else if (!/^[#%]/.test(text)) variables.at(-1)?.lines.push({ text, line });
  }
  return variables;
}

/** Under "ndims", the first line gives the size, and the values run down the columns. */
function columnMajor(file: SourceFile, name: string, [size = [], ...lines]: Word[][]): Word[][] {
  if (size.length !== 2) {
    throw new InputError(
      `${quoted(name)} in ${file.name} has not two dimensions; save a vector or a matrix.`,
    );
  }
  const [height, width] = size.map((word) => statedInteger(file, word));
  const words = lines.flat();
  requireCount(file, `The size of ${quoted(name)}`, height * width, words.length);
  return words
    .slice(0, height)
    .map((_, row) => Array.from({ length: width }, (_, column) => words[column * height + row]));
}

function rowsOf(file: SourceFile, { name, facts, lines }: Variable): Word[][] {
  const rows = lines.map(wordsOf);
  if (facts.has('ndims')) return columnMajor(file, name, rows);
  const [height, width] = [facts.get('rows'), facts.get('columns')];
  if (height && width) {
    const count = statedInteger(file, height) * statedInteger(file, width);
    requireCount(file, `The size of ${quoted(name)}`, count, rows.flat().length);
  }
  return rows;
}

function blocksOf(file: SourceFile, variable: Variable): Block[] {
  const { name } = variable;
  const type = variable.facts.get('type')?.text ?? '';
  if (NO_NUMBERS.test(type)) return [];
  if (type.includes('complex')) throw complex(file, `the variable ${quoted(name)}`);
  if (!NUMERIC.test(type)) {
    throw new InputError(
      `${quoted(name)} in ${file.name} has the type ${quoted(type)}; save the coefficients alone, as a full matrix.`,
    );
  }
  const numbers: Block['numbers'] = (words) => numbersOf(file, words, { radix: 10 });
  return [{ name, rows: rowsOf(file, variable), numbers }];
}

function read(file: SourceFile): Found {
  const all = variablesOf(file).flatMap((variable) => blocksOf(file, variable));
  const arrays = all.filter(({ rows }) => rows.flat().length > 1);
  const names = new Set(arrays.map(({ name }) => name));
  const isKept = ({ name, rows }: Block): boolean =>
    rows.flat().length > 1 || mayBeDenominator(name!, names);
  const blocks = arrays.length > 0 ? all.filter(isKept) : all;
  if (blocks.length < all.length) file.notes.add('Skipped the variables that hold a single value.');
  return { format: "Octave's saved text", blocks };
}

export const octaveText: Format = {
  recognises: (_, { text }) =>
    /^[#%] name: .*\n[#%] type: (?:\w{1,12} ){0,3}(?:matrix|scalar|string|sq_string|struct|cell|bool|(?:double_)?range)[ \t]*$/m.test(
      text,
    ),
  read,
};
