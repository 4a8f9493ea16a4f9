// The built command, run as users run it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { json, run } from '../../testing/command.ts';
import { workplace } from '../../testing/experiments.ts';
import { scratchFolder } from '../../testing/hardware.ts';

const TAPS = '--taps=-276,2250,-3129,8467,17515';
const FILTER = ['fir', TAPS, '--algorithm', 'hcub', '--input-width', '12'];
const MEASURE = ['--measure', '--activity', 'none'];

describe('a measured design for a clock', () => {
  it.each([
    ['ice40-hx8k', 140, 'axis'],
    ['xc7', 370, 'stream'],
    ['osu018', 200, 'stream'],
  ])('meets it on %s, and names its critical path', async (target, freq, ports) => {
    const options = ['--target', target, '--freq', `${freq}`, '--interface', ports];
    const { timing, measurement, sources } = await json([...FILTER, ...options, ...MEASURE]);
    const { timingMet, fmaxMhz, delayNs, criticalPath, settings } = measurement;
    expect([timing.freqMhz, timingMet, fmaxMhz >= freq]).toEqual([freq, true, true]);
    expect(Math.abs(timing.estimatedMhz / fmaxMhz - 1)).toBeLessThan(0.25);
    expect(settings.clockMhz ?? freq).toBe(freq);

    expect(criticalPath.length).toBeGreaterThan(2);
    const words = criticalPath.map(({ signal }) => signal.split(/[[.]/)[0]);
    for (const word of words) expect(sources['fir.v']).toMatch(new RegExp(`\\b${word}\\b`));
    expect(words).not.toContain('advance');
    const times = criticalPath.map(({ arrivalNs }) => arrivalNs);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    expect(times.at(-1)).toBeCloseTo(delayNs, 1);
  });

  it("takes a DSP block's own registers", async () => {
    const options = ['--algorithm', 'generic', '--target', 'xc7', '--freq', '420'];
    const { measurement, registerBits } = await json(['fir', TAPS, ...options, ...MEASURE]);
    expect([measurement.dsps, measurement.timingMet]).toEqual([5, true]);
    expect(measurement.flipFlops).toBeLessThan(registerBits - 5 * 2 * 20);
  });

  // The stock script buffers nothing, so it is far slower than the model.
  const STOCK = ['--target', 'osu018', '--mapping', 'stock', '--datapath', 'plain', ...MEASURE];

  it('is built again where it misses', async () => {
    const out = await scratchFolder();
    const words = [...FILTER, '--freq', '420', ...STOCK, '--out', out, '--json'];
    const { stdout, stderr, exitCode } = await run(words);
    const { timing, measurement } = JSON.parse(stdout);
    expect(stderr).toMatch(/misses the clock; building again with --freq-margin \d+/);
    expect([exitCode, measurement.timingMet]).toEqual([0, true]);
    expect(readFileSync(join(out, 'fir.v'), 'utf8')).toContain(`margin of ${timing.margin}%`);
  });

  it('ends with 1 where it still misses', async () => {
    const inLogic = ['--algorithm', 'generic', '--target', 'xc7', '--dsp', 'off', '--freq', '520'];
    const { stdout, stderr, exitCode } = await run([
      'fir',
      '--taps=21011',
      ...inLogic,
      ...MEASURE,
      '--json',
    ]);
    expect([exitCode, JSON.parse(stdout).measurement.timingMet]).toEqual([1, false]);
    expect(stderr).toMatch(/The fastest design reaches [\d.]+ MHz, and misses 520/);
  });
});

it('refuses a clock that is out of reach', async () => {
  const { stderr, exitCode } = await run([...FILTER, '--freq', '900']);
  expect(exitCode).toBe(2);
  expect(stderr).toMatch(/--freq 900 is out of reach .* the highest is --freq \d+\./);
});

it('sweeps the clock in compare, and draws the areas', async () => {
  const here = await workplace();
  const sweep = ['--freq', '80,300', '--algorithm', 'generic,hcub', '--svg', 'sweep.svg'];
  const target = ['--target', 'osu018', '--activity', 'none', '--input-width', '8', '--jobs', '1'];
  const { stdout, exitCode } = await here.run([
    'compare',
    '--taps=-93,1237,-93',
    ...sweep,
    ...target,
  ]);
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/generic +300 .*reaches \d+ MHz at most/);
  const drawing = here.text('sweep.svg');
  expect(drawing).toContain('Area against the clock: generic, hcub');
  expect(drawing.match(/<circle/g)).toHaveLength(3);
});

it("bounds each region's delay in rewrite", async () => {
  const here = await workplace();
  const products = [1861, 7411, 13339, 21011, 29531].map((constant) => `32'(x * ${constant})`);
  here.write(
    'top.sv',
    `module top(input signed [15:0] x, output [159:0] y); assign y = {${products}}; endmodule`,
  );
  const regionAt = async (freq) => {
    const words = ['rewrite', 'top.sv', '--top', 'top', '--out', 'out.sv', '--effort', 'fast'];
    return (await json([...words, '--freq', `${freq}`], { cwd: here.path('.') })).regions[0];
  };
  const [slow, tooFast] = [await regionAt(20), await regionAt(500)];
  expect([slow.outcome, tooFast.outcome]).toEqual(['rewritten', 'too-slow']);
  const fastest = await regionAt(tooFast.highestMhz);
  expect(fastest.estimatedMhz).toBeGreaterThan(tooFast.highestMhz);
  expect(fastest.replacement.depth).toBeLessThan(slow.replacement.depth);
});
