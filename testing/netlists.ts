// Random expression netlists for tests, and a plain evaluator of netlists in integers.
import {
  type Bit,
  type Cell,
  constantBits,
  isSet,
  type Module,
  operatorCell,
  TRUE,
  type Wire,
} from '../flow/tools/yosys-json.ts';
import type { Random } from '../generators/numbers/random.ts';

export interface Shape {
  readonly cells: number;
  readonly inputBits: number;
  readonly constantBits: number;
  /** Whether x bits may appear. */
  readonly unknowns: boolean;
}

export class ModuleMaker {
  readonly ports: Record<string, Wire & { direction: string }> = {};
  readonly cells: Record<string, Cell> = {};
  readonly netnames: Record<string, Wire> = {};
  private netCount = 2;

  nets(width: number): number[] {
    return Array.from({ length: width }, () => this.netCount++);
  }

  input(name: string, width: number): number[] {
    const bits = this.nets(width);
    this.ports[name] = { direction: 'input', bits };
    return bits;
  }

  output(name: string, bits: readonly Bit[]): void {
    this.ports[name] = { direction: 'output', bits };
  }

  cell(type: string, operands: Cell['connections'], width: number, signed = false): number[] {
    const Y = this.nets(width);
    const cell = operatorCell(type, { ...operands, Y }, signed);
    const shifts: Cell['parameters'] = type.includes('sh') ? { B_SIGNED: '0' } : {};
    this.cells[`$c${Y[0]}`] = { ...cell, parameters: { ...cell.parameters, ...shifts } };
    return Y;
  }

  finish(): Module {
    const { ports, cells, netnames } = this;
    return { ports, cells, netnames };
  }
}

const KINDS = [
  ...['$mul', '$mul', '$mul', '$mul', '$add', '$add', '$add', '$sub', '$sub', 'upper', 'upper'],
  ...['$neg', '$not', '$pos', '$shl', '$sshl', '$shr', '$sshr', '$xor', 'square'],
];

class RandomModule extends ModuleMaker {
  private readonly words: Bit[][] = [];
  private readonly random: Random;
  private readonly shape: Shape;
  private readonly mostlySigned: number;

  constructor(random: Random, shape: Shape) {
    super();
    this.random = random;
    this.shape = shape;
    this.mostlySigned = random.pick([0, 0.5, 1, 1]);
    for (let left = random.below(3); left >= 0; left--) {
      const width = random.chance(0.12) ? 1 : 1 + random.below(shape.inputBits);
      this.words.push(this.input(`x${left}`, width));
    }
    const inputs = this.words.length;
    for (let left = random.below(shape.cells); left >= 0; left--) this.words.push(this.word());
    this.words.slice(inputs).forEach((bits, at, all) => {
      if (at === all.length - 1 || random.chance(0.35)) this.output(`y${at}`, this.someOf(bits));
      const attributes: Wire['attributes'] = random.chance(0.08) ? { keep: TRUE } : {};
      this.netnames[`w${at}`] = { bits, attributes };
    });
  }

  private someOf(bits: Bit[]): Bit[] {
    const { random } = this;
    const high = random.chance(0.2) ? 1 + random.below(bits.length) : bits.length;
    return bits.slice(random.chance(0.15) ? random.below(high) : 0, high);
  }

  private constant(): Bit[] {
    const width = 1 + this.random.below(this.shape.constantBits);
    return constantBits(this.random.bits(width), width);
  }

  private operand(signed: boolean): Bit[] {
    const { random, words } = this;
    const some = (bit: Bit): Bit[] => new Array<Bit>(1 + random.below(6)).fill(bit);
    let bits = this.someOf(random.pick(random.chance(0.4) ? words.slice(-2) : words));
    if (random.chance(0.06)) bits = [...bits, ...this.someOf(random.pick(words))];
    if (random.chance(0.15)) bits = [...some(random.chance(0.8) ? '0' : '1'), ...bits];
    if (random.chance(signed ? 0.2 : 0.05)) bits = [...bits, ...some(bits.at(-1)!)];
    if (random.chance(0.08)) bits = [...bits, ...some(random.chance(0.8) ? '0' : '1')];
    if (this.shape.unknowns && random.chance(0.02))
      bits = bits.with(random.below(bits.length), 'x');
    return bits.slice(0, 64);
  }

  /** Mostly wide enough for every result, and else so narrow that it wraps. */
  private widthFor(exact: number): number {
    const { random } = this;
    return Math.min(random.chance(0.25) ? 1 + random.below(exact) : exact + random.below(3), 72);
  }

  private word(): Bit[] {
    const { random } = this;
    const kind = random.pick(KINDS);
    const signed = random.chance(this.mostlySigned);
    const A = this.operand(signed);
    if (kind.includes('sh')) {
      const B = constantBits(random.bits(3), 3);
      return this.cell(kind, { A, B }, this.widthFor(A.length + 4), signed);
    }
    if (['$neg', '$not', '$pos'].includes(kind)) {
      return this.cell(kind, { A }, this.widthFor(A.length + 1), signed);
    }
    const B = kind === '$mul' || random.chance(0.15) ? this.constant() : this.operand(signed);
    if (kind === 'upper') {
      const low = random.below(A.length);
      const width = this.widthFor(Math.max(A.length - low, B.length) + 1);
      const upper = this.cell(random.pick(['$add', '$sub']), { A: A.slice(low), B }, width, signed);
      return [...A.slice(0, low), ...upper];
    }
    const type = kind === 'square' ? '$mul' : kind;
    const exact = type === '$mul' ? A.length + B.length : Math.max(A.length, B.length) + 1;
    const operands = random.chance(0.5) ? { A, B } : { A: B, B: A };
    const Y = this.cell(type, operands, this.widthFor(exact), signed);
    const name = `$c${Y[0]}`;
    if (random.chance(0.03)) this.cells[name] = { ...this.cells[name], attributes: { keep: TRUE } };
    return Y;
  }
}

export function randomModule(random: Random, shape: Shape): Module {
  return new RandomModule(random, shape).finish();
}

const OPERATORS: Record<string, (a: bigint, b: bigint, width: number) => bigint> = {
  $add: (a, b) => a + b,
  $sub: (a, b) => a - b,
  $mul: (a, b) => a * b,
  $xor: (a, b) => a ^ b,
  $or: (a, b) => a | b,
  $neg: (a) => -a,
  $not: (a) => ~a,
  $pos: (a) => a,
  $shl: (a, b) => a << b,
  $sshl: (a, b) => a << b,
  $shr: (a, b, width) => BigInt.asUintN(width, a) >> b,
  $sshr: (a, b) => a >> b,
};

/** Reads any word of a module without registers, and takes x for 0. Throws at a loop or an open net. */
export function evaluator(
  { ports, cells }: Module,
  inputs: Record<string, bigint>,
): (bits: readonly Bit[]) => bigint {
  const levels = new Map<Bit, bigint>([
    ['0', 0n],
    ['1', 1n],
    ['x', 0n],
  ]);
  const drive = (bits: readonly Bit[], value: bigint): void =>
    bits.forEach((bit, at) => levels.set(bit, (value >> BigInt(at)) & 1n));
  const drivers = new Map<Bit, Cell>();
  for (const cell of Object.values(cells)) {
    for (const net of cell.connections.Y) {
      if (drivers.has(net)) throw new Error(`Net ${net} has two drivers.`);
      drivers.set(net, cell);
    }
  }
  for (const name in inputs) drive(ports[name].bits, inputs[name]);

  function run({ type, parameters, connections }: Cell): void {
    const { A, Y } = connections;
    for (const net of Y) drivers.delete(net);
    const [a, b] = ['A', 'B'].map((port) => {
      const bits = connections[port] ?? [];
      const value = read(bits);
      return isSet(parameters, `${port}_SIGNED`) ? BigInt.asIntN(bits.length, value) : value;
    });
    drive(Y, OPERATORS[type](a, b, Math.max(A.length, Y.length)));
  }

  function read(bits: readonly Bit[]): bigint {
    return bits.reduceRight<bigint>((value, bit) => {
      if (drivers.has(bit)) run(drivers.get(bit)!);
      if (!levels.has(bit)) throw new Error(`Net ${bit} is open, or in a loop.`);
      return 2n * value + levels.get(bit)!;
    }, 0n);
  }

  return read;
}

/** Values for a module's inputs, often at the ends of their ranges. */
export function randomInputs({ ports }: Module, random: Random): Record<string, bigint> {
  const inputs = Object.entries(ports).filter(([, { direction }]) => direction === 'input');
  return Object.fromEntries(
    inputs.map(([name, { bits }]) => {
      const half = 1n << BigInt(bits.length - 1);
      const corner = random.pick([0n, -1n, half, half - 1n]);
      return [name, random.chance(0.4) ? corner : random.bits(bits.length)];
    }),
  );
}
