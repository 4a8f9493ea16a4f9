// The interfaces of the architectures that take a whole sample in each cycle.
import type { CircuitBuilder, RegisterControls } from '../circuit/circuit.ts';
import { binary, BIT, not, type Signal, slice } from '../circuit/expression.ts';
import { getOrInsert } from '../collections.ts';
import { type Dataflow, HEADINGS } from '../dataflow/dataflow.ts';
import { longestBurst } from '../dataflow/rates.ts';
import type { Core } from './core.ts';
import { Phases } from './phases.ts';
import { type CoreInterface, declareInputs, driveOutputs, portsOf, type Timing } from './ports.ts';
import { buildTimer } from './timer.ts';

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
  // A sample that is offered during a reset would be lost, so it is not taken.
  let ready = not(reset);
  const interval = flow.cadence ? longestBurst(flow.cadence) : 1;
  if (interval > 1) {
    builder.heading(`Control: the results of a word take up to ${interval} cycles`);
    const valid = slice(valids[0]);
    const { ends } = buildTimer(builder, { reset, valid }, interval, {
      count: 'pause',
      ends: 'is_free',
    });
    valids[0] = builder.wire('taken', BIT, binary('and', valid, ends));
    ready = binary('and', ends, ready);
  }

  function validAfter(registers: number): Signal {
    while (valids.length <= registers) {
      valids.push(builder.register(`valid_r${valids.length}`, valids.at(-1)!, { reset }));
    }
    return valids[registers];
  }

  const stages = new Map<number, Phases>();
  const phasesIn = (stage: number): Phases =>
    getOrInsert(stages, stage, () => {
      const stepping = { enable: slice(validAfter(stage - 1)), reset };
      return new Phases(builder, `stage${stage}`, flow.cadence, stepping);
    });
  const delayControls = (stage: number, phase?: number): RegisterControls =>
    phasesIn(stage).controlsFor(phase);
  // Where phases take turns on a block, the phase is its slot.
  if (flow.nodes.some(({ role }) => role === 'control')) inputs.push(phasesIn(1).phase);
  const { words, ...built } = core(flow, { builder, inputs, delayControls, registered: true });
  builder.heading(HEADINGS.output);
  builder.output('in_ready', BIT, ready);
  builder.output('out_valid', BIT, slice(validAfter(built.latency)));
  driveOutputs(builder, ports, words);
  return { ...built, interval };
}

export function withWordPorts(
  core: Core,
): (builder: CircuitBuilder, flow: Dataflow, kind: CoreInterface) => Timing {
  return (builder, flow, kind) => (kind === 'stream' ? stream : bare)(builder, flow, core);
}
