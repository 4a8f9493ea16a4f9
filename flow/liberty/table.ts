// Tables of delay, slew and energy.
import { attributeOf, groupsOf, numbersIn, textOf, unitOf } from './attributes.ts';
import type { Units } from './library.ts';
import { type Group, LibertyFault, quote } from './syntax.ts';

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

/** Reads the table of that name in a group, if it is there. */
export type TableReader = (owner: Group, name: string, kind: 'time' | 'energy') => Table | null;

function readAxes(table: Group, template: Group, units: Units): Axis[] {
  const axes: Axis[] = [];
  for (let number = 1; ; number++) {
    const variableName = textOf(template, `variable_${number}`);
    if (variableName === null) return axes;
    const name = `index_${number}`;
    const index = attributeOf(table, name) ?? attributeOf(template, name);
    if (index === undefined) throw new LibertyFault(`${table.name} has no ${name}`, table);
    const [variable = null, kind] = VARIABLES.get(variableName) ?? [];
    const unit = kind === undefined ? 1 : unitOf(units, kind, table);
    const points = numbersIn(index).map((point) => point * unit);
    if (points.length === 0 || points.some((point, at) => point <= points[at - 1])) {
      throw new LibertyFault(`${name} is not a list of rising numbers`, index);
    }
    axes.push({ variable, points });
  }
}

function readValues(table: Group, axes: readonly Axis[], unit: number): number[] {
  const attribute = attributeOf(table, 'values');
  if (attribute === undefined) throw new LibertyFault(`${table.name} has no values`, table);
  const values = numbersIn(attribute);
  const size = axes.reduce((product, { points }) => product * points.length, 1);
  if (values.length === size) return unit === 1 ? values : values.map((value) => value * unit);
  throw new LibertyFault(`${table.name} has ${values.length} values for ${size} places`, attribute);
}

export function tableReader(library: Group, units: Units): TableReader {
  const byName = (name: string): Map<string, Group> =>
    new Map(groupsOf(library, name).map((template) => [template.values[0], template]));
  const templates = { time: byName('lu_table_template'), energy: byName('power_lut_template') };

  return (owner, name, kind) => {
    const table = owner.groups.findLast((group) => group.name === name);
    if (table === undefined) return null;
    const [templateName = 'scalar'] = table.values;
    const template = templates[kind].get(templateName) ?? templates.time.get(templateName);
    if (template === undefined && templateName !== 'scalar') {
      throw new LibertyFault(`there is no template ${quote(templateName)}`, table);
    }
    const axes = template === undefined ? [] : readAxes(table, template, units);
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
