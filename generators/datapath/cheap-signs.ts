// Any node may hold the negative of its value. That decides which operand an adder subtracts:
// v - (u << k) passes the low bits of v by, while (u << k) - v must negate them. And it decides
// which words are subtracted at all, and so need inverters.
import type { Dataflow, FlowNode } from '../architectures/dataflow.ts';
import { type Flips, isNegative, takesEitherSign } from '../architectures/signs.ts';
import type { BitPrices } from '../cost/bits.ts';
import type { Term } from '../graph/graph.ts';
import { formatOfRange } from '../numbers/range.ts';
import type { Random } from '../numbers/random.ts';
import { accepts } from '../numbers/annealing.ts';

/** Each trial walks all the nodes. */
const MOST_NODE_VISITS = 4e6;
const TRIALS_PER_NODE = 40;
/** Temperatures, in negated bits. */
const HOT = 3;
const COLD = 0.2;
/** In bits. A negation also lengthens the path to its output, so it must save more than it takes. */
const NEGATION_SURCHARGE = 16;

/** For each node, 1 where it takes the opposite sign to its least shifted operand, if it can. */
type Choices = Uint8Array;

class SignPricing {
  private readonly flow: Dataflow;
  private readonly widths: readonly number[];
  private readonly lowestTerms: readonly (Term | undefined)[];
  private readonly subtractedBit: number;
  readonly negatedBit: number;

  constructor(flow: Dataflow, { halfBit, inverter, freeInversion }: BitPrices) {
    this.flow = flow;
    this.widths = flow.nodes.map(({ range }) => formatOfRange(range).width);
    this.lowestTerms = flow.nodes.map(({ terms }) =>
      terms.toSorted((a, b) => a.shift - b.shift).at(0),
    );
    this.subtractedBit = freeInversion === 'nothing' ? inverter : 0;
    this.negatedBit = halfBit + inverter;
  }

  choicesOf(flips: Flips): Choices {
    return Uint8Array.from(this.lowestTerms, (term, index) =>
      term ? Number(isNegative(term, flips)) ^ flips[index] : 0,
    );
  }

  flipsOf(choices: Choices): Flips {
    const flips = new Uint8Array(choices.length);
    this.lowestTerms.forEach((term, index) => {
      if (!term) return;
      const turns = choices[index] === 1 && takesEitherSign(this.flow.nodes[index], flips);
      flips[index] = Number(isNegative(term, flips) !== turns);
    });
    return flips;
  }

  priceOf(flips: Flips): number {
    const isSubtracted = new Uint8Array(flips.length);
    let negatedBits = 0;
    for (const [index, node] of this.flow.nodes.entries()) {
      // A multiplier's operand keeps its sign, as its DSP blocks were counted for that.
      if (node.op === 'mul' && flips[node.terms[0].node]) return Infinity;
      const subtrahend = subtrahendOf(node, Boolean(flips[index]), flips);
      if (!subtrahend) continue;
      isSubtracted[subtrahend.node] = 1;
      const minuend = node.terms.find((term) => term !== subtrahend)!;
      negatedBits += Math.max(minuend.shift - subtrahend.shift, 0);
    }
    const negated = new Set<number>();
    for (const { term } of this.flow.outputs) {
      if (term && isNegative(term, flips)) negated.add(term.node);
    }
    for (const node of negated) negatedBits += this.widths[node] + NEGATION_SURCHARGE;
    const subtractedBits = this.widths.reduce(
      (bits, width, at) => bits + width * isSubtracted[at],
      0,
    );
    return negatedBits * this.negatedBit + subtractedBits * this.subtractedBit;
  }
}

function subtrahendOf(node: FlowNode, flipped: boolean, flips: Flips): Term | undefined {
  if (node.op !== 'add') return undefined;
  const subtracted = node.terms.filter((term) => isNegative(term, flips) !== flipped);
  // Where both are, -2u - u is built as u - 4u.
  return subtracted.length < 2
    ? subtracted[0]
    : subtracted.reduce((a, b) => (a.shift > b.shift ? a : b));
}

/** Simulated annealing from `start`, or from signs that pass all low bits if they cost less. */
export function cheapestFlips(
  flow: Dataflow,
  start: Flips,
  prices: BitPrices,
  random: Random,
): Flips {
  const pricing = new SignPricing(flow, prices);
  const count = flow.nodes.length;
  const priced = (choices: Choices): { choices: Choices; price: number } => ({
    choices,
    price: pricing.priceOf(pricing.flipsOf(choices)),
  });
  const starts = [pricing.choicesOf(start), new Uint8Array(count)].map(priced);
  const free = flow.nodes.flatMap(({ op }, index) => (op === 'add' || op === 'mul' ? [index] : []));
  const trials = Math.min(TRIALS_PER_NODE * free.length, MOST_NODE_VISITS / count);
  let current = starts[1].price < starts[0].price ? starts[1] : starts[0];
  let cheapest = current;
  for (let trial = 0; trial < trials && cheapest.price > 0; trial++) {
    const choices = current.choices.slice();
    choices[random.pick(free)] ^= 1;
    const next = priced(choices);
    const temperature = pricing.negatedBit * HOT * (COLD / HOT) ** (trial / trials);
    if (accepts(next.price - current.price, temperature, random.fraction())) current = next;
    if (current.price < cheapest.price) cheapest = current;
  }
  return pricing.flipsOf(cheapest.choices);
}
