// Verilog and SystemVerilog: declarations, assignments and case statements, from which rtl/ takes
// the tables.
import {
  closerOf,
  endAt,
  groupsAt,
  inside,
  splitAt,
  type Tokens,
  wordOf,
} from '../code/brackets.ts';
import { isName, nesting, textOf, type Token, tokenise } from '../code/tokens.ts';
import type { Format, Found, SourceFile } from '../file.ts';
import { blocksOf } from '../rtl/blocks.ts';
import {
  type Branch,
  type Design,
  emptyDesign,
  integerOf,
  isAggregate,
  type Item,
  only,
  type Type,
  UNKNOWN_TYPE,
} from '../rtl/design.ts';
import { bareList, isGenerator, requireClosedBrackets } from '../rtl/source.ts';
import { define } from '../rtl/values.ts';
import { BASED_TOKEN, verilogLiteral } from '../rtl/verilog-literals.ts';
import {
  packedWord,
  STANDARD_TYPES,
  startsDeclaration,
  typeAt,
  withUnpacked,
} from '../rtl/verilog-types.ts';
import { BLOCK_COMMENT } from '../lines.ts';

const COMMENTS = String.raw`${BLOCK_COMMENT}|//[^\n]*|\\\n|\(\*[ \t]*\w[^\n*]{0,200}\*\)`;
const OWN_TOKENS = String.raw`${BASED_TOKEN}|'|[$\x60]\w+|\w{1,80}::|[-+*/|&^]=|<<=|>>=`;
const ASSIGNS = /^(?:<?|[-+*/|&^]|<<|>>)=$/;
/** A condition or a list of events follows these in brackets. */
const CONDITION = /^(?:if|for|foreach|while|repeat|wait|assert|@|case[xz]?)$/;
const BARE = /^\s*-?\d{1,4}'s?[bdh][\da-f_]+\b(?!\s*:|,[^:;\n]{0,80}:)/i;
const KEYWORD =
  /^(?:assign|initial|always\w*|begin|end\w*|else|generate|unique|priority|module|package|function|task|inside)$/;

interface Reader {
  readonly tokens: Tokens;
  readonly design: Design;
  /** The branch that is open in each case statement, the innermost last. */
  readonly cases: { branch?: Branch }[];
}

function branchOf(statement: object, labels: Tokens, design: Design): Branch {
  if (labels[0]?.text === 'default') return { statement, choices: 'others' };
  const literals = splitAt(labels, ',').map((label) => verilogLiteral(label, design));
  const choices = literals.map((literal) => only(integerOf(literal)));
  return { statement, choices, bits: literals[0]?.bits };
}

function valueOf(tokens: Tokens, line: number, design: Design, type?: Type): Item['value'] {
  const mark = tokens.slice(0, 2).findIndex(({ text }) => text === "'");
  const inner = inside(tokens.slice(mark + 1), '{');
  const entry = (): Item['value'] => {
    return { ...wordOf(tokens, line), literal: verilogLiteral(tokens, design) };
  };
  if (!inner) return entry();
  const items = splitAt(inner, ',').map((item): Item => {
    const sides = splitAt(item, ':');
    const value = valueOf(sides.at(-1)!, tokens[0].line, design);
    return sides.length > 1
      ? { choices: branchOf(inner, sides[0], design).choices, value }
      : { value };
  });
  if (mark >= 0 || (type && type.ranges.length > 0)) return { items, line: tokens[0].line };
  // Most concatenations only build one word. A table has several parts of one size.
  const sizes = items.map(({ value }) => (isAggregate(value) ? undefined : value.literal?.bits));
  const isTable = sizes.length > 2 && sizes.every((size) => size && size === sizes[0]);
  return isTable ? { items, line: tokens[0].line, isJoined: true } : entry();
}

/** The type of one part of a vector is not that of the vector. */
function typeFor(value: Item['value'], type: Type): Type {
  return isAggregate(value) && value.isJoined ? UNKNOWN_TYPE : type;
}

/** Each of these steps gives the index of the token after what it has read. */
function declaration({ tokens, design }: Reader, start: number): number {
  const head = typeAt(tokens, start, design);
  const isConstant = /^(?:parameter|localparam|const)$/.test(tokens[start].text);
  let at = head.end;
  while (isName(tokens[at])) {
    const { text: name, line } = tokens[at];
    const { type, end } = withUnpacked(head.type, tokens, at + 1, design);
    design.types.set(name, type);
    at = end;
    if (tokens[at]?.text === '=') {
      at = endAt(tokens, end, [',', ';']);
      const value = valueOf(tokens.slice(end + 1, at), line, design, type);
      const literal = isAggregate(value) ? null : value.literal;
      if (isConstant) define(design.constants, name, literal, type.element);
      design.assignments.push({ name, type: typeFor(value, type), indices: [], value });
    }
    if (tokens[at]?.text !== ',' || !tokens[at + 1] || startsDeclaration(tokens, at + 1)) break;
    at++;
  }
  return Math.max(at, start + 1);
}

/** "a == 0 ? x : a == 1 ? y : z" is a case statement too. Empty for anything else. */
function alternativesOf(tokens: Tokens, design: Design): { tokens: Tokens; branch: Branch }[] {
  const parts = splitAt(tokens, ':').map((part) => splitAt(part, '?'));
  const last = parts.pop()!;
  const tests = parts.map(([test]) => splitAt(inside(test, '(') ?? test, '=='));
  const comparesOne = tests.every(
    (sides) => sides.length === 2 && textOf(sides[0]) === textOf(tests[0][0]),
  );
  const isChain =
    last.length === 1 && parts.length > 1 && parts.every(({ length }) => length === 2);
  if (!isChain || !comparesOne) return [];
  return [
    ...parts.map(([, value], at) => ({
      tokens: value,
      branch: branchOf(tokens, tests[at][1], design),
    })),
    { tokens: last[0], branch: { statement: tokens, choices: 'others' } },
  ];
}

/** As ".TAPS('{1, 2, 3})" on an instance. */
function override({ tokens, design }: Reader, start: number): number {
  const { text: name, line } = tokens[start + 1];
  const end = closerOf(tokens, start + 2);
  const value = valueOf(tokens.slice(start + 3, end), line, design);
  design.assignments.push({ name, type: UNKNOWN_TYPE, indices: [], value });
  return end;
}

function assignment({ tokens, design, cases }: Reader, start: number): number {
  const { text: name, line } = tokens[start];
  const { groups, end: sign } = groupsAt(tokens, start + 1, '[');
  if (!ASSIGNS.test(tokens[sign]?.text ?? '')) return sign;
  const end = endAt(tokens, sign, [',', ';']);
  // An operator such as += stays in the value, which is then no constant. A delay is skipped.
  const isPlain = /^<?=$/.test(tokens[sign].text);
  const from = !isPlain ? sign : sign + (tokens[sign + 1]?.text === '#' ? 3 : 1);
  const { type, indices } = packedWord(name, groups, design) ?? {
    type: design.types.get(name) ?? UNKNOWN_TYPE,
    indices: groups.map((group) => integerOf(verilogLiteral(group, design))),
  };
  const rest = { ...type, ranges: type.ranges.slice(indices.length) };
  const right = tokens.slice(from, end);
  const alternatives = indices.length === 0 ? alternativesOf(right, design) : [];
  const whole = { tokens: right, branch: cases.at(-1)?.branch };
  for (const { tokens: part, branch } of alternatives.length > 0 ? alternatives : [whole]) {
    const value = valueOf(part, line, design, rest);
    design.assignments.push({ name, type: typeFor(value, type), indices, value, branch });
  }
  return end;
}

/** More reads longer lists of labels, and is scanned at each statement of a case. */
const LONGEST_LABELS = 200;

/** The end of the labels of a branch that start at `at`, if any do. */
function labelsEnd(tokens: Tokens, at: number): number | undefined {
  if (!/^(?:;|\)|end|endcase|inside)$/.test(tokens[at - 1]?.text)) return undefined;
  if (tokens[at].text === 'default') return tokens[at + 1]?.text === ':' ? at + 2 : at + 1;
  const ahead = tokens.slice(at, at + LONGEST_LABELS);
  const end = endAt(ahead, 0, [':', ';', '=', '<=', 'begin', 'end', 'endcase']);
  return ahead[end]?.text === ':' ? at + end + 1 : undefined;
}

function step(reader: Reader, at: number): number {
  const { tokens, design, cases } = reader;
  const { text, line } = tokens[at];
  const next = tokens[at + 1]?.text;
  if (text === 'endcase') cases.pop();
  if (KEYWORD.test(text))
    return at + (next === ':' ? 3 : /^(?:module|package)$/.test(text) ? 2 : 1);
  if (CONDITION.test(text) && next === '(') {
    if (text.startsWith('case')) cases.push({});
    return closerOf(tokens, at + 1) + 1;
  }
  if (text.startsWith('$readmem') && next === '(') {
    const end = closerOf(tokens, at + 1);
    const name = splitAt(tokens.slice(at + 2, end), ',')[1]?.[0]?.text ?? '';
    const value = { text, line, literal: null };
    design.assignments.push({ name, type: UNKNOWN_TYPE, indices: [], value });
    return end;
  }
  const open = cases.at(-1);
  const end = open && labelsEnd(tokens, at);
  if (open && end) {
    open.branch = branchOf(open, tokens.slice(at, Math.max(end - 1, at + 1)), design);
    return end;
  }
  if (text === 'return') {
    const last = endAt(tokens, at, [';']);
    const value = valueOf(tokens.slice(at + 1, last), line, design);
    design.assignments.push({
      name: text,
      type: UNKNOWN_TYPE,
      indices: [],
      value,
      branch: open?.branch,
    });
    return last;
  }
  if (text === '.' && tokens[at + 2]?.text === '(' && tokens[at + 3]?.text === "'") {
    return override(reader, at);
  }
  if (startsDeclaration(tokens, at)) return declaration(reader, at);
  return isName(tokens[at]) ? assignment(reader, at) : at + 1;
}

/** Takes in the macros. A directive inside a list stays, so that the list is refused. */
function withoutDirectives(all: Tokens, design: Design): Token[] {
  const kept: Token[] = [];
  let braces = 0;
  for (let at = 0; at < all.length; at++) {
    const { text, line } = all[at];
    if (text === '{' || text === '}') braces += nesting(all[at]);
    if (
      braces > 0 ||
      !/^`(?:define|timescale|include|default_nettype|ifn?def|els\w+|endif)$/.test(text)
    ) {
      if (text !== '\n' && !text.endsWith('::')) kept.push(all[at]);
      continue;
    }
    const start = at;
    while (at < all.length && all[at].text !== '\n') at++;
    if (text !== '`define' || at < start + 3) continue;
    const name = all[start + 1].text;
    const value = valueOf(all.slice(start + 2, at), line, design);
    define(design.constants, name, isAggregate(value) ? null : value.literal);
    design.assignments.push({ name, type: UNKNOWN_TYPE, indices: [], value });
  }
  return kept;
}

function read(file: SourceFile): Found {
  const all = tokenise(file, COMMENTS, OWN_TOKENS);
  if (BARE.test(textOf(all.filter(({ text }) => text !== '\n').slice(0, 4)))) {
    return { format: 'Verilog literals', blocks: blocksOf(file, bareList(all, verilogLiteral)) };
  }
  const design = emptyDesign();
  for (const [name, type] of STANDARD_TYPES) design.types.set(name, type);
  const tokens = withoutDirectives(all, design);
  requireClosedBrackets(file, tokens);
  const reader: Reader = { tokens, design, cases: [] };
  for (let at = 0; at < tokens.length;) at = step(reader, at);
  return { format: 'Verilog', blocks: blocksOf(file, design) };
}

const MARKS = [
  BARE,
  /^[ \t]*(?:endmodule|endpackage|endcase|`define)\b/m,
  /^[ \t]*(?:(?:localparam|parameter)\b[^=;\n]{3,200}=[^\n]{0,400}[;{]|assign\s+\w[^=;\n]{0,200}=)/m,
  /^[ \t]*module[ \t]+\w{1,80}[ \t]*[#(;]/m,
  /^[ \t]*(?:wire|reg|logic)[ \t]+(?:signed\b|\[)/m,
  /^[^"'\n=]{1,200}=\s{0,80}(?:'\{[^'\n]{0,80}$|'\{\s*[-'\d]|-?\d{0,4}'s?[bdh][\da-f_]+\s*;)/im,
  /^[ \t]*\d{1,4}'[bdh]\w{1,80}[ \t]*:/im,
];

export const verilog: Format = {
  recognises: (code) => MARKS.some((mark) => mark.test(code)) && !isGenerator(code),
  read,
};
