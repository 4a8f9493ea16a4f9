// `check TARGET` builds seeded designs for their clocks and measures each once. `fit TARGET` does so
// for other designs, and prints the delays that suit them.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import { print, remark, table } from '../../cli/output.ts';
import { measureGenerated } from '../../flow/measure/generated.ts';
import { generateHdl, type Order } from '../../flow/run.ts';
import { delayModelOf } from '../../flow/target-costs.ts';
import { loadTarget } from '../../flow/targets.ts';
import type { Circuit } from '../../generators/circuit/circuit.ts';
import { ClockError } from '../../generators/errors.ts';
import { mean } from '../../generators/numbers/statistics.ts';
import { BitGraph } from '../../generators/timing/bit-graph.ts';
import { sizeOf } from '../../harness/metrics.ts';
import { caseAt, type ClockRange, titleOf } from './cases.ts';
import { errorOf, fitDelays } from './fit.ts';

interface Measured {
  readonly title: string;
  readonly freqMhz: number;
  readonly circuit: Circuit;
  readonly measuredNs: number;
  readonly size: number;
}

const SEEDS = { fit: 1, check: 2 };
const LEAST_SHARE_MET = 0.9;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    cases: { type: 'string', default: '40' },
    clocks: { type: 'string', default: '50,150' },
    seed: { type: 'string' },
    only: { type: 'string', default: '' },
    /** A file that gathers the measurements of several runs, all of which then count. */
    store: { type: 'string' },
  },
});
const [mode, name] = positionals;
if (mode !== 'fit' && mode !== 'check') throw new Error('Give "fit" or "check", and a target.');
const target = loadTarget(name);
const model = delayModelOf(target);
if (model === null) throw new Error(`${target.name} has no delays to start from.`);

/** Null where the clock is refused. */
async function measured(order: Order): Promise<Measured | null> {
  const [title, freqMhz] = [titleOf(order), order.options.freq!];
  try {
    const { design, sources } = await generateHdl(order);
    const found = await measureGenerated(design, sources, target, { activity: 'none' });
    const path = found.criticalPath?.map(({ signal }) => signal).join(' ');
    remark(
      `${title}: ${found.fmaxMhz} MHz for ${freqMhz}, estimated ${design.timing!.estimatedMhz}: ${path}`,
    );
    const { circuit } = design;
    return { title, freqMhz, circuit, measuredNs: found.delayNs!, size: sizeOf(found)! };
  } catch (error) {
    if (!(error instanceof ClockError)) throw error;
    remark(`${title}: ${error.message}`);
    return null;
  }
}

const { store } = flags;
const all = store && existsSync(store) ? (deserialize(readFileSync(store)) as Measured[]) : [];
const clocks = flags.clocks.split(',').map(Number) as unknown as ClockRange;
let refused = 0;
for (let index = 0; index < Number(flags.cases); index++) {
  const order = caseAt(index, Number(flags.seed ?? SEEDS[mode]), target, clocks);
  if (!new RegExp(flags.only).test(titleOf(order))) continue;
  const found = await measured(order);
  if (found) all.push(found);
  else refused++;
  if (store) writeFileSync(store, serialize(all));
}

const observations = all.map((each) => ({ ...each, graph: new BitGraph(each.circuit, model) }));
const delays = mode === 'fit' ? fitDelays(observations, model.delays) : model.delays;
const errors = observations.map((each) => errorOf(each, delays));
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const met = all.filter(({ freqMhz, measuredNs }) => 1000 / measuredNs >= freqMhz).length;
print(
  ...table([
    ['case', 'size', 'clock', 'measured', 'error of the period'],
    ...all.map(({ title, size, freqMhz, measuredNs }, at) => {
      return [title, size, freqMhz, (1000 / measuredNs).toFixed(1), percent(errors[at])];
    }),
  ]),
  '',
  `${target.name}: ${met} of ${all.length} meet their clock, and ${refused} more are refused.`,
  `Error: mean ${percent(mean(errors.map(Math.abs)))}, from ${percent(Math.min(...errors))} to ${percent(Math.max(...errors))}.`,
);
if (mode === 'fit') print(JSON.stringify(delays));
else process.exitCode = met >= LEAST_SHARE_MET * (all.length + refused) ? 0 : 1;
