import { ceilLog2 } from '../numbers/integers.ts';
import type { WordFormat } from '../numbers/range.ts';

export interface Signal extends WordFormat {
  readonly name: string;
}

/** A bit vector. Operands are exactly as wide as their result, so no language's rules matter. */
export type Expression = { readonly width: number } & (
  | { readonly kind: 'slice'; readonly signal: Signal; readonly low: number }
  | { readonly kind: 'constant'; readonly value: bigint }
  | { readonly kind: 'repeat'; readonly bit: Expression }
  | { readonly kind: 'concat'; readonly parts: readonly Expression[] }
  | { readonly kind: 'not'; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: 'equals'; readonly left: Expression; readonly right: Expression }
  | {
      readonly kind: 'select';
      readonly condition: Expression;
      readonly whenHigh: Expression;
      readonly whenLow: Expression;
    }
  | {
      readonly kind: 'product';
      readonly operand: Expression;
      readonly factor: bigint;
      readonly signed: boolean;
    }
  | {
      readonly kind: 'multiply';
      readonly left: Expression;
      readonly right: Expression;
      readonly signed: boolean;
    }
  | ({ readonly kind: 'memory' } & Memory)
);

/**
 * The word at an address. It is only ever the whole value of a register, and writes only when that
 * is enabled. Nothing may depend on a word that is read as it is written.
 */
export interface Memory {
  readonly address: Expression;
  /** Of a memory that is never written, a word for each address. */
  readonly contents?: readonly bigint[];
  /** Set on a shift register of so many words: the written one enters at 0, and moves the others up. */
  readonly shiftedWords?: number;
  readonly write?: {
    readonly address: Expression;
    readonly data: Expression;
    readonly enable: Expression;
  };
}

export type BinaryOperator = 'add' | 'subtract' | 'and' | 'or' | 'xor';

export function unsigned(width: number): WordFormat {
  return { width, signed: false };
}

export const BIT = unsigned(1);

export function slice(signal: Signal, low = 0, width = signal.width - low): Expression {
  return { kind: 'slice', signal, low, width };
}

export function constant(value: bigint, width: number): Expression {
  return { kind: 'constant', value: BigInt.asUintN(width, value), width };
}

export function repeat(bit: Expression, width: number): Expression {
  return width === 1 ? bit : { kind: 'repeat', bit, width };
}

/** The most significant part first. Empty parts are left out. */
export function concat(...given: Expression[]): Expression {
  const parts = given
    .flatMap((part) => (part.kind === 'concat' ? part.parts : [part]))
    .filter((part) => part.width > 0);
  if (parts.length === 1) return parts[0];
  return { kind: 'concat', parts, width: parts.reduce((total, part) => total + part.width, 0) };
}

export function not(operand: Expression): Expression {
  return { kind: 'not', operand, width: operand.width };
}

export function binary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  return { kind: 'binary', operator, left, right, width: left.width };
}

export function equals(left: Expression, right: Expression): Expression {
  return { kind: 'equals', left, right, width: 1 };
}

export function isZero(operand: Expression): Expression {
  return equals(operand, constant(0n, operand.width));
}

export function select(
  condition: Expression,
  whenHigh: Expression,
  whenLow: Expression,
): Expression {
  return { kind: 'select', condition, whenHigh, whenLow, width: whenHigh.width };
}

/** A generic multiplier. Its bits do not depend on `signed`, but how far synthesis trims it does. */
export function product(operand: Expression, factor: bigint, signed: boolean): Expression {
  return { kind: 'product', operand, factor, signed, width: operand.width };
}

/** Likewise, of two signals. */
export function multiply(left: Expression, right: Expression, signed: boolean): Expression {
  return { kind: 'multiply', left, right, signed, width: left.width };
}

export function rom(address: Expression, contents: readonly bigint[], width: number): Expression {
  const words = Array.from({ length: 2 ** address.width }, (_, at) => contents[at] ?? 0n);
  return {
    kind: 'memory',
    address,
    contents: words.map((word) => BigInt.asUintN(width, word)),
    width,
  };
}

export function ram(address: Expression, write: NonNullable<Memory['write']>): Expression {
  return { kind: 'memory', address, write, width: write.data.width };
}

/** It gives the word of so many steps ago. */
export function shiftLine(data: Expression, words: number): Expression {
  const address = constant(BigInt(words - 1), Math.max(ceilLog2(words), 1));
  const write = { address: constant(0n, address.width), data, enable: constant(1n, 1) };
  return { kind: 'memory', address, write, shiftedWords: words, width: data.width };
}

export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'slice':
    case 'constant':
      return [];
    case 'repeat':
      return [expression.bit];
    case 'concat':
      return expression.parts;
    case 'not':
    case 'product':
      return [expression.operand];
    case 'binary':
    case 'equals':
    case 'multiply':
      return [expression.left, expression.right];
    case 'select':
      return [expression.condition, expression.whenHigh, expression.whenLow];
    case 'memory': {
      const { address, write } = expression;
      return write ? [address, write.address, write.data, write.enable] : [address];
    }
  }
}

/** The same operator on other operands, in the order of `operandsOf`. */
export function withOperands(expression: Expression, operands: readonly Expression[]): Expression {
  const [first, second, third, fourth] = operands;
  switch (expression.kind) {
    case 'slice':
    case 'constant':
      return expression;
    case 'repeat':
      return { ...expression, bit: first };
    case 'concat':
      return concat(...operands);
    case 'not':
    case 'product':
      return { ...expression, operand: first };
    case 'binary':
    case 'equals':
    case 'multiply':
      return { ...expression, left: first, right: second };
    case 'select':
      return select(first, second, third);
    case 'memory':
      return {
        ...expression,
        address: first,
        write: expression.write && { address: second, data: third, enable: fourth },
      };
  }
}
