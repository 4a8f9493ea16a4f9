// A problem's replacement, from the same generator as `fir` and `block`.
import { type Dataflow, DataflowBuilder } from '../../../generators/architectures/dataflow.ts';
import { countParts, estimateArea } from '../../../generators/datapath/estimate.ts';
import { keepAddersApart } from '../../../generators/datapath/rewrite.ts';
import {
  buildTuned,
  type Frame,
  TECHNIQUES,
  type Tuning,
} from '../../../generators/datapath/tune.ts';
import { PARALLEL } from '../../../generators/graph/architecture.ts';
import { leastDepth } from '../../../generators/graph/bounds.ts';
import { graphDepth, type Term } from '../../../generators/graph/graph.ts';
import { largest, sum, trailingZeros } from '../../../generators/numbers/integers.ts';
import { formatOfRange, rangeOfFormat } from '../../../generators/numbers/range.ts';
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
}

/** What stands in for a replacement where the depth limit rules one out. */
export interface TooDeep {
  readonly leastDepth: number;
}

export type Builder = (problem: Problem, multipliers: number) => Promise<Replacement | TooDeep>;

const FRAME: Frame = { interface: 'bare', name: 'region', architecture: PARALLEL };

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

function assemble(problem: Problem, { addends }: Split, solved: readonly SolvedBlock[]): Dataflow {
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
  tuning: Tuning,
): Attempt {
  const { prices } = tuning;
  const { flow, hardware } = buildTuned(assemble(problem, split, solved), FRAME, tuning);
  const circuit = keepAddersApart(fitOutputs(hardware.circuit, problem.rows));
  const replacement = {
    ...translate(circuit),
    area: estimateArea(countParts(circuit, prices.freeInversion), prices),
    depth: largest(solved.map(({ graph }) => graphDepth(graph))),
    dsps: sum(solved.map(({ dsps }) => dsps)),
  };
  return { replacement, negates: flow.nodes.some(({ op }) => op === 'negate') };
}

async function attempt(problem: Problem, split: Split, search: Search): Promise<Attempt> {
  const solved = await solveBlocks(problem, split.blocks, search);
  const prices = pricesOf(search.target);
  const tuned = generate(problem, split, solved, { prices, techniques: TECHNIQUES });
  if (canFollow(tuned.replacement, problem.inputs)) return tuned;
  // Rarely, as with inputs of a bit or two, the proof loses track of a shared sign or a dropped bit.
  const unshifted = solved.map((each) => ({ ...each, graph: withoutRightShifts(each.graph) }));
  const techniques = TECHNIQUES.filter((technique) => technique !== 'sign-bits');
  return generate(problem, split, unshifted, { prices, techniques });
}

async function build(
  problem: Problem,
  multipliers: number,
  settings: Settings,
): Promise<Replacement | TooDeep> {
  const split = splitIntoBlocks(problem);
  const least = largest(split.blocks.map((block) => leastDepth(matrixOf(block))));
  if (typeof settings.maxDepth === 'number' && least > settings.maxDepth) {
    return { leastDepth: least };
  }
  const first = await attempt(problem, split, { ...settings, multipliers, subtracts: false });
  if (!first.negates) return first.replacement;
  const second = await attempt(problem, split, { ...settings, multipliers, subtracts: true });
  return (second.replacement.area < first.replacement.area ? second : first).replacement;
}

/** Solves equal problems once. */
export function builderFor(settings: Settings): Builder {
  const known = new Map<string, ReturnType<Builder>>();
  return (problem, multipliers) => {
    const key = `${multipliers};${problemKey(problem)}`;
    if (!known.has(key)) known.set(key, build(problem, multipliers, settings));
    return known.get(key)!;
  };
}
