// The built package, imported by its name.
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { InputError, rewrite } from './rewrite.ts';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const files = {
  'a.v': 'module a (input [15:0] x, output [26:0] y);\nassign y = x * 1371;\nendmodule',
};

it('is exported as shiftadd/rewrite', async () => {
  const program = `
    import { rewrite } from 'shiftadd/rewrite';
    const { text, regions } = await rewrite({ files: ${JSON.stringify(files)}, top: 'a', format: 'json' });
    const types = Object.values(JSON.parse(text).modules.a.cells).map((cell) => cell.type);
    console.log(JSON.stringify({ types, regions }, (_, value) => typeof value === 'bigint' ? value + 'n' : value));`;
  const { stdout } = await execa(process.execPath, ['--input-type=module', '-e', program], {
    cwd: ROOT,
  });
  const { types, regions } = JSON.parse(stdout);
  expect(types).not.toContain('$mul');
  expect(regions).toEqual([
    { module: 'a', lines: [{ file: 'a.v', line: 2 }], constants: ['1371n'], rewritten: true },
  ]);
});

it.for([
  { format: 'vhdl' },
  { multipliers: -1 },
  { effort: 'most' },
  { target: 'ice41' },
  { files: undefined },
  { files: { 'a.v': 1 } },
])('refuses %j', (wrong) =>
  expect(rewrite({ files, top: 'a', ...wrong })).rejects.toThrow(InputError),
);
