// Sign extension makes every upper position of an adder a full one. A word with constant bits above
// it needs only half adders there, and is off by a known constant. These offsets add up, and one
// constant adder for each output takes them away.
import { type Fill, fillOffset } from '../circuit/arithmetic.ts';
import type { BitPrices } from '../cost/bits.ts';
import {
  type Dataflow,
  type FlowNode,
  nameOf,
  outputFormat,
  withTerms,
} from '../dataflow/dataflow.ts';
import { type AddNode, plainTerm, type Term } from '../graph/graph.ts';
import { bitLength } from '../numbers/integers.ts';
import { formatOfRange, type Range, type WordFormat } from '../numbers/range.ts';
import { operandWidth, passesTop } from './truncation/formats.ts';

interface Held {
  readonly format: WordFormat;
  readonly offset: bigint;
  readonly fills?: readonly (Fill | undefined)[];
}

/** What later nodes make of a node. */
interface Demand {
  /** They work modulo a power of two, and so read no bit above these. */
  width: number;
  pricePerBit: number;
}

/** No word is as wide, so none is read modulo a power of two. */
const WHOLE_WORDS = 4096;

function demandsOf(flow: Dataflow, prices: BitPrices): Demand[] {
  const demands = flow.nodes.map((): Demand => ({ width: 1, pricePerBit: 0 }));
  const read = ({ node, shift }: Term, width: number, price: number): void => {
    demands[node].width = Math.max(demands[node].width, width - shift);
    demands[node].pricePerBit += price;
  };
  for (const output of flow.outputs) {
    const { term, addend } = output;
    if (!term) continue;
    const { width } = outputFormat(flow, output);
    read(term, flow.isTruncated || addend ? WHOLE_WORDS : width, 0);
  }
  for (let index = flow.nodes.length - 1; index >= 0; index--) {
    const node = flow.nodes[index];
    const { width, pricePerBit } = demands[index];
    for (const term of node.terms) {
      if (node.op === 'add') read(term, width + node.rightShift, prices.fullBit - prices.halfBit);
      else read(term, width, prices.flipFlop + pricePerBit);
    }
  }
  return demands;
}

/** The fewest bits from which a moved range can be read, as a signed or an unsigned word. */
function fit({ min, max }: Range, offset: bigint, leastBits: number, mostBits: number): Held {
  for (let width = Math.max(bitLength(max - min), leastBits); width < mostBits; width++) {
    const half = BigInt(width - 1);
    const [lowest, highest] = [(min + offset) >> half, (max + offset) >> half];
    if (highest - lowest > 1n) continue;
    const lostTop = ((lowest + 1n) >> 1n) << BigInt(width);
    return { format: { width, signed: (lowest & 1n) === 1n }, offset: offset - lostTop };
  }
  return { format: { width: mostBits, signed: false }, offset: BigInt.asUintN(mostBits, offset) };
}

function priceOf(node: AddNode, operands: Held[], result: Held, prices: BitPrices): number {
  const { format, fills = [] } = result;
  const end = format.width + node.rightShift;
  const subtracts = node.terms.some((term) => term.negate);
  const tops = operands.map((operand, at) => {
    const isSignExtended = operand.format.signed && !fills[at];
    return isSignExtended ? end : Math.min(operand.format.width + node.terms[at].shift, end);
  });
  const start = Math.max(...node.terms.map((term) => term.shift));
  const shorter = tops[0] <= tops[1] ? 0 : 1;
  const full = Math.max(tops[shorter] - start, 0);
  const half = tops[1 - shorter] - start - full;
  // The bits of the longer word reach the chain as they are if the fill adds nothing to them.
  const fillIsNeutral = (fills[shorter] === 'ones') === subtracts;
  if (fillIsNeutral && full === 0) return 0;
  const invertedSigns = operands.filter((operand, at) => operand.format.signed && fills[at]).length;
  const inverters = (fillIsNeutral ? 0 : half) + invertedSigns / 4;
  return full * prices.fullBit + half * prices.halfBit + inverters * prices.inverter;
}

function offsetOfSum({ terms }: AddNode, operands: Held[], fills: Held['fills'] = []): bigint {
  const [a, b] = terms.map(({ shift, negate }, at) => {
    const offset = operands[at].offset + fillOffset(operands[at].format, fills[at]);
    return (negate ? -offset : offset) << BigInt(shift);
  });
  return a + b;
}

function heldBy({ range, format = formatOfRange(range), offset = 0n }: FlowNode): Held {
  return { format, offset };
}

function fillChoices({ format }: Held): (Fill | undefined)[] {
  return format.signed ? [undefined, 'zeros', 'ones'] : [undefined, 'ones'];
}

/**
 * Null where every choice would leave offsets in the bits that a right shift drops, or where the
 * proof of a truncated design could not follow the words.
 */
function cheapestFills(
  node: AddNode & FlowNode,
  operands: Held[],
  demand: Demand,
  prices: BitPrices,
): Held | null {
  const formats = operands.map(({ format }) => format);
  const isTruncated = node.cutBits !== undefined;
  if (isTruncated && passesTop(node, formats)) return null;
  const leastBits = isTruncated ? operandWidth(node, formats) : 1;
  let cheapest: { held: Held; price: number } | null = null;
  for (const first of fillChoices(operands[0])) {
    for (const second of fillChoices(operands[1])) {
      const fills = [first, second];
      const offset = offsetOfSum(node, operands, fills);
      if (BigInt.asUintN(node.rightShift, offset) !== 0n) continue;
      const held = {
        ...fit(node.range, offset >> BigInt(node.rightShift), leastBits, demand.width),
        fills,
      };
      const price = priceOf(node, operands, held, prices) + held.format.width * demand.pricePerBit;
      if (cheapest === null || price < cheapest.price) cheapest = { held, price };
    }
  }
  return cheapest?.held ?? null;
}

function withoutOffset(node: FlowNode, index: number): FlowNode {
  const { role, range, stage, offset = 0n } = node;
  const label = { role, range, stage, stem: `${nameOf(node)}_true` };
  return { op: 'addConstant', terms: [plainTerm(index)], constant: -offset, ...label };
}

/** Corrects a sum through an operand that comes from a delay, and so off the longest path. */
function correctAhead(nodes: FlowNode[], node: FlowNode): FlowNode {
  const at = node.terms.findIndex((term) => nodes[term.node].op === 'delay' && term.shift === 0);
  if (node.op !== 'add' || node.rightShift > 0 || at < 0 || !node.offset) return node;
  const term = node.terms[at];
  const format = formatOfRange(node.range);
  const operands = node.terms.map((operand) => heldBy(nodes[operand.node]));
  const offset = offsetOfSum(node, operands, node.fills) * (term.negate ? -1n : 1n);
  const corrected = withoutOffset({ ...nodes[term.node], offset }, term.node);
  const index = nodes.push({ ...corrected, format, fills: [node.fills?.[at]] }) - 1;
  const moved = withTerms(node, (other) => (other === term ? { ...term, node: index } : other));
  return { ...moved, format, offset: 0n, fills: node.fills?.with(at, undefined) };
}

/** For an unpipelined flow. Null where offsets cannot be used. */
export function holdWithOffsets(flow: Dataflow, prices: BitPrices): Dataflow | null {
  if (flow.nodes.some(({ op }) => op === 'mul' || op === 'negate')) return null;
  const demands = demandsOf(flow, prices);
  const inner = flow.nodes.filter(({ op }) => op !== 'register');
  const isReadInside = new Set(inner.flatMap(({ terms }) => terms.map((term) => term.node)));
  // An output's own constant joins the correction, which must then come last.
  const hasAddends = flow.outputs.some(({ addend }) => addend);
  const nodes: FlowNode[] = [];
  const places: number[] = [];
  const place = (term: Term): Term => ({ ...term, node: places[term.node] });
  const heldAt = ({ node }: Term): Held => heldBy(nodes[node]);
  const corrections = new Map<number, number>();

  function trueValueOf(term: Term): Term {
    const { node } = place(term);
    if (nodes[node].offset && !corrections.has(node)) {
      corrections.set(node, nodes.push(withoutOffset(nodes[node], node)) - 1);
    }
    return { ...term, node: corrections.get(node) ?? node };
  }

  for (const [index, original] of flow.nodes.entries()) {
    let node: FlowNode = withTerms(original, original.op === 'register' ? trueValueOf : place);
    if (node.op === 'delay') node = { ...node, ...heldAt(node.terms[0]) };
    if (node.op === 'part') {
      const { format, offset } = heldAt(node.terms[0]);
      if (BigInt.asUintN(node.low, offset) !== 0n || format.width <= node.low) return null;
      const width = format.width - node.low;
      node = { ...node, format: { ...format, width }, offset: offset >> BigInt(node.low) };
    }
    if (node.op === 'add') {
      const held = cheapestFills(node, node.terms.map(heldAt), demands[index], prices);
      if (held === null) return null;
      node = { ...node, ...held };
      if (!isReadInside.has(index) && !hasAddends) node = correctAhead(nodes, node);
    }
    places.push(nodes.push(node) - 1);
  }
  const outputs = flow.outputs.map((output) => ({
    ...output,
    term: output.term && trueValueOf(output.term),
  }));
  return { ...flow, nodes, outputs };
}
