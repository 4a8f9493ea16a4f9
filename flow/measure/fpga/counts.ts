import { ToolError } from '../../errors.ts';
import type { Module } from '../../tools/yosys-json.ts';
import type { Vendor } from './vendor.ts';

export interface CellCounts {
  readonly luts: number;
  readonly lutSites: number | null;
  readonly carries: number;
  readonly flipFlops: number;
  readonly shiftRegisters: number;
  readonly dsps: number;
  readonly blockRams: number;
}

export function cellTypes({ cells }: Module): string[] {
  return Object.values(cells).map((cell) => cell.type);
}

/** As in "2 LDCE, 1 RAM32M". */
export function listTypes(types: readonly string[]): string {
  const count = (type: string): number => types.filter((other) => other === type).length;
  return [...new Set(types)]
    .sort()
    .map((type) => `${count(type)} ${type}`)
    .join(', ');
}

export function countCells(module: Module, { types, lutPairs, lutSites }: Vendor): CellCounts {
  const found = cellTypes(module);
  const unmapped = found.find((type) => type.startsWith('$'));
  if (unmapped !== undefined) {
    throw new ToolError(`Yosys left a cell of type ${unmapped}, which the FPGA does not have.`);
  }
  const count = (pattern: RegExp): number => found.filter((type) => pattern.test(type)).length;
  return {
    luts: count(types.luts) + 2 * count(lutPairs),
    lutSites: lutSites?.(module) ?? null,
    carries: count(types.carries),
    flipFlops: count(types.flipFlops),
    shiftRegisters: count(types.shiftRegisters),
    dsps: count(types.dsps),
    blockRams: count(types.blockRams),
  };
}

/** Names the cells that the counts miss, such as latches and RAM in LUTs. */
export function areaCaveat(module: Module, { types }: Vendor): string | null {
  const patterns = Object.values(types);
  const missed = cellTypes(module).filter((type) => !patterns.some((known) => known.test(type)));
  return missed.length === 0 ? null : `These cells are in no count: ${listTypes(missed)}.`;
}
