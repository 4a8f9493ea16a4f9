// From a generated circuit's exact results to a problem's outputs: constants added, upper bits gone.
import { bitsOf, buildConstantAdder } from '../../../generators/circuit/arithmetic.ts';
import {
  type Assignment,
  assignmentsOf,
  type Circuit,
  CircuitBuilder,
} from '../../../generators/circuit/circuit.ts';
import {
  binary,
  concat,
  constant,
  type Expression,
  not,
  repeat,
  type Signal,
  slice,
  unsigned,
} from '../../../generators/circuit/expression.ts';
import type { Row } from './problem.ts';

function withRowOutputs(circuit: Circuit, rows: readonly Row[]): Circuit {
  const builder = new CircuitBuilder();
  rows.forEach(({ width, constant: addend }, row) => {
    const word = { signal: circuit.outputs[row], shift: 0 };
    const value =
      addend === 0n
        ? bitsOf(word, 0, width)
        : slice(buildConstantAdder(builder, `total${row}`, unsigned(width), word, addend));
    builder.output(`row${row}`, unsigned(width), value);
  });
  const { outputs, statements } = builder.finish(circuit.name);
  const inner = assignmentsOf(circuit).map((each): Assignment => ({ ...each, kind: 'wire' }));
  return { ...circuit, outputs, statements: [...inner, ...statements] };
}

/** The low bits of an expression. `needed` learns how many low bits of each signal they read. */
function lowBits(expression: Expression, width: number, needed: Map<Signal, number>): Expression {
  const low = (operand: Expression): Expression => lowBits(operand, width, needed);
  if (width === 0) return constant(0n, 0);
  switch (expression.kind) {
    case 'slice': {
      const { signal, low: from } = expression;
      needed.set(signal, Math.max(needed.get(signal) ?? 0, from + width));
      return slice(signal, from, width);
    }
    case 'constant':
      return constant(expression.value, width);
    case 'repeat':
      return repeat(lowBits(expression.bit, 1, needed), width);
    case 'not':
      return not(low(expression.operand));
    case 'binary':
      return binary(expression.operator, low(expression.left), low(expression.right));
    case 'product':
      return { ...expression, operand: low(expression.operand), width };
    case 'concat': {
      let left = width;
      const parts = expression.parts.toReversed().map((part) => {
        const taken = Math.min(part.width, left);
        left -= taken;
        return lowBits(part, taken, needed);
      });
      return concat(...parts.reverse());
    }
    default:
      throw new TypeError(`A multiplier block has no ${expression.kind}.`);
  }
}

/** Upper bits that no output depends on become zeros. */
function withoutUpperBits(circuit: Circuit): Circuit {
  const needed = new Map(circuit.outputs.map((signal) => [signal, signal.width]));
  const statements: Assignment[] = [];
  for (const assignment of assignmentsOf(circuit).reverse()) {
    const { signal, value } = assignment;
    const width = needed.get(signal) ?? 0;
    const trimmed = concat(constant(0n, signal.width - width), lowBits(value, width, needed));
    statements.push({ ...assignment, value: trimmed });
  }
  return { ...circuit, statements: statements.reverse() };
}

export function fitOutputs(circuit: Circuit, rows: readonly Row[]): Circuit {
  return withoutUpperBits(withRowOutputs(circuit, rows));
}
