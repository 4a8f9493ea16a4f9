// Adder/multiplexer nodes: in each slot a node gives a + b, a, b or 0, where a is shifted.
import type { SlotBuilder } from '../../../graph/slots/builder.ts';
import { INPUT, shifted, type Source } from '../../../graph/slots/graph.ts';
import type { Budget } from '../../../search/budget.ts';

/** What a node multiplies the input by, in each slot. */
export type Row = readonly number[];

/** Operands are numbered from the input, 0. A shift of both would only move to the node's readers. */
export interface Wiring {
  readonly a: number;
  readonly shift: number;
  readonly b: number;
}

export interface MrmNode extends Wiring {
  readonly row: Row;
}

export function rowKey(row: Row): string {
  return row.join();
}

export function inputRow(slots: number): Row {
  return new Array<number>(slots).fill(1);
}

/** The bit positions that any slot uses. */
export function usedBits(row: Row): number {
  return row.reduce((bits, value) => bits | value);
}

/** No shift of this many bits or more leaves anything that the row could use. */
export function bitsOf(row: Row): number {
  return 32 - Math.clz32(usedBits(row));
}

export function distinctRows(rows: readonly Row[]): Row[] {
  return [...new Map(rows.map((row) => [rowKey(row), row])).values()];
}

function gives(row: Row, a: Row, shift: number, b: Row): boolean {
  for (let slot = 0; slot < row.length; slot++) {
    const [value, shiftedA] = [row[slot], a[slot] << shift];
    const isPassed = value === 0 || value === shiftedA || value === b[slot];
    if (!isPassed && value !== shiftedA + b[slot]) return false;
  }
  return true;
}

/** A node for the row that reads the newest of the ready rows. */
function wiringOnNewest(row: Row, ready: readonly Row[], newest: number): Wiring | null {
  const bits = bitsOf(row);
  for (let other = 0; other <= newest; other++) {
    for (let shift = 0; shift < bits; shift++) {
      if (gives(row, ready[newest], shift, ready[other])) return { a: newest, shift, b: other };
      if (gives(row, ready[other], shift, ready[newest])) return { a: other, shift, b: newest };
    }
  }
  return null;
}

/** A node for each of the rows that the input and the others lead to, each after its operands. */
export function connect(rows: readonly Row[], budget?: Budget): MrmNode[] {
  const nodes: MrmNode[] = [];
  const ready = [inputRow(rows[0]?.length ?? 0)];
  const waiting = new Set(rows);
  for (let newest = 0; newest < ready.length; newest++) {
    for (const row of waiting) {
      if (budget) budget.spent += (newest + 1) * bitsOf(row);
      const wiring = wiringOnNewest(row, ready, newest);
      if (!wiring) continue;
      waiting.delete(row);
      ready.push(row);
      nodes.push({ ...wiring, row });
    }
  }
  return nodes;
}

// Adder/multiplexer nodes as the plain operators of a time-multiplexed graph.

interface Gates {
  readonly a: boolean;
  readonly b: boolean;
}

function gatesFor(value: number, a: number, b: number): Gates {
  if (value === 0) return { a: false, b: false };
  if (value === b) return { a: false, b: true };
  return { a: true, b: value !== a };
}

/** Which inputs each node passes in each slot; none where no target depends on it. */
function setGates(
  nodes: readonly MrmNode[],
  rows: readonly Row[],
  targets: Set<string>,
): Gates[][] {
  const needed = rows.map((row) => row.map(() => targets.has(rowKey(row))));
  const gates: Gates[][] = [];
  for (let index = nodes.length - 1; index >= 0; index--) {
    const { row, a, shift, b } = nodes[index];
    gates[index] = row.map((value, slot) => {
      const wanted = needed[index + 1][slot] ? value : 0;
      const open = gatesFor(wanted, rows[a][slot] << shift, rows[b][slot]);
      needed[a][slot] ||= open.a;
      needed[b][slot] ||= open.b;
      return open;
    });
  }
  return gates;
}

/** A node that never adds is one multiplexer. Any other is an adder with a gate at each input. */
function emitNode(builder: SlotBuilder, a: Source, b: Source, gates: readonly Gates[]): Source {
  const first = gates.map((open) => (open.a ? a : null));
  const second = gates.map((open) => (open.b ? b : null));
  const adds = gates.some((open) => open.a && open.b);
  if (adds) return builder.add(builder.mux(first), builder.mux(second), false);
  return builder.mux(first.map((operand, slot) => operand ?? second[slot]));
}

/** Gives the source of each wanted row, which is the input's or a node's. */
export function emitNodes(
  builder: SlotBuilder,
  nodes: readonly MrmNode[],
  wanted: readonly Row[],
): Source[] {
  const rows = [inputRow(wanted[0].length), ...nodes.map(({ row }) => row)];
  const gates = setGates(nodes, rows, new Set(wanted.map(rowKey)));
  const sources = [INPUT];
  nodes.forEach(({ a, shift, b }, index) => {
    sources.push(emitNode(builder, shifted(sources[a], shift), sources[b], gates[index]));
  });
  const keys = rows.map(rowKey);
  return wanted.map((row) => sources[keys.indexOf(rowKey(row))]);
}
