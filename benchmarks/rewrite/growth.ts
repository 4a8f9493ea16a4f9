// Rewrites random designs, and synthesises each before and after with stock synth_ice40.
// Exits with 1 if one grows or loses a block RAM.
import { parseArgs } from 'node:util';
import { print, remark, table } from '../../cli/output.ts';
import { rewrite } from '../../flow/rewrite/rewrite.ts';
import { loadTarget } from '../../flow/targets.ts';
import { Random } from '../../generators/numbers/random.ts';
import { geometricMean } from '../../generators/numbers/statistics.ts';
import { countIce40Cells } from '../measuring.ts';
import { surroundedProduct } from './surroundings.ts';

const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    cases: { type: 'string', default: '100' },
    flatten: { type: 'boolean', default: false },
    yosys: { type: 'string' },
  },
});
const tools = { native: { yosys: flags.yosys } };

const random = new Random(Number(flags.seed));
const target = loadTarget('ice40-hx8k');
const faults: (string | number)[][] = [];
const shares: number[] = [];
let [rams, heldBack] = [0, 0];
for (let index = 0; index < Number(flags.cases); index++) {
  const { title, text: source } = surroundedProduct(random);
  const request = { files: { 'design.v': source }, top: 'top', target, flatten: flags.flatten };
  const { text, findings } = await rewrite({ ...request, format: 'verilog' }, tools);
  if (findings.some(({ obstacle }) => obstacle?.includes('synthesis'))) heldBack++;
  if (!findings.some(({ outcome }) => outcome === 'rewritten')) continue;
  const before = await countIce40Cells(source, 'top', tools);
  const after = await countIce40Cells(text, 'top', tools);
  const row = [`${index}: ${title}`, before.luts, after.luts, before.blockRams, after.blockRams];
  remark(row.join('  '));
  shares.push(Math.max(after.luts, 1) / Math.max(before.luts, 1));
  rams += before.blockRams;
  if (after.luts > before.luts || after.blockRams < before.blockRams) faults.push(row);
}

print(
  ...(faults.length > 0 ? table([['design', 'LUTs', 'after', 'RAMs', 'after'], ...faults]) : []),
  `${shares.length} of ${flags.cases} rewritten, with ${rams} block RAMs; ${heldBack} held back by synthesis; ${faults.length} worse.`,
  `LUTs: geometric mean ${geometricMean(shares).toFixed(2)}, worst ${Math.max(...shares).toFixed(2)}.`,
);
process.exitCode = faults.length > 0 ? 1 : 0;
