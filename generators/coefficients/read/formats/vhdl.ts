// VHDL: declarations, assignments and case statements, from which rtl/ takes the tables.
import { endAt, groupsAt, inside, splitAt, type Tokens, wordOf } from '../code/brackets.ts';
import { isName, textOf, type Token, tokenise, withoutLineEnds } from '../code/tokens.ts';
import type { Format, Found, SourceFile } from '../file.ts';
import { blocksOf } from '../rtl/blocks.ts';
import {
  type Branch,
  type Design,
  emptyDesign,
  integerOf,
  isAggregate,
  type Item,
  UNKNOWN_TYPE,
} from '../rtl/design.ts';
import { bareList, isGenerator, requireClosedBrackets } from '../rtl/source.ts';
import { define } from '../rtl/values.ts';
import { vhdlLiteral } from '../rtl/vhdl-literals.ts';
import { rangeOf, typeOf } from '../rtl/vhdl-types.ts';
import { BLOCK_COMMENT } from '../lines.ts';

const KEYWORD =
  /^(?:array|begin|case|constant|downto|else|end|generate|is|loop|others|range|return|select|signal|subtype|then|to|type|variable|when)$/i;
/** What stands before these is a condition or a heading. */
const HEADING_END = /^(?:then|loop|generate|begin|select)$/;
const BARE = /^\s*(?:[xb]"\w+"|(?:to_signed|conv_\w+) ?\()/i;

interface Reader {
  readonly design: Design;
  /** The branch that is open in each case statement, the innermost last. */
  readonly cases: { branch?: Branch }[];
  /** Names as they were declared, as their case does not matter. */
  readonly spellings: Map<string, string>;
}

function branchOf(statement: object, labels: Tokens, design: Design): Branch {
  if (labels[0]?.text === 'others') return { statement, choices: 'others' };
  const parts = splitAt(labels, '|');
  const choices = parts.map((part) => rangeOf(part, design));
  return { statement, choices, bits: vhdlLiteral(parts[0], design)?.bits };
}

function valueOf(tokens: Tokens, line: number, design: Design): Item['value'] {
  const isQualified = isName(tokens[0]) && tokens[1]?.text === "'";
  const inner = inside(isQualified ? tokens.slice(2) : tokens, '(');
  const literal = vhdlLiteral(tokens, design);
  if (literal || !inner || endAt(inner, 0, [',', '=>']) === inner.length) {
    return { ...wordOf(tokens, line), literal };
  }
  const items = splitAt(inner, ',').map((item): Item => {
    const sides = splitAt(item, '=>');
    const value = valueOf(sides.at(-1)!, tokens[0].line, design);
    return sides.length > 1
      ? { choices: branchOf(inner, sides[0], design).choices, value }
      : { value };
  });
  return { items, line: tokens[0].line };
}

/** `colon` follows the names, and `sign` is where the value is given, or the end. */
function declare({ design, spellings }: Reader, tokens: Tokens, colon: number, sign: number): void {
  const { text: name, line } = tokens[colon - 1];
  const key = name.toLowerCase();
  const start = colon + (/^(?:in|out|inout|buffer)$/i.test(tokens[colon + 1]?.text) ? 2 : 1);
  const type = typeOf(tokens.slice(start, sign), design);
  design.types.set(key, type);
  spellings.set(key, name);
  if (sign === tokens.length) return;
  const value = valueOf(tokens.slice(sign + 1, endAt(tokens, sign + 1, [])), line, design);
  if (isAggregate(value) && type.isSingle) return;
  const varies = tokens
    .slice(0, colon)
    .some(({ text }) => text === 'signal' || text === 'variable');
  if (!varies)
    define(design.constants, key, isAggregate(value) ? null : value.literal, type.element);
  design.assignments.push({ name, type, indices: [], value });
}

/** "a when 0, b when others" and "a when n = 0 else b" are case statements too. */
function alternativesOf(tokens: Tokens, design: Design): { tokens: Tokens; branch: Branch }[] {
  return splitAt(tokens, ',', 'else').map((alternative) => {
    const [value, condition] = splitAt(alternative, 'when');
    const branch: Branch = condition
      ? branchOf(
          tokens,
          splitAt(condition, '=').length === 2 ? splitAt(condition, '=')[1] : condition,
          design,
        )
      : { statement: tokens, choices: 'others' };
    return { tokens: value, branch };
  });
}

function assign({ design, cases, spellings }: Reader, tokens: Tokens, sign: number): void {
  const start = tokens[1]?.text === ':' ? 2 : 0;
  const { groups, end } = groupsAt(tokens, start + 1, '(');
  if (end !== sign || !isName(tokens[start])) return;
  const key = tokens[start].text.toLowerCase();
  const target = {
    name: spellings.get(key) ?? tokens[start].text,
    type: design.types.get(key) ?? UNKNOWN_TYPE,
    indices: groups
      .flatMap((group) => splitAt(group, ','))
      .map((index) => integerOf(vhdlLiteral(index, design))),
  };
  const right = tokens.slice(sign + 1);
  const alternatives = right.some(({ text }) => text === 'when')
    ? alternativesOf(right, design)
    : [{ tokens: right, branch: cases.at(-1)?.branch }];
  for (const { tokens: part, branch } of alternatives) {
    const value = valueOf(part, tokens[sign].line, design);
    if (isAggregate(value) && target.type.isSingle) continue;
    design.assignments.push({ ...target, value, branch });
  }
}

/** Follows the case statements, and gives what is left of the statement after their words. */
function withoutCaseWords({ design, cases }: Reader, tokens: Tokens): Tokens {
  if (tokens[0]?.text === 'end' && tokens[1]?.text === 'case') cases.pop();
  let at = 0;
  while (at < tokens.length) {
    const word = tokens[tokens[at + 1]?.text === ':' ? at + 2 : at]?.text;
    const open = cases.at(-1);
    if (word === 'else') at++;
    else if (word === 'case') {
      cases.push({});
      at = endAt(tokens, at, ['is']) + 1;
    } else if (word === 'when' && open) {
      const arrow = endAt(tokens, at, ['=>']);
      open.branch = branchOf(open, tokens.slice(at + 1, arrow), design);
      at = arrow + 1;
    } else break;
  }
  return tokens.slice(at);
}

function follow(reader: Reader, tokens: Tokens): void {
  const { design } = reader;
  const keyword = tokens.findIndex(({ text }) => text === 'type' || text === 'subtype');
  if (keyword >= 0 && tokens[keyword + 2]?.text === 'is') {
    const name = tokens[keyword + 1].text.toLowerCase();
    design.types.set(name, typeOf(tokens.slice(keyword + 3), design));
    return;
  }
  const found = tokens.findIndex(({ text }) => text === ':=' || text === '<=');
  const sign = found < 0 ? tokens.length : found;
  const colon = tokens.slice(0, sign).findLastIndex(({ text }) => text === ':');
  if (colon > 0 && tokens[sign]?.text !== '<=') declare(reader, tokens, colon, sign);
  else if (found > 0) assign(reader, tokens, sign);
  else if (tokens[0]?.text === 'return') {
    assign(reader, [tokens[0], { ...tokens[0], text: ':=' }, ...tokens.slice(1)], 1);
  }
}

function designOf(tokens: Tokens): Design {
  const reader: Reader = { design: emptyDesign(), cases: [], spellings: new Map() };
  let start = 0;
  for (let at = 0; at <= tokens.length; at++) {
    const isEnd = at === tokens.length || tokens[at].text === ';';
    if (!isEnd && !HEADING_END.test(tokens[at].text)) continue;
    const statement = withoutCaseWords(reader, tokens.slice(start, at));
    if (isEnd) follow(reader, statement);
    start = at + 1;
  }
  return reader.design;
}

function read(file: SourceFile): Found {
  const lowered = (token: Token): Token =>
    KEYWORD.test(token.text) ? { ...token, text: token.text.toLowerCase() } : token;
  const all = tokenise(
    file,
    String.raw`${BLOCK_COMMENT}|--[^\n]*`,
    String.raw`=>|'.'|'|\d[\d_]*\.[\d_]+(?:[eE][-+]?\d+)?`,
  );
  const tokens = withoutLineEnds(all).map(lowered);
  requireClosedBrackets(file, tokens);
  const isBare = BARE.test(textOf(tokens.slice(0, 4)));
  const design = isBare ? bareList(all, vhdlLiteral) : designOf(tokens);
  const isPackage = tokens.some(({ text }) => /^package$/i.test(text));
  return { format: isPackage ? 'a VHDL package' : 'VHDL', blocks: blocksOf(file, design) };
}

const AGGREGATE = /\bconstant\s+\w+\s*:[^:;]{1,200}:=\s*\(/i;
const STATEMENT =
  /^[ \t]*(?:(?:constant|signal|variable)\s+\w+\s*:[^:;]{1,200}:=|architecture\s+\w+\s+of\s|(?:entity|package)\s+\w+\s+is\b|\w+ ?\( *\d+ *\)[ \t]*<=)/im;

export const vhdl: Format = {
  recognises: (code) =>
    AGGREGATE.test(code) || BARE.test(code) || (STATEMENT.test(code) && !isGenerator(code)),
  read,
};
