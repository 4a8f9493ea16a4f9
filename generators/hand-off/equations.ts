// A truncated dataflow as assignments. A pipeline's registers only take time, so they leave none.
import { carryOf, type Dataflow, type FlowNode, formatOf, nameOf } from '../dataflow/dataflow.ts';
import { idleValues } from '../dataflow/idle.ts';
import type { Term } from '../graph/graph.ts';
import { abs } from '../numbers/integers.ts';

/** What differs between the languages. Each takes and gives an operand that needs no brackets. */
export interface Syntax {
  integer(value: bigint): string;
  shiftLeft(operand: string, bits: number): string;
  /** Rounds down. */
  shiftRight(operand: string, bits: number): string;
  input(index: number): string;
  delay(index: number): string;
}

export interface Delay {
  readonly name: string;
  readonly initial: bigint;
  readonly next: string;
  /** It moves on only in this one. */
  readonly phase?: number;
}

export interface Equations {
  readonly assignments: readonly (readonly [name: string, value: string])[];
  readonly sums: readonly string[];
  readonly delays: readonly Delay[];
}

export function equationsOf(flow: Dataflow, syntax: Syntax): Equations {
  const idle = idleValues(flow);
  const names: string[] = [];
  const taken = new Set<string>();
  const assignments: [string, string][] = [];
  const delays: Delay[] = [];

  const shifted = (operand: string, bits: number): string =>
    bits === 0
      ? operand
      : bits > 0
        ? syntax.shiftLeft(operand, bits)
        : syntax.shiftRight(operand, -bits);
  const operandOf = ({ node, shift }: Term): string => shifted(names[node], shift);

  function sumOf(terms: readonly Term[], constant: bigint): string {
    const parts = terms.map((term) => `${term.negate ? '-' : '+'} ${operandOf(term)}`);
    if (constant !== 0n)
      parts.push(`${constant < 0n ? '-' : '+'} ${syntax.integer(abs(constant))}`);
    return parts.join(' ').replace(/^\+ /, '').replace(/^- /, '-');
  }

  /** The low part of a word that was split has fewer bits than are left above `low`. */
  function partOf(node: FlowNode & { op: 'part' }): string {
    const [term] = node.terms;
    const above = shifted(operandOf(term), -node.low);
    const { width } = formatOf(node);
    if (node.low + width >= formatOf(flow.nodes[term.node]).width) return above;
    return `${above} - ${shifted(shifted(operandOf(term), -node.low - width), width)}`;
  }

  function valueOf(node: FlowNode, index: number, name: string): string {
    switch (node.op) {
      case 'input':
        return syntax.input(index);
      case 'add':
        return sumOf(node.terms, carryOf(node));
      case 'negate':
        return sumOf([{ ...node.terms[0], negate: true }], carryOf(node));
      case 'mul':
        return `${operandOf(node.terms[0])} * ${syntax.integer(node.constant)}`;
      case 'part':
        return partOf(node);
      case 'addConstant':
        return sumOf(node.terms, node.constant + (flow.nodes[node.terms[0].node].offset ?? 0n));
      case 'delay': {
        const delay = {
          name,
          initial: idle[index],
          next: operandOf(node.terms[0]),
          phase: node.phase,
        };
        return syntax.delay(delays.push(delay) - 1);
      }
      default:
        throw new TypeError(`A truncated dataflow has no ${node.op}.`);
    }
  }

  flow.nodes.forEach((node, index) => {
    if (node.op === 'register') return names.push(names[node.terms[0].node]);
    const name = taken.has(nameOf(node)) ? `${nameOf(node)}_node${index}` : nameOf(node);
    taken.add(name);
    assignments.push([name, valueOf(node, index, name)]);
    return names.push(name);
  });
  const sums = flow.outputs.map(({ term }) => (term ? sumOf([term], 0n) : '0'));
  return { assignments, sums, delays };
}
