// What a cell does in each of its states, given which of its inputs are tied to constants.
// A state is a value for each other input, and for the stored bit. A set of states is a truth table.
import { getOrInsert } from '../../generators/collections.ts';
import { evaluate, type Expression, inputColumn } from '../liberty/expression.ts';
import type { LibraryCell, Storage } from '../liberty/library.ts';
import { pinsOf, unsupported } from './instances.ts';

/** A function of just the variables that it depends on. */
export interface Reduced {
  readonly variables: readonly string[];
  readonly table: bigint;
}

/** The states in which a function changes with a variable: the same way, or the opposite way. */
export interface Sensitivity {
  readonly follows: bigint;
  readonly opposes: bigint;
}

export class CellLogic {
  readonly cell: LibraryCell;
  /** The free inputs, and then a flip-flop's state variable, for the bit as it was last clocked. */
  readonly variables: readonly string[];
  readonly allStates: bigint;
  /** Null while a value is being worked out. */
  private readonly values = new Map<string, bigint | null>();
  private readonly reductions = new Map<bigint, Reduced>();

  constructor(cell: LibraryCell, tied: ReadonlyMap<string, boolean>) {
    const inputs = pinsOf(cell, 'input').map((pin) => pin.name);
    const free = inputs.filter((name) => !tied.has(name));
    this.cell = cell;
    this.variables = cell.flipFlop === null ? free : [...free, cell.flipFlop.state];
    this.allStates = BigInt.asUintN(2 ** this.variables.length, -1n);
    for (const name of free) this.values.set(name, this.column(name));
    for (const [name, high] of tied) this.values.set(name, high ? this.allStates : 0n);
  }

  /** The states in which a pin or a state variable is high. */
  valueOf(name: string): bigint {
    if (!this.values.has(name)) {
      this.values.set(name, null);
      this.values.set(name, this.derive(name));
    }
    const value = this.values.get(name);
    if (typeof value === 'bigint') return value;
    throw unsupported(`${this.cell.name}, whose library gives no value for ${name}`);
  }

  statesWhere(expression: Expression): bigint {
    return evaluate(expression, (name) => this.valueOf(name)) & this.allStates;
  }

  /** A flip-flop's bit or its inverse, with clear and preset applied to `value`. */
  overridden({ clear, preset, underBoth }: Storage, value: bigint, inverse = false): bigint {
    const [cleared, set] = [clear, preset].map((when) => (when ? this.statesWhere(when) : 0n));
    const [low, high] = inverse ? [set, cleared] : [cleared, set];
    const both = underBoth[inverse ? 1 : 0];
    const highUnderBoth = both === 'H' ? this.allStates : both === 'N' ? value : 0n;
    return (value & ~low & ~high) | (high & ~low) | (high & low & highUnderBoth);
  }

  sensitivity(table: bigint, variable: string): Sensitivity {
    const index = this.variables.indexOf(variable);
    if (index < 0) return { follows: 0n, opposes: 0n };
    const distance = 1n << BigInt(index);
    const lowHalf = this.allStates & ~this.column(variable);
    const [whenLow, whenHigh] = [table & lowHalf, (table >> distance) & lowHalf];
    const onBothHalves = (states: bigint): bigint => states | (states << distance);
    return {
      follows: onBothHalves(whenHigh & ~whenLow),
      opposes: onBothHalves(whenLow & ~whenHigh),
    };
  }

  reduced(table: bigint): Reduced {
    return getOrInsert(this.reductions, table, () => this.reduce(table));
  }

  /** All states count as equally likely. */
  chanceOf(states: bigint): number {
    return states.toString(2).replaceAll('0', '').length / 2 ** this.variables.length;
  }

  private column(variable: string): bigint {
    return inputColumn(this.variables.indexOf(variable), this.variables.length);
  }

  private derive(name: string): bigint | null {
    const { flipFlop, pins } = this.cell;
    if (flipFlop !== null && [flipFlop.state, flipFlop.invertedState].includes(name)) {
      const inverse = name === flipFlop.invertedState;
      const stored = this.column(flipFlop.state) ^ (inverse ? this.allStates : 0n);
      return this.overridden(flipFlop, stored, inverse);
    }
    const expression = pins.find((pin) => pin.name === name)?.function;
    return expression ? this.statesWhere(expression) : null;
  }

  private reduce(whole: bigint): Reduced {
    const variables = this.variables.filter((variable) => {
      const { follows, opposes } = this.sensitivity(whole, variable);
      return (follows | opposes) !== 0n;
    });
    const weights = variables.map((variable) => 2 ** this.variables.indexOf(variable));
    let table = 0n;
    for (let row = 0; row < 2 ** variables.length; row++) {
      const state = weights.reduce((sum, weight, bit) => sum + weight * ((row >> bit) & 1), 0);
      table |= ((whole >> BigInt(state)) & 1n) << BigInt(row);
    }
    return { variables, table };
  }
}

/** Works a thing out once for each kind of cell and way of tying it. */
export function perLogic<Result>(work: (logic: CellLogic) => Result): (logic: CellLogic) => Result {
  const results = new WeakMap<CellLogic, Result>();
  return (logic) => {
    if (!results.has(logic)) results.set(logic, work(logic));
    return results.get(logic)!;
  };
}
