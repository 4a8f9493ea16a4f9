// The ways in which a cell's inputs make its outputs change.
import type { Pin, RiseFall, TimingArc } from '../liberty/library.ts';
import { type CellLogic, perLogic, type Sensitivity } from './cell-logic.ts';
import { pinsOf } from './instances.ts';
import { type Edge, EDGES } from './loads.ts';

/** An arc, and an edge of its input that can use it. */
export interface ArcEdge {
  readonly arc: TimingArc;
  readonly inputEdge: Edge;
}

export interface Path extends Sensitivity {
  readonly input: string;
  /** The variable of the output's function that changes: the input, or the bit that it clocks. */
  readonly variable: string;
  /** For each edge of the output. */
  readonly arcEdges: RiseFall<readonly ArcEdge[]>;
}

export interface OutputPaths {
  readonly pin: Pin;
  readonly paths: readonly Path[];
}

export const OPPOSITE = { rise: 'fall', fall: 'rise' } as const;
const NEVER_GIVES = { rise: 'clear', fall: 'preset' };

function arcEdgesOf(
  arcs: readonly TimingArc[],
  inputEdges: (arc: TimingArc, edge: Edge) => Edge[],
): Path['arcEdges'] {
  const [rise, fall] = EDGES.map((edge) =>
    arcs
      .filter((arc) => arc.delay[edge] !== null && arc.type !== NEVER_GIVES[edge])
      .flatMap((arc) => inputEdges(arc, edge).map((inputEdge) => ({ arc, inputEdge }))),
  );
  return { rise, fall };
}

function arcsFrom(pin: Pin, input: string): TimingArc[] {
  return pin.arcs.filter((arc) => arc.relatedPin === input);
}

function directPath(logic: CellLogic, pin: Pin, input: string): Path {
  const { follows, opposes } = logic.sensitivity(logic.valueOf(pin.name), input);
  const arcEdges = arcEdgesOf(arcsFrom(pin, input), ({ sense, when }, edge) => {
    const states = when === null ? logic.allStates : logic.statesWhere(when);
    const edges: Edge[] = [];
    if (sense !== 'negative_unate' && (states & follows) !== 0n) edges.push(edge);
    if (sense !== 'positive_unate' && (states & opposes) !== 0n) edges.push(OPPOSITE[edge]);
    return edges;
  });
  return { input, variable: input, follows, opposes, arcEdges };
}

function clockedPath(logic: CellLogic, pin: Pin): Path {
  const { clock, state } = logic.cell.flipFlop!;
  const [input] = logic.reduced(logic.statesWhere(clock!)).variables;
  const { follows, opposes } = logic.sensitivity(logic.valueOf(pin.name), state);
  const arcEdges = arcEdgesOf(arcsFrom(pin, input), ({ type }) => {
    return [type === 'falling_edge' ? 'fall' : 'rise'];
  });
  return { input, variable: state, follows, opposes, arcEdges };
}

/** For each output, a path for each variable that it depends on, in their order. */
export const pathsOf = perLogic((logic): OutputPaths[] =>
  pinsOf(logic.cell, 'output').map((pin) => {
    const paths = logic.reduced(logic.valueOf(pin.name)).variables.map((variable) => {
      const stored = variable === logic.cell.flipFlop?.state;
      return stored ? clockedPath(logic, pin) : directPath(logic, pin, variable);
    });
    return { pin, paths };
  }),
);
