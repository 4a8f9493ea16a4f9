// Checks on an HDL source as a whole.
import { type Tokens } from '../code/brackets.ts';
import { nesting, type Token } from '../code/tokens.ts';
import { cutShort, type SourceFile } from '../file.ts';

/** A program that prints HDL holds its taps in its own language. */
export function isGenerator(code: string): boolean {
  return /"""|'''|(?<![$\w])(?:[fs]?printf|print|write) ?\( ?(?:\w+, ?)?f?["']|^def \w+\(/m.test(
    code,
  );
}

export function requireClosedBrackets(file: SourceFile, tokens: Tokens): void {
  const open: Token[] = [];
  for (const token of tokens) {
    if (nesting(token) > 0) open.push(token);
    if (nesting(token) < 0) open.pop();
  }
  if (open.length > 0) throw cutShort(file, `the bracket that closes line ${open[0].line}`);
}
