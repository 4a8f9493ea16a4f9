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
import { abs } from '../numbers/integers.ts';
import {
  addRanges,
  formatOfRange,
  type Range,
  rangeOfVector,
  scaleRange,
  type WordFormat,
} from '../numbers/range.ts';

export type Role =
  'input' | 'input line' | 'pre-adder' | 'block' | 'output line' | 'sign' | 'output';

/** A `delay` holds the last sample, and a pipeline's `register` the last cycle. */
type Operation =
  | GraphNode
  | { readonly op: 'input'; readonly terms: readonly [] }
  | { readonly op: 'delay' | 'register' | 'negate'; readonly terms: readonly [Term] };

export type FlowNode = Operation & {
  readonly role: Role;
  /** Exact: the node takes both ends. */
  readonly range: Range;
  readonly stem: string;
  /** Set where the node is this multiple of the signal that its stem names. */
  readonly factor?: bigint;
  /** The pipeline stage, from 1: before `insertRegisters` the earliest allowed, and then its own. */
  readonly stage?: number;
};

export interface FlowOutput {
  readonly name: string;
  readonly term: Term | null;
  readonly signed: boolean;
}

/**
 * A whole filter or block as operations on samples: what every architecture starts from.
 * No adder subtracts both its terms, and the other operations read plain terms.
 */
export interface Dataflow {
  readonly nodes: readonly FlowNode[];
  readonly outputs: readonly FlowOutput[];
  /** The pipeline stages up to the end of the multiplier blocks, where their solver chose them. */
  readonly blockStages?: number;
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
  const { min, max } = scaleRange(nodes[term.node].range, term.negate ? -1n : 1n);
  return { min: min << BigInt(term.shift), max: max << BigInt(term.shift) };
}

export function outputFormat({ nodes }: Dataflow, { term, signed }: FlowOutput): WordFormat {
  return formatOfRange(rangeOfTerm(nodes, term), signed);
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

export const HEADINGS: Record<Role, string> = {
  input: 'Inputs',
  'input line': 'Input delay line: xdK is x, K samples ago',
  'pre-adder': 'Pre-adders: samples that share a tap',
  block: 'Multiplier block',
  'output line': 'Output delay line: accK joins y, K - 1 samples from now',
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

  delay(term: Term, stem: string, role: Role): Term {
    const { range } = this.nodes[term.node];
    const { node } = this.push({ op: 'delay', terms: [plainTerm(term.node)], role, range, stem });
    return { ...term, node };
  }

  /** The terms must come from different samples, or the range would be too wide. */
  addIndependent(a: Term, b: Term, stem: string, role: Role): Term {
    const shift = Math.min(a.shift, b.shift);
    const negate = a.negate && b.negate;
    const terms = [scaleTerm(a, -shift, negate), scaleTerm(b, -shift, negate)] as const;
    const range = addRanges(rangeOfTerm(this.nodes, terms[0]), rangeOfTerm(this.nodes, terms[1]));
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
