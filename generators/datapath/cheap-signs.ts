// Any node may hold the negative of its value. That decides which operand an adder subtracts:
// v - (u << k) passes the low bits of v by, while (u << k) - v must negate them. And it decides
// which words are subtracted at all, and so need inverters.
import { leastBy } from '../collections.ts';
import type { BitPrices } from '../cost/bits.ts';
import type { Dataflow, FlowNode } from '../dataflow/dataflow.ts';
import { type Flips, isNegative, takesEitherSign } from '../dataflow/signs.ts';
import type { Term } from '../graph/graph.ts';
import type { Random } from '../numbers/random.ts';
import { formatOfRange } from '../numbers/range.ts';
import { annealStates, geometricCooling } from '../search/annealing.ts';
import { Budget } from '../search/budget.ts';

/** Each trial walks all the nodes. More of either finds cheaper signs, and takes longer. */
const MOST_NODE_VISITS = 4e6;
const TRIALS_PER_NODE = 40;
/** In negated bits. */
const TEMPERATURES = { initial: 3, final: 0.2 };
/** In bits. A negation also lengthens the path to its output, so it must save more than it takes. */
const NEGATION_SURCHARGE = 16;

/** For each node, 1 where it takes the opposite sign to its least shifted operand, if it can. */
type Choices = Uint8Array;

/** Simulated annealing from `start`, or from signs that pass all low bits if they cost less. */
export function cheapestFlips(
  flow: Dataflow,
  start: Flips,
  prices: BitPrices,
  random: Random,
): Flips {
  const widths = flow.nodes.map(({ range }) => formatOfRange(range).width);
  const lowestTerms = flow.nodes.map(({ terms }) => leastBy(terms, ({ shift }) => shift));
  const subtractedBit = prices.freeInversion === 'nothing' ? prices.inverter : 0;
  const negatedBit = prices.halfBit + prices.inverter;

  function choicesOf(flips: Flips): Choices {
    return Uint8Array.from(lowestTerms, (term, index) =>
      term ? Number(isNegative(term, flips)) ^ flips[index] : 0,
    );
  }

  function flipsOf(choices: Choices): Flips {
    const flips = new Uint8Array(choices.length);
    lowestTerms.forEach((term, index) => {
      if (!term) return;
      const turns = choices[index] === 1 && takesEitherSign(flow.nodes[index], flips);
      flips[index] = Number(isNegative(term, flips) !== turns);
    });
    return flips;
  }

  function priceOf(flips: Flips): number {
    const isSubtracted = new Uint8Array(flips.length);
    let negatedBits = 0;
    for (const [index, node] of flow.nodes.entries()) {
      // A multiplier's operand keeps its sign, as its DSP blocks were counted for that.
      if (node.op === 'mul' && flips[node.terms[0].node]) return Infinity;
      const subtrahend = subtrahendOf(node, Boolean(flips[index]), flips);
      if (!subtrahend) continue;
      isSubtracted[subtrahend.node] = 1;
      const minuend = node.terms.find((term) => term !== subtrahend)!;
      negatedBits += Math.max(minuend.shift - subtrahend.shift, 0);
    }
    const negated = new Set<number>();
    for (const { term } of flow.outputs) {
      if (term && isNegative(term, flips)) negated.add(term.node);
    }
    for (const node of negated) negatedBits += widths[node] + NEGATION_SURCHARGE;
    const subtractedBits = widths.reduce((bits, width, at) => bits + width * isSubtracted[at], 0);
    return negatedBits * negatedBit + subtractedBits * subtractedBit;
  }

  const count = flow.nodes.length;
  const priced = (choices: Choices): { choices: Choices; cost: number } => ({
    choices,
    cost: priceOf(flipsOf(choices)),
  });
  const starts = [choicesOf(start), new Uint8Array(count)].map(priced);
  const free = flow.nodes.flatMap(({ op }, index) => (op === 'add' || op === 'mul' ? [index] : []));
  const budget = new Budget(Math.min(TRIALS_PER_NODE * free.length, MOST_NODE_VISITS / count));
  const cooling = geometricCooling(TEMPERATURES, negatedBit);
  const annealing = { budget, random, cooling, enough: 0, afterStep: () => budget.spent++ };
  const first = starts[1].cost < starts[0].cost ? starts[1] : starts[0];
  const cheapest = annealStates(first, annealing, (current) => {
    const choices = current.choices.slice();
    choices[random.pick(free)] ^= 1;
    return priced(choices);
  });
  return flipsOf(cheapest.choices);
}

function subtrahendOf(node: FlowNode, flipped: boolean, flips: Flips): Term | undefined {
  if (node.op !== 'add') return undefined;
  const subtracted = node.terms.filter((term) => isNegative(term, flips) !== flipped);
  // Where both are, -2u - u is built as u - 4u.
  return subtracted.length < 2
    ? subtracted[0]
    : subtracted.reduce((a, b) => (a.shift > b.shift ? a : b));
}
