// The interfaces of the architectures that take a whole sample in each cycle.
import type { CircuitBuilder, RegisterControls } from '../circuit/circuit.ts';
import { BIT, not, type Signal, slice } from '../circuit/expression.ts';
import { type Dataflow, HEADINGS } from '../dataflow/dataflow.ts';
import type { Core } from './core.ts';
import { type CoreInterface, declareInputs, driveOutputs, portsOf, type Timing } from './ports.ts';

function bare(builder: CircuitBuilder, flow: Dataflow, core: Core): Timing {
  const ports = portsOf(flow);
  const inputs = declareInputs(builder, ports);
  const { words, ...built } = core(flow, {
    builder,
    inputs,
    delayControls: () => ({}),
    registered: false,
  });
  builder.heading(HEADINGS.output);
  driveOutputs(builder, ports, words);
  return { ...built, interval: 1 };
}

/** A valid bit travels beside each sample. Pipeline registers run freely; only delays wait for it. */
function stream(builder: CircuitBuilder, flow: Dataflow, core: Core): Timing {
  const ports = portsOf(flow);
  const reset = slice(builder.input('rst', BIT));
  const valids = [builder.input('in_valid', BIT)];
  const inputs = declareInputs(builder, ports);

  function validAfter(registers: number): Signal {
    while (valids.length <= registers) {
      valids.push(builder.register(`valid_r${valids.length}`, valids.at(-1)!, { reset }));
    }
    return valids[registers];
  }

  const delayControls = (stage: number): RegisterControls => ({
    enable: slice(validAfter(stage - 1)),
    reset,
  });
  const { words, ...built } = core(flow, { builder, inputs, delayControls, registered: true });
  builder.heading(HEADINGS.output);
  // A sample that is offered during a reset would be lost, so it is not taken.
  builder.output('in_ready', BIT, not(reset));
  builder.output('out_valid', BIT, slice(validAfter(built.latency)));
  driveOutputs(builder, ports, words);
  return { ...built, interval: 1 };
}

export function withWordPorts(
  core: Core,
): (builder: CircuitBuilder, flow: Dataflow, kind: CoreInterface) => Timing {
  return (builder, flow, kind) => (kind === 'stream' ? stream : bare)(builder, flow, core);
}
