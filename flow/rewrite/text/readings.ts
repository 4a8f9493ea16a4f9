// Takes the probes out of a module's netlist again, and notes what they say.
import {
  type Bit,
  type Cell,
  constantOf,
  isNet,
  isSet,
  type Module,
  type Wire,
} from '../../tools/yosys-json.ts';
import { depthsOf, driversOf, withoutCells, withReplacedNets } from '../netlist/connectivity.ts';
import { type Probe, SEPARATOR } from './probes.ts';

export interface Reading {
  readonly probe: Probe;
  /** Behind the probe's number. */
  readonly fields: readonly (readonly Bit[])[];
  /** The name of a new wire that holds the probed value. */
  readonly wire: string;
  /** Of the context in which the value is computed. */
  readonly width: number;
  readonly signed: boolean;
  /** The depth of the probe's result, and of each bit of the probed value. */
  readonly depth: number;
  readonly operandDepths: readonly number[];
  /** The cell that gave the value. */
  readonly source?: Cell;
}

export interface ReadModule {
  readonly module: Module;
  readonly readings: readonly Reading[];
  /** For each wire, the depth of each bit while the probes were in. */
  readonly wireDepths: ReadonlyMap<string, readonly number[]>;
}

/** Null unless the field is a constant of 32 bits. */
export function integerOf(field: readonly Bit[]): number | null {
  const value = field.length === 32 ? constantOf(field) : null;
  return value === null ? null : Number(BigInt.asIntN(32, value));
}

function splitAt(separator: Bit, bits: readonly Bit[]): Bit[][] {
  const fields: Bit[][] = [];
  for (const bit of bits) {
    if (bit === separator) fields.push([]);
    else fields.at(-1)!.push(bit);
  }
  return fields;
}

/** read_slang puts a buffer into each assignment. */
function withoutBuffers(module: Module): Module {
  const buffers = Object.values(module.cells).filter(({ type }) => type === '$buf');
  const pairs = buffers.flatMap(({ connections: { A, Y } }) =>
    Y.map((net, at) => [net as number, A[at]] as const),
  );
  return withReplacedNets(withoutCells(module, new Set(buffers)), new Map(pairs));
}

export function readProbes(probed: Module, probes: readonly Probe[]): ReadModule {
  const module = withoutBuffers(probed);
  const { cells, netnames } = module;
  const separators = new Set(
    Object.keys(netnames).flatMap((name) => (name.endsWith(SEPARATOR) ? netnames[name].bits : [])),
  );
  const [depths, drivers] = [depthsOf(module), driversOf(module)];
  const depthOf = (bit: Bit): number => depths.get(bit as number) ?? 0;
  const readings: Reading[] = [];
  const wires: Record<string, Wire> = {};
  const replaced = new Map<number, Bit>();
  const gone = new Set<Cell>();
  for (const cell of Object.values(cells)) {
    const { A, B, Y } = cell.connections;
    if (!/^\$s?shr$/.test(cell.type) || !separators.has(B[0])) continue;
    const [number, ...fields] = splitAt(B[0], B);
    const probe = probes[integerOf(number)!];
    const signed = cell.type === '$sshr' && isSet(cell.parameters, 'A_SIGNED');
    const extended = Y.map((_, at) => A[at] ?? (signed ? A.at(-1)! : '0'));
    Y.forEach((net, at) => isNet(net) && replaced.set(net, extended[at]));
    gone.add(cell);
    const wire = `shiftadd$value${readings.length}`;
    if (probe.kind !== 'parameter') wires[wire] = { bits: probe.kind === 'site' ? Y : A };
    readings.push({
      probe,
      fields,
      wire,
      width: Y.length,
      signed,
      depth: depthOf(Y[0]),
      operandDepths: A.map(depthOf),
      source: drivers.get(A[0] as number),
    });
  }
  const named = { ...withoutCells(module, gone), netnames: { ...netnames, ...wires } };
  const wireDepths = new Map(
    Object.entries(netnames).map(([name, { bits }]) => [name, bits.map(depthOf)]),
  );
  return { module: withReplacedNets(named, replaced), readings, wireDepths };
}
