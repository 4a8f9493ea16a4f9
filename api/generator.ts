// The entry `shiftadd`, which needs nothing of Node. All that it exports is promised to later releases.
import { z } from 'zod';
import { generateGraph, generateHdl, type Order, run } from '../flow/run.ts';
import { DEFAULT_TARGET, parseTarget } from '../flow/target-format.ts';
import { Place } from '../flow/validation.ts';
import type { GraphResult } from '../generators/design.ts';
import { requireWithinLimits } from '../generators/limits.ts';
import { asColumn, type Matrix } from '../generators/numbers/vectors.ts';
import { offered, type Product, schemaOf } from '../generators/options/entry.ts';
import { OPTIONS } from '../generators/options/table.ts';
import { integers, oneOf } from '../generators/options/value-types.ts';
import { BUNDLED_TARGETS } from './bundled-targets.ts';
import type { BlockOptions, FirOptions, Hdl, Integer, Solution, SolveOptions } from './types.ts';

export { CheckError, InputError } from '../generators/errors.ts';
export type * from './types.ts';

type TargetName = keyof typeof BUNDLED_TARGETS;

const TABLE = {
  ...OPTIONS,
  target: { ...OPTIONS.target, type: oneOf(Object.keys(BUNDLED_TARGETS)) },
};

/** Types do not bind JavaScript, so the options are checked. */
function orderFor(product: Product, given: object): Omit<Order, 'constants'> {
  const entries = Object.entries(offered(TABLE, [product], 'library')).filter(
    ([name, { group }]) => product !== 'solve' || (group !== 'Structure' && name !== 'asSlots'),
  );
  const options = new Place('The options').parse(schemaOf(Object.fromEntries(entries)), given);
  const name = (options.target ?? DEFAULT_TARGET) as TargetName;
  return { product, options, target: parseTarget(name, JSON.stringify(BUNDLED_TARGETS[name])) };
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

async function hdlOf(order: Order): Promise<Hdl> {
  const { design, sources } = (await run(order, { generate: generateHdl })).hdl;
  const { circuit, choice, dataOutputs, latency, interval, adders, depth, totalAdders } = design;
  const { timing, maxError, outputScale, meanError, rmsError } = design;
  return {
    top: circuit.name,
    files: sources,
    moves: choice?.moves ?? [],
    outputWidths: dataOutputs.map(({ width }) => width),
    latency,
    interval,
    adders,
    depth,
    totalAdders,
    maxError,
    outputScale,
    ...(meanError !== undefined && { meanError, rmsError }),
    ...(timing && { timing: { freqMhz: timing.freqMhz, estimatedMhz: timing.estimatedMhz } }),
  };
}

/** The adder graph for a list of constants, or for a matrix with a row for each output. */
export async function solve(
  constants: readonly Integer[] | readonly (readonly Integer[])[],
  options: SolveOptions = {},
): Promise<Solution> {
  const order = { ...orderFor('solve', options), constants: { matrix: matrixOf(constants) } };
  const solved = (await generateGraph(order)) as GraphResult;
  const { matrix, choice, graph, adders, depth, cost, lowerBound, optimal } = solved;
  return { matrix, moves: choice?.moves ?? [], graph, adders, depth, cost, lowerBound, optimal };
}

/** A multiplier block for a list of constants, a matrix, or time slots. */
export async function block(
  constants: readonly Integer[] | readonly (readonly Integer[])[],
  options: BlockOptions = {},
): Promise<Hdl> {
  const order = orderFor('block', options);
  const { asSlots } = options;
  const given = matrixOf(constants);
  const matrix = asSlots && !Array.isArray(constants[0]) ? [given.flat()] : given;
  return hdlOf({ ...order, constants: { matrix, asSlots } });
}

/** A filter of those taps. */
export async function fir(taps: readonly Integer[], options: FirOptions = {}): Promise<Hdl> {
  return hdlOf({ ...orderFor('fir', options), constants: { matrix: listOf(taps) } });
}
