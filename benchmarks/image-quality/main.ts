// The PSNR of a generated image after the 8×8 DCT at 8 fraction bits, as it is and tuned.
import { print, table } from '../../cli/output.ts';
import { quantise } from '../../generators/coefficients/quantise.ts';
import { transformMatrix } from '../../generators/coefficients/transforms.ts';
import { graphDepth } from '../../generators/graph/graph.ts';
import type { Matrix } from '../../generators/numbers/vectors.ts';
import { best } from '../../generators/solvers/parallel/best.ts';
import { hcmvm } from '../../generators/solvers/parallel/cmvm/hcmvm.ts';
import { auraTuner } from '../../generators/tuning/matrix/aura.ts';
import { bestMatrixTuner } from '../../generators/tuning/matrix/best.ts';
import { tunableProblem } from '../../generators/tuning/tolerance.ts';
import { tuneWith } from '../../generators/tuning/tune.ts';
import { BLOCK, EXACT_DCT, roundTrip } from './codec.ts';
import { psnr, testImage } from './image.ts';

const FRACTION_BITS = 8;
const RANGE = 4;
const ERRORS = [0, 4, 8, 16];
const COARSENESS = [null, 2, 8];
const TUNERS = [
  { name: 'aura', tuner: auraTuner, algorithm: hcmvm },
  { name: 'best', tuner: bestMatrixTuner, algorithm: best },
];

const image = testImage(256, 1);
const dct = transformMatrix('dct', BLOCK).map(
  (row) => quantise(row, { fracBits: FRACTION_BITS }).integers,
);

function decibels(transform: readonly (readonly number[])[]): string[] {
  return COARSENESS.map((each) => psnr(image, roundTrip(image, transform, each)).toFixed(2));
}

/** The seven magnitudes, in the order of the paper's a to g. */
function constantsOf(matrix: Matrix): string {
  return [...matrix[1].slice(0, 4), ...matrix[2].slice(0, 2), matrix[0][0]].join(' ');
}

const qualities = COARSENESS.map((each) => (each === null ? 'unquantised' : `coarseness ${each}`));
const rows: (string | number)[][] = [
  ['DCT', 'error', 'constants', 'adders', 'depth', ...qualities],
  ['exact', '', '', '', '', ...decibels(EXACT_DCT)],
];
for (const { name, tuner, algorithm } of TUNERS) {
  for (const error of ERRORS) {
    const problem = tunableProblem(dct, { range: RANGE, error, together: true });
    const { matrix, graph, adders } = await tuneWith(tuner, algorithm, problem);
    const transform = matrix.map((row) => row.map((entry) => Number(entry) / 2 ** FRACTION_BITS));
    rows.push([
      name,
      error,
      constantsOf(matrix),
      adders,
      graphDepth(graph),
      ...decibels(transform),
    ]);
  }
}
print('PSNR in dB', ...table(rows));
