// The entry `shiftadd`, which needs nothing of Node. All that it exports is promised to later releases.
import { z } from 'zod';
import { FILTER, HARDWARE, SOLVING } from '../flow/request-schema.ts';
import { DEFAULT_REQUEST, type Request, type Resolved, resolveRequest } from '../flow/request.ts';
import { DEFAULT_TARGET, parseTarget } from '../flow/target-format.ts';
import { Place } from '../flow/validation.ts';
import type { Design } from '../generators/design.ts';
import { requireWithinLimits } from '../generators/limits.ts';
import { asColumn, type Matrix } from '../generators/numbers/vectors.ts';
import { type GraphResult, makeBlock, makeFilter, makeGraph } from '../generators/products.ts';
import { sourcesOf } from '../generators/sources.ts';
import { BUNDLED_TARGETS } from './bundled-targets.ts';
import type { BlockOptions, FirOptions, Hdl, Integer, Solution, SolveOptions } from './types.ts';

export { CheckError, InputError } from '../generators/errors.ts';
export type * from './types.ts';

const integer = z
  .custom<Integer>(
    (value) => typeof value === 'bigint' || Number.isSafeInteger(value),
    'give a whole number, as a bigint beyond ±2^53',
  )
  .transform((value) => BigInt(value));
const integers = z.array(integer);
const targetNames = Object.keys(BUNDLED_TARGETS) as (keyof typeof BUNDLED_TARGETS)[];

// Types do not bind JavaScript, and a misspelt option must not pass for a default.
const hardwareSchema = z
  .strictObject({
    ...SOLVING,
    ...HARDWARE,
    name: z.string(),
    target: z.enum(targetNames),
    candidates: z.array(integers),
  })
  .omit({ variant: true, timeLimit: true, datapath: true });
const SCHEMAS = {
  solve: hardwareSchema.pick({
    algorithm: true,
    digits: true,
    objective: true,
    target: true,
    maxDepth: true,
    effort: true,
    seed: true,
    inputWidth: true,
    unsigned: true,
    tuneRange: true,
    tuneError: true,
    tuneTogether: true,
    candidates: true,
  }),
  block: hardwareSchema.extend({ asSlots: z.boolean() }),
  fir: hardwareSchema.extend(FILTER).omit({ delayLimit: true }),
};

function resolve(schema: z.ZodObject, options: object, defaults: Partial<Request> = {}): Resolved {
  const parsed = new Place('The options').parse(schema.partial(), options);
  const given = Object.fromEntries(
    Object.entries(parsed).filter(([, value]) => value !== undefined),
  );
  const name = (given.target ?? DEFAULT_TARGET) as keyof typeof BUNDLED_TARGETS;
  const target = parseTarget(name, JSON.stringify(BUNDLED_TARGETS[name]));
  return resolveRequest({ ...DEFAULT_REQUEST, ...defaults, ...given }, target);
}

function listOf(given: unknown): Matrix {
  const matrix = asColumn(new Place('The constants').parse(integers, given));
  requireWithinLimits(matrix);
  return matrix;
}

function matrixOf(given: unknown): Matrix {
  if (!Array.isArray(given) || !Array.isArray(given[0])) return listOf(given);
  const matrix = new Place('The constants').parse(z.array(integers), given);
  requireWithinLimits(matrix);
  return matrix;
}

function hdlOf(design: Design, { language }: Resolved): Hdl {
  const { circuit, choice, dataOutputs, latency, interval, adders, depth, totalAdders } = design;
  return {
    top: circuit.name,
    files: sourcesOf(design, undefined, language),
    moves: choice?.moves ?? [],
    outputWidths: dataOutputs.map(({ width }) => width),
    latency,
    interval,
    adders,
    depth,
    totalAdders,
  };
}

/** The adder graph for a list of constants, or for a matrix with a row for each output. */
export async function solve(
  constants: readonly Integer[] | readonly (readonly Integer[])[],
  options: SolveOptions = {},
): Promise<Solution> {
  const resolved = resolve(SCHEMAS.solve, options, { objective: 'adders' });
  const solved = (await makeGraph({ matrix: matrixOf(constants) }, resolved)) as GraphResult;
  const { matrix, choice, graph, adders, depth, cost, lowerBound, optimal } = solved;
  return { matrix, moves: choice?.moves ?? [], graph, adders, depth, cost, lowerBound, optimal };
}

/** A multiplier block for a list of constants, a matrix, or time slots. */
export async function block(
  constants: readonly Integer[] | readonly (readonly Integer[])[],
  options: BlockOptions = {},
): Promise<Hdl> {
  const resolved = resolve(SCHEMAS.block, options);
  const { asSlots } = options;
  const given = matrixOf(constants);
  const matrix = asSlots && !Array.isArray(constants[0]) ? [given.flat()] : given;
  return hdlOf(await makeBlock({ matrix, asSlots }, resolved), resolved);
}

/** A filter of those taps. */
export async function fir(taps: readonly Integer[], options: FirOptions = {}): Promise<Hdl> {
  const resolved = resolve(SCHEMAS.fir, options);
  return hdlOf(await makeFilter({ matrix: listOf(taps) }, resolved), resolved);
}
