// Static timing by the delay model. Inputs and outputs count as registers.
import type { Circuit } from '../circuit/circuit.ts';
import { DELAY_STEPS, type DelayModel, type DelayStep } from '../cost/delays.ts';
import { type Arc, BitGraph } from './bit-graph.ts';

export interface LongestPath {
  readonly ns: number;
  /** How often it takes each step, which is what the model is fitted to. */
  readonly steps: Readonly<Record<DelayStep, number>>;
}

export function longestPath(graph: BitGraph, delays = graph.model.delays): LongestPath {
  const { vertices, order } = graph;
  const arcDelays = graph.arcDelays(delays);
  const arrivals = new Float64Array(vertices.length);
  const latest: (Arc | undefined)[] = [];
  const isStart = (vertex: number): boolean => vertices[vertex].kind === 'register';
  let end = 0;
  for (const vertex of order) {
    vertices[vertex].arcs.forEach((arc, at) => {
      const arrival = (isStart(arc.from) ? 0 : arrivals[arc.from]) + arcDelays[vertex][at];
      if (arrival < arrivals[vertex]) return;
      arrivals[vertex] = arrival;
      latest[vertex] = arc;
    });
    const isEnd = isStart(vertex) || vertices[vertex].kind === 'output';
    if (isEnd && arrivals[vertex] > arrivals[end]) end = vertex;
  }
  const steps = Object.fromEntries(DELAY_STEPS.map((step) => [step, Number(step === 'register')]));
  for (let arc = latest[end]; arc; arc = isStart(arc.from) ? undefined : latest[arc.from]) {
    for (const [step, times] of Object.entries(graph.stepsOf(arc))) steps[step] += times;
  }
  return { ns: delays.register + arrivals[end], steps: steps as LongestPath['steps'] };
}

export function periodOf(circuit: Circuit, model: DelayModel): number {
  return longestPath(new BitGraph(circuit, model)).ns;
}
