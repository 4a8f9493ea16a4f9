// The steps through a multiplier, which the bit graph takes as a whole.
import type { Literal, Logic } from '../bits/bit-netlist.ts';
import type { DelayModel, Steps } from '../cost/delays.ts';
import { abs, ceilLog2 } from '../numbers/integers.ts';

/** Behind its multiplier, and at its output. */
export const DSP_REGISTERS = 2;

export function isMultiplier({ expression }: Logic): boolean {
  return expression.kind === 'product' || expression.kind === 'multiply';
}

/** Without the bits that only extend the word. */
function significantWidth(bits: readonly Literal[]): number {
  return bits.findLastIndex((bit) => bit !== bits.at(-1)) + 1 + Number(bits.at(-1) !== 0);
}

/** A factor that varies counts as the constant with all its bits set. */
function factorOf({ expression, operands }: Logic): bigint {
  if (expression.kind === 'product') return expression.factor;
  return (1n << BigInt(significantWidth(operands[1]))) - 1n;
}

/** 0 for a multiplier in logic. */
export function dspsIn(multiplier: Logic, { dsps }: DelayModel): number {
  const [operand] = multiplier.operands;
  const format = { width: significantWidth(operand), signed: operand.at(-1) !== 0 };
  return dsps?.blocksFor(format, abs(factorOf(multiplier))) ?? 0;
}

export function multiplierSteps(multiplier: Logic, model: DelayModel, isPipelined: boolean): Steps {
  const { length: width } = multiplier.result;
  const blocks = dspsIn(multiplier, model);
  if (blocks === 1) return isPipelined ? { pipelinedDsp: 1 } : { dsp: 1 };
  if (blocks > 1) return { dsp: 1, adder: ceilLog2(blocks), carry: width };
  const bits = BigInt.asUintN(width, factorOf(multiplier)).toString(2);
  const partialProducts = bits.replaceAll('0', '').length;
  return { multiplier: Math.log2(Math.max(partialProducts, 1)), adder: 1, carry: width };
}
