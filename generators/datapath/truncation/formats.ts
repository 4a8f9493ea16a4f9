// The widths of a truncated dataflow, once its constants are in place.
import {
  carryOf,
  type Dataflow,
  type FlowNode,
  formatOf,
  isStorage,
  isWirable,
  withTerms,
} from '../../dataflow/dataflow.ts';
import { plainTerm, type Term } from '../../graph/graph.ts';
import { largest } from '../../numbers/integers.ts';
import {
  addRanges,
  formatOfRange,
  hullOf,
  offsetRange,
  type Range,
  rangeOfFormat,
  scaleRange,
  shiftRange,
  type WordFormat,
} from '../../numbers/range.ts';
import { cutOf } from './truncate.ts';

/** For each delay and register, the low bits that nothing behind it reads. */
function unreadBits({ nodes, outputs }: Dataflow, dropBits: number): number[] {
  const unread = nodes.map((node) => (isStorage(node) && !node.offset ? Infinity : 0));
  const read = (node: number, low: number): void => {
    unread[node] = Math.min(unread[node], Math.max(low, 0));
  };
  for (const { term, addend } of outputs) {
    if (term) read(term.node, addend ? 0 : dropBits - term.shift);
  }
  for (let index = nodes.length - 1; index >= 0; index--) {
    const node = nodes[index];
    for (const term of node.terms) read(term.node, node.op === 'part' ? node.low : unread[index]);
  }
  return unread;
}

function withoutUnreadBits(flow: Dataflow, dropBits: number): Dataflow {
  const unread = unreadBits(flow, dropBits);
  const nodes: FlowNode[] = [];
  const places: number[] = [];
  const place = (term: Term): Term => ({ ...term, node: places[term.node] });
  flow.nodes.forEach((original, index) => {
    let node = withTerms(original, place);
    const gone = largest(original.terms.map((term) => unread[term.node]));
    if (node.op === 'part') {
      node = { ...node, low: node.low - gone };
      if (node.low === 0) return places.push(node.terms[0].node);
    } else if (isStorage(node)) {
      const low = unread[index] - gone;
      const [{ node: source }] = node.terms;
      const read = low === 0 ? source : nodes.push(cutOf(nodes, source, low, node.role)) - 1;
      const range = shiftRange(node.range, -unread[index]);
      node = { ...withTerms(node, () => plainTerm(read)), range, cutBits: nodes[read].cutBits };
    }
    return places.push(nodes.push(node) - 1);
  });
  const outputs = flow.outputs.map(({ term, ...output }) => ({
    ...output,
    term: term && { ...place(term), shift: term.shift + unread[term.node] },
  }));
  return { ...flow, nodes, outputs };
}

/** The bits that hold each of the node's operands whole. */
export function operandWidth({ terms }: FlowNode, formats: readonly WordFormat[]): number {
  return largest(terms.map(({ shift }, place) => formats[place].width + shift));
}

/** Whether the node's chain takes no more of some operand than its top bit. */
export function passesTop(node: FlowNode, formats: readonly WordFormat[]): boolean {
  const start = largest(node.terms.map(({ shift }) => shift));
  return node.terms.some(({ shift }, place) => formats[place].width + shift - 1 <= start);
}

/** What an adder would give for any words of those formats. */
function rangeOfWords(node: FlowNode, formats: readonly WordFormat[]): Range {
  const ranges = node.terms.map(({ shift, negate }, place) =>
    scaleRange(rangeOfFormat(formats[place]), (negate ? -1n : 1n) << BigInt(shift)),
  );
  return offsetRange(ranges.reduce(addRanges), carryOf(node));
}

/**
 * The proof follows a word by its top bit, so no node reads an operand modulo a narrower width. Of
 * a top bit that is added without the rest of its word, it knows only that it is a bit.
 */
export function withWholeOperands(flow: Dataflow): Dataflow {
  if (!flow.isTruncated) return flow;
  const nodes: FlowNode[] = [];
  for (const node of flow.nodes) {
    const operands = node.terms.map((term) => formatOf(nodes[term.node]));
    const isLoose = node.op === 'add' && !node.fills && passesTop(node, operands);
    const own = isLoose
      ? formatOfRange(hullOf([node.range, rangeOfWords(node, operands)]))
      : formatOf(node);
    let format = { ...own, width: Math.max(own.width, operandWidth(node, operands)) };
    if (node.op === 'part') format = { ...operands[0], width: operands[0].width - node.low };
    if (isStorage(node)) [format] = operands;
    const wiring = node.op === 'addConstant' && {
      isWired: node.isWired && isWirable(node.constant, node.terms[0].shift, operands[0]),
    };
    nodes.push({ ...node, ...wiring, format });
  }
  return { ...flow, nodes };
}

export function withTruncatedFormats(flow: Dataflow, dropBits: number): Dataflow {
  return flow.isTruncated ? withWholeOperands(withoutUnreadBits(flow, dropBits)) : flow;
}
