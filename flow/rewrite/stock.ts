// What stock synthesis makes of a region as it was written. Yosys gives a product a row for each
// one in the constant, adds the rows in a tree of full adders, and ends with a carry chain. The
// estimate leaves out inverters and most of the waste in that tree, so that it errs on the low side.
import type { BitPrices } from '../../generators/cost/bits.ts';
import { binaryDigits } from '../../generators/numbers/digits.ts';
import { bitLength, oddPart, sum } from '../../generators/numbers/integers.ts';
import type { WordFormat } from '../../generators/numbers/range.ts';
import { multiplierBudgetOf } from '../target-costs.ts';
import type { Target } from '../targets.ts';
import { type Cell, constantOf, isNet, isSet } from '../tools/yosys-json.ts';
import { isConstant, type Literal, literalOf, type Operation } from './regions/operations.ts';
import { isProduct, type Region } from './regions/regions.ts';
import type { Value } from './regions/values.ts';
import { pricesOf } from './replacement/settings.ts';

export interface Size {
  /** Estimated, with a region's own multipliers in logic. */
  readonly area: number;
  readonly dsps: number;
}

export interface Product {
  /** Without low zeros and without its extension. */
  readonly operand: WordFormat;
  readonly factor: bigint;
  readonly width: number;
}

/** Synthesis packs logic of so few bits into LUTs as a whole, however it was written. */
const LUT_SIZED = { inputBits: 4, wordBits: 2, outputBits: 6 };
/** Of the estimate, for each such limit that is met. More rewrites more of these regions. */
const LUT_SIZED_SHARE = 0.5;
/** Of a full adder on copies of a sign, as many are equal. More rewrites more signed products. */
const EXTENSION_SHARE = 0.4;
/** The constant's zeros are rows too at first. Beyond one group of three, they leave half adders. */
const ROWS_IN_GROUP = 3;
/** Those half adders, for each bit of the chain. More rewrites more, and risks a larger design. */
const WASTE_SHARE = 0.4;

/** Outside a carry chain, its sum and its carry each take a LUT. */
function fullAdderPrice({ unit, fullBit }: BitPrices): number {
  return unit === 'µm²' ? fullBit : 2 * fullBit;
}

export function productArea({ operand, factor, width }: Product, prices: BitPrices): number {
  const top = Math.min(width, operand.width + bitLength(factor));
  const constantWidth = operand.signed ? Math.min(bitLength(factor) + 1, width) : width;
  const rows = binaryDigits(BigInt.asUintN(constantWidth, factor)).map(({ shift }) => shift);
  const fullAddersFor = (rowWidth: number): number => {
    // A row needs one wherever the row before the last still reaches.
    const reaches = rows.slice(2).map((shift, at) => Math.min(rows[at] + rowWidth, top) - shift);
    return sum(reaches.map((bits) => Math.max(bits, 0)));
  };
  const own = fullAddersFor(operand.width);
  const fullAdders = operand.signed ? own + EXTENSION_SHARE * (fullAddersFor(top) - own) : own;
  const overlaps = rows.some((shift, at) => shift - rows[at - 1] < operand.width);
  const isAdded = rows.length > 1 && operand.width > 1 && (operand.signed || overlaps);
  const chain = isAdded ? Math.max(top - rows[1] - 1, 0) : 0;
  const waste = bitLength(oddPart(factor)) > ROWS_IN_GROUP ? WASTE_SHARE * chain : 0;
  return chain * prices.fullBit + waste * prices.halfBit + fullAdders * fullAdderPrice(prices);
}

function neededOperands({ operation, nets, below }: Value): Literal[][] {
  return operation.operands.map(({ literals }) => literals.slice(0, nets.length - below));
}

export function productOf(literals: readonly Literal[], given: bigint): Product {
  const own = literals.slice(
    Math.max(
      literals.findIndex((literal) => literal !== 0),
      0,
    ),
  );
  const width = new Set(own.filter((literal) => !isConstant(literal))).size;
  const signed = width < own.length && !isConstant(own.at(-1)!);
  const factor = BigInt.asIntN(own.length, given);
  return { operand: { width, signed }, factor, width: own.length };
}

/** Yosys takes an adder into the tree of the one adder that reads all of it. */
function isMerged(value: Value, { reads }: Region, users: ReadonlyMap<Operation, number>): boolean {
  return value.parts.some(
    ({ operation }) =>
      operation.cell.type !== '$mul' &&
      reads.get(operation)!.size === 0 &&
      users.get(operation) === 1 &&
      value.operation.operands.some(({ literals }) =>
        operation.nets.every((net, at) => literals[at] === literalOf(net)),
      ),
  );
}

function adderArea(value: Value, merged: boolean, prices: BitPrices): number {
  const [a, b = a.map(() => 0)] = neededOperands(value);
  const varying = a.map((bit, at) => Number(!isConstant(bit)) + Number(!isConstant(b[at])));
  const start = a.findIndex((bit, at) => bit !== 0 && b[at] !== 0);
  const added = start < 0 ? [] : varying.slice(start);
  const full = added.filter((count) => count === 2).length;
  const half = added.filter((count) => count === 1).length;
  const own = Math.min(...[a, b].map((bits) => new Set(bits.filter((bit) => bit > 1)).size));
  const tree = merged ? Math.min(own, full) * (fullAdderPrice(prices) - prices.fullBit) : 0;
  return full * prices.fullBit + half * prices.halfBit + tree;
}

/** Synthesis keeps one of equal cells. */
function distinctValues({ values }: Region): Value[] {
  const keyOf = ({ operation }: Value): string =>
    operation.operands.map(({ literals, factor }) => `${factor}*${literals.join()}`).join('+');
  return [...new Map(values.map((value) => [keyOf(value), value])).values()];
}

function dspsOf({ operand, factor, width }: Product, target: Target): number {
  if (!target.dsp || width < target.dsp.leastProductWidth || oddPart(factor) <= 1n) return 0;
  return operand.width < 2 ? 0 : multiplierBudgetOf(target, 0).blocksFor(operand, oddPart(factor));
}

function shareLeftInLuts({ inputs, outputs }: Region): number {
  const reasons = [
    sum(inputs.map(({ width }) => width)) <= LUT_SIZED.inputBits,
    inputs.every(({ width }) => width <= LUT_SIZED.wordBits),
    outputs.every(({ nets }) => nets.length <= LUT_SIZED.outputBits),
  ];
  return LUT_SIZED_SHARE ** reasons.filter(Boolean).length;
}

/** `shares` has the products that Yosys builds as one multiplier with others. */
export function stockSize(
  region: Region,
  target: Target,
  shares: ReadonlyMap<Operation, number>,
): Size {
  const prices = pricesOf(target);
  const users = new Map<Operation, number>();
  for (const { operation } of region.values.flatMap(({ parts }) => parts)) {
    users.set(operation, (users.get(operation) ?? 0) + 1);
  }
  const values = distinctValues(region);
  const multiplying = values.filter(({ operation }) => isProduct(operation));
  const products = multiplying.map((value) =>
    productOf(neededOperands(value)[0], value.operation.operands[0].factor),
  );
  const shareAt = (at: number): number => shares.get(multiplying[at].operation) ?? 1;
  const adders = values.filter(({ operation }) => operation.cell.type !== '$mul');
  const area =
    sum(products.map((product, at) => shareAt(at) * productArea(product, prices))) +
    sum(adders.map((value) => adderArea(value, isMerged(value, region, users), prices)));
  return {
    area: area * shareLeftInLuts(region),
    dsps: sum(products.map((product) => dspsOf(product, target))),
  };
}

/** Of the multipliers in a replacement, on a target that builds them in logic. */
export function multiplierArea(cells: readonly Cell[], target: Target): number {
  const multipliers = target.dsp ? [] : cells.filter(({ type }) => type === '$mul');
  const areas = multipliers.map(({ parameters, connections: { A, B } }) => {
    const width = new Set(A.filter(isNet)).size;
    const operand = { width, signed: isSet(parameters, 'A_SIGNED') };
    const factor = BigInt.asIntN(B.length, constantOf(B)!);
    return productArea({ operand, factor, width: A.length }, pricesOf(target));
  });
  return sum(areas);
}
