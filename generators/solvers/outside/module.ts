// An algorithm that the user has written. The caller runs it; this checks what it gives.
import { CheckError, WrongGraphError } from '../../errors.ts';
import { checkGraph } from '../../graph/evaluate.ts';
import { countMultipliers } from '../../graph/graph.ts';
import { checkSchedule } from '../../graph/schedule.ts';
import { inCanonicalForm, type ScheduledGraph } from '../../graph/stored.ts';
import type { WordFormat } from '../../numbers/range.ts';
import type { Matrix } from '../../numbers/vectors.ts';
import type { Effort } from '../../search/effort.ts';
import type { Algorithm, Context, Problem, Solution } from '../algorithm.ts';

/** All that such an algorithm is told. */
export interface OutsideProblem {
  readonly matrix: Matrix;
  readonly maxDepth: number | null;
  readonly inputs: readonly WordFormat[];
  readonly seed: number;
  readonly effort: Effort;
  readonly objective: 'adders' | 'area';
  readonly architecture: string;
  readonly addersPerStage: number | null;
  readonly multipliers: number;
}

/** It gives the algorithm's own name beside the graph. */
export type RunOutside = (problem: OutsideProblem) => Promise<ScheduledGraph & { name: string }>;

export function isModulePath(algorithm: string): boolean {
  return /\.[cm]?js$/.test(algorithm);
}

function problemFor({ matrix, maxDepth }: Problem, context: Context): OutsideProblem {
  const { cost, architecture, multipliers, effort, seed } = context;
  return {
    matrix: matrix.map((row) => [...row]),
    maxDepth: maxDepth === Infinity ? null : maxDepth,
    inputs: matrix[0].map((_, at) => ({ ...(cost.inputs?.[at] ?? cost.input) })),
    seed,
    effort,
    objective: cost.countsAdders ? 'adders' : 'area',
    architecture: architecture.name,
    addersPerStage: architecture.addersPerStage ?? null,
    multipliers: multipliers.count,
  };
}

function checked(found: ScheduledGraph, { matrix, maxDepth }: Problem, context: Context): Solution {
  const { inputs } = found.graph;
  if (inputs !== matrix[0].length) {
    throw new CheckError(`The graph has ${inputs} inputs for ${matrix[0].length} columns.`);
  }
  checkGraph(found.graph, matrix, maxDepth);
  const { graph, schedule } = inCanonicalForm(found);
  const [used, allowed] = [countMultipliers(graph), context.multipliers.count];
  if (used > allowed) throw new CheckError(`It has ${used} multipliers, of ${allowed} allowed.`);
  const { addersPerStage } = context.architecture;
  if (!schedule || addersPerStage === undefined) return { graph };
  checkSchedule(graph, schedule, addersPerStage);
  return { graph, schedule };
}

/** `label` is how the user named it. Without `run`, it serves only a plan. */
export function outsideAlgorithm(label: string, run?: RunOutside): Algorithm {
  return {
    name: label,
    summary: "The user's own",
    matrices: true,
    limitsDepth: true,
    usesDsps: true,
    unshared: true,
    async solve(problem, context) {
      const { name, ...found } = await run!(problemFor(problem, context));
      try {
        return { ...checked(found, problem, context), name };
      } catch (error) {
        throw error instanceof CheckError ? new WrongGraphError(label, error.message) : error;
      }
    },
  };
}
