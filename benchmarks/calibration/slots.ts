// `npm run bench:slot-prices -- TARGET…`: fits the prices of time-multiplexed operators to synthesis.
import { print } from '../../cli/output.ts';
import { generateHdl } from '../../flow/run.ts';
import { loadTarget, type Target } from '../../flow/targets.ts';
import { mapValues } from '../../generators/collections.ts';
import type { Design } from '../../generators/design.ts';
import type { Operator } from '../../generators/graph/slots/operators.ts';
import { sum } from '../../generators/numbers/integers.ts';
import { Random } from '../../generators/numbers/random.ts';
import { mean } from '../../generators/numbers/statistics.ts';
import { measureArea } from '../measuring.ts';
import { type Equation, leastSquares, misfitOf, roundedPrice } from './least-squares.ts';

const ALGORITHMS = ['best', 'orpheus', 'best', 'mcm-mux'];
/** Outputs and slots. */
const SHAPES = [
  [1, 4],
  [1, 8],
  [1, 12],
  [2, 3],
  [4, 2],
  [3, 4],
  [6, 2],
];
/** Two of each shape. More steady the fit, and each takes a synthesis for each target. */
const DESIGNS = 14;

/** Each is what the one before it lacks, so that no price is negative and their order is kept. */
const STEPS: ((operator: Operator) => number)[] = [
  ({ kind }) => Number(kind !== 'mux'),
  ({ kind }) => Number(kind === 'sub' || kind === 'addsub'),
  ({ kind }) => Number(kind === 'addsub'),
  ({ kind }) => Number(kind === 'mux'),
  ({ kind, inputs }) => (kind === 'mux' ? inputs - 2 : 0),
];

const PAPER = loadTarget('umc180');

/** At the paper's prices, so that the designs do not depend on the fit. */
async function sampleDesigns(): Promise<Design[]> {
  const random = new Random(1);
  const designs: Design[] = [];
  for (let index = 0; index < DESIGNS; index++) {
    const [rows, columns] = SHAPES[index % SHAPES.length];
    const draw = (): bigint => random.bits(10) - (index % 3 === 0 ? 512n : 0n);
    const slots = Array.from({ length: rows }, () => Array.from({ length: columns }, draw));
    const algorithm = ALGORITHMS[index % ALGORITHMS.length];
    const options = { algorithm, effort: 'fast', inputWidth: 8 + random.below(9) } as const;
    const constants = { matrix: slots, asSlots: true };
    const { design } = await generateHdl({ product: 'block', constants, options, target: PAPER });
    designs.push(design);
  }
  return designs;
}

/** The bits of each step, over the measured area: the right prices make them add up to 1. */
async function observe(design: Design, target: Target): Promise<Equation> {
  const { luts, lutSites, area } = await measureArea(design, target);
  const { operators } = design.multiplexed!;
  const amounts = STEPS.map(
    (step) => sum(operators.map((each) => each.width * step(each))) / (area ?? lutSites ?? luts)!,
  );
  return { amounts, total: 1 };
}

function fit(rows: readonly Equation[]): number[] {
  const zeros = STEPS.map(() => 0);
  return leastSquares(rows, zeros, zeros);
}

const designs = await sampleDesigns();
for (const target of process.argv.slice(2).map(loadTarget)) {
  const rows: Equation[] = [];
  for (const design of designs) rows.push(await observe(design, target));
  const [add, forSub, forBoth, twoWay, muxInput] = fit(rows);
  const sub = add + forSub;
  const prices = { add, sub, addsub: sub + forBoth, muxInput, muxBase: twoWay - 2 * muxInput };

  const errors = rows.map((row, at) => 100 * Math.abs(misfitOf(row, fit(rows.toSpliced(at, 1)))));
  print(
    `${target.name}: ${JSON.stringify(mapValues(prices, roundedPrice))}`,
    `  Each design, from a fit to the others: ${mean(errors).toFixed(1)}% off on average, ${Math.max(...errors).toFixed(1)}% at worst.`,
  );
}
