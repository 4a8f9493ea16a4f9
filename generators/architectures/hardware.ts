import { CircuitBuilder } from '../circuit/circuit.ts';
import { type Architecture, PARALLEL } from '../graph/architecture.ts';
import { carrySaveCore } from './carry-save.ts';
import type { Dataflow } from './dataflow.ts';
import { parallelCore, pipelinedCore } from './parallel.ts';
import { type Hardware, inputWords, type Interface, outputWords, type Timing } from './ports.ts';
import type { Refinement } from './refined.ts';
import { serialBare, serialStream } from './serial-interfaces.ts';
import { bare, stream } from './word-interfaces.ts';

function build(
  builder: CircuitBuilder,
  flow: Dataflow,
  kind: Interface,
  architecture: Architecture,
  refine: Refinement,
): Timing {
  const wrap = kind === 'stream' ? stream : bare;
  switch (architecture.kind) {
    case 'parallel':
      return wrap(builder, flow, parallelCore(refine));
    case 'pipelined':
      return wrap(builder, flow, pipelinedCore(architecture.addersPerStage, refine));
    case 'carry-save':
      return wrap(builder, flow, carrySaveCore);
    case 'digit-serial':
      return (kind === 'stream' ? serialStream : serialBare)(builder, flow, architecture.digitSize);
  }
}

/** The dataflow's signs must have been absorbed. */
export function buildHardware(
  flow: Dataflow,
  kind: Interface,
  name: string,
  architecture = PARALLEL,
  refine: Refinement = (staged) => staged,
): Hardware {
  const builder = new CircuitBuilder();
  const timing = build(builder, flow, kind, architecture, refine);
  const words = { dataInputs: inputWords(flow), dataOutputs: outputWords(flow) };
  return { circuit: builder.finish(name), interface: kind, architecture, ...words, ...timing };
}
