// What differs between Xilinx, ECP5 and iCE40: the stock script, and the cells that it leaves.
import type { Module } from '../../tools/yosys-json.ts';
import type { Primitive } from './primitive.ts';

export interface Vendor {
  /** The stock synthesis command. */
  command(top: string, useDsps: boolean): string;
  /** Whether it takes -noabc9. */
  readonly usesAbc9: boolean;
  /** The stage of the command that gives products to DSP blocks. */
  readonly dspStage: string;
  /** What that stage does first, without which the widths of the products are not known. */
  readonly beforeDsps: readonly string[];
  /** The types of cell behind each count. */
  readonly types: Record<
    'luts' | 'carries' | 'flipFlops' | 'shiftRegisters' | 'dsps' | 'blockRams' | 'free',
    RegExp
  >;
  /** The types that hold two LUTs. */
  readonly lutPairs: RegExp;
  /** Where a carry chain takes up LUTs that the netlist does not show. */
  readonly lutSites?: (module: Module) => number;
  /** What each type computes, but for DSP blocks. */
  readonly primitives: ReadonlyMap<string, Primitive>;
}

export const NO_TYPE = /(?!)/;

/** The scripts for Lattice narrow the products and map them in one stage. */
export const LATTICE_BEFORE_DSPS = [
  'proc',
  'flatten',
  'opt -nodffe -nosdff',
  'fsm',
  'opt',
  'wreduce',
  'peepopt',
  'opt_clean',
];
