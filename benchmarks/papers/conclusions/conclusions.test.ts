import { describe, expect, it } from 'vitest';
import { loadExperiment } from '../../../harness/experiment/load.ts';
import { recordOf } from '../../../harness/run/records.ts';
import { rowsOf } from '../rows.ts';
import { rising } from './comparisons.ts';
import { CELLS, DIRECT_FIRST } from './scopes.ts';
import { CONCLUSIONS, restated } from './section.ts';
import { judge, measuredSource, printedSource } from './verdict.ts';

const tutorial = await loadExperiment('tutorial');
const unrun = rowsOf(tutorial, []);
const numbered = Object.values(CONCLUSIONS).flatMap((conclusions, part) =>
  conclusions.map((conclusion, at) => ({ number: `${part + 1}.${at + 1}`, conclusion })),
);

describe("the tutorial's printed figures", () => {
  const printed = unrun.filter(({ run }) => run.options.target.startsWith('osu'));

  it('have areas that add up, to their last digit', () => {
    const areas = printed.filter((row) => 'area' in row.printed);
    expect(areas).toHaveLength(30 + 12 + 6 + 28);
    for (const { printed: figures } of areas) {
      const { combinationalArea, sequentialArea, area } = figures;
      expect(Math.abs(combinationalArea + sequentialArea - area)).toBeLessThanOrEqual(100);
    }
  });

  it("have the adders around the multiplier block that Table 2's forms need", () => {
    const rows = printed.filter((row) => row.run.group === 'table-2' && 'adders' in row.printed);
    expect(rows).toHaveLength(20);
    for (const { run, printed: figures } of rows) {
      const taps = run.instance.matrix.length;
      const around = run.axes.form === 'direct' ? taps / 2 : taps - 1;
      expect(figures.totalAdders - figures.adders).toBe(around);
    }
  });

  it('bear out every conclusion but these', () => {
    const source = printedSource(unrun);
    const verdicts = numbered.map(({ number, conclusion }) => [
      number,
      judge(conclusion, source).verdict,
    ]);
    expect(Object.fromEntries(verdicts.filter(([, verdict]) => verdict !== 'holds'))).toEqual({
      // Filter 1 has 21.1 against 10.6, and filter 5 at 24 bits 82.6 against 48.6.
      1.3: 'holds in 12 of 15',
      1.13: 'holds in 38 of 42',
      // The paper claims these only for most cases.
      2.3: 'holds in 18 of 20',
      4.7: 'holds in 5 of 6',
      // The direct filters 1 and 2 have as many adders at the least depth.
      2.11: 'holds in 8 of 10',
      // The transposed form is slower at 8 bits than at 16, twice, and once at 16 than at 24.
      3.1: 'holds in 27 of 30',
      // Filter 6 has 108 adders at k = 5 and 9, and 108 and 114 at r = 3 and 5.
      5.3: 'holds in 7 of 9',
      // Hybrids fall outside the two other forms: every hybrid I has more slices than both.
      5.12: 'holds in 23 of 24',
      6.4: 'holds in 22 of 24',
      6.5: 'holds in 11 of 24',
      6.6: 'holds in 14 of 24',
      // General advice, with exceptions in the tables.
      7.4: 'holds in 9 of 10',
      7.6: 'holds in 31 of 34',
      7.7: 'holds in 17 of 18',
      7.8: 'holds in 21 of 24',
      // The direct filter 7 has no readable count, and `best` is not in the paper.
      5.5: 'no figures',
      7.9: 'no figures',
      '7.10': 'no figures',
    });
  });
});

describe('every conclusion', () => {
  it('speaks only of runs that the experiment has', () => {
    const source = measuredSource(unrun);
    for (const { number, conclusion } of numbered) {
      const { verdict, pending } = judge(conclusion, source);
      expect([verdict, pending], number).toEqual(['not yet run', conclusion.comparisons.length]);
    }
  });

  it('on slices or FPGA power says that open tools lack them', () => {
    const isBeyondUs = ({ metric, target }) =>
      metric === 'slices' || (metric === 'powerMw' && target.startsWith('xc'));
    for (const { number, conclusion } of numbered) {
      if (!conclusion.comparisons.some(({ figures }) => figures.some(isBeyondUs))) continue;
      expect(conclusion.lacking, number).toBeDefined();
    }
  });
});

it('counts Virtex-5 and -6 once, and each routed design once', () => {
  const counts = (number, replaces) => {
    const { conclusion } = numbered.find((each) => each.number === number);
    return [conclusion, restated(conclusion, replaces)].map(
      ({ comparisons }) => comparisons.length,
    );
  };
  expect(counts('4.5')).toEqual([4, 2]);
  expect(counts('6.12')).toEqual([2, 1]);
  const [all, routed] = counts('7.5', { target: 'ice40-hx8k' });
  // Four of filter 5 and two of filter 7 are on those devices, and repeat one on the Virtex-4.
  expect(all - routed).toBe(5);
});

describe('a verdict', () => {
  const scope = { ...CELLS, filter: [1, 2], design: ['SA-A'] };
  const smaller = { sentence: '', comparisons: rising('area', scope, DIRECT_FIRST) };

  /** The areas of the direct and the transposed filter 1, then 2. Null is a failed run. */
  function findingOn(areas, conclusion = smaller) {
    const runs = tutorial.runs.filter(({ id }) => /^table-2\/.*\/SA-A\/16\/osu018$/.test(id));
    const records = areas.map((area, at) =>
      recordOf(runs[at], area === null ? { status: 'failed' } : { measurement: { area } }),
    );
    return judge(conclusion, measuredSource(rowsOf(tutorial, records)));
  }

  it.each([
    [[1, 2, 3, 4], 'holds'],
    [[1, 2, 4, 4], 'holds in 1 of 2'],
    [[2, 1, 4, 3], 'does not hold'],
    [[1, 2, 3], 'not yet run'],
    [[1, null, null, 4], 'no figures'],
  ])('on %j is "%s"', (areas, verdict) => {
    expect(findingOn(areas).verdict).toBe(verdict);
  });

  it('names its counter-examples, also before all is run', () => {
    expect(findingOn([20, 10]).counterExamples).toEqual([
      'filter 1, SA-A, 16 bits, osu018, `area`: direct 20, transposed 10',
    ]);
  });

  it('counts the comparisons that a failed run has spoilt', () => {
    expect(findingOn([1, 2, null, 4])).toMatchObject({ held: 1, absent: 1 });
  });

  it('needs one case where the sentence claims no more', () => {
    const some = { ...smaller, needsOnlyOne: true };
    expect(findingOn([2, 1, 3, 4], some).verdict).toBe('holds');
    expect(findingOn([2, 1, 4, 3], some).verdict).toBe('does not hold');
  });
});
