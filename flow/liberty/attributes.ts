// Typed values from the attributes of a group.
import type { Units } from './library.ts';
import { requireHeap } from './limits.ts';
import { numbersIn } from './numbers.ts';
import { type Attribute, type Group, LibertyFault, quote } from './syntax.ts';

const UNIT_ATTRIBUTES = {
  time: 'time_unit',
  voltage: 'voltage_unit',
  capacitance: 'capacitive_load_unit',
  energy: 'capacitive_load_unit',
  leakage: 'leakage_power_unit',
};
const PREFIX_EXPONENTS: Record<string, number> = { '': 0, m: -3, u: -6, n: -9, p: -12, f: -15 };

/** Of an attribute that is given twice, the last one counts. */
export function attributeOf(group: Group, name: string): Attribute | undefined {
  return group.attributes.findLast((attribute) => attribute.name === name);
}

export function groupsOf(group: Group, name: string): Group[] {
  return group.groups.filter((inner) => inner.name === name);
}

/** What is made of a group can be many times as large as its text. */
export function readEach<Value>(
  group: Group,
  name: string,
  read: (inner: Group) => Value,
): Value[] {
  return groupsOf(group, name).map((inner) => {
    requireHeap();
    return read(inner);
  });
}

export function textOf(group: Group, name: string): string | null {
  return attributeOf(group, name)?.values[0]?.trim() ?? null;
}

export function flagOf(group: Group, name: string): boolean {
  return choiceOf(group, name, ['true', 'false']) === 'true';
}

export function choiceOf<Choice extends string>(
  group: Group,
  name: string,
  choices: readonly Choice[],
): Choice | null {
  const attribute = attributeOf(group, name);
  if (attribute === undefined) return null;
  const text = attribute.values.join(' ').trim();
  const choice = choices.find((candidate) => candidate === text.toLowerCase());
  if (choice !== undefined) return choice;
  throw new LibertyFault(`${name} is ${quote(text)}, not one of ${choices.join(', ')}`, attribute);
}

export function numberOf(group: Group, name: string): number | null {
  const attribute = attributeOf(group, name);
  if (attribute === undefined) return null;
  const numbers = numbersIn(attribute);
  if (numbers.length === 1) return numbers[0];
  throw new LibertyFault(`${name} is ${quote(attribute.values.join())}, not one number`, attribute);
}

export function unitOf(units: Units, kind: keyof Units, user: Attribute): number {
  const unit = units[kind];
  if (unit !== null) return unit;
  throw new LibertyFault(`${user.name} needs a ${UNIT_ATTRIBUTES[kind]}, and there is none`, user);
}

/** A number in the fixed unit of its kind. */
export function quantityOf(
  group: Group,
  name: string,
  units: Units,
  kind: keyof Units,
): number | null {
  const number = numberOf(group, name);
  if (number === null || number === 0) return number;
  return number * unitOf(units, kind, attributeOf(group, name)!);
}

/** What a unit such as "10ps" is worth in the fixed one, which `prefix` and `symbol` spell. */
function readUnit(library: Group, name: string, prefix: string, symbol: string): number | null {
  const attribute = attributeOf(library, name);
  if (attribute === undefined) return null;
  const text = attribute.values.join('').trim();
  const parts = new RegExp(`^([\\d.e+-]+) *([munpf]?)${symbol}$`, 'i').exec(text);
  const count = Number(parts?.[1]);
  if (parts === null || !(count > 0 && Number.isFinite(count))) {
    throw new LibertyFault(`${name} is ${quote(text)}, not like 1${prefix}${symbol}`, attribute);
  }
  return count * 10 ** (PREFIX_EXPONENTS[parts[2].toLowerCase()] - PREFIX_EXPONENTS[prefix]);
}

/** The format has defaults for time and voltage only. */
export function readUnits(library: Group): Units {
  const voltage = readUnit(library, UNIT_ATTRIBUTES.voltage, '', 'V') ?? 1;
  const capacitance = readUnit(library, UNIT_ATTRIBUTES.capacitance, 'p', 'f');
  return {
    time: readUnit(library, UNIT_ATTRIBUTES.time, 'n', 's') ?? 1,
    voltage,
    capacitance,
    energy: capacitance === null ? null : capacitance * voltage ** 2,
    leakage: readUnit(library, UNIT_ATTRIBUTES.leakage, 'm', 'W'),
  };
}
