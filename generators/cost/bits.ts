// Area as a sum over the bit positions of adders, with prices fitted to a target's synthesis.
import type { WordFormat } from '../numbers/range.ts';
import type { AdderShape, CostModel } from './model.ts';

/** What an adder of the target inverts at no cost. */
export const FREE_INVERSIONS = ['subtrahend', 'sum', 'nothing'] as const;

export interface BitPrices {
  readonly unit: 'estimated LUTs' | 'µm²';
  readonly freeInversion: (typeof FREE_INVERSIONS)[number];
  /** A position at which both operands vary. */
  readonly fullBit: number;
  /** A position at which one of them is constant. */
  readonly halfBit: number;
  /** What the two ends of an adder cost beyond their positions; it may be negative. */
  readonly adderEnds: number;
  readonly inverter: number;
  /** In LUTs it is no part of the area, and only weighs one circuit against another. */
  readonly flipFlop: number;
  /** The logic ahead of a flip-flop with an enable and a reset. */
  readonly flipFlopControl: number;
  /** A shift register in place of a run of flip-flops; 0 where synthesis makes none. */
  readonly shiftRegister: number;
  /** The share of a subtrahend's bits that need an inverter of their own. */
  readonly invertedShare: number;
  /** Synthesis copies plain logic for speed, so adders of such logic are kept apart. */
  readonly copiesLogic?: boolean;
  /**
   * Where a LUT and the flip-flop behind it are one cell, and cells are what a design takes up.
   * `adderEnds` is the cells without a LUT that a carry chain needs, to enter and to leave it.
   */
  readonly logicCells?: { readonly adderEnds: number };
}

/** To choose by, for a target that prices no bits. */
export const EVEN_PRICES: BitPrices = {
  unit: 'µm²',
  freeInversion: 'subtrahend',
  fullBit: 1,
  halfBit: 0.5,
  adderEnds: 0,
  inverter: 0,
  flipFlop: 1,
  flipFlopControl: 0,
  shiftRegister: 0,
  invertedShare: 0,
};

export interface AreaEstimate {
  readonly value: number;
  readonly unit: string;
  /** Where the target has such cells. */
  readonly logicCells?: number;
}

/** What the circuit around a graph lets an optimised datapath do with it. */
export interface Freedoms {
  /** A node may hold its negative, so the bits under a minuend's shift pass by too. */
  readonly signs: boolean;
  /** Words may be held with an offset, so that none is sign-extended. */
  readonly offsets: boolean;
}

export const NO_FREEDOMS: Freedoms = { signs: false, offsets: false };

/** Prices in quarters add up exactly, in any order. */
function inQuarters(price: number): number {
  return Math.round(price * 4) / 4;
}

function positionsOf(shape: AdderShape, freedoms: Freedoms): { full: number; half: number } {
  const { subtracts, firstShift, secondShift, rightShift, resultWidth } = shape;
  const overlapStart = firstShift + secondShift;
  const passing = subtracts && !freedoms.signs ? secondShift : overlapStart;
  const tops = [shape.firstWidth + firstShift, shape.secondWidth + secondShift].map((top) =>
    Math.min(top - rightShift, resultWidth),
  );
  // The top bit is a carry, or a sign that an operand already has.
  const end = Math.min(Math.max(...tops), shape.signed ? resultWidth - 1 : resultWidth);
  const extendsSigns = shape.signed && !freedoms.offsets;
  const full = Math.max((extendsSigns ? end : Math.min(...tops)) - overlapStart, 0);
  const isWiring = !extendsSigns && full === 0 && (!subtracts || freedoms.offsets);
  return { full, half: isWiring ? 0 : Math.max(end - passing - full, 0) };
}

export function bitArea(prices: BitPrices, input: WordFormat, freedoms = NO_FREEDOMS): CostModel {
  const { unit, fullBit, halfBit, inverter, invertedShare, flipFlop } = prices;
  const adderEnds = prices.adderEnds + (prices.logicCells?.adderEnds ?? 0);
  const isInLuts = unit === 'estimated LUTs';
  const isBounded = input.signed && !freedoms.offsets;
  // No signed adder is priced under an input word, however much cancels; the lower bound needs that.
  const cheapestBit = isBounded ? inQuarters(0.75 * fullBit) : 0;
  return {
    unit,
    countsAdders: false,
    input,
    adder(shape) {
      const { full, half } = positionsOf(shape, freedoms);
      const chain = full + half === 0 ? 0 : full * fullBit + half * halfBit + adderEnds;
      // With free signs, any adder may end up the subtractor, so none is charged for it here.
      const inverts = shape.subtracts && !freedoms.signs;
      const inverted = inverts ? Math.max(shape.secondWidth - shape.rightShift, 0) : 0;
      // A borrow runs through inverted bits, even where the adder inverts the rest for free.
      const inverters = Math.max(inverted * invertedShare, Math.min(shape.firstShift, inverted));
      return Math.max(inQuarters(chain + inverters * inverter), (input.width - 1) * cheapestBit);
    },
    // A flip-flop of an FPGA that follows no adder takes up the LUT beside it.
    register: (width, followsAdder) =>
      isInLuts ? (followsAdder ? 0 : width) : inQuarters(width * flipFlop),
    cells: {
      fullAdder: inQuarters(fullBit),
      inverter: prices.freeInversion === 'subtrahend' ? 0 : inQuarters(inverter),
      flipFlop: isInLuts ? 1 : inQuarters(flipFlop),
    },
    cheapestBit,
  };
}
