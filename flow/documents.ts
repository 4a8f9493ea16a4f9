// The JSON documents of a graph and of a design, as the commands print them and records hold them.
import type { Behaviour } from '../generators/behaviour.ts';
import type { GraphResult, Solved } from '../generators/design.ts';
import { GRAPH_FORMAT, graphToJson } from '../generators/graph/serialise.ts';
import { slotGraphToJson } from '../generators/graph/slots/describe.ts';
import { abs, sum } from '../generators/numbers/integers.ts';
import type { SlotResult } from '../generators/solvers/time-multiplexed/solve.ts';
import type { Choice } from '../generators/tuning/choose.ts';
import type { Hdl } from './run.ts';

type Document = Record<string, unknown>;

/** Nothing where the constants are the given ones. */
function choiceFields(choice?: Choice): Document {
  if (!choice) return {};
  const { moves, fracBits, scale, error, mask } = choice;
  return {
    moves: moves.map((move) => ({ ...move, by: move.to - move.from })),
    totalMove: sum(moves.map(({ from, to }) => Number(abs(to - from)))),
    ...(fracBits !== undefined && { fracBits }),
    ...(error !== undefined && { error }),
    ...(mask && {
      passbandGain: scale,
      margin: mask.margin,
      passbandDeviation: mask.passband,
      stopbandDeviation: mask.stopband,
    }),
  };
}

function slotDocument({ graph, nodes, ...figures }: SlotResult): Document {
  return {
    format: GRAPH_FORMAT,
    architecture: 'time-multiplexed',
    ...figures,
    ...(nodes && { nodes: nodes.count, leastNodes: nodes.bound }),
    graph: slotGraphToJson(graph),
  };
}

export function solveDocument(solved: Solved): Document {
  if ('slots' in solved) return slotDocument(solved);
  const { graph, schedule, choice, counts, ...figures } = solved;
  return {
    format: GRAPH_FORMAT,
    ...figures,
    ...choiceFields(choice),
    ...(schedule && { stages: schedule.length }),
    ...counts,
    graph: graphToJson(graph, schedule?.stages),
  };
}

/** The adders are those of a transposed form, as the paper on tunable constants counts them. */
export function tapsDocument(solved: GraphResult): Document {
  const { algorithm, matrix, adders, choice } = solved;
  const tapAdders = matrix.filter(([tap]) => tap !== 0n).length - 1;
  return { algorithm, adders, tapAdders, totalAdders: adders + tapAdders, ...choiceFields(choice) };
}

function constantsOf(behaviour: Behaviour): Document {
  if (behaviour.kind === 'filter') {
    const { taps, rates } = behaviour;
    if (!rates) return { taps };
    const { up: interpolate, down: decimate, channels, lanes } = rates;
    return { taps, rates: { interpolate, decimate, channels, lanes } };
  }
  return behaviour.kind === 'block' ? { matrix: behaviour.matrix } : { slots: behaviour.slots };
}

function precisionOf(design: Hdl['design']): Document {
  const { behaviour, outputScale, maxError, meanError, rmsError, errorSamples } = design;
  const { bias, shaping } = behaviour;
  return {
    outputSigned: design.dataOutputs.map(({ signed }) => signed),
    outputScale,
    maxError,
    ...(shaping && { dropBits: shaping.dropBits }),
    ...(errorSamples !== undefined && { meanError, rmsError, errorSamples }),
    ...(bias && { bias }),
  };
}

export function designDocument(design: Hdl['design'], files: readonly string[]): Document {
  const { behaviour, algorithm, latency, interval, adders, depth, choice } = design;
  const { totalAdders, multipliers, dsps, registerBits, carrySave, multiplexed } = design;
  return {
    top: design.circuit.name,
    files,
    algorithm,
    architecture: design.architecture,
    outputWidths: design.dataOutputs.map(({ width }) => width),
    ...precisionOf(design),
    latency,
    interval,
    adders,
    depth,
    totalAdders,
    multipliers,
    dsps,
    registerBits,
    ...(design.memoryBits > 0 && { memoryBits: design.memoryBits }),
    ...(design.candidates && { candidates: design.candidates }),
    estimatedArea: design.estimatedArea?.value ?? null,
    estimatedAreaUnit: design.estimatedArea?.unit ?? null,
    estimatedLogicCells: design.estimatedArea?.logicCells ?? null,
    ...(design.timing && { timing: design.timing }),
    ...(carrySave && { carrySaveBlocks: carrySave.blocks, mergingAdders: carrySave.mergingAdders }),
    ...(multiplexed && {
      multiplexers: multiplexed.multiplexers,
      operators: multiplexed.operators,
    }),
    ...constantsOf(behaviour),
    ...choiceFields(choice),
  };
}
