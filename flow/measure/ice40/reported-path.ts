// From the critical path in nextpnr's report to the nets of the netlist that it was given.
import { isNet, type Module, outputNetsOf } from '../../tools/yosys-json.ts';
import { type Arrival, bitName } from '../critical-path.ts';

export interface ReportedPath {
  /** The clocks at its ends. */
  readonly from: string;
  readonly to: string;
  readonly path: readonly {
    readonly delay: number;
    readonly net?: string;
    readonly to: { readonly cell: string };
  }[];
}

function netsByName({ netnames }: Module): Map<string, number> {
  const named = Object.entries(netnames).flatMap(([name, wire]) =>
    wire.bits.flatMap((net, at) => (isNet(net) ? [[bitName(name, wire, at), net] as const] : [])),
  );
  return new Map(named);
}

/** A logic cell is named after its look-up table, or else its flip-flop. */
function storedBy({ cells }: Module, logicCell: string): number | undefined {
  const cell = cells[logicCell.replace(/_(DFF)?LC$/, '')];
  if (cell?.type !== 'SB_LUT4') return cell && outputNetsOf(cell)[0];
  const [sum] = cell.connections.O;
  const flipFlop = Object.values(cells).find(({ connections }) => connections.D?.[0] === sum);
  return flipFlop && outputNetsOf(flipFlop)[0];
}

export function arrivalsOn(module: Module, paths: readonly ReportedPath[]): Arrival[] {
  const { path = [] } = paths.find(({ from, to }) => from === to && from !== '<async>') ?? {};
  const nets = netsByName(module);
  const arrivals: Arrival[] = [];
  let ns = 0;
  for (const step of path) {
    const net = nets.get(step.net ?? '');
    if (net !== undefined) arrivals.push({ net, ns });
    ns += step.delay;
  }
  const end = path.length > 0 ? storedBy(module, path.at(-1)!.to.cell) : undefined;
  return end === undefined ? arrivals : [...arrivals, { net: end, ns }];
}
