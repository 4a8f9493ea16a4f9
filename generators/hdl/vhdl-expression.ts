// An expression of one bit is a std_logic. A wider one is printed as the array type that its reader
// asks for, so conversions stand only where a signal or a product has another type.
import {
  type BinaryOperator,
  type Expression,
  operandsOf,
  type Signal,
} from '../circuit/expression.ts';
import { abs } from '../numbers/integers.ts';
import type { WordFormat } from '../numbers/range.ts';
import { extendsSign, narrowFactors } from './factors.ts';

export type VhdlType = 'std_logic' | 'std_logic_vector' | 'signed' | 'unsigned';

type Of<Kind> = Expression & { kind: Kind };

const WORD_OPERATORS: Record<BinaryOperator, string> = {
  add: '+',
  subtract: '-',
  and: 'and',
  or: 'or',
  xor: 'xor',
};
const BIT_OPERATORS = { ...WORD_OPERATORS, add: 'xor', subtract: 'xor' };
/** In bits. Binary shows the pattern of a short literal, and decimal the value of a long one. */
const LONGEST_BINARY_LITERAL = 4;

/** A piece of VHDL. An `open` one has an operator outside all brackets. */
interface Text {
  readonly text: string;
  readonly open?: boolean;
}

export function isScalar({ width, signed }: WordFormat): boolean {
  return width === 1 && !signed;
}

function closed({ text, open }: Text): string {
  return open ? `(${text})` : text;
}

function joined(operator: string, operands: readonly Text[]): Text {
  if (operands.length === 1) return operands[0];
  return { text: operands.map(closed).join(` ${operator} `), open: true };
}

function converted(text: string, from: VhdlType, to: VhdlType): Text {
  return { text: from === to ? text : `${to}(${text})` };
}

function literal(value: bigint, width: number): string {
  if (width > LONGEST_BINARY_LITERAL) return `${width}d"${value}"`;
  return `"${value.toString(2).padStart(width, '0')}"`;
}

/** GHDL 2.0's synthesis loses the sign of such a literal, or crashes. It is right on a signal. */
function failsAsLiteral(value: bigint, width: number, productWidth: number): boolean {
  return productWidth > 32 && productWidth <= 64 && (value < 0n || width > 32);
}

function readsSignal(expression: Expression): boolean {
  return expression.kind === 'slice' || operandsOf(expression).some(readsSignal);
}

export class VhdlExpressions {
  /** The types for which the function `choose` was called, since `when` cannot be nested. */
  readonly chosenTypes = new Set<VhdlType>();
  /** The signals that stand for constant factors, with their values. */
  readonly heldFactors = new Map<Signal, string>();
  private readonly top: string;
  private readonly ports: ReadonlySet<string>;

  constructor(top: string, ports: readonly Signal[]) {
    this.top = top;
    this.ports = new Set(ports.map(({ name }) => name));
  }

  typeOf(signal: Signal): VhdlType {
    if (isScalar(signal)) return 'std_logic';
    if (this.ports.has(signal.name)) return 'std_logic_vector';
    return signal.signed ? 'signed' : 'unsigned';
  }

  assignment(target: Signal, value: Expression): string {
    const name = target.width === 1 ? this.bitOf(target, 0) : target.name;
    return `${name} <= ${this.alternatives(value, this.typeOf(target))};`;
  }

  /** A word of a memory, which is always a vector. */
  word(value: Expression): string {
    const { text } = this.print(value, 'unsigned');
    return value.width === 1 ? `unsigned'(0 => ${text})` : text;
  }

  /** An address that is unknown, before the first reset, counts as 0 without a warning. */
  index(address: Expression): string {
    return `to_integer(to_01(unsigned'(${this.word(address)})))`;
  }

  condition(bit: Expression): string {
    if (!readsSignal(bit)) return `${this.qualified(bit, 'std_logic')} = '1'`;
    const [tested, level] = bit.kind === 'not' ? [bit.operand, 0] : [bit, 1];
    return `${closed(this.print(tested, 'std_logic'))} = '${level}'`;
  }

  private alternatives(value: Expression, type: VhdlType): string {
    if (value.kind !== 'select') return this.print(value, type).text;
    const { condition, whenHigh, whenLow } = value;
    const first = this.print(whenHigh, type).text;
    return `${first} when ${this.condition(condition)} else ${this.alternatives(whenLow, type)}`;
  }

  private print(expression: Expression, wanted: VhdlType): Text {
    const { width } = expression;
    const type = width === 1 ? 'std_logic' : wanted;
    switch (expression.kind) {
      case 'slice':
        return this.slice(expression, type);
      case 'constant':
        return { text: width === 1 ? `'${expression.value}'` : literal(expression.value, width) };
      case 'repeat':
        return { text: `(${width - 1} downto 0 => ${this.print(expression.bit, type).text})` };
      case 'concat':
        return this.concatenation(expression.parts, type);
      case 'not':
        return { text: `not ${closed(this.print(expression.operand, type))}`, open: true };
      case 'binary':
        return this.binary(expression, type);
      case 'equals':
        return this.equality(expression);
      case 'select': {
        this.chosenTypes.add(type);
        const operands = operandsOf(expression).map((operand) => this.print(operand, type).text);
        return { text: `choose(${operands.join(', ')})` };
      }
      case 'product':
      case 'multiply':
        return this.product(expression, type);
      case 'memory':
        throw new TypeError('A memory is read only by its register.');
    }
  }

  /** For where the context does not tell the type, and literals or single bits would not either. */
  private qualified(expression: Expression, wanted: VhdlType): string {
    const { text } = this.print(expression, wanted);
    if (expression.kind === 'slice') return text;
    if (expression.kind === 'repeat') return `${wanted}'${text}`;
    return `${expression.width === 1 ? 'std_logic' : wanted}'(${text})`;
  }

  private bitOf(signal: Signal, position: number): string {
    return isScalar(signal) ? signal.name : `${signal.name}(${position})`;
  }

  private slice({ signal, low, width }: Of<'slice'>, type: VhdlType): Text {
    if (width === 1) return { text: this.bitOf(signal, low) };
    const bounds = width === signal.width ? '' : `(${low + width - 1} downto ${low})`;
    return converted(signal.name + bounds, this.typeOf(signal), type);
  }

  private concatenation(parts: readonly Expression[], type: VhdlType): Text {
    const texts: Text[] = [];
    for (let at = 0; at < parts.length; at++) {
      const [part, next] = parts.slice(at, at + 2);
      if (next?.width > 1 && extendsSign(part, next)) {
        const extended = `resize(${this.print(next, 'signed').text}, ${part.width + next.width})`;
        texts.push(converted(extended, 'signed', type));
        at++;
      } else {
        texts.push(this.print(part, type));
      }
    }
    return joined('&', texts);
  }

  private binary(expression: Of<'binary'>, type: VhdlType): Text {
    const { operator, left, right } = expression;
    if (type === 'std_logic_vector') {
      return converted(this.qualified(expression, 'unsigned'), 'unsigned', type);
    }
    const operators = type === 'std_logic' ? BIT_OPERATORS : WORD_OPERATORS;
    return joined(operators[operator], [this.print(left, type), this.print(right, type)]);
  }

  /** Unlike `=`, the matching operator gives a bit, and passes unknown bits on without a warning. */
  private equality({ left, right }: Of<'equals'>): Text {
    const typed = { text: this.qualified(left, 'unsigned') };
    return joined('?=', [typed, this.print(right, 'unsigned')]);
  }

  private constantFactor(bits: Of<'constant'>, type: VhdlType, productWidth: number): Text {
    const { width } = bits;
    const value = type === 'signed' ? BigInt.asIntN(width, bits.value) : bits.value;
    const text = `${value < 0n ? '-' : ''}${type}'(${width}d"${abs(value)}")`;
    if (!failsAsLiteral(value, width, productWidth)) return { text, open: value < 0n };
    const name = `${this.top}_factor${this.heldFactors.size}`;
    this.heldFactors.set({ name, width, signed: type === 'signed' }, text);
    return { text: name };
  }

  private factor(bits: Expression, type: VhdlType, productWidth: number): Text {
    if (bits.kind === 'constant') return this.constantFactor(bits, type, productWidth);
    if (bits.width === 1) return { text: `${type}'(0 => ${this.print(bits, type).text})` };
    return { text: this.qualified(bits, type) };
  }

  private product(expression: Of<'product' | 'multiply'>, type: VhdlType): Text {
    const { width } = expression;
    if (width === 1) {
      const bits = operandsOf(expression).map((operand) => this.print(operand, type));
      const factor = expression.kind === 'product' ? [{ text: `'${expression.factor & 1n}'` }] : [];
      return joined('and', [...bits, ...factor]);
    }
    const { left, right, signed } = narrowFactors(expression);
    const fullWidth = left.width + right.width;
    const own = signed ? 'signed' : 'unsigned';
    const full = joined(
      '*',
      [left, right].map((bits) => this.factor(bits, own, fullWidth)),
    ).text;
    // Where it cuts a signed word, resize keeps the old sign bit.
    const resizedAs = fullWidth > width ? 'unsigned' : own;
    return converted(`resize(${converted(full, own, resizedAs).text}, ${width})`, resizedAs, type);
  }
}
