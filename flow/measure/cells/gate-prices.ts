// The least area at which a library's gates give a function of three inputs, as a truth table.
import { ALL_ROWS, INPUTS, truthTable } from '../../simulate/gates.ts';
import type { Kit } from './kit.ts';

interface SmallGate {
  readonly inputCount: number;
  readonly table: number;
  readonly area: number;
}

/** Wider gates may give a cheaper tree, and multiply the lists of operands to try. */
const MOST_INPUTS = 4;

/** The smallest gate for each function, the smallest first. */
function smallGates({ gates }: Kit): SmallGate[] {
  const smallest = new Map<string, SmallGate>();
  for (const { cell, inputs, table } of gates) {
    const key = `${inputs.length} ${table}`;
    if (inputs.length > MOST_INPUTS || smallest.has(key)) continue;
    smallest.set(key, { inputCount: inputs.length, table: Number(table), area: cell.area });
  }
  return [...smallest.values()];
}

function outputOf(table: number, operands: readonly number[]): number {
  let output = 0;
  for (let row = 0; row < 2 ** operands.length; row++) {
    if (((table >> row) & 1) === 0) continue;
    output |= operands.reduce(
      (rows, operand, at) => rows & ((row >> at) & 1 ? operand : ~operand),
      ALL_ROWS,
    );
  }
  return output;
}

/** Every list of `count` of the functions that costs less than `budget`, with its price. */
function* operandLists(
  functions: ReadonlyMap<number, number>,
  count: number,
  budget: number,
): Generator<[number[], number]> {
  if (budget <= 0) return;
  if (count === 0) return yield [[], 0];
  for (const [table, price] of functions) {
    for (const [rest, restPrice] of operandLists(functions, count - 1, budget - price)) {
      yield [[table, ...rest], price + restPrice];
    }
  }
}

/** Of the smallest tree of gates on the functions that are `given` for nothing. */
export function treePrice(kit: Kit, given: readonly number[], wanted: number): number {
  const gates = smallGates(kit);
  const prices = new Map(given.map((table) => [table, 0]));
  // Each round knows every function that is cheaper than its budget.
  for (let budget = gates[0].area; !prices.has(wanted); budget += gates[0].area) {
    const known = new Map(prices);
    for (const { inputCount, table, area } of gates) {
      for (const [operands, price] of operandLists(known, inputCount, budget - area)) {
        const output = outputOf(table, operands);
        prices.set(output, Math.min(area + price, prices.get(output) ?? Infinity));
      }
    }
  }
  return prices.get(wanted)!;
}

/** The select line comes in both polarities, since a whole word shares it. */
export function multiplexerPrice(kit: Kit): number {
  const multiplexer = truthTable((a, b, select) => (select ? b : a));
  return treePrice(kit, [...INPUTS, truthTable((_, __, select) => ~select)], multiplexer);
}
