// An iCE40 carry chain cannot invert an operand, but the LUT that makes a sum bit inverts it for
// free. And any chain may work on complements: a + b = ~(~a - b), and a - b = ~(~a + b). So a
// subtractor needs no inverters if its neighbours work in the right polarities, which are chosen here.
import { type BitNetlist, isConstant, type Literal, netOf } from '../bits/bit-netlist.ts';
import type { Expression, Signal } from '../circuit/expression.ts';
import type { Random } from '../numbers/random.ts';
import { anneal, type Annealing, geometricCooling } from '../search/annealing.ts';
import { Budget } from '../search/budget.ts';

export interface Polarities {
  /** The additions that work on complements. */
  readonly complemented: ReadonlySet<Expression>;
  /** For each register, whether each bit is stored inverted. */
  readonly inverted: ReadonlyMap<Signal, readonly boolean[]>;
}

/** Moves for each chain in a round, and in all rounds. More saves inverters, and takes longer. */
const SWEEPS = 60;
const MOST_MOVES = 120_000;
/** Larger groups, and more probes for their members, reach further but make each move dearer. */
const LARGEST_GROUP = 32;
const PROBES = 3;
/** In inverters. */
const TEMPERATURES = { initial: 10, final: 1 };

/**
 * Counts inverters as chains change their polarity. A bit keeps its polarity through registers, so
 * each place on its way that wants the other one needs an inverter.
 */
class InverterTally {
  /** For each net, the literal ahead of all registers that it is a copy of. */
  private readonly origins: Int32Array;
  private readonly isSum: Uint8Array;
  private readonly readers: Int32Array;
  /** For each literal at an origin, how many nets on its way are read in that polarity. */
  private readonly places: Int32Array;
  inverters = 0;

  constructor({ netCount, chains, registers }: BitNetlist) {
    this.origins = Int32Array.from({ length: netCount }, (_, net) => 2 * net);
    this.isSum = new Uint8Array(netCount);
    this.readers = new Int32Array(2 * netCount);
    this.places = new Int32Array(2 * netCount);
    for (const { sum } of chains) for (const bit of sum) this.isSum[netOf(bit)] = 1;
    for (const { inputs, outputs } of registers) {
      outputs.forEach((bit, at) => (this.origins[netOf(bit)] = this.originOf(inputs[at])));
    }
  }

  addReader(literal: Literal): void {
    if (this.readers[literal]++ === 0) this.movePlaces(literal, 1, 0);
  }

  /** A reader of each literal, or of its inverse if `isTurned` is 1, takes the other polarity. */
  turnReaders(literals: Int32Array, isTurned: number): void {
    const { readers } = this;
    for (let at = 0; at < literals.length; at++) {
      const literal = literals[at] ^ isTurned;
      const lost = --readers[literal] === 0 ? -1 : 0;
      const gained = readers[literal ^ 1]++ === 0 ? 1 : 0;
      if (lost !== gained) this.movePlaces(literal, lost, gained);
    }
  }

  isRead(literal: Literal): boolean {
    return this.readers[literal] > 0;
  }

  /** Whether the inverse of this literal is what comes out of its origin. */
  arrivesInverted(literal: Literal): boolean {
    const origin = this.originOf(literal);
    const net = netOf(origin);
    const isMadeInverted = this.isSum[net] === 1 && this.places[2 * net + 1] > this.places[2 * net];
    return isMadeInverted !== Boolean(origin & 1);
  }

  private movePlaces(literal: Literal, own: number, inverse: number): void {
    const origin = this.originOf(literal);
    const before = this.invertersAt(netOf(origin));
    this.places[origin] += own;
    this.places[origin ^ 1] += inverse;
    this.inverters += this.invertersAt(netOf(origin)) - before;
  }

  private originOf(literal: Literal): Literal {
    return this.origins[netOf(literal)] ^ (literal & 1);
  }

  private invertersAt(net: number): number {
    const inverted = this.places[2 * net + 1];
    return this.isSum[net] ? Math.min(inverted, this.places[2 * net]) : inverted;
  }
}

function invertedRegisters(netlist: BitNetlist, tally: InverterTally): Polarities['inverted'] {
  const passedOn = new Set(netlist.registers.flatMap(({ inputs }) => inputs.map(netOf)));
  const isStoredInverted = (bit: Literal): boolean => {
    // The last register holds what its readers want, as the LUT ahead of it is otherwise idle.
    const hasOneUse = !passedOn.has(netOf(bit)) && tally.isRead(bit) !== tally.isRead(bit ^ 1);
    return hasOneUse ? tally.isRead(bit ^ 1) : tally.arrivesInverted(bit);
  };
  return new Map(
    netlist.registers.map(({ signal, outputs }) => [signal, outputs.map(isStoredInverted)]),
  );
}

/** Simulated annealing over groups of chains. Many short rounds find more than a long one. */
export function choosePolarities(netlist: BitNetlist, random: Random, rounds: number): Polarities {
  const { chains } = netlist;
  const tally = new InverterTally(netlist);
  const reads = chains.map(({ first, second }) =>
    Int32Array.from(new Set([...first, ...second].filter((bit) => !isConstant(bit)))),
  );
  for (const literals of [netlist.otherReads, ...reads]) {
    for (const literal of literals) if (!isConstant(literal)) tally.addReader(literal);
  }
  const readersOfNet = Array.from({ length: netlist.netCount }, (): number[] => []);
  reads.forEach((literals, chain) =>
    literals.forEach((literal) => readersOfNet[netOf(literal)].push(chain)),
  );
  const turned = new Uint8Array(chains.length);

  function turn(chain: number): void {
    tally.turnReaders(reads[chain], turned[chain]);
    turned[chain] ^= 1;
  }

  /** A chain with those that agree with it on a polarity, and so on, for a random reach. */
  function proposeMove(): ReadonlySet<number> {
    const group = new Set([random.below(chains.length)]);
    const reach = random.fraction();
    for (const chain of group) {
      if (reads[chain].length === 0) continue;
      for (let probe = 0; probe < PROBES; probe++) {
        const literal = random.pick(reads[chain]);
        const others = readersOfNet[netOf(literal)];
        const isAgreed = tally.isRead(literal) !== tally.isRead(literal ^ 1);
        if (!isAgreed || group.size + others.length > LARGEST_GROUP) continue;
        if (random.chance(reach)) for (const other of others) group.add(other);
      }
    }
    return group;
  }

  let best = { inverters: tally.inverters, turned: turned.slice() };
  const moves = Math.min(SWEEPS * chains.length, MOST_MOVES);
  const budget = new Budget(moves * Math.min(rounds, Math.floor(MOST_MOVES / moves)));
  const inRound = geometricCooling(TEMPERATURES);
  const annealing: Annealing = {
    budget,
    random,
    cooling: () => inRound((budget.spent % moves) / moves),
    afterStep: () => budget.spent++,
    isDone: () => best.inverters === 0,
  };
  function accept(): void {
    if (tally.inverters >= best.inverters) return;
    best = { inverters: tally.inverters, turned: turned.slice() };
  }
  anneal(annealing, () => {
    const before = tally.inverters;
    const group = proposeMove();
    group.forEach(turn);
    return { increase: tally.inverters - before, accept, reject: () => group.forEach(turn) };
  });

  best.turned.forEach((wanted, chain) => wanted !== turned[chain] && turn(chain));
  const complemented = chains.filter((_, chain) => turned[chain]);
  return {
    complemented: new Set(complemented.map(({ expression }) => expression)),
    inverted: invertedRegisters(netlist, tally),
  };
}
