// How fast an output is under a load, from the library's delay tables.
import { largest } from '../../../generators/numbers/integers.ts';
import type { Pin, TimingArc } from '../../liberty/library.ts';
import { lookUp, type Table } from '../../liberty/table.ts';
import type { Kit } from './kit.ts';

function delayTables(arcs: readonly TimingArc[]): Table[] {
  return arcs.flatMap(({ delay }) => [delay.rise, delay.fall]).filter((table) => table !== null);
}

/** The input of the smallest inverter, in pF. */
export function unitLoad({ inverter }: Kit): number {
  return inverter.inputs[0].capacitance;
}

/** How much slower the output gets with load, in ns for each pF, at the worst of its arcs. */
export function resistanceOf({ arcs }: Pin, kit: Kit): number {
  const [light, heavy] = [4 * unitLoad(kit), 32 * unitLoad(kit)];
  const slope = (table: Table): number =>
    (lookUp(table, { load: heavy }) - lookUp(table, { load: light })) / (heavy - light);
  return largest(delayTables(arcs).map(slope));
}

/** False for a library of areas alone, or with delays in another form than tables. */
export function hasTiming(kit: Kit): boolean {
  return unitLoad(kit) > 0 && resistanceOf(kit.inverter.output, kit) > 0;
}
