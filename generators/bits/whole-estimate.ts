// The area of a finished circuit: its adders and registers, less the bits that nothing reads, and the
// multiplexers and comparisons around them.
import type { Circuit } from '../circuit/circuit.ts';
import type { AreaEstimate, BitPrices } from '../cost/bits.ts';
import { sum } from '../numbers/integers.ts';
import { allReads, type BitNetlist, bitNetlistOf, type Logic, netOf } from './bit-netlist.ts';
import { countPartsOf, estimateArea, estimateLogicCells } from './estimate.ts';

/** The bits of a comparison that one look-up table takes in, beside another table's result. */
const COMPARED_BITS = 3;
/** Among standard cells, a multiplexer's bit as a share of a full adder. */
const GATE_SHARE = 0.35;

function withoutUnreadFlipFlops(netlist: BitNetlist): BitNetlist {
  const loadedFrom = new Map<number, number>();
  for (const { inputs, outputs } of netlist.registers) {
    outputs.forEach((bit, at) => loadedFrom.set(netOf(bit), netOf(inputs[at])));
  }
  const read = new Set(allReads({ ...netlist, registers: [] }).flatMap((bits) => bits.map(netOf)));
  for (const net of read) read.add(loadedFrom.get(net) ?? net);
  const registers = netlist.registers.map((register) => {
    const { inputs, outputs } = register;
    const isRead = (_: number, at: number): boolean => read.has(netOf(outputs[at]));
    return { ...register, inputs: inputs.filter(isRead), outputs: outputs.filter(isRead) };
  });
  return { ...netlist, registers };
}

function gatesIn({ expression, operands, result }: Logic): number {
  if (expression.kind === 'equals') return Math.ceil(operands[0].length / COMPARED_BITS);
  return expression.kind === 'select' ? result.length : 0;
}

export function estimateOf(circuit: Circuit, prices: BitPrices): AreaEstimate {
  const netlist = withoutUnreadFlipFlops(bitNetlistOf(circuit));
  const logic = netlist.operations.filter((operation) => 'result' in operation);
  const stored = new Set(netlist.registers.flatMap(({ inputs }) => inputs));
  // A multiplexer's table shares its cell with the flip-flop behind it.
  const packed = logic
    .flatMap((own) => (gatesIn(own) > 1 ? own.result : []))
    .filter((bit) => stored.has(bit));
  const gates = sum(logic.map(gatesIn));
  const counts = countPartsOf(netlist, prices.freeInversion);
  const cells = estimateLogicCells(counts, prices);
  const isInLuts = prices.unit !== 'µm²';
  return {
    value: Math.round(
      estimateArea(counts, prices) + gates * (isInLuts ? 1 : GATE_SHARE * prices.fullBit),
    ),
    unit: isInLuts ? 'LUTs' : 'µm²',
    ...(cells !== null && { logicCells: Math.round(cells + gates - packed.length) }),
  };
}
