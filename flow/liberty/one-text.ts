// A library of several files as one text, for Yosys, whose older versions map to one file alone.
// Later files get the units of the first, and templates of their own names. They lose their power
// and all tables but those of delay and slew, which a mapping does not read.
import { groupsOf, readUnits, textOf } from './attributes.ts';
import type { Library, Units } from './library.ts';
import { type Attribute, type Group, parseGroups } from './syntax.ts';
import { unitOfVariable } from './table.ts';

const TEMPLATE = 'lu_table_template';
const DELAY_TABLES = ['cell_rise', 'cell_fall', 'rise_transition', 'fall_transition'];
const POWER = /power|leakage/;
const NUMBERS = /(?<![\w.])(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/gi;
/** Enough for any table, and few enough to drop the rounding of a change of unit. */
const DIGITS = 12;

interface Part {
  readonly text: string;
  readonly units: Units;
  readonly templates: ReadonlyMap<string, Group>;
  /** Ends the names of its templates. */
  readonly suffix: string;
}

function libraryIn(text: string): Group {
  return groupsOf(parseGroups(text), 'library')[0];
}

function templateOf(group: Group, { templates }: Part): Group | undefined {
  const hasOne = group.name === TEMPLATE || DELAY_TABLES.includes(group.name);
  return hasOne ? templates.get(group.values[0]) : undefined;
}

function kindOf({ name }: Attribute, template: Group | undefined): keyof Units | undefined {
  if (template !== undefined && name.startsWith('index_')) {
    return unitOfVariable(textOf(template, name.replace('index', 'variable')) ?? '');
  }
  if (name === 'values' || name.endsWith('_transition')) return 'time';
  return /capacitance(_range)?$/.test(name) ? 'capacitance' : undefined;
}

function printAttribute({ offset, end }: Attribute, text: string, factor = 1): string {
  const stated = `${text.slice(offset, end).trimEnd()};`;
  if (factor === 1) return stated;
  return stated.replace(NUMBERS, (number) => `${+(Number(number) * factor).toPrecision(DIGITS)}`);
}

function heading(name: string, values: readonly string[]): string {
  return `${name} (${values.map((value) => `"${value}"`).join(', ')}) {`;
}

function isRead({ name }: Group, owner: Group): boolean {
  return owner.name === 'timing' ? DELAY_TABLES.includes(name) : !POWER.test(name);
}

function printGroup(group: Group, part: Part, wanted: Units): string {
  const template = templateOf(group, part);
  const attributes = group.attributes
    .filter(({ name }) => !POWER.test(name))
    .map((attribute) => {
      const kind = kindOf(attribute, template);
      const [from, to] = kind === undefined ? [] : [part.units[kind], wanted[kind]];
      return printAttribute(attribute, part.text, from && to ? from / to : 1);
    });
  const groups = group.groups
    .filter((inner) => isRead(inner, group))
    .map((inner) => printGroup(inner, part, wanted));
  const values = template === undefined ? group.values : [group.values[0] + part.suffix];
  return [heading(group.name, values), ...attributes, ...groups, '}'].join('\n');
}

function printAdditions(text: string, number: number, wanted: Units): string {
  const library = libraryIn(text);
  const templates = groupsOf(library, TEMPLATE);
  const part = {
    text,
    units: readUnits(library),
    templates: new Map(templates.map((template) => [template.values[0], template])),
    suffix: `__file${number}`,
  };
  const groups = [...templates, ...groupsOf(library, 'type'), ...groupsOf(library, 'cell')];
  return groups.map((group) => printGroup(group, part, wanted)).join('\n');
}

export function asOneText({ parts: [first, ...others], units }: Library): string {
  if (others.length === 0) return first.text;
  const closingBrace = libraryIn(first.text).end - 1;
  const additions = others.map(({ text }, index) => printAdditions(text, index + 2, units));
  return [first.text.slice(0, closingBrace), ...additions, '}\n'].join('\n');
}
