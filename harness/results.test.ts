import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { recordWith, workplace } from '../testing/experiments.ts';
import { markParetoFront } from './compare.ts';
import { csvOf } from './csv.ts';
import { paretoFront } from './pareto.ts';
import { readResults } from './results.ts';
import { recordOf } from './run/records.ts';
import { formatStored } from './stored.ts';
import { summarise } from './summary.ts';

const HEAD = { format: 1, experiment: 'e', description: '', source: null, runs: 1 };
const resultsOf = (records) => ({ ...HEAD, groups: [], instances: [], printed: [], records });
const withAdders = (id, adders, fields) => recordWith(id, { metrics: { adders }, ...fields });

describe('a file of results', () => {
  async function read(results) {
    const here = await workplace();
    here.write('r.json', formatStored(results));
    return readResults(here.path('r.json'));
  }

  it('comes back whole, with fields that are not known yet', async () => {
    const results = resultsOf([recordWith('g/a', { later: [1] })]);
    expect(await read(results)).toEqual(results);
  });

  it.each([
    [{ ...resultsOf([]), format: 2 }, 'is in format 2'],
    [resultsOf([withAdders('g/a', '3')]), 'at records[0].metrics.adders: "3" will not do'],
    [resultsOf([recordWith('g/a'), recordWith('g/a')]), 'g/a is there twice'],
  ])('is refused for fault %#', async (results, message) => {
    await expect(read(results)).rejects.toThrow(message);
  });
});

describe('a summary', () => {
  const at = (how) => ({ axes: { how } });
  const records = [
    withAdders('g/set#1/x', 2, at('x')),
    withAdders('g/set#2/x', 5, at('x')),
    withAdders('g/set#3/x', 99, { ...at('x'), status: 'wrong' }),
    withAdders('g/lone/x', 8, at('x')),
    withAdders('g/lone/y', 6, at('y')),
  ];

  it('puts each printed row beside the mean of the sound runs that it is about', () => {
    const printed = [
      [{ set: 'set', how: 'x' }, 3.6],
      [{ instance: 'lone' }, 7],
      [{ instance: 'set#2' }, 4],
      [{ how: 'x' }, 5.1],
    ].map(([where, adders]) => ({ group: 'g', where, figures: { adders } }));
    const rows = summarise({ records, printed });
    expect(
      rows.map((row) => [
        row.subject,
        row.axes.how,
        row.counted,
        row.means.adders,
        row.printed.adders,
      ]),
    ).toEqual([
      ['set', 'x', 2, 3.5, 3.6],
      ['lone', 'x', 1, 8, 7],
      ['lone', 'y', 1, 6, 7],
      ['set#2', 'x', 1, 5, 4],
      [null, 'x', 3, 5, 5.1],
      [null, 'y', 1, 6, undefined],
    ]);
  });
});

describe('CSV', () => {
  function rowOf(instance, fields) {
    const csv = csvOf(resultsOf([recordWith('g/i', { instance, ...fields })]));
    return csv.slice(csv.indexOf('\r\n') + 2);
  }

  it.each(['=1+1', '007', '-x', '+1', '@a', '1e3', ' =1', "'a", 'TRUE', 'mar-1', 'SEPT2'])(
    'keeps %j from being read as anything but text',
    (name) => expect(rowOf(name)).toContain(`g/i,g,'${name},`),
  );

  it('leaves plain names and all numbers alone, and quotes what needs it', () => {
    expect(rowOf('größe-1', { axes: { width: 8 }, metrics: { slack: -2 } })).toBe(
      'g/i,g,größe-1,i,8,solve,ok,,-2,0,0,1\r\n',
    );
    expect(rowOf('a,"b"')).toContain('g/i,g,"a,""b""",');
  });
});

describe('the Pareto front', () => {
  it('is what comparing every pair gives', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(4), fc.nat(4), fc.nat(4))), (points) => {
        const isBeaten = (b) =>
          points.some((a) => String(a) !== String(b) && a.every((cost, at) => cost <= b[at]));
        expect(points.filter((point) => paretoFront(points, (costs) => costs).has(point))).toEqual(
          points.filter((point) => !isBeaten(point)),
        );
      }),
    );
  });

  it('counts DSP blocks and the time for a whole sample, and only designs that fit', () => {
    const designs = {
      adders: [100, 0, 10, 1],
      multipliers: [20, 4, 8, 1],
      serial: [110, 0, 3, 8],
      tooLarge: [1, 0, 1, 1],
    };
    const records = Object.entries(designs).map(([name, [luts, dsps, delayNs, interval]]) =>
      recordWith(`g/${name}`, {
        status: name === 'tooLarge' ? 'does-not-fit' : 'ok',
        metrics: { luts, dsps, delayNs, interval },
        measurement: {},
      }),
    );
    expect(markParetoFront(records).rows.map(({ pareto }) => pareto)).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });
});

it('counts no DSP blocks on standard cells, whose multipliers are in the area', () => {
  const findings = { design: { dsps: 3, adders: 2 }, measurement: { dsps: null, area: 10 } };
  expect(recordOf({ instance: {} }, findings).metrics).toEqual({ adders: 2, area: 10 });
});
