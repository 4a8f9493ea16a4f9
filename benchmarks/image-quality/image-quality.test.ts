import { describe, expect, it } from 'vitest';
import { tabulate } from '../../generators/collections.ts';
import { EXACT_DCT, roundTrip } from './codec.ts';
import { psnr, testImage } from './image.ts';

const flat = (level) => tabulate(16, () => level);

describe('psnr', () => {
  it('is 20 log(255 / d) where every pixel is off by d', () => {
    expect(psnr(flat(0), flat(255))).toBe(0);
    expect(psnr(flat(100), flat(99))).toBeCloseTo(48.1308, 4);
    expect(psnr(flat(100), flat(151))).toBeCloseTo(20 * Math.log10(5), 9);
    expect(psnr(flat(7), flat(7))).toBe(Infinity);
  });

  it('is 10 log N where one of N pixels is wholly wrong', () => {
    const spotted = tabulate(16, (row, column) => (row === 3 && column === 5 ? 255 : 0));
    expect(psnr(flat(0), spotted)).toBeCloseTo(10 * Math.log10(256), 9);
  });
});

describe('the round trip', () => {
  const image = testImage(64, 1);

  it('loses nothing with the exact transform and no quantisation', () => {
    expect(roundTrip(image, EXACT_DCT, null)).toEqual(image);
  });

  it("multiplies the contrast by the square of the transform's gain", () => {
    const louder = EXACT_DCT.map((row) => row.map((entry) => 1.1 * entry));
    expect(roundTrip(flat(228), louder, null)).toEqual(flat(128 + 121));
    expect(roundTrip(flat(0), louder, null)).toEqual(flat(0));
  });

  it('rounds a flat block by the step of its one coefficient', () => {
    // 8 × (139 - 128) = 88 becomes 3 × 32.
    expect(roundTrip(flat(139), EXACT_DCT, 31)).toEqual(flat(128 + 96 / 8));
  });

  it('adds a noise of step² / 12 to a busy image', () => {
    const busy = tabulate(128, (row, column) => 64 + ((row * 131 + column * 71) ** 2 % 127));
    const steps = tabulate(8, (j, k) => 1 + (1 + j + k)).flat();
    const noise = steps.reduce((total, step) => total + step ** 2 / 12, 0) / 64 + 1 / 12;
    const expected = 10 * Math.log10(255 ** 2 / noise);
    expect(Math.abs(psnr(busy, roundTrip(busy, EXACT_DCT, 1)) - expected)).toBeLessThan(0.2);
  });
});

it('draws the same image from the same seed, and another from another', () => {
  expect(testImage(32, 1)).toEqual(testImage(32, 1));
  expect(testImage(32, 2)).not.toEqual(testImage(32, 1));
});
