import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../flow/package.ts';
import { loadExperiment } from '../../harness/experiment/load.ts';
import { readResults } from '../../harness/results.ts';
import { recordOf } from '../../harness/run/records.ts';
import { experimentPage, resultPages, shippedExperiments } from './pages.ts';
import { rowsOf } from './rows.ts';

async function pageOf(name, findings) {
  const experiment = await loadExperiment(name);
  const records = experiment.runs
    .filter(({ id }) => id in findings)
    .map((run) => recordOf(run, findings[run.id]));
  return experimentPage(experiment, rowsOf(experiment, records));
}

describe('the shipped experiments', () => {
  it.each(shippedExperiments())('%s loads without outside data', async (name) => {
    const { runs } = await loadExperiment(name);
    expect(runs.some(({ instance }) => instance.matrix !== null)).toBe(true);
  });

  it('have the pages that their records give; else `npm run results`', async () => {
    for (const [path, text] of await resultPages()) {
      expect(readFileSync(path, 'utf8'), path).toBe(text);
    }
  });

  it("keep the authors' constants out of their records", () => {
    const { instances, records } = readResults(packagePath('results/records/numeric-sharing.json'));
    const theirs = records.filter(({ instance }) => instance.startsWith('authors-'));
    expect(theirs.length).toBeGreaterThan(0);
    for (const { instance, graphs } of theirs) {
      expect(graphs).toEqual([]);
      expect(instances.find(({ name }) => name === instance).constants).toBeNull();
    }
  });
});

describe('a page of an unfinished experiment', () => {
  it('has the printed figure beside ours, and shows what is not run or has failed', async () => {
    const page = await pageOf('numeric-sharing', {
      'table-2/filter-3/maximal-sharing': { design: { adders: 14, depth: 5 } },
      'table-2/filter-3/best': { status: 'failed', reason: 'It ran out of memory.' },
      'table-2-authors/authors-3/best': { status: 'skipped', reason: 'No suite.' },
    });
    expect(page).toContain('2 of 66 runs are recorded.');
    expect(page).toContain('| filter-3 | 14 (15) | … (17) | failed |');
    expect(page).toContain('| authors-3 | … (15) | … (17) | … |');
    expect(page).toContain('| Total | … (386) | … (392) | … |');
    expect(page).toContain('- `table-2/filter-3/best`, failed: It ran out of memory.');
  });

  it('gives the mean of a set only once all its members are run', async () => {
    const page = await pageOf('tunable-constants', {
      'table-1-fixed/n10#1/hcub': { design: { adders: 15 } },
      'table-1-fixed/n10#2/hcub': { design: { adders: 19 } },
      'table-1-fixed/n20#1/hcub': { design: { adders: 27 } },
    });
    expect(page).toContain('| n10 | … (17.13) | 17 (13.97) |\n| n20 | … (30.77) | … (23.63) |');
  });

  it('calls nothing unrun in a finished one, and has no total of what only the paper has', async () => {
    const { runs } = await loadExperiment('time-multiplexed');
    const findings = runs.map(({ id }) => [id, { design: { cost: 1 } }]);
    const page = await pageOf('time-multiplexed', Object.fromEntries(findings));
    expect(page).not.toContain('| …');
    expect(page).toContain('| `percentUnderDagfusion` | orpheus |');
    expect(page).toContain('| bits12-n18 | – (4.75) |\n\n');
  });

  it('gives a design that only the paper has a column, and sets our time beside a printed one', async () => {
    const page = await pageOf('least-depth', {
      'table-5.3/filter-1/exact-msd': {
        design: { adders: 11 },
        seconds: { generate: 7, tools: 0 },
      },
    });
    expect(page).toContain('| `adders` | exact-msd | minisat | best |');
    expect(page).toContain('| filter-1 | 11 (10) | – (10) | … |');
    expect(page).toContain('| Total | … (245) | – (249) | … |');
    expect(page).toContain('| filter-1 | 7 (0.2) | – (0) | … |');
  });

  it('takes the mean of the instances where the printed figure names none', async () => {
    const widths = Array.from({ length: 16 }, (_, index) => index + 1);
    const findings = widths.map((bits) => [
      `table-10/dct4-b${bits}/4/h2mc`,
      { design: { adders: bits } },
    ]);
    const page = await pageOf('linear-transforms', Object.fromEntries(findings));
    expect(page).toContain('| mean | 4 | … (16.25) | 8.5 (16.25) | … (16.25) | … |');
  });

  it('counts only strictly fewer adders as a win', async () => {
    const { runs } = await loadExperiment('graph-heuristics');
    const findings = runs
      .filter(({ axes }) => ['bhm', 'rag-n'].includes(axes.design))
      .map(({ id }) => [id, { design: { adders: /-n2#.*rag-n/.test(id) ? 1 : 10 } }]);
    const page = await pageOf('graph-heuristics', Object.fromEntries(findings));
    expect(page).toContain('| bhm |  | 0 (21.7) | … (0.2) | … (0.8) | 10 |');
    expect(page).toContain('| rag-n | 11.1 (64) |  | … (5.3) | … (0.8) | 9 |');
  });

  it("lays the tutorial's widths side by side, with areas in the paper's unit", async () => {
    const page = await pageOf('tutorial', {
      'table-3/filter-5/direct/GM/24/osu018': { measurement: { area: 1_234_000 } },
      'table-4/filter-5/direct/GM/24/xc4v': {
        status: 'does-not-fit',
        measurement: { lutSites: 12_000 },
      },
    });
    expect(page).toContain('| … (8.6) | … (2.5) | – (257.7) | – (48.6) | 1234 (306.3) |');
    expect(page).toContain('| … (391) | … | 12000‡ | – |');
  });
});
