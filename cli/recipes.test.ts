// The commands of the manual's first pages, as a shell runs them.
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { packagePath } from '../flow/package.ts';
import { writeWav } from '../flow/verify/wav.ts';
import { MAIN, run } from '../testing/command.ts';
import { scratchFolder } from '../testing/hardware.ts';

const textOf = (path) => readFileSync(packagePath(path), 'utf8');

function sectionsOf(page) {
  return textOf(page)
    .split(/^## /m)
    .map((text) => [
      text.split('\n')[0],
      [...text.matchAll(/^```sh\n([^]*?)^```/gm)].map(([, lines]) => lines).join(''),
    ])
    .filter(([, script]) => script !== '');
}

async function runInClone(script) {
  const cwd = await scratchFolder();
  symlinkSync(packagePath('examples'), join(cwd, 'examples'));
  const song = Array.from({ length: 200 }, (_, at) => [BigInt(at * 100), BigInt(-at)]);
  writeFileSync(
    join(cwd, 'song.wav'),
    writeWav(song, new Array(2).fill({ width: 16, signed: true }), 48_000),
  );
  const command = `shiftadd() { "$NODE" "$MAIN" "$@"; }\n${script}`;
  const env = { NODE: process.execPath, MAIN };
  const { all, exitCode } = await execa('sh', ['-ec', command], {
    cwd,
    env,
    all: true,
    reject: false,
  });
  expect(exitCode, all).toBe(0);
  return { cwd, all };
}

/** What the pages say of each section's outcome. */
const SAID = {
  'The taps': /-22\n-5\n59\n143\n183\n/,
  'The adders': /\n10 adders[^]*\n6 adders/,
  'The hardware': /Verified on/,
  'A clock, a precision, and the chip': /logic cells.*\n[^]*120 MHz is met[^]*Critical path/,
  'An audio filter': /mac[^]*wrote its 200 results/,
  'Testing your own algorithm': /Wrote out.mine.tex/,
};

it.for([...sectionsOf('docs/getting-started.md'), ...sectionsOf('docs/recipes.md')])(
  'runs "%s"',
  async ([title, script]) => {
    const { cwd, all } = await runInClone(script);
    expect(all).toMatch(SAID[title] ?? /Wrote out/);
    const drawing = join(cwd, 'out/first/fir_graph.svg');
    if (existsSync(drawing)) expect(readFileSync(drawing, 'utf8')).toBe(textOf('docs/graph.svg'));
  },
);

it('shows in the README lines that its command prints', async () => {
  const [, words, lines] = /`shiftadd (block [^`]*)`:\n\n```verilog\n([^]*?)```/.exec(
    textOf('README.md'),
  );
  expect((await run(words.split(' '))).stdout.replace(/^ +/gm, '')).toContain(lines);
});
