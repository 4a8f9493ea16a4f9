// Roughly what any circuit takes of a device, to choose among architectures. Beside the area model's
// adders and registers it has gates, multipliers and memories, whose prices are not fitted.
import { assignmentsOf, type Circuit, memoriesOf } from '../circuit/circuit.ts';
import { type Expression, operandsOf } from '../circuit/expression.ts';
import type { BitPrices } from '../cost/bits.ts';
import { blockRamsFor, type Device } from '../cost/device.ts';
import { sum } from '../numbers/integers.ts';
import { bitNetlistOf } from './bit-netlist.ts';
import { countPartsOf } from './estimate.ts';
import { estimateOf } from './whole-estimate.ts';

export interface Resources {
  /** In logic cells, in LUT sites with the flip-flops at their weight, or in µm². */
  readonly area: number;
  readonly blockRams: number;
}

/** A multiplier of two signals, by the bits of its factors and the DSP blocks that it takes. */
export interface Multiplier {
  readonly bits: readonly [number, number];
  readonly dsps: number;
}

/** In full adders: a bit of a partial product in logic, and a bit of a two-input gate. */
const PARTIAL_PRODUCT_BIT = { luts: 2.7, cells: 1.25 };
const GATE_BIT = 1 / 3;
/** Synthesis builds a memory of fewer bits from flip-flops, and such a table from logic. */
const LEAST_BLOCK_BITS = { written: 80, fixed: 1024 };
/** The bits of a table that take as much logic as a full adder. */
const TABLE_BITS = 12;

function gateBits(expression: Expression): number {
  const isGate = expression.kind === 'binary' && !['add', 'subtract'].includes(expression.operator);
  return (isGate ? expression.width : 0) + sum(operandsOf(expression).map(gateBits));
}

function multiplierArea({ bits: [a, b], dsps }: Multiplier, prices: BitPrices): number {
  // The blocks' partial products are added in logic.
  if (dsps > 0) return ((dsps - 1) * (a + b) * prices.fullBit) / 2;
  return a * b * prices.fullBit * PARTIAL_PRODUCT_BIT[prices.unit === 'µm²' ? 'cells' : 'luts'];
}

export function resourcesOf(
  circuit: Circuit,
  multipliers: readonly Multiplier[],
  prices: BitPrices,
  device: Device | null,
): Resources {
  const { value, logicCells } = estimateOf(circuit, prices);
  const { flipFlop } = countPartsOf(bitNetlistOf(circuit), prices.freeInversion);
  let area = logicCells ?? value + (prices.unit === 'µm²' ? 0 : flipFlop * prices.flipFlop);
  area +=
    GATE_BIT * prices.fullBit * sum(assignmentsOf(circuit).map((each) => gateBits(each.value)));
  area += sum(multipliers.map((multiplier) => multiplierArea(multiplier, prices)));
  let blockRams = 0;
  for (const { address, width, write, shiftedWords } of memoriesOf(circuit)) {
    if (shiftedWords) continue;
    const bits = width * 2 ** address.width;
    if (device?.blockRams && bits >= LEAST_BLOCK_BITS[write ? 'written' : 'fixed']) {
      blockRams += blockRamsFor(2 ** address.width, width, device.blockRams);
      area -= width * prices.flipFlop;
    } else {
      area += bits * (write ? prices.flipFlop + prices.fullBit / 2 : prices.fullBit / TABLE_BITS);
    }
  }
  return { area: Math.round(area), blockRams };
}
