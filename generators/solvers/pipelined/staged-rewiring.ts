// The matrix annealer's moves, priced with the registers that they add and save.
import type { CostModel } from '../../cost/model.ts';
import type { Schedule } from '../../graph/schedule.ts';
import type { Random } from '../../numbers/random.ts';
import type { Network } from '../parallel/cmvm/best/network.ts';
import { type Operand, Rewiring } from '../parallel/cmvm/best/rewiring.ts';
import type { Widths } from '../parallel/cmvm/best/widths.ts';

export interface Staging {
  readonly model: CostModel;
  readonly addersPerStage: number;
  readonly maxDepth: number;
  /** Of the graph that the network starts from. */
  readonly schedule: Schedule;
  readonly outputs: readonly number[];
  readonly random: Random;
}

/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_TRIAL = 25;
/** How often a node first tries another position. More retimes more, and slows each move. */
const DRIFT_CHANCE = 0.25;

/** The nodes past a network's capacity in which new operands are tried. */
const SPARE_NODES = 2;

/** The registers behind each node of a network. Every change returns what it adds to their cost. */
class RegisterChains {
  private readonly network: Network;
  private readonly widths: Widths | null;
  private readonly model: CostModel;
  /** A row for each node: its stage, then its readers in each stage and behind the last. */
  private readonly table: Int32Array;
  private readonly rowLength: number;
  /** Pairs of a place in the table and what it held before. */
  private readonly changes: number[] = [];

  constructor(network: Network, widths: Widths | null, model: CostModel, stages: number) {
    this.network = network;
    this.widths = widths;
    this.model = model;
    this.rowLength = stages + 2;
    this.table = new Int32Array((network.capacity + SPARE_NODES) * this.rowLength);
    for (let input = 0; input < network.inputs; input++) this.table[input * this.rowLength] = 1;
  }

  /** Puts the node in a stage, where it reads a and b. */
  place(node: number, stage: number, a: number, b: number): number {
    return this.write(node, 0, stage) + this.read(a, stage) + this.read(b, stage);
  }

  read(node: number, stage: number): number {
    return this.write(node, stage, this.table[node * this.rowLength + stage] + 1);
  }

  /** Takes a reader away. A node that is then unread releases its own sources. */
  release(node: number, stage: number): number {
    const { sources, inputs } = this.network;
    const row = node * this.rowLength;
    const change = this.write(node, stage, this.table[row + stage] - 1);
    if (node < inputs || this.lastRead(node) > 0) return change;
    const own = this.table[row];
    return change + this.release(sources[2 * node], own) + this.release(sources[2 * node + 1], own);
  }

  /** Hands a spare node's stage and readers to the node that was made of it. Cannot be undone. */
  rename(spare: number, node: number): void {
    const { table, rowLength } = this;
    table.copyWithin(node * rowLength, spare * rowLength, (spare + 1) * rowLength);
    table.fill(0, spare * rowLength, (spare + 1) * rowLength);
  }

  keep(): void {
    this.changes.length = 0;
  }

  /** Takes back all changes since the last `keep`. */
  undo(): void {
    const { changes, table } = this;
    while (changes.length > 0) {
      const before = changes.pop()!;
      table[changes.pop()!] = before;
    }
  }

  private write(node: number, column: number, value: number): number {
    const place = node * this.rowLength + column;
    const before = this.costOf(node);
    this.changes.push(place, this.table[place]);
    this.table[place] = value;
    return this.costOf(node) - before;
  }

  /** The stage of the node's last reader, or 0. */
  private lastRead(node: number): number {
    let stage = this.rowLength - 1;
    while (stage > 0 && this.table[node * this.rowLength + stage] === 0) stage--;
    return stage;
  }

  private costOf(node: number): number {
    const { model } = this;
    const length = this.lastRead(node) - this.table[node * this.rowLength];
    if (length <= 0) return 0;
    const width = this.widths?.widths[node] ?? model.input.width;
    const first = model.register(width, node >= this.network.inputs);
    return first + (length - 1) * model.register(width, false);
  }
}

/** Each node has a position, in adders from the input, above those of its sources. */
export class StagedRewiring extends Rewiring {
  private readonly staging: Staging;
  private readonly chains: RegisterChains;
  private readonly positions: Int32Array;
  /** Where the node of the last `increase` would go. */
  private nextPosition = 0;

  constructor(network: Network, widths: Widths | null, staging: Staging) {
    super(network, widths, staging.maxDepth);
    const { model, schedule, addersPerStage, outputs } = staging;
    this.staging = staging;
    this.chains = new RegisterChains(network, widths, model, schedule.length);
    this.positions = new Int32Array(network.capacity);
    for (let node = network.inputs; node < network.extent; node++) {
      const stageStart = (schedule.stages[node - network.inputs] - 1) * addersPerStage;
      const [a, b] = this.sourcesOf(node);
      this.positions[node] = Math.max(this.positions[a], this.positions[b], stageStart) + 1;
      this.cost += this.chains.place(node, this.stageOf(this.positions[node]), a, b);
    }
    for (const node of outputs) this.cost += this.chains.read(node, schedule.length + 1);
    this.chains.keep();
  }

  override increase(node: number): number {
    if (this.staging.random.chance(DRIFT_CHANCE)) this.drift(node);
    const earliest = Math.max(this.positionOf(this.left), this.positionOf(this.right)) + 1;
    this.nextPosition = this.randomPosition(node, earliest);
    if (this.nextPosition < earliest) return Infinity;
    const adders = super.increase(node);
    if (adders === Infinity) return adders;
    const registers = this.reconnect(node);
    this.chains.undo();
    return adders + registers;
  }

  override commit(node: number, increase: number): void {
    const { chains, network, nextPosition } = this;
    this.reconnect(node);
    super.commit(node, increase);
    this.positions[node] = nextPosition;
    [this.left, this.right].forEach((operand, side) => {
      if (!operand.isNew) return;
      const made = network.sources[2 * node + side];
      this.positions[made] = nextPosition - 1;
      chains.rename(network.capacity + side, made);
    });
    chains.keep();
  }

  private stageOf(position: number): number {
    return Math.ceil(position / this.staging.addersPerStage);
  }

  private sourcesOf(node: number): [number, number] {
    return [this.network.sources[2 * node], this.network.sources[2 * node + 1]];
  }

  private positionOf({ a, b, isNew }: Operand): number {
    return Math.max(this.positions[a], this.positions[b]) + Number(isNew);
  }

  /** One from `earliest` up to just under the node's readers; less than `earliest` if there is none. */
  private randomPosition(node: number, earliest: number): number {
    const { schedule, addersPerStage, random } = this.staging;
    const readings = this.network.readers[node];
    let latest = schedule.length * addersPerStage;
    for (const edge of readings) latest = Math.min(latest, this.positions[edge >> 1] - 1);
    this.work += readings.length;
    return latest <= earliest ? latest : earliest + random.below(latest - earliest + 1);
  }

  /** Moves the node to another position, if that costs nothing. */
  private drift(node: number): void {
    const [a, b] = this.sourcesOf(node);
    const position = this.randomPosition(node, Math.max(this.positions[a], this.positions[b]) + 1);
    if (position === this.positions[node]) return;
    const change = this.move(node, position, a, b);
    if (change > 0) return this.chains.undo();
    this.chains.keep();
    this.positions[node] = position;
    this.cost += change;
  }

  /** The change in the cost of the registers, as the node comes to read a and b from there. */
  private move(node: number, position: number, a: number, b: number): number {
    const { chains } = this;
    const stage = this.stageOf(this.positions[node]);
    const [oldA, oldB] = this.sourcesOf(node);
    this.work += WORK_PER_TRIAL;
    const added = chains.place(node, this.stageOf(position), a, b);
    return added + chains.release(oldA, stage) + chains.release(oldB, stage);
  }

  /** A new operand stands in a spare node past the capacity, in the position under its reader. */
  private reconnect(node: number): number {
    const { left, right, chains, nextPosition } = this;
    const a = left.isNew ? this.network.capacity : left.node;
    const b = right.isNew ? this.network.capacity + 1 : right.node;
    const stage = this.stageOf(nextPosition - 1);
    const leftCost = left.isNew ? chains.place(a, stage, left.a, left.b) : 0;
    const rightCost = right.isNew ? chains.place(b, stage, right.a, right.b) : 0;
    return leftCost + rightCost + this.move(node, nextPosition, a, b);
  }
}
