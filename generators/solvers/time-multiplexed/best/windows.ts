// A start for constants of any size: cut them into signed digits of a few bits, as a Booth
// multiplier does. A multiplexer picks each digit from small multiples that all outputs share.
import { SlotBuilder } from '../../../graph/slots/builder.ts';
import {
  INPUT,
  type Operand,
  shifted,
  type SlotGraph,
  type Source,
} from '../../../graph/slots/graph.ts';
import { csdDigits } from '../../../numbers/digits.ts';
import { abs, largest, oddPart, sum, trailingZeros } from '../../../numbers/integers.ts';
import { type Matrix, type Vector, widestBits } from '../../../numbers/vectors.ts';
import type { Objective } from './pricing.ts';

/** Wider windows take fewer sums, but up to twice the multiples for each bit. */
const WIDEST_WINDOW = 16;

/** The lowest digit is never subtracted, so it has a bit less for as many magnitudes. */
function windowsOf(bits: number, window: number): number[] {
  const count = Math.ceil((bits + 1) / window);
  const sizes = Array.from({ length: count }, (_, at) => Math.floor((bits + 1 + at) / count));
  return sizes.with(0, sizes[0] - 1);
}

/** With digits of at most `window` bits. */
export function windowedGraph(slots: Matrix, window: number): SlotGraph {
  const builder = new SlotBuilder(slots[0].length);
  const multiples = new Map<bigint, Source>([[1n, INPUT]]);

  function row(constants: Vector, windows: readonly number[]): Operand {
    if (windows.length === 1) return builder.withSigns(select(constants), constants);
    let [rest, shift] = [constants, 0];
    let total: Operand = null;
    for (const [at, size] of windows.entries()) {
      const cut = at === 0 ? BigInt.asUintN : BigInt.asIntN;
      const digits = at === windows.length - 1 ? rest : rest.map((each) => cut(size, each));
      const term = shifted(select(digits), shift);
      const isNegative = digits.every((digit) => digit <= 0n);
      const subtracts = digits.map((digit) => isNegative || digit < 0n);
      total = at === 0 ? term : builder.add(total, term, subtracts);
      rest = rest.map((each, slot) => (each - digits[slot]) >> BigInt(size));
      shift += size;
    }
    return total;
  }

  function select(digits: Vector): Source {
    return builder.mux(digits.map((digit) => (digit === 0n ? null : multiple(digit))));
  }

  function multiple(digit: bigint): Source {
    const odd = oddPart(digit);
    if (!multiples.has(odd)) {
      const { shift } = csdDigits(odd).at(-1)!;
      const rest = odd - (1n << BigInt(shift));
      const made = builder.add(shifted(INPUT, shift), multiple(abs(rest)), rest < 0n);
      multiples.set(odd, made);
    }
    return shifted(multiples.get(odd)!, trailingZeros(digit));
  }

  return builder.finish(slots.map((each) => row(each, windowsOf(widestBits(each), window))));
}

/** How many of `choices` equally likely ones turn up in that many draws. */
function expectedDistinct(choices: number, draws: number): number {
  return choices * (1 - (1 - 1 / choices) ** draws);
}

function expectedPrice(
  rowBits: readonly number[],
  slots: number,
  window: number,
  { input, prices, countsAdders }: Objective,
): number {
  const digits = sum(rowBits.map((bits) => Math.ceil((bits + 1) / window)));
  const multiples = expectedDistinct(2 ** (window - 2), digits * slots) - 1;
  const sums = digits - rowBits.length;
  if (countsAdders) return multiples + sums;
  const mux = prices.muxBase + prices.muxInput * expectedDistinct(2 ** (window - 1) + 1, slots);
  return (input.width + window) * (multiples * prices.add + sums * prices.addsub + digits * mux);
}

/** The sizes of window that give different graphs, the most promising first. */
export function promisingWindows(slots: Matrix, objective: Objective): number[] {
  const rowBits = slots.map(widestBits);
  const widest = Math.min(largest(rowBits) + 1, WIDEST_WINDOW);
  const seen = new Set<string>();
  const ranked: { window: number; price: number }[] = [];
  for (let window = 2; window <= widest; window++) {
    const key = rowBits.map((bits) => Math.ceil((bits + 1) / window)).join();
    if (seen.has(key)) continue;
    seen.add(key);
    ranked.push({ window, price: expectedPrice(rowBits, slots[0].length, window, objective) });
  }
  return ranked.sort((a, b) => a.price - b.price).map(({ window }) => window);
}
