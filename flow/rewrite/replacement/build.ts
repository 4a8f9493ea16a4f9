// A problem's replacement, from the same generator as `fir` and `block`.
import { TECHNIQUES } from '../../../generators/architectures/architecture.ts';
import { parallel } from '../../../generators/architectures/parallel.ts';
import { countParts, estimateArea } from '../../../generators/bits/estimate.ts';
import { getOrInsert } from '../../../generators/collections.ts';
import { type Dataflow, DataflowBuilder } from '../../../generators/dataflow/dataflow.ts';
import type { CircuitPlan, Optimisation } from '../../../generators/datapath/alternatives.ts';
import { keepAddersApart } from '../../../generators/datapath/rewrite.ts';
import { leastDepth } from '../../../generators/graph/bounds.ts';
import { graphDepth, type Term } from '../../../generators/graph/graph.ts';
import { largest, sum, trailingZeros } from '../../../generators/numbers/integers.ts';
import { formatOfRange, rangeOfFormat } from '../../../generators/numbers/range.ts';
import { buildArithmetic } from '../../../generators/passes.ts';
import { clockOf, periodFor } from '../../../generators/timing/clock.ts';
import { periodOf } from '../../../generators/timing/longest-path.ts';
import { canFollow } from '../check/prove.ts';
import { type Search, solveBlocks, type SolvedBlock, withoutRightShifts } from './graphs.ts';
import { fitOutputs } from './outputs.ts';
import {
  inputsOf,
  matrixOf,
  type Problem,
  problemKey,
  type Split,
  splitIntoBlocks,
} from './problem.ts';
import { pricesOf, type Settings } from './settings.ts';
import { type Fragment, translate } from './translate.ts';

export interface Replacement extends Fragment {
  /** Of its adders, in the unit of the target's prices. */
  readonly area: number;
  /** Adders in series in its deepest graph. */
  readonly depth: number;
  readonly dsps: number;
  /** Under a clock: the shortest period at which it fits between two registers, by the model. */
  readonly periodNs?: number;
}

/** What stands in for a replacement where the depth limit rules one out. */
export interface TooDeep {
  readonly leastDepth: number;
}

/** Likewise for the clock. */
export interface TooSlow {
  readonly highestMhz: number;
}

export type Builder = (
  problem: Problem,
  multipliers: number,
) => Promise<Replacement | TooDeep | TooSlow>;

/** Adders are kept apart only once the outputs are fitted, and none is written as gates. */
const REGION: CircuitPlan = {
  interface: 'bare',
  name: 'region',
  architecture: parallel(),
  leavesAdders: true,
};
const ON_WORDS = TECHNIQUES.filter((technique) => technique !== 'gates');

/** The two narrowest first, which keeps the adders short and the tree shallow. */
function addUp(builder: DataflowBuilder, given: readonly Term[]): Term | null {
  const topOf = ({ node, shift }: Term): number =>
    shift + formatOfRange(builder.nodes[node].range).width;
  const terms = given.map((term) => ({ term, top: topOf(term) }));
  while (terms.length > 1) {
    const [a, b] = terms.sort((x, y) => x.top - y.top).splice(0, 2);
    const term = builder.addIndependent(b.term, a.term, `sum${builder.nodes.length}`, 'block');
    terms.push({ term, top: topOf(term) });
  }
  return terms[0]?.term ?? null;
}

function dataflowOf(
  problem: Problem,
  { addends }: Split,
  solved: readonly SolvedBlock[],
): Dataflow {
  const builder = new DataflowBuilder();
  problem.inputs.forEach((format, index) => builder.input(`x${index}`, rangeOfFormat(format)));
  const terms = addends.map((products) =>
    products.map(({ input, coefficient }): Term => ({
      node: input,
      shift: trailingZeros(coefficient),
      negate: coefficient < 0n,
    })),
  );
  for (const { block, graph } of solved) {
    builder.block(graph, inputsOf(block)).forEach((term, at) => {
      if (term) terms[block[at].row].push(term);
    });
  }
  const outputs = terms.map((parts, row) => ({
    name: `y${row}`,
    term: addUp(builder, parts),
    signed: true,
  }));
  return { nodes: builder.nodes, outputs };
}

interface Attempt {
  readonly replacement: Replacement;
  /** An output has the wrong sign, and no subtractor on its way that could turn it. */
  readonly negates: boolean;
}

function generate(
  problem: Problem,
  split: Split,
  solved: readonly SolvedBlock[],
  optimisation: Optimisation,
  { clock }: Settings,
): Attempt {
  const { prices } = optimisation;
  const { flow, hardware } = buildArithmetic(dataflowOf(problem, split, solved), {
    ...REGION,
    optimisation,
  });
  const circuit = keepAddersApart(fitOutputs(hardware.circuit, problem.rows));
  const replacement = {
    ...translate(circuit),
    area: estimateArea(countParts(circuit, prices.freeInversion), prices),
    depth: largest(solved.map(({ graph }) => graphDepth(graph))),
    dsps: sum(solved.map(({ dsps }) => dsps)),
    periodNs: clock && periodOf(circuit, clock.model),
  };
  return { replacement, negates: flow.nodes.some(({ op }) => op === 'negate') };
}

async function attempt(problem: Problem, split: Split, search: Search): Promise<Attempt> {
  const solved = await solveBlocks(problem, split.blocks, search);
  const prices = pricesOf(search.target);
  const first = generate(problem, split, solved, { prices, techniques: ON_WORDS }, search);
  if (canFollow(first.replacement, problem.inputs)) return first;
  // Rarely, as with inputs of a bit or two, the proof loses track of a shared sign or a dropped bit.
  const unshifted = solved.map((each) => ({ ...each, graph: withoutRightShifts(each.graph) }));
  const techniques = ON_WORDS.filter((technique) => technique !== 'sign-bits');
  return generate(problem, split, unshifted, { prices, techniques }, search);
}

async function smallest(
  problem: Problem,
  split: Split,
  search: Omit<Search, 'subtracts'>,
): Promise<Replacement> {
  const first = await attempt(problem, split, { ...search, subtracts: false });
  if (!first.negates) return first.replacement;
  const second = await attempt(problem, split, { ...search, subtracts: true });
  return (second.replacement.area < first.replacement.area ? second : first).replacement;
}

/** For a clock, ever shallower graphs are tried until one is fast enough. */
async function build(
  problem: Problem,
  multipliers: number,
  settings: Settings,
): ReturnType<Builder> {
  const { maxDepth, clock } = settings;
  const split = splitIntoBlocks(problem);
  const least = largest(split.blocks.map((block) => leastDepth(matrixOf(block))));
  if (typeof maxDepth === 'number' && least > maxDepth) return { leastDepth: least };
  let replacement = await smallest(problem, split, { ...settings, multipliers });
  if (!clock) return replacement;
  let leastNs = replacement.periodNs!;
  for (let depth = replacement.depth - 1; leastNs > periodFor(clock); depth--) {
    if (depth < least) return { highestMhz: clockOf(leastNs, clock) };
    replacement = await smallest(problem, split, { ...settings, multipliers, maxDepth: depth });
    leastNs = Math.min(leastNs, replacement.periodNs!);
    depth = Math.min(depth, replacement.depth);
  }
  return replacement;
}

/** Solves equal problems once. */
export function builderFor(settings: Settings): Builder {
  const known = new Map<string, ReturnType<Builder>>();
  return (problem, multipliers) => {
    const key = `${multipliers};${problemKey(problem)}`;
    return getOrInsert(known, key, () => build(problem, multipliers, settings));
  };
}
