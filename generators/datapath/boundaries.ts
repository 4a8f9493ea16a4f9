// On some FPGAs, synthesis copies logic into wide look-up tables to shorten the longest paths. A
// circuit whose adders are plain logic can grow by half. It cannot do so across a module's boundary.
import { isAddition } from '../bits/bit-netlist.ts';
import type { Assignment, Circuit, Statement } from '../circuit/circuit.ts';
import { concat, type Expression, slice, unsigned } from '../circuit/expression.ts';

/** Yosys builds a wider addition on the carry chain. */
const WIDEST_IN_LOGIC = 4;

/** A full adder's sum or carry, or a short adder with its carry in: an operator on an operator. */
function isAdderInLogic(part: Expression): boolean {
  if (part.kind !== 'binary' || part.left.kind !== 'binary') return false;
  return !isAddition(part) || part.width <= WIDEST_IN_LOGIC;
}

function mark(assignment: Assignment): Assignment[] {
  const { signal, value } = assignment;
  if (isAdderInLogic(value)) return [{ ...assignment, endsLogic: true }];
  if (value.kind !== 'concat') return [assignment];
  const wires: Assignment[] = [];
  const parts = value.parts.map((part) => {
    if (!isAdderInLogic(part)) return part;
    const own = { name: `${signal.name}_gates${wires.length + 1}`, ...unsigned(part.width) };
    wires.push({ kind: 'wire', signal: own, value: part, endsLogic: true });
    return slice(own);
  });
  return [...wires, { ...assignment, value: concat(...parts) }];
}

/** Each adder of plain logic gets a wire of its own, which is marked to pass a boundary. */
export function markBoundaries(circuit: Circuit): Circuit {
  const statements = circuit.statements.flatMap((statement): Statement[] =>
    statement.kind === 'wire' ? mark(statement) : [statement],
  );
  return { ...circuit, statements };
}
