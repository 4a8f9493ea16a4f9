import { expect, it } from 'vitest';
import { designFilter } from './design.ts';
import { kaiserLength } from './kaiser.ts';
import scipy from './scipy-rates.fixture.json' with { type: 'json' };
import { designShaped } from './shapes.ts';

const near = (taps, digits) => taps.map((tap) => expect.closeTo(tap, digits));

it.for([
  ['lowpass', [0.3, 0.5], { attenuation: 60 }],
  ['highpass', [0.4, 0.6], { beta: 4 }],
  ['bandpass', [0.2, 0.3, 0.6, 0.7], { beta: 3 }],
])("windows a %s as SciPy's firwin does", ([kind, edges, kaiser]) => {
  expect(designFilter({ kind, edges, kaiser, length: scipy[kind].length })).toEqual(
    near(scipy[kind], 9),
  );
});

it("estimates a length as SciPy's kaiserord does", () => {
  expect(kaiserLength(60, 0.2)).toBe(scipy.lowpass.length);
});

it.for([
  ['nyquist', 3, 3, 9],
  ['halfBand', 0.35, 2, 4],
  ['hilbert', 0.1, 2, 4],
])("designs SciPy's %s filter, with exact zeros", ([shape, parameter, period, digits]) => {
  const taps = designShaped({ shape, parameters: [parameter], length: scipy[shape].length });
  // SciPy's transformer leads by a quarter turn, and this one lags, as the textbooks' does.
  const expected = shape === 'hilbert' ? scipy[shape].toReversed() : scipy[shape];
  expect(taps).toEqual(near(expected, digits));
  const offsets = taps.map((_, at) => at - (taps.length - 1) / 2);
  const zeros = taps.filter((_, at) => offsets[at] !== 0 && offsets[at] % period === 0);
  expect(zeros.filter((tap) => tap !== 0)).toEqual([]);
});

it.for([0.25, 0.35, 1])(
  'gives the closed form of a root raised cosine at a roll-off of %d',
  (b) => {
    const { PI, sin, cos, SQRT2 } = Math;
    const closed = (t) => {
      if (t === 0) return 1 - b + (4 * b) / PI;
      if (Math.abs(4 * b * t) === 1) {
        return (b / SQRT2) * ((1 + 2 / PI) * sin(PI / (4 * b)) + (1 - 2 / PI) * cos(PI / (4 * b)));
      }
      return (
        (sin(PI * t * (1 - b)) + 4 * b * t * cos(PI * t * (1 + b))) /
        (PI * t * (1 - (4 * b * t) ** 2))
      );
    };
    const taps = designShaped({ shape: 'rootRaisedCosine', parameters: [4, b], length: 33 });
    expect(taps).toEqual(
      near(
        taps.map((_, at) => closed((at - 16) / 4) / 4),
        12,
      ),
    );
  },
);

it.for([
  [{ shape: 'halfBand', parameters: [0.6], length: 15 }, /below 0.5/],
  [{ shape: 'nyquist', parameters: [3], length: 12 }, /odd --length/],
  [{ shape: 'rootRaisedCosine', parameters: [4], length: 9 }, /roll-off/],
])('refuses %o', ([filter, reason]) => {
  expect(() => designShaped(filter)).toThrow(reason);
});
