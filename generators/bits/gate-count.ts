// The size of a carry-save circuit, from its gates once constants and repeats are gone. It is fitted
// to nothing, and serves only to rank such circuits against each other.
import type { Circuit } from '../circuit/circuit.ts';
import { bitNetlistOf, isConstant, type Literal, netOf } from './bit-netlist.ts';

/** Two exclusive ors and four gates for the majority, as `RowArithmetic` writes it. */
const GATES_IN_A_FULL_ADDER = 6;

function countGates(circuit: Circuit): { gates: number; adderBits: number } {
  const counts = { gates: 0, adderBits: 0 };
  const known = new Map<string, Literal>();
  const { operations, netCount } = bitNetlistOf(circuit);
  const simplified = Array.from({ length: netCount }, (_, net) => 2 * net);
  const simplest = (literal: Literal): Literal => simplified[netOf(literal)] ^ (literal & 1);

  function gate(operator: string, one: Literal, other: Literal): Literal {
    const [a, b] = one < other ? [one, other] : [other, one];
    if (operator === 'or') return gate('and', a ^ 1, b ^ 1) ^ 1;
    if (operator === 'xor' && (a | b) & 1) return gate('xor', a & ~1, b & ~1) ^ ((a ^ b) & 1);
    if (operator === 'xor' && (a === 0 || a === b)) return a ^ b;
    if (operator === 'and' && (a === 0 || a === (b ^ 1))) return 0;
    if (operator === 'and' && (a === 1 || a === b)) return b;
    const key = `${operator} ${a} ${b}`;
    if (!known.has(key)) known.set(key, 2 * (netCount + known.size));
    return known.get(key)!;
  }

  for (const operation of operations) {
    const { expression } = operation;
    if ('sum' in operation) {
      const [first, second] = [operation.first, operation.second].map((bits) => bits.map(simplest));
      const varying = first.filter((bit, at) => !isConstant(bit) || !isConstant(second[at]));
      counts.adderBits += varying.length;
    } else if (expression.kind === 'binary') {
      const [left, right] = operation.operands.map((bits) => bits.map(simplest));
      operation.result.forEach((bit, at) => {
        simplified[netOf(bit)] = gate(expression.operator, left[at], right[at]);
      });
    } else {
      counts.gates += expression.width;
    }
  }
  return { ...counts, gates: counts.gates + known.size };
}

/** In full adders. The registers are left out, as they hardly differ. */
export function fullAddersIn(circuit: Circuit): number {
  const { gates, adderBits } = countGates(circuit);
  return gates / GATES_IN_A_FULL_ADDER + adderBits;
}
