import { describe, expect, it } from 'vitest';
import { ToolError } from '../errors.ts';
import { findOpenSta } from './opensta.ts';

const sta = await findOpenSta();

describe.skipIf(sta === null)('OpenSTA', () => {
  it('runs commands on files', async () => {
    const { log } = await sta.run(['puts [expr 6 * [read [open factor]]]'], { factor: '7' });
    expect(log).toMatch(/^42$/m);
    expect(sta.version).toMatch(/^\d+\.\d+/);
  });

  it.for([
    ['no_such_command', /no_such_command/],
    ['read_liberty absent.lib', /absent\.lib/],
    ['read_verilog broken.v', /broken\.v/],
  ])('fails on %s, though its exit status is 0', async ([command, message]) => {
    const error = await sta.run([command], { 'broken.v': 'module (' }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ToolError);
    expect(error.message).toMatch(message);
  });
});
