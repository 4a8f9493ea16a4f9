// The 0-1 ILP of section III of Yagneswar and Naresh, "Optimizing the Gate Level Area in Digit
// Serial FIR Filter Design with an MCM Blocks": a cover that also pays for shared shifts.
import { CheckError } from '../../errors.ts';
import { GraphBuilder } from '../../graph/builder.ts';
import { type AdderGraph, plainTerm, substitute, type Term } from '../../graph/graph.ts';
import { largest } from '../../numbers/integers.ts';
import { solveCover } from '../../search/ilp/cover.ts';
import {
  type Choice,
  type Network,
  unroll,
  type Unrolled,
  type Way,
} from '../../search/ilp/network.ts';
import type { Context } from '../algorithm.ts';
import { operatorPrice, type SerialPrices, serialPrices } from './prices.ts';

export type ShiftModel = 'model1' | 'model2';

/** An addition or subtraction with no right shift. The nodes of its terms are items. */
export interface SerialWay extends Way {
  readonly terms: readonly Term[];
}

export interface SerialProblem {
  /** The first items are the inputs. */
  readonly inputs: number;
  /** The ways' own costs are not read. */
  readonly network: readonly (readonly SerialWay[])[];
  readonly required: readonly number[];
  /** One that the network can meet. */
  readonly maxDepth: number;
  /** Some cover within the depth limit has no more. */
  readonly mostAdders: number;
}

export interface SerialCover {
  readonly graph: AdderGraph;
  /** On the context's cost. */
  readonly bound: number;
  readonly proven: boolean;
}

/** A way that also needs its shifts. */
interface ShiftingWay extends Way {
  readonly plain: Way;
}

/** Adds an item for each flip-flop of each value's chain. */
function includeShifts(timed: Unrolled, model: ShiftModel, prices: SerialPrices): Network {
  const network = timed.network.map((): Way[] => []);
  const chains: number[][] = [];

  /** Model 1 needs every flip-flop up to the shift; model 2 the last, which needs the one before. */
  function flipFlopsOf({ node, shift }: Term): number[] {
    const chain = (chains[node] ??= []);
    while (chain.length < shift) {
      const item = network.length;
      const needs = model === 'model2' ? chain.slice(-1) : [];
      network.push([{ item, needs, cost: prices.flipFlop }]);
      chain.push(item);
    }
    const used = chain.slice(0, shift);
    return model === 'model2' ? used.slice(-1) : used;
  }

  for (const plain of timed.network.flat()) {
    const terms = (timed.originOf(plain) as SerialWay | undefined)?.terms ?? [];
    const subtracts = terms.some(({ negate }) => negate);
    const way: ShiftingWay = {
      item: plain.item,
      needs: [...plain.needs, ...terms.flatMap(flipFlopsOf)],
      cost: terms.length > 0 ? operatorPrice(prices, subtracts) : 0,
      plain,
    };
    network[plain.item].push(way);
  }
  return network;
}

function withoutShifts(choice: Choice): Choice {
  const operations = [...choice.values()].filter((way): way is ShiftingWay => 'plain' in way);
  return new Map(operations.map(({ item, plain }) => [item, plain]));
}

function synthesise({ inputs, required }: SerialProblem, choice: Choice): AdderGraph {
  const builder = new GraphBuilder(inputs);
  const nodes = Array.from({ length: inputs }, (_, input): Term | null => plainTerm(input));
  for (const [item, way] of choice) {
    const [first, second] = (way as SerialWay).terms.map((term) => substitute(term, nodes));
    nodes[item] = builder.add(first, second);
  }
  return builder.finish(required.map((item) => nodes[item]));
}

/** More than a cover with the fewest adders can have, as an operation shifts only one operand. */
function flipFlopCeiling({ network, mostAdders }: SerialProblem): number {
  const shifts = network.flat().flatMap(({ terms }) => terms.map(({ shift }) => shift));
  return mostAdders * largest(shifts) + 1;
}

/** The least area; where adders are counted, the fewest of them and then the fewest flip-flops. */
export async function coverWithShifts(
  problem: SerialProblem,
  model: ShiftModel,
  context: Context,
): Promise<SerialCover> {
  const prices = serialPrices(context, flipFlopCeiling(problem));
  // A flip-flop is no adder in series, so the depth limit is built in before the shifts are.
  const timed = unroll(problem.network, problem.required, problem.maxDepth);
  const network = includeShifts(timed, model, prices);
  const cover = await solveCover({ network, required: timed.required }, context);
  if (!cover) throw new CheckError('The digit-serial operations do not make their targets.');
  const graph = synthesise(problem, timed.restore(withoutShifts(cover.choice)));
  if (!context.cost.countsAdders) return { graph, bound: cover.bound, proven: cover.proven };
  const bound = Math.floor(cover.bound / prices.addition);
  return { graph, bound, proven: bound >= graph.nodes.length };
}
