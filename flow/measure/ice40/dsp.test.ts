import { describe, expect, it } from 'vitest';
import { architectureOf, buildBlock, buildFilter } from '../../../testing/designs.ts';
import { hdlOf, implemented, QUICKEST, sideBySide } from '../../../testing/fpga.ts';
import { toColumn, toMatrix } from '../../../testing/graphs.ts';
import { loadTarget } from '../../targets.ts';
import { synthesiseFpga } from '../fpga/synthesis.ts';
import { ICE40 } from './cells.ts';
import { ice40 } from './ice40.ts';

const up5k = loadTarget('ice40-up5k');
const pipelined = architectureOf('pipelined', { addersPerStage: 1 });

const block = (rows) => (options) => buildBlock(toMatrix(rows), options);
const list = (constants) => (options) => buildBlock(toColumn(constants), options);
const filter = (taps) => (options) => buildFilter(taps.map(BigInt), options);

/** The design, the input's width and signedness, the blocks allowed and used, further options. */
const CASES = [
  [list([3133, -3359]), 16, true, 1, 1, { algorithm: 'freyja' }],
  [list([171, 211, -683]), 8, false, 2, 2, { algorithm: 'freyr' }],
  [list([54321, -43691]), 16, true, 2, 2],
  [list([54321, 43691]), 16, false, 2, 2],
  [list([3133, 5]), 17, true, 1, 1],
  [list([3133, 5]), 18, true, 3, 3],
  [list([43691]), 24, false, 2, 2],
  [list([43691]), 34, true, 3, 3],
  [list([171]), 32, false, 1, 0],
  [list([3, 9]), 8, true, 2, 1],
  [list([11, 13]), 4, false, 2, 0],
  [list([683]), 1, false, 1, 0],
  [list([109227, 174763]), 6, true, 2, 1],
  [list([0xb6d5ab6d]), 6, false, 2, 2],
  [
    block([
      [683, 683],
      [171, -171],
    ]),
    8,
    true,
    2,
    2,
  ],
  [list([171, 211, 683]), 8, true, 2, 2, { architecture: pipelined }],
  [filter([-171, 683, -171]), 8, true, 2, 2, { form: 'direct' }],
  [filter([171, -683, 211]), 8, false, 2, 2, { architecture: pipelined }],
  [filter([-3873, -2671, -1788, -506]), 4, true, 3, 3, { form: 'direct', architecture: pipelined }],
];

function optionsFor(width, signed, count) {
  return {
    input: { width, signed },
    multipliers: count,
    target: up5k.name,
    objective: 'adders',
    effort: 'fast',
  };
}

describe('DSP blocks on the iCE40 UltraPlus', () => {
  it('are in the netlist as often as reported, and never more than allowed', async () => {
    const designs = [];
    for (const [build, width, signed, allowed, used, options] of CASES) {
      const name = `unit${designs.length}`;
      const design = await build({ ...optionsFor(width, signed, allowed), ...options, name });
      expect.soft(design.dsps, name).toBe(used);
      expect(design.multipliers, name).toBeLessThanOrEqual(used);
      designs.push(design);
    }
    const all = sideBySide(designs.map(hdlOf), { apart: true });
    const { module } = await synthesiseFpga(all, ICE40, up5k, { dsp: 'on' });
    const owners = Object.entries(module.cells)
      .filter(([, { type }]) => type === 'SB_MAC16')
      .map(([name]) => Number(/in_unit(\d+)\./.exec(name)[1]));
    const counted = designs.map((_, index) => owners.filter((owner) => owner === index).length);
    expect(counted).toEqual(designs.map(({ dsps }) => dsps));
  });

  async function measured(constants, count) {
    const design = await list(constants)(optionsFor(12, true, count));
    return implemented(ice40, hdlOf(design), up5k, QUICKEST);
  }

  it('are placed, with a warning about the delay', async () => {
    const result = await measured([3133, 3359], 1);
    expect(result).toMatchObject({ status: 'ok', dsps: 1, delayKind: 'routed-estimate' });
    expect(result.script).toContain('-dsp');
    expect(result.delayNs).toBeGreaterThan(1);
    expect(result.timingCaveat).toContain('incomplete');
  });

  it('do not fit beyond the eight that there are', async () => {
    const result = await measured([11, 13, 19, 21, 23, 25, 27, 29, 35], 9);
    expect(result).toMatchObject({ status: 'does-not-fit', dsps: 9, delayNs: null });
    expect(result.reason).toContain('9 DSP blocks');
  });
});
