// The state of the search: adders in a fixed order, and what each of them does in each slot.
// A cell is a node in one slot. A port is one side of a node, and so a multiplexer over its links.

export const INPUT_NODE = 0;
export const ZERO_NODE = 1;
/** Never wired: it stands for an adder that has yet to be added. */
export const SPARE_NODE = 2;
/** The outputs come next. They only select, so their second link is always zero. */
export const FIRST_OUTPUT = 3;

/** No value in a network is larger, so that the sum of two is still a machine integer. */
export const LARGEST_VALUE = 2 ** 29;
/** The shift of zero, which never is a port's least. */
export const NO_SHIFT = 31;
export const UNWIRED = -1;

/** A link is a node and its shift in one number. */
export function linkTo(node: number, shift: number): number {
  return (node << 5) | (node === ZERO_NODE ? NO_SHIFT : shift);
}

export function nodeOf(link: number): number {
  return link >> 5;
}

export function shiftOf(link: number): number {
  return link & 31;
}

export const ZERO_LINK = linkTo(ZERO_NODE, 0);

const [VALUE, READERS, SUBTRACTS, LINKS] = [0, 1, 2, 3];
const FIELDS = 5;

export class Network {
  readonly slots: number;
  readonly outputs: number;
  readonly capacity: number;
  readonly rightShifts: Uint8Array;
  /** The nodes in use, but for the input and zero. Each reads only earlier ones. */
  order: number[] = [];
  readonly ranks: Int32Array;
  /** The nodes whose wiring has changed, for the pricing to take. */
  readonly changed: number[] = [];
  readonly isChanged: Uint8Array;
  private readonly cells: Int32Array;
  private unused: number[] = [];
  /** Pairs of a place in `cells` and what it held. */
  private readonly journal: number[] = [];

  constructor(slots: number, outputs: number, capacity: number) {
    this.slots = slots;
    this.outputs = outputs;
    this.capacity = capacity;
    this.rightShifts = new Uint8Array(capacity);
    this.ranks = new Int32Array(capacity).fill(-1);
    this.isChanged = new Uint8Array(capacity);
    this.cells = new Int32Array(capacity * slots * FIELDS);
    for (let node = capacity - 1; node >= 0; node--) {
      const isFixed = node < FIRST_OUTPUT + outputs;
      if (!isFixed) this.unused.push(node);
      const cell = [Number(node === INPUT_NODE), Number(isFixed), 0, UNWIRED, UNWIRED];
      for (let slot = 0; slot < slots; slot++) this.cells.set(cell, this.placeOf(node, slot));
    }
  }

  /** Takes the state of a network of the same size. */
  copy(other: Network): void {
    this.cells.set(other.cells);
    this.rightShifts.set(other.rightShifts);
    this.unused = [...other.unused];
    this.reorder([...other.order]);
  }

  isOutput(node: number): boolean {
    return node >= FIRST_OUTPUT && node < FIRST_OUTPUT + this.outputs;
  }

  /** Whether the cell is read. One that is read yet not wired waits for the router. */
  isLive(node: number, slot: number): boolean {
    return this.cells[this.placeOf(node, slot) + READERS] > 0;
  }

  isWired(node: number, slot: number): boolean {
    return this.link(node, slot, 0) !== UNWIRED;
  }

  value(node: number, slot: number): number {
    return this.cells[this.placeOf(node, slot) + VALUE];
  }

  subtracts(node: number, slot: number): boolean {
    return this.cells[this.placeOf(node, slot) + SUBTRACTS] === 1;
  }

  link(node: number, slot: number, side: number): number {
    return this.cells[this.placeOf(node, slot) + LINKS + side];
  }

  valueAt(link: number, slot: number): number {
    return this.value(nodeOf(link), slot) << shiftOf(link);
  }

  /** Sets what a cell does; its value follows. What it read before is let go. */
  wire(node: number, slot: number, first: number, second: number, subtracts: boolean): void {
    const place = this.placeOf(node, slot);
    const term = subtracts ? -this.valueAt(second, slot) : this.valueAt(second, slot);
    this.write(place + VALUE, (this.valueAt(first, slot) + term) >> this.rightShifts[node]);
    this.write(place + SUBTRACTS, Number(subtracts));
    this.relink(node, slot, 0, first);
    this.relink(node, slot, 1, second);
  }

  /** The cell keeps its value. Cells that only it has read become idle. */
  unwire(node: number, slot: number): void {
    this.relink(node, slot, 0, UNWIRED);
    this.relink(node, slot, 1, UNWIRED);
  }

  relink(node: number, slot: number, side: number, link: number): void {
    const old = this.link(node, slot, side);
    this.write(this.placeOf(node, slot) + LINKS + side, link);
    this.markChanged(node);
    if (link !== UNWIRED) this.addReaders(nodeOf(link), slot, 1);
    if (old !== UNWIRED) this.addReaders(nodeOf(old), slot, -1);
  }

  get room(): number {
    return this.unused.length;
  }

  /** A new node at that place in the order. */
  insert(rank: number, rightShift = 0): number {
    const node = this.unused.pop()!;
    this.rightShifts[node] = rightShift;
    this.order.splice(rank, 0, node);
    for (let at = rank; at < this.order.length; at++) this.ranks[this.order[at]] = at;
    return node;
  }

  reorder(order: number[]): void {
    this.order = order;
    for (let at = 0; at < order.length; at++) this.ranks[order[at]] = at;
  }

  /** Frees the nodes that no slot uses. */
  sweep(wiredSlots: Int32Array): void {
    if (this.order.every((node) => wiredSlots[node] > 0)) return;
    this.unused.push(...this.order.filter((node) => wiredSlots[node] === 0));
    this.reorder(this.order.filter((node) => wiredSlots[node] > 0));
  }

  keep(): void {
    this.journal.length = 0;
  }

  /** Goes back to the wiring that was last kept. */
  undo(): void {
    const { journal, cells } = this;
    while (journal.length > 0) {
      const old = journal.pop()!;
      const place = journal.pop()!;
      cells[place] = old;
      if (place % FIELDS >= LINKS) this.markChanged(Math.floor(place / FIELDS / this.slots));
    }
  }

  markChanged(node: number): void {
    if (this.isChanged[node] === 0) this.changed.push(node);
    this.isChanged[node] = 1;
  }

  private addReaders(node: number, slot: number, count: number): void {
    if (node < FIRST_OUTPUT) return;
    const place = this.placeOf(node, slot) + READERS;
    this.write(place, this.cells[place] + count);
    if (this.cells[place] === 0) this.unwire(node, slot);
  }

  private placeOf(node: number, slot: number): number {
    return (node * this.slots + slot) * FIELDS;
  }

  private write(place: number, content: number): void {
    this.journal.push(place, this.cells[place]);
    this.cells[place] = content;
  }
}
