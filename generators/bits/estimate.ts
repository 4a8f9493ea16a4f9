// The area of a whole bit-parallel circuit, from counts of its bits and a target's prices.
import type { Circuit } from '../circuit/circuit.ts';
import type { BitPrices } from '../cost/bits.ts';
import { sum } from '../numbers/integers.ts';
import {
  allReads,
  type BitNetlist,
  bitNetlistOf,
  type Chain,
  isConstant,
  type Literal,
  netOf,
  readerCounts,
} from './bit-netlist.ts';

/** Each count goes with the price of the same name. */
const PRICED_PARTS = [
  'fullBit',
  'halfBit',
  'adderEnds',
  'inverter',
  'flipFlop',
  'flipFlopControl',
  'shiftRegister',
] as const;

export type PricedPart = (typeof PRICED_PARTS)[number];

export interface PartCounts extends Record<PricedPart, number> {
  /** The flip-flops that are not the only reader of a LUT, and so take a logic cell of their own. */
  readonly loneFlipFlop: number;
}

type FreeInversion = BitPrices['freeInversion'];

/** Yosys makes a shift register of at least this many flip-flops, and of at most that many. */
export const SHORTEST_RUN = 3;
const LONGEST_RUN = 32;

/** The literals that must exist as wires for a chain to be built. */
function chainReads({ first, second }: Chain, freeInversion: FreeInversion): Literal[] {
  if (freeInversion !== 'subtrahend') return [...first, ...second];
  // The LUT of a position inverts what it likes, but the first bit also goes to the chain directly.
  return first.filter((_, at) => !isConstant(second[at]));
}

function countInverters(netlist: BitNetlist, freeInversion: FreeInversion): number {
  const isRead = new Uint8Array(2 * netlist.netCount);
  const reads = allReads(netlist, (chain) => [chainReads(chain, freeInversion)]);
  for (const literals of reads) for (const literal of literals) isRead[literal] = 1;
  if (freeInversion === 'sum') {
    for (const bit of netlist.chains.flatMap((chain) => chain.sum)) isRead[bit ^ 1] &= isRead[bit];
  }
  return isRead.filter((read, literal) => read && literal & 1 && !isConstant(literal)).length;
}

/** For each net, the flip-flops in a row up to it that have no enable or reset, and that nothing else reads. */
export function shiftRunLengths(netlist: BitNetlist): Uint32Array {
  const { netCount, registers } = netlist;
  const readers = readerCounts(netlist);
  const lengths = new Uint32Array(netCount);
  for (const { inputs, outputs, controls, isKept } of registers) {
    if (controls.length > 0 || isKept) continue;
    inputs.forEach((input, at) => {
      lengths[netOf(outputs[at])] = 1 + (readers[netOf(input)] === 1 ? lengths[netOf(input)] : 0);
    });
  }
  return lengths;
}

function countShiftRegisters(netlist: BitNetlist): number {
  const written = netlist.registers.map(({ memory, outputs }) => {
    const words = (memory?.expression.kind === 'memory' && memory.expression.shiftedWords) || 0;
    return outputs.length * Math.ceil(words / LONGEST_RUN);
  });
  const runs = shiftRunLengths(netlist).filter((length) => length % LONGEST_RUN === SHORTEST_RUN);
  return sum(written) + runs.length;
}

function countLoneFlipFlops(netlist: BitNetlist): number {
  const stored = new Set(netlist.registers.flatMap(({ inputs }) => inputs));
  const isReadElsewhere = new Set(allReads({ ...netlist, registers: [] }).flat());
  const sums = new Set(netlist.chains.flatMap((chain) => chain.sum).map(netOf));
  const followsLut = (literal: Literal): boolean => {
    const hasInverter = stored.has(literal ^ 1) || isReadElsewhere.has(literal ^ 1);
    const isMade = sums.has(netOf(literal)) && !hasInverter;
    return !isReadElsewhere.has(literal) && (isMade || (literal & 1) === 1);
  };
  return [...stored].filter((literal) => !isConstant(literal) && !followsLut(literal)).length;
}

export function countParts(circuit: Circuit, freeInversion: FreeInversion): PartCounts {
  return countPartsOf(bitNetlistOf(circuit), freeInversion);
}

export function countPartsOf(netlist: BitNetlist, freeInversion: FreeInversion): PartCounts {
  const { chains, registers } = netlist;
  const varying = chains.flatMap(({ first, second }) =>
    first.map((bit, at) => Number(!isConstant(bit)) + Number(!isConstant(second[at]))),
  );
  const widths = (words: typeof registers): number => sum(words.map(({ inputs }) => inputs.length));
  return {
    fullBit: varying.filter((count) => count === 2).length,
    halfBit: varying.filter((count) => count === 1).length,
    adderEnds: chains.length,
    inverter: countInverters(netlist, freeInversion),
    flipFlop: widths(registers),
    loneFlipFlop: countLoneFlipFlops(netlist),
    flipFlopControl: widths(registers.filter(({ enable }) => enable !== undefined)),
    shiftRegister: countShiftRegisters(netlist),
  };
}

function priceOf(counts: PartCounts, prices: BitPrices): number {
  return sum(PRICED_PARTS.map((part) => counts[part] * prices[part]));
}

/** In the unit of the prices, which on a Xilinx device is LUT sites. Multipliers are not priced. */
export function estimateArea(counts: PartCounts, prices: BitPrices): number {
  return priceOf(prices.unit === 'estimated LUTs' ? { ...counts, flipFlop: 0 } : counts, prices);
}

/** Null for a target that has no such cells. */
export function estimateLogicCells(counts: PartCounts, prices: BitPrices): number | null {
  if (prices.logicCells === undefined) return null;
  return (
    estimateArea(counts, prices) +
    counts.loneFlipFlop +
    counts.adderEnds * prices.logicCells.adderEnds
  );
}

/** What circuits are chosen by. It has the flip-flops, also where the area leaves them out. */
export function weighParts(counts: PartCounts, prices: BitPrices): number {
  return estimateLogicCells(counts, prices) ?? priceOf(counts, prices);
}
