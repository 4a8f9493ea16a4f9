// Seeded jobs over every target and architecture. They are small, since that is where a published
// graph can happen to suit a circuit better than the one that `best` finds.
import { Random } from '../../generators/numbers/random.ts';
import type { Matrix } from '../../generators/numbers/vectors.ts';
import type { Options } from '../../generators/options/table.ts';
import { between, randomConstants, symmetricTaps } from '../inputs.ts';

export interface Case {
  readonly product: 'fir' | 'block';
  readonly matrix: Matrix;
  readonly target: string;
  readonly options: Options;
}

type Kind = Options & { readonly shape: 'filter' | 'list' | 'matrix' };

const TARGETS = ['ice40-hx8k', 'xc7', 'osu018', 'ecp5', 'xc4v'];

/** Their number shares no factor with that of the targets, so each meets each. */
const KINDS: readonly Kind[] = [
  { shape: 'filter' },
  { shape: 'filter', architecture: 'pipelined' },
  { shape: 'filter', form: 'direct' },
  { shape: 'list' },
  { shape: 'filter', architecture: 'digit-serial', digitSize: 2 },
  { shape: 'matrix' },
  { shape: 'filter', architecture: 'carry-save' },
  { shape: 'list', architecture: 'pipelined' },
  { shape: 'filter', architecture: 'folded', fold: 3 },
  { shape: 'filter', maxDepth: 'min' },
  { shape: 'matrix', architecture: 'pipelined' },
  { shape: 'filter', form: 'direct', architecture: 'pipelined' },
];

export function caseAt(index: number, seed: number): Case {
  const random = new Random(1000 * seed + index);
  const { shape, ...options } = KINDS[index % KINDS.length];
  const matrix =
    shape === 'filter'
      ? symmetricTaps(random, between(random, 4, 10), 2 ** between(random, 8, 12))
      : shape === 'list'
        ? randomConstants(random, between(random, 3, 10), 1, between(random, 8, 12))
        : randomConstants(
            random,
            between(random, 2, 4),
            between(random, 2, 3),
            between(random, 5, 7),
          );
  return {
    product: shape === 'filter' ? 'fir' : 'block',
    matrix,
    target: TARGETS[index % TARGETS.length],
    options: { inputWidth: between(random, 8, 16), ...options },
  };
}

export function titleOf({ product, matrix, target, options }: Case): string {
  const { architecture = 'parallel', form, maxDepth, inputWidth } = options;
  const size = product === 'fir' ? `${matrix.length} taps` : `${matrix.length}×${matrix[0].length}`;
  const words = [target, size, architecture, form, maxDepth && 'least depth', `${inputWidth} bits`];
  return words.filter(Boolean).join(', ');
}
