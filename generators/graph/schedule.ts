import { CheckError } from '../errors.ts';
import { largest } from '../numbers/integers.ts';
import type { AdderGraph } from './graph.ts';

/** A pipeline. Every stage ends in registers, and all outputs leave the last one together. */
export interface Schedule {
  /** For each node, without the inputs; from 1. */
  readonly stages: readonly number[];
  readonly length: number;
}

/** Where a value is made: in which stage, and behind how many of that stage's adders. */
export interface Position {
  readonly stage: number;
  readonly adders: number;
}

export const INPUT_POSITION: Position = { stage: 1, adders: 0 };

/** The first position after the operands', in `notBefore` or later. A multiplier fills a stage. */
export function positionAfter(
  operands: readonly Position[],
  isMultiplier: boolean,
  addersPerStage: number,
  notBefore = 1,
): Position {
  const own = isMultiplier ? addersPerStage : 1;
  const stage = Math.max(notBefore, ...operands.map((position) => position.stage));
  const before = largest(
    operands.map((position) => (position.stage === stage ? position.adders : 0)),
  );
  return before + own <= addersPerStage
    ? { stage, adders: before + own }
    : { stage: stage + 1, adders: own };
}

/** Each node as soon as it can be, but not before its stage in `notBefore`. */
export function earliestSchedule(
  graph: AdderGraph,
  addersPerStage: number,
  notBefore: readonly number[] = [],
): Schedule {
  const positions = new Array<Position>(graph.inputs).fill(INPUT_POSITION);
  graph.nodes.forEach(({ op, terms }, index) => {
    positions.push(
      positionAfter(
        terms.map(({ node }) => positions[node]),
        op === 'mul',
        addersPerStage,
        notBefore[index],
      ),
    );
  });
  const stages = positions.slice(graph.inputs).map(({ stage }) => stage);
  return { stages, length: largest(stages) };
}

export function checkSchedule(
  graph: AdderGraph,
  { stages, length }: Schedule,
  addersPerStage: number,
): void {
  const feasible = earliestSchedule(graph, addersPerStage, stages);
  const early = feasible.stages.findIndex((stage, index) => stage !== stages[index]);
  if (early >= 0 || feasible.length > length) {
    throw new CheckError(`The pipeline cannot hold node ${graph.inputs + early} in its stage.`);
  }
}

/** For each input and node, the registers that carry it from its own stage to its last reader. */
export function registerChains(graph: AdderGraph, { stages, length }: Schedule): number[] {
  const stageOf = (node: number): number => (node < graph.inputs ? 1 : stages[node - graph.inputs]);
  const chains = new Array<number>(graph.inputs + graph.nodes.length).fill(0);
  const carry = (node: number, stage: number): void => {
    chains[node] = Math.max(chains[node], stage - stageOf(node));
  };
  graph.nodes.forEach(({ terms }, index) =>
    terms.forEach(({ node }) => carry(node, stages[index])),
  );
  for (const output of graph.outputs) if (output) carry(output.node, length + 1);
  return chains;
}
