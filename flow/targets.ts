// A target says what area means, and how it is measured. Each is a data file in libs/targets.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { z } from 'zod';
import { dspBlocks, type MultiplierBudget, plainMultipliers } from '../generators/cost/dsp.ts';
import { InputError, listChoices } from '../generators/errors.ts';
import { readLibrary } from './liberty/read.ts';
import { costSchema, libraryCost } from './target-costs.ts';

/** Goes on a tool's command line. */
const word = z.string().regex(/^[a-z0-9]+$/);

const port = z.int().min(2);

const dspSchema = z
  .strictObject({
    widePort: port,
    narrowPort: port,
    slicePort: port,
    signedOnly: z.boolean(),
    leastProductWidth: z.int().nonnegative(),
  })
  .refine(
    ({ widePort, narrowPort, slicePort }) => Math.max(narrowPort, slicePort) <= widePort,
    'neither narrowPort nor slicePort may exceed widePort',
  );

const common = {
  format: z.literal(1),
  description: z.string(),
  cost: costSchema,
  dsp: dspSchema.optional(),
};

const targetSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    ...common,
    kind: z.literal('ice40'),
    device: word,
    package: word,
    capacity: z.strictObject({
      logicCells: z.int().positive(),
      dsps: z.int().positive().optional(),
    }),
  }),
  z.strictObject({
    ...common,
    kind: z.literal('fpga'),
    family: word,
    device: z.string(),
    capacity: z.strictObject({ luts: z.int().positive(), dsps: z.int().nonnegative() }),
  }),
  z.strictObject({
    ...common,
    kind: z.literal('cells'),
    liberty: z.strictObject({ path: z.string(), debianPackage: z.string().optional() }),
  }),
  z.strictObject({ ...common, kind: z.literal('cost-table') }),
]);

export const DEFAULT_TARGET = 'ice40-hx8k';

export type Target = z.infer<typeof targetSchema> & { readonly name: string };
export type Ice40Target = Extract<Target, { kind: 'ice40' }>;
export type FpgaTarget = Extract<Target, { kind: 'fpga' }>;
export type CellTarget = Extract<Target, { kind: 'cells' }>;
export type MeasurableTarget = Exclude<Target, { kind: 'cost-table' }>;

/** This file is one folder below the package's root in the sources, and two in dist/. */
function targetFolder(): URL {
  const besideSources = new URL('../libs/targets/', import.meta.url);
  return existsSync(besideSources)
    ? besideSources
    : new URL('../../libs/targets/', import.meta.url);
}

function targetNames(): string[] {
  const files = readdirSync(targetFolder()).filter((file) => file.endsWith('.json'));
  return files.map((file) => basename(file, '.json')).sort();
}

export function parseTarget(name: string, text: string): Target {
  try {
    return { ...targetSchema.parse(JSON.parse(text)), name };
  } catch (error) {
    const fault =
      error instanceof z.ZodError
        ? [...error.issues[0].path, error.issues[0].message].join(': ')
        : 'it is not JSON';
    throw new InputError(
      `Target ${name} is not valid (${fault}); correct libs/targets/${name}.json.`,
    );
  }
}

function libertyTarget(path: string): Target {
  const library = readLibrary(path);
  return {
    format: 1,
    kind: 'cells',
    name: basename(path),
    description: `The standard cells of ${library.name}`,
    cost: libraryCost(library),
    liberty: { path: resolve(path) },
  };
}

function isLibertyPath(name: string): boolean {
  return /\.lib(erty)?(\.gz)?$/i.test(name) || existsSync(name);
}

/** By its name, or by the path of a liberty file. */
export function loadTarget(name: string): Target {
  const names = targetNames();
  if (!names.includes(name) && isLibertyPath(name)) return libertyTarget(name);
  if (!names.includes(name)) {
    throw new InputError(
      `There is no target ${JSON.stringify(name)}; use ${listChoices([...names, 'a liberty file'])}.`,
    );
  }
  return parseTarget(name, readFileSync(new URL(`${name}.json`, targetFolder()), 'utf8'));
}

export function listTargets(): Target[] {
  return targetNames().map(loadTarget);
}

/** `count` DSP blocks, or multipliers of any width where the target has no such block. */
export function multiplierBudgetOf({ dsp }: Target, count: number): MultiplierBudget {
  return dsp ? dspBlocks(dsp, count) : plainMultipliers(count);
}

function isMeasurable(target: Target): target is MeasurableTarget {
  return target.kind !== 'cost-table';
}

export function requireMeasurable(target: Target): MeasurableTarget {
  if (isMeasurable(target)) return target;
  const others = listTargets()
    .filter(isMeasurable)
    .map(({ name }) => name);
  throw new InputError(
    `Target ${target.name} has only a cost table, so shiftadd cannot measure on it; use ${listChoices(others)}.`,
  );
}
