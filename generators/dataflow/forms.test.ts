import { describe, expect, it } from 'vitest';
import { toMatrix } from '../../testing/graphs.ts';
import { sectionsOf, symmetryOf } from './forms.ts';

const taps = (length) => Array.from({ length }, (_, index) => BigInt(index + 1));

function registers(sections) {
  const inputLine = Math.max(...sections.flatMap(({ inputs }) => inputs.map(({ delay }) => delay)));
  return [inputLine, Math.max(...sections.flatMap(({ outputDelays }) => outputDelays))];
}

describe('filter forms', () => {
  it("give the tutorial's matrices T and S for six taps", () => {
    expect(sectionsOf(taps(6), 'hybrid2', 2)[0].matrix).toEqual(
      toMatrix([
        [1, 2],
        [3, 4],
        [5, 6],
      ]),
    );
    expect(sectionsOf(taps(6), 'hybrid3', 2)[0].matrix).toEqual(
      toMatrix([
        [1, 3, 5],
        [2, 4, 6],
      ]),
    );
  });

  // Columns ILR and OLR of the tutorial's Table 8, for its filter of 45 taps.
  it.each([
    ['direct', undefined, [44, 0]],
    ['hybrid1', 3, [42, 2]],
    ['hybrid1', 15, [30, 14]],
    ['hybrid2', 5, [4, 40]],
    ['hybrid2', 15, [14, 30]],
    ['hybrid3', 3, [42, 2]],
    ['hybrid3', 9, [36, 8]],
    ['transposed', undefined, [0, 44]],
  ])('put the registers of %s %s where the tutorial has them', (form, split, expected) => {
    expect(registers(sectionsOf(taps(45), form, split))).toEqual(expected);
  });

  it('give the spare taps of hybrid1 to the subsection at the output', () => {
    expect(sectionsOf(taps(8), 'hybrid1', 3).map(({ matrix }) => matrix[0].length)).toEqual([
      4, 2, 2,
    ]);
  });

  it('see symmetry past zeros at the ends', () => {
    const lists = toMatrix([
      [0, 3, 5, 3],
      [3, 0, -3, 0],
      [3, 1, -3],
    ]);
    expect(lists.map(symmetryOf)).toEqual(['symmetric', 'antisymmetric', 'none']);
  });

  it('refuse a split that is missing, too large or out of place', () => {
    expect(() => sectionsOf(taps(4), 'hybrid1')).toThrow(/needs --split/);
    expect(() => sectionsOf(taps(4), 'hybrid3', 5)).toThrow(/1 to 4/);
    expect(() => sectionsOf(taps(4), 'direct', 2)).toThrow(/--split 2.*--form direct/);
  });
});
