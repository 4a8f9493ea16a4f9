import { priceOperator } from '../../../cost/slots.ts';
import { type Operator, rangeOfFactors } from '../../../graph/slots/operators.ts';
import { FUNDAMENTAL_BITS } from '../../../numbers/a-operation.ts';
import { bitLength, oddPart, sum } from '../../../numbers/integers.ts';
import { formatOfRange } from '../../../numbers/range.ts';
import type { Vector } from '../../../numbers/vectors.ts';
import { rankingCosts } from '../../parallel/scm/chains.ts';
import { minimalChain } from '../../parallel/scm/minimal-chain.ts';
import type { SlotContext } from '../algorithm.ts';
import type { Operation } from './arrays.ts';

/** Where the published table of least adders ends, and a search for each constant gets slow. */
const TABLE_BITS = 19;

/** The costs by which realisations are compared. As in the paper, an operator has its result's width. */
export class Estimates {
  private readonly context: Pick<SlotContext, 'input' | 'prices'>;
  private readonly chainCosts = new Map<bigint, number>();
  /** For the odd constants of each width. */
  private readonly leastAdders: ((odd: number) => number)[] = [];

  constructor(context: Pick<SlotContext, 'input' | 'prices'>) {
    this.context = context;
  }

  /** cost_op */
  operation(target: Vector, { subtracts }: Operation): number {
    if (!subtracts.includes(true)) return this.price('add', target);
    return this.price(subtracts.includes(false) ? 'addsub' : 'sub', target);
  }

  /** cost_mux + cost_add: a multiplexer, and each odd constant on its own unless it is `made`. */
  mcmMux(array: Vector, made?: ReadonlySet<bigint>): number {
    return this.priceMcmMux(array, (odd) => (made?.has(odd) ? 0 : this.chainCost(odd)));
  }

  /** No more than `mcmMux`, and far quicker: it counts the adders without finding them. */
  mcmMuxBound(array: Vector): number {
    return this.priceMcmMux(array, (odd) => this.chainBound(odd));
  }

  private priceMcmMux(array: Vector, costOf: (odd: bigint) => number): number {
    const inputs = new Set(array).size;
    const adders = sum([...new Set(array.map(oddPart))].map(costOf));
    return adders + (inputs > 1 ? this.price('mux', array, inputs) : 0);
  }

  private chainBound(odd: bigint): number {
    const bits = bitLength(odd);
    if (bits <= 1 || bits > TABLE_BITS) return this.chainCost(odd);
    const adders = (this.leastAdders[bits] ??= rankingCosts([2 ** bits - 1]))(Number(odd));
    return this.price('add', [odd]) + (adders - 1) * this.price('add', [3n]);
  }

  private chainCost(odd: bigint): number {
    if (odd <= 1n) return 0;
    if (!this.chainCosts.has(odd)) this.chainCosts.set(odd, this.priceChain(odd));
    return this.chainCosts.get(odd)!;
  }

  private priceChain(odd: bigint): number {
    // Hcub could not make it in step 10.
    if (bitLength(odd) > FUNDAMENTAL_BITS) return Infinity;
    if (bitLength(odd) > TABLE_BITS) {
      const withoutLowDigit = oddPart(odd % 4n === 1n ? odd - 1n : odd + 1n);
      return this.price('add', [odd]) + this.chainCost(withoutLowDigit);
    }
    const { fundamentals } = minimalChain(Number(odd))!;
    return sum(fundamentals.map((fundamental) => this.price('add', [BigInt(fundamental)])));
  }

  private price(kind: Operator['kind'], factors: Vector, inputs = 2): number {
    const { width } = formatOfRange(rangeOfFactors(factors, this.context.input));
    return priceOperator({ kind, width, inputs }, this.context.prices);
  }
}
