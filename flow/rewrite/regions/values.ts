// What each operation computes, as a sum of input words. A result whose bits wrap around, or are
// read in any way that is not linear, becomes an input word of its reader.
import {
  isConstant,
  type LinearCells,
  type Literal,
  literalOf,
  netOf,
  noteRead,
  type Operand,
  type Operation,
  type Reads,
} from './operations.ts';
import { addScaled, constantSum, exactValue, reduce, type Sum, type Word } from './sum.ts';

/** A longer sum is cut. More lets longer sums share adders, and costs time at each cell. */
const MOST_TERMS = 128;
/** More follows a word through more adders of its upper part, and widens the coefficients. */
const MOST_BITS_BELOW = 128;

/** An input word that stands in a port from this position upwards. */
export interface Reading {
  readonly port: string;
  readonly position: number;
  readonly word: Word;
}

export interface Value {
  readonly operation: Operation;
  /**
   * The low bits of `sum`, ending with those of the result that anything depends on. An adder that
   * reads only the upper part of a word continues that word, so its low part comes first here.
   */
  readonly nets: readonly number[];
  /** How many of the nets come before the result's own. */
  readonly below: number;
  readonly sum: Sum;
  /** The values whose sums went into this one. */
  readonly parts: readonly Value[];
  readonly readings: readonly Reading[];
}

export interface Analysis {
  readonly values: ReadonlyMap<Operation, Value>;
  /** Also by the operations that take a result for an input word. */
  readonly reads: ReadonlyMap<Operation, Reads>;
}

/** Whether a result is to be an input word of this reader, although it is linear. */
export type Cut = (driver: Operation, reader: Operation) => boolean;

/** The positions of an operand from `start` to before `end`. */
interface Span {
  readonly start: number;
  readonly end: number;
  /** Its top bit is repeated up to the top of the operand, or it is the top and says so. */
  readonly signed: boolean;
  /** It ends at the top of the operand, so that only its value modulo its width matters. */
  readonly isTop: boolean;
}

/** The nets of a value from `low` upwards, which hold the upper bits of `sum`. */
interface Part {
  readonly value: Value;
  readonly low: number;
  readonly sum: Sum;
}

/** What the operands of one operation add up to. */
interface OperandSum {
  readonly operation: Operation;
  readonly sum: Sum;
  readonly parts: Value[];
  readonly readings: Reading[];
  /** At most one part lacks its low bits: the result is then the upper part of a longer word. */
  upperPart?: Part;
}

/** How many low bits of each result matter, since no bit of a sum depends on a higher one. */
function neededWidths(
  linear: LinearCells,
  operations: readonly Operation[],
  reads: ReadonlyMap<Operation, Reads>,
): Map<Operation, number> {
  const widths = new Map<Operation, number>();
  for (const operation of operations.toReversed()) {
    let width = widths.get(operation) ?? 0;
    for (const read of reads.get(operation)!.values()) width = Math.max(width, read);
    widths.set(operation, width);
    if (width === 0) continue;
    for (const { literals } of operation.operands) {
      for (let at = 0; at < width; at++) {
        if (isConstant(literals[at])) continue;
        const net = netOf(literals[at]);
        const driver = linear.driverOf(net);
        if (driver) widths.set(driver, Math.max(widths.get(driver) ?? 0, linear.indexOf(net) + 1));
      }
    }
  }
  return widths;
}

/** The end of an operand without the copies of its top bit. */
function endOfOwnBits(literals: readonly Literal[]): number {
  let end = literals.length;
  while (end > 1 && !isConstant(literals[end - 1]) && literals[end - 2] === literals[end - 1]) {
    end--;
  }
  return end;
}

/** A span of inverted bits holds this less the word that they invert. */
function allOnes({ start, end, signed }: Span): bigint {
  return signed ? -1n : (1n << BigInt(end - start)) - 1n;
}

class Analyser {
  readonly values = new Map<Operation, Value>();
  readonly reads: ReadonlyMap<Operation, Reads>;
  private readonly linear: LinearCells;
  private readonly cut: Cut;
  private readonly words = new Map<string, Word>();

  constructor(linear: LinearCells, reads: ReadonlyMap<Operation, Reads>, cut: Cut) {
    this.linear = linear;
    this.reads = reads;
    this.cut = cut;
  }

  evaluate(operation: Operation, width: number): void {
    const total: OperandSum = { operation, sum: constantSum(0n), parts: [], readings: [] };
    for (const { port, literals, factor } of operation.operands) {
      this.addOperand(total, { port, literals: literals.slice(0, width), factor });
    }
    const { upperPart, parts, readings } = total;
    const below = upperPart?.low ?? 0;
    const own = width === operation.nets.length ? operation.nets : operation.nets.slice(0, width);
    const nets = upperPart ? upperPart.value.nets.slice(0, below).concat(own) : own;
    const sum = constantSum(0n);
    addScaled(sum, total.sum, 1n << BigInt(below));
    if (upperPart) addScaled(sum, upperPart.sum, 1n);
    const value = { operation, nets, below, sum: reduce(sum, nets.length), parts, readings };
    this.values.set(operation, value);
  }

  /** From the top down: constant bits, parts of values, and input words between them. */
  private addOperand(total: OperandSum, operand: Operand): void {
    const { literals, factor } = operand;
    const top = endOfOwnBits(literals);
    const isExtended = top < literals.length;
    const spanOf = (start: number, end: number): Span => ({
      start,
      end,
      signed: end === top && (isExtended || total.operation.signed),
      isTop: end === literals.length,
    });
    let wordEnd = top;
    const endWordAt = (start: number): void => {
      if (start < wordEnd) this.addWord(total, operand, spanOf(start, wordEnd));
      wordEnd = start;
    };
    for (let end = top; end > 0;) {
      const literal = literals[end - 1];
      if (isConstant(literal)) {
        endWordAt(end);
        if (literal === 1) total.sum.constant += factor << BigInt(end - 1);
        wordEnd = --end;
        continue;
      }
      if (end < wordEnd && (literal ^ literals[end]) & 1) endWordAt(end);
      const { start, value, low } = this.runDownFrom(literals, end);
      const part = value && this.linearPart(total, operand, spanOf(start, end), value, low);
      if (part) {
        endWordAt(end);
        this.addPart(total, operand, spanOf(start, end), part);
        wordEnd = start;
      }
      end = start;
    }
    endWordAt(0);
  }

  /** The longest run under `end` that follows the nets of one value; else the one bit. */
  private runDownFrom(
    literals: readonly Literal[],
    end: number,
  ): { start: number; value?: Value; low: number } {
    let start = end - 1;
    const net = netOf(literals[start]);
    const driver = this.linear.driverOf(net);
    const value = driver && this.values.get(driver);
    if (!value) return { start, low: 0 };
    const inversion = literals[start] & 1;
    let low = value.below + this.linear.indexOf(net);
    while (start > 0 && low > 0) {
      if (literals[start - 1] !== literalOf(value.nets[low - 1]) + inversion) break;
      start--;
      low--;
    }
    return { start, value, low };
  }

  private linearPart(
    { operation, upperPart }: OperandSum,
    { literals, factor }: Operand,
    span: Span,
    value: Value,
    low: number,
  ): Part | null {
    const { start, end, signed, isTop } = span;
    if (value.sum.terms.size >= MOST_TERMS || this.cut(value.operation, operation)) return null;
    const isPlain = start === 0 && factor === 1n && (literals[0] & 1) === 0;
    if (low > 0 && (!isPlain || upperPart || low > MOST_BITS_BELOW)) return null;
    const sum = isTop ? value.sum : exactValue(value.sum, { width: low + end - start, signed });
    return sum && { value, low, sum };
  }

  private addPart(total: OperandSum, operand: Operand, span: Span, part: Part): void {
    total.parts.push(part.value);
    if (part.low > 0) total.upperPart = part;
    else this.addSpan(total, operand, span, part.sum);
  }

  private addWord(total: OperandSum, operand: Operand, span: Span): void {
    const nets = operand.literals.slice(span.start, span.end).map(netOf);
    const key = `${span.signed} ${nets.join()}`;
    const word = this.words.get(key) ?? { nets, width: nets.length, signed: span.signed };
    this.words.set(key, word);
    for (const net of nets) noteRead(this.linear, this.reads, total.operation, net);
    total.readings.push({ port: operand.port, position: span.start, word });
    this.addSpan(total, operand, span, { terms: new Map([[word, 1n]]), constant: 0n });
  }

  private addSpan({ sum }: OperandSum, { literals, factor }: Operand, span: Span, held: Sum): void {
    const weight = factor << BigInt(span.start);
    const isInverted = (literals[span.start] & 1) === 1;
    addScaled(sum, held, isInverted ? -weight : weight);
    if (isInverted) sum.constant += weight * allOnes(span);
  }
}

/**
 * The operations come in the order of their ranks. `reads` has those of everything else, and their
 * own are added to it.
 */
export function analyse(
  linear: LinearCells,
  operations: readonly Operation[],
  reads: ReadonlyMap<Operation, Reads>,
  cut: Cut,
): Analysis {
  const widths = neededWidths(linear, operations, reads);
  const analyser = new Analyser(linear, reads, cut);
  for (const operation of operations) {
    const width = widths.get(operation)!;
    if (width > 0) analyser.evaluate(operation, width);
  }
  return { values: analyser.values, reads };
}
