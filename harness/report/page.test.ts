// What the page says. What it does in a browser is tested with the command.
import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { latexOf } from '../export/latex.ts';
import { csvOfAll } from '../export/tables.ts';
import { experimentsOf } from './experiments.ts';
import { Gallery } from './gallery.ts';
import { drawReport } from './page.ts';
import { selectRecords } from './selection.ts';

function run(instance, method, metrics, { target = 'osu018', delayKind, ...rest } = {}) {
  return {
    id: `g/${instance}/${method}/${target}`,
    group: 'g',
    instance,
    set: instance.split('#')[0],
    axes: { method, target },
    product: 'block',
    options: { inputWidth: 16, target },
    status: 'ok',
    reason: null,
    log: null,
    metrics,
    design: {},
    graphs: [],
    verification: null,
    seconds: { generate: 0, tools: 0 },
    measurement: { target, area: metrics.area, delayKind, tools: { yosys: '1' }, script: 'synth' },
    ...rest,
  };
}

function resultsOf(records, rest) {
  const groups = [{ name: 'g', description: '' }];
  const common = { experiment: 'e', description: '', source: null, instances: [], printed: [] };
  return { ...common, runs: records.length, groups, records, ...rest };
}

async function pageOf(...files) {
  const inputs = files.map((results, index) => ({ name: `${index}.json`, results }));
  return parseHTML(await drawReport(experimentsOf(inputs))).document;
}

const texts = (root, selector) => [...root.querySelectorAll(selector)].map((it) => it.textContent);
const rowsOf = (page, label) =>
  [...page.querySelectorAll(`table[aria-label="${label}"] tbody tr`)].map((row) =>
    texts(row, 'td'),
  );
const frontOf = (page, label = 'Runs') =>
  rowsOf(page, label)
    .filter((cells) => cells.includes('front'))
    .map((cells) => cells.slice(0, 2).join(' '));

describe('area against delay', () => {
  it('marks a front for each instance, input width and target', async () => {
    const narrow = { options: { inputWidth: 8 } };
    const page = await pageOf(
      resultsOf([
        run('a', 'small', { area: 10, delayNs: 9 }),
        run('a', 'quick', { area: 20, delayNs: 5 }),
        run('a', 'twin', { area: 20, delayNs: 5 }),
        run('a', 'poor', { area: 21, delayNs: 5 }),
        run('a', 'wrong', { area: 1, delayNs: 1 }, { status: 'wrong' }),
        run('a', 'narrow', { area: 2, delayNs: 2 }, narrow),
        run('a', 'other', { area: 2, delayNs: 2 }, { target: 'osu035' }),
        run('b', 'large', { area: 90, delayNs: 20 }),
        run('b', 'larger', { area: 99, delayNs: 20 }),
      ]),
    );
    expect(frontOf(page)).toEqual(['a small', 'a quick', 'a twin', 'b large']);
    expect(page.querySelectorAll('[aria-label="On the front"]')).toHaveLength(4);
    expect(texts(page, '.panel h4')).toEqual(['osu018', 'osu035']);
  });

  it('counts DSP blocks and cycles, and labels estimates', async () => {
    const fpga = { target: 'xc7', delayKind: 'logic-only-estimate' };
    const page = await pageOf(
      resultsOf([
        run('a', 'dsp', { luts: 10, dsps: 3, delayNs: 5, interval: 1 }, fpga),
        run('a', 'logic', { luts: 50, dsps: 0, delayNs: 6, interval: 1 }, fpga),
        run('a', 'serial', { luts: 60, dsps: 0, delayNs: 1, interval: 8 }, fpga),
      ]),
    );
    expect(frontOf(page)).toEqual(['a dsp', 'a logic']);
    expect(texts(page, '.panel text')).toEqual(
      expect.arrayContaining(['3 DSP', 'Delay × cycles (ns a sample), estimated']),
    );
    expect(rowsOf(page, 'Runs')[0]).toContain('≈ 5');
  });

  it('keeps the mean of an incomplete set off the front', async () => {
    const failed = { status: 'failed', measurement: null };
    const page = await pageOf(
      resultsOf([
        ...['s#1', 's#2'].map((name) => run(name, 'good', { area: 20, delayNs: 5 })),
        ...['s#1', 's#2'].map((name) => run(name, 'poor', { area: 30, delayNs: 5 })),
        run('s#1', 'lucky', { area: 1, delayNs: 1 }),
        run('s#2', 'lucky', {}, failed),
      ]),
    );
    expect(frontOf(page, 'Means over sets')).toEqual(['s good']);
    expect(rowsOf(page, 'Means over sets')[2]).toContain('1 of 2');
  });

  it('gives a part of a set neither a front nor a ratio', async () => {
    const records = [
      run('s#1', 'one', { area: 20, delayNs: 5 }),
      run('s#4', 'other', { area: 10, delayNs: 9 }),
    ];
    const printed = [{ group: 'g', where: { set: 's', method: 'one' }, figures: { area: 8 } }];
    const page = await pageOf(resultsOf(records, { setSizes: { s: 4 }, printed }));
    expect(frontOf(page, 'Means over sets')).toEqual([]);
    const [cells] = rowsOf(page, 'Printed against measured');
    expect(cells.slice(-3)).toEqual(['1 of 4', '8', '20']);
  });

  it('keeps designs with inexact outputs out of the contest of exact ones', async () => {
    const tuned = { options: { inputWidth: 16, tuneRange: 2 } };
    const page = await pageOf(
      resultsOf([
        run('a', 'good', { area: 20, delayNs: 5 }),
        run('a', 'poor', { area: 30, delayNs: 5 }),
        run('a', 'tuned', { area: 1, delayNs: 1 }, tuned),
      ]),
    );
    expect(frontOf(page)).toEqual(['a good']);
    expect(texts(page, 'figcaption')).toContain('a, tuneRange 2');
  });

  it('starts both axes at zero, so that distances are in proportion', async () => {
    const page = await pageOf(
      resultsOf([
        run('a', 'small', { area: 1000, delayNs: 10 }),
        run('a', 'quick', { area: 1100, delayNs: 8 }),
      ]),
    );
    const chart = page.querySelector('.panel figure svg');
    const frame = (name) => Number(chart.querySelector('rect').getAttribute(name));
    const [small, quick] = [...chart.querySelectorAll('[aria-label="On the front"]')].map(
      (ring) => ({
        across: ring.getAttribute('cx') - frame('x'),
        up: frame('y') + frame('height') - ring.getAttribute('cy'),
      }),
    );
    expect(quick.up / small.up).toBeCloseTo(1.1);
    expect(quick.across / small.across).toBeCloseTo(0.8);
  });

  it('says when charts are left out', async () => {
    const records = Array.from({ length: 14 }, (_, at) =>
      ['a', 'b'].map((method) => run(`i${at}`, method, { area: 1, delayNs: 1 })),
    );
    const page = await pageOf(resultsOf(records.flat()));
    expect(page.querySelectorAll('.panel figure')).toHaveLength(12);
    expect(texts(page, '.notice')).toContain('Only the first 12 of 14 charts are shown.');
  });
});

it('puts means beside printed figures, with ratios, and says where technologies differ', async () => {
  const records = [
    run('s#1', 'm', { adders: 10, area: 100 }),
    run('s#2', 'm', { adders: 13, area: 300 }),
    run('t', 'm', { adders: 5, area: 800 }),
  ];
  const printed = [
    { group: 'g', where: { set: 's' }, figures: { adders: 10, area: 100, constructor: 7 } },
    { group: 'g', where: { instance: 't' }, figures: { adders: 0, area: 100 } },
  ];
  const page = await pageOf(resultsOf(records, { printed }));
  expect(rowsOf(page, 'Printed against measured')).toEqual([
    ['s', 'm', 'osu018', '2', '10', '11.5', '1.15', '100', '200', '2.00', '7'],
    ['t', 'm', 'osu018', '1', '0', '5', '', '100', '800', '8.00', ''],
  ]);
  const section = page.querySelector('#group-1-1-printed');
  expect(texts(section, 'figcaption small')).toEqual([
    'Ratio 1.15, 1 row',
    'Ratio 4.00 (2.00 to 8.00), 2 rows',
  ]);
  expect(section.querySelector('.notice').textContent).toMatch(
    /^The technologies differ for Area:/,
  );
});

it('gives the logic cells one column', async () => {
  const page = await pageOf(resultsOf([run('a', 'x', { luts: 8, logicCells: 11 })]));
  expect(rowsOf(page, 'Runs')[0].filter((cell) => cell === '11')).toHaveLength(1);
});

it('draws the response of the taps that each run built', async () => {
  const filter = (method, rest) => run('a', method, {}, { product: 'fir', ...rest });
  const records = [filter('plain'), filter('again'), filter('tuned', { taps: [1, 2, 1] })];
  const instances = [{ name: 'a', constants: [[5], [9], [9], [5]] }];
  const page = await pageOf(resultsOf(records, { instances }));
  const figures = texts(page, '#responses figure');
  expect(figures).toHaveLength(2);
  expect(figures[0]).toContain('4 integer taps');
  expect(figures[1]).toMatch(/As chosen in g\/a\/tuned[^]*3 integer taps/);
});

it('shows what a description has in backticks as code', async () => {
  const page = await pageOf(resultsOf([], { description: 'With `<b>`, and a lone `.' }));
  expect(texts(page, 'p code')).toEqual(['<b>']);
  expect(texts(page, 'main > p')).toEqual(['With <b>, and a lone `.']);
});

it("takes runs of a user's RTL, and algorithms that are paths", async () => {
  const own = { options: { target: 'osu018' }, design: null };
  const records = [
    run('fir', 'as-is', { area: 20, delayNs: 5 }, { ...own, product: 'measure' }),
    run('fir', 'rewritten', { area: 10, delayNs: 5 }, { ...own, product: 'rewrite' }),
    run('fir', 'broken', {}, { ...own, product: 'rewrite', status: 'failed', measurement: null }),
    run('pair', './mine.mjs', { adders: 2, area: 5, delayNs: 1 }),
    run('pair', '../my_own.mjs', { adders: 3, area: 6, delayNs: 2 }),
  ];
  const results = resultsOf(records, { instances: [{ name: 'fir', constants: null }] });
  const experiments = experimentsOf([{ name: 'r.json', results }]);
  const gallery = new Gallery();
  const page = parseHTML(await drawReport(experiments, gallery)).document;
  expect(frontOf(page)).toEqual(['fir rewritten', 'pair ./mine.mjs']);
  expect([...gallery.files().keys()]).toEqual([
    'e-g-front-osu018-fir.svg',
    'e-g-front-osu018-pair-16-bit-input.svg',
  ]);
  const latex = latexOf(experiments);
  expect(latex).toContain('fir & as-is & osu018 & ok & -- & 20 & 5');
  for (const text of [page.querySelector('main').textContent, latex, csvOfAll(experiments)]) {
    expect(text).not.toMatch(/undefined|NaN|null/);
  }
  expect(selectRecords(experiments, ['./mine.mjs'])[0].results.records).toHaveLength(1);
});

describe('chosen records', () => {
  const records = ['s#1', 's#2', 't'].flatMap((name) =>
    ['m', 'n'].map((method) => run(name, method, { adders: 4 })),
  );
  const printed = [{ group: 'g', where: { method: 'm' }, figures: { adders: 2 } }];
  async function pageWith(...only) {
    const all = experimentsOf([{ name: 'r.json', results: resultsOf(records, { printed }) }]);
    return parseHTML(await drawReport(selectRecords(all, only))).document;
  }

  it('leave the others out without calling them missing', async () => {
    const page = await pageWith('s#1', 't/n');
    expect(rowsOf(page, 'Runs')).toHaveLength(3);
    expect(page.querySelector('#problems')).toBeNull();
    expect(texts(page, '.notice').join()).toContain('--only leaves out 3 records');
    expect(rowsOf(page, 'Means over sets')[0]).toContain('1 of 2');
  });

  it("stand beside a paper's mean over the group only with all its instances", async () => {
    expect(rowsOf(await pageWith('m'), 'Printed against measured')[0]).toContain('2.00');
    expect(rowsOf(await pageWith('t'), 'Printed against measured')).toEqual([]);
  });
});

describe('problems', () => {
  const [first, second] = ['a', 'b'].map((name) => run(name, 'm', { area: 1 }));

  it('lists the gravest first, with logs, and counts missing runs', async () => {
    const ended = (status, log = null) => run(status, 'm', {}, { status, reason: 'Why.', log });
    const records = [ended('skipped'), ended('failed', 'ERROR: x'), ended('wrong'), first];
    const page = await pageOf(resultsOf(records, { runs: 6 }));
    expect(rowsOf(page, 'Problems').map(([status]) => status)).toEqual([
      'wrong',
      'failed',
      'skipped',
    ]);
    expect(texts(page, '#problems pre')).toEqual(['ERROR: x']);
    expect(texts(page, '.tiles > *')).toEqual([
      '6runs',
      '1ok',
      '1wrong',
      '1failed',
      '2missing',
      '1skipped',
    ]);
  });

  it('joins shards, and keeps two runs of one experiment apart', async () => {
    const shards = [first, second].map((record) => resultsOf([record], { runs: 2 }));
    const joined = await pageOf(...shards);
    expect(joined.querySelector('#problems')).toBeNull();
    expect(rowsOf(joined, 'Runs')).toHaveLength(2);
    const apart = await pageOf(resultsOf([first]), resultsOf([{ ...first }]));
    expect(texts(apart, 'h2 small')).toEqual(['e (0.json)', 'e (1.json)']);
  });

  it('warns of mixed tool versions', async () => {
    const newer = { ...second, measurement: { ...second.measurement, tools: { yosys: '2' } } };
    const page = await pageOf(resultsOf([first, newer]));
    expect(page.querySelector('#tools .notice').textContent).toContain('yosys on osu018');
  });

  it.each([
    ['no graph', 'text'],
    [
      'a loop',
      { inputs: 1, nodes: [{ op: 'add', terms: [{ node: 1 }, { node: 0 }] }], outputs: [] },
    ],
    ['a billion inputs', { inputs: 1e9, nodes: [], outputs: [] }],
  ])('says so where a record holds %s for a graph', async (_, graph) => {
    const page = await pageOf(resultsOf([{ ...first, graphs: [graph] }]));
    expect(page.querySelector('#graph-1').textContent).toContain('damaged');
  });

  it('draws results without a record', async () => {
    const page = await pageOf(resultsOf([], { runs: 3 }));
    expect(page.querySelector('#problems').textContent).toContain('no record of 3 of the 3 runs');
  });
});
