// `fit TARGET…` prints prices fitted to synthesis, and `check TARGET…` the errors of the targets'
// own prices on other designs.
import { print, remark, table } from '../../cli/output.ts';
import { costsOf } from '../../flow/target-costs.ts';
import { loadTarget, type Target } from '../../flow/targets.ts';
import { countParts } from '../../generators/bits/estimate.ts';
import type { BitPrices } from '../../generators/cost/bits.ts';
import { mean } from '../../generators/numbers/statistics.ts';
import { measureArea } from '../measuring.ts';
import { cellErrors, circuitError, fitPrices, graphErrors, type Observation } from './fit.ts';
import { samplesFor } from './samples.ts';

const SEEDS = { fit: 1, check: 2 };

async function observe(target: Target, prices: BitPrices, seed: number): Promise<Observation[]> {
  const observations: Observation[] = [];
  for await (const { title, design, block } of samplesFor(target, seed)) {
    const { luts, lutSites, logicCells, area } = await measureArea(design, target);
    const counts = countParts(design.circuit, prices.freeInversion);
    const seen = { title, block, counts, logicCells, area: (area ?? lutSites ?? luts)! };
    remark(`${target.name}: ${title}: ${seen.area}, estimated ${design.estimatedArea?.value}`);
    observations.push(seen);
  }
  return observations;
}

function meanAndWorst(errors: readonly number[]): string[] {
  if (errors.length === 0) return ['', ''];
  const sizes = errors.map(Math.abs);
  return [mean(sizes), Math.max(...sizes)].map((size) => `${(100 * size).toFixed(1)}%`);
}

const [mode, ...names] = process.argv.slice(2);
if (mode !== 'fit' && mode !== 'check') throw new Error('Give "fit" or "check", and then targets.');
const rows = [
  ['target', 'circuit: mean', 'worst', 'graph: mean', 'worst', 'logic cells: mean', 'worst'],
];
for (const target of names.map((name) => loadTarget(name))) {
  const own = costsOf(target).bitPrices;
  if (own === null) throw new Error(`${target.name} has no prices for bits.`);
  const observations = await observe(target, own, SEEDS[mode]);
  const prices = mode === 'fit' ? fitPrices(observations, own) : own;
  if (mode === 'fit') print(`${target.name}: ${JSON.stringify(prices)}`);
  rows.push([
    target.name,
    ...meanAndWorst(observations.map((seen) => circuitError(seen, prices))),
    ...meanAndWorst(graphErrors(observations, prices)),
    ...meanAndWorst(cellErrors(observations, prices)),
  ]);
}
print(...table(rows));
