// From standard cells to look-ups and plain flip-flops.
// A clear or a preset acts at once on the outputs, but the stored bit follows only its settled value.
import {
  BUFFER,
  type Lookup,
  type MappedNetlist,
  MOST_INPUTS,
  NO_DELAY,
  type TimedFlipFlop,
} from '../mapped/netlist.ts';
import type { Circuit, Part } from './circuit.ts';
import { unsupported } from './instances.ts';
import { pathsOf } from './paths.ts';
import { delayOf, type Timing } from './timing.ts';

/** The first input where the third is low, and else the second. */
const MULTIPLEXER = 0b11001010n;

class Lowering {
  readonly lookups: Lookup[] = [];
  readonly flipFlops: TimedFlipFlop[] = [];
  netCount: number;
  private readonly circuit: Circuit;
  private readonly timing: Timing;

  constructor(circuit: Circuit, timing: Timing) {
    this.circuit = circuit;
    this.timing = timing;
    this.netCount = circuit.netCount;
  }

  /**
   * The stored bit lies inside the cell and changes at the edge. The outputs are look-ups of it,
   * with the cell's delays, so that clear and preset act on them at once.
   */
  addPart(part: Part): void {
    const { flipFlop } = part.cell;
    const nets =
      flipFlop === null ? part.nets : { ...part.nets, [flipFlop.state]: this.netCount++ };
    for (const { pin, paths } of pathsOf(part.logic)) {
      if (this.circuit.clockNets.has(nets[pin.name])) continue;
      this.addLookup({
        inputs: paths.map((path) => nets[path.variable]),
        table: part.logic.reduced(part.logic.valueOf(pin.name)).table,
        delays: paths.map((path) => delayOf(part, pin, path, this.timing)),
        output: nets[pin.name],
      });
    }
    if (flipFlop === null) return;
    const [input, output] = [this.addNextState(part, nets), nets[flipFlop.state]];
    this.flipFlops.push({ input, output, initial: null, clockToOutput: NO_DELAY });
  }

  private addNextState({ cell, logic }: Part, nets: Part['nets']): number {
    const next = logic.overridden(cell.flipFlop!, logic.statesWhere(cell.flipFlop!.data!));
    const { variables, table } = logic.reduced(next);
    const inputs = variables.map((variable) => nets[variable]);
    if (inputs.length === 1 && table === BUFFER) return inputs[0];
    const output = this.netCount++;
    this.addLookup({ inputs, table, delays: inputs.map(() => NO_DELAY), output });
    return output;
  }

  /** A function that is too wide is split on its last input. */
  private addLookup(lookup: Lookup): void {
    const { inputs, table, delays, output } = lookup;
    if (inputs.length <= MOST_INPUTS) {
      this.lookups.push(lookup);
      return;
    }
    const last = inputs.length - 1;
    const halves = [BigInt.asUintN(2 ** last, table), table >> BigInt(2 ** last)].map((half) => {
      const inner = this.netCount++;
      const others = { inputs: inputs.slice(0, last), delays: delays.slice(0, last) };
      this.addLookup({ ...others, table: half, output: inner });
      return inner;
    });
    this.lookups.push({
      inputs: [...halves, inputs[last]],
      table: MULTIPLEXER,
      delays: [NO_DELAY, NO_DELAY, delays[last]],
      output,
    });
  }
}

export function netlistOf(circuit: Circuit, timing: Timing): MappedNetlist {
  const lowering = new Lowering(circuit, timing);
  for (const part of circuit.parts) lowering.addPart(part);
  const { lookups, flipFlops, netCount } = lowering;
  const { inputs, outputs, clockNets } = circuit;
  const read = [
    ...outputs,
    ...lookups.map((each) => each.inputs),
    flipFlops.map((each) => each.input),
  ];
  if (read.some((nets) => nets.some((net) => clockNets.has(net)))) {
    throw unsupported('a design that uses its clock as data');
  }
  return { firstInnerNet: circuit.netCount, netCount, lookups, flipFlops, inputs, outputs };
}
