// The text of a Verilog source, in whatever encoding it was saved.
import { isUtf8 } from 'node:buffer';
import { lex } from '../rewrite/source/lexer.ts';
import { decode } from '../text-files.ts';

/** A byte in a string is a value, and as an escape it is the same in every encoding. */
function withEscapedBytes(text: string): string {
  const escape = (character: string): string => `\\${character.charCodeAt(0).toString(8)}`;
  const words = lex(text).map(({ kind, text: word }) =>
    kind === 'string' ? word.replace(/[\x80-\xff]/g, escape) : word,
  );
  return words.join('');
}

/** If not, it is in an older encoding of single bytes. */
export function isUnicode(bytes: Buffer): boolean {
  return isUtf8(bytes) || bytes.includes(0);
}

export function decodeSource(bytes: Buffer): string {
  return isUnicode(bytes) ? decode(bytes) : withEscapedBytes(bytes.toString('latin1'));
}
