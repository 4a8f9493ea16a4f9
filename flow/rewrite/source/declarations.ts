// Declarations of signals, ports and parameters.
import type { Cursor } from './cursor.ts';
import { parseExpression } from './expression.ts';
import type { Declaration, ModuleSyntax, Place } from './syntax.ts';

const NETS = 'wire tri tri0 tri1 wand wor triand trior uwire supply0 supply1'.split(' ');
const INTEGERS = 'reg logic bit integer int shortint longint byte time'.split(' ');
const REALS = ['real', 'realtime', 'shortreal'];
const RECORDS = ['struct', 'union', 'enum'];
const KINDS: Readonly<Record<string, Declaration['kind']>> = {
  parameter: 'parameter',
  localparam: 'constant',
  specparam: 'constant',
  genvar: 'constant',
};
const QUALIFIERS =
  'input output inout ref var const static automatic signed unsigned scalared vectored'.split(' ');
const KEYWORDS = new Set([
  ...[...NETS, ...INTEGERS, ...REALS, ...RECORDS, ...QUALIFIERS, ...Object.keys(KINDS)],
  ...['string', 'type', 'event'],
]);

/** What stands before the names, and holds for all of them. */
interface Head extends Pick<Declaration, 'kind' | 'type' | 'packedDimensions'> {
  readonly isNet: boolean;
}

/** The index behind the name of a type at the cursor, if a declared name follows it. */
function behindNamedType(cursor: Cursor): number | undefined {
  const { tokens } = cursor;
  if (!cursor.isAtName) return undefined;
  let end = cursor.at + 1;
  while (tokens[end]?.text === '::' || tokens[end]?.text === '.') end += 2;
  let next = end;
  while (tokens[next]?.text === '[') next = cursor.closerOf(next) + 1;
  return tokens[next]?.kind === 'name' ? end : undefined;
}

export function isAtDeclaration(cursor: Cursor): boolean {
  if (KEYWORDS.has(cursor.peek())) return true;
  let at = behindNamedType(cursor);
  if (at === undefined) return false;
  // An instance looks the same, up to its ports.
  const { tokens } = cursor;
  while (tokens[at]?.kind === 'name' || tokens[at]?.text === '[') at = cursor.closerOf(at) + 1;
  return tokens[at]?.text !== '(';
}

/** Undefined where a name follows at once, and so shares the head of the one before it. */
function parseHead(cursor: Cursor, standard: Declaration['kind']): Head | undefined {
  const from = cursor.at;
  let [kind, packedDimensions, isNet] = [standard, 0, false];
  let type: Declaration['type'] = 'implied';
  for (;;) {
    const word = cursor.peek();
    const named = KEYWORDS.has(word) ? undefined : behindNamedType(cursor);
    if (named !== undefined) {
      cursor.moveTo(named);
      type = 'named';
      continue;
    }
    if (!KEYWORDS.has(word) && !['[', '(', '#'].includes(word)) break;
    if (word === '#') cursor.take();
    if (RECORDS.includes(word)) cursor.skipUntil('{');
    cursor.skipGroup();
    if (Object.hasOwn(KINDS, word)) kind = KINDS[word];
    isNet ||= NETS.includes(word);
    if (word === '[') packedDimensions++;
    if (INTEGERS.includes(word) || (word === '[' && type === 'implied')) type = 'bits';
    else if (REALS.includes(word)) type = 'real';
    else if (RECORDS.includes(word)) type = 'named';
    else if (word === 'string' || word === 'type') type = word;
  }
  if (kind === 'signal' && type === 'implied') type = 'bits';
  return cursor.at === from ? undefined : { kind, type, packedDimensions, isNet };
}

/** Reads names and their heads up to `closer`, which it takes too. */
export function parseDeclarations(
  cursor: Cursor,
  module: ModuleSyntax,
  place: Place,
  closer: ';' | ')',
  standard: Declaration['kind'] = 'signal',
): void {
  const { scope } = place;
  const type = standard === 'signal' ? 'bits' : 'implied';
  let head: Head = { kind: standard, type, packedDimensions: 0, isNet: false };
  while (!cursor.accept(closer)) {
    if (cursor.accept(',')) continue;
    head = parseHead(cursor, head.kind) ?? head;
    if (!cursor.isAtName) {
      // A port that is an expression.
      cursor.skipUntil(',', closer);
      continue;
    }
    const name = cursor.name();
    let unpackedDimensions = 0;
    for (; cursor.peek() === '['; unpackedDimensions++) cursor.skipGroup();
    const first = cursor.accept('=') ? cursor.at : undefined;
    if (first !== undefined && (head.isNet || (place.process && head.kind === 'signal'))) {
      module.values.push({ ...place, expression: parseExpression(cursor), role: 'assigned' });
    }
    cursor.skipUntil(',', closer);
    const isOverridable = head.kind === 'parameter' && scope.kind === 'module';
    const declaration: Declaration = {
      name,
      kind: head.kind === 'parameter' && !isOverridable ? 'constant' : head.kind,
      type: head.type,
      // `output [7:0] y; reg y;` declares one signal.
      packedDimensions: head.packedDimensions || (scope.names.get(name)?.packedDimensions ?? 0),
      unpackedDimensions,
      scope,
      value: first === undefined ? undefined : { first, last: cursor.taken },
    };
    scope.names.set(name, declaration);
    if (isOverridable) module.parameters.push(declaration);
  }
}
