// A Xilinx carry position takes its S input from the LUT beside it. Where the netlist has no LUT
// for that, as in a half adder, the chip still spends one to pass the signal through.
import { type Bit, type Cell, isNet, type Module, netsRead } from '../../tools/yosys-json.ts';

/** In the plan of a measurement, so that no figure from before this count is taken for current. */
export const LUT_SITES_STEP = '# shiftadd: LUT sites';

/** The positions of a CARRY4 are in use up to the highest whose sum or carry is read. */
function selectsOfCarry4({ connections }: Cell, read: ReadonlySet<Bit>): Bit[] {
  const { S, O = [], CO = [] } = connections;
  return S.slice(0, S.findLastIndex((_, at) => read.has(O[at]) || read.has(CO[at])) + 1);
}

/** In a Virtex-4, a position is a MUXCY and an XORCY with the same two inputs, or one of them. */
function selectsOfSingles(cells: readonly Cell[]): Bit[] {
  const singles = cells.filter(({ type }) => type === 'MUXCY' || type === 'XORCY');
  const positions = singles.map(({ connections: { CI, S, LI } }) => {
    const [select] = S ?? LI;
    return [`${CI[0]} ${select}`, select] as const;
  });
  return [...new Map(positions).values()];
}

/** `isLut` tells the types of cell that take a LUT. */
export function countLutSites(module: Module, isLut: RegExp): number {
  const cells = Object.values(module.cells);
  const luts = cells.filter(({ type }) => isLut.test(type));
  const unclaimed = new Set(luts.flatMap(({ connections: { O, Q } }) => O ?? Q ?? []));
  const read = new Set(netsRead(module));
  const selects = [
    ...cells.flatMap((cell) => (cell.type === 'CARRY4' ? selectsOfCarry4(cell, read) : [])),
    ...selectsOfSingles(cells),
  ];
  // A LUT lies beside one position only, so a second that reads it needs another.
  const passed = selects.filter((bit) => isNet(bit) && !unclaimed.delete(bit));
  return luts.length + passed.length;
}
