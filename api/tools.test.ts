import { describe, expect, it } from 'vitest';
import { packagePath } from '../flow/package.ts';
import { json } from '../testing/command.ts';
import { scratchFolder } from '../testing/hardware.ts';
import * as plain from './generator.ts';
import {
  bench,
  block,
  CheckError,
  fir,
  handOff,
  InputError,
  measure,
  readCoefficients,
  solve,
  solveSlots,
  taps,
  verify,
} from './tools.ts';

const FAST = { effort: 'fast', inputWidth: 6 };
const CSD = packagePath('examples/algorithms/csd.mjs');

describe('the library', () => {
  it.for([
    [{ lowpass: [0.2, 0.4], length: 11, peak: 500n }, '--lowpass 0.2,0.4 --length 11 --peak 500'],
    [
      { highpass: ['8kHz', 12000], kaiser: '40dB', sampleRate: '48k', fracBits: 9 },
      '--highpass 8kHz,12000 --kaiser 40dB --sample-rate 48k --frac-bits 9',
    ],
    [
      { lowpass: [0.2, 0.6], ripple: ['1dB', '25dB'], effort: 'fast' },
      '--lowpass 0.2,0.6 --ripple 1dB,25dB --effort fast',
    ],
    [{ halfBand: 0.3, length: 11 }, '--half-band 0.3 --length 11'],
  ])('designs the taps that the command does for %o', async ([design, words]) => {
    const printed = await json(['taps', ...words.split(' ')]);
    const found = await taps(design);
    expect([found.taps.map(Number), found.scale]).toEqual([printed.taps, printed.scale]);
  });

  it('takes typed arrays, and fractions where it is told their scale', async () => {
    const filter = await fir(Float32Array.of(0.25, -0.5, 0.3), {
      ...FAST,
      fracBits: 6,
      biases: [0.5],
      datapath: 'plain',
      timeLimit: 60,
    });
    expect([filter.taps, filter.outputScale]).toEqual([[16n, -32n, 19n], 1 / 64]);
    expect(filter.files['fir.v']).toContain('has a bias: 32');
    expect((await solve([Int16Array.of(11, 17), BigInt64Array.of(19n, 33n)], FAST)).matrix).toEqual(
      [
        [11n, 17n],
        [19n, 33n],
      ],
    );
    expect((await block({ transform: 'hadamard', size: 2 }, FAST)).matrix).toEqual([
      [1n, 1n],
      [1n, -1n],
    ]);
    await expect(fir(Float64Array.of(0.5))).rejects.toThrow(InputError);
  });

  it('reads a file of coefficients', () => {
    const text = 'radix=16; coefficient_width=8; coefdata=fd,13;';
    expect(readCoefficients(new TextEncoder().encode(text), 'a.coe').values).toEqual([-3n, 19n]);
  });

  it('builds a graph that it has solved, with its stages or its slots', async () => {
    const solved = await solve([683, 29], {
      ...FAST,
      algorithm: 'recode',
      architecture: 'pipelined',
    });
    const built = await block({ graph: solved }, FAST);
    expect([built.adders, built.latency]).toEqual([
      solved.adders,
      Math.max(...solved.graph.nodes.map(({ stage }) => stage)),
    ]);
    const slots = await solveSlots([362, 392, 473], FAST);
    expect(await block({ graph: slots }, FAST)).toMatchObject({
      slots: [[362n, 392n, 473n]],
      adders: slots.adders,
    });
  });

  it('lets nothing beside a graph pass unseen', async () => {
    const graph = await solve([29, 43], FAST);
    await expect(fir({ graph }, { lowpass: [0.2, 0.5], length: 9 })).rejects.toThrow(
      /No output of --graph/,
    );
    await expect(block({ graph }, { fracBits: 3 })).rejects.toThrow(/nothing to round/);
    await expect(solveSlots({ graph })).rejects.toThrow(/no time slots/);
    await expect(fir({ halfBand: 0.3, length: 7 }, { length: 11 })).rejects.toThrow(
      /both arguments/,
    );
    const multiplied = await solve([29, 43], { algorithm: 'generic' });
    await expect(block({ graph: multiplied }, { multipliers: 1 })).rejects.toThrow(
      /has 2 multipliers/,
    );
  });

  it('takes an algorithm as an object, and in Node as a path', async () => {
    const { default: algorithm } = await import(CSD);
    expect((await plain.solve([85, 171], { algorithm })).adders).toBe(7);
    expect((await solve([85, 171], { algorithm: CSD })).adders).toBe(7);
    await expect(plain.solve([85], { algorithm: CSD })).rejects.toThrow(/shiftadd\/tools/);
    const wrong = { name: 'mine', solve: () => "{{'O',[1],1,[1],0,0}}" };
    await expect(plain.solve([85], { algorithm: wrong })).rejects.toThrow(CheckError);
  });

  it('hands off a core with the bench that it names', async () => {
    const files = handOff(await plain.fir([3, 5], FAST), ['python', 'core']);
    expect(Object.keys(files)).toEqual([
      'fir_model.py',
      'fir.core',
      'test/fir_tb.v',
      'test/fir_vectors.txt',
    ]);
  });
});

describe('the tools as functions', () => {
  it('verify, on given samples too, and find a fault in edited HDL', async () => {
    const filter = await plain.fir([3, 5], { ...FAST, datapath: 'plain' });
    expect(await verify(filter, { samples: Int8Array.of(1, 10) })).toMatchObject({
      passed: true,
      outputs: [[3n], [35n]],
    });
    await expect(verify({ ...filter })).rejects.toThrow(/the very object/);
    filter.files['fir.v'] = filter.files['fir.v'].replace(/^( *wire .*) \+ /m, '$1 - ');
    expect((await verify(filter)).failure).toMatch(/should be/);
  });

  it('measure a design as the command does, and any Verilog', async () => {
    const options = { target: 'osu018', mapping: 'area', activity: 'none' };
    const { area } = await measure(await block([29], { ...FAST, target: 'osu018' }), {
      ...options,
      target: undefined,
    });
    const words =
      'block --constants=29 --effort fast --input-width 6 --target osu018 --measure --mapping area --activity none';
    expect(area).toBe((await json(words.split(' '))).measurement.area);
    const files = {
      'top.v': 'module top(input c, d, output reg q); always @(posedge c) q <= d; endmodule',
    };
    expect((await measure({ files, top: 'top' }, options)).flipFlops).toBe(1);
    await expect(measure({ files, top: 'top' }, { ...options, seeds: 3 })).rejects.toThrow(
      /no effect/,
    );
  });

  it('run an experiment from a file or a document', async () => {
    const seen = [];
    const options = {
      cache: await scratchFolder(),
      only: ['lists#1'],
      onRecord: ({ id }) => seen.push(id),
    };
    const { records } = await bench(packagePath('examples/algorithms/experiment.json'), options);
    expect(records.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok']);
    expect(seen.sort()).toEqual(records.map(({ id }) => id).sort());
    const groups = [{ name: 'g', product: 'solve', instances: ['a'] }];
    const document = {
      format: 1,
      description: '',
      instances: { a: { constants: [29n, 43] } },
      groups,
    };
    expect((await bench(document, { cache: options.cache })).records[0].metrics.adders).toBe(3);
  });
});
