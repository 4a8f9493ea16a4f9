// A start with few adders: a graph for each slot alone, and all of them laid over one another.
import { adderCount } from '../../../cost/model.ts';
import type { AdderGraph, Term } from '../../../graph/graph.ts';
import { SlotBuilder } from '../../../graph/slots/builder.ts';
import {
  INPUT,
  type Operand,
  shifted,
  type SlotAddNode,
  type SlotGraph,
} from '../../../graph/slots/graph.ts';
import { largest } from '../../../numbers/integers.ts';
import type { Random } from '../../../numbers/random.ts';
import { asColumn, type Vector } from '../../../numbers/vectors.ts';
import type { Algorithm } from '../../algorithm.ts';
import { solveWith } from '../../solve.ts';
import type { SlotContext } from '../algorithm.ts';

const SIGN_TRIES = 8;

/** An adder may hold its value's negative, unless it would have to subtract both operands. */
function withExactSigns({ nodes, outputs }: AdderGraph, random: Random): SlotGraph {
  const builder = new SlotBuilder(1);
  const wanted = new Map(outputs.map((term) => [term?.node, term?.negate]));
  const [images, negated] = [[INPUT], [false]];
  const isOpposite = ({ node, negate }: Term): boolean => negate !== negated[node];
  for (const node of nodes) {
    if (node.op !== 'add') throw new TypeError('Only adders can be fused.');
    let negates = wanted.get(images.length) ?? random.chance(0.5);
    if (node.terms.every((term) => isOpposite(term) !== negates)) negates = !negates;
    const [first, second] =
      isOpposite(node.terms[0]) === negates ? node.terms : node.terms.toReversed();
    const [a, b] = [first, second].map(({ node, shift }) => shifted(images[node], shift));
    images.push(builder.add(a, b, isOpposite(second) !== negates, node.rightShift));
    negated.push(negates);
  }
  // `finish` drops the negations that no output takes.
  const opposites = images.map((image) => builder.add(null, image, true));
  return builder.finish(
    outputs.map(
      (term) => term && shifted((isOpposite(term) ? opposites : images)[term.node], term.shift),
    ),
  );
}

/** A graph of one slot, and so of adders only. */
export async function graphOfSlot(
  constants: Vector,
  algorithm: Algorithm,
  { input, effort, expired, random }: SlotContext,
): Promise<SlotGraph> {
  const { graph } = await solveWith(algorithm, asColumn(constants), {
    cost: adderCount(input),
    effort,
    expired,
    seed: random.below(2 ** 30),
  });
  const tries = Array.from({ length: SIGN_TRIES }, () => withExactSigns(graph, random));
  return tries.reduce((a, b) => (b.nodes.length < a.nodes.length ? b : a));
}

/** Takes graphs of one slot each. Their last adders become one, and so on backwards. */
export function fuse(graphs: readonly SlotGraph[]): SlotGraph {
  const builder = new SlotBuilder(graphs.length);
  const count = largest(graphs.map(({ nodes }) => nodes.length));
  const images = graphs.map(() => [INPUT]);
  const imageOf = (operand: Operand, slot: number): Operand =>
    operand && shifted(images[slot][operand.node], operand.shift);
  for (let left = count; left > 0; left--) {
    const adders = graphs.map(({ nodes }) => nodes[nodes.length - left] as SlotAddNode | undefined);
    const rightShift = largest(adders.map((adder) => adder?.rightShift ?? 0));
    const [first, second] = (['first', 'second'] as const).map((side) =>
      builder.mux(
        adders.map((adder, slot) =>
          adder ? shifted(imageOf(adder[side], slot), rightShift - adder.rightShift) : null,
        ),
      ),
    );
    const subtracts = adders.map((adder) => adder?.subtracts[0] ?? false);
    const image = builder.add(first, second, subtracts, rightShift);
    adders.forEach((adder, slot) => adder && images[slot].push(image));
  }
  return builder.finish(
    graphs[0].outputs.map((_, row) =>
      builder.mux(graphs.map(({ outputs }, slot) => imageOf(outputs[row], slot))),
    ),
  );
}
