import { expect, it } from 'vitest';
import { caseAt, titleOf } from '../benchmarks/rivals/cases.ts';
import { buildBlock, buildFilter } from '../testing/designs.ts';

const sizeOf = ({ estimatedArea }) => estimatedArea.logicCells ?? estimatedArea.value;

it('makes a pipelined filter no larger than hcub does, at the same latency', async () => {
  const taps = [-3n, 0n, 13n, 0n, -40n, 0n, 158n, 256n, 158n, 0n, -40n, 0n, 13n, 0n, -3n];
  const request = { target: 'xc7', inputWidth: 8, architecture: 'pipelined' };
  const build = (algorithm) => buildFilter(taps, { ...request, algorithm });
  const [best, hcub] = [await build('best'), await build('hcub')];
  expect(best.algorithm).toBe('best');
  expect(best.latency).toBeLessThanOrEqual(hcub.latency);
  expect(sizeOf(best)).toBeLessThanOrEqual(1.012 * sizeOf(hcub));
});

const parallel = [0, 3, 5, 12, 24, 27, 29].map((index) => caseAt(index, 1));

it.for(parallel.map((job) => [titleOf(job), job]))(
  'is estimated no larger than a quick algorithm: %s',
  async ([, job]) => {
    const options = { ...job.options, effort: 'fast', target: job.target };
    const build = (algorithm) =>
      job.product === 'fir'
        ? buildFilter(job.matrix.flat(), { ...options, algorithm })
        : buildBlock(job.matrix, { ...options, algorithm });
    const best = await build('best');
    for (const rival of job.matrix[0].length === 1 ? ['hcub', 'rag-n'] : ['hcmvm', 'h2mc']) {
      expect(sizeOf(best), rival).toBeLessThanOrEqual(1.012 * sizeOf(await build(rival)));
    }
  },
);

it("keeps a digit-serial filter's cycles, though another graph has shorter words", async () => {
  const { matrix, options, target } = caseAt(40, 1);
  const build = (more) => buildFilter(matrix.flat(), { ...options, target, ...more });
  const [best, forClock, rival] = [
    await build(),
    await build({ freq: 20 }),
    await build({ algorithm: 'freyr' }),
  ];
  expect([best.interval, forClock.interval, rival.interval]).toEqual([13, 12, 12]);
});

it('tells of a smaller pipeline at another latency, which a depth limit then gives', async () => {
  const request = { target: 'ice40-hx8k', inputWidth: 8, architecture: 'pipelined' };
  const build = (more) => buildBlock([[-5n], [9n], [45n]], { ...request, ...more });
  const [kept, freed] = [await build(), await build({ maxDepth: 'min' })];
  expect([kept.latency, kept.smallerPipeline.latency, freed.latency]).toEqual([3, 2, 2]);
  expect(sizeOf(freed) / sizeOf(kept)).toBeCloseTo(kept.smallerPipeline.share, 1);
  expect(freed.smallerPipeline).toBeUndefined();
});
