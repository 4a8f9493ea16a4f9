// A filter whose sums are shared between samples, so that it has no separate multiplier block.
import { plainTerm, type Term } from '../graph/graph.ts';
import { chainLengths, impulseResponses, type TimedGraph, type TimedTerm } from '../graph/timed.ts';
import { type Range, rangeOfFormat, rangeOfVector, type WordFormat } from '../numbers/range.ts';
import type { Vector } from '../numbers/vectors.ts';
import type { Dataflow, FlowNode } from './dataflow.ts';

/** Operands may hold the same sample, so their ranges do not add; the samples' ranges do. */
function rangeOfResponse(response: Vector, sample: Range): Range {
  return rangeOfVector(response, new Array<Range>(response.length).fill(sample));
}

/** A multiple of one sample is named for it, as xd2_5; any other sum for its node, as t3d2. */
function labelOf(node: number, response: Vector, delay: number): Pick<FlowNode, 'stem' | 'factor'> {
  const delayed = (stem: string, by: number): string => (by === 0 ? stem : `${stem}d${by}`);
  if (node === 0) return { stem: delayed('x', delay) };
  const first = response.findIndex((entry) => entry !== 0n);
  const isMultiple = response.filter((entry) => entry !== 0n).length === 1;
  return isMultiple
    ? { stem: delayed('x', first + delay), factor: response[first] }
    : { stem: delayed(`t${node}`, delay) };
}

/** Each value is followed by one chain of registers, which all its delayed readers tap. */
export function timedDataflow(graph: TimedGraph, input: WordFormat): Dataflow {
  const responses = impulseResponses(graph);
  const lengths = chainLengths(graph);
  const nodes: FlowNode[] = [];
  const chainStarts: number[] = [];
  const place = ({ node, delay, shift, negate }: TimedTerm): Term => ({
    node: chainStarts[node] + delay,
    shift,
    negate,
  });

  responses.forEach((response, node) => {
    const range = rangeOfResponse(response, rangeOfFormat(input));
    const label = labelOf(node, response, 0);
    chainStarts.push(nodes.length);
    if (node === 0) {
      nodes.push({ op: 'input', terms: [], role: 'input', range, ...label });
    } else {
      const [first, second] = graph.nodes[node - 1].terms.map(place);
      const terms = [first, second] as const;
      nodes.push({ op: 'add', terms, rightShift: 0, role: 'block', range, ...label });
    }
    const role = node === 0 ? 'input line' : 'block';
    for (let delay = 1; delay <= lengths[node]; delay++) {
      const terms = [plainTerm(nodes.length - 1)] as const;
      nodes.push({ op: 'delay', terms, role, range, ...labelOf(node, response, delay) });
    }
  });

  const { node, negate } = graph.output;
  const signed = input.signed || responses[node].some((entry) => (negate ? -entry : entry) < 0n);
  return { nodes, outputs: [{ name: 'y', term: place(graph.output), signed }] };
}
