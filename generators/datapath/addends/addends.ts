// Builds each output's constant into the dataflow: its bias, and what rounds or centres it.
import {
  type Dataflow,
  type FlowNode,
  formatOf,
  isWirable,
  nameOf,
  type Role,
  withTerms,
} from '../../dataflow/dataflow.ts';
import { getOrInsert } from '../../collections.ts';
import { plainTerm, type Term } from '../../graph/graph.ts';
import { trailingZeros } from '../../numbers/integers.ts';
import { offsetRange, rangeOfFormat, shiftRange } from '../../numbers/range.ts';
import {
  cheapestPlacements,
  inUnitsAt,
  type Placement,
  readersFrom,
  roundest,
} from './placements.ts';
import { readerCounts, sitesOf } from './sites.ts';

function moved(node: FlowNode, by: bigint): FlowNode {
  return { ...node, range: offsetRange(node.range, by), format: undefined };
}

/** The nodes with the ranges that the placements give them, and with their carries and constants. */
function withPlacements(flow: Dataflow, placements: readonly Placement[]): FlowNode[] {
  const nodes = [...flow.nodes];
  for (const { kind, site, value } of placements) {
    for (const { node, site: read } of readersFrom(site)) {
      nodes[node] = moved(nodes[node], inUnitsAt(read, value, read.low));
    }
    if (kind === 'carry')
      nodes[site.reader!.node] = { ...nodes[site.reader!.node], flipsCarry: true };
    const source = nodes[site.term.node];
    if (kind !== 'merged' || source.op !== 'addConstant') continue;
    const own = inUnitsAt(site, value, site.low);
    nodes[site.term.node] = moved({ ...source, constant: source.constant + own }, own);
  }
  return nodes;
}

/** Appends the node that adds the constant to the term, and gives the term that reads it. */
function withConstant(
  nodes: FlowNode[],
  term: Term,
  { kind, site, value }: Placement,
  role: Role,
): Term {
  const source = nodes[term.node];
  const position = Math.min(site.low, trailingZeros(value));
  const [shift, constant] = [site.low - position, inUnitsAt(site, value, position)];
  // Another part of the constant may have widened the operand.
  const isWired = kind === 'wired' && isWirable(constant, shift, formatOf(source));
  const before = isWired ? rangeOfFormat(formatOf(source)) : source.range;
  const node = nodes.push({
    op: 'addConstant',
    terms: [{ ...plainTerm(term.node), shift }],
    constant,
    isWired,
    role,
    stem: `${nameOf(source)}_biased`,
    range: offsetRange(shiftRange(before, shift), constant),
  });
  return { ...term, node: node - 1, shift: term.shift - shift };
}

/** An output that no site serves keeps its addend, for an adder behind the arithmetic. */
export function withAddends(flow: Dataflow, isPipelined: boolean): Dataflow {
  if (flow.outputs.every(({ addend }) => !addend)) return flow;
  const readers = readerCounts(flow);
  const placements = flow.outputs.map(({ term, addend }) => {
    if (!term || !addend) return null;
    const sites = sitesOf(flow, term, readers);
    return cheapestPlacements(flow, sites, roundest(addend), { isPipelined, readers });
  });
  const inserted = new Map<number, Placement[]>();
  const atOutputs = new Map<number, Placement>();
  placements.forEach((own, output) => {
    for (const placement of own ?? []) {
      const { kind, site } = placement;
      if (kind === 'carry' || kind === 'merged') continue;
      if (site.reader) getOrInsert(inserted, site.reader.node, () => []).push(placement);
      else atOutputs.set(output, placement);
    }
  });

  const nodes: FlowNode[] = [];
  const places: number[] = [];
  const place = (term: Term, role: Role, placement?: Placement): Term => {
    const placed = { ...term, node: places[term.node] };
    return placement ? withConstant(nodes, placed, placement, role) : placed;
  };
  withPlacements(
    flow,
    placements.flatMap((own) => own ?? []),
  ).forEach((node, index) => {
    const at = (term: Term): Placement | undefined =>
      inserted.get(index)?.find(({ site }) => node.terms[site.place] === term);
    const rebuilt = withTerms(node, (term) => place(term, node.role, at(term)));
    places.push(nodes.push(rebuilt) - 1);
  });
  const outputs = flow.outputs.map((output, at) => ({
    ...output,
    term: output.term && place(output.term, 'output', atOutputs.get(at)),
    addend: placements[at] ? undefined : output.addend,
  }));
  return { ...flow, nodes, outputs };
}
