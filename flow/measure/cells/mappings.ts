// What sets shiftadd's own two mappings apart.
import type { MeasureSettings } from '../measurement.ts';
import { prefixAdder, rippleAdder } from './adders.ts';
import { arrayMultiplier, treeMultiplier } from './multipliers.ts';
import type { Arithmetic } from './operators.ts';

export interface Mapping extends Arithmetic {
  /** What is built between the two runs of Yosys, as a record's script says it. */
  readonly summary: string;
  readonly usesAdderCells: boolean;
  readonly abc: readonly string[];
  /** How many of its own inputs the smallest inverter may drive; other cells, by their strength. */
  readonly mostFanOut: number;
}

export const CELL_MAPPINGS: Record<Exclude<MeasureSettings['mapping'], 'stock'>, Mapping> = {
  area: {
    summary: 'ripple adders of adder cells, array multipliers',
    add: rippleAdder,
    multiply: arrayMultiplier,
    usesAdderCells: true,
    abc: ['strash', 'dch', 'amap -m'],
    mostFanOut: 32,
  },
  speed: {
    summary: 'prefix adders, tree multipliers',
    add: prefixAdder,
    multiply: treeMultiplier,
    usesAdderCells: false,
    abc: [
      'read_constr ports.txt',
      'strash',
      'dch',
      'map',
      'topo',
      'buffer -p -N 5',
      'upsize',
      'dnsize',
    ],
    mostFanOut: 16,
  },
};
