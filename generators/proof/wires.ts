// Follows a circuit's words from its inputs to its outputs, at one sample a cycle and with no reset.
import { type Assignment, assignmentsOf, type Circuit } from '../circuit/circuit.ts';
import { constant, type Expression, operandsOf, type Signal } from '../circuit/expression.ts';
import { CheckError } from '../errors.ts';
import { aged, type Bit, inverse, isWire, type Sums } from './sums.ts';

/** What a saturation looks at: the bits that its word has above the output's. */
interface Guard {
  readonly bits: readonly Bit[];
  /** It has no lower limit, so that word has no sign unless the output has. */
  readonly isUpperOnly?: boolean;
}

/** A saturated bit is taken as it is where the word fits, and the comparison as true. */
export interface Net {
  readonly bit: Bit;
  readonly guard?: Guard;
}

function delayed({ bit, guard }: Net, cycles: number): Net {
  const later = guard && { ...guard, bits: guard.bits.map((own) => aged(own, cycles)) };
  return { bit: aged(bit, cycles), guard: later };
}

function signalsIn(expression: Expression): Signal[] {
  return expression.kind === 'slice'
    ? [expression.signal]
    : operandsOf(expression).flatMap(signalsIn);
}

/** A memory here is a delay line, and a register that has settled is a constant. */
function atFullRate(assignment: Assignment): Assignment {
  const { signal, value, controls } = assignment;
  const settled = controls?.steady?.value;
  if (settled !== undefined) return { ...assignment, value: constant(settled, signal.width) };
  return value.kind === 'memory' && value.write
    ? { ...assignment, value: value.write.data }
    : assignment;
}

/** The assignments that the signals depend on, each after those that it reads. */
function inOrder(circuit: Circuit, signals: readonly Signal[]): Assignment[] {
  const assignments = new Map(
    assignmentsOf(circuit).map((each) => [each.signal, atFullRate(each)]),
  );
  const [entered, order] = [new Set<Signal>(), new Set<Assignment>()];
  const waiting = [...signals];
  for (let signal = waiting.at(-1); signal; signal = waiting.at(-1)) {
    const assignment = assignments.get(signal);
    if (assignment && !entered.has(signal)) {
      entered.add(signal);
      waiting.push(...signalsIn(assignment.value).filter((read) => !entered.has(read)));
    } else {
      waiting.pop();
      if (assignment) order.add(assignment);
    }
  }
  return [...order];
}

class Follower {
  readonly words = new Map<Signal, readonly Net[]>();
  private readonly sums: Sums;
  /** Of the signal at hand, for a fault's message. */
  private name = '';

  constructor(sums: Sums) {
    this.sums = sums;
  }

  follow({ kind, signal, value, controls }: Assignment): void {
    this.name = signal.name;
    const nets = this.netsOf(value);
    const cycles = kind === 'register' ? (controls?.steady?.cycles ?? 1) : 0;
    this.words.set(
      signal,
      nets.map((net) => delayed(net, cycles)),
    );
  }

  private netsOf(expression: Expression): readonly Net[] {
    const { width } = expression;
    switch (expression.kind) {
      case 'slice': {
        const word = this.words.get(expression.signal) ?? this.refuse();
        return word.slice(expression.low, expression.low + width);
      }
      case 'constant':
        return Array.from({ length: width }, (_, at) => ({
          bit: (expression.value >> BigInt(at)) & 1n ? 1 : 0,
        }));
      case 'repeat':
        return new Array<Net>(width).fill(this.netsOf(expression.bit)[0]);
      case 'concat':
        return expression.parts.toReversed().flatMap((part) => this.netsOf(part));
      case 'not':
        return this.netsOf(expression.operand).map((net) => ({ ...net, bit: inverse(net.bit) }));
      case 'equals':
        return [{ bit: 1, guard: { bits: this.bitsOf(expression.left) } }];
      case 'select':
        return this.unsaturated(expression);
      default:
        return this.resultOf(expression).map((bit) => ({ bit }));
    }
  }

  private unsaturated({ condition, whenHigh, whenLow }: Expression & { kind: 'select' }): Net[] {
    const [fits] = this.netsOf(condition);
    if (!fits.guard && !isWire(fits.bit)) return [...this.netsOf(fits.bit ? whenHigh : whenLow)];
    if (!fits.guard || fits.bit !== 1) this.refuse();
    const guard = { ...fits.guard, isUpperOnly: this.bitsOf(whenLow)[0] === 1 };
    return this.bitsOf(whenHigh).map((bit) => ({ bit, guard }));
  }

  private resultOf(expression: Expression): Bit[] {
    const { sums, name } = this;
    const [first, second] = operandsOf(expression).map((operand) => this.bitsOf(operand));
    if (expression.kind === 'product') return sums.multiply(first, expression.factor, name);
    const operator = expression.kind === 'binary' && expression.operator;
    if (operator === 'add') return sums.add(first, second, 0, name);
    return operator === 'subtract' ? sums.add(first, second.map(inverse), 1, name) : this.refuse();
  }

  private bitsOf(expression: Expression): Bit[] {
    return this.netsOf(expression).map(({ bit, guard }) => (guard ? this.refuse() : bit));
  }

  private refuse(): never {
    throw new CheckError(`The proof of the error bound cannot follow ${this.name}.`);
  }
}

export function followWords(
  circuit: Circuit,
  inputs: ReadonlyMap<Signal, readonly Bit[]>,
  outputs: readonly Signal[],
  sums: Sums,
): (readonly Net[])[] {
  const follower = new Follower(sums);
  const { words } = follower;
  for (const [signal, bits] of inputs)
    words.set(
      signal,
      bits.map((bit) => ({ bit })),
    );
  const order = inOrder(circuit, outputs);
  const lastReaders = new Map(
    order.flatMap((each) => signalsIn(each.value).map((read) => [read, each])),
  );
  for (const assignment of order) {
    follower.follow(assignment);
    // A long filter's forms would not all fit in memory.
    for (const read of signalsIn(assignment.value)) {
      if (lastReaders.get(read) === assignment) words.delete(read);
    }
  }
  return outputs.map((output) => words.get(output)!);
}
