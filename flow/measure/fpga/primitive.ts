// One cell of a mapped netlist, and the means to say what it computes.
import { HIGH, LOW } from '../../simulate/gates.ts';
import type { YosysBit, YosysCell } from '../../tools/yosys.ts';
import { eitherWay, type Input, type NetlistBuilder, type Rule, unsupported } from './builder.ts';
import { delaysOf, type Family, PS_PER_NS } from './family.ts';
import { bitsOn } from './pins.ts';

/** What the cells of one netlist share. */
export interface Surroundings {
  readonly builder: NetlistBuilder;
  readonly family: Family;
  readonly clock: number | null;
  /** Undefined for a net that nothing reads. */
  netOf(bit: YosysBit): number | undefined;
}

export type Primitive = (cell: CellInPlace) => void;

interface Register {
  readonly data: number;
  readonly enable?: number;
  /** It goes before the enable. */
  readonly reset?: { readonly net: number; readonly value: number; readonly atOnce: boolean };
  readonly initial: number | null;
}

export const select: Rule = (low, high, selector) => (selector ? high : low);

export function tableRule(table: readonly (number | null)[]): Rule {
  return (...bits) => table[bits.reduceRight((row, bit) => 2 * row + bit, 0)] ?? 0;
}

export class CellInPlace {
  readonly cell: YosysCell;
  readonly builder: NetlistBuilder;
  private readonly around: Surroundings;

  constructor(cell: YosysCell, around: Surroundings) {
    this.cell = cell;
    this.builder = around.builder;
    this.around = around;
  }

  /** The net on an input pin. */
  net(pin: string, ifOpen = LOW): number {
    return this.outputNet(pin) ?? ifOpen;
  }

  /** The net on an output pin, if anything reads it. */
  outputNet(pin: string): number | undefined {
    const [bit] = bitsOn(this.cell, pin);
    return bit === undefined ? undefined : this.around.netOf(bit);
  }

  text(parameter: string, byDefault: string): string {
    // Yosys puts a space behind a text that looks like a number.
    return this.cell.parameters[parameter]?.trimEnd() ?? byDefault;
  }

  /** Lowest first; null stands for x. */
  bits(parameter: string, byDefault = '0'): (number | null)[] {
    const digits = [...this.text(parameter, byDefault)].reverse();
    return digits.map((digit) => (digit === '0' || digit === '1' ? Number(digit) : null));
  }

  /** In ns. */
  delay(from: string, to: string): number {
    const { family } = this.around;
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
    if (this.net(pin) === this.around.clock && rising) return;
    throw unsupported('a register on another clock or edge');
  }

  /** Gives the net of the stored bit, which is on the output pin `pin` if there is one. */
  register({ data, enable = HIGH, reset, initial }: Register, pin?: string): number {
    const { builder, around } = this;
    const { net: resetNet, value, atOnce } = reset ?? { net: LOW, value: 0, atOnce: false };
    const visible = pin === undefined ? undefined : this.outputNet(pin);
    const state = atOnce || visible === undefined ? builder.innerNet() : visible;
    const input = builder.logic([state, data, enable, resetNet], (held, next, enabled, cleared) =>
      cleared ? value : select(held, next, enabled),
    );
    const { clockToOutput, setup } = around.family.plainRegister;
    builder.flipFlop({
      input,
      output: state,
      initial,
      clockToOutput: eitherWay(clockToOutput / PS_PER_NS),
      setup: setup / PS_PER_NS,
    });
    if (!atOnce) return state;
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
