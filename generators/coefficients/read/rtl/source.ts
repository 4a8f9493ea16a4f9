// An HDL source as a whole.
import { splitAt, type Tokens, wordOf } from '../code/brackets.ts';
import { nesting, type Token } from '../code/tokens.ts';
import { cutShort, type SourceFile } from '../file.ts';
import { type Design, emptyDesign, type LiteralOf, UNKNOWN_TYPE } from './design.ts';

/** A program that prints HDL holds its taps in its own language. */
export function isGenerator(code: string): boolean {
  return /"""|'''|(?<![$\w])(?:[fs]?printf|print|write) ?\( ?(?:\w+, ?)?f?["']|^def \w+\(/m.test(
    code,
  );
}

/** A file of literals alone, which another includes into its list. */
export function bareList(tokens: Tokens, literalOf: LiteralOf): Design {
  const design = emptyDesign();
  const items = splitAt(tokens, ',', '\n')
    .filter((part) => part.length > 0)
    .map((part) => ({ value: { ...wordOf(part, 1), literal: literalOf(part, design) } }));
  const value = { items, line: tokens[0]?.line ?? 1 };
  design.assignments.push({ name: '', type: UNKNOWN_TYPE, indices: [], value });
  return design;
}

export function requireClosedBrackets(file: SourceFile, tokens: Tokens): void {
  const open: Token[] = [];
  for (const token of tokens) {
    if (nesting(token) > 0) open.push(token);
    if (nesting(token) < 0) open.pop();
  }
  if (open.length > 0) throw cutShort(file, `the bracket that closes line ${open[0].line}`);
}
