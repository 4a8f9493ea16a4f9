// Seeded filters and matrices, each with a clock.
import type { Order } from '../../flow/run.ts';
import type { Target } from '../../flow/targets.ts';
import { Random } from '../../generators/numbers/random.ts';
import type { Options } from '../../generators/options/table.ts';
import { between, randomConstants, symmetricTaps } from '../inputs.ts';

type Kind = Options & { readonly shape: 'filter' | 'list' | 'matrix' };

export type ClockRange = readonly [lowest: number, highest: number];

const STREAM = { interface: 'stream' } as const;
const SHORTENED = {
  dropBits: 10,
  rounding: 'half-up',
  outputWidth: 12,
  overflow: 'saturate',
} as const;

const KINDS: readonly Kind[] = [
  { shape: 'filter' },
  { shape: 'matrix', ...STREAM },
  { shape: 'filter', form: 'direct' },
  { shape: 'filter', ...SHORTENED },
  { shape: 'list', ...STREAM },
  { shape: 'filter', interface: 'axis' },
  { shape: 'filter', architecture: 'folded', fold: 3 },
  { shape: 'matrix' },
  { shape: 'filter', form: 'hybrid2', split: 3 },
  { shape: 'filter', architecture: 'digit-serial', digitSize: 4 },
  { shape: 'filter', interface: 'bare' },
  { shape: 'filter', multipliers: 2 },
  { shape: 'filter', architecture: 'carry-save' },
];

export function caseAt(index: number, seed: number, target: Target, clocks: ClockRange): Order {
  const random = new Random(1000 * seed + index);
  const { shape, ...options } = KINDS[index % KINDS.length];
  const matrix =
    shape === 'filter'
      ? symmetricTaps(random, between(random, 4, 14), 2 ** between(random, 9, 14))
      : shape === 'list'
        ? randomConstants(random, between(random, 4, 14), 1, between(random, 9, 14))
        : randomConstants(
            random,
            between(random, 3, 5),
            between(random, 3, 4),
            between(random, 6, 8),
          );
  const [inputWidth, freq] = [between(random, 10, 18), between(random, ...clocks)];
  // Without DSP blocks, a multiplier is one slow lump of logic.
  const multipliers = target.dsp && options.multipliers;
  return {
    product: shape === 'filter' ? 'fir' : 'block',
    constants: { matrix },
    options: { ...options, multipliers, inputWidth, freq, effort: 'fast' },
    target,
  };
}

export function titleOf({ product, constants, options }: Order): string {
  const matrix = 'matrix' in constants ? constants.matrix : [];
  const { architecture, form, interface: ports, dropBits, multipliers, inputWidth } = options;
  const size = product === 'fir' ? `${matrix.length} taps` : `${matrix.length}×${matrix[0].length}`;
  const extras = [dropBits && 'rounded', multipliers && 'multipliers'];
  return [size, architecture, form, ports, ...extras, `${inputWidth} bits`]
    .filter(Boolean)
    .join(', ');
}
