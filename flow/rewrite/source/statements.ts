// The statements of `always` and `initial` blocks.
import type { Cursor } from './cursor.ts';
import { isAtDeclaration, parseDeclarations } from './declarations.ts';
import { type Expression, parseExpression, parsePrimary } from './expression.ts';
import { type ModuleSyntax, newScope, type Place, type Value } from './syntax.ts';
import { wordsOf } from './unit.ts';

export const ASSERTIONS = ['assert', 'assume', 'cover', 'restrict'];

const UPDATES = new Set('+= -= *= /= %= &= |= ^= <<= >>= <<<= >>>='.split(' '));
const PREFIXES = ['unique', 'unique0', 'priority', 'forever'];
const SKIPPED = 'disable return break continue force release assign deassign typedef -> ++ --';

/** Takes the brackets of a `for`, and gives the variables that it starts. */
export function parseLoopHead(cursor: Cursor): string[] {
  const variables: string[] = [];
  const closer = cursor.closerOf(cursor.at);
  cursor.expect('(');
  while (cursor.peek() !== ';') {
    if (cursor.isAtName && cursor.peek(1) === '=') variables.push(cursor.name());
    else cursor.skipGroup();
  }
  cursor.at = closer;
  cursor.take();
  return variables;
}

export function skipDelay(cursor: Cursor): void {
  if (!cursor.accept('#')) return;
  cursor.skipGroup();
  if (/^[munpf]?s$/.test(cursor.peek()) && cursor.tokens[cursor.at].isGlued) cursor.take();
}

/** Takes a case item's expressions and its colon. */
export function skipCaseLabels(cursor: Cursor): void {
  if (cursor.accept('default')) {
    cursor.accept(':');
    return;
  }
  do {
    if (cursor.peek() === '[') cursor.skipGroup();
    else parseExpression(cursor);
  } while (cursor.accept(','));
  cursor.expect(':');
}

function namesAssigned(target: Expression): string[] {
  return target.kind === 'reference' ? [target.name] : target.operands.flatMap(namesAssigned);
}

export class StatementParser {
  private readonly cursor: Cursor;
  private readonly module: ModuleSyntax;

  constructor(cursor: Cursor, module: ModuleSyntax) {
    this.cursor = cursor;
    this.module = module;
  }

  /** Outside a process, as in an `initial` block, it notes no values. */
  parse(place: Place): void {
    const { cursor } = this;
    const word = cursor.peek();
    if (cursor.accept(';')) return;
    if (word === 'begin' || word === 'fork') return this.block(place);
    if (word === 'if') return this.conditional(place);
    if (/^case[xz]?$/.test(word)) return this.selection(place);
    if (word === 'for' || word === 'foreach') return this.loop(place);
    if (word === '$readmemh' || word === '$readmemb') return this.fileLoad(place);
    if (ASSERTIONS.includes(word)) return this.assertion(place);
    if (SKIPPED.split(' ').includes(word) || word.startsWith('$')) return cursor.skipPast(';');
    if (this.prefix(place)) return this.parse(place);
    if (cursor.accept('do')) {
      this.parse({ ...place, process: undefined });
      return cursor.skipPast(';');
    }
    if (cursor.accept('while', 'repeat', 'wait')) {
      // No variable tells the rounds of these apart.
      cursor.skipGroup();
      return this.parse({ ...place, process: undefined });
    }
    if (isAtDeclaration(cursor)) return parseDeclarations(cursor, this.module, place, ';');
    this.assignment(place);
  }

  assertion(place: Place): void {
    const { cursor } = this;
    const unbuilt = { ...place, process: undefined };
    cursor.skipUntil('(');
    cursor.skipGroup();
    if (cursor.peek() !== 'else') this.parse(unbuilt);
    if (cursor.accept('else')) this.parse(unbuilt);
  }

  /** Takes what may stand before any statement: a label, a delay, an event. */
  private prefix({ process }: Place): boolean {
    const { cursor } = this;
    const from = cursor.at;
    if (cursor.isAtName && cursor.peek(1) === ':') cursor.moveTo(cursor.at + 2);
    cursor.accept(...PREFIXES);
    skipDelay(cursor);
    if (cursor.accept('@')) {
      const first = cursor.at;
      cursor.skipGroup();
      const words = wordsOf(cursor, first, cursor.taken + 1);
      if (process && words.some((word) => /^(pos|neg)?edge$/.test(word))) process.isClocked = true;
      else if (process && words[0] === '(' && words[1] !== '*') process.listEnd = cursor.taken - 1;
    }
    return cursor.at > from;
  }

  private note(place: Place, value: Omit<Value, keyof Place>): void {
    if (place.process) this.module.values.push({ ...place, ...value });
  }

  private tested(place: Place): void {
    this.cursor.take();
    this.cursor.expect('(');
    this.note(place, { expression: parseExpression(this.cursor), role: 'tested' });
    this.cursor.expect(')');
  }

  private block(place: Place): void {
    const { cursor } = this;
    cursor.take();
    const scope = newScope('procedure', place.scope, [], cursor.label());
    while (!cursor.accept('end', 'join', 'join_any', 'join_none')) this.parse({ ...place, scope });
    cursor.label();
  }

  private conditional(place: Place): void {
    this.tested(place);
    this.parse(place);
    if (this.cursor.accept('else')) this.parse(place);
  }

  private selection(place: Place): void {
    const { cursor } = this;
    this.tested(place);
    cursor.accept('inside');
    while (!cursor.accept('endcase')) {
      skipCaseLabels(cursor);
      this.parse(place);
    }
  }

  private loop(place: Place): void {
    const { cursor } = this;
    const variables = cursor.take() === 'for' ? parseLoopHead(cursor) : this.foreachHead();
    this.parse({ ...place, scope: newScope('procedure', place.scope, variables) });
  }

  private foreachHead(): string[] {
    const { cursor } = this;
    const first = cursor.at;
    cursor.skipGroup();
    const inside = cursor.tokens.slice(first, cursor.taken);
    const indices = inside.slice(inside.findLastIndex(({ text }) => text === '['));
    return indices.filter(({ kind }) => kind === 'name').map(({ text }) => text);
  }

  private fileLoad(place: Place): void {
    const { cursor } = this;
    const first = cursor.at;
    cursor.take();
    cursor.expect('(');
    const [, file] = (cursor.peek(1) === ',' && /^"(.*)"$/.exec(cursor.peek())) || [];
    cursor.skipPast(',');
    const array = cursor.name();
    cursor.skipPast(';');
    this.module.fileLoads.push({ ...place, array, file, first, last: cursor.taken });
  }

  private assignment(place: Place): void {
    const { cursor } = this;
    const target = parsePrimary(cursor);
    const [operator, word] = [cursor.at, cursor.peek()];
    if (word !== '<=') {
      // A task may assign its arguments.
      for (const name of namesAssigned(target)) place.process?.blockingTargets.add(name);
    }
    if (word !== '=' && word !== '<=' && !UPDATES.has(word)) return cursor.skipPast(';');
    cursor.take();
    this.prefix({ ...place, process: undefined });
    const update = UPDATES.has(word) ? { target, operator } : undefined;
    this.note(place, { expression: parseExpression(cursor), role: 'assigned', update });
    cursor.expect(';');
    if (update) return;
    for (const index of target.kind === 'reference' ? target.operands : []) {
      this.note(place, { expression: index, role: 'tested' });
    }
  }
}
