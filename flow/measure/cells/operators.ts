// From Yosys's combinational cells to logic.
import { type Bit, type Cell, isNet, isSet } from '../../tools/yosys-json.ts';
import type { Adder, Word } from './adders.ts';
import { invertIf, type Literal, type Logic, not, ONE, ZERO } from './logic.ts';
import type { Multiplier } from './multipliers.ts';

/** How a mapping builds `+` and `*`. */
export interface Arithmetic {
  readonly add: Adder;
  readonly multiply: Multiplier;
}

interface Term {
  readonly word: Word;
  readonly negate: boolean;
}

function isOneBit({ word }: Term): boolean {
  return word.slice(1).every((bit) => bit === ZERO);
}

export class Operators {
  private readonly logic: Logic;
  private readonly arithmetic: Arithmetic;
  private readonly readerCounts: ReadonlyMap<Bit, number>;
  private readonly bits = new Map<Bit, Literal>([['1', ONE]]);
  /** The terms of each sum that only one cell reads, by its nets. */
  private readonly innerSums = new Map<string, readonly Term[]>();

  constructor(logic: Logic, arithmetic: Arithmetic, readerCounts: ReadonlyMap<Bit, number>) {
    this.logic = logic;
    this.arithmetic = arithmetic;
    this.readerCounts = readerCounts;
  }

  /** What is unknown or not driven is 0. */
  bitOn(net: Bit): Literal {
    return this.bits.get(net) ?? ZERO;
  }

  drive(net: Bit, bit: Literal): void {
    if (isNet(net)) this.bits.set(net, bit);
  }

  lower(cell: Cell): void {
    const result = cell.type.startsWith('$_') ? [this.gate(cell)] : this.operation(cell);
    cell.connections.Y.forEach((net, at) => this.drive(net, result[at] ?? ZERO));
  }

  private gate({ type, connections }: Cell): Literal {
    const { logic } = this;
    const [a, b, select] = ['A', 'B', 'S'].map((pin) => this.bitOn(connections[pin]?.[0]));
    if (type === '$_NOT_') return not(a);
    if (type === '$_AND_') return logic.and(a, b);
    if (type === '$_OR_') return logic.or(a, b);
    if (type === '$_MUX_') return logic.select(select, b, a);
    return invertIf(type === '$_XNOR_', logic.xor(a, b));
  }

  private operation(cell: Cell): Word {
    const { type } = cell;
    if (type === '$add' || type === '$sub') return this.sum(cell);
    if (type === '$lt' || type === '$ge')
      return [invertIf(type === '$ge', this.isLess(cell, 'A', 'B'))];
    if (type === '$gt' || type === '$le')
      return [invertIf(type === '$le', this.isLess(cell, 'B', 'A'))];
    const a = this.operand(cell, 'A');
    if (type === '$mul') return this.arithmetic.multiply(this.logic, a, this.operand(cell, 'B'));
    return this.add(
      a.map(() => ZERO),
      { word: a, negate: true },
      ZERO,
    );
  }

  private operand(cell: Cell, pin: string, width = cell.connections.Y.length): Word {
    const word = cell.connections[pin].map((net) => this.bitOn(net));
    const isSigned = isSet(cell.parameters, `${pin}_SIGNED`);
    const extension = (isSigned ? word.at(-1) : ZERO) ?? ZERO;
    return Array.from({ length: width }, (_, at) => word[at] ?? extension);
  }

  /** `first + term + extra`, or `first - term - extra`. */
  private add(first: Word, { word, negate }: Term, extra: Literal): Word {
    const second = negate ? word.map(not) : word;
    return this.arithmetic.add(this.logic, first, second, invertIf(negate, extra));
  }

  private isLess(cell: Cell, left: string, right: string): Literal {
    const width = Math.max(cell.connections.A.length, cell.connections.B.length) + 1;
    const subtrahend = { word: this.operand(cell, right, width), negate: true };
    return this.add(this.operand(cell, left, width), subtrahend, ZERO)[width - 1];
  }

  private sum(cell: Cell): Word {
    const { A, B, Y } = cell.connections;
    const first = { word: this.operand(cell, 'A'), negate: false };
    const second = { word: this.operand(cell, 'B'), negate: cell.type === '$sub' };
    const termsOn = (nets: readonly Bit[]): readonly Term[] =>
      (nets.length === Y.length && this.innerSums.get(nets.join())) || [];
    const merged =
      this.withCarryIn([...termsOn(A), second]) ??
      (second.negate ? null : this.withCarryIn([first, ...termsOn(B)]));
    if (merged !== null) return merged;
    if (Y.every((net) => this.readerCounts.get(net) === 1))
      this.innerSums.set(Y.join(), [first, second]);
    return this.add(first.word, second, ZERO);
  }

  /** Three terms take one adder if one of them can be its carry input, as in `a + b + carry`. */
  private withCarryIn(terms: readonly Term[]): Word | null {
    const carry = terms.findLast(isOneBit);
    if (terms.length !== 3 || carry === undefined) return null;
    const [first, second] = terms.filter((term) => term !== carry);
    if (first.negate || second.negate !== carry.negate) return null;
    return this.add(first.word, second, carry.word[0]);
  }
}
