import type { Fill } from '../circuit/arithmetic.ts';
import { describeTerms } from '../graph/describe.ts';
import { nodeVectors } from '../graph/evaluate.ts';
import {
  type AdderGraph,
  type AddNode,
  type GraphNode,
  plainTerm,
  scaleTerm,
  type Term,
} from '../graph/graph.ts';
import type { SlotNode } from '../graph/slots/graph.ts';
import type { Operator } from '../graph/slots/operators.ts';
import { abs, largest } from '../numbers/integers.ts';
import {
  addRanges,
  formatOfRange,
  type Range,
  rangeOfFormat,
  rangeOfVector,
  scaleRange,
  shiftRange,
  type WordFormat,
} from '../numbers/range.ts';
import type { Vector } from '../numbers/vectors.ts';
import type { TapAdder } from './folding.ts';
import type { MacProgram } from './mac-program.ts';
import type { Cadence } from './rates.ts';

export type Role = keyof typeof HEADINGS;

/** An operator whose work changes with the time slot. Its last term is the number of the slot. */
export interface Multiplexed {
  readonly op: 'multiplexed';
  readonly terms: readonly Term[];
  /** Its operands are numbered by their places among the terms. */
  readonly node: SlotNode;
  readonly operator: Operator;
  /** Those in which an output depends on it. */
  readonly slots: readonly number[];
  /** What it multiplies the input by in each slot. */
  readonly factors: Vector;
}

/** A folded filter's output line. Its adders feed each other in a ring, so they are one node. */
export interface TapLine {
  readonly op: 'tap line';
  /** The products, and last the number of the slot. */
  readonly terms: readonly Term[];
  /** Each with the place of its product among the terms; null for zero. */
  readonly adders: readonly (TapAdder & { readonly product: number | null })[];
}

export interface DelayTiming {
  /** It moves on only in this phase of the dataflow's cadence. */
  readonly phase?: number;
  /** The words that it holds, one for each channel. Left out, 1. */
  readonly length?: number;
  /** What holds all but the last of those, where that is smaller than registers with a reset. */
  readonly heldIn?: 'shift registers' | 'memory';
}

/** A whole filter that runs a program from memories. */
export interface MultiplyAccumulate {
  readonly op: 'mac';
  readonly terms: readonly [Term];
  readonly program: MacProgram;
  /** What each sum starts from. */
  readonly initial: bigint;
  readonly dsps: number;
}

/** A `delay` holds the last sample, and a pipeline's `register` the last cycle. */
type Operation =
  | GraphNode
  | Multiplexed
  | TapLine
  | { readonly op: 'input'; readonly terms: readonly [] }
  | { readonly op: 'register' | 'negate'; readonly terms: readonly [Term] }
  | ({ readonly op: 'delay'; readonly terms: readonly [Term] } & DelayTiming)
  | MultiplyAccumulate
  | {
      readonly op: 'addConstant';
      readonly terms: readonly [Term];
      readonly constant: bigint;
      /** It takes no adder. See `isWirable`. */
      readonly isWired?: boolean;
    }
  /** The operand's bits from `low` upwards, as many as the range needs. */
  | { readonly op: 'part'; readonly terms: readonly [Term]; readonly low: number };

/** How a word is held, where a pass has chosen. Only bit-parallel hardware has these choices. */
interface Encoding {
  /** In place of the range's own format. */
  readonly format?: WordFormat;
  /** The signal holds the node's value plus this, modulo its width. */
  readonly offset?: bigint;
  /** For each term, what stands above it in place of its own extension. */
  readonly fills?: readonly (Fill | undefined)[];
  /** An operand whose sign bit is also the result's. */
  readonly signFrom?: number;
  /** The operands always have the same sign bit. */
  readonly sameSigns?: boolean;
}

interface Label {
  readonly role: Role;
  /** Exact, until bits are cut: the node takes both ends. */
  readonly range: Range;
  /** Where so many low bits are cut, the node counts in units of that power of two. */
  readonly cutBits?: number;
  /** On an adder or a negation: its carry in is the opposite one. See `carryOf`. */
  readonly flipsCarry?: boolean;
  readonly stem: string;
  /** Set where the node is this multiple of the signal that its stem names. */
  readonly factor?: bigint;
  /** The pipeline stage, from 1: the earliest allowed until registers are placed, then its own. */
  readonly stage?: number;
}

export type FlowNode = Operation & Label & Encoding;

export interface FlowOutput {
  readonly name: string;
  readonly term: Term | null;
  readonly signed: boolean;
  /** A constant that is yet to be added. Any within this range serves. */
  readonly addend?: Range;
}

/**
 * A whole filter or block as operations on samples: what every architecture starts from.
 * No adder subtracts both its terms, and the other operations read plain terms. Only `addConstant`
 * may shift its own.
 */
export interface Dataflow {
  readonly nodes: readonly FlowNode[];
  readonly outputs: readonly FlowOutput[];
  /** The pipeline stages up to the end of the multiplier blocks, where their solver chose them. */
  readonly blockStages?: number;
  /** Once registers are placed, those on every path. Each node then reads only its own stage. */
  readonly latency?: number;
  /** Of a filter with several rates, channels or lanes. Its outputs are each result's lanes. */
  readonly cadence?: Cadence;
  /** Low bits are cut, so the results are no longer exact. */
  readonly isTruncated?: boolean;
}

/** The adders that the node is built of. */
export function addersIn(node: FlowNode): number {
  if (node.op === 'multiplexed') return Number(node.node.op === 'add');
  if (node.op === 'mac') return node.program.units * (node.program.pairs ? 2 : 1);
  if (node.op === 'addConstant') return Number(!node.isWired);
  if (node.op === 'negate') return Number(!node.flipsCarry);
  if (node.op !== 'tap line') return Number(node.op === 'add');
  const adding = node.adders.filter(
    ({ product, feeds, subtracts }) =>
      product !== null && (subtracts || feeds.some(({ from }) => from !== null)),
  );
  return adding.length;
}

/** What a flipped carry adds: 1 at the start of an adder's chain, and -1 under a subtrahend. */
export function carryOf({ op, terms, flipsCarry }: FlowNode): bigint {
  if (!flipsCarry) return 0n;
  const subtrahend = op === 'negate' ? terms[0] : terms.find(({ negate }) => negate);
  if (subtrahend) return -1n << BigInt(subtrahend.shift);
  return 1n << BigInt(largest(terms.map(({ shift }) => shift)));
}

export function formatOf({ range, format = formatOfRange(range) }: FlowNode): WordFormat {
  return format;
}

/** Whether a constant has bits only under a word's shift, and from the word's top bit up. */
export function isWirable(constant: bigint, shift: number, { width }: WordFormat): boolean {
  return BigInt.asUintN(width - 1, constant >> BigInt(shift)) === 0n;
}

/** The constants of a node that is a multiplier; none for any other. */
export function multipliedBy(node: FlowNode): Vector {
  if (node.op === 'mul') return [node.constant];
  return node.op === 'multiplexed' && node.node.op === 'mul' ? node.node.constants : [];
}

/** x_29 holds 29x, and x_n29 holds -29x. */
export function nameOf({ stem, factor }: Pick<FlowNode, 'stem' | 'factor'>): string {
  return factor === undefined ? stem : `${stem}_${factor < 0n ? 'n' : ''}${abs(factor)}`;
}

/** The operands in the order of the operator: a subtrahend comes second. */
export function orderedTerms({ terms }: AddNode): readonly Term[] {
  return terms[0].negate ? terms.toReversed() : terms;
}

/** A term's shift may be negative where it drops only zeros. */
export function rangeOfTerm(nodes: readonly FlowNode[], term: Term | null): Range {
  if (!term) return { min: 0n, max: 0n };
  return shiftRange(scaleRange(nodes[term.node].range, term.negate ? -1n : 1n), term.shift);
}

/** What its word can hold. A truncated one is taken whole, which the proof of its error needs. */
export function outputRange({ nodes, isTruncated }: Dataflow, { term }: FlowOutput): Range {
  if (!term || !isTruncated) return rangeOfTerm(nodes, term);
  return shiftRange(rangeOfFormat(formatOf(nodes[term.node])), term.shift);
}

export function outputFormat(flow: Dataflow, output: FlowOutput): WordFormat {
  const range = outputRange(flow, output);
  return formatOfRange(range, output.signed || range.min < 0n);
}

/** The distinct nodes that the outputs read. */
export function outputNodes({ outputs }: Dataflow): number[] {
  return [...new Set(outputs.flatMap(({ term }) => (term ? [term.node] : [])))];
}

/** For a comment, in a dataflow without right shifts. */
export function equationOf({ nodes }: Dataflow, node: FlowNode): string {
  const terms = node.op === 'add' ? orderedTerms(node) : node.terms;
  const operands = describeTerms(terms, (index) => nameOf(nodes[index]));
  const factor = node.op === 'mul' ? ` * ${node.constant}` : '';
  return `${nameOf(node)} = ${node.op === 'negate' ? '-' : ''}${operands}${factor}`;
}

/** The node with each term replaced. */
export function withTerms<Node extends { readonly terms: readonly Term[] }>(
  node: Node,
  replace: (term: Term) => Term,
): Node {
  return { ...node, terms: node.terms.map(replace) };
}

export function lengthOf(node: FlowNode): number {
  return (node.op === 'delay' && node.length) || 1;
}

export function isStorage(node: FlowNode): node is FlowNode & { readonly terms: readonly [Term] } {
  return node.op === 'delay' || node.op === 'register';
}

export const HEADINGS = {
  input: 'Inputs',
  control: 'Control',
  'input line': 'Input delay line: xdK is x, K samples ago',
  'pre-adder': 'Pre-adders: samples that share a tap',
  block: 'Multiplier block',
  'multiplexed block': 'Multiplier block: [ ] lists what changes with the slot, and _ is unused',
  'tap line': 'Tap adders: sumJ_dK is sumJ, K cycles of work ago',
  'output line': 'Output delay line: accK joins y, K - 1 samples from now',
  mac: 'Multiply-accumulate units',
  sign: 'Signs that no adder can absorb',
  output: 'Outputs',
};

/** Shifts and signs stay in the terms for as long as they can, where they cost nothing. */
export class DataflowBuilder {
  readonly nodes: FlowNode[] = [];
  private partialSums = 0;

  input(stem: string, range: Range): Term {
    return this.push({ op: 'input', terms: [], role: 'input', range, stem });
  }

  delay(term: Term, stem: string, role: Role, timing?: DelayTiming): Term {
    const { range } = this.nodes[term.node];
    const terms = [plainTerm(term.node)] as const;
    const { node } = this.push({ op: 'delay', terms, role, range, stem, ...timing });
    return { ...term, node };
  }

  /** The terms must come from different samples, unless the `exact` range of their sum is given. */
  addIndependent(a: Term, b: Term, stem: string, role: Role, exact?: Range): Term {
    const shift = Math.min(a.shift, b.shift);
    const negate = a.negate && b.negate;
    const terms = [scaleTerm(a, -shift, negate), scaleTerm(b, -shift, negate)] as const;
    const range = exact
      ? shiftRange(scaleRange(exact, negate ? -1n : 1n), -shift)
      : addRanges(rangeOfTerm(this.nodes, terms[0]), rangeOfTerm(this.nodes, terms[1]));
    return { ...this.push({ op: 'add', terms, rightShift: 0, role, range, stem }), shift, negate };
  }

  /** Places a graph on independent nodes; one that the graph does not read may be null. */
  block(
    graph: AdderGraph,
    inputs: readonly (number | null)[],
    stages: readonly number[] = [],
  ): (Term | null)[] {
    const places = inputs.map((node) => node ?? -1);
    const ranges = inputs.map((node) =>
      rangeOfTerm(this.nodes, node === null ? null : plainTerm(node)),
    );
    const place = (term: Term): Term => ({ ...term, node: places[term.node] });
    const vectors = nodeVectors(graph).slice(graph.inputs);
    graph.nodes.forEach((node, index) => {
      const vector = vectors[index];
      const first = vector.findIndex((entry) => entry !== 0n);
      const isMultiple = first === vector.findLastIndex((entry) => entry !== 0n);
      const label = isMultiple
        ? { stem: this.nodes[places[first]].stem, factor: vector[first] }
        : { stem: `t${++this.partialSums}` };
      const operation: GraphNode =
        node.op === 'add'
          ? { ...node, terms: [place(node.terms[0]), place(node.terms[1])] }
          : { ...node, terms: [place(node.terms[0])] };
      const range = rangeOfVector(vector, ranges);
      places.push(
        this.push({ ...operation, ...label, role: 'block', range, stage: stages[index] }).node,
      );
    });
    return graph.outputs.map((term) => term && place(term));
  }

  private push(node: FlowNode): Term {
    return plainTerm(this.nodes.push(node) - 1);
  }
}
