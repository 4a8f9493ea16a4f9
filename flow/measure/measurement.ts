// What is asked of a measurement, and what it gives.
import { section, type ValuesInForce } from '../../generators/options/entry.ts';
import { OPTIONS } from '../../generators/options/table.ts';
import {
  countOr,
  integerFrom,
  oneOf,
  positiveNumber,
} from '../../generators/options/value-types.ts';
import type { HdlDesign, RunOptions } from '../hdl-design.ts';
import type { MappedNetlist } from '../mapped/netlist.ts';
import type { PathPoint } from './critical-path.ts';

export const MAPPINGS = ['area', 'speed', 'stock'] as const;

/** A record holds only those that its target uses. */
export const MEASURING_OPTIONS = section('Measuring', ['block', 'fir'], {
  /** From `seed` upwards. With none, the design is only packed. */
  seeds: {
    type: integerFrom(0, 100),
    argument: 'n',
    help: 'iCE40: placements, for the median Fmax',
    default: 1,
    implied: true,
  },
  /** For synthesis: as many as it likes, none, those of the device, or that many. */
  dsp: {
    type: {
      ...countOr(['on', 'off', 'device'], 'on, off, device or a number of blocks'),
      isListed: true,
    },
    argument: 'use',
    help: 'DSP blocks',
    default: 'on',
    implied: true,
  },
  mapping: {
    type: oneOf(MAPPINGS),
    argument: 'goal',
    help: 'standard cells',
    default: 'area',
    implied: true,
  },
  /** With delays, without them, or not at all. */
  activity: {
    type: oneOf(['glitches', 'settled', 'none']),
    argument: 'kind',
    help: 'how the mapped netlist is run',
    default: 'glitches',
    implied: true,
  },
  vectors: {
    type: integerFrom(1, 1_000_000),
    argument: 'n',
    help: 'random samples for that run',
    default: 10_000,
    implied: true,
  },
  clockMhz: {
    type: positiveNumber,
    argument: 'f',
    help: 'standard cells: the clock for power, where the design is built for none',
    default: 25,
    implied: true,
  },
});

/** The seed is for the first placement, and for the random vectors. */
const SETTINGS = { seed: OPTIONS.seed, ...MEASURING_OPTIONS };

/** Everything besides the HDL, the target and the tools' versions that a figure depends on. */
export type MeasureSettings = ValuesInForce<typeof SETTINGS>;

export const DEFAULT_SETTINGS = Object.fromEntries(
  Object.entries(SETTINGS).map(([name, entry]) => [name, entry.default]),
) as MeasureSettings;

/** Power is given at the design's own clock, unless another is asked for. */
export function settingsOf(given: Partial<MeasureSettings> & { freq?: number }): MeasureSettings {
  return { ...DEFAULT_SETTINGS, ...(given.freq && { clockMhz: given.freq }), ...given };
}

/** How a delay was found. Only a routed one includes wires. */
export type DelayKind = 'routed' | 'routed-estimate' | 'logic-only-estimate' | 'static-timing';

/** Null stands for what cannot be told. Area figures are those of the design alone. */
export interface Figures {
  readonly status: 'ok' | 'does-not-fit';
  /** Why it does not fit. */
  readonly reason: string | null;
  readonly luts: number | null;
  /** Xilinx: the LUTs, and those that carry positions take up without one of their own. */
  readonly lutSites: number | null;
  readonly carries: number | null;
  readonly flipFlops: number | null;
  readonly shiftRegisters: number | null;
  readonly dsps: number | null;
  readonly blockRams: number | null;
  readonly logicCells: number | null;
  /** Standard cells: how many, and their area in the library's unit, which is mostly µm². */
  readonly cells: number | null;
  readonly area: number | null;
  readonly combinationalArea: number | null;
  readonly sequentialArea: number | null;
  /** Yosys's estimate, which stands in for the area where the library is not installed. */
  readonly estimatedTransistors: number | null;
  readonly areaCaveat: string | null;
  /** The shortest clock period between registers; the median where there are several placements. */
  readonly delayNs: number | null;
  readonly fmaxMhz: number | null;
  readonly delayKind: DelayKind | null;
  /** Of each placement, in the order of their seeds. */
  readonly fmaxBySeedMhz: readonly number[] | null;
  /** The greatest Fmax of the placements less the least. */
  readonly fmaxSpreadMhz: number | null;
  /** Why the delay may be too short. */
  readonly timingCaveat: string | null;
  /** Of the median placement, where there are several. */
  readonly criticalPath: readonly PathPoint[] | null;
  /** Null where no clock was stated. */
  readonly timingMet: boolean | null;
}

export const NO_FIGURES: Figures = {
  status: 'ok',
  reason: null,
  luts: null,
  lutSites: null,
  carries: null,
  flipFlops: null,
  shiftRegisters: null,
  dsps: null,
  blockRams: null,
  logicCells: null,
  cells: null,
  area: null,
  combinationalArea: null,
  sequentialArea: null,
  estimatedTransistors: null,
  areaCaveat: null,
  delayNs: null,
  fmaxMhz: null,
  delayKind: null,
  fmaxBySeedMhz: null,
  fmaxSpreadMhz: null,
  timingCaveat: null,
  criticalPath: null,
  timingMet: null,
};

/** In mW. */
export interface Power {
  readonly switching: number;
  readonly internal: number;
  readonly leakage: number;
}

/** A mapped netlist that can be run. */
export interface Runnable {
  readonly netlist: MappedNetlist;
  /** From each net's transitions in an average cycle. Absent where energies are not known. */
  power?(togglesPerCycle: Float64Array, clockMhz: number): Power;
}

/** What a kind of target makes of a design. */
export interface Implementation {
  readonly figures: Partial<Figures>;
  /** Every command that ran. */
  readonly script: readonly string[];
  /** Throws `UnsupportedNetlist` where the netlist has what no simulator here can run. */
  runnable(): Promise<Runnable>;
}

export type ImplementOptions = MeasureSettings & RunOptions;

/** What decides the figures besides the HDL and the settings. It is known before any tool runs. */
export interface Plan {
  /** From name to version. A cell library is among them, with a hash for its version. */
  readonly tools: Record<string, string>;
  /** The scripts for any top module, fall-backs included, and the maps and tables that they use. */
  readonly recipe: readonly string[];
}

/** How one kind of target is measured. */
export interface Technology<Target> {
  plan(target: Target, options: ImplementOptions): Promise<Plan>;
  implement(design: HdlDesign, target: Target, options: ImplementOptions): Promise<Implementation>;
}
