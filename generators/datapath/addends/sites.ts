// The places at which a constant can join an output: the operands of the nodes that serve it alone.
import { type Dataflow, type FlowNode, formatOf, isStorage } from '../../dataflow/dataflow.ts';
import type { Term } from '../../graph/graph.ts';

/** An operand. Its positions count the output's bits. */
export interface Site {
  readonly term: Term;
  /** The node that reads it; null for the output itself. */
  readonly reader: Reader | null;
  /** Among the reader's terms. */
  readonly place: number;
  /** The position of its lowest bit, and of its top one. */
  readonly low: number;
  readonly top: number;
  /** It reaches the output negated. */
  readonly negate: boolean;
  /** A constant's bits below this position would not reach the output as they are. */
  readonly least: number;
}

export interface Reader {
  readonly node: number;
  /** Where that node is read in turn. */
  readonly site: Site;
  /** The position of the lowest bit of its sum, before any is dropped. */
  readonly low: number;
}

export function readerCounts({ nodes, outputs }: Dataflow): Uint32Array {
  const counts = new Uint32Array(nodes.length);
  for (const { terms } of nodes) for (const { node } of terms) counts[node]++;
  for (const { term } of outputs) if (term) counts[term.node]++;
  return counts;
}

/** A word that is held with an offset has its width for that very offset. */
function passesConstants(node: FlowNode): boolean {
  if (node.fills || node.offset) return false;
  return isStorage(node) || ['add', 'negate', 'part'].includes(node.op);
}

function droppedBy(node: FlowNode): number {
  return node.op === 'add' ? node.rightShift : node.op === 'part' ? node.low : 0;
}

/** The nearest to the output first. */
export function sitesOf({ nodes }: Dataflow, term: Term, readers: Uint32Array): Site[] {
  const siteAt = (operand: Term, place: number, reader: Reader | null): Site => {
    const low = (reader?.low ?? 0) + operand.shift;
    const isNegated = reader !== null && nodes[reader.node].op === 'negate';
    return {
      term: operand,
      reader,
      place,
      low,
      top: low + formatOf(nodes[operand.node]).width - 1,
      negate: (operand.negate !== isNegated) !== (reader?.site.negate ?? false),
      least: reader ? Math.max(reader.site.least, reader.site.low) : 0,
    };
  };
  const sites = [siteAt(term, 0, null)];
  for (const site of sites) {
    const { node } = site.term;
    if (readers[node] > 1 || !passesConstants(nodes[node])) continue;
    const reader = { node, site, low: site.low - droppedBy(nodes[node]) };
    sites.push(...nodes[node].terms.map((operand, place) => siteAt(operand, place, reader)));
  }
  return sites;
}

/** An output's registers come last, and a pipeline's stage has room only where it has no adder. */
export function takesAdder(
  { nodes, latency }: Dataflow,
  { term, reader }: Site,
  isPipelined: boolean,
): boolean {
  const source = nodes[term.node];
  if (reader === null) return latency === 0 && !isPipelined;
  if (!isPipelined) return source.op !== 'register';
  return isStorage(nodes[reader.node]) && (isStorage(source) || source.op === 'input');
}
