// Finds the tables among a design's assignments: aggregates, elements set one by one, case
// statements and numbered names. Delay lines, resets and the codes of states are none.
import { groupBy } from '../../../collections.ts';
import { type Change, isPalindrome, textsOf } from '../file.ts';
import {
  type Aggregate,
  type Assignment,
  entriesIn,
  type Entry,
  integerOf,
  isAggregate,
  type Item,
  only,
  type Type,
} from './design.ts';
import { derivations } from './derived.ts';
import { negated } from './values.ts';

export interface Table {
  readonly name: string;
  readonly type: Type;
  readonly aggregate: Aggregate;
  readonly change?: Change;
  /** A case statement's default, where that may be one more tap. */
  readonly doubtful?: Entry;
}

const NUMBERED = /^(.{0,200}?\D)(\d{1,6})$/;
const TAP_STEM = /coef|tap|^[a-rt-z]_?$/i;
const STATE_STEM = /^(?:s|st|.*state)_?$/i;

function isWord({ literal }: Entry): boolean {
  return literal !== null && literal.bits !== 1;
}

function isNonZero(entry: Entry): boolean {
  return isWord(entry) && entry.literal!.value.numerator !== 0n;
}

function ownEntries({ items }: Aggregate): Entry[] {
  return items.flatMap(({ choices, value }) => (choices === 'others' ? [] : entriesIn(value)));
}

/** One entry that is not understood leaves it a table, which is then refused with its line. */
function holdsNumbers(aggregate: Aggregate): boolean {
  const hasNumber = (entry: Entry): boolean =>
    isNonZero(entry) || (!entry.literal && /(?<![\w'"])\d*[1-9]/.test(entry.text));
  return entriesIn(aggregate).length > 1 && ownEntries(aggregate).some(hasNumber);
}

function isMostlyConstant(aggregate: Aggregate): boolean {
  const entries = ownEntries(aggregate);
  const words = entries.filter(isWord);
  return words.length > 1 && 2 * words.length >= entries.length && words.some(isNonZero);
}

function aggregateOf(items: readonly Item[]): Aggregate {
  return { items, line: items[0].value.line };
}

function elementsOf(assignments: readonly Assignment[]): Aggregate {
  const itemAt = (index: number, value: Item['value']): Item => ({ choices: [only(index)], value });
  if (assignments.some(({ indices }) => indices.length !== 2)) {
    return aggregateOf(
      assignments.map(({ indices, value }) => itemAt(indices.length > 1 ? NaN : indices[0], value)),
    );
  }
  const rows = [...groupBy(assignments, ({ indices }) => indices[0])].map(([index, row]) =>
    itemAt(index, aggregateOf(row.map(({ indices, value }) => itemAt(indices[1], value)))),
  );
  return aggregateOf(rows);
}

/** As "h[4] = h[0]" mirrors a tap. */
function withCopies(assignments: readonly Assignment[]): Assignment[] {
  const known = new Map<number, Entry>();
  for (const { indices, value } of assignments) {
    if (indices.length === 1 && !isAggregate(value) && value.literal) known.set(indices[0], value);
  }
  return assignments.map((assignment) => {
    const { name, value } = assignment;
    const copy = !isAggregate(value) && /^(-?) ?(\w+) ?[[(] ?(\d+) ?[\])]$/.exec(value.text);
    const source = copy && copy[2] === name && known.get(Number(copy[3]));
    if (!source) return assignment;
    const literal = copy[1] ? negated(source.literal) : source.literal;
    return { ...assignment, value: { text: copy[1] + source.text, line: value.line, literal } };
  });
}

/** Branches that each set the same elements are banks. Any other repetition stays a conflict. */
function banksOf(assignments: readonly Assignment[]): (readonly Assignment[])[] {
  const banks: Map<string, Assignment>[] = [];
  for (const assignment of assignments) {
    const key = assignment.indices.join();
    if (banks.at(-1)?.has(key) !== false) banks.push(new Map());
    banks.at(-1)!.set(key, assignment);
  }
  const areAlike = banks.every((bank) => bank.size > 1 && bank.size === banks[0].size);
  return areAlike ? banks.map((bank) => [...bank.values()]) : [assignments];
}

function elementTables(name: string, type: Type, elements: readonly Assignment[]): Table[] {
  return banksOf(elements)
    .map((bank) => ({ name, type, aggregate: elementsOf(withCopies(bank)) }))
    .filter(({ aggregate }) => isMostlyConstant(aggregate));
}

/** `assignments` are all those to one name. */
function arrayTables(assignments: readonly Assignment[]): Table[] {
  const wholes = assignments.filter(
    ({ indices, value }) => indices.length === 0 && isAggregate(value) && holdsNumbers(value),
  );
  const changeBy = (others: readonly Assignment[]): Change | undefined =>
    others.length > 0 ? { line: others[0].value.line, kind: 'changes' } : undefined;
  const elements = assignments.filter(({ indices }) => indices.length > 0);
  const copies = assignments.filter(
    ({ indices, value }) => indices.length === 0 && !isAggregate(value) && !value.literal,
  );
  if (wholes.length > 0) {
    const change = changeBy([...elements, ...copies]);
    return wholes.map(({ name, type, value }) => {
      return { name, type, aggregate: value as Aggregate, change };
    });
  }
  if (elements.length === 0 || elements[0].type.isSingle) return [];
  const tables = elementTables(elements[0].name, elements[0].type, elements);
  return tables.map((table) => ({ ...table, change: changeBy(copies) }));
}

/** `branches` are those of one case statement that set one name. */
function caseTable(branches: readonly Assignment[]): Table {
  const [{ name, type, branch }] = branches;
  const all = branches.map((each) => ({ choices: each.branch!.choices, value: each.value }));
  const others = all.find(({ choices }) => choices === 'others')?.value as Entry | undefined;
  const items = all.filter(({ choices }) => choices !== 'others' || others?.literal);
  const isFull = all.length > 2 ** (branch!.bits ?? Infinity);
  return {
    name,
    type: { ranges: [], element: type.element },
    aggregate: { items, line: all[0].value.line },
    doubtful: others && isNonZero(others) && !isFull ? others : undefined,
  };
}

function caseTables(singles: readonly Assignment[]): Table[] {
  const branches = singles.filter(({ branch }) => branch);
  return [...groupBy(branches, ({ branch }) => branch!.statement).values()]
    .flatMap((statement) => [...groupBy(statement, ({ name }) => name).values()])
    .map(caseTable)
    .filter(({ aggregate }) => isMostlyConstant(aggregate));
}

function mayBeTaps({ name, aggregate }: Table): boolean {
  if (TAP_STEM.test(name)) return true;
  const entries = entriesIn(aggregate);
  const counts = entries.every(({ literal }, at) => integerOf(literal) === at);
  return entries.length > 2 && !counts && !STATE_STEM.test(name);
}

/** As h0, h1, h2. */
function numberedTables(singles: readonly Assignment[]): Table[] {
  const numbered = singles.flatMap((single) => {
    const [, stem, number] = NUMBERED.exec(single.name) ?? [];
    return stem ? { ...single, name: stem, indices: [Number(number)] } : [];
  });
  return [...groupBy(numbered, ({ name }) => name)].flatMap(([stem, members]) => {
    const { element } = members[0].type;
    // Each has a declaration of its own, so they may differ in width.
    const typed = members.map((member) => {
      const value = { ...(member.value as Entry), type: member.type.element };
      return { ...member, value };
    });
    return elementTables(stem, { ranges: [], element }, typed).filter(mayBeTaps);
  });
}

/** The codes of states, and the outputs for each, stand in case statements too. */
function isControl({ name, aggregate }: Table): boolean {
  const entries = ownEntries(aggregate);
  return (
    /state|^(?:next|sel|cnt|count)/i.test(name) || (entries.length < 3 && !TAP_STEM.test(name))
  );
}

export function tablesIn(assignments: readonly Assignment[]): Table[] {
  const singles = assignments.filter(
    ({ indices, value }) => indices.length === 0 && !isAggregate(value),
  );
  const arrays = [...groupBy(assignments, ({ name }) => name).values()].flatMap(arrayTables);
  const cases = caseTables(singles).filter((table) => !isControl(table));
  const derived = derivations(assignments);
  const withDerivation = (table: Table): Table => {
    // A symmetric list is whole already, and the same when reversed.
    if (isPalindrome(entriesIn(table.aggregate))) return table;
    return { ...table, change: table.change ?? derived.get(table.name.toLowerCase()) };
  };
  const listed = [...arrays.map(withDerivation), ...cases];
  // Numbered constants that fill a table are no second set.
  const used = new Set(listed.flatMap(({ aggregate }) => textsOf(entriesIn(aggregate))));
  const numbered = numberedTables(singles);
  const usedStems = new Set([...used].map((text) => NUMBERED.exec(text)?.[1]));
  const tables = [...listed, ...numbered.filter(({ name }) => !usedStems.has(name))];
  return tables.sort((a, b) => a.aggregate.line - b.aggregate.line);
}
