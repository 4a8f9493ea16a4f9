// Puts the gates of a DSP block into a netlist. They take no time: all its delay is at its outputs.
import { HIGH, LOW } from '../../simulate/gates.ts';
import type { Bit, Cell } from '../../tools/yosys-json.ts';
import { symmetricDelay } from './builder.ts';
import { timingOf } from './cell-timing.ts';
import { type BlockModel, CLOCK_PIN } from './dsp-models.ts';
import { type Family, PS_PER_NS } from './family.ts';
import { CellInstance, type NetlistContext } from './primitive.ts';

/** The longest time in ns to each output net, from an input or from the clock. */
function outputDelays(block: Cell, family: Family): Map<Bit, number> {
  const { arcs, starts } = timingOf(block, family);
  const passing = arcs.flatMap(({ outputs, delay }) =>
    outputs.map((net) => ({ net, time: delay })),
  );
  const slowestLast = [...passing, ...starts].sort((one, other) => one.time - other.time);
  return new Map(slowestLast.map(({ net, time }) => [net, time / PS_PER_NS]));
}

export function placeBlock(
  block: Cell,
  equivalent: Cell,
  { inputPins, outputPins, netlist: model }: BlockModel,
  context: NetlistContext,
): void {
  const { builder, netOf } = context;
  if (model.flipFlops.length > 0)
    new CellInstance(equivalent, context).requireClock(CLOCK_PIN, true);
  const placed = new Int32Array(model.netCount).fill(LOW);
  placed[HIGH] = HIGH;
  inputPins.forEach((pin, port) => {
    equivalent.connections[pin].forEach(
      (bit, at) => (placed[model.inputs[port][at]] = netOf(bit)!),
    );
  });
  for (const { output } of model.flipFlops) placed[output] = builder.innerNet();
  for (const { table, inputs, output } of model.gates) {
    const nets = inputs.map((net) => placed[net]);
    placed[output] = builder.logic(nets, (a, b, c) => table >> (a + 2 * b + 4 * c));
  }
  for (const { input, output, initial } of model.flipFlops) {
    // Configuration clears a block's registers, though not every model says so.
    const state = { input: placed[input], output: placed[output], initial: initial ?? 0 };
    builder.flipFlop({ ...state, clockToOutput: symmetricDelay(0) });
  }

  const delays = outputDelays(block, context.family);
  outputPins.forEach((pin, port) => {
    equivalent.connections[pin].forEach((bit, at) => {
      const source = { net: placed[model.outputs[port][at]], delay: delays.get(bit) ?? 0 };
      builder.logic([source], (value) => value, netOf(bit));
    });
  });
}
