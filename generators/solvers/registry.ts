import { PARALLEL } from '../cost/costing.ts';
import { ConstantsError, InputError, listChoices } from '../errors.ts';
import { flag } from '../flag.ts';
import type { SlotGraph } from '../graph/slots/graph.ts';
import { checkTimedGraph, type TimedGraph } from '../graph/timed.ts';
import { requireWithinLimits } from '../limits.ts';
import { bitLength, largest, oddPart } from '../numbers/integers.ts';
import { isZero, type Matrix, transposeMatrix, type Vector } from '../numbers/vectors.ts';
import type { Algorithm } from './algorithm.ts';
import { ALGORITHMS, SLOT_ALGORITHMS } from './catalogue.ts';
import { best } from './parallel/best.ts';
import {
  contextFor,
  depthLimitOf,
  type SolveOptions,
  type SolveResult,
  solveWith,
} from './solve.ts';

export interface SolveRequest extends SolveOptions {
  readonly algorithm?: string;
  /** One that is not in the catalogue, in the place of that. */
  readonly outside?: Algorithm;
  /** A stored graph for time slots, likewise. */
  readonly slotGraph?: SlotGraph;
}

/** One thing that a request asks of its algorithm. */
interface Demand {
  readonly description: string;
  /** Other constants might meet it. */
  readonly isOfValues?: boolean;
  isMetBy(algorithm: Algorithm): boolean;
}

function demandsOf(matrix: Matrix, { maxDepth, digits, variants = [] }: SolveOptions): Demand[] {
  const inputs = transposeMatrix(matrix).filter((column) => !isZero(column)).length;
  const bits = largest(matrix.flat().map((constant) => bitLength(oddPart(constant))));
  return [
    {
      description: `a block of ${inputs} inputs`,
      isMetBy: (algorithm) => inputs <= 1 || algorithm.matrices,
    },
    {
      description: `constants of ${bits} bits`,
      isOfValues: true,
      isMetBy: (algorithm) => bits <= (algorithm.widestConstant ?? Infinity),
    },
    {
      description: flag('maxDepth'),
      isMetBy: (algorithm) => maxDepth === undefined || algorithm.limitsDepth,
    },
    {
      description: flag('digits', digits),
      isMetBy: (algorithm) => digits === undefined || (algorithm.digits ?? []).includes(digits),
    },
    ...variants.map((variant) => ({
      description: flag('variant', variant),
      isMetBy: (algorithm: Algorithm) => (algorithm.variants ?? []).flat().includes(variant),
    })),
  ];
}

/** What decides between the entries of one name. */
function structuralDemands({ architecture = PARALLEL, multipliers }: SolveOptions): Demand[] {
  const count = multipliers?.count ?? 0;
  return [
    {
      description: flag('architecture', architecture.name),
      isMetBy: (algorithm) => (algorithm.architecture ?? architecture.name) === architecture.name,
    },
    {
      description: flag('multipliers', count),
      isMetBy: (algorithm) => count === 0 || algorithm.usesDsps === true,
    },
  ];
}

function namesOf(algorithms: readonly Pick<Algorithm, 'name'>[]): string {
  return listChoices([...new Set(algorithms.map(({ name }) => name))]);
}

/** The entry of that name that suits the request: a special search before the general one. */
function entryFor(name: string, request: SolveOptions): Algorithm {
  const named = ALGORITHMS.filter((algorithm) => algorithm.name === name);
  if (named.length === 0 && SLOT_ALGORITHMS.some((algorithm) => algorithm.name === name)) {
    throw new InputError(
      `${flag('algorithm', name)} serves only ${flag('slots')} and ${flag('architecture')} folded; give one of those, or use ${namesOf(ALGORITHMS)}.`,
    );
  }
  if (named.length === 0) {
    throw new InputError(
      `There is no algorithm "${name}"; use ${namesOf([...ALGORITHMS, ...SLOT_ALGORITHMS, { name: 'the path of a module' }])}.`,
    );
  }
  const demands = structuralDemands(request);
  const suited = named.filter((algorithm) => demands.every((demand) => demand.isMetBy(algorithm)));
  return suited.find(({ architecture }) => architecture) ?? suited[0] ?? named[0];
}

function requireKnownVariants(algorithm: Algorithm, { variants = [] }: SolveOptions): void {
  const known = ALGORITHMS.flatMap((each) => each.variants ?? []).flat();
  const unknown = variants.find((variant) => !known.includes(variant));
  if (unknown === undefined) return;
  const own = (algorithm.variants ?? []).flat();
  const cure = own.length > 0 ? `use ${listChoices(own)}` : `${algorithm.name} needs none`;
  throw new InputError(`There is no ${flag('variant', unknown)}; ${cure}.`);
}

/** The entry that serves the request; else a refusal that names those that do. */
export function chooseAlgorithm(
  matrix: Matrix,
  request: SolveRequest,
  further: Demand[] = [],
): Algorithm {
  if (request.slotGraph) {
    throw new InputError(
      `${flag('graph')} is time-multiplexed, so it serves only ${flag('slots')} and ${flag('architecture')} folded; use one of those.`,
    );
  }
  const algorithm = request.outside ?? entryFor(request.algorithm ?? best.name, request);
  requireKnownVariants(algorithm, request);
  const demands = [...further, ...structuralDemands(request), ...demandsOf(matrix, request)];
  const unmet = demands.find((demand) => !demand.isMetBy(algorithm));
  if (!unmet) return algorithm;
  const able = ALGORITHMS.map(({ name }) => entryFor(name, request)).filter((other) =>
    demands.every((demand) => demand.isMetBy(other)),
  );
  const cure =
    able.length > 0
      ? `use ${flag('algorithm')} ${namesOf(able)}`
      : 'no algorithm serves all these options together, and "shiftadd algorithms" lists what each does';
  const where =
    algorithm.architecture && demands[further.length] !== unmet
      ? ` with ${flag('architecture', algorithm.architecture)}`
      : '';
  throw new (unmet.isOfValues ? ConstantsError : InputError)(
    `${flag('algorithm', algorithm.name)}${where} does not serve ${unmet.description}; ${cure}.`,
  );
}

/** The entry that serves the request, within a depth limit that it can meet. */
export function requireSolvable(matrix: Matrix, request: SolveRequest): Algorithm {
  requireWithinLimits(matrix);
  const algorithm = chooseAlgorithm(matrix, request);
  if (typeof request.maxDepth === 'number') depthLimitOf(algorithm, matrix, request);
  algorithm.lookUp?.({ matrix, maxDepth: depthLimitOf(algorithm, matrix, request) });
  return algorithm;
}

/** A checked graph for the matrix, by the named algorithm or by `best`. */
export async function solve(matrix: Matrix, request: SolveRequest = {}): Promise<SolveResult> {
  return solveWith(requireSolvable(matrix, request), matrix, request);
}

export function chooseAcrossDelays(taps: Vector, request: SolveRequest): Algorithm {
  const sharing: Demand = {
    description: flag('delayLimit'),
    isMetBy: (each) => each.shareAcrossDelays !== undefined,
  };
  return chooseAlgorithm([taps], request, [sharing]);
}

/** A checked graph for a whole filter, which shares sums between samples. */
export function solveAcrossDelays(
  taps: Vector,
  delayLimit: number,
  request: SolveRequest,
): { algorithm: string; graph: TimedGraph } {
  const algorithm = chooseAcrossDelays(taps, request);
  const graph = algorithm.shareAcrossDelays!(taps, delayLimit, contextFor(algorithm, request));
  checkTimedGraph(graph, taps);
  return { algorithm: algorithm.name, graph };
}
