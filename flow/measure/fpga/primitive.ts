// One cell of a mapped netlist, and the means to say what it computes.
import { HIGH, LOW } from '../../simulate/gates.ts';
import { type Bit, type Cell, parameterOf } from '../../tools/yosys-json.ts';
import {
  type Input,
  type NetlistBuilder,
  type Rule,
  symmetricDelay,
  unsupported,
} from './builder.ts';
import { delaysOf, type Family, PS_PER_NS } from './family.ts';
import { bitsOn } from './pins.ts';

/** What the cells of one netlist share. */
export interface NetlistContext {
  readonly builder: NetlistBuilder;
  readonly family: Family;
  readonly clock: number | null;
  /** Undefined for a net that nothing reads. */
  netOf(bit: Bit): number | undefined;
}

export type Primitive = (cell: CellInstance) => void;

interface Register {
  readonly data: number;
  readonly enable?: number;
  /** It goes before the enable. */
  readonly reset?: { readonly net: number; readonly value: number; readonly isAsync: boolean };
  readonly initial: number | null;
}

export const select: Rule = (low, high, selector) => (selector ? high : low);

export function tableRule(table: readonly (number | null)[]): Rule {
  return (...bits) => table[bits.reduceRight((row, bit) => 2 * row + bit, 0)] ?? 0;
}

export class CellInstance {
  readonly cell: Cell;
  readonly builder: NetlistBuilder;
  private readonly context: NetlistContext;

  constructor(cell: Cell, context: NetlistContext) {
    this.cell = cell;
    this.builder = context.builder;
    this.context = context;
  }

  /** The net on an input pin. */
  net(pin: string, ifOpen = LOW, index = 0): number {
    return this.outputNet(pin, index) ?? ifOpen;
  }

  /** The net on an output pin, if anything reads it. */
  outputNet(pin: string, index = 0): number | undefined {
    const bit = bitsOn(this.cell, pin).at(index);
    return bit === undefined ? undefined : this.context.netOf(bit);
  }

  text(parameter: string, byDefault: string): string {
    // Yosys puts a space behind a text that looks like a number.
    return parameterOf(this.cell, parameter)?.trimEnd() ?? byDefault;
  }

  /** Lowest first; null stands for x. */
  bits(parameter: string, byDefault = '0'): (number | null)[] {
    const digits = [...this.text(parameter, byDefault)].reverse();
    return digits.map((digit) => (digit === '0' || digit === '1' ? Number(digit) : null));
  }

  /** In ns. */
  delay(from: string, to: string): number {
    const { family } = this.context;
    return (delaysOf(family, this.cell.type)?.paths[to]?.[from] ?? 0) / PS_PER_NS;
  }

  /** The nets on some input pins, with their delays to an output pin. */
  timed(pins: readonly string[], to: string): Input[] {
    return pins.map((pin) => ({ net: this.net(pin), delay: this.delay(pin, to) }));
  }

  drive(pin: string, inputs: readonly Input[], rule: Rule): number {
    return this.builder.logic(inputs, rule, this.outputNet(pin));
  }

  requireClock(pin: string, rising: boolean): void {
    if (this.net(pin) === this.context.clock && rising) return;
    throw unsupported('a register on another clock or edge');
  }

  /** Gives the net of the stored bit, which is on the output pin `pin` if there is one. */
  register({ data, enable = HIGH, reset, initial }: Register, pin?: string, index = 0): number {
    const { builder, context } = this;
    const { net: resetNet, value, isAsync } = reset ?? { net: LOW, value: 0, isAsync: false };
    const visible = pin === undefined ? undefined : this.outputNet(pin, index);
    const state = isAsync || visible === undefined ? builder.innerNet() : visible;
    const input = builder.logic([state, data, enable, resetNet], (held, next, enabled, cleared) =>
      cleared ? value : select(held, next, enabled),
    );
    const clockToOutput = symmetricDelay(context.family.plainRegister.clockToOutput / PS_PER_NS);
    builder.flipFlop({ input, output: state, initial, clockToOutput });
    if (!isAsync) return state;
    return builder.logic([state, resetNet], (held, cleared) => (cleared ? value : held), visible);
  }
}

/** A cell with one output. */
export function gate(inputs: readonly string[], output: string, rule: Rule): Primitive {
  return (cell) => cell.drive(output, cell.timed(inputs, output), rule);
}

export function lut(inputs: readonly string[], output: string, parameter: string): Primitive {
  return (cell) => gate(inputs, output, tableRule(cell.bits(parameter)))(cell);
}
