// Finds the tables among a design's assignments: aggregates, elements set one by one, case
// statements and numbered names. Delay lines, resets and the codes of states are none.
import { groupBy } from '../../../collections.ts';
import { type Change, isPalindrome, textsOf } from '../file.ts';
import {
  type Aggregate,
  type Assignment,
  type Design,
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
  /** How many a case statement's labels can name. */
  readonly addresses?: number;
  /** A constant h beside h1, h2 and so on, which may be the first of them. */
  readonly namesake?: Entry;
}

const NUMBERED = /^(.{0,200}?\D)(\d{1,6})$/;
const COPY = /^(-?) ?(\w+) ?[[(] ?(\d+) ?[\])]$/;
const NUMBERED_COPY = /^(-?) ?(\w{0,200}?\D)(\d{1,6})$/;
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

/** As "h[4] = h[0]" and "h4 = h0" mirror a tap. */
function withCopies(assignments: readonly Assignment[]): Assignment[] {
  const known = new Map<number, Entry>();
  for (const { indices, value } of assignments) {
    if (indices.length === 1 && !isAggregate(value) && value.literal) known.set(indices[0], value);
  }
  return assignments.map((assignment) => {
    const { name, value } = assignment;
    const copy =
      !isAggregate(value) &&
      !value.literal &&
      (COPY.exec(value.text) ?? NUMBERED_COPY.exec(value.text));
    const source = copy && copy[2] === name && known.get(Number(copy[3]));
    if (!source) return assignment;
    const literal = copy[1] ? negated(source.literal) : source.literal;
    return {
      ...assignment,
      value: { ...source, text: copy[1] + source.text, line: value.line, literal },
    };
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

/** As a loop that clears an array, before some of its elements are set. */
function isClearing({ indices, value }: Assignment): boolean {
  const isLoop = indices.length === 1 && Number.isNaN(indices[0]);
  return isLoop && !isAggregate(value) && integerOf(value.literal) === 0;
}

function elementTables(name: string, type: Type, elements: readonly Assignment[]): Table[] {
  const [first, ...rest] = elements;
  const clears = rest.length > 0 && isClearing(first);
  const others: Item[] = clears ? [{ choices: 'others', value: first.value }] : [];
  return banksOf(clears ? rest : elements)
    .map((bank) => aggregateOf([...elementsOf(withCopies(bank)).items, ...others]))
    .filter(isMostlyConstant)
    .map((aggregate) => ({ name, type, aggregate }));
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
  const addresses = 2 ** (branch!.bits ?? Infinity);
  const isFull = all.length > addresses;
  return {
    name,
    type: { ranges: [], element: type.element },
    aggregate: { items, line: all[0].value.line },
    doubtful: others && isNonZero(others) && !isFull ? others : undefined,
    addresses,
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

/** Whether c0 to c9 go on as cA, cB and so on. */
function hexadecimalIndex(name: string, names: ReadonlySet<string>): number | undefined {
  const [stem, index] = [name.slice(0, -1), parseInt(name.slice(-1), 16)];
  if (!(index > 9)) return undefined;
  const before = (index - 1).toString(16);
  return names.has(`${stem}9`) && names.has(stem + before) ? index : undefined;
}

/** "h3" as the element 3 of "h". */
function asElement(single: Assignment, names: ReadonlySet<string>): Assignment[] {
  const [, stem, number] = NUMBERED.exec(single.name) ?? [];
  const index = stem ? Number(number) : hexadecimalIndex(single.name.toLowerCase(), names);
  if (index === undefined) return [];
  // Each has a declaration of its own, so they may differ in width.
  const value = { ...(single.value as Entry), type: single.type.element };
  return [{ ...single, name: stem ?? single.name.slice(0, -1), indices: [index], value }];
}

/** As h0, h1, h2, unlike the widths W1, W2, W3. */
function numberedTables(singles: readonly Assignment[], bounds: Design['bounds']): Table[] {
  const names = new Set(singles.map(({ name }) => name.toLowerCase()));
  const byName = new Map(singles.map(({ name, value }) => [name, value as Entry]));
  const numbered = singles.flatMap((single) => asElement(single, names));
  return [...groupBy(numbered, ({ name }) => name)].flatMap(([stem, members]) => {
    const isBound = ({ indices }: Assignment): boolean =>
      bounds.has(`${stem}${indices[0]}`) || bounds.has(`${stem.toLowerCase()}${indices[0]}`);
    if (members.some(isBound)) return [];
    const { element } = members[0].type;
    const namesake = byName.get(stem)?.literal && !bounds.has(stem) ? byName.get(stem) : undefined;
    return elementTables(stem, { ranges: [], element }, members)
      .filter(mayBeTaps)
      .map((table) => ({ ...table, namesake }));
  });
}

/** The codes of states, and the outputs for each, stand in case statements too. */
function isControl({ name, aggregate }: Table): boolean {
  const entries = ownEntries(aggregate);
  return (
    /state|^(?:next|sel|cnt|count)/i.test(name) || (entries.length < 3 && !TAP_STEM.test(name))
  );
}

export function tablesIn({ assignments, bounds }: Design): Table[] {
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
  const numbered = numberedTables(singles, bounds);
  const usedStems = new Set([...used].map((text) => NUMBERED.exec(text)?.[1]));
  const tables = [...listed, ...numbered.filter(({ name }) => !usedStems.has(name))];
  return tables.sort((a, b) => a.aggregate.line - b.aggregate.line);
}
