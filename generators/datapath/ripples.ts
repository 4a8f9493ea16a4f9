// A stock Yosys script uses no adder cells, and ABC builds a full adder from XOR cells and more. Five
// simple gates and an inverter are a quarter smaller, so each adder is marked to be written as those.
import { bitNetlistOf, type Chain, isConstant } from '../bits/bit-netlist.ts';
import {
  type Assignment,
  assignmentsOf,
  type Circuit,
  type Statement,
} from '../circuit/circuit.ts';
import { concat, type Expression, slice, unsigned } from '../circuit/expression.ts';

/** The lowest position has a constant carry, and so is never full. */
function fullPositions({ first, second }: Chain): bigint {
  return first.reduce((mask, bit, at) => {
    const isFull = at > 0 && !isConstant(bit) && !isConstant(second[at]);
    return isFull ? mask | (1n << BigInt(at)) : mask;
  }, 0n);
}

/** Each addition that has a full position gets a wire of its own, which is marked as a ripple. */
export function markRipples(circuit: Circuit): Circuit {
  const masks = new Map<Expression, bigint>(
    bitNetlistOf(circuit).chains.map((chain) => [chain.expression, fullPositions(chain)]),
  );
  const names = new Set(assignmentsOf(circuit).map(({ signal }) => signal.name));

  function mark(assignment: Assignment): Assignment[] {
    const { signal, value, comment } = assignment;
    if (masks.get(value)) return [{ ...assignment, ripple: masks.get(value) }];
    const parts: readonly Expression[] = value.kind === 'concat' ? value.parts : [];
    const addition = parts.find((part) => masks.get(part));
    if (addition === undefined) return [assignment];
    const name = `${signal.name}_${names.has(`${signal.name}_sum`) ? 'ripple' : 'sum'}`;
    const total = { name, ...unsigned(addition.width) };
    const joined = concat(...parts.map((part) => (part === addition ? slice(total) : part)));
    return [
      { kind: 'wire', signal: total, value: addition, comment, ripple: masks.get(addition) },
      { kind: 'wire', signal, value: joined },
    ];
  }

  const statements = circuit.statements.flatMap((statement): Statement[] =>
    statement.kind === 'wire' ? mark(statement) : [statement],
  );
  return { ...circuit, statements };
}
