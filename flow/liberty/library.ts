// A cell library, in fixed units whatever its file uses: ns, pF, pJ, mW and V.
import type { Expression } from './expression.ts';
import type { Table } from './table.ts';

export interface RiseFall<Value> {
  readonly rise: Value;
  readonly fall: Value;
}

/** From a related pin to the pin that holds the arc. Rise and fall are those of the latter. */
export interface TimingArc {
  readonly relatedPin: string;
  /** The `timing_type`, such as `combinational`, `rising_edge` or `setup_rising`. */
  readonly type: string;
  readonly sense: 'positive_unate' | 'negative_unate' | 'non_unate' | null;
  readonly when: Expression | null;
  readonly delay: RiseFall<Table | null>;
  readonly slew: RiseFall<Table | null>;
  readonly constraint: RiseFall<Table | null>;
}

/** The energy spent inside a cell for one transition of the pin that holds the group. */
export interface InternalPower {
  readonly relatedPin: string | null;
  readonly when: Expression | null;
  /** The supply pin, where the library gives each its own groups. */
  readonly supply: string | null;
  readonly energy: RiseFall<Table | null>;
}

export interface Pin {
  readonly name: string;
  readonly direction: 'input' | 'output' | 'inout' | 'internal';
  readonly capacitance: number;
  readonly edgeCapacitance: RiseFall<number>;
  readonly maxCapacitance: number | null;
  readonly function: Expression | null;
  /** When the output floats. */
  readonly threeState: Expression | null;
  readonly arcs: readonly TimingArc[];
  readonly powers: readonly InternalPower[];
}

/** An `ff` or a `latch` group. */
export interface Storage {
  /** The names by which functions know the stored bit and its inverse. */
  readonly state: string;
  readonly invertedState: string;
  /** `clocked_on` of a flip-flop, `enable` of a latch. */
  readonly clock: Expression | null;
  /** `next_state` of a flip-flop, `data_in` of a latch. */
  readonly data: Expression | null;
  readonly clear: Expression | null;
  readonly preset: Expression | null;
  /** The stored bit and its inverse under both clear and preset: L, H, N, T or X. */
  readonly underBoth: readonly [state: string, invertedState: string];
}

export interface Leakage {
  readonly when: Expression | null;
  readonly supply: string | null;
  readonly power: number;
}

export interface LibraryCell {
  readonly name: string;
  /** In the library's own unit, which is mostly µm². */
  readonly area: number;
  readonly dontUse: boolean;
  /** A pad, macro, clock gate, level shifter, isolation, retention, always-on or filler cell. */
  readonly special: boolean;
  /** It has buses, bundles, banks, a state table or several stored bits, which are not read. */
  readonly opaque: boolean;
  /** It holds state of any kind. */
  readonly sequential: boolean;
  readonly pins: readonly Pin[];
  readonly flipFlop: Storage | null;
  readonly latch: Storage | null;
  /** `cell_leakage_power`, or else the library's default. */
  readonly leakage: number;
  readonly leakageByState: readonly Leakage[];
}

/** One liberty file. */
export interface LibraryPart {
  readonly name: string;
  /** Unzipped, with plain line ends. */
  readonly text: string;
}

export interface Library {
  readonly name: string;
  readonly parts: readonly LibraryPart[];
  /** SHA-256 of the text, or of the hashes of several, in hexadecimal. */
  readonly hash: string;
  /** Of the default operating conditions, or else the nominal one. */
  readonly voltage: number | null;
  /** What the first file's own units are worth. Null where it names none. */
  readonly units: Units;
  readonly cells: ReadonlyMap<string, LibraryCell>;
}

export interface Units {
  readonly time: number;
  readonly voltage: number;
  readonly capacitance: number | null;
  readonly energy: number | null;
  readonly leakage: number | null;
}
