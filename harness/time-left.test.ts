import { describe, expect, it } from 'vitest';
import { timeLeftOf } from './time-left.ts';

const measured = (id) => ({ id, options: { measure: true } });
const runs = ['a', 'b', 'c', 'd'].map(measured);

describe('the time left', () => {
  it('goes by the pace so far, down to nothing', () => {
    const left = timeLeftOf(runs, []);
    const estimates = runs.map((run, index) => left(run, 60 * (index + 1)));
    expect(estimates.map(Math.round)).toEqual([180, 120, 60, 0]);
  });

  it('does not take the pace of recorded runs for that of measurements', () => {
    const earlier = ['a', 'b'].map((id) => ({ id, status: 'ok' }));
    const left = timeLeftOf(runs, earlier);
    left(runs[0], 2);
    left(runs[1], 4);
    // The third took a minute, and so will the fourth.
    expect(left(runs[2], 64)).toBeCloseTo(60, -1);
  });

  it('expects a failed run to be measured again', () => {
    const left = timeLeftOf(runs, [{ id: 'a', status: 'failed' }]);
    expect(left(runs[0], 60)).toBeCloseTo(180);
  });
});
