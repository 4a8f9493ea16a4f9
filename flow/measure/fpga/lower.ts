// From a netlist of an FPGA's cells to the look-ups and flip-flops that the simulator runs.
import type { HdlDesign, Port, RunOptions } from '../../hdl-design.ts';
import type { MappedNetlist } from '../../mapped/netlist.ts';
import { HIGH, LOW } from '../../simulate/gates.ts';
import type { YosysBit, YosysCell, YosysModule } from '../../tools/yosys.ts';
import { NetlistBuilder, unsupported } from './builder.ts';
import { placeBlock } from './dsp-block.ts';
import { modelsOf, standInFor } from './dsp-models.ts';
import type { Family } from './family.ts';
import { isNet, netsOf } from './pins.ts';
import { CellInPlace, type Surroundings } from './primitive.ts';
import type { Vendor } from './vendor.ts';

/** Taken for a wire, so that there is one clock net. */
const CLOCK_BUFFER = 'BUFG';

/** Numbers the nets that a cell or a port reads. Only those have a load, so only their toggles count. */
function numberNets(module: YosysModule): Map<number, number> {
  const cells = Object.values(module.cells);
  const buffers = cells.filter(({ type }) => type === CLOCK_BUFFER);
  const buffered = new Map(buffers.map(({ connections: { I, O } }) => [O[0], I[0]]));
  const read = new Set([
    ...Object.values(module.ports).flatMap(({ bits }) => bits.filter(isNet)),
    ...cells.flatMap((cell) => netsOf(cell, 'input')),
  ]);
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

function surroundingsOf(module: YosysModule, design: HdlDesign, family: Family): Surroundings {
  const numbers = numberNets(module);
  // There are two values only, so x and z read as 0.
  const netOf = (bit: YosysBit): number | undefined =>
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
  module: YosysModule,
  design: HdlDesign,
  { vendor, family }: { vendor: Vendor; family: Family },
  options: RunOptions,
): Promise<MappedNetlist> {
  const around = surroundingsOf(module, design, family);
  const blocks: YosysCell[] = [];
  for (const cell of Object.values(module.cells)) {
    const primitive = vendor.primitives.get(cell.type);
    if (primitive !== undefined) primitive(new CellInPlace(cell, around));
    else if (vendor.types.dsps.test(cell.type)) blocks.push(cell);
    else if (cell.type !== CLOCK_BUFFER) throw unsupported(`a cell of type ${cell.type}`);
  }
  const standIns = blocks.map(standInFor);
  const models = await modelsOf(standIns, (net) => around.netOf(net) !== undefined, options);
  blocks.forEach((block, at) => placeBlock(block, standIns[at], models[at], around));

  const netsOn = ({ name }: Port): number[] =>
    module.ports[name].bits.map((bit) => around.netOf(bit)!);
  const [inputs, outputs] = [design.inputs.map(netsOn), design.outputs.map(netsOn)];
  const netlist = around.builder.finish({ inputs, outputs });
  if (around.clock !== null && readsNet(netlist, around.clock)) {
    throw unsupported('logic that reads the clock');
  }
  return netlist;
}
