// Chooses the products that stay in LUTs, so that the others take no more than so many DSP blocks.
import { getOrInsert } from '../../../generators/collections.ts';
import { type DspBlock, dspBlocks } from '../../../generators/cost/dsp.ts';
import { sum } from '../../../generators/numbers/integers.ts';
import { type Cell, isSet, type Module } from '../../tools/yosys-json.ts';

interface Placed {
  readonly name: string;
  readonly cell: Cell;
  /** More than one in a module that is kept apart and used several times. */
  copies: number;
}

function cellsBelow(
  modules: Record<string, Module>,
  module: string,
  found = new Map<Cell, Placed>(),
): Map<Cell, Placed> {
  for (const [name, cell] of Object.entries(modules[module].cells)) {
    getOrInsert(found, cell, () => ({ name, cell, copies: 0 })).copies++;
    if (Object.hasOwn(modules, cell.type)) cellsBelow(modules, cell.type, found);
  }
  return found;
}

function widthsOf({ connections }: Cell): { a: number; b: number; y: number } {
  return { a: connections.A.length, b: connections.B.length, y: connections.Y.length };
}

/** The most blocks that a `$mul` cell takes. Synthesis may still share equal slices. */
function blocksFor(product: Cell, block: DspBlock): number {
  const { a, b, y } = widthsOf(product);
  if (Math.min(a, b) < 2 || y < block.leastProductWidth) return 0;
  const signed = isSet(product.parameters, 'A_SIGNED');
  const widestFactor = (1n << BigInt(b - Number(signed))) - 1n;
  return Math.max(1, dspBlocks(block, 0).blocksFor({ width: a, signed }, widestFactor));
}

function widestFirst(first: Placed, second: Placed): number {
  const [one, other] = [widthsOf(first.cell), widthsOf(second.cell)];
  return other.y - one.y || other.a * other.b - one.a * one.b;
}

/** The names of the `$mul` cells that get no block. A product gets all that it needs, or none. */
export function productsBeyondCap(
  modules: Record<string, Module>,
  top: string,
  { cap, block, dspCell }: { cap: number; block: DspBlock; dspCell: RegExp },
): string[] {
  const cells = [...cellsBelow(modules, top).values()];
  const instantiated = cells.filter(({ cell }) => dspCell.test(cell.type));
  let left = Math.max(0, cap - sum(instantiated.map(({ copies }) => copies)));
  const beyond: string[] = [];
  const products = cells.filter(({ cell }) => cell.type === '$mul').sort(widestFirst);
  for (const { name, cell, copies } of products) {
    const needed = copies * blocksFor(cell, block);
    if (needed <= left) left -= needed;
    else beyond.push(name);
  }
  return beyond;
}
