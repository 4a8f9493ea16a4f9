// The models of a design, run by a real compiler and a real Python.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { execa } from 'execa';
import { SINGLE_RATE } from '../generators/dataflow/rates.ts';
import { printC } from '../generators/hand-off/c.ts';
import { modelOf } from '../generators/hand-off/model.ts';
import { printPython } from '../generators/hand-off/python.ts';

const works = async (command) => !(await execa(command, ['--version'], { reject: false })).failed;
export const hasCompilers = (await works('cc')) && (await works('python3'));

/** Reads the inputs of each step, and prints each output as its two halves. */
function mainOf(name) {
  const macro = name.toUpperCase();
  return `#include <stdio.h>
#include "${name}_model.h"
int main(void) {
  ${name}_state state;
  ${name}_int inputs[${macro}_INPUTS], outputs[${macro}_MOST_OUTPUTS];
  ${name}_reset(&state);
  for (long long value;;) {
    for (int at = 0; at < ${macro}_INPUTS; at++) {
      if (scanf("%lld", &value) != 1) return 0;
      inputs[at] = value;
    }
    int count = ${name}_step(&state, inputs, outputs);
    for (int at = 0; at < count; at++) {
      printf("%lld %lld\\n", (long long)${name}_floor(outputs[at], 62), (long long)(outputs[at] & 0x3fffffffffffffff));
    }
  }
}
`;
}

/** For each language, the outputs as rows like those of the frames. `flags` go to the compiler. */
export async function modelOutputs(design, frames, cwd, flags = ['-std=c99']) {
  const model = modelOf(design);
  const { name } = model;
  await writeFile(join(cwd, `${name}_model.h`), printC(model));
  await writeFile(join(cwd, `${name}_model.py`), printPython(model));
  await writeFile(join(cwd, 'main.c'), mainOf(name));
  const strict = [
    '-Wall',
    '-Wextra',
    '-pedantic',
    '-Werror',
    '-fsanitize=undefined',
    '-fno-sanitize-recover',
  ];
  await execa('cc', [...flags, ...strict, 'main.c', '-o', 'model'], { cwd });
  const script = `import sys, ${name}_model as m; [print(0, y) for y in m.run(map(int, sys.stdin.read().split()))]`;
  const programs = { c: [join(cwd, 'model'), []], python: ['python3', ['-B', '-c', script]] };

  const isFilter = model.kind === 'filter';
  const { channels } = design.behaviour.rates ?? SINGLE_RATE;
  const streams = isFilter
    ? Array.from({ length: channels }, (_, channel) => frames.map((frame) => frame[channel]))
    : [frames.flat()];
  const run = async ([command, words], stream) => {
    const { stdout } = await execa(command, words, { cwd, input: stream.join(' ') });
    const lines = stdout.split('\n').filter(Boolean);
    return lines
      .map((line) => line.split(' ').map(BigInt))
      .map(([high, low]) => (high << 62n) + low);
  };
  const found = {};
  for (const [language, program] of Object.entries(programs)) {
    const columns = await Promise.all(streams.map((stream) => run(program, stream)));
    found[language] = columns[0].flatMap((_, at) => columns.map((column) => column[at]));
  }
  return found;
}
