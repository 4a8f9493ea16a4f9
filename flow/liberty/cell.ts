// From a `cell` group to a LibraryCell.
import {
  attributeOf,
  choiceOf,
  flagOf,
  groupsOf,
  numberOf,
  quantityOf,
  readEach,
  textOf,
} from './attributes.ts';
import { type Expression, namesIn, parseExpression } from './expression.ts';
import type {
  InternalPower,
  LibraryCell,
  Pin,
  RiseFall,
  Storage,
  TimingArc,
  Units,
} from './library.ts';
import { type Group, LibertyFault, quote } from './syntax.ts';
import type { Table, TableReader } from './table.ts';

/** What a cell needs of the library around it. */
export interface LibraryContext {
  readonly library: Group;
  readonly units: Units;
  readonly readTable: TableReader;
}

const DIRECTIONS = ['input', 'output', 'inout', 'internal'] as const;
const SENSES = ['positive_unate', 'negative_unate', 'non_unate'] as const;
const SPECIAL_FLAGS = [
  'pad_cell',
  'is_macro_cell',
  'is_level_shifter',
  'is_isolation_cell',
  'is_clock_gating_cell',
  'always_on',
  'is_filler_cell',
  'is_decap_cell',
  'is_tap_cell',
];
const SPECIAL_KINDS = ['clock_gating_integrated_cell', 'retention_cell', 'switch_cell_type'];
const STATE_GROUPS = ['ff', 'latch', 'ff_bank', 'latch_bank', 'statetable', 'memory'];
const UNREAD_GROUPS = ['bus', 'bundle', 'ff_bank', 'latch_bank', 'statetable', 'memory'];
const FUNCTION_ATTRIBUTES = ['function', 'next_state', 'clocked_on', 'clear', 'preset'];

function expressionOf(group: Group, name: string): Expression | null {
  return textOf(group, name) ? parseExpression(attributeOf(group, name)!) : null;
}

function relatedPins(group: Group): string[] {
  return textOf(group, 'related_pin')?.match(/\S+/g) ?? [];
}

function readArcs(timing: Group, { readTable }: LibraryContext): TimingArc[] {
  const tables = (rise: string, fall: string): RiseFall<Table | null> => ({
    rise: readTable(timing, rise, 'time'),
    fall: readTable(timing, fall, 'time'),
  });
  const arc = {
    type: textOf(timing, 'timing_type') ?? 'combinational',
    sense: choiceOf(timing, 'timing_sense', SENSES),
    when: expressionOf(timing, 'when'),
    delay: tables('cell_rise', 'cell_fall'),
    slew: tables('rise_transition', 'fall_transition'),
    constraint: tables('rise_constraint', 'fall_constraint'),
  };
  return relatedPins(timing).map((relatedPin) => ({ relatedPin, ...arc }));
}

function readPowers(group: Group, { readTable }: LibraryContext): InternalPower[] {
  const eitherEdge = readTable(group, 'power', 'energy');
  const power = {
    when: expressionOf(group, 'when'),
    supply: textOf(group, 'related_pg_pin'),
    energy: {
      rise: readTable(group, 'rise_power', 'energy') ?? eitherEdge,
      fall: readTable(group, 'fall_power', 'energy') ?? eitherEdge,
    },
  };
  const related = relatedPins(group);
  return (related.length > 0 ? related : [null]).map((relatedPin) => ({ relatedPin, ...power }));
}

/** One group may describe several pins. */
function readPins(group: Group, context: LibraryContext): Pin[] {
  const direction = choiceOf(group, 'direction', DIRECTIONS);
  if (direction === null || group.values.length === 0) {
    throw new LibertyFault('a pin lacks its name or its direction', group);
  }
  const read = (owner: Group, name: string): number | null =>
    quantityOf(owner, name, context.units, 'capacitance');
  const [rise, fall] = [read(group, 'rise_capacitance'), read(group, 'fall_capacitance')];
  const capacitance =
    read(group, 'capacitance') ??
    rise ??
    fall ??
    read(context.library, `default_${direction}_pin_cap`) ??
    0;
  const pin = {
    direction,
    capacitance,
    edgeCapacitance: { rise: rise ?? capacitance, fall: fall ?? capacitance },
    maxCapacitance:
      read(group, 'max_capacitance') ?? read(context.library, 'default_max_capacitance'),
    function: expressionOf(group, 'function'),
    threeState: expressionOf(group, 'three_state'),
    arcs: readEach(group, 'timing', (timing) => readArcs(timing, context)).flat(),
    powers: readEach(group, 'internal_power', (power) => readPowers(power, context)).flat(),
  };
  return group.values.map((name) => ({ name, ...pin }));
}

function readStorage(group: Group | undefined, clock: string, data: string): Storage | null {
  if (group === undefined) return null;
  const [state, invertedState] = group.values.flatMap((value) => value.match(/[^\s,]+/g) ?? []);
  if (invertedState === undefined) {
    throw new LibertyFault(`${group.name} does not name two state variables`, group);
  }
  const underBoth = (name: string): string => textOf(group, name)?.toUpperCase() ?? 'X';
  return {
    state,
    invertedState,
    clock: expressionOf(group, clock),
    data: expressionOf(group, data),
    clear: expressionOf(group, 'clear'),
    preset: expressionOf(group, 'preset'),
    underBoth: [underBoth('clear_preset_var1'), underBoth('clear_preset_var2')],
  };
}

function checkFunctions(group: Group, { name, pins, flipFlop, latch }: LibraryCell): void {
  const known = new Set([
    ...pins.map((pin) => pin.name),
    ...groupsOf(group, 'pg_pin').flatMap((supply) => supply.values),
    ...[flipFlop, latch].flatMap((storage) => [storage?.state, storage?.invertedState]),
  ]);
  for (const inner of group.groups) {
    for (const attribute of FUNCTION_ATTRIBUTES) {
      const expression = expressionOf(inner, attribute);
      const unknown = expression && namesIn(expression).find((used) => !known.has(used));
      if (!unknown) continue;
      const cause = `${attribute} names ${quote(unknown)}, which is no pin of ${quote(name)}`;
      throw new LibertyFault(cause, attributeOf(inner, attribute)!);
    }
  }
}

export function readCell(group: Group, context: LibraryContext): LibraryCell {
  const [name] = group.values;
  if (!name) throw new LibertyFault('a cell has no name', group);
  const area = numberOf(group, 'area') ?? 0;
  if (area < 0) throw new LibertyFault(`the area of ${quote(name)} is negative`, group);
  const leakageOf = (owner: Group, attribute: string): number | null =>
    quantityOf(owner, attribute, context.units, 'leakage');
  const stateGroups = group.groups.filter((inner) => STATE_GROUPS.includes(inner.name));
  const cell: LibraryCell = {
    name,
    area,
    dontUse: flagOf(group, 'dont_use'),
    special:
      SPECIAL_FLAGS.some((flag) => flagOf(group, flag)) ||
      SPECIAL_KINDS.some((kind) => attributeOf(group, kind) !== undefined),
    opaque:
      stateGroups.length > 1 || group.groups.some((inner) => UNREAD_GROUPS.includes(inner.name)),
    sequential: stateGroups.length > 0,
    pins: readEach(group, 'pin', (pin) => readPins(pin, context)).flat(),
    flipFlop: readStorage(groupsOf(group, 'ff')[0], 'clocked_on', 'next_state'),
    latch: readStorage(groupsOf(group, 'latch')[0], 'enable', 'data_in'),
    leakage:
      leakageOf(group, 'cell_leakage_power') ??
      leakageOf(context.library, 'default_cell_leakage_power') ??
      0,
    leakageByState: readEach(group, 'leakage_power', (state) => ({
      when: expressionOf(state, 'when'),
      supply: textOf(state, 'related_pg_pin'),
      power: leakageOf(state, 'value') ?? 0,
    })),
  };
  if (!cell.opaque) checkFunctions(group, cell);
  return cell;
}
