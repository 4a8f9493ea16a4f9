// The operators of a time-multiplexed graph, with the widths at which they are both priced and built.
import { largest } from '../../numbers/integers.ts';
import {
  formatOfRange,
  hullOf,
  type Range,
  rangeOfFormat,
  scaleRange,
  type WordFormat,
} from '../../numbers/range.ts';
import type { Vector } from '../../numbers/vectors.ts';
import { slotFactors } from './evaluate.ts';
import {
  liveSlots,
  muxInputs,
  operandsIn,
  type SlotAddNode,
  type SlotGraph,
  type SlotNode,
} from './graph.ts';

export interface Operator {
  readonly kind: 'add' | 'sub' | 'addsub' | 'mux' | 'mul';
  /** The bit positions that it is built for. Those that pass by an adder are none of them. */
  readonly width: number;
  /** A constant zero counts as one. For a multiplier, the constants that it chooses from. */
  readonly inputs: number;
}

/** The values of the input times any of the factors. */
export function rangeOfFactors(factors: Vector, input: WordFormat): Range {
  return hullOf(factors.map((factor) => scaleRange(rangeOfFormat(input), factor)));
}

/** The low bits of the one operand that lie under the other's shift, unless they are subtracted. */
function passingBits({ first, second }: SlotAddNode, kind: Operator['kind']): number {
  return kind === 'add' ? Math.max(first?.shift ?? 0, second.shift) : second.shift;
}

function operatorOf(node: SlotNode, slots: readonly number[], { width }: WordFormat): Operator {
  if (node.op === 'mux') return { kind: 'mux', width, inputs: muxInputs(node, slots).length };
  if (node.op === 'mul') {
    return { kind: 'mul', width, inputs: new Set(slots.map((slot) => node.constants[slot])).size };
  }
  const subtractions = slots.filter((slot) => node.subtracts[slot]).length;
  const kind = subtractions === 0 ? 'add' : subtractions === slots.length ? 'sub' : 'addsub';
  return { kind, width: Math.max(width + node.rightShift - passingBits(node, kind), 1), inputs: 2 };
}

/** One for each node of a tidy graph. */
export function operatorsOf(graph: SlotGraph, input: WordFormat): Operator[] {
  const [live, factors] = [liveSlots(graph), slotFactors(graph)];
  return graph.nodes.map((node, index) =>
    operatorOf(node, live[index + 1], formatOfRange(rangeOfFactors(factors[index + 1], input))),
  );
}

/** The most adders in series in the circuit, also on a path that no single slot uses. */
export function slotDepth({ slots, nodes }: SlotGraph): number {
  const depths = [0];
  for (const node of nodes) {
    const operands = Array.from({ length: slots }, (_, slot) => operandsIn(node, slot)).flat();
    const deepest = largest(operands.map((operand) => depths[operand?.node ?? 0]));
    depths.push(deepest + Number(node.op === 'add'));
  }
  return largest(depths);
}
