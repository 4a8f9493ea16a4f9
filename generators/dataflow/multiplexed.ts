// Time-multiplexed blocks and folded filters as dataflows.
import { type Signal, unsigned } from '../circuit/expression.ts';
import { plainTerm, type Term } from '../graph/graph.ts';
import { slotNodeNames } from '../graph/slots/describe.ts';
import { slotFactors, slotMatrix } from '../graph/slots/evaluate.ts';
import {
  liveSlots,
  type Operand,
  operandsIn,
  type SlotGraph,
  type SlotNode,
} from '../graph/slots/graph.ts';
import { operatorsOf, rangeOfFactors } from '../graph/slots/operators.ts';
import { ceilLog2 } from '../numbers/integers.ts';
import { rangeOfFormat, type WordFormat } from '../numbers/range.ts';
import type { Vector } from '../numbers/vectors.ts';
import type { Dataflow, FlowNode, Role } from './dataflow.ts';
import type { TapAdder } from './folding.ts';
import { isSignedOutput } from './from-graphs.ts';

/** The number of the slot is the second input, so the graph's nodes follow one place later. */
const SLOT = plainTerm(1);

export function slotPort(slots: number): Signal {
  return { name: 'sel', ...unsigned(Math.max(ceilLog2(slots), 1)) };
}

function termOf(operand: Operand): Term | null {
  return operand && { ...plainTerm(operand.node && operand.node + 1), shift: operand.shift };
}

/** The node with each operand numbered by its place among `read`. */
function renumbered(node: SlotNode, read: readonly number[]): SlotNode {
  const place = <Value extends Operand>(operand: Value): Value =>
    operand && { ...operand, node: read.indexOf(operand.node) };
  if (node.op === 'mux') return { ...node, choices: node.choices.map(place) };
  return node.op === 'add'
    ? { ...node, first: place(node.first), second: place(node.second) }
    : node;
}

function nodesOf(graph: SlotGraph, input: Signal, roleOfSlot: Role): FlowNode[] {
  const [live, factors] = [liveSlots(graph), slotFactors(graph)];
  const [names, operators] = [slotNodeNames(graph), operatorsOf(graph, input)];
  const inputNode = (signal: Signal, role: Role): FlowNode => ({
    op: 'input',
    terms: [],
    role,
    range: rangeOfFormat(signal),
    stem: signal.name,
  });
  const inner = graph.nodes.map((node, index): FlowNode => {
    const slots = live[index + 1];
    const operands = slots.flatMap((slot) => operandsIn(node, slot));
    const read = [...new Set(operands.flatMap((operand) => operand?.node ?? []))];
    return {
      op: 'multiplexed',
      terms: [...read.map((each) => termOf({ node: each, shift: 0 })!), SLOT],
      node: renumbered(node, read),
      operator: operators[index],
      slots,
      factors: factors[index + 1],
      role: 'multiplexed block',
      range: rangeOfFactors(factors[index + 1], input),
      stem: names[index + 1],
    };
  });
  return [inputNode(input, 'input'), inputNode(slotPort(graph.slots), roleOfSlot), ...inner];
}

export function slotDataflow(graph: SlotGraph, input: WordFormat): Dataflow {
  return {
    nodes: nodesOf(graph, { name: 'x0', ...input }, 'input'),
    outputs: slotMatrix(graph).map((row, at) => ({
      name: `y${at}`,
      term: termOf(graph.outputs[at]),
      signed: isSignedOutput(row, input),
    })),
  };
}

/** `graph` gives each adder its products. */
export function tapLineDataflow(
  taps: Vector,
  tapAdders: readonly TapAdder[],
  graph: SlotGraph,
  input: WordFormat,
): Dataflow {
  const nodes = nodesOf(graph, { name: 'x', ...input }, 'control');
  const products = graph.outputs.map(termOf);
  const terms = products.filter((term) => term !== null);
  const adders = tapAdders.map((adder, at) => ({
    ...adder,
    product: products[at] && terms.indexOf(products[at]),
  }));
  const line = plainTerm(nodes.length);
  nodes.push({
    op: 'tap line',
    terms: [...terms, SLOT],
    adders,
    role: 'tap line',
    range: adders[0].range,
    stem: 'sum0',
  });
  return {
    nodes,
    outputs: [{ name: 'y', term: line, signed: isSignedOutput(taps, input) }],
  };
}
