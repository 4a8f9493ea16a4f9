// A staged dataflow with the choices that only bit-parallel hardware has. generators/datapath makes
// them; a dataflow without any is lowered as it stands.
import type { Fill } from '../circuit/arithmetic.ts';
import type { Term } from '../graph/graph.ts';
import type { WordFormat } from '../numbers/range.ts';
import type { FlowNode } from './dataflow.ts';
import type { StagedFlow } from './pipeline.ts';

type Label = Pick<FlowNode, 'role' | 'range' | 'stem' | 'factor' | 'stage'>;

type ExtraOperation =
  | { readonly op: 'addConstant'; readonly terms: readonly [Term]; readonly constant: bigint }
  /** The operand's bits from `low` upwards, as many as the range needs. */
  | { readonly op: 'part'; readonly terms: readonly [Term]; readonly low: number };

interface Choices {
  /** In place of the range's own format. */
  readonly format?: WordFormat;
  /** The signal holds the node's value plus this, modulo its width. */
  readonly offset?: bigint;
  /** For each term, what stands above it in place of its own extension. */
  readonly fills?: readonly (Fill | undefined)[];
  /** An operand whose sign bit is also the result's. */
  readonly signFrom?: number;
  /** The operands always have the same sign bit. */
  readonly sameSigns?: boolean;
}

export type RefinedNode = (FlowNode | (ExtraOperation & Label)) & Choices;

export interface RefinedFlow extends Omit<StagedFlow, 'nodes'> {
  readonly nodes: readonly RefinedNode[];
}

export type Refinement = (flow: StagedFlow) => RefinedFlow;

export function countRefinedAdders({ nodes }: RefinedFlow): number {
  return nodes.filter(({ op }) => ['add', 'negate', 'addConstant'].includes(op)).length;
}
