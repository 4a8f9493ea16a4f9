// The Boolean expressions of `function`, `when` and their like.
import { type Attribute, LibertyFault, quote } from './syntax.ts';

export type Expression =
  | { readonly kind: 'constant'; readonly value: boolean }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'not' | 'and' | 'or' | 'xor'; readonly operands: readonly Expression[] };

const TOKENS = /[\w.]+(?:\[[\d:]+\])?|&&|\|\||\S/g;
/** More admits deeper expressions, and comes closer to overflowing the stack. */
const DEEPEST_NESTING = 200;

/** From the loosest to the tightest. Unlike in Verilog, XOR binds tighter than AND. */
const OPERATORS = [
  { kind: 'or', signs: ['+', '|', '||'] },
  { kind: 'and', signs: ['*', '&', '&&'] },
  { kind: 'xor', signs: ['^'] },
] as const;

function not(operand: Expression): Expression {
  return { kind: 'not', operands: [operand] };
}

export function parseExpression(attribute: Attribute): Expression {
  const text = attribute.values.join(' ');
  // A name that starts with a digit stands in escaped quotes.
  const tokens: readonly string[] = text.replaceAll('\\"', '').match(TOKENS) ?? [];
  let at = 0;

  const fail = (): never => {
    throw new LibertyFault(`${attribute.name} ${quote(text)} is no Boolean expression`, attribute);
  };
  const take = (...signs: readonly string[]): boolean => signs.includes(tokens[at]) && ++at > 0;
  const startsOperand = (): boolean => /^[\w(!]/.test(tokens[at] ?? '');

  function chain(level: number, depth: number): Expression {
    if (level === OPERATORS.length) return operand(depth);
    const { kind, signs } = OPERATORS[level];
    const operands = [chain(level + 1, depth)];
    // Operands side by side are ANDed.
    while (take(...signs) || (kind === 'and' && startsOperand())) {
      operands.push(chain(level + 1, depth));
    }
    return operands.length === 1 ? operands[0] : { kind, operands };
  }

  function operand(depth: number): Expression {
    if (depth > DEEPEST_NESTING || !startsOperand()) fail();
    if (take('!')) return not(operand(depth + 1));
    const inner = take('(') ? bracketed(depth + 1) : leaf(tokens[at++]);
    let inverted = false;
    while (take("'")) inverted = !inverted;
    return inverted ? not(inner) : inner;
  }

  function bracketed(depth: number): Expression {
    const inner = chain(0, depth);
    return take(')') ? inner : fail();
  }

  const expression = chain(0, 0);
  return at === tokens.length ? expression : fail();
}

function leaf(token: string): Expression {
  if (token === '0' || token === '1') return { kind: 'constant', value: token === '1' };
  return { kind: 'name', name: token };
}

/** Sorted, and each once. */
export function namesIn(expression: Expression): string[] {
  if (expression.kind === 'constant') return [];
  if (expression.kind === 'name') return [expression.name];
  return [...new Set(expression.operands.flatMap(namesIn))].sort();
}

/** The value in many cases at once, a bit for each. Inverting sets the bits above them too. */
export function evaluate(expression: Expression, valueOf: (name: string) => bigint): bigint {
  if (expression.kind === 'constant') return expression.value ? -1n : 0n;
  if (expression.kind === 'name') return valueOf(expression.name);
  const values = expression.operands.map((operand) => evaluate(operand, valueOf));
  switch (expression.kind) {
    case 'not':
      return ~values[0];
    case 'and':
      return values.reduce((a, b) => a & b);
    case 'or':
      return values.reduce((a, b) => a | b);
    case 'xor':
      return values.reduce((a, b) => a ^ b);
  }
}

/** The truth table of one of `count` inputs. */
export function inputColumn(index: number, count: number): bigint {
  const run = 1n << BigInt(index);
  let column = ((1n << run) - 1n) << run;
  for (let filled = index + 1; filled < count; filled++) column |= column << (1n << BigInt(filled));
  return column;
}

/** Bit i0 + 2 i1 + … is the value for the inputs i0, i1, …, which must hold every name in it. */
export function truthTableOf(expression: Expression, inputs: readonly string[]): bigint {
  const value = evaluate(expression, (name) => inputColumn(inputs.indexOf(name), inputs.length));
  return BigInt.asUintN(2 ** inputs.length, value);
}
