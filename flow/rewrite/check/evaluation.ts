// Cells, evaluated to bits of integers that are known as forms.
import { type Bit, type Cell, isNet, isSet } from '../../tools/yosys-json.ts';
import type { Hint } from './equivalence.ts';
import { FormSum } from './forms.ts';
import { KnownInteger, type Unknowns } from './integers.ts';

/** A bit of a known integer, or the constant zero; perhaps inverted. */
interface KnownBit {
  readonly of: KnownInteger | null;
  readonly index: number;
  readonly inverted: boolean;
  /** The net that it is a copy or an inverse of. */
  readonly net?: number;
}

const LOW: KnownBit = { of: null, index: 0, inverted: false };
const HIGH: KnownBit = { ...LOW, inverted: true };

export class Unprovable extends Error {}

function invert({ of, index, inverted, net }: KnownBit): KnownBit {
  return { of, index, inverted: !inverted, net };
}

function extend(bits: readonly KnownBit[], width: number, signed: boolean): KnownBit[] {
  const extended = bits.slice(0, width);
  while (extended.length < width) extended.push(signed ? bits[bits.length - 1] : LOW);
  return extended;
}

/** Where the run from `start` ends whose indices rise by `step` from bit to bit. */
function endOfRun(bits: readonly KnownBit[], start: number, step: 0 | 1): number {
  const { of, index, inverted } = bits[start];
  let end = start + 1;
  for (; end < bits.length; end++) {
    const next = bits[end];
    if (next.of !== of || next.inverted !== inverted) break;
    if (next.index !== index + step * (end - start)) break;
  }
  return end;
}

/** Adds the bits as an unsigned number, times `factor`. */
export function addBits(total: FormSum, bits: readonly KnownBit[], factor: bigint): FormSum {
  for (let start = 0, end; start < bits.length; start = end) {
    const { of, index, inverted } = bits[start];
    const rising = endOfRun(bits, start, 1);
    end = Math.max(rising, endOfRun(bits, start, 0));
    if (of === null && !inverted) continue;
    const ones = (1n << BigInt(end - start)) - 1n;
    const weight = inverted ? -factor : factor;
    if (inverted) total.addInteger((factor * ones) << BigInt(start));
    if (end === rising) of?.addBitsTo(total, index, index + end - start, weight, start);
    else of?.addBitsTo(total, index, index + 1, weight * ones, start);
  }
  return total;
}

function constantOf(bits: readonly KnownBit[]): bigint | null {
  return bits.every(({ of }) => of === null) ? addBits(new FormSum(), bits, 1n).constant : null;
}

export class Evaluation {
  private readonly unknowns: Unknowns;
  private readonly nets = new Map<Bit, KnownBit>().set('0', LOW).set('1', HIGH);
  private readonly gates = new Set<KnownInteger | null>();

  constructor(unknowns: Unknowns) {
    this.unknowns = unknowns;
  }

  drive(nets: readonly Bit[], of: KnownInteger): void {
    for (let index = 0; index < nets.length; index++) {
      const net = nets[index] as number;
      this.nets.set(net, { of, index, inverted: false, net });
    }
  }

  read(bits: readonly Bit[]): KnownBit[] {
    return bits.map((bit) => this.nets.get(bit) ?? this.freeBit(bit));
  }

  evaluate(cell: Cell, hints: readonly Hint[] = []): void {
    const { type, parameters, connections } = cell;
    const { Y } = connections;
    const a = this.operand(cell, 'A', hints);
    const b = connections.B ? this.operand(cell, 'B', hints) : [];
    if (type === '$not' || type === '$pos' || type.includes('sh')) {
      const bits = this.rewire(cell, a, b, isSet(parameters, 'A_SIGNED'));
      Y.forEach((net, at) => this.nets.set(net, bits[at]));
    } else if (type === '$or' && Y.length === 1) this.evaluateOr(Y, a, b);
    else if (type === '$add' || type === '$sub') this.evaluateSum(Y, a, b, type === '$sub');
    else if (type === '$neg') this.define(Y, addBits(new FormSum(), a, -1n));
    else if (type === '$mul') this.evaluateProduct(Y, a, b);
    else throw new Unprovable(`a ${type} cell is not linear`);
  }

  /** A net that no cell here drives, or an x, which may be anything each time. */
  private freeBit(bit: Bit): KnownBit {
    const of = KnownInteger.bit(this.unknowns, this.unknowns.input(0n, 1n));
    if (!isNet(bit)) return { of, index: 0, inverted: false };
    this.drive([bit], of);
    return this.nets.get(bit)!;
  }

  /** Extended to the result's width, unless the cell is a shift. */
  private operand(cell: Cell, port: string, hints: readonly Hint[]): KnownBit[] {
    const { type, parameters, connections } = cell;
    const bits = this.read(connections[port]);
    if (type.includes('sh')) return bits;
    const signed =
      isSet(parameters, 'A_SIGNED') && (!connections.B || isSet(parameters, 'B_SIGNED'));
    const extended = extend(bits, connections.Y.length, signed);
    for (const hint of hints) if (hint.port === port) this.substitute(extended, hint);
    return extended;
  }

  /** An unknown word stands for any value, so it may replace the nets that it is made of. */
  private substitute(bits: KnownBit[], { position, word }: Hint): void {
    const of = this.unknowns.word(word);
    for (let at = position; at < bits.length; at++) {
      const index = Math.min(at - position, word.nets.length - 1);
      const { net, inverted } = bits[at];
      const isAbove = index < at - position;
      if (net !== word.nets[index] || (isAbove && !word.signed)) break;
      bits[at] = { of, index, inverted, net };
    }
  }

  private rewire(cell: Cell, a: KnownBit[], b: KnownBit[], signed: boolean): KnownBit[] {
    const { type, connections } = cell;
    const width = connections.Y.length;
    if (type === '$pos') return a;
    if (type === '$not') return a.map(invert);
    const amount = constantOf(b);
    if (amount === null) throw new Unprovable('it shifts by a signal');
    const wide = extend(a, Math.max(a.length, width), signed);
    const by = Math.min(Number(amount), wide.length);
    if (type === '$shl' || type === '$sshl') return extend([], by, false).concat(wide);
    if (type !== '$shr' && type !== '$sshr') throw new Unprovable(`a ${type} cell is not linear`);
    return extend(wide, by + width, signed && type === '$sshr').slice(by);
  }

  private define(nets: readonly Bit[], total: FormSum): void {
    this.drive(nets, new KnownInteger(this.unknowns, total.finish(), nets.length));
  }

  /** a or b = (a + b + (a + b) mod 2) / 2. */
  private evaluateOr(nets: readonly Bit[], a: KnownBit[], b: KnownBit[]): void {
    const both = addBits(addBits(new FormSum(), a, 1n), b, 1n).finish();
    const odd = this.unknowns.remainder(both, 1n);
    const gate = KnownInteger.bit(
      this.unknowns,
      new FormSum().add(both, 1n, -1n).add(odd, 1n, -1n),
    );
    this.gates.add(gate);
    this.drive(nets, gate);
  }

  private evaluateSum(
    nets: readonly Bit[],
    a: KnownBit[],
    b: KnownBit[],
    subtracts: boolean,
  ): void {
    const sign = subtracts ? -1n : 1n;
    if (a[0].of !== null || !this.gates.has(b[0].of) || a[0].inverted === subtracts) {
      this.define(nets, addBits(addBits(new FormSum(), a, 1n), b, sign));
      return;
    }
    // In the lowest position, 1 + c and 0 - c only pass c on as a carry or a borrow.
    this.nets.set(nets[0], subtracts ? b[0] : invert(b[0]));
    const upper = addBits(addBits(new FormSum(), a.slice(1), 1n), b.slice(1), sign);
    this.define(nets.slice(1), addBits(upper, [b[0]], sign));
  }

  private evaluateProduct(nets: readonly Bit[], a: KnownBit[], b: KnownBit[]): void {
    const [varying, fixed] = b.every(({ of }) => of === null) ? [a, b] : [b, a];
    const factor = constantOf(fixed);
    if (factor === null) throw new Unprovable('it multiplies two signals');
    this.define(nets, addBits(new FormSum(), varying, BigInt.asIntN(nets.length, factor)));
  }
}
