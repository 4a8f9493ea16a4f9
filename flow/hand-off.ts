// What goes beside a design's HDL, on request.
import type { Design } from '../generators/design.ts';
import { InputError } from '../generators/errors.ts';
import { printC } from '../generators/hand-off/c.ts';
import { constraintFiles, type ConstraintFormat } from '../generators/hand-off/constraints.ts';
import { printCore } from '../generators/hand-off/core.ts';
import { modelOf } from '../generators/hand-off/model.ts';
import { printPython } from '../generators/hand-off/python.ts';
import { testBenchFiles } from '../generators/hdl/test-bench/files.ts';
import { wordOrList } from '../generators/options/value-types.ts';
import { languageOf } from './hdl-design.ts';
import type { Hdl } from './run.ts';
import type { Target } from './target-format.ts';
import { benchOf } from './verify/bench.ts';

export const HAND_OFFS = ['c', 'python', 'constraints', 'file-list', 'core'] as const;
export type HandOff = (typeof HAND_OFFS)[number];
export const handOffs = wordOrList(['all'], HAND_OFFS);

export const TEST_FOLDER = 'test';
const RANDOM_VECTORS = 500;

/** By path from the sources' folder. */
export function testBenchOf({ design, sources }: Hdl, seed: number): Record<string, string> {
  const bench = benchOf(design, { seed, randomVectors: RANDOM_VECTORS });
  const vectors = {
    cycles: bench.cycles,
    expected: bench.expectedTrace(),
    bounded: bench.boundedWords(),
  };
  const files = testBenchFiles(
    design.circuit,
    vectors,
    languageOf({ files: sources }),
    Object.keys(sources),
  );
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [`${TEST_FOLDER}/${name}`, text]),
  );
}

/** `all` is what there can be: no constraints without a clock. */
export function handOffsIn(
  asked: 'all' | readonly HandOff[],
  hasClock: boolean,
): readonly HandOff[] {
  if (asked === 'all') return HAND_OFFS.filter((kind) => hasClock || kind !== 'constraints');
  if (hasClock || !asked.includes('constraints')) return asked;
  throw new InputError('--hand-off constraints states the clock; add --freq.');
}

function constraintFormatOf({ kind, name }: Target): ConstraintFormat | undefined {
  if (kind === 'ice40') return 'pcf';
  if (kind !== 'fpga') return undefined;
  return name === 'ecp5' ? 'lpf' : name === 'xc7' ? 'xdc' : 'ucf';
}

function modelFiles(design: Design, kinds: readonly HandOff[]): Record<string, string> {
  const { name } = design.circuit;
  return {
    ...(kinds.includes('c') && { [`${name}_model.h`]: printC(modelOf(design)) }),
    ...(kinds.includes('python') && { [`${name}_model.py`]: printPython(modelOf(design)) }),
  };
}

/** By file name. `testBench` has the paths of one that is written too. */
export function handOffFiles(
  { design, sources: texts }: Hdl,
  kinds: readonly HandOff[],
  target: Target,
  testBench: readonly string[],
): Record<string, string> {
  const { name } = design.circuit;
  const sources = Object.keys(texts);
  const constraints = kinds.includes('constraints')
    ? constraintFiles(design, constraintFormatOf(target))
    : {};
  // A tool that is given the clock in two formats would define it twice.
  const listed = { sources, constraints: Object.keys(constraints).slice(-1), testBench };
  return {
    ...modelFiles(design, kinds),
    ...constraints,
    ...(kinds.includes('file-list') && {
      [`${name}.f`]: sources.map((each) => `${each}\n`).join(''),
    }),
    ...(kinds.includes('core') && {
      [`${name}.core`]: printCore(name, languageOf({ files: texts }), listed),
    }),
  };
}
