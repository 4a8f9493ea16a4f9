import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { findOnPath } from '../flow/tools/native.ts';
import { json, run } from '../testing/command.ts';
import { scratchFolder } from '../testing/hardware.ts';

const words = (text) => text.split(' ');
const FILTER = 'fir --lowpass 0.2,0.5 --length 9 --frac-bits 10 --input-width 8 --algorithm hcub';

/** The least and the greatest gain between two frequencies, by the plain sum. */
function gainsOf(taps, from, to) {
  const gains = Array.from({ length: 1001 }, (_, step) => {
    const angle = Math.PI * (from + ((to - from) * step) / 1000);
    const parts = [Math.cos, Math.sin].map((of) =>
      taps.reduce((all, tap, k) => all + tap * of(angle * k), 0),
    );
    return Math.hypot(...parts);
  });
  return [Math.min(...gains), Math.max(...gains)];
}

function expectMaskKept({ taps, passbandGain }, [pass, stop], [passRipple, stopRipple]) {
  for (const gain of gainsOf(taps, 0, pass)) {
    expect(Math.abs(gain / passbandGain - 1)).toBeLessThanOrEqual(passRipple);
  }
  expect(gainsOf(taps, stop, 1)[1] / passbandGain).toBeLessThanOrEqual(stopRipple);
}

describe('--gain', () => {
  it.for([
    ['input', 10, 1],
    ['unity', 10, 1],
    ['fit --output-width 12', 7, 1 / 8],
  ])('%s drops the bits that give it', async ([gain, dropBits, outputScale]) => {
    const design = await json(words(`${FILTER} --gain ${gain} --rounding half-up`));
    expect(design).toMatchObject({ dropBits, outputScale, maxError: 0.5 });
    expect(design.sources['fir.v']).toContain(`An output times 2^${Math.log2(outputScale)} is`);
  });

  it('estimates the area of shorter outputs and of AXI4-Stream', async () => {
    const areas = [];
    for (const more of ['', ' --output-width 12 --overflow saturate', ' --interface axis']) {
      areas.push((await json(words(`${FILTER} --datapath tuned${more}`))).estimatedArea);
    }
    expect(areas[1]).toBeGreaterThan(areas[0] + 8);
    expect(areas[2]).toBeGreaterThan(areas[0] + 16);
  });
});

it("scales a layer's biases from their file as it does the weights", async () => {
  const cwd = await scratchFolder();
  await writeFile(join(cwd, 'weights.csv'), '0.5,-0.25\n0.125,0.75\n');
  await writeFile(join(cwd, 'biases.csv'), '1.5\n-0.26\n');
  const command =
    'block weights.csv --bias-file biases.csv --frac-bits 3 --input-frac-bits 2 --gain input';
  expect(await json(words(`${command} --input-formats u4,s6 --verify`), { cwd })).toMatchObject({
    matrix: [
      [4, -2],
      [1, 6],
    ],
    bias: [48, -8],
    dropBits: 3,
    verification: { passed: true },
  });
});

it.skipIf(!(await findOnPath('iverilog')))(
  'writes a test bench that holds outputs to the bound',
  async () => {
    const cwd = await scratchFolder();
    const command = `${FILTER} --gain input --interface axis`;
    await json(words(`${command} --rounding faithful --out faithful`), { cwd });
    await json(words(`${command} --rounding floor --out floor`), { cwd });
    await json(words(`${command} --bias=1024 --out high`), { cwd });
    const statusWith = async (design) => {
      const line = `iverilog -g2005 -o tb.vvp fir_tb.v ../../${design}/fir.v && vvp -n tb.vvp`;
      return (await execa(line, { cwd: join(cwd, 'faithful/test'), shell: true, reject: false }))
        .exitCode;
    };
    expect([
      await statusWith('faithful'),
      await statusWith('floor'),
      await statusWith('high'),
    ]).toEqual([0, 0, 1]);
  },
);

describe('masks', () => {
  it('finds fewer adders at a free gain and length', async () => {
    const mask = 'taps --lowpass 0.2,0.5 --ripple 0.01,0.01 --effort fast';
    const free = await json(words(`${mask} --free-gain --length auto`));
    expectMaskKept(free, [0.2, 0.5], [0.01, 0.01]);
    expect(free.totalAdders).toBeLessThan((await json(words(mask))).totalAdders - 2);
  });

  it('finds a half-band filter', async () => {
    const found = await json(
      words('taps --lowpass 0.4,0.6 --ripple 0.0003,0.0003 --length auto --effort fast'),
    );
    expectMaskKept(found, [0.4, 0.6], [0.0003, 0.0003]);
    expect(found.totalAdders).toBeLessThanOrEqual(38);
  });

  it('gives `fir` the taps that `taps` gives for the same objective', async () => {
    const mask = '--lowpass 0.2,0.6 --ripple 0.02,0.02 --free-gain --effort fast';
    const [taps, design] = [
      await json(words(`taps ${mask} --objective area`)),
      await json(words(`fir ${mask}`)),
    ];
    expect(design.taps).toEqual(taps.taps);
    expect(design.outputScale).toBeCloseTo(1 / taps.scale, 12);
  });

  it.for([[''], [' --minimum-phase']])(
    'holds given taps against one, and tunes them within it:%s',
    async ([shape]) => {
      const { taps } = await json(
        words(`taps --lowpass 0.2,0.4 --length 25 --frac-bits 14${shape}`),
      );
      const given = `taps --taps=${taps.join()} --lowpass 0.2,0.4 --effort fast`;
      const held = await json(words(`${given.replace(' --effort fast', '')} --ripple 0.03,0.03`));
      expect(held).toMatchObject({ taps, passbandGain: 2 ** 14 });
      const tuned = await json(words(`${given} --ripple 0.03,0.03 --tune-mask`));
      expectMaskKept(tuned, [0.2, 0.4], [0.03, 0.03]);
      expect(tuned.totalAdders).toBeLessThan(held.totalAdders - 3);
      const broken = await run(
        words(`${given.replace(' --effort fast', '')} --ripple 0.0001,0.0001`),
      );
      expect([broken.exitCode, /BROKEN/.test(broken.stderr)]).toEqual([1, true]);
    },
  );

  it('warns of a peak between the bands', async () => {
    const peaked = await run(words('taps --bandpass 0.3,0.33,0.5,0.64 --length 121'));
    expect(peaked.stderr).toMatch(/Between the bands the gain rises to 1\d\d0 times/);
    expect((await run(words('taps --lowpass 0.2,0.4 --length 25'))).stderr).not.toMatch(/Between/);
  });
});

it.for([
  ['fir --taps=3,5 --max-error 0.4', /give 0.5 or more/],
  ['fir --taps=3,5 --drop-bits 2 --max-error 2 --rounding floor', /contradict/],
  ['fir --taps=3,5 --gain unity --drop-bits 2', /contradict/],
  ['fir --taps=3,5 --gain fit', /add --output-width/],
  ['fir --taps=0.3,0.5 --peak 100 --gain input', /no dropped bits undo/],
  ['fir --taps=3,5 --bias=1,2', /lists 2 for 1 output;/],
  ['block --constants=3,5 --input-formats u8,u8', /lists 2 for 1 input;/],
  ['block --constants=3,5 --input-formats u8 --unsigned', /does not go with --unsigned/],
  ['block --constants=3,5 --input-formats q8', /u8,s12/],
  ['block --constants=3,5 --bias=1,2 --architecture digit-serial', /needs whole words/],
  ['taps --lowpass 0.2,0.4 --length auto', /add --ripple/],
  ['taps --lowpass 0.2,0.4 --ripple 0.1,0.1 --tune-mask', /give taps/],
  ['taps --lowpass 0.2,0.4 --ripple 0.1,0.1 --objective area', /only under --free-gain/],
])('refuses %s', async ([command, reason]) => {
  const { exitCode, stderr } = await run(words(command));
  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(reason)]);
});

it("takes band edges in Hz, at the filter's own rate", async () => {
  const inHertz = 'taps --lowpass 9.6kHz,19200 --length 11 --sample-rate 48k --interpolate 2';
  expect(await json(words(inHertz))).toEqual(
    await json(words('taps --lowpass 0.2,0.4 --length 11')),
  );
  expect((await run(words('taps --lowpass 9kHz,19kHz --length 11'))).stderr).toMatch(
    /add --sample-rate/,
  );
});
