// Writes the logic behind some bits as wires, back to signals that the user's text has names for.
import { type Bit, type Cell, inputNetsOf, isNet, type Module } from '../../tools/yosys-json.ts';
import { driversOf } from '../netlist/connectivity.ts';
import { literalOf } from './guards.ts';
import { expressionOf, hasExpression } from './operators.ts';
import type { Signal } from './signals.ts';

/** A bit of one of the user's signals. */
export interface SignalBit {
  readonly signal: Signal;
  readonly width: number;
  readonly index: number;
}

/** The cells behind `nets`, each after those that it reads; or the net at which that fails. */
export function coneOf(
  nets: readonly number[],
  drivers: ReadonlyMap<number, Cell>,
  isAvailable: (net: number) => boolean,
): Cell[] | number {
  const cone: Cell[] = [];
  const states = new Map<Cell, 'open' | 'done'>();
  const stack: (number | Cell)[] = nets.toReversed();
  while (stack.length > 0) {
    const next = stack.pop()!;
    if (typeof next !== 'number') {
      states.set(next, 'done');
      cone.push(next);
      continue;
    }
    if (isAvailable(next)) continue;
    const driver = drivers.get(next);
    if (!driver || !hasExpression(driver) || states.get(driver) === 'open') return next;
    if (states.has(driver)) continue;
    states.set(driver, 'open');
    stack.push(driver);
    for (const input of new Set(inputNetsOf(driver).reverse())) stack.push(input);
  }
  return cone;
}

interface WireBit {
  readonly name: string;
  readonly width: number;
  readonly index: number;
}

export class Network {
  private readonly inputLines: string[] = [];
  private readonly cellLines: string[] = [];
  private readonly copies = new Map<string, string>();
  private readonly wires = new Map<number, WireBit>();
  private readonly aliases = new Map<Bit, Bit>();
  private readonly drivers: ReadonlyMap<number, Cell>;
  private readonly branches: ReadonlySet<Cell>;
  private readonly signalOf: (net: number) => SignalBit | undefined;
  private readonly prefix: string;

  constructor(module: Module, signalOf: Network['signalOf'], prefix: string) {
    const cells = Object.entries(module.cells);
    this.drivers = driversOf(module);
    this.branches = new Set(
      cells.flatMap(([name, cell]) => (name.startsWith('$procmux') ? [cell] : [])),
    );
    this.signalOf = signalOf;
    this.prefix = prefix;
  }

  /** The declarations, in an order in which none reads a later one. */
  get lines(): string[] {
    return [...this.inputLines, ...this.cellLines];
  }

  /** Adds what the bits need, and gives Verilog for them. */
  add(bits: readonly Bit[]): string {
    const isAvailable = (net: number): boolean =>
      this.wires.has(net) || this.aliases.has(net) || this.signalOf(net) !== undefined;
    const cone = coneOf(bits.filter(isNet), this.drivers, isAvailable);
    if (typeof cone === 'number') throw new RangeError(`The net ${cone} has no name and no logic.`);
    for (const cell of cone) {
      const { A, Y } = cell.connections;
      if (cell.type === '$pos' && A.length === Y.length) {
        Y.forEach((net, index) => this.aliases.set(net, this.resolve(A[index])));
        continue;
      }
      const name = `${this.prefix}n${this.cellLines.length + 1}`;
      const value = expressionOf(cell, (each) => this.spell(each), this.branches.has(cell));
      this.cellLines.push(`wire [${Y.length - 1}:0] ${name} = ${value};`);
      Y.forEach((net, index) => this.wires.set(net as number, { name, width: Y.length, index }));
    }
    return this.spell(bits);
  }

  /** A copy has plain indices, whatever the signal's type and range. */
  private copyOf({ signal, width, index }: SignalBit): WireBit {
    const key = `${width} ${signal.text}`;
    if (!this.copies.has(key)) {
      const name = `${this.prefix}x${this.copies.size + 1}`;
      const declared = `[${width - 1}:0] ${name}`;
      this.copies.set(key, name);
      this.inputLines.push(
        signal.changesEarly
          ? `reg ${declared}; always @* ${name} = ${signal.text};`
          : `wire ${declared} = ${signal.text};`,
      );
    }
    return { name: this.copies.get(key)!, width, index };
  }

  private resolve(bit: Bit): Bit {
    return this.aliases.get(bit) ?? bit;
  }

  private spell(given: readonly Bit[]): string {
    const bits = given.map((bit) => this.resolve(bit));
    const places = bits.map((bit) =>
      isNet(bit) ? (this.wires.get(bit) ?? this.copyOf(this.signalOf(bit)!)) : undefined,
    );
    const parts: string[] = [];
    for (let start = 0, end = 1; start < bits.length; start = end++) {
      const first = places[start];
      const runs = (step: number): boolean =>
        end < bits.length &&
        places[end]?.name === first?.name &&
        (!first || places[end]!.index === first.index + step * (end - start));
      const step = runs(1) ? 1 : 0;
      while (runs(step)) end++;
      const count = end - start;
      if (!first) parts.push(literalOf(bits.slice(start, end)));
      else if (count === first.width && (step === 1 || count === 1)) parts.push(first.name);
      else if (step === 1) parts.push(`${first.name}[${first.index + count - 1}:${first.index}]`);
      else if (count === 1) parts.push(`${first.name}[${first.index}]`);
      else parts.push(`{${count}{${first.name}[${first.index}]}}`);
    }
    return parts.length === 1 ? parts[0] : `{${parts.reverse().join(', ')}}`;
  }
}
