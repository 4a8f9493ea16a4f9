// JSON that a user gives.
import { InputError } from '../generators/errors.ts';
import { LIMITS } from '../generators/limits.ts';

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [...'"\\[]{}'].map(
  (character) => character.charCodeAt(0),
);

export function lineAt(text: string, position: number): number {
  return text.slice(0, position).split(/\r\n|\r|\n/).length;
}

/** Whatever walks a deeper document would overflow the stack. */
export function requireShallow(text: string, path: string): void {
  let [depth, isInString] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) isInString = !isInString;
    else if (isInString) at += Number(code === BACKSLASH);
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if ((code === OPEN_LIST || code === OPEN_OBJECT) && ++depth > LIMITS.jsonDepth) {
      throw new InputError(
        `${path}, line ${lineAt(text, at)}: This is nested past the limit of ${LIMITS.jsonDepth} levels; check the brackets.`,
      );
    }
  }
}

export function parseJson(text: string, path: string): unknown {
  requireShallow(text, path);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = (error as Error).message
      .replace(/ in JSON at position (\d+).*/, (_, at) => ` on line ${lineAt(text, Number(at))}`)
      .replace(/ is not valid JSON$/, '')
      .replace(/\s+/g, ' ');
    throw new InputError(`${path} is not JSON (${cause}); correct it.`);
  }
}
