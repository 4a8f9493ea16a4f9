// Static timing from cell delays alone. Each port is timed as if it had a register.
import type { HdlDesign } from '../../hdl-design.ts';
import { inSignalOrder } from '../../mapped/order.ts';
import { type Module, portNets } from '../../tools/yosys-json.ts';
import type { Arrival } from '../critical-path.ts';
import { timingOf } from './cell-timing.ts';
import { type Family, PS_PER_NS } from './family.ts';

export const LOOP_CAVEAT =
  'The netlist has a latch or a combinational loop, so it has no longest path.';

/** A path so far, in ps. */
interface Path {
  readonly time: number;
  readonly meetsDsp: boolean;
  /** Where it has come to, and the path up to the net before. */
  readonly net?: number;
  readonly before?: Path;
}

export interface LongestPath {
  readonly delayNs: number;
  readonly arrivals: readonly Arrival[];
  /** Whether it starts in, passes or ends in a DSP block. */
  readonly meetsDsp: boolean;
}

function longer(known: Path | undefined, other: Path): Path {
  return known === undefined || other.time > known.time ? other : known;
}

function extended(before: Path, time: number, isDsp: boolean, net?: number): Path {
  return { time: before.time + time, meetsDsp: before.meetsDsp || isDsp, net, before };
}

function arrivalsOn(path: Path): Arrival[] {
  const arrivals: Arrival[] = [];
  for (let at: Path | undefined = path; at; at = at.before) {
    if (at.net !== undefined) arrivals.push({ net: at.net, ns: at.time / PS_PER_NS });
  }
  return arrivals.reverse();
}

/** There is none where all outputs are constant. */
export function longestPath(
  module: Module,
  design: HdlDesign,
  family: Family,
  dspCell: RegExp,
): LongestPath | 'none' | 'loop' {
  const { clockToOutput, setup } = family.plainRegister;
  const ports = {
    arcs: [],
    starts: portNets(module, design.inputs).map((net) => ({ net, time: clockToOutput })),
    ends: portNets(module, design.outputs).map((net) => ({ net, time: setup })),
    innerPaths: [],
    isDsp: false,
  };
  const cells = Object.values(module.cells).map((cell) => ({
    ...timingOf(cell, family),
    isDsp: dspCell.test(cell.type),
  }));
  const parts = [ports, ...cells];

  const arrivals: (Path | undefined)[] = [];
  for (const { starts, isDsp } of parts) {
    for (const { net, time } of starts) {
      arrivals[net] = longer(arrivals[net], { time, meetsDsp: isDsp, net });
    }
  }
  const allArcs = cells.flatMap(({ arcs, isDsp }) => arcs.map((arc) => ({ ...arc, isDsp })));
  const ordered = inSignalOrder(allArcs, (arc) => arc);
  if (ordered === null) return 'loop';
  for (const { inputs, outputs, delay, isDsp } of ordered) {
    const reached = inputs.flatMap((net) => arrivals[net] ?? []);
    if (reached.length === 0) continue;
    const latest = reached.reduce(longer);
    for (const net of outputs) {
      arrivals[net] = longer(arrivals[net], extended(latest, delay, isDsp, net));
    }
  }

  const paths = parts.flatMap((part): Path[] => {
    const { starts, ends, innerPaths, isDsp } = part;
    const stored = part !== ports && starts.length === 1 ? starts[0].net : undefined;
    return [
      ...ends.flatMap(({ net, time }) =>
        arrivals[net] ? extended(arrivals[net], time, isDsp, stored) : [],
      ),
      ...innerPaths.map((time) => ({ time, meetsDsp: isDsp })),
    ];
  });
  if (paths.length === 0) return 'none';
  const path = paths.reduce(longer);
  return { delayNs: path.time / PS_PER_NS, meetsDsp: path.meetsDsp, arrivals: arrivalsOn(path) };
}
