import { describe, expect, it } from 'vitest';
import { Random } from '../../generators/numbers/random.ts';
import { sourcesOf } from '../../generators/sources.ts';
import { architectureOf, buildBlock, buildFilter } from '../../testing/designs.ts';
import { toMatrix } from '../../testing/graphs.ts';
import { exactOutputs } from './reference.ts';
import { testSamples } from './vectors.ts';
import { verify } from './verify.ts';

const taps = [5n, -17n, 9n, 33n];
const design = await buildFilter(taps, { algorithm: 'recode', input: { width: 8, signed: true } });
const text = sourcesOf(design)['fir.v'];

function mutated(before, after) {
  expect(text).toContain(before);
  return { 'fir.v': text.replace(before, after) };
}

describe('verification', () => {
  it('passes a right filter on more than 10,000 vectors', async () => {
    const verification = await verify(design, { 'fir.v': text });
    expect(verification.passed).toBe(true);
    expect(verification.vectors).toBeGreaterThan(10_000);
  });

  it('checks the adders of gates too, which only Yosys sees', async () => {
    const inGates = await buildFilter(taps, { inputWidth: 8, effort: 'fast', target: 'osu018' });
    const files = sourcesOf(inGates);
    expect(files['fir.v']).toContain('Yosys and a simulator read different text');
    const options = { randomVectors: 100 };
    expect(await verify(inGates, files, options)).toMatchObject({
      passed: true,
      gatesSimulator: /Yosys/,
    });
    const broken = {
      ...files,
      'fir_adder.v': files['fir_adder.v'].replace('~(a & b)', '~(a | b)'),
    };
    expect((await verify(inGates, broken, options)).failure).toMatch(
      /^The adders of gates.* are wrong/,
    );
  });

  it('says so when the built-in simulator stands in', async () => {
    const options = { simulator: 'netlist', randomVectors: 100 };
    expect(await verify(design, { 'fir.v': text }, options)).toMatchObject({
      passed: true,
      simulator: expect.stringMatching(/built-in.*Yosys/i),
    });
    const wrong = await verify(design, mutated('acc2 - {', 'acc2 + {'), options);
    expect(wrong.failure).toMatch(/^At sample 1 /);
  });

  it.each([
    [
      'a wrong shift',
      '+ {x[7], x}, x[2:0]}',
      "+ {x, 1'b0}, x[2:0]}",
      'At sample 2 (input 0), y is 17 but should be 9.',
    ],
    ['a flipped sign', 'acc2 - {', 'acc2 + {', 'At sample 1 (input 0), y is 17 but should be -17.'],
    [
      'a register that is not reset',
      "if (rst) acc2 <= 14'd0;",
      "if (1'b0) acc2 <= 14'd0;",
      'At sample 1 ',
    ],
    ['a register that ignores gaps', 'if (in_valid) acc2 <=', 'acc2 <=', 'At sample '],
    ['a missing result', 'valid_r1 <= in_valid', "valid_r1 <= 1'b0", 'Sample 0 has no result'],
    ['a result too many', 'valid_r1 <= in_valid', "valid_r1 <= 1'b1", 'out_valid is not low'],
    ['a sample that is not taken', 'in_ready = ~rst', "in_ready = 1'b0", 'Sample 0 is not taken'],
  ])('catches %s, and names the first wrong sample', async (_, before, after, failure) => {
    const verification = await verify(design, mutated(before, after), { randomVectors: 100 });
    expect(verification.passed).toBe(false);
    expect(verification.failure).toContain(failure);
  });

  it('catches each register at one bit too narrow, without a random vector', async () => {
    const loads = [...text.matchAll(/reg signed \[(\d+):0\] (\w+);[^]*?\2 <= ([a-z]\w*);/g)];
    expect(loads.length).toBe(4);
    for (const [, top, name, source] of loads) {
      const narrowed = `${name} <= {${source}[${top - 1}], ${source}[${top - 1}:0]};`;
      const files = mutated(`${name} <= ${source};`, narrowed);
      expect((await verify(design, files, { randomVectors: 0 })).failure).toMatch(/^At sample \d+/);
    }
  });

  it.each(['latency', 'interval'])('catches a reported %s that is one off', async (figure) => {
    const architecture = architectureOf('digit-serial', { digitSize: 4 });
    const serial = await buildFilter(taps, { algorithm: 'recode', architecture });
    for (const error of [-1, 1]) {
      const misreported = { ...serial, [figure]: serial[figure] + error };
      expect((await verify(misreported, sourcesOf(serial), { randomVectors: 10 })).passed).toBe(
        false,
      );
    }
  });

  it('takes an undriven output for a fault', async () => {
    const block = await buildBlock(toMatrix([[3], [5]]));
    const undriven = sourcesOf(block)['mult_block.v'].replace(/assign y1 .*/, '');
    const verification = await verify(block, { 'mult_block.v': undriven }, { randomVectors: 0 });
    expect(verification.failure).toMatch(/y1 is (unknown|0) but should be 5/);
  });
});

describe('the vectors', () => {
  it.each([
    { kind: 'filter', taps },
    { kind: 'block', matrix: [taps, [1n, 0n, -1n, 2n]] },
  ])('drive each output of a $kind to both extremes', (behaviour) => {
    const { samples } = testSamples(
      behaviour,
      new Array(4).fill({ width: 8, signed: true }),
      0,
      new Random(1),
    );
    const firsts = exactOutputs(behaviour, samples).map(([y]) => y);
    expect(firsts).toContain(47n * 127n + 17n * 128n);
    expect(firsts).toContain(-47n * 128n - 17n * 127n);
  });
});
