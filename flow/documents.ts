// The JSON documents of a graph and of a design, as the commands print them and records hold them.
import { carrySaveBlocks, shiftFlipFlops } from '../generators/cost/architectures.ts';
import type { Design } from '../generators/design.ts';
import type { ArchitectureKind } from '../generators/graph/architecture.ts';
import { GRAPH_FORMAT, graphToJson } from '../generators/graph/serialise.ts';
import type { SolveResult } from '../generators/solvers/solve.ts';

export function solveDocument(
  { graph, schedule, ...figures }: SolveResult,
  architecture: ArchitectureKind,
): Record<string, unknown> {
  return {
    format: GRAPH_FORMAT,
    architecture,
    ...figures,
    ...(schedule && { stages: schedule.length }),
    ...(architecture === 'digit-serial' && { shiftFlipFlops: shiftFlipFlops(graph) }),
    ...(architecture === 'carry-save' && { carrySaveBlocks: carrySaveBlocks(graph) }),
    graph: graphToJson(graph, schedule?.stages),
  };
}

export function designDocument(design: Design, files: readonly string[]): Record<string, unknown> {
  const { behaviour, algorithm, latency, interval, adders, depth } = design;
  const { totalAdders, multipliers, dsps, registerBits, carrySave } = design;
  return {
    top: design.circuit.name,
    files,
    algorithm,
    architecture: design.architecture.kind,
    outputWidths: design.dataOutputs.map(({ width }) => width),
    latency,
    interval,
    adders,
    depth,
    totalAdders,
    multipliers,
    dsps,
    registerBits,
    estimatedArea: design.estimatedArea?.value ?? null,
    estimatedAreaUnit: design.estimatedArea?.unit ?? null,
    ...(carrySave && { carrySaveBlocks: carrySave.blocks, mergingAdders: carrySave.mergingAdders }),
    ...(behaviour.kind === 'filter' ? { taps: behaviour.taps } : { matrix: behaviour.matrix }),
  };
}
