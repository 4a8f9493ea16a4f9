import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { simulate } from '../simulate/simulate.ts';
import { cacheFolder, installAtomically } from './cache.ts';
import { parseOsRelease } from './debian.ts';
import { installables, installAdvice, toolStatuses } from './doctor.ts';
import { icarus } from './icarus.ts';
import { findInstalled } from './installable.ts';
import { openSta } from './opensta.ts';
import { setUp } from './setup.ts';

const installed = await Promise.all(installables().map((wanted) => findInstalled(wanted, {})));
let folder;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'shiftadd test é '));
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

describe('doctor', () => {
  it('finds the required tools, with their versions', async () => {
    const required = (await toolStatuses()).filter((status) => status.required);
    expect(required.map((status) => status.name)).toEqual(['Node', 'Yosys', 'nextpnr-ice40']);
    for (const status of required) {
      expect(status).toMatchObject({ found: true, advice: null });
      expect(status.version).toMatch(/^\d+\.\d+/);
      expect(existsSync(status.location)).toBe(true);
    }
  });

  it.for([
    ['ID=linuxmint\nID_LIKE="ubuntu debian"', /^Run "sudo apt /],
    ['ID="rocky"\nID_LIKE="rhel centos fedora"', /^Run "sudo dnf /],
    ['ID=arch', /^Run "sudo pacman /],
    ['ID=unheard-of', /apt.*dnf.*pacman.*brew.*winget/],
  ])('knows what to type on %j', ([release, advice]) => {
    expect(installAdvice(icarus, parseOsRelease(release))).toMatch(advice);
  });

  it('says where to get what a system has no package of', () => {
    expect(installAdvice(openSta, parseOsRelease('ID=debian'))).toContain('apt install opensta');
    expect(installAdvice(openSta, parseOsRelease('ID=arch'))).toContain('on the PATH');
  });

  it('lists the optional tools and the cell libraries', async () => {
    const optional = (await toolStatuses()).filter((status) => !status.required);
    expect(optional.map((status) => status.name)).toEqual([
      'Icarus Verilog',
      'GHDL',
      'OpenSTA',
      'osu018',
      'osu035',
      'native yosys',
      'native nextpnr-ice40',
    ]);
    for (const { found, version, location } of optional) {
      expect([version !== null, location !== null]).toEqual([found, found]);
    }
  });
});

describe('setup', () => {
  it.skipIf(installed.includes(null))('fetches nothing where nothing is missing', async () => {
    const progress = [];
    const statuses = await setUp({ progress: (message) => progress.push(message) });
    expect(statuses.filter((status) => status.advice !== null)).toEqual([]);
    expect(progress).toEqual([]);
  });

  it('says what to type where it can get no Icarus, and simulation still works', async () => {
    vi.stubEnv('PATH', folder);
    vi.stubEnv('SHIFTADD_CACHE', folder);
    const statuses = new Map((await setUp()).map((status) => [status.name, status]));
    expect(statuses.get(icarus.name)).toMatchObject({
      found: false,
      required: false,
      version: null,
    });
    expect(statuses.get(icarus.name).advice).toMatch(/iverilog|icarus/i);
    expect(statuses.get(openSta.name).advice).toMatch(/opensta/i);
    expect(statuses.get('native yosys')).toMatchObject({ found: false, advice: null });
    expect(readdirSync(folder, { recursive: true }).join()).not.toContain('icarus');

    const design = {
      top: 'invert',
      files: { 'invert.v': 'module invert(input x, output y); assign y = ~x; endmodule' },
      clock: null,
      inputs: [{ name: 'x', width: 1 }],
      outputs: [{ name: 'y', width: 1 }],
    };
    const result = await simulate(design, [[0n], [1n]]);
    expect(result.simulator).toContain('built-in');
    expect(result.cycles).toEqual([[1n], [0n]]);
    await expect(simulate(design, [], { simulator: 'icarus' })).rejects.toThrow('shiftadd setup');
  });
});

describe('the cache', () => {
  const installer = (text) => ({
    fill: async (into) => writeFileSync(join(into, 'program'), text),
    works: async (within) => existsSync(join(within, 'program')),
  });

  it('is where the environment says', () => {
    vi.stubEnv('XDG_CACHE_HOME', folder);
    vi.stubEnv('SHIFTADD_CACHE', '');
    expect(cacheFolder()).toBe(join(folder, 'shiftadd'));
    vi.stubEnv('SHIFTADD_CACHE', join(folder, 'own'));
    expect(cacheFolder()).toBe(join(folder, 'own'));
  });

  it('keeps one whole copy when several runs install at once', async () => {
    const texts = ['a', 'b', 'c'];
    await Promise.all(
      texts.map((text) => installAtomically(join(folder, 'tool'), installer(text))),
    );
    expect(readdirSync(folder)).toEqual(['tool']);
    expect(texts).toContain(readFileSync(join(folder, 'tool', 'program'), 'utf8'));
  });

  it('replaces a damaged copy', async () => {
    mkdirSync(join(folder, 'tool', 'remains'), { recursive: true });
    await installAtomically(join(folder, 'tool'), installer('new'));
    expect(readdirSync(folder)).toEqual(['tool']);
    expect(readdirSync(join(folder, 'tool'))).toEqual(['program']);
  });
});
