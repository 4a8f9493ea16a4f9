import { inRows } from '../collections.ts';
import { abs } from '../numbers/integers.ts';
import type { Vector } from '../numbers/vectors.ts';
import { nodeVectors, termVector } from './evaluate.ts';
import type { AdderGraph, GraphNode, Term } from './graph.ts';

const LONGEST_SPELLED_OUT = 8;
const NAMES_IN_CAPTION_LINE = 8;

function inputName(graph: AdderGraph, input: number): string {
  return graph.inputs === 1 ? 'x' : `x${input}`;
}

function joinSigned(parts: readonly { text: string; negate: boolean }[]): string {
  const spaced = parts.map(({ text, negate }) => `${negate ? '-' : '+'} ${text}`).join(' ');
  return spaced.replace(/^\+ /, '').replace(/^- /, '-') || '0';
}

/** "3x0 - x2", or null where that would be too long to read. */
function spellOut(graph: AdderGraph, vector: Vector): string | null {
  const parts = vector.flatMap((entry, input) => {
    if (entry === 0n) return [];
    const factor = abs(entry) === 1n ? '' : abs(entry);
    return [{ text: `${factor}${inputName(graph, input)}`, negate: entry < 0n }];
  });
  return parts.length <= LONGEST_SPELLED_OUT ? joinSigned(parts) : null;
}

/** With one input a node is named by its value, and otherwise by a number. */
function nodeNames(graph: AdderGraph, vectors: readonly Vector[]): string[] {
  return vectors.map((vector, node) => {
    if (node < graph.inputs) return inputName(graph, node);
    return graph.inputs === 1 ? `${vector[0]}x` : `t${node - graph.inputs + 1}`;
  });
}

export function describeTerms(terms: readonly Term[], nameOf: (node: number) => string): string {
  return joinSigned(
    terms.map(({ node, shift, negate }) => ({
      text: shift === 0 ? nameOf(node) : `(${nameOf(node)} << ${shift})`,
      negate,
    })),
  );
}

function describeNode(node: GraphNode, names: readonly string[]): string {
  const terms = describeTerms(node.terms, (operand) => names[operand]);
  if (node.op === 'mul') return `${terms} * ${node.constant}`;
  return node.rightShift === 0 ? terms : `(${terms}) >> ${node.rightShift}`;
}

/** An equation for each node, with its stage in a pipeline, and for each output. */
export function equationsOf(graph: AdderGraph, stages: readonly number[] = []): string[] {
  const vectors = nodeVectors(graph);
  const names = nodeNames(graph, vectors);
  const equation = (...sides: (string | null)[]): string =>
    [...new Set(sides.filter((side) => side !== null))].join(' = ');
  const nodes = graph.nodes.map((node, index) => {
    const at = graph.inputs + index;
    const text = equation(names[at], describeNode(node, names), spellOut(graph, vectors[at]));
    return index < stages.length ? `${text}  (stage ${stages[index]})` : text;
  });
  const outputs = graph.outputs.map((term, row) =>
    term
      ? equation(
          `y${row}`,
          describeTerms([term], (node) => names[node]),
          spellOut(graph, termVector(term, vectors)),
        )
      : `y${row} = 0`,
  );
  return [...nodes, ...outputs];
}

/** Ports without an edge, as zero taps leave them, would float about as boxes. A caption names them. */
export function captionOfIdlePorts(
  unusedInputs: readonly string[],
  outputs: readonly (object | null)[],
): string[] {
  const listed = (heading: string, names: readonly string[]): string[] => {
    const lines = inRows(names, NAMES_IN_CAPTION_LINE).map((line) => line.join(', '));
    return names.length > 0 ? [`${heading}: ${lines.join(',\\n')}`] : [];
  };
  const zeros = outputs.flatMap((output, row) => (output ? [] : `y${row}`));
  const parts = [...listed('Unused', unusedInputs), ...listed('Always zero', zeros)];
  return parts.length > 0 ? [`label="${parts.join('\\n')}";`] : [];
}

/** The graph in Graphviz's DOT language. Each edge shows its weight. */
export function drawingOf(graph: AdderGraph): string {
  const names = nodeNames(graph, nodeVectors(graph));
  const edge = ({ node, shift, negate }: Term, to: string): string =>
    `n${node} -> ${to} [label="${negate ? '-' : ''}${1n << BigInt(shift)}"];`;
  const terms = [...graph.nodes.flatMap((node) => node.terms), ...graph.outputs];
  const used = new Set(terms.map((term) => term?.node));
  const inputNames = names.slice(0, graph.inputs);
  const unused = inputNames.filter((_, at) => !used.has(at));
  const inputs = inputNames.flatMap((name, at) =>
    used.has(at) ? `n${at} [label="${name}", shape=box];` : [],
  );
  const nodes = graph.nodes.flatMap((node, index) => {
    const at = graph.inputs + index;
    const shifted = node.op === 'add' && node.rightShift > 0 ? `\\n>> ${node.rightShift}` : '';
    const note = node.op === 'mul' ? `\\n* ${node.constant}` : shifted;
    return [
      `n${at} [label="${names[at]}${note}"];`,
      ...node.terms.map((term) => edge(term, `n${at}`)),
    ];
  });
  const outputs = graph.outputs.flatMap((term, row) =>
    term ? [`y${row} [shape=box];`, edge(term, `y${row}`)] : [],
  );
  const caption = captionOfIdlePorts(unused, graph.outputs);
  const body = [...inputs, ...nodes, ...outputs, ...caption].map((line) => `  ${line}`);
  return ['digraph adders {', ...body, '}'].join('\n');
}
