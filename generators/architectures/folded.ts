import type { CircuitBuilder } from '../circuit/circuit.ts';
import { binary, BIT, isZero, not, slice } from '../circuit/expression.ts';
import { PARALLEL } from '../cost/costing.ts';
import { type Dataflow, HEADINGS } from '../dataflow/dataflow.ts';
import { slotPort } from '../dataflow/multiplexed.ts';
import { withOutputRegisters } from '../dataflow/registers.ts';
import { declareInputs, driveOutputs, portsOf, type Timing } from '../interfaces/ports.ts';
import { buildTimer } from '../interfaces/timer.ts';
import type { Architecture } from './architecture.ts';
import { lowerToWords } from './lowering/words.ts';

/** The user holds each sample and counts through the slots. */
function foldedBare(builder: CircuitBuilder, flow: Dataflow, fold: number): Timing {
  const [port, ports] = [slotPort(fold), portsOf(flow)];
  const slot = builder.input(port.name, port);
  const inputs = [...declareInputs(builder, ports), slot];
  const delayControls = (): object => ({});
  const { words } = lowerToWords(flow, { builder, inputs, delayControls, registered: false });
  builder.heading(HEADINGS.output);
  driveOutputs(builder, ports, words);
  return { latency: 0, interval: fold, holdsSamples: true };
}

/** An interpolator has a result in every slot, and any other filter in the first. */
function foldedStream(
  builder: CircuitBuilder,
  flow: Dataflow,
  fold: number,
  interpolates = false,
): Timing {
  const ports = portsOf(flow);
  const reset = slice(builder.input('rst', BIT));
  const valid = slice(builder.input('in_valid', BIT));
  const [sample] = declareInputs(builder, ports);

  builder.heading(`Control: a sample takes ${fold} cycles`);
  const names = { count: 'slot', ends: 'last_slot' };
  const { busy, count, ends } = buildTimer(builder, { reset, valid }, fold, names);
  const held = builder.register('x_held', sample, { enable: ends });
  const done = builder.declareRegister('done', BIT);
  const isDue = interpolates ? slice(busy) : binary('and', slice(busy), isZero(slice(count!)));
  builder.load(done, isDue, { reset });

  const { words } = lowerToWords(flow, {
    builder,
    inputs: [held, count!],
    delayControls: () => ({ enable: slice(busy), reset }),
    registered: true,
  });
  builder.heading(HEADINGS.output);
  builder.output('in_ready', BIT, binary('and', ends, not(reset)));
  builder.output('out_valid', BIT, slice(done));
  driveOutputs(builder, ports, words);
  return { latency: 2, interval: fold };
}

export function folded({ fold }: { fold: number }): Architecture {
  return {
    // A time-multiplexed graph has prices of its own, so these are never asked for.
    ...PARALLEL,
    name: 'folded',
    summary: "a filter's taps take turns on fewer adders",
    fold,
    isForFilters: true,
    techniques: [],
    addsWords: true,
    // The tap line's first register serves as the output's.
    prepare: (flow) => withOutputRegisters(flow, 0),
    lower: (builder, flow, kind) =>
      (kind === 'stream' ? foldedStream : foldedBare)(builder, flow, fold),
  };
}

/**
 * For a decimator or an interpolator whose phases take turns. The tap line's first register serves as
 * the output's, and an interpolator holds each sample through its slots.
 */
export function withPhasesInTurn(architecture: Architecture, up: number): Architecture {
  return {
    ...architecture,
    techniques: [],
    prepare: (flow) => ({ ...withOutputRegisters(flow, 0), latency: 1 }),
    ...(up > 1 && { lower: (builder, flow) => foldedStream(builder, flow, up, true) }),
  };
}
