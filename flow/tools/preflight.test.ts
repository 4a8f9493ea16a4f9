import { afterEach, expect, it, vi } from 'vitest';
import { scratchFolder } from '../../testing/hardware.ts';
import { ToolError } from '../errors.ts';
import { loadTarget } from '../targets.ts';
import { requireTools } from './preflight.ts';

afterEach(() => vi.unstubAllEnvs());

async function uninstallAll() {
  vi.stubEnv('PATH', '');
  vi.stubEnv('SHIFTADD_CACHE', await scratchFolder());
}

it('needs nothing installed for an FPGA and Verilog', async () => {
  await uninstallAll();
  await requireTools({ target: loadTarget('ice40-hx8k'), simulates: 'verilog' });
});

it('names all that is missing', async () => {
  await uninstallAll();
  const osu018 = loadTarget('osu018');
  const target = { ...osu018, liberty: { ...osu018.liberty, path: '/absent.lib' } };
  const error = await requireTools({ target, simulates: 'vhdl' }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ToolError);
  expect(error.message).toMatch(/library osu018, OpenSTA and GHDL, .*"shiftadd setup"/);
});

it('asks for a chosen nextpnr only where it would run', async () => {
  const options = { native: { nextpnr: 'no-such-command' } };
  await requireTools({ target: loadTarget('xc7') }, options);
  const onIce40 = requireTools({ target: loadTarget('ice40-hx8k') }, options);
  await expect(onIce40).rejects.toThrow('no-such-command');
});
