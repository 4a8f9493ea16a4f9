// Where a delay holds a word for each of many channels, flip-flops with a reset are not the smallest.
import { blockRamsFor } from '../cost/device.ts';
import { type Dataflow, formatOf, lengthOf } from '../dataflow/dataflow.ts';
import type { CircuitPlan } from './alternatives.ts';

/** Either way a line keeps its last register, and gains a mask. Fewer words do not make up for that. */
const LEAST_WORDS = 5;
/** A shift register holds 32 words in a LUT. Above so many, a block of RAM is the better use of the device. */
const MOST_SHIFTED_WORDS = 129;

/** The device's blocks go to the lines that use them best. */
export function withChannelLines(flow: Dataflow, { prices, device }: CircuitPlan): Dataflow {
  const lines = [...flow.nodes.keys()].filter(
    (index) => lengthOf(flow.nodes[index]) >= LEAST_WORDS,
  );
  if (lines.length === 0) return flow;
  const length = lengthOf(flow.nodes[lines[0]]);
  const shifts = (prices?.shiftRegister ?? 0) > 0;
  const rams = shifts && length <= MOST_SHIFTED_WORDS ? undefined : device?.blockRams;
  const widthOf = (index: number): number => formatOf(flow.nodes[index]).width;
  const blocksFor = (index: number): number =>
    rams ? blockRamsFor(length - 1, widthOf(index), rams) : 1;
  const nodes = [...flow.nodes];
  let left = rams?.count ?? 0;
  for (const index of lines.sort((a, b) => widthOf(b) / blocksFor(b) - widthOf(a) / blocksFor(a))) {
    const node = nodes[index];
    if (node.op !== 'delay') continue;
    const fits = blocksFor(index) <= left;
    if (fits) left -= blocksFor(index);
    nodes[index] = { ...node, heldIn: fits ? 'memory' : shifts ? 'shift registers' : undefined };
  }
  return { ...flow, nodes };
}
