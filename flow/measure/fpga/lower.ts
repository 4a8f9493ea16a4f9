// From a netlist of an FPGA's cells to the look-ups and flip-flops that the simulator runs.
import type { HdlDesign, Port, RunOptions } from '../../hdl-design.ts';
import type { MappedNetlist } from '../../mapped/netlist.ts';
import { HIGH, LOW } from '../../simulate/gates.ts';
import { type Bit, type Cell, isNet, type Module, netsRead } from '../../tools/yosys-json.ts';
import { NetlistBuilder, unsupported } from './builder.ts';
import { placeBlock } from './dsp-block.ts';
import { modelledEquivalent, modelsOf } from './dsp-models.ts';
import type { Family } from './family.ts';
import { CellInstance, type NetlistContext } from './primitive.ts';
import type { Vendor } from './vendor.ts';

/** Taken for a wire, so that there is one clock net. */
const CLOCK_BUFFER = 'BUFG';

/** Numbers the nets that a cell or a port reads. Only those have a load, so only their toggles count. */
function numberNets(module: Module): Map<number, number> {
  const cells = Object.values(module.cells);
  const buffers = cells.filter(({ type }) => type === CLOCK_BUFFER);
  const buffered = new Map(buffers.map(({ connections: { I, O } }) => [O[0], I[0]]));
  const read = new Set(netsRead(module));
  const own = [...read].filter((net) => !buffered.has(net));
  const numbers = new Map(own.map((net, at) => [net, HIGH + 1 + at]));
  for (const net of [...read].filter((each) => buffered.has(each))) {
    const source = buffered.get(net)!;
    const number = isNet(source) ? numbers.get(source) : undefined;
    if (number === undefined) throw unsupported('a clock buffer on something that is no clock');
    numbers.set(net, number);
  }
  return numbers;
}

function contextOf(module: Module, design: HdlDesign, family: Family): NetlistContext {
  const numbers = numberNets(module);
  // There are two values only, so x and z read as 0.
  const netOf = (bit: Bit): number | undefined =>
    isNet(bit) ? numbers.get(bit) : bit === '1' ? HIGH : LOW;
  const clock = design.clock === null ? null : netOf(module.ports[design.clock].bits[0])!;
  const builder = new NetlistBuilder(HIGH + 1 + new Set(numbers.values()).size);
  return { builder, family, clock, netOf };
}

function readsNet({ lookups, flipFlops, outputs }: MappedNetlist, net: number): boolean {
  return (
    lookups.some(({ inputs }) => inputs.includes(net)) ||
    flipFlops.some(({ input }) => input === net) ||
    outputs.some((nets) => nets.includes(net))
  );
}

export async function lowerNetlist(
  module: Module,
  design: HdlDesign,
  { vendor, family }: { vendor: Vendor; family: Family },
  options: RunOptions,
): Promise<MappedNetlist> {
  const context = contextOf(module, design, family);
  const blocks: Cell[] = [];
  for (const cell of Object.values(module.cells)) {
    const primitive = vendor.primitives.get(cell.type);
    if (primitive !== undefined) primitive(new CellInstance(cell, context));
    else if (vendor.types.dsps.test(cell.type)) blocks.push(cell);
    else if (cell.type !== CLOCK_BUFFER) throw unsupported(`a cell of type ${cell.type}`);
  }
  const equivalents = blocks.map(modelledEquivalent);
  const models = await modelsOf(equivalents, (net) => context.netOf(net) !== undefined, options);
  blocks.forEach((block, at) => placeBlock(block, equivalents[at], models[at], context));

  const netsOn = ({ name }: Port): number[] =>
    module.ports[name].bits.map((bit) => context.netOf(bit)!);
  const [inputs, outputs] = [design.inputs.map(netsOn), design.outputs.map(netsOn)];
  const netlist = context.builder.finish({ inputs, outputs });
  if (context.clock !== null && readsNet(netlist, context.clock)) {
    throw unsupported('logic that reads the clock');
  }
  return netlist;
}
