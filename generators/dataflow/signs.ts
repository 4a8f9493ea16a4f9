// A subtractor makes the negative of its result for free, by swapping its operands, and whatever
// reads it then adds where it subtracted. So most outputs get their sign without a negation.
import { plainTerm, scaleTerm, type Term } from '../graph/graph.ts';
import { scaleRange } from '../numbers/range.ts';
import type { Dataflow, FlowNode } from './dataflow.ts';

/** For each node, 1 where it holds the negative of its value. */
export type Flips = Uint8Array;

const PATHS_TRIED = 8;
const REPAIRS = 3;
/** Every trial walks all the nodes, so large designs get no repairs. */
const LARGE_FLOW = 1000;

export function isNegative(term: Term, flips: Flips): boolean {
  return term.negate !== Boolean(flips[term.node]);
}

/** 2u + u, which is also 4u - u and so has a negative too. */
function isTriple(node: FlowNode): boolean {
  if (node.op !== 'add') return false;
  const [a, b] = node.terms;
  return a.node === b.node && a.negate === b.negate && Math.abs(a.shift - b.shift) === 1;
}

export function takesEitherSign(node: FlowNode, flips: Flips): boolean {
  // A negative constant would make an unsigned multiplier a signed one, which may take more blocks.
  if (node.op !== 'add') return node.op === 'mul' && node.range.min < 0n;
  return isNegative(node.terms[0], flips) !== isNegative(node.terms[1], flips) || isTriple(node);
}

/** Gives every node that has no choice the sign of its operands. */
function propagate(nodes: readonly FlowNode[], flips: Flips): void {
  nodes.forEach((node, index) => {
    if (node.op === 'input' || takesEitherSign(node, flips)) return;
    flips[index] = Number(isNegative(node.terms[0], flips));
  });
}

/** Paths from a node back to the nearest nodes that take either sign, around those `settled`. */
function pathsToFreeSigns(
  nodes: readonly FlowNode[],
  flips: Flips,
  start: number,
  settled: readonly number[],
): number[][] {
  const reader = new Map<number, number | null>([[start, null]]);
  const paths: number[][] = [];
  for (const index of reader.keys()) {
    if (settled.includes(index)) continue;
    if (!takesEitherSign(nodes[index], flips)) {
      for (const { node } of nodes[index].terms) if (!reader.has(node)) reader.set(node, index);
      continue;
    }
    const path: number[] = [];
    for (let at: number | null = index; at !== null; at = reader.get(at) ?? null) path.push(at);
    if (paths.push(path) === PATHS_TRIED) break;
  }
  return paths;
}

/** The nodes that some output wants in the other sign. */
function wrongNodes({ outputs }: Dataflow, flips: Flips): Set<number> {
  return new Set(
    outputs.flatMap(({ term }) => (term && isNegative(term, flips) ? [term.node] : [])),
  );
}

/** Flips that leave fewer nodes wrong than `wrong`. What a flip breaks is mended in turn. */
function mend(
  flow: Dataflow,
  flips: Flips,
  node: number,
  wrong: ReadonlySet<number>,
  settled: readonly number[],
  repairs: number,
): Flips | undefined {
  for (const path of pathsToFreeSigns(flow.nodes, flips, node, settled)) {
    const trial = flips.slice();
    for (const index of path) trial[index] ^= 1;
    propagate(flow.nodes, trial);
    if (flow.nodes.some(({ op, terms }) => op === 'mul' && trial[terms[0].node])) continue;
    const stillWrong = wrongNodes(flow, trial);
    if (stillWrong.size < wrong.size) return trial;
    const broken = [...stillWrong].find((index) => !wrong.has(index));
    if (broken === undefined || repairs === 0) continue;
    const mended = mend(flow, trial, broken, wrong, [...settled, ...path], repairs - 1);
    if (mended) return mended;
  }
  return undefined;
}

/** Flips that give as many outputs their sign as a local search can. */
export function flipsForOutputs(flow: Dataflow): Flips {
  let flips: Flips = new Uint8Array(flow.nodes.length);
  let wrong = wrongNodes(flow, flips);
  const repairs = flow.nodes.length > LARGE_FLOW ? 0 : REPAIRS;
  for (let before = Infinity; wrong.size < before;) {
    before = wrong.size;
    for (const node of [...wrong].sort((a, b) => a - b)) {
      if (!wrong.has(node)) continue;
      flips = mend(flow, flips, node, wrong, [], repairs) ?? flips;
      wrong = wrongNodes(flow, flips);
    }
  }
  return flips;
}

function negatedLabel({ range, factor }: FlowNode): Pick<FlowNode, 'range' | 'factor'> {
  return { range: scaleRange(range, -1n), factor: factor && -factor };
}

function applyFlips(original: FlowNode, flipped: boolean, flips: Flips): FlowNode {
  const node = flipped ? { ...original, ...negatedLabel(original) } : original;
  const signed = (term: Term): Term => ({ ...term, negate: isNegative(term, flips) !== flipped });
  if (node.op === 'mul') {
    return signed(node.terms[0]).negate ? { ...node, constant: -node.constant } : node;
  }
  if (node.op !== 'add') return node;
  const [a, b] = node.terms.map(signed);
  if (!a.negate || !b.negate) return { ...node, terms: [a, b] };
  const lower = a.shift < b.shift ? a : b;
  return { ...node, terms: [scaleTerm(lower, 0, true), scaleTerm(lower, 2)] };
}

/** The same dataflow with no negative output term: absorbed where it can be, else negated. */
export function absorbSigns(flow: Dataflow, flips = flipsForOutputs(flow)): Dataflow {
  const nodes = flow.nodes.map((node, index) => applyFlips(node, Boolean(flips[index]), flips));
  const negations = new Map<number, number>();

  function negationOf(index: number): number {
    const { stem, factor = 1n, range } = nodes[index];
    const known = negations.get(index);
    if (known !== undefined) return known;
    negations.set(index, nodes.length);
    const label = { stem, factor: -factor, range: scaleRange(range, -1n) };
    return nodes.push({ op: 'negate', terms: [plainTerm(index)], role: 'sign', ...label }) - 1;
  }

  const outputs = flow.outputs.map((output) => {
    const { term } = output;
    if (!term) return output;
    const node = isNegative(term, flips) ? negationOf(term.node) : term.node;
    return { ...output, term: { node, shift: term.shift, negate: false } };
  });
  return { ...flow, nodes, outputs };
}
