// From what a user asks for, in the command's own terms, to the generator's options.
import { adderCount, DEFAULT_INPUT } from '../generators/cost/model.ts';
import { isTunable, TECHNIQUES, type Technique, type Tuning } from '../generators/datapath/tune.ts';
import type { DesignOptions } from '../generators/design.ts';
import { InputError } from '../generators/errors.ts';
import type { Architecture, ArchitectureKind } from '../generators/graph/architecture.ts';
import type { DigitSystem } from '../generators/numbers/digits.ts';
import type { Effort } from '../generators/solvers/algorithm.ts';
import { bitPricesOf, costModelOf } from './target-costs.ts';
import { multiplierBudgetOf, type Target } from './targets.ts';

export const OBJECTIVES = ['adders', 'area'] as const;
export type Objective = (typeof OBJECTIVES)[number];

export type Datapath = 'plain' | 'tuned' | readonly Technique[];

export interface Request {
  readonly algorithm: string;
  readonly variant?: readonly string[];
  readonly digits?: DigitSystem;
  readonly objective: Objective;
  readonly maxDepth?: number | 'min';
  readonly effort: Effort;
  readonly seed: number;
  readonly inputWidth: number;
  readonly unsigned?: boolean;
  readonly architecture: ArchitectureKind;
  readonly addersPerStage?: number;
  readonly digitSize?: number;
  readonly multipliers?: number;
  readonly datapath?: Datapath;
}

/** As `fir` and `block` have it. */
export const DEFAULT_REQUEST: Request = {
  algorithm: 'best',
  objective: 'area',
  effort: 'normal',
  seed: 1,
  inputWidth: DEFAULT_INPUT.width,
  architecture: 'parallel',
};

export type Resolved = DesignOptions & Required<Pick<DesignOptions, 'input' | 'costOf'>>;

function architectureOf({ architecture: kind, addersPerStage, digitSize }: Request): Architecture {
  const requireKind = (flag: string, value: number | undefined, wanted: ArchitectureKind): void => {
    if (value === undefined || kind === wanted) return;
    throw new InputError(
      `${flag} ${value} contradicts --architecture ${kind}; drop it, or use --architecture ${wanted}.`,
    );
  };
  requireKind('--adders-per-stage', addersPerStage, 'pipelined');
  requireKind('--digit-size', digitSize, 'digit-serial');
  if (kind === 'pipelined') return { kind, addersPerStage: addersPerStage ?? 1 };
  return kind === 'digit-serial' ? { kind, digitSize: digitSize ?? 1 } : { kind };
}

/** `generic` stands for what is written without this tool, so it stays plain unless asked. */
function tuningOf(
  request: Request,
  target: Target,
  architecture: Architecture,
): Tuning | undefined {
  const { datapath, objective, algorithm } = request;
  const prices = bitPricesOf(target);
  if (datapath === 'plain') return undefined;
  if (prices === null || !isTunable(architecture)) {
    if (datapath === undefined) return undefined;
    const other =
      prices === null ? `--target ${target.name}` : `--architecture ${architecture.kind}`;
    throw new InputError(`${other} has only a plain datapath; drop --datapath.`);
  }
  if (datapath === undefined && (objective !== 'area' || algorithm === 'generic')) return undefined;
  return { prices, techniques: typeof datapath === 'object' ? datapath : TECHNIQUES };
}

export function resolveRequest(request: Request, target: Target): Resolved {
  const { algorithm, digits, maxDepth, effort, seed, objective } = request;
  if (algorithm === 'generic' && request.multipliers === 0) {
    throw new InputError('--algorithm generic contradicts --multipliers 0; give only one.');
  }
  const architecture = architectureOf(request);
  return {
    algorithm,
    variants: request.variant,
    architecture,
    multipliers: multiplierBudgetOf(target, request.multipliers ?? 0),
    digits,
    maxDepth,
    effort,
    seed,
    input: { width: request.inputWidth, signed: !request.unsigned },
    costOf: (input, freedoms) =>
      objective === 'area' ? costModelOf(target, input, freedoms) : adderCount(input),
    tuning: tuningOf(request, target, architecture),
  };
}
