import { sum } from '../numbers/integers.ts';
import type { WordFormat } from '../numbers/range.ts';
import { BIT, type Expression, operandsOf, type Signal, slice } from './expression.ts';

export const CLOCK: Signal = { name: 'clk', ...BIT };

/** An input that acts without the clock. */
export interface AsyncReset {
  readonly signal: Signal;
  readonly activeLow: boolean;
}

/** What a register does in a long run at the full rate, where that is more than to delay by a cycle. */
export interface SteadyState {
  /** Whenever its value matters, that is its input of so many cycles ago. */
  readonly cycles?: number;
  /** It has settled at this. */
  readonly value?: bigint;
}

export interface RegisterControls {
  readonly steady?: SteadyState;
  readonly enable?: Expression;
  /** Synchronous, and stronger than the enable. */
  readonly reset?: Expression;
  /** The enable is high whenever that reset is, so synthesis need not see to that. */
  readonly isEnabledInReset?: boolean;
  /** Stronger than both. */
  readonly asyncReset?: AsyncReset;
  /** For either reset, modulo the register's width; zero if left out. */
  readonly resetValue?: bigint;
}

export interface Assignment {
  readonly kind: 'wire' | 'register' | 'output';
  readonly signal: Signal;
  readonly value: Expression;
  readonly controls?: RegisterControls;
  readonly comment?: string;
  /** On a wire that is one addition: a bit for each position to be written as a full adder of gates. */
  readonly ripple?: bigint;
  /** On a wire: synthesis is not to merge the logic before it with the logic after it. */
  readonly endsLogic?: boolean;
}

/**
 * What synthesis is asked to keep: a register's wire, so that it joins no other cell, or the
 * flip-flop too, so that it is not merged with its equal.
 */
export type Keep = 'wire' | 'flip-flop';

/** Comes before a register's assignment, so that what feeds the register may read it. */
export interface Declaration {
  readonly kind: 'declaration';
  readonly signal: Signal;
  readonly comment?: string;
  readonly keep?: Keep;
}

export type Statement =
  Assignment | Declaration | { readonly kind: 'heading' | 'note'; readonly text: string };

/** A word-level netlist on one clock. Each statement reads only inputs and earlier signals. */
export interface Circuit {
  readonly name: string;
  /** Null without registers. */
  readonly clock: Signal | null;
  /** Without the clock. */
  readonly inputs: readonly Signal[];
  readonly outputs: readonly Signal[];
  readonly statements: readonly Statement[];
}

export function assignmentsOf(circuit: Circuit): Assignment[] {
  return circuit.statements.filter((statement) => 'value' in statement);
}

export function keptFlipFlops({ statements }: Circuit): Set<Signal> {
  const declarations = statements.filter((statement) => statement.kind === 'declaration');
  return new Set(declarations.flatMap(({ signal, keep }) => (keep === 'flip-flop' ? signal : [])));
}

export function registerBits(circuit: Circuit): number {
  const registers = assignmentsOf(circuit).filter(
    ({ kind, value }) => kind === 'register' && value.kind !== 'memory',
  );
  return sum(registers.map(({ signal }) => signal.width));
}

export function memoriesOf(circuit: Circuit): (Expression & { kind: 'memory' })[] {
  return assignmentsOf(circuit).flatMap(({ value }) => (value.kind === 'memory' ? [value] : []));
}

export function memoryBits(circuit: Circuit): number {
  return sum(memoriesOf(circuit).map(({ address, width }) => width * 2 ** address.width));
}

/** The runs of bits that nothing reads, such as those under a right shift. */
export function unusedBits(circuit: Circuit): Expression[] {
  const assignments = assignmentsOf(circuit);
  const inner = assignments.filter(({ kind }) => kind !== 'output').map(({ signal }) => signal);
  const read = new Map(
    [...circuit.inputs, ...inner].map((signal) => [signal, new Uint8Array(signal.width)]),
  );
  const mark = (expression: Expression | undefined): void => {
    if (!expression) return;
    if (expression.kind === 'slice') {
      read.get(expression.signal)?.fill(1, expression.low, expression.low + expression.width);
    }
    operandsOf(expression).forEach(mark);
  };
  for (const { value, controls } of assignments) {
    const { enable, reset, asyncReset } = controls ?? {};
    [value, enable, reset, asyncReset && slice(asyncReset.signal)].forEach(mark);
  }

  const runs: Expression[] = [];
  for (const [signal, bits] of read) {
    for (let low = bits.indexOf(0); low >= 0;) {
      const end = bits.includes(1, low) ? bits.indexOf(1, low) : bits.length;
      runs.push(slice(signal, low, end - low));
      low = bits.indexOf(0, end);
    }
  }
  return runs;
}

export class CircuitBuilder {
  private readonly inputs: Signal[] = [];
  private readonly outputs: Signal[] = [];
  private readonly statements: Statement[] = [];
  /** How many signals have wanted each name. */
  private readonly copies = new Map([[CLOCK.name, 1]]);
  private currentHeading = '';

  input(name: string, format: WordFormat): Signal {
    const signal = this.newSignal(name, format);
    this.inputs.push(signal);
    return signal;
  }

  /** An input of a circuit that is to be included stays an input. */
  adoptInput(signal: Signal): Signal {
    this.inputs.push(signal);
    return signal;
  }

  /** An input of a circuit that is to be included becomes a wire. */
  drive(signal: Signal, value: Expression): void {
    this.statements.push({ kind: 'wire', signal, value });
  }

  /** Takes in a whole circuit. Its outputs become wires, which are given by their old names. */
  include({ statements }: Circuit, rename: (output: string) => string): Map<string, Signal> {
    const outputs = new Map<string, Signal>();
    for (const statement of statements) {
      if (statement.kind === 'output') {
        const { signal, value } = statement;
        outputs.set(signal.name, this.wire(rename(signal.name), signal, value));
      } else {
        this.statements.push(statement);
      }
    }
    return outputs;
  }

  output(name: string, format: WordFormat, value: Expression): Signal {
    const signal = this.assign('output', name, format, value);
    this.outputs.push(signal);
    return signal;
  }

  wire(name: string, format: WordFormat, value: Expression, comment?: string): Signal {
    return this.assign('wire', name, format, value, comment);
  }

  /** A register that is yet to be fed with `load`. */
  declareRegister(name: string, format: WordFormat, comment?: string, keep?: Keep): Signal {
    const signal = this.newSignal(name, format);
    this.statements.push({ kind: 'declaration', signal, comment, keep });
    return signal;
  }

  load(signal: Signal, value: Expression, controls: RegisterControls = {}): void {
    this.statements.push({ kind: 'register', signal, value, controls });
  }

  register(name: string, source: Signal, controls?: RegisterControls, keep?: Keep): Signal {
    const signal = this.newSignal(name, source);
    this.statements.push({ kind: 'declaration', signal, keep });
    this.load(signal, slice(source), controls);
    return signal;
  }

  /** A register for any value. Logic gets a wire of its own, so that the register can be copied. */
  store(name: string, format: WordFormat, value: Expression, controls?: RegisterControls): Signal {
    const isPlain = value.kind === 'slice' || value.kind === 'memory';
    const next = isPlain ? value : slice(this.wire(`${name}_next`, format, value));
    const signal = this.declareRegister(name, format);
    this.load(signal, next, controls);
    return signal;
  }

  /** Likewise for one that is already declared. */
  feed(signal: Signal, value: Expression, controls?: RegisterControls): void {
    this.load(signal, slice(this.wire(`${signal.name}_next`, signal, value)), controls);
  }

  /** Starts a part of the listing, unless that part is already under way. */
  heading(text: string): void {
    if (text !== this.currentHeading) this.statements.push({ kind: 'heading', text });
    this.currentHeading = text;
  }

  note(text: string): void {
    this.statements.push({ kind: 'note', text });
  }

  finish(name: string): Circuit {
    const { inputs, outputs, statements } = this;
    const clocked = statements.some(({ kind }) => kind === 'register');
    return { name, clock: clocked ? CLOCK : null, inputs, outputs, statements };
  }

  private assign(
    kind: 'wire' | 'output',
    name: string,
    format: WordFormat,
    value: Expression,
    comment?: string,
  ): Signal {
    const signal = this.newSignal(name, format);
    this.statements.push({ kind, signal, value, comment });
    return signal;
  }

  private newSignal(wanted: string, { width, signed }: WordFormat): Signal {
    const copy = (this.copies.get(wanted) ?? 0) + 1;
    this.copies.set(wanted, copy);
    return { name: copy === 1 ? wanted : `${wanted}_copy${copy}`, width, signed };
  }
}
