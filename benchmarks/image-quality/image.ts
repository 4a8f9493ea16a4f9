import { tabulate } from '../../generators/collections.ts';
import { Random } from '../../generators/numbers/random.ts';

const WHITE = 255;

/** Rows of grey levels from 0 to 255. */
export type Image = readonly (readonly number[])[];

/** More discs give more sharp edges, and less smooth ground. */
const DISCS = 8;
/** In grey levels. More puts more energy into the high frequencies. */
const NOISE = 24;

export function greyLevel(value: number): number {
  return Math.min(Math.max(Math.round(value), 0), WHITE);
}

/**
 * A smooth, shaded ground with flat discs on it, whose rims are sharp edges. The lowest quarter is
 * texture: stripes that get ever finer on the left, and noise on the right.
 */
export function testImage(size: number, seed: number): Image {
  const random = new Random(seed);
  const discs = Array.from({ length: DISCS }, () => ({
    x: random.fraction(),
    y: 0.75 * random.fraction(),
    radius: 0.04 + 0.1 * random.fraction(),
    level: random.below(WHITE + 1),
  }));

  function texture(x: number, y: number): number {
    if (x >= 0.5) return NOISE * (2 * random.fraction() - 1);
    return 40 * Math.sin(size * (2 * x * x + 0.3 * y));
  }

  return tabulate(size, (row, column) => {
    const [x, y] = [column / size, row / size];
    const disc = discs.find((each) => Math.hypot(x - each.x, y - each.y) < each.radius);
    const ground = 60 + 130 * x + 40 * Math.cos(2 * Math.PI * y);
    return greyLevel(disc?.level ?? ground + (y >= 0.75 ? texture(x, y) : 0));
  });
}

/** In decibels; Infinity for equal images. */
export function psnr(original: Image, copy: Image): number {
  const [wanted, got] = [original.flat(), copy.flat()];
  const squares = wanted.reduce((total, level, at) => total + (level - got[at]) ** 2, 0);
  return 10 * Math.log10((WHITE ** 2 * wanted.length) / squares);
}
