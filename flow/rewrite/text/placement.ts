// Finds the expressions whose replacement takes a region out of a module's text.
import {
  type Bit,
  type Cell,
  isNet,
  type Module,
  observedWires,
  outputNetsOf,
} from '../../tools/yosys-json.ts';
import { driversOf, isCombinational, readersOf } from '../netlist/connectivity.ts';
import type { Region } from '../regions/regions.ts';
import { coneOf, Network, type SignalBit } from './network.ts';
import type { Signal } from './signals.ts';
import type { Occurrence, Variant } from './variants.ts';

/** The expressions to replace, and the nets from the region's results up to them. */
interface Cut {
  readonly occurrences: ReadonlySet<Occurrence>;
  readonly nets: ReadonlySet<number>;
}

export interface WrittenNetwork {
  readonly lines: readonly string[];
  /** Verilog for the value of each replaced expression, in the width of its context. */
  readonly values: ReadonlyMap<Occurrence, string>;
}

const NO_SITE =
  'it is where no expression can be replaced: in a task, a let, a loop without a counter, a real expression, or behind an interface';
const NO_NAME =
  'it reads a value that has no name in its module, as one in a generate block without a label';

export class Placement {
  private readonly module: Module;
  private readonly variant: Variant;
  private readonly drivers: ReadonlyMap<number, Cell>;
  private readonly readers: ReadonlyMap<number, readonly Cell[]>;
  /** By ports and by kept wires. */
  private readonly observed: ReadonlySet<Bit>;
  /** For each net, the innermost expression that has it in its value. */
  private readonly innermost = new Map<Bit, Occurrence>();
  private readonly blocked = new Map<Bit, string>();
  /** For each net, the signal that comes first in the flow of data among those that carry it. */
  private readonly earliest = new Map<Bit, SignalBit>();

  constructor(module: Module, variant: Variant) {
    this.module = module;
    this.variant = variant;
    this.drivers = driversOf(module);
    this.readers = readersOf(module);
    this.observed = new Set(observedWires(module).flatMap(({ bits }) => bits));
    for (const occurrence of variant.occurrences.toSorted((a, b) => b.depth - a.depth)) {
      for (const bit of this.bitsOf(occurrence.wire)) {
        if (occurrence.obstacle) this.blocked.set(bit, occurrence.obstacle);
        else this.innermost.set(bit, occurrence);
      }
    }
    const byRank = (a: Signal, b: Signal): number =>
      a.rank - b.rank || a.depths.length - b.depths.length;
    for (const signal of variant.signals.toSorted(byRank)) {
      const bits = this.bitsOf(signal.wire);
      bits.forEach((bit, index) => {
        const known = this.earliest.get(bit);
        if (known && known.signal.depths[known.index] <= signal.depths[index]) return;
        this.earliest.set(bit, { signal, width: bits.length, index });
      });
    }
  }

  /** Why the region cannot be replaced in the text, or undefined. */
  obstacleOf(region: Region): string | undefined {
    const cut = this.variant.obstacle ?? this.cutOf(region);
    if (typeof cut === 'string') return cut;
    const results = new Set(region.values.flatMap(({ operation }) => operation.nets));
    const signalOf = this.namer([cut]);
    const wanted = [...cut.occurrences].flatMap(({ wire }) => this.liveBits(this.bitsOf(wire)));
    const nets = [...region.inputs.flatMap((word) => word.nets), ...wanted.filter(isNet)];
    const isInput = new Set(region.inputs.flatMap((word) => word.nets));
    const isAvailable = (net: number): boolean =>
      (results.has(net) && !isInput.has(net)) || signalOf(net) !== undefined;
    return typeof coneOf(nets, this.drivers, isAvailable) === 'number' ? NO_NAME : undefined;
  }

  /** `spliced` is the module with the replacements of `regions` in it. */
  write(spliced: Module, regions: readonly Region[], prefix: string): WrittenNetwork {
    const cuts = regions.map((region) => this.cutOf(region) as Cut);
    const network = new Network(spliced, this.namer(cuts), prefix);
    const values = new Map<Occurrence, string>();
    const replaced = new Set(cuts.flatMap(({ occurrences }) => [...occurrences]));
    for (const occurrence of this.variant.occurrences.filter((each) => replaced.has(each))) {
      const { wire } = occurrence;
      const bits = this.liveBits(this.bitsOf(wire), spliced.netnames[wire]?.bits ?? []);
      values.set(occurrence, network.add(bits));
    }
    return { lines: network.lines, values };
  }

  private bitsOf(wire: string): readonly Bit[] {
    return this.module.netnames[wire]?.bits ?? [];
  }

  /** A bit that nothing reads, and that is no longer computed, repeats the one below it. */
  private liveBits(bits: readonly Bit[], now: readonly Bit[] = bits): Bit[] {
    let below: Bit = '0';
    return bits.map((bit, at) => {
      const isUnused =
        isNet(bit) && !this.drivers.has(bit) && !this.readers.has(bit) && !this.observed.has(bit);
      if (!isUnused && now[at] === bit) below = bit;
      return below;
    });
  }

  /** A signal that a replaced expression feeds cannot feed the network: that would be a loop. */
  private namer(cuts: readonly Cut[]): (net: number) => SignalBit | undefined {
    const limits = new Map<Bit, number>();
    for (const { occurrences, nets } of cuts) {
      for (const { wire, depth } of occurrences) {
        for (const bit of this.bitsOf(wire))
          limits.set(bit, Math.min(limits.get(bit) ?? depth, depth));
      }
      for (const net of nets) limits.set(net, 0);
    }
    return (net) => {
      const found = this.earliest.get(net);
      const limit = limits.get(net);
      return found && (limit === undefined || found.signal.depths[found.index] < limit)
        ? found
        : undefined;
    };
  }

  /** Follows each result forwards, until it is the value of an expression that can be replaced. */
  private cutOf({ outputs }: Region): Cut | string {
    const nets = new Set(
      outputs.flatMap((output) => {
        const own = new Set(output.drivers.flatMap((driver) => driver.nets));
        return output.nets.filter((net) => own.has(net));
      }),
    );
    const occurrences = new Set<Occurrence>();
    let reason: string | undefined;
    for (const net of nets) {
      const occurrence = this.innermost.get(net);
      if (occurrence) {
        occurrences.add(occurrence);
        continue;
      }
      reason ??= this.blocked.get(net);
      const readers = this.readers.get(net) ?? [];
      if (this.observed.has(net) || !readers.every(isCombinational)) return reason ?? NO_SITE;
      for (const next of readers.flatMap(outputNetsOf)) nets.add(next);
    }
    return { occurrences, nets };
  }
}
