// Holds `best` against every published algorithm under the same options, once synthesised.
// Exits with 1 where it loses by more than is allowed.
import { parseArgs } from 'node:util';
import { print, remark, table } from '../../cli/output.ts';
import { withoutComments } from '../../flow/generated.ts';
import { generateHdl } from '../../flow/run.ts';
import { loadTarget } from '../../flow/targets.ts';
import { getOrInsert } from '../../generators/collections.ts';
import type { Design } from '../../generators/design.ts';
import { InputError } from '../../generators/errors.ts';
import { geometricMean } from '../../generators/numbers/statistics.ts';
import { ALGORITHMS, SLOT_ALGORITHMS } from '../../generators/solvers/catalogue.ts';
import { sourcesOf } from '../../generators/sources.ts';
import { sizeOf } from '../../harness/metrics.ts';
import { measureArea } from '../measuring.ts';
import { type Case, caseAt, titleOf } from './cases.ts';

/** More lets a real loss pass; less fails on the noise of synthesis. */
const MOST_LOSS = 0.03;
/** A rival that is estimated so much larger is not synthesised. It is above the model's worst error. */
const SKIPPED_RATIO = 1.1;
/** More lets the exact algorithms find better graphs, and lengthens the benchmark. */
const SECONDS_FOR_A_RIVAL = 10;

const SEARCHES = [...ALGORITHMS.filter(({ multiplies }) => !multiplies), ...SLOT_ALGORITHMS];
const PUBLISHED = new Set(SEARCHES.filter(({ source }) => source).map(({ name }) => name));

const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    cases: { type: 'string', default: '60' },
    only: { type: 'string', default: '' },
    estimates: { type: 'boolean', default: false },
    yosys: { type: 'string' },
  },
});

/** Null where the algorithm does not serve the case. */
async function designBy(
  algorithm: string,
  { product, matrix, target, options }: Case,
): Promise<Design | null> {
  const timeLimit = algorithm === 'best' ? undefined : SECONDS_FOR_A_RIVAL;
  const order = { product, constants: { matrix }, target: loadTarget(target) };
  try {
    return (await generateHdl({ ...order, options: { ...options, algorithm, timeLimit } })).design;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function estimateOf({ estimatedArea }: Design): number | undefined {
  return estimatedArea?.logicCells ?? estimatedArea?.value;
}

async function sizeOn({ target }: Case, design: Design): Promise<number | undefined> {
  if (flags.estimates) return estimateOf(design);
  return sizeOf(await measureArea(design, loadTarget(target), flags.yosys));
}

interface Outcome {
  readonly own: number;
  readonly rival: string;
  readonly size: number;
}

/** Against the rival to which `best` compares worst. Null where nothing is estimated. */
async function contest(job: Case): Promise<Outcome | null> {
  const sizes = new Map<string, Promise<number | undefined>>();
  const sizeOnce = (design: Design): Promise<number | undefined> =>
    getOrInsert(sizes, JSON.stringify(withoutComments(sourcesOf(design))), () =>
      sizeOn(job, design),
    );
  const best = (await designBy('best', job))!;
  if ((await sizeOnce(best)) === undefined) return null;
  const rivals: Design[] = [];
  for (const name of PUBLISHED) {
    const rival = await designBy(name, job);
    if (rival) rivals.push(rival);
  }
  rivals.sort((a, b) => (estimateOf(a) ?? 0) - (estimateOf(b) ?? 0));
  const outcomes: Outcome[] = [];
  for (const rival of rivals) {
    const isFarLarger = (estimateOf(rival) ?? 0) > SKIPPED_RATIO * (estimateOf(best) ?? Infinity);
    if (isFarLarger && outcomes.length > 0) break;
    const size = (await sizeOnce(rival))!;
    // A pipeline of `best` has the least latency, unless a depth limit offers it more.
    const isLater = rival.architecture === 'pipelined' && rival.latency > best.latency;
    const deeper = { ...job, options: { ...job.options, maxDepth: rival.depth } };
    const own =
      isLater && size < (await sizeOnce(best))! ? (await designBy('best', deeper))! : best;
    const name = own === best ? rival.algorithm : `${rival.algorithm}, at its depth`;
    outcomes.push({ own: (await sizeOnce(own))!, rival: name, size });
  }
  return outcomes.reduce((a, b) => (b.own / b.size > a.own / a.size ? b : a));
}

const rows = [['case', 'best', 'smallest rival', '', 'share']];
const shares: number[] = [];
for (let index = 0; index < Number(flags.cases); index++) {
  const job = caseAt(index, Number(flags.seed));
  const title = `${index}: ${titleOf(job)}`;
  const found = new RegExp(flags.only).test(title) ? await contest(job) : null;
  if (found === null) continue;
  shares.push(found.own / found.size);
  rows.push([title, String(found.own), String(found.size), found.rival, shares.at(-1)!.toFixed(3)]);
  remark(rows.at(-1)!.join('  '));
}

const worst = Math.max(...shares);
const losses = shares.filter((share) => share > 1).length;
print(
  ...table(rows),
  '',
  `Geometric mean ${geometricMean(shares).toFixed(3)}; ${losses} of ${shares.length} larger; worst ${worst.toFixed(3)}.`,
);
process.exitCode = worst > 1 + MOST_LOSS ? 1 : 0;
