import { toJsonInteger } from '../../numbers/integers.ts';
import type { Vector } from '../../numbers/vectors.ts';
import { captionOfIdlePorts } from '../describe.ts';
import { slotFactors, slotMatrix } from './evaluate.ts';
import { liveSlots, muxInputs, type Operand, type SlotGraph, type SlotNode } from './graph.ts';

/** For the input and each node: `mux1`, `add2` and so on, numbered as in the graph. */
export function slotNodeNames({ nodes }: SlotGraph): string[] {
  return ['x', ...nodes.map(({ op }, index) => `${op}${index + 1}`)];
}

function describeOperand(operand: Operand, names: readonly string[]): string {
  if (operand === null) return '0';
  return operand.shift === 0 ? names[operand.node] : `(${names[operand.node]} << ${operand.shift})`;
}

/** One setting where the live slots agree, and else each slot's, with _ for the others. */
function bySlot(settings: readonly unknown[], live: readonly number[]): string {
  if (live.every((slot) => settings[slot] === settings[live[0]])) return `${settings[live[0]]}`;
  return `[${settings.map((setting, slot) => (live.includes(slot) ? setting : '_')).join(', ')}]`;
}

function describeNode(node: SlotNode, live: readonly number[], names: readonly string[]): string {
  const describe = (operand: Operand): string => describeOperand(operand, names);
  if (node.op === 'mux') return bySlot(node.choices.map(describe), live);
  if (node.op === 'mul') return `${names[0]} * ${bySlot(node.constants, live)}`;
  const signs = node.subtracts.map((subtracts) => (subtracts ? '-' : '+'));
  const total = `${describe(node.first)} ${bySlot(signs, live)} ${describe(node.second)}`;
  return node.rightShift === 0 ? total : `(${total}) >> ${node.rightShift}`;
}

/** The right side of a node's equation, with what it multiplies the input by in each slot. */
export function describeSlotNode(
  { node, slots, factors }: { node: SlotNode; slots: readonly number[]; factors: Vector },
  names: readonly string[],
  input: string,
): string {
  const value = node.op === 'mul' ? '' : ` = ${bySlot(factors, slots)} ${input}`;
  return `${describeNode(node, slots, names)}${value}`;
}

/** An equation for each node and then for each output. */
export function slotEquationsOf(graph: SlotGraph): string[] {
  const [live, names, factors] = [liveSlots(graph), slotNodeNames(graph), slotFactors(graph)];
  const nodes = graph.nodes.map((node, index) => {
    const placed = { node, slots: live[index + 1], factors: factors[index + 1] };
    return `${names[index + 1]} = ${describeSlotNode(placed, names, 'x')}`;
  });
  const everySlot = [...factors[0].keys()];
  const outputs = slotMatrix(graph).map((row, at) => {
    const source = describeOperand(graph.outputs[at], names);
    return `y${at} = ${source} = ${bySlot(row, everySlot)} x`;
  });
  return [...nodes, ...outputs];
}

/** The graph in Graphviz's DOT language. Each edge shows its weight, and ± where that changes sign. */
export function slotDrawingOf(graph: SlotGraph): string {
  const [live, factors] = [liveSlots(graph), slotFactors(graph)];
  const edge = (operand: Operand, to: string, sign = ''): string[] =>
    operand ? [`n${operand.node} -> ${to} [label="${sign}${1n << BigInt(operand.shift)}"];`] : [];

  function edgesOf(node: SlotNode, at: number): string[] {
    if (node.op === 'mul') return [`n0 -> n${at};`];
    if (node.op === 'mux') return muxInputs(node, live[at]).flatMap((each) => edge(each, `n${at}`));
    const subtracts = live[at].map((slot) => node.subtracts[slot]);
    const sign = subtracts.includes(true) ? (subtracts.includes(false) ? '±' : '-') : '';
    return [...edge(node.first, `n${at}`), ...edge(node.second, `n${at}`, sign)];
  }

  const nodes = graph.nodes.flatMap((node, index) => {
    const at = index + 1;
    const shape = node.op === 'mux' ? ', shape=hexagon' : '';
    const shifted = node.op === 'add' && node.rightShift > 0 ? `\\n>> ${node.rightShift}` : '';
    const label = `${node.op === 'mul' ? '* ' : ''}${bySlot(factors[at], live[at])}${shifted}`;
    return [`n${at} [label="${label}"${shape}];`, ...edgesOf(node, at)];
  });
  const outputs = graph.outputs.flatMap((output, row) =>
    output ? [`y${row} [shape=box];`, ...edge(output, `y${row}`)] : [],
  );
  const isInputUsed = nodes.length + outputs.length > 0;
  const input = isInputUsed ? ['n0 [label="x", shape=box];'] : [];
  const caption = captionOfIdlePorts(isInputUsed ? [] : ['x'], graph.outputs);
  const body = [...input, ...nodes, ...outputs, ...caption].map((line) => `  ${line}`);
  return ['digraph slots {', ...body, '}'].join('\n');
}

export function slotGraphToJson({ slots, nodes, outputs }: SlotGraph): object {
  const stored = nodes.map((node) =>
    node.op === 'mul' ? { ...node, constants: node.constants.map(toJsonInteger) } : node,
  );
  return { inputs: 1, slots, nodes: stored, outputs };
}
