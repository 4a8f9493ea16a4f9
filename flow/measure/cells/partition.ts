// Splits logic into adder cells, which are placed here, and the gates between them, which ABC maps.
// Under the area mapping, a - b is a + ~b + 1, and a position of an adder becomes:
// - with three live inputs, a full adder, on their inverses where that takes fewer inverters, so that
//   inverting cells alternate along a ripple;
// - with two and a 0, a half adder, or gates if one of the two is inverted;
// - with two and a 1, gates with no inverter of their own;
// - with one, or the same net twice, wires or an inverter;
// - at the top, where its carry is unread, XOR gates.
// A net has one inverter, however many adders read its inverse.
import type { Terminal } from './flip-flops.ts';
import type { AdderCell } from './kit.ts';
import {
  invertIf,
  invertsOddly,
  isInverted,
  leavesOf,
  type Literal,
  Logic,
  type LogicNode,
  nodeOf,
  not,
  ZERO,
} from './logic.ts';

interface AdderCells {
  readonly fullAdder: AdderCell | null;
  readonly halfAdder: AdderCell | null;
}

export const NO_ADDER_CELLS: AdderCells = { fullAdder: null, halfAdder: null };

/** A library cell, with a bit of the gates on each pin. */
export interface Instance {
  readonly type: string;
  readonly pins: readonly (readonly [pin: string, bit: Literal])[];
}

/** The two nodes that one adder cell can give. */
interface Pair {
  readonly sum: number;
  readonly carry: number;
}

interface Wiring {
  readonly inputs: readonly Literal[];
  /** Whether the pin gives the inverse of its node. */
  readonly sumInverted: boolean;
  readonly carryInverted: boolean;
}

/** By both of their nodes. A sum that several carries could go with takes the first. */
function findPairs({ nodes }: Logic, readers: Int32Array): Map<number, Pair> {
  const live = [...nodes.keys()].filter((node) => readers[node] > 0);
  const isSum = (node: number): boolean => ['xor', 'parity'].includes(nodes[node].operation);
  const sums = new Map(live.filter(isSum).map((node) => [leavesOf(nodes[node]), node]));
  const pairs = new Map<number, Pair>();
  for (const carry of live) {
    const isCarry = ['and', 'majority'].includes(nodes[carry].operation);
    const sum = isCarry ? sums.get(leavesOf(nodes[carry])) : undefined;
    if (sum === undefined || pairs.has(sum)) continue;
    pairs.set(sum, { sum, carry }).set(carry, { sum, carry });
  }
  return pairs;
}

export class Partition {
  /** Only two-input gates. Its sources are the design's inputs and the outputs of cells. */
  readonly gates = new Logic();
  readonly adders: Instance[] = [];
  private readonly logic: Logic;
  private readonly translated = new Map<number, Literal>([[0, ZERO]]);
  /** The inverses of sources that some adder cell reads already. */
  private readonly inverses = new Set<Literal>();

  /** `invertedSources` come out of their flip-flops inverted. */
  constructor(
    logic: Logic,
    roots: readonly Literal[],
    cells: AdderCells,
    invertedSources: ReadonlySet<Literal> = new Set(),
  ) {
    this.logic = logic;
    for (const bit of invertedSources) this.translated.set(nodeOf(bit), not(this.gates.source()));
    const readers = logic.countReaders(roots);
    const pairs = findPairs(logic, readers);
    logic.nodes.forEach((gate, node) => {
      if (readers[node] === 0 && gate.operation !== 'source') return;
      const pair = pairs.get(node);
      if (pair !== undefined && node === Math.min(pair.sum, pair.carry))
        this.placeAdder(pair, cells);
      if (!this.translated.has(node)) this.translated.set(node, this.inGates(gate));
    });
  }

  /** The bit of the gates that equals a bit of the logic. */
  translate(bit: Literal): Literal {
    return invertIf(isInverted(bit), this.translated.get(nodeOf(bit))!);
  }

  /** False for a bit that nothing reads. */
  has(bit: Literal): boolean {
    return this.translated.has(nodeOf(bit));
  }

  private inGates({ operation, inputs }: LogicNode): Literal {
    const { gates } = this;
    if (operation === 'source') return gates.source();
    const [a, b, c] = gates.earliestFirst(
      inputs.map((bit) => this.translate(bit)).sort((x, y) => x - y),
    );
    if (operation === 'parity') return gates.xor(gates.xor(a, b), c);
    if (operation === 'majority') return gates.or(gates.and(a, b), gates.and(gates.xor(a, b), c));
    return gates[operation](a, b);
  }

  /** A gate can give either polarity; a cell's output needs an inverter for the other one. */
  private needsInverter(bit: Literal): boolean {
    return isInverted(bit) && this.gates.isSource(bit);
  }

  private placeAdder({ sum, carry }: Pair, { fullAdder, halfAdder }: AdderCells): void {
    const { operation, inputs } = this.logic.nodes[carry];
    const cell = operation === 'majority' ? fullAdder : halfAdder;
    if (cell === null) return;
    const sumInputs = this.logic.nodes[sum].inputs;
    const wire = (flipped: boolean): Wiring => {
      const addends = inputs.map((bit) => invertIf(flipped, bit));
      return {
        inputs: cell.inputs.map(({ inverted }, at) =>
          invertIf(inverted, this.translate(addends[at])),
        ),
        sumInverted: cell.sum.inverted !== (invertsOddly(addends) !== invertsOddly(sumInputs)),
        carryInverted: cell.carry.inverted !== flipped,
      };
    };
    // A full adder of the inverses gives the inverses.
    const wiring = cell === fullAdder ? this.fewerInverters(wire(false), wire(true)) : wire(false);
    // A half adder behind an inverter is larger than the gates that do the same.
    if (cell === halfAdder && wiring.inputs.some((bit) => this.needsInverter(bit))) return;

    const output = (node: number, { pin }: Terminal, inverted: boolean): [string, Literal] => {
      const bit = this.gates.source();
      this.translated.set(node, invertIf(inverted, bit));
      return [pin, bit];
    };
    for (const bit of wiring.inputs) if (this.needsInverter(bit)) this.inverses.add(bit);
    const pins = [
      ...cell.inputs.map(({ pin }, at) => [pin, wiring.inputs[at]] as const),
      output(sum, cell.sum, wiring.sumInverted),
      output(carry, cell.carry, wiring.carryInverted),
    ];
    this.adders.push({ type: cell.cell.name, pins });
  }

  private fewerInverters(plain: Wiring, flipped: Wiring): Wiring {
    const count = ({ inputs, sumInverted, carryInverted }: Wiring): number => {
      const added = inputs.filter((bit) => this.needsInverter(bit) && !this.inverses.has(bit));
      return added.length + Number(sumInverted) + Number(carryInverted);
    };
    return count(flipped) < count(plain) ? flipped : plain;
  }
}
