// What the search for cuts needs to know of a dataflow, none of which a cut changes.
import { getOrInsert } from '../../collections.ts';
import { type Dataflow, type FlowNode, isStorage } from '../../dataflow/dataflow.ts';
import { formatOfRange } from '../../numbers/range.ts';

/** The gains from a node to an output, over all delays: the sum of those of each sign. */
export interface Sensitivity {
  readonly output: number;
  readonly positive: number;
  readonly negative: number;
}

export interface Structure {
  /** For each node, the one behind its delays and registers. */
  readonly roots: readonly number[];
  /** For each root, its delays and registers, the last first. */
  readonly storage: readonly (readonly number[])[];
  /** For each node, those that read it directly. */
  readonly readers: readonly (readonly number[])[];
  /** For each root, the operators that read it or its storage. */
  readonly consumers: readonly (readonly number[])[];
  /** For each root, the outputs that do. */
  readonly outputs: readonly (readonly number[])[];
  /** Of the exact words. */
  readonly widths: readonly number[];
  readonly sensitivities: readonly (readonly Sensitivity[])[];
  /** The adders and negations whose operands may be cut. A multiplier's stay whole. */
  readonly operators: readonly number[];
}

function gainThrough(node: FlowNode, place: number): number {
  const { shift, negate } = node.terms[place];
  return (negate !== (node.op === 'negate') ? -1 : 1) * 2 ** shift;
}

/** Paths with the same delay carry the same error, so their gains add before their signs count. */
function sensitivitiesOf({ nodes, outputs }: Dataflow, roots: number[]): Sensitivity[][] {
  const responses = nodes.map(() => new Map<number, number>());
  const join = (node: number, key: number, gain: number): void => {
    if (nodes[roots[node]].op === 'input') return;
    responses[node].set(key, (responses[node].get(key) ?? 0) + gain);
  };
  outputs.forEach(({ term }, output) => term && join(term.node, output, 2 ** term.shift));
  const sensitivities: Sensitivity[][] = [];
  for (let index = nodes.length - 1; index >= 0; index--) {
    const node = nodes[index];
    const later = node.op === 'delay' ? outputs.length : 0;
    const sums = new Map<number, { output: number; positive: number; negative: number }>();
    for (const [key, gain] of responses[index]) {
      node.terms.forEach((term, at) => join(term.node, key + later, gain * gainThrough(node, at)));
      const output = key % outputs.length;
      const own = getOrInsert(sums, output, () => ({ output, positive: 0, negative: 0 }));
      own[gain > 0 ? 'positive' : 'negative'] += Math.abs(gain);
    }
    responses[index].clear();
    sensitivities[index] = [...sums.values()];
  }
  return sensitivities;
}

function feedMultipliers(nodes: readonly FlowNode[]): Set<number> {
  const feeding = new Set(nodes.flatMap(({ op }, index) => (op === 'mul' ? [index] : [])));
  for (const index of feeding) for (const { node } of nodes[index].terms) feeding.add(node);
  return feeding;
}

/** The dataflow has no right shifts. */
export function structureOf(flow: Dataflow): Structure {
  const { nodes } = flow;
  const roots: number[] = [];
  const lists = (): number[][] => nodes.map(() => []);
  const [storage, readers, consumers, outputs] = [lists(), lists(), lists(), lists()];
  nodes.forEach((node, index) => {
    roots.push(isStorage(node) ? roots[node.terms[0].node] : index);
    if (isStorage(node)) storage[roots[index]].unshift(index);
    for (const term of node.terms) {
      readers[term.node].push(index);
      if (!isStorage(node)) consumers[roots[term.node]].push(index);
    }
  });
  flow.outputs.forEach(({ term }, output) => term && outputs[roots[term.node]].push(output));
  const whole = feedMultipliers(nodes);
  return {
    roots,
    storage,
    readers,
    consumers,
    outputs,
    widths: nodes.map(({ range }) => formatOfRange(range).width),
    sensitivities: sensitivitiesOf(flow, roots),
    operators: nodes.flatMap(({ op }, index) =>
      (op === 'add' || op === 'negate') && !whole.has(index) ? [index] : [],
    ),
  };
}
