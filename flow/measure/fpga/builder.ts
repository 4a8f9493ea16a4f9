// Collects look-ups and flip-flops, and leaves out what constants make needless.
import { getOrInsert } from '../../../generators/collections.ts';
import { UnsupportedNetlist } from '../../errors.ts';
import {
  BUFFER,
  type Delay,
  type Lookup,
  type MappedNetlist,
  type TimedFlipFlop,
} from '../../mapped/netlist.ts';
import { inSignalOrder } from '../../mapped/order.ts';
import { HIGH, LOW } from '../../simulate/gates.ts';

/** The output for these input bits, in its lowest bit. */
export type Rule = (...bits: number[]) => number;

/** A net, with the time in ns from it to the output where that is not 0. */
export type Input = number | { readonly net: number; readonly delay: number };

type Logic = Omit<Lookup, 'output'>;

export function unsupported(what: string): UnsupportedNetlist {
  return new UnsupportedNetlist(`The mapped netlist cannot be simulated, as it has ${what}.`);
}

export function symmetricDelay(delay: number): Delay {
  return { rise: delay, fall: delay };
}

/** The same function, of only those nets on which it depends, each once. */
function reduce(given: readonly Input[], rule: Rule): Logic {
  const pins = given.map((pin) => (typeof pin === 'number' ? { net: pin, delay: 0 } : pin));
  const rowsOver = (free: readonly number[]): number[] => {
    const places = pins.map(({ net }) => free.indexOf(net));
    const bitIn = (row: number, at: number): number =>
      places[at] < 0 ? Number(pins[at].net === HIGH) : (row >> places[at]) & 1;
    const rows: number[] = [];
    for (let row = 0; row < 1 << free.length; row++) {
      rows.push(rule(...pins.map((_, at) => bitIn(row, at))) & 1);
    }
    return rows;
  };
  const nets = [...new Set(pins.map(({ net }) => net))].filter((net) => net > HIGH);
  const allRows = rowsOver(nets);
  const inputs = nets.filter((_, at) =>
    allRows.some((bit, row) => bit !== allRows[row ^ (1 << at)]),
  );
  const rows = inputs.length === nets.length ? allRows : rowsOver(inputs);
  const slowest = (input: number): number =>
    Math.max(...pins.filter(({ net }) => net === input).map(({ delay }) => delay));
  return {
    inputs,
    table: BigInt(`0b${rows.reverse().join('')}`),
    delays: inputs.map((net) => symmetricDelay(slowest(net))),
  };
}

export class NetlistBuilder {
  private readonly firstInnerNet: number;
  private netCount: number;
  private readonly lookups: Lookup[] = [];
  private readonly flipFlops: TimedFlipFlop[] = [];
  /** The inner net for each function that is there already. */
  private readonly known = new Map<string, number>();

  constructor(firstInnerNet: number) {
    this.firstInnerNet = firstInnerNet;
    this.netCount = firstInnerNet;
  }

  innerNet(): number {
    return this.netCount++;
  }

  /** Drives `output`. Without one, it gives any net that has the value. */
  logic(given: readonly Input[], rule: Rule, output?: number): number {
    const logic = reduce(given, rule);
    if (output !== undefined) {
      this.lookups.push({ ...logic, output });
      return output;
    }
    const { inputs, table, delays } = logic;
    if (inputs.length === 0) return table === 0n ? LOW : HIGH;
    if (inputs.length === 1 && table === BUFFER && delays[0].rise === 0) return inputs[0];
    const key = [table, ...inputs, ...delays.map(({ rise }) => rise)].join();
    return getOrInsert(this.known, key, () => {
      const net = this.innerNet();
      this.lookups.push({ ...logic, output: net });
      return net;
    });
  }

  flipFlop(flipFlop: TimedFlipFlop): void {
    this.flipFlops.push(flipFlop);
  }

  /** Which nets lie between cells, or reach one that does. */
  private neededNets(): Set<number> {
    const sources: (readonly number[])[] = new Array(this.netCount).fill([]);
    for (const { inputs, output } of this.lookups) sources[output] = inputs;
    for (const { input, output } of this.flipFlops) sources[output] = [input];
    const needed = new Set(Array(this.firstInnerNet).keys());
    for (const net of needed) for (const source of sources[net]) needed.add(source);
    return needed;
  }

  finish(ports: Pick<MappedNetlist, 'inputs' | 'outputs'>): MappedNetlist {
    const needed = this.neededNets();
    const lookups = inSignalOrder(
      this.lookups.filter(({ output }) => needed.has(output)),
      ({ inputs, output }) => ({ inputs, outputs: [output] }),
    );
    if (lookups === null) throw unsupported('a latch or a combinational loop');
    const flipFlops = this.flipFlops.filter(({ output }) => needed.has(output));
    const { firstInnerNet, netCount } = this;
    return { firstInnerNet, netCount, lookups, flipFlops, ...ports };
  }
}
