// From the arguments of a call to its order.
import { z } from 'zod';
import { answerOf } from '../flow/outside/answer.ts';
import {
  hasOwnConstants,
  readGraph,
  refuseBesideGraph,
  withGraph,
} from '../flow/outside/stored-graph.ts';
import type { Order } from '../flow/run.ts';
import { DEFAULT_TARGET, type Target } from '../flow/target-format.ts';
import { Place } from '../flow/validation.ts';
import { isWhole } from '../generators/coefficients/fraction.ts';
import { firstRepeated } from '../generators/collections.ts';
import {
  type ConstantOptions,
  matrixOf,
  type Rows,
  scaleBiases,
  tapsOf,
  transformRowsOf,
} from '../generators/constants.ts';
import { forHardware, requireRateUsed } from '../generators/designing.ts';
import { InputError } from '../generators/errors.ts';
import { asColumn } from '../generators/numbers/vectors.ts';
import type { Product } from '../generators/options/entry.ts';
import { firstGiven, refuseStray } from '../generators/options/given.ts';
import { isModulePath, type RunOutside } from '../generators/solvers/outside/module.ts';
import type { Constants } from '../generators/tuning/choose.ts';
import { asPlain, type LibraryOptions, parseOptions, reals } from './options.ts';

/** What differs between an entry that has files and one that has none. */
export interface Environment {
  targetNamed(name: string | readonly string[]): Target;
  moduleNamed(path: string, timeLimit?: number): RunOutside;
}

export interface Call {
  readonly order: Order;
  readonly outside?: RunOutside;
}

const whole = z.array(
  reals.element.refine(isWhole, 'give a whole number, or a scale such as coefBits'),
);

/** A fraction where none is expected is more likely a slip than a wish for some scale. */
function rowsOf(given: unknown[], options: LibraryOptions): Rows {
  const isScaled = firstGiven(options, ['fracBits', 'coefBits', 'peak', 'errorBound']);
  const list = isScaled ? reals : whole;
  const place = new Place('The constants');
  if (Array.isArray(given[0])) return place.parse(z.array(list), given);
  const values = place.parse(list, given);
  return options.asSlots ? [values] : asColumn(values);
}

function constantsOf(
  product: Product,
  list: unknown[] | undefined,
  options: LibraryOptions,
): Constants {
  const source = options as ConstantOptions;
  const rows = list && rowsOf(list, options);
  if (product === 'fir' || product === 'taps') {
    if (rows?.some((row) => row.length > 1))
      throw new InputError('The taps are a table; give a list.');
    requireRateUsed(source, product === 'fir');
    return tapsOf(rows?.flat(), source).constants;
  }
  if (rows)
    refuseStray(
      source,
      ['transform', 'size'],
      'and the constants contradict each other; give only one.',
    );
  const all = rows ?? transformRowsOf(source);
  if (!all)
    throw new InputError('There are no constants; give a list, a matrix, a transform or a graph.');
  return matrixOf(all, source).constants;
}

function withGivenGraph(
  product: Product,
  list: unknown[] | undefined,
  options: LibraryOptions,
): Constants {
  const source = options as ConstantOptions;
  const graph = readGraph(options.graph, 'The graph');
  if (list || hasOwnConstants(source))
    return withGraph(product, graph, constantsOf(product, list, options));
  refuseBesideGraph(graph, source);
  return withGraph(product, graph);
}

function joined(first: LibraryOptions, second: LibraryOptions): LibraryOptions {
  const entries = [first, second]
    .flatMap(Object.entries)
    .filter(([, value]) => value !== undefined);
  const twice = firstRepeated(entries.map(([name]) => name));
  if (twice) throw new InputError(`${twice} is given in both arguments; drop one.`);
  return Object.fromEntries(entries);
}

function withBiases(constants: Constants, { biases, ...options }: LibraryOptions): Constants {
  if (biases)
    return {
      ...constants,
      bias: scaleBiases(biases, 'biases', constants, options as ConstantOptions).bias,
    };
  refuseStray(options, ['inputFracBits'], 'scales the biases; add those, or drop it.');
  return constants;
}

function outsideOf(
  { algorithm = '', timeLimit }: LibraryOptions,
  environment: Environment,
): RunOutside | undefined {
  if (typeof algorithm === 'string') {
    return isModulePath(algorithm) ? environment.moduleNamed(algorithm, timeLimit) : undefined;
  }
  return async (problem) =>
    answerOf(
      algorithm.name ?? 'The algorithm',
      algorithm.name,
      await algorithm.solve({ ...problem, timeLimit: timeLimit ?? null }),
    );
}

/** `source` is the numbers, or the options that describe them. */
export function callOf(
  product: Product,
  source: unknown,
  given: unknown,
  environment: Environment,
): Call {
  const plain = asPlain(source);
  const list = Array.isArray(plain) ? plain : undefined;
  if (!list && (typeof plain !== 'object' || plain === null)) {
    throw new InputError(`The constants: ${String(plain)} will not do; give a list.`);
  }
  const all = joined(list ? {} : parseOptions(product, plain), parseOptions(product, given));
  const constants = (all.graph === undefined ? constantsOf : withGivenGraph)(product, list, all);
  const algorithm = typeof all.algorithm === 'object' ? String(all.algorithm.name) : all.algorithm;
  const options = forHardware({ ...all, graph: undefined, algorithm });
  const target = environment.targetNamed(all.target ?? DEFAULT_TARGET);
  return {
    order: { product, constants: withBiases(constants, all), options, target },
    outside: outsideOf(all, environment),
  };
}
