import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { isDebian, unpackedProgram, withApt } from './debian.ts';
import { nativeTool } from './native.ts';

let folder;

function write(path, text, mode = 0o644) {
  fs.mkdirSync(dirname(join(folder, path)), { recursive: true, mode: 0o755 });
  fs.writeFileSync(join(folder, path), text, { mode });
}

/** Builds a package of one file, and gives its entry for the repository's index. */
function buildPackage(name, fields, path, text) {
  const control = `Package: ${name}\nVersion: 1\nArchitecture: all\nMaintainer: none\nDescription: a test\n${fields}`;
  write(`${name}/DEBIAN/control`, control);
  write(`${name}/${path}`, text, 0o755);
  execFileSync('dpkg-deb', ['--build', name, `${name}.deb`], { cwd: folder });
  const archive = fs.readFileSync(join(folder, `${name}.deb`));
  const hash = createHash('sha256').update(archive).digest('hex');
  return `${control}Filename: ./${name}.deb\nSize: ${archive.length}\nSHA256: ${hash}\n`;
}

describe.runIf(isDebian())('packages without root, from a repository in a folder', () => {
  beforeAll(() => {
    folder = fs.mkdtempSync(join(tmpdir(), 'shiftadd-test-'));
    const greeter = '#!/bin/sh\ncat "${LD_LIBRARY_PATH%%:*}/greeting"\n';
    const index = [
      buildPackage('greeter', 'Depends: greeting\n', 'usr/bin/greeter', greeter),
      buildPackage('greeting', '', 'usr/lib/any-linux-gnu/greeting', 'hello'),
    ];
    write('Packages', index.join('\n'));
    write('etc/sources.list', `deb [trusted=yes] copy:${folder} ./\n`);
    write('status', '');
    write('apt.conf', `Dir::Etc "${folder}/etc"; Dir::State::status "${folder}/status";\n`);
    vi.stubEnv('APT_CONFIG', join(folder, 'apt.conf'));
    vi.stubEnv('SHIFTADD_CACHE', join(folder, 'a cache é'));
  });
  afterAll(() => {
    vi.unstubAllEnvs();
    fs.rmSync(folder, { recursive: true });
  });

  it('come with the libraries that the system lacks, and find them', async () => {
    const root = join(folder, 'a root: é');
    await withApt({}, (fetch) => fetch({ name: 'greeter' }, root));
    expect(fs.readdirSync(root)).toEqual(['usr']);
    const { log } = await nativeTool(unpackedProgram(root, 'greeter')).run([], {});
    expect(log).toBe('hello');
  });

  it('come alone where they hold data, from lists that are read once and then removed', async () => {
    const roots = ['first', 'second'].map((name) => join(folder, name));
    const progress = [];
    await withApt({ progress: (message) => progress.push(message) }, async (fetch) => {
      await fetch({ name: 'greeting' }, roots[0]);
      await fetch({ name: 'greeter', dataOnly: true }, roots[1]);
    });
    expect(roots.map((root) => fs.readdirSync(join(root, 'usr')))).toEqual([['lib'], ['bin']]);
    expect(progress.filter((message) => message.includes('lists'))).toHaveLength(1);
    expect(fs.readdirSync(join(folder, 'a cache é'), { recursive: true })).toHaveLength(1);
  });

  it("fail with apt's own words", async () => {
    const fetching = withApt({}, (fetch) => fetch({ name: 'absent' }, join(folder, 'other')));
    await expect(fetching).rejects.toThrow('Unable to locate package absent');
  });
});
