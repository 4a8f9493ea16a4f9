// Names that reach into other modules. Yosys takes each for a new wire of one bit, without a driver.
import { Cursor } from '../source/cursor.ts';
import type { ModuleSyntax } from '../source/syntax.ts';
import { type Span, type Unit, wordsOf } from '../source/unit.ts';

export interface HierarchicalName extends Span {
  /** Without their indices. */
  readonly parts: readonly string[];
  /** From the semicolon before it to the one behind it. */
  readonly statement: Span;
}

/** The names behind which a dot leads to a member, and not to another module. */
function ownNames({ tokens }: Unit, module: ModuleSyntax): Set<string> {
  const interfaces = new Set(
    tokens.filter((_, at) => tokens[at - 1]?.text === 'interface').map(({ text }) => text),
  );
  const bundles = module.instantiations.filter((each) => interfaces.has(each.module));
  const scopes = [
    module.scope,
    ...module.generateScopes,
    ...module.values.map(({ scope }) => scope),
  ];
  return new Set([
    ...interfaces,
    ...[...new Set(scopes)].flatMap(({ names }) => [...names.keys()]),
    ...bundles.flatMap(({ instances }) => instances.map(({ name }) => name)),
  ]);
}

function statementAround({ tokens }: Unit, module: Span, span: Span): Span {
  let { first, last } = span;
  while (first > module.first && tokens[first - 1].text !== ';') first--;
  while (last < module.last && tokens[last].text !== ';') last++;
  return { first, last };
}

export function findHierarchicalNames(unit: Unit, module: ModuleSyntax): HierarchicalName[] {
  const { tokens } = unit;
  const own = ownNames(unit, module);
  const labels = new Set(module.generateScopes.map(({ label }) => label));
  const instances = new Set(
    module.instantiations.flatMap((each) => each.instances.map(({ name }) => name)),
  );
  const cursor = new Cursor(tokens);
  const found: HierarchicalName[] = [];
  for (let first = module.first; first < module.last; first++) {
    if (tokens[first].kind !== 'name' || tokens[first - 1]?.text === '.') continue;
    cursor.moveTo(first);
    const parts = [cursor.name()];
    for (;;) {
      while (cursor.peek() === '[') cursor.skipGroup();
      if (cursor.peek() !== '.' || tokens[cursor.at + 1].kind !== 'name') break;
      cursor.take();
      parts.push(cursor.name());
    }
    const inner = parts.slice(parts.findIndex((part) => !labels.has(part)));
    if (inner.length < 2 || own.has(inner[0])) continue;
    const span = { first, last: cursor.taken };
    const statement = statementAround(unit, module, span);
    const words = wordsOf(unit, module.first, first);
    // Functions and tasks have variables of their own, which the parser does not note.
    const isInRoutine =
      words.findLastIndex((word) => /^(function|task)$/.test(word)) >
      words.findLastIndex((word) => /^end(function|task)$/.test(word));
    if (isInRoutine && !instances.has(inner[0])) continue;
    if (words.slice(statement.first - module.first).includes('defparam')) continue;
    found.push({ ...span, parts, statement });
    first = span.last;
  }
  return found;
}
