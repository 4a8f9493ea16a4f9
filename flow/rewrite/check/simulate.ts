// Runs both sides gate by gate. Each net holds 32 vectors, one in each bit of a machine integer.
import type { Random } from '../../../generators/numbers/random.ts';
import { type Bit, type Cell, isSet } from '../../tools/yosys-json.ts';
import type { Equivalence, InputWord, Side } from './equivalence.ts';

/** Of 32 vectors each, like the next. More find rarer faults, and slow the check of each region. */
const CORNER_ROUNDS = 4;
const RANDOM_ROUNDS = 4;
const ROUNDS = CORNER_ROUNDS + RANDOM_ROUNDS;

/** Where a net's vectors start in the memory of a run. */
type Address = number;
const ZEROS: Address = 0;
const ONES: Address = ROUNDS;
const FIRST_FREE: Address = 2 * ROUNDS;

/** One serves many checks in turn, since fresh memory for each would cost more than the gates. */
export class Simulator {
  private memory = new Int32Array(1024 * ROUNDS).fill(-1, ONES, FIRST_FREE);
  private used = FIRST_FREE;
  private readonly random: Random;

  constructor(random: Random) {
    this.random = random;
  }

  clear(): void {
    this.memory.fill(0, FIRST_FREE, this.used);
    this.used = FIRST_FREE;
  }

  private allocate(count: number): Address[] {
    while (this.used + count * ROUNDS > this.memory.length) {
      const larger = new Int32Array(2 * this.memory.length);
      larger.set(this.memory);
      this.memory = larger;
    }
    const addresses: Address[] = [];
    for (; addresses.length < count; this.used += ROUNDS) addresses.push(this.used);
    return addresses;
  }

  randomBit(): Address {
    const [address] = this.allocate(1);
    for (let round = 0; round < ROUNDS; round++)
      this.memory[address + round] = this.random.nextWord();
    return address;
  }

  /**
   * In a corner vector, the lowest bit, the top bit and those between are each all low or all high:
   * 0, 1, -1, both ends of the range and their neighbours. In the first eight, all words agree.
   */
  randomWord(width: number): Address[] {
    const addresses: Address[] = [];
    while (addresses.length < width) addresses.push(this.randomBit());
    for (let round = 0; round < CORNER_ROUNDS; round++) {
      const [lowest, between, top] = [0xaa, 0xcc, 0xf0].map((common) =>
        round === 0 ? (this.random.nextWord() << 8) | common : this.random.nextWord(),
      );
      for (const address of addresses) this.memory[address + round] = between;
      this.memory[addresses[0] + round] = lowest;
      this.memory[addresses[width - 1] + round] = top;
    }
    return addresses;
  }

  add(a: readonly Address[], b: readonly Address[], subtracts: boolean): Address[] {
    const result = this.allocate(a.length);
    const { memory } = this;
    const inversion = subtracts ? -1 : 0;
    for (let round = 0; round < ROUNDS; round++) {
      let carry = inversion;
      for (let at = 0; at < a.length; at++) {
        const first = memory[a[at] + round];
        const second = memory[b[at] + round] ^ inversion;
        memory[result[at] + round] = first ^ second ^ carry;
        carry = (first & second) | (carry & (first ^ second));
      }
    }
    return result;
  }

  multiply(a: readonly Address[], b: readonly Address[]): Address[] {
    const result = this.allocate(a.length);
    const { memory } = this;
    for (let shift = 0; shift < b.length; shift++) {
      for (let round = 0; round < ROUNDS && b[shift] !== ZEROS; round++) {
        let carry = 0;
        for (let at = shift; at < a.length; at++) {
          const total = memory[result[at] + round];
          const row = memory[a[at - shift] + round] & memory[b[shift] + round];
          memory[result[at] + round] = total ^ row ^ carry;
          carry = (total & row) | (carry & (total ^ row));
        }
      }
    }
    return result;
  }

  bitwise(
    a: readonly Address[],
    b: readonly Address[],
    gate: (x: number, y: number) => number,
  ): Address[] {
    const result = this.allocate(a.length);
    const { memory } = this;
    result.forEach((address, at) => {
      for (let round = 0; round < ROUNDS; round++) {
        memory[address + round] = gate(memory[a[at] + round], memory[b[at] + round]);
      }
    });
    return result;
  }

  areEqual(a: Address, b: Address): boolean {
    for (let round = 0; round < ROUNDS; round++) {
      if (this.memory[a + round] !== this.memory[b + round]) return false;
    }
    return true;
  }
}

function widen(addresses: readonly Address[], width: number, signed: boolean): Address[] {
  const widened = addresses.slice(0, width);
  while (widened.length < width) widened.push(signed ? addresses[addresses.length - 1] : ZEROS);
  return widened;
}

/** A barrel shifter, so that the amount need not be known for a constant. */
function shift(
  run: Simulator,
  { type, parameters, connections }: Cell,
  a: Address[],
  b: Address[],
): Address[] {
  const signed = isSet(parameters, 'A_SIGNED');
  let word = widen(a, Math.max(a.length, connections.Y.length), signed);
  const above = signed && type === '$sshr' ? a[a.length - 1] : ZEROS;
  b.forEach((select, stage) => {
    if (select === ZEROS) return;
    const by = (type.endsWith('l') ? -1 : 1) * 2 ** stage;
    const moved = word.map((_, at) => (at + by < 0 ? ZEROS : (word[at + by] ?? above)));
    const selects = word.map(() => select);
    const changes = run.bitwise(word, moved, (x, y) => x ^ y);
    const selected = run.bitwise(changes, selects, (x, y) => x & y);
    word = run.bitwise(word, selected, (x, y) => x ^ y);
  });
  return word;
}

function evaluate(
  run: Simulator,
  cell: Cell,
  read: (bits: readonly Bit[]) => Address[],
): Address[] {
  const { type, parameters, connections } = cell;
  const { A, B, Y } = connections;
  if (/^\$s?sh[lr]$/.test(type)) return shift(run, cell, read(A), read(B));
  const signed = isSet(parameters, 'A_SIGNED') && (!B || isSet(parameters, 'B_SIGNED'));
  const a = widen(read(A), Y.length, signed);
  const b = B ? widen(read(B), Y.length, signed) : widen([], Y.length, false);
  switch (type) {
    case '$pos':
      return a;
    case '$not':
      return run.bitwise(a, a, (x) => ~x);
    case '$or':
      return run.bitwise(a, b, (x, y) => x | y);
    case '$neg':
      return run.add(b, a, true);
    case '$add':
    case '$sub':
      return run.add(a, b, type === '$sub');
    case '$mul':
      return run.multiply(a, b);
    default:
      throw new TypeError(`A region has no ${type} cell.`);
  }
}

/** Gives the function that reads the side's nets. One that nothing drives is random. */
function runSide(
  run: Simulator,
  side: Side,
  nets: Map<Bit, Address>,
): (bits: readonly Bit[]) => Address[] {
  nets.set('0', ZEROS).set('1', ONES);
  const read = (bits: readonly Bit[]): Address[] =>
    bits.map((bit) => nets.get(bit) ?? nets.set(bit, run.randomBit()).get(bit)!);
  for (const cell of side.cells) {
    const result = evaluate(run, cell, read);
    cell.connections.Y.forEach((net, at) => nets.set(net, result[at]));
  }
  return read;
}

function connect(
  words: readonly InputWord['nets'][],
  addresses: readonly Address[][],
): Map<Bit, Address> {
  const nets = new Map<Bit, Address>();
  words.forEach((word, index) => word.forEach((net, at) => nets.set(net, addresses[index][at])));
  return nets;
}

/** Null where the sides agree on every vector, and else where they do not. */
export function simulate({ before, after, inputs }: Equivalence, run: Simulator): string | null {
  run.clear();
  const words = inputs.map(({ nets }) => nets);
  const stimuli = words.map(({ length }) => run.randomWord(length));
  const readBefore = runSide(run, before, connect(words, stimuli));
  const readAfter = runSide(run, after, connect(after.inputs, words.map(readBefore)));
  for (const [index, bits] of before.outputs.entries()) {
    const [wanted, found] = [readBefore(bits), readAfter(after.outputs[index])];
    const wrong = wanted.findIndex((address, at) => !run.areEqual(address, found[at]));
    if (wrong >= 0) return `bit ${wrong} of output ${index} differs in simulation`;
  }
  return null;
}
