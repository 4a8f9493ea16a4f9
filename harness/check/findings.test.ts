import { describe, expect, it } from 'vitest';
import { recordWith } from '../../testing/experiments.ts';
import { holdAgainst } from './findings.ts';
import { junitOf, markdownOf } from './formats.ts';

const TOLERANCES = { adders: 0, luts: 0.07, fmaxMhz: 0.1 };
const METRICS = { adders: 5, luts: 100, fmaxMhz: 50 };

function verdictOn({ adders = 5, yosys = '1', id = 'g/a', record, ...figures }) {
  const measured = { luts: 100, fmaxMhz: 50, ...figures };
  const measurement = { status: 'ok', ...measured, tools: { yosys } };
  const records = [recordWith(id, { metrics: { adders, ...measured }, measurement, ...record })];
  const runs = [{ id, instance: { matrix: [] } }];
  const rows = [{ id: 'g/a', status: 'ok', metrics: METRICS, tools: { yosys: '1' } }];
  const trial = { experiment: { name: 'e', runs }, runs, records };
  return { records, verdict: holdAgainst({ tolerances: TOLERANCES, rows }, trial) };
}

describe('a verdict', () => {
  it.each([
    [{ luts: 107, fmaxMhz: 45 }, [], true],
    [{ luts: 108 }, ['regression'], false],
    [{ fmaxMhz: 44 }, ['regression'], false],
    [{ adders: 4, fmaxMhz: 60 }, ['better', 'better'], true],
    [{ luts: undefined }, ['missing'], false],
    [{ yosys: '2' }, [], true],
    [{ yosys: '2', luts: 108 }, ['tool-changed'], false],
    [{ yosys: '2', adders: 6 }, ['regression'], false],
    [{ record: { status: 'does-not-fit' } }, ['regression'], false],
    [{ record: { status: 'failed' } }, ['failed'], false],
    [{ record: { status: 'skipped' } }, ['missing'], false],
    [{ id: 'g/b' }, ['missing', 'new'], false],
  ])('on %j is %j', (change, kinds, passed) => {
    const { verdict } = verdictOn(change);
    expect(verdict.findings.map(({ kind }) => kind)).toEqual(kinds);
    expect(verdict.passed).toBe(passed);
  });

  it('names a changed tool even where the figures hold', () => {
    const { verdict, records } = verdictOn({ yosys: '2' });
    expect(markdownOf(verdict)).toContain('Tool changed: yosys 1 → 2.');
    expect(junitOf(verdict, records)).toContain('Tool changed: yosys 1 → 2.');
  });

  it('keeps names and logs as text', () => {
    const record = { status: 'failed', reason: 'a\nb', log: '\x1b[31m<x>' };
    const { verdict, records } = verdictOn({ id: 'g/<b>|"&', record });
    expect(markdownOf(verdict)).toContain('| g/\\<b\\>\\|"\\& | failed | a b |');
    expect(junitOf(verdict, records)).toMatch(
      /name="g\/&#60;b&#62;\|&#34;&#38;"[^]*>\?\[31m&#60;x&#62;</,
    );
  });
});
