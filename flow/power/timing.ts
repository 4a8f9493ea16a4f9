// Slews and delays from a library's tables, in ns.
// Wire-load models are ignored, since only some libraries have them. No delay is below 0, and the
// clock stays ideal behind buffers and inverters.
import { mean } from '../../generators/numbers/statistics.ts';
import type { Pin } from '../liberty/library.ts';
import { lookUp } from '../liberty/table.ts';
import type { Delay } from '../mapped/netlist.ts';
import type { Circuit, Part } from './circuit.ts';
import { unsupported } from './instances.ts';
import { type Edge, EDGES, type PerNet } from './loads.ts';
import { type ArcEdge, type Path, pathsOf } from './paths.ts';

export interface Timing {
  readonly loads: PerNet;
  readonly slews: PerNet;
}

function readArc(
  kind: 'delay' | 'slew',
  { arc, inputEdge }: ArcEdge,
  edge: Edge,
  { nets }: Part,
  output: Pin,
  { loads, slews }: Timing,
): number {
  const table = arc[kind][edge];
  const slew = slews[inputEdge][nets[arc.relatedPin]];
  const load = loads[edge][nets[output.name]];
  return table === null ? 0 : Math.max(0, lookUp(table, { slew, load }));
}

/** A net has the worst slew that any arc gives it. Inputs and the clock are ideal, with none. */
export function timingOf({ netCount, parts, clockNets }: Circuit, loads: PerNet): Timing {
  const slews = { rise: new Float64Array(netCount), fall: new Float64Array(netCount) };
  const timing = { loads, slews };
  for (const part of parts) {
    for (const { pin, paths } of pathsOf(part.logic)) {
      const net = part.nets[pin.name];
      if (clockNets.has(net)) continue;
      for (const edge of EDGES) {
        for (const arcEdge of paths.flatMap((path) => path.arcEdges[edge])) {
          const slew = readArc('slew', arcEdge, edge, part, pin, timing);
          slews[edge][net] = Math.max(slews[edge][net], slew);
        }
      }
    }
  }
  return timing;
}

/** The mean over the arcs and input edges. An arc without a condition only stands in for others. */
export function delayOf(part: Part, output: Pin, path: Path, timing: Timing): Delay {
  const [rise, fall] = EDGES.map((edge) => {
    const conditional = path.arcEdges[edge].filter(({ arc }) => arc.when !== null);
    const arcEdges = conditional.length > 0 ? conditional : path.arcEdges[edge];
    if (arcEdges.length === 0) return undefined;
    const delays = arcEdges.map((arcEdge) => readArc('delay', arcEdge, edge, part, output, timing));
    return mean(delays);
  });
  // A clear or a preset has a table for one edge only.
  const either = rise ?? fall;
  if (either !== undefined) return { rise: rise ?? either, fall: fall ?? either };
  throw unsupported(`${part.cell.name}, with no delay table from ${path.input} to ${output.name}`);
}
