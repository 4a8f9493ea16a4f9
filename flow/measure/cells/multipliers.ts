// Products of two words of one width, modulo 2 to that width.
import { csdDigits, type Digit } from '../../../generators/numbers/digits.ts';
import { prefixAdder, rippleAdder, significantWidth, type Word } from './adders.ts';
import { invertIf, isConstant, type Literal, type Logic, not, ONE, ZERO } from './logic.ts';

export type Multiplier = (logic: Logic, a: Word, b: Word) => Word;

/** A partial product, not yet shifted. */
interface Row extends Digit {
  readonly bits: Word;
}

function valueOf(constant: Word): bigint {
  const unsigned = constant.reduceRight((value, bit) => 2n * value + BigInt(bit === ONE), 0n);
  return BigInt.asIntN(constant.length, unsigned);
}

/** As few digits as CSD has, but with 2 + 1 for 4 - 1: an adder is cheaper than a subtractor. */
function cheapDigits(value: bigint): Digit[] {
  const digits = csdDigits(value).toSorted((a, b) => a.shift - b.shift);
  for (let at = digits.length - 1; at > 0; at--) {
    const [low, high] = [digits[at - 1], digits[at]];
    if (!low.negate || high.negate || high.shift !== low.shift + 2) continue;
    digits[at - 1] = { shift: low.shift, negate: false };
    digits[at] = { shift: low.shift + 1, negate: false };
  }
  return digits;
}

/** In order of shift. */
function partialProducts(logic: Logic, a: Word, b: Word): Row[] {
  const rank = (word: Word): number => (word.every(isConstant) ? 0 : significantWidth(word));
  const [factor, operand] = rank(a) < rank(b) ? [a, b] : [b, a];
  if (factor.every(isConstant)) {
    return cheapDigits(valueOf(factor)).map((digit) => ({ ...digit, bits: operand }));
  }
  const width = significantWidth(factor);
  const rows = factor.slice(0, width).map((gate, shift) => ({
    shift,
    // A top bit that is repeated weighs as a sign does.
    negate: shift === width - 1 && width < factor.length,
    bits: operand.map((bit) => logic.and(gate, bit)),
  }));
  return rows.filter(({ shift }) => factor[shift] !== ZERO);
}

function shifted({ bits, shift }: Row): Word {
  return bits.map((_, at) => bits[at - shift] ?? ZERO);
}

/** A ripple for each row. From the lowest row up, none is longer than the operand. */
export const arrayMultiplier: Multiplier = (logic, a, b) => {
  const zero = a.map(() => ZERO);
  const difference = (x: Word, y: Word): Word => rippleAdder(logic, x, y.map(not), ONE);
  let total: Word = zero;
  // Negative rows are summed as they are, until there is something to take them from.
  let isNegated = true;
  for (const row of partialProducts(logic, a, b)) {
    if (row.negate === isNegated) total = rippleAdder(logic, total, shifted(row), ZERO);
    else total = isNegated ? difference(shifted(row), total) : difference(total, shifted(row));
    isNegated &&= row.negate;
  }
  return isNegated ? difference(zero, total) : total;
};

/** The bits of each weight. No row is sign-extended: one constant makes up for all the signs. */
function columnsOf(rows: readonly Row[], width: number): Literal[][] {
  const columns = Array.from({ length: width }, (): Literal[] => []);
  let constant = 0n;
  for (const { bits, shift, negate } of rows) {
    const top = significantWidth(bits) - 1;
    for (let at = 0; at <= top && at + shift < width; at++) {
      const weight = 1n << BigInt(at + shift);
      const subtracts = negate !== (at === top);
      const bit = invertIf(subtracts, bits[at]);
      if (subtracts) constant -= weight;
      if (bit === ONE) constant += weight;
      if (!isConstant(bit)) columns[at + shift].push(bit);
    }
  }
  columns.forEach((column, at) => {
    if ((constant >> BigInt(at)) & 1n) column.push(ONE);
  });
  return columns;
}

/** Full adders bring each column down to two bits, the earliest first, for one fast adder. */
export const treeMultiplier: Multiplier = (logic, a, b) => {
  const columns = columnsOf(partialProducts(logic, a, b), a.length);
  for (let at = 0; at < columns.length; at++) {
    while (columns[at].length > 2) {
      const waiting = logic.earliestFirst(columns[at]);
      // With three bits left, a full adder would wait for a carry, and so start a ripple.
      const [x, y, z = ZERO] = waiting.splice(0, waiting.length === 3 ? 2 : 3);
      columns[at] = [...waiting, logic.parity(x, y, z)];
      columns[at + 1]?.push(logic.majority(x, y, z));
    }
  }
  const row = (index: number): Word => columns.map((column) => column[index] ?? ZERO);
  return prefixAdder(logic, row(0), row(1), ZERO);
};
