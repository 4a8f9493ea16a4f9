// Tables of delay, slew and energy.
import { getOrInsert } from '../../generators/collections.ts';
import { attributeOf, groupsOf, textOf, unitOf } from './attributes.ts';
import type { Units } from './library.ts';
import { numbersIn } from './numbers.ts';
import { type Attribute, type Group, LibertyFault, quote } from './syntax.ts';

/** Where a table is read. An axis that is left out is read at its first point. */
export interface Conditions {
  /** At the input; in a constraint, at the constrained pin. */
  readonly slew?: number;
  readonly load?: number;
  /** In a constraint, at the related pin. */
  readonly clockSlew?: number;
  /** On the cell's other output. */
  readonly otherLoad?: number;
}

interface Axis {
  /** Null for one that the flow knows nothing of. */
  readonly variable: keyof Conditions | null;
  readonly points: readonly number[];
}

export interface Table {
  readonly axes: readonly Axis[];
  /** The last axis runs fastest. */
  readonly values: readonly number[];
}

const VARIABLES = new Map<string, [keyof Conditions, keyof Units]>([
  ['input_net_transition', ['slew', 'time']],
  ['input_transition_time', ['slew', 'time']],
  ['constrained_pin_transition', ['slew', 'time']],
  ['related_pin_transition', ['clockSlew', 'time']],
  ['total_output_net_capacitance', ['load', 'capacitance']],
  ['equal_or_opposite_output_net_capacitance', ['otherLoad', 'capacitance']],
  ['related_out_total_output_net_capacitance', ['otherLoad', 'capacitance']],
]);

export function unitOfVariable(name: string): keyof Units | undefined {
  return VARIABLES.get(name)?.[1];
}

const AXIS_ATTRIBUTES = [1, 2, 3].map((axis) => [`variable_${axis}`, `index_${axis}`]);

/** Reads the table of that name in a group, if it is there. */
export type TableReader = (owner: Group, name: string, kind: 'time' | 'energy') => Table | null;

function scaled(numbers: number[], unit: number): number[] {
  return unit === 1 ? numbers : numbers.map((number) => number * unit);
}

function readAxis(table: Group, variableName: string, index: Attribute, units: Units): Axis {
  const [variable = null, kind] = VARIABLES.get(variableName) ?? [];
  const points = scaled(numbersIn(index), kind === undefined ? 1 : unitOf(units, kind, table));
  if (points.length === 0 || points.some((point, at) => at > 0 && point <= points[at - 1])) {
    throw new LibertyFault(`${index.name} is not a list of rising numbers`, index);
  }
  return { variable, points };
}

/** Tables repeat a few axes many times, so those in `known` are shared. */
function readAxes(table: Group, template: Group, units: Units, known: Map<string, Axis>): Axis[] {
  const axes: Axis[] = [];
  for (const [variableAttribute, indexAttribute] of AXIS_ATTRIBUTES) {
    const variable = textOf(template, variableAttribute);
    if (variable === null) break;
    const index = attributeOf(table, indexAttribute) ?? attributeOf(template, indexAttribute);
    if (index === undefined)
      throw new LibertyFault(`${table.name} has no ${indexAttribute}`, table);
    const key = `${variable} ${index.values.join()}`;
    axes.push(getOrInsert(known, key, () => readAxis(table, variable, index, units)));
  }
  return axes;
}

function readValues(table: Group, axes: readonly Axis[], unit: number): number[] {
  const attribute = attributeOf(table, 'values');
  if (attribute === undefined) throw new LibertyFault(`${table.name} has no values`, table);
  const values = numbersIn(attribute);
  const size = axes.reduce((product, { points }) => product * points.length, 1);
  if (values.length === size) return scaled(values, unit);
  throw new LibertyFault(`${table.name} has ${values.length} values for ${size} places`, attribute);
}

export function tableReader(library: Group, units: Units): TableReader {
  const byName = (name: string): Map<string, Group> =>
    new Map(groupsOf(library, name).map((template) => [template.values[0], template]));
  const templates = { time: byName('lu_table_template'), energy: byName('power_lut_template') };
  const knownAxes = new Map<string, Axis>();

  return (owner, name, kind) => {
    const table = owner.groups.findLast((group) => group.name === name);
    if (table === undefined) return null;
    const [templateName = 'scalar'] = table.values;
    const template = templates[kind].get(templateName) ?? templates.time.get(templateName);
    if (template === undefined && templateName !== 'scalar') {
      throw new LibertyFault(`there is no template ${quote(templateName)}`, table);
    }
    const axes = template === undefined ? [] : readAxes(table, template, units, knownAxes);
    return { axes, values: readValues(table, axes, unitOf(units, kind, table)) };
  };
}

function interpolate(table: Table, conditions: Conditions, axis: number, prefix: number): number {
  if (axis === table.axes.length) return table.values[prefix];
  const { variable, points } = table.axes[axis];
  const wanted = variable === null ? undefined : conditions[variable];
  const first = prefix * points.length;
  if (wanted === undefined || points.length === 1) {
    return interpolate(table, conditions, axis + 1, first);
  }
  let below = 0;
  while (below + 2 < points.length && points[below + 1] < wanted) below++;
  const share = (wanted - points[below]) / (points[below + 1] - points[below]);
  const low = interpolate(table, conditions, axis + 1, first + below);
  const high = interpolate(table, conditions, axis + 1, first + below + 1);
  return low + share * (high - low);
}

/** Linear along each axis between the nearest two points, and beyond the last ones. */
export function lookUp(table: Table, conditions: Conditions): number {
  return interpolate(table, conditions, 0, 0);
}
