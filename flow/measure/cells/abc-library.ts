// The usable gates as a liberty file of our own, in ns and pF. ABC then meets no cell that it must
// not use and no construct that it cannot read, whichever Yosys it came with.
import { largest } from '../../../generators/numbers/integers.ts';
import type { Expression } from '../../liberty/expression.ts';
import type { Pin, TimingArc } from '../../liberty/library.ts';
import { lookUp, type Table } from '../../liberty/table.ts';
import { type Gate, hasTiming, type Kit, resistanceOf, unitLoad } from './kit.ts';

/** ABC needs a buffer. Where the library has none, this stands for two inverters. */
export const INVERTER_PAIR = 'shiftadd_inverter_pair';

/** Where tables are sampled: in unit loads, and in the inverter's delay for one of them. */
const STEPS = [1, 4, 16, 64, 256];
const OPERATORS = { and: '*', or: '+', xor: '^' };
const TABLES: Record<string, (arc: TimingArc) => Table | null> = {
  cell_rise: (arc) => arc.delay.rise,
  cell_fall: (arc) => arc.delay.fall,
  rise_transition: (arc) => arc.slew.rise,
  fall_transition: (arc) => arc.slew.fall,
};

interface Grid {
  readonly slews: readonly number[];
  readonly loads: readonly number[];
}

function gridOf(kit: Kit): Grid {
  const load = hasTiming(kit) ? unitLoad(kit) : 0.01;
  const slew = hasTiming(kit) ? load * resistanceOf(kit.inverter.output, kit) : 0.01;
  return { slews: STEPS.map((step) => step * slew), loads: STEPS.map((step) => step * load) };
}

function printNumbers(numbers: readonly number[]): string {
  return `"${numbers.map((number) => number.toFixed(7)).join(', ')}"`;
}

function printFunction(expression: Expression): string {
  if (expression.kind === 'name') return expression.name;
  if (expression.kind === 'constant') return expression.value ? '1' : '0';
  const operands = expression.operands.map(printFunction);
  return expression.kind === 'not'
    ? `(!${operands[0]})`
    : `(${operands.join(OPERATORS[expression.kind])})`;
}

/** The slowest of the arcs from a pin. Without tables, every gate is as slow as every other. */
function printArc({ output }: Gate, input: Pin, { slews, loads }: Grid, stages: number): string[] {
  const arcs = output.arcs.filter(({ relatedPin }) => relatedPin === input.name);
  const senses = new Set(arcs.map(({ sense }) => sense));
  const sense = (stages === 1 && senses.size === 1 && arcs[0].sense) || 'non_unate';
  const tables = Object.entries(TABLES).map(([name, tableOf]) => {
    const given = arcs.map(tableOf).filter((table) => table !== null);
    const valueAt = (slew: number, load: number): number =>
      stages *
      Math.max(
        largest(
          given.map((table) => lookUp(table, { slew, load })),
          slews[0] + load,
        ),
        slews[0],
      );
    const rows = slews.map((slew) => printNumbers(loads.map((load) => valueAt(slew, load))));
    const indices = `index_1(${printNumbers(slews)}); index_2(${printNumbers(loads)});`;
    return `${name}(grid) { ${indices} values(${rows.join(', ')}); }`;
  });
  return ['timing() {', `related_pin : "${input.name}"; timing_sense : ${sense};`, ...tables, '}'];
}

/** With two `stages`, an inverter is printed as the buffer that two of it make. */
function printGate(gate: Gate, grid: Grid, stages = 1): string[] {
  const { cell, inputs, output } = gate;
  const value = stages === 1 ? printFunction(output.function!) : inputs[0].name;
  return [
    `cell(${stages === 1 ? cell.name : INVERTER_PAIR}) {`,
    `area : ${(stages * cell.area).toFixed(7)};`,
    ...inputs.map(
      ({ name, capacitance }) =>
        `pin(${name}) { direction : input; capacitance : ${(capacitance || grid.loads[0]).toFixed(7)}; }`,
    ),
    `pin(${output.name}) { direction : output; function : "${value}";`,
    ...inputs.flatMap((input) => printArc(gate, input, grid, stages)),
    '}',
    '}',
  ];
}

export function abcLibrary(kit: Kit): string {
  const grid = gridOf(kit);
  const needsPair = kit.buffers[0].length === 2;
  return [
    'library(gates) {',
    'delay_model : table_lookup; time_unit : "1ns"; capacitive_load_unit(1, pf);',
    'lu_table_template(grid) {',
    'variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;',
    `index_1(${printNumbers(grid.slews)}); index_2(${printNumbers(grid.loads)});`,
    '}',
    ...kit.gates.flatMap((gate) => printGate(gate, grid)),
    ...(needsPair ? printGate(kit.inverter, grid, 2) : []),
    '}',
    '',
  ].join('\n');
}
