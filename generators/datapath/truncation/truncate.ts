// Builds only the bits that a bound on the outputs' error needs.
import { getOrInsert } from '../../collections.ts';
import { EVEN_PRICES } from '../../cost/bits.ts';
import {
  carryOf,
  type Dataflow,
  type FlowNode,
  formatOf,
  isStorage,
  nameOf,
  rangeOfTerm,
  type Role,
} from '../../dataflow/dataflow.ts';
import { withoutRightShifts } from '../../dataflow/zeros.ts';
import { plainTerm, type Term } from '../../graph/graph.ts';
import { Random } from '../../numbers/random.ts';
import {
  addRanges,
  formatOfRange,
  offsetRange,
  type Range,
  rangeOfFormat,
  scaleRange,
  shiftRange,
} from '../../numbers/range.ts';
import { Centring, type ErrorBudget } from './centring.ts';
import { type CutPrices, Cuts } from './cuts.ts';
import { cheapestCuts } from './search.ts';
import { type Structure, structureOf } from './structure.ts';

/** The graph decides the circuit, so the search does not follow the user's seed. */
const SEED = 1;
/** Moves for each adder: few to rank graphs, and more for one that may be kept. */
const SWEEPS = { rough: 20, full: 400 };
/** Narrower inputs make words that are mostly wiring, which gain nothing and defeat the proof. */
const LEAST_INPUT_BITS = 4;
const NO_ERROR: Range = { min: 0n, max: 0n };

/** The node that reads another from that bit up. */
export function cutOf(nodes: readonly FlowNode[], node: number, low: number, role: Role): FlowNode {
  const source = nodes[node];
  const cutBits = (source.cutBits ?? 0) + low;
  return {
    op: 'part',
    terms: [plainTerm(node)],
    low,
    cutBits,
    role,
    stem: `${nameOf(source)}_from${cutBits}`,
    range: shiftRange(source.range, -low),
  };
}

/** A sum also lies within what its operands' formats allow, which at a power of two saves a bit. */
function rangeWithError(exact: Range, error: Range, low: number, operands: Range): Range {
  const loose = addRanges(exact, error);
  const whole = shiftRange(exact, -low);
  const [min, max] = [-(-loose.min >> BigInt(low)), loose.max >> BigInt(low)];
  const least = min > operands.min ? min : operands.min;
  const most = max < operands.max ? max : operands.max;
  return { min: least < whole.min ? least : whole.min, max: most > whole.max ? most : whole.max };
}

function withCuts(flow: Dataflow, { roots }: Structure, { cuts, lows, flips }: Cuts): Dataflow {
  const nodes: FlowNode[] = [];
  const places: number[] = [];
  const parts = new Map<string, number>();
  /** For each node, its built value less its exact one. */
  const errors: Range[] = [];

  function readFrom(node: number, cut: number, role: Role): number {
    const low = cut - lows[roots[node]];
    if (low === 0) return places[node];
    return getOrInsert(
      parts,
      `${node} ${cut}`,
      () => nodes.push(cutOf(nodes, places[node], low, role)) - 1,
    );
  }

  function errorOf({ node, shift, negate }: Term, cut: number): Range {
    const lost = (1n << BigInt(cut)) - (1n << BigInt(lows[roots[node]]));
    const error = addRanges(errors[node], { min: -lost, max: 0n });
    return scaleRange(error, (negate ? -1n : 1n) << BigInt(shift));
  }

  function operatorOf(node: FlowNode, index: number): FlowNode {
    const [low, sign] = [lows[index], node.op === 'negate' ? -1n : 1n];
    const terms = node.terms.map((term, place): Term => {
      const cut = cuts[2 * index + place];
      return { ...term, node: readFrom(term.node, cut, node.role), shift: cut + term.shift - low };
    });
    const built = { ...node, terms, cutBits: low, flipsCarry: flips[index] === 1 } as FlowNode;
    const total = (ranges: Range[], carry: bigint): Range =>
      offsetRange(scaleRange(ranges.reduce(addRanges), sign), carry);
    const own = node.terms.map((term, place) => errorOf(term, cuts[2 * index + place]));
    errors[index] = total(own, carryOf(built) << BigInt(low));
    const formats = terms.map((term) => {
      const range = rangeOfFormat(formatOfRange(nodes[term.node].range));
      return rangeOfTerm([{ ...node, range }], { ...term, node: 0 });
    });
    const range = rangeWithError(node.range, errors[index], low, total(formats, carryOf(built)));
    return { ...built, range };
  }

  flow.nodes.forEach((node, index) => {
    const terms = node.terms.map((term) => ({ ...term, node: places[term.node] }));
    let built = { ...node, terms } as FlowNode;
    errors[index] = isStorage(node) ? errors[node.terms[0].node] : NO_ERROR;
    if (node.op === 'add' || node.op === 'negate') built = operatorOf(node, index);
    if (isStorage(node)) {
      const { range, cutBits } = nodes[terms[0].node];
      built = { ...built, range, cutBits };
    }
    places.push(nodes.push(built) - 1);
  });
  const outputs = flow.outputs.map(({ term, ...output }) => ({
    ...output,
    term: term && { ...term, node: places[term.node], shift: term.shift + lows[roots[term.node]] },
  }));
  return { ...flow, nodes, outputs, isTruncated: true };
}

/** For a prepared dataflow of whole words. It comes back as it is where no cut pays. */
export function truncate(
  given: Dataflow,
  budget: ErrorBudget,
  { prices, isRough }: { prices?: CutPrices | null; isRough?: boolean },
): Dataflow {
  const inputs = given.nodes.filter(({ op }) => op === 'input');
  if (inputs.every((input) => formatOf(input).width < LEAST_INPUT_BITS)) return given;
  const flow = withoutRightShifts(given);
  const structure = structureOf(flow);
  const priced = prices ?? EVEN_PRICES;
  const centring = new Centring(flow, structure, priced, budget);
  const limits = { dropBits: budget.dropBits, greatestError: 2 * (centring.allowed + 1) };
  const newCuts = (): Cuts => new Cuts(flow, structure, priced, limits);
  const problem = { flow, structure, prices: priced, centring, cuts: newCuts() };
  const choices = cheapestCuts(problem, isRough ? SWEEPS.rough : SWEEPS.full, new Random(SEED));
  if (choices === null) return given;
  const cuts = newCuts();
  cuts.load(choices);
  if (!cuts.cuts.some(Boolean) && !cuts.flips.some(Boolean)) return given;

  const built = withCuts(flow, structure, cuts);
  const outputs = built.outputs.map((output, at) => {
    const { least, most } = centring.windowOf(cuts, at);
    const window = { min: BigInt(Math.ceil(least)), max: BigInt(Math.floor(most)) };
    return { ...output, addend: offsetRange(window, budget.bias[at]) };
  });
  return { ...built, outputs };
}
