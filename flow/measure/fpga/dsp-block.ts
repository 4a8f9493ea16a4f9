// Puts the gates of a DSP block into a netlist. They take no time: all its delay is at its outputs.
import { HIGH, LOW } from '../../simulate/gates.ts';
import type { YosysBit, YosysCell } from '../../tools/yosys.ts';
import { eitherWay } from './builder.ts';
import { timingOf } from './cell-timing.ts';
import { type BlockModel, CLOCK_PIN } from './dsp-models.ts';
import { type Family, PS_PER_NS } from './family.ts';
import { CellInPlace, type Surroundings } from './primitive.ts';

/** The longest time in ns to each output net, from an input or from the clock. */
function outputDelays(block: YosysCell, family: Family): Map<YosysBit, number> {
  const { arcs, starts } = timingOf(block, family);
  const passing = arcs.flatMap(({ outputs, delay }) =>
    outputs.map((net) => ({ net, time: delay })),
  );
  const slowestLast = [...passing, ...starts].sort((one, other) => one.time - other.time);
  return new Map(slowestLast.map(({ net, time }) => [net, time / PS_PER_NS]));
}

export function placeBlock(
  block: YosysCell,
  standIn: YosysCell,
  { inputPins, outputPins, netlist: model }: BlockModel,
  around: Surroundings,
): void {
  const { builder, netOf } = around;
  if (model.flipFlops.length > 0) new CellInPlace(standIn, around).requireClock(CLOCK_PIN, true);
  const placed = new Int32Array(model.netCount).fill(LOW);
  placed[HIGH] = HIGH;
  inputPins.forEach((pin, port) => {
    standIn.connections[pin].forEach((bit, at) => (placed[model.inputs[port][at]] = netOf(bit)!));
  });
  for (const { output } of model.flipFlops) placed[output] = builder.innerNet();
  for (const { table, inputs, output } of model.gates) {
    const nets = inputs.map((net) => placed[net]);
    placed[output] = builder.logic(nets, (a, b, c) => table >> (a + 2 * b + 4 * c));
  }
  for (const { input, output, initial } of model.flipFlops) {
    // Configuration clears a block's registers, though not every model says so.
    const state = { input: placed[input], output: placed[output], initial: initial ?? 0 };
    builder.flipFlop({ ...state, clockToOutput: eitherWay(0), setup: 0 });
  }

  const delays = outputDelays(block, around.family);
  outputPins.forEach((pin, port) => {
    standIn.connections[pin].forEach((bit, at) => {
      const source = { net: placed[model.outputs[port][at]], delay: delays.get(bit) ?? 0 };
      builder.logic([source], (value) => value, netOf(bit));
    });
  });
}
