// Arrays that are written out in MATLAB or Python, or printed by NumPy; a JSON list is one too.
// Nothing is run: a constant factor is applied, and any other change to an array is refused.
import { isRectangular, transposed } from '../../../collections.ts';
import { InputError } from '../../../errors.ts';
import { quoted } from '../../../text.ts';
import { isWhole, times, whole } from '../../fraction.ts';
import { type Fraction, LONGEST_WORD } from '../../parse.ts';
import { evaluate } from '../code/arithmetic.ts';
import { holdsNumbers, isList, type List, parseList } from '../code/lists.ts';
import { mirrorsAt } from '../code/mirrors.ts';
import { reshaped, reshapeIn } from '../code/reshape.ts';
import { rowsOf, type Statement, statementsOf } from '../code/statements.ts';
import {
  isName,
  isNumeral,
  nesting,
  textOf,
  type Token,
  tokenise,
  unquoted,
} from '../code/tokens.ts';
import { arrayIn, changesBy, mentionsIn, roundsCopy } from '../code/uses.ts';
import {
  type Block,
  type Change,
  complex,
  type Format,
  type Found,
  noteOnlyBlock,
  notRun,
  placeOf,
  recursive,
  someOf,
  type SourceFile,
  textsOf,
  type Word,
} from '../file.ts';
import { BLOCK_COMMENT } from '../lines.ts';
import { numbersOf } from '../numbers.ts';
import { mayBeDenominator, refuseCompetingValues } from '../roles.ts';
import { refuseSplitNumbers } from '../split-numbers.ts';

interface Written {
  readonly name?: string;
  readonly rows: Word[][];
  readonly isNested: boolean;
  readonly isInteger: boolean;
  factor: Fraction;
  /** One further statement may scale it; more would make a calculator of this reader. */
  isRescaled?: boolean;
  change?: Change;
  /** It is passed to a design function, as band edges are. */
  isSetting?: boolean;
}

interface Script {
  readonly file: SourceFile;
  readonly isPython: boolean;
  readonly arrays: Written[];
  readonly latest: Map<string, Written>;
  readonly scalars: Map<string, { value: Fraction; word: Word }>;
  /** The lines of assignments that were not run. */
  readonly computed: number[];
  /** Assignments such as h[0] = 1, to arrays that are not written out. */
  readonly numbered: Word[];
}

const PYTHON = /\b(?:np|numpy)\.|\barray\(|^[ \t]*(?:import|from) \w/m;
const PYTHON_COMMENTS = String.raw`"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|#[^\n]*|\\\n`;
const ANY_COMMENTS = String.raw`${BLOCK_COMMENT}|[%#]\{[ \t]*\n[^]*?(?:[%#]\}|$)|(?:%|//)[^\n]*|${PYTHON_COMMENTS}`;
const CONVERSION =
  /\b(?:(?:np|numpy|torch)\.)?(?:array|asarray|matrix|tensor|double|single|float\d*|u?int\d+) ?(?=\()/g;
const DESIGN =
  /\b(?:fir(?:1|2|pm|pmord|ls|win2?|gr|cls)|remez|kaiserord|designfilt|butter|cheby[12]|ellip) ?\(/;
const POLYNOMIAL = /^(?:np\.|numpy\.)?(?:conv|convolve|poly|polymul)$/;
const ARRAY = '_array_';

/** Where a list opens: at a bracket that indexes nothing, or a parenthesis around commas. */
function listStart(tokens: readonly Token[]): number {
  const isOperand = (token?: Token): boolean =>
    isName(token) || (token !== undefined && nesting(token) < 0);
  const bracket = tokens.findIndex(({ text }, at) => text === '[' && !isOperand(tokens[at - 1]));
  if (bracket >= 0) return bracket;
  const parenthesis = tokens.findIndex(
    ({ text }, at) => text === '(' && !isOperand(tokens[at - 1]),
  );
  return parenthesis >= 0 && tokens.some(({ text }) => text === ',') ? parenthesis : -1;
}

/** The constant by which `expression` multiplies the array `name`, if it does no more. */
function factorOf(script: Script, expression: string, name: string): Fraction | null {
  const at = (value: bigint): Fraction | null =>
    evaluate(expression, (each) =>
      each === name ? whole(value) : script.scalars.get(each)?.value,
    );
  const [once, thrice] = [at(1n), at(3n)];
  if (!once || !thrice) return null;
  return 3n * once.numerator * thrice.denominator === thrice.numerator * once.denominator
    ? once
    : null;
}

/** In Python, a bare list times an integer is that list repeated. */
function mayBeRepeated(list: List, around: string, { isQuiet }: Statement): boolean {
  const hasCommas = list.gaps.slice(1).every((gap) => gap.includes(','));
  return hasCommas && !isQuiet && /^(?:_array_ ?\* ?\d+|\d+ ?\* ?_array_)$/.test(around);
}

function writtenArray(script: Script, statement: Statement): Written | null {
  const { file, isPython } = script;
  const { target, value } = statement;
  const start = listStart(value);
  if (start < 0 || target.length > 1) return null;
  const commasPart =
    value[start].text === '(' || (isPython && value.some(({ text }) => text === ','));
  const list = parseList(file, value, start, !commasPart);
  const around = `${textOf(value.slice(0, start))} ${ARRAY} ${textOf(value.slice(list.end))}`
    .replace(/\s+/g, ' ')
    .trim();
  if (!holdsNumbers(list) || around.length > LONGEST_WORD || mayBeRepeated(list, around, statement))
    return null;
  const reshape = reshapeIn(around, isPython);
  const bare = (reshape?.rest ?? around)
    .replace(/, ?(?:shape ?= ?\([\d, ]*\)|dtype ?= ?[\w.'"]+|np\.\w+(?= ?\)))/g, '')
    .replace(CONVERSION, '');
  const [untransposed, ...rest] = bare.split(/\.?'|\.T\b/);
  const factor = factorOf(script, untransposed + rest.join(''), ARRAY);
  if (!factor) return null;
  if (around.includes('complex')) throw complex(file, `the array on line ${list.line}`);
  const listed = rowsOf(file, list, statement);
  const rows = reshape ? reshaped(listed, reshape) : listed;
  if (!rows) return null;
  return {
    name: target[0] && unquoted(target[0].text),
    rows: rest.length % 2 === 1 && isRectangular(rows) ? transposed(rows) : rows,
    isNested: list.entries.some(isList) || reshape !== null,
    isInteger: /\bu?int\d*\b/.test(around),
    factor,
  };
}

/** "h = h / 1024" and "h /= 1024". */
function rescales(script: Script, { target, value }: Statement): boolean {
  const name = target[0]?.text;
  const array = script.latest.get(name);
  const operator = textOf(target.slice(1));
  if (!array || array.isRescaled || !/^[*/]?$/.test(operator)) return false;
  const expression = operator ? `${name}${operator}(${textOf(value)})` : textOf(value);
  const factor = factorOf(script, expression, name);
  if (!factor) return false;
  array.factor = times(array.factor, factor);
  array.isRescaled = true;
  return true;
}

/** "taps = h" and "taps = np.array(h)" give the array a further name. */
function renames({ latest }: Script, { target, value }: Statement): boolean {
  if (target.length !== 1 || value.length > 20) return false;
  const source =
    /^(?:(?:(?:np|numpy)\.)?(?:array|asarray|list|tuple|double)\()?([\w.]+?)(?:\.copy\(\)|\(:\))?(?:, ?dtype ?= ?[\w.]*float\d*)?\)?(?:\.?')?$/;
  const named = arrayIn(source.exec(textOf(value))?.[1] ?? '', (name) => latest.has(name));
  const array = named && !named.method ? latest.get(named.name) : undefined;
  if (array) latest.set(target[0].text, array);
  return array !== undefined;
}

function noteUses({ latest, file }: Script, statement: Statement): void {
  const mentions = mentionsIn(statement.value, (name) => latest.has(name));
  if (roundsCopy(statement, mentions)) {
    const [{ name }] = mentions;
    file.notes.add(`Line ${statement.line} rounds a scaled copy of ${name}, and is not run.`);
    // Whatever is done to the copy may be what makes the taps.
    latest.set(statement.target[0].text, latest.get(name)!);
    return;
  }
  for (const [name, kind] of changesBy(statement, mentions)) {
    latest.get(name)!.change ??= { line: statement.line, kind };
  }
}

function noteOther(script: Script, { target, value, line }: Statement): void {
  for (const name of textsOf(target)) {
    const named = arrayIn(name, (each) => script.latest.has(each));
    // "self.h = g" makes an attribute, and leaves a list h as it is.
    const isAttribute = target.length === 1 && named && !named.method && name !== named.name;
    if (named && !isAttribute) script.latest.get(named.name)!.change ??= { line, kind: 'changes' };
    script.scalars.delete(name);
  }
  if (DESIGN.test(textOf(value))) {
    for (const { text } of value) {
      const array = script.latest.get(text);
      if (array) array.isSetting = true;
    }
  }
  if (target.length > 0 && value.some((token) => isName(token) || nesting(token) > 0))
    script.computed.push(line);
}

function follow(script: Script, statement: Statement): void {
  const { target, value, line } = statement;
  const array = writtenArray(script, statement);
  if (array) {
    if (value.some(({ text }) => script.latest.has(text)))
      array.change = { line, kind: 'computes' };
    noteUses(script, statement);
    script.arrays.push(array);
    if (array.name) script.latest.set(array.name, array);
    return;
  }
  if (rescales(script, statement) || renames(script, statement)) return;
  const word = { text: textOf(value), line };
  if (
    target.length === 0 &&
    value.length > 0 &&
    (isNumeral(value[0]) || /^[-+[(]/.test(word.text))
  ) {
    throw strayValues(script.file, word);
  }
  const name = target[0]?.text;
  if (
    target.length === 1 &&
    POLYNOMIAL.test(value[0]?.text) &&
    mayBeDenominator(name, new Set(script.latest.keys()))
  ) {
    throw recursive(script.file, `line ${line} computes its denominator ${quoted(name)}`);
  }
  if (target.length === 4 && isNumeral(target[2]) && !script.latest.has(name)) {
    script.numbered.push({ text: textOf(target), line });
  }
  const scalar =
    target.length === 1 && evaluate(word.text, (each) => script.scalars.get(each)?.value);
  noteOther(script, scalar ? { ...statement, value: [] } : statement);
  if (scalar) script.scalars.set(name, { value: scalar, word });
  else noteUses(script, statement);
}

/** A loop spans several statements. */
function noteMirrors({ latest }: Script, tokens: readonly Token[]): void {
  tokens.forEach(({ text, line }, at) => {
    const array = latest.get(arrayIn(text, (name) => latest.has(name))?.name ?? '');
    if (array && !array.change && mirrorsAt(tokens, at)) {
      array.change = { line, kind: 'builds other values from' };
    }
  });
}

function strayValues(file: SourceFile, word: Word): InputError {
  if (/[\d.][ij]\b/.test(word.text)) return complex(file, `line ${word.line}`);
  return new InputError(
    `${placeOf(file, word)} is no array of numbers with at most a constant factor; write the values alone, or in one pair of brackets.`,
  );
}

function blockOf({ file, scalars }: Script, array: Written): Block {
  const { name, rows, factor, change } = array;
  const numbers: Block['numbers'] = (words) => {
    refuseSplitNumbers(file, words);
    const plain = words.map(({ text, line }) => ({ text: unquoted(text), line }));
    const radix = plain[0].text === words[0].text ? 10 : undefined;
    const decimal = (text: string): Fraction | null =>
      evaluate(text, (each) => scalars.get(each)?.value);
    const values = numbersOf(file, plain, { radix, decimal }).map((value) => times(value, factor));
    if (array.isInteger && !values.every(isWhole)) {
      throw new InputError(
        `The array on line ${words[0].line} of ${file.name} is rounded to an integer type, and scripts are not run; run it, and save the result as text.`,
      );
    }
    if (factor.numerator !== factor.denominator) {
      file.notes.add(`Applied the file's own factor of ${factor.numerator}/${factor.denominator}.`);
    }
    return values;
  };
  const fault = change && notRun(file, name ?? 'a list', change);
  return { name, rows, rowsAreSets: array.isNested, numbers, fault };
}

function constantDenominators({ scalars, latest }: Script): Block[] {
  const arrays = new Set(latest.keys());
  return [...scalars]
    .filter(([name]) => mayBeDenominator(name, arrays))
    .map(([name, { value, word }]) => ({ name, rows: [[word]], numbers: () => [value] }));
}

function read(file: SourceFile): Found {
  const isPython = PYTHON.test(file.text.replace(/[%#][^\n]*/g, ''));
  const script: Script = {
    file,
    isPython,
    arrays: [],
    latest: new Map(),
    scalars: new Map(),
    computed: [],
    numbered: [],
  };
  const tokens = tokenise(file, isPython ? PYTHON_COMMENTS : ANY_COMMENTS);
  for (const statement of statementsOf(file, tokens)) follow(script, statement);
  noteMirrors(script, tokens);
  const blocks = script.arrays
    .filter(({ isSetting }) => !isSetting)
    .map((array) => blockOf(script, array));
  refuseCompetingValues(
    file,
    script.numbered,
    blocks.map(({ rows }) => rows.flat().length),
  );
  const lines = someOf(script.computed.map(String));
  if (blocks.length === 0 && lines) {
    throw new InputError(
      `${file.name} computes its values (line ${lines}), and scripts are not run; run it, and save the result as text.`,
    );
  }
  if (lines) file.notes.add(`Did not run the assignments on these lines: ${lines}.`);
  noteOnlyBlock(file, blocks);
  const hasNames = script.latest.size > 0;
  const format = isPython
    ? 'a NumPy array'
    : hasNames
      ? 'a MATLAB or Python array'
      : 'a list in brackets';
  return { format, blocks: [...blocks, ...constantDenominators(script)] };
}

/** What a failed design prints in place of a number. */
const NO_NUMBER = String.raw`[-+]?(?:[Nn]a[Nn]|[Ii]nf(?:inity)?|null|None)[\s,;]`;

/** A list or a tuple that opens on a number, at the start of a line or after an assignment. */
const OPENING = new RegExp(
  String.raw`(?:^|[=:])[ \t>]*(?:-|[\w.*/^() +-]{0,60}[(*/] ?)?` +
    String.raw`(?:\[[\s[]{0,200}(?:["'(]?[-+]?\.?\d|np\.|\.\.\.|${NO_NUMBER})|\(\s{0,40}(?:np\.|[-+]?[\d.][\w.+-]{0,40},))`,
  'm',
);

function recognises(code: string): boolean {
  return /[[(]/.test(code) && OPENING.test(code);
}

export const script: Format = { recognises, read };
