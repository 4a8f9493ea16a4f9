// Fits a target's delays to measured periods. The longest path moves as the delays do, so each round
// finds the paths again and takes a part of the step that least squares asks for.
import { DELAY_STEPS, type Delays } from '../../generators/cost/delays.ts';
import type { BitGraph } from '../../generators/timing/bit-graph.ts';
import { longestPath } from '../../generators/timing/longest-path.ts';
import { type Equation, leastSquares } from '../calibration/least-squares.ts';

export interface Observation {
  readonly graph: BitGraph;
  readonly measuredNs: number;
}

/** More of the first and less of the second settle closer, and take longer. */
const ROUNDS = 30;
const STEP_SHARE = 0.3;
/** Of least squares, in a round. The next round goes on where they end. */
const SWEEPS = 200;
/** The error in one design that weighs as much as doubling a delay. More trusts the start more. */
const PULL_TO_START = 0.25;

/** As a share of the measured period; positive where the model is too slow. */
export function errorOf({ graph, measuredNs }: Observation, delays: Delays): number {
  return longestPath(graph, delays).ns / measuredNs - 1;
}

/** A delay that starts at zero is one that the target does not have, and stays so. */
export function fitDelays(observations: readonly Observation[], start: Delays): Delays {
  const free = DELAY_STEPS.filter((step) => start[step] > 0);
  // Few paths show some of the steps, so each is held near its start.
  const anchors = free.map((step): Equation => ({
    amounts: free.map((other) => (other === step ? PULL_TO_START / start[step] : 0)),
    total: PULL_TO_START,
  }));
  let delays = start;
  for (let round = 0; round < ROUNDS; round++) {
    const equations = observations.map(({ graph, measuredNs }): Equation => {
      const { steps } = longestPath(graph, delays);
      return { amounts: free.map((step) => steps[step] / measuredNs), total: 1 };
    });
    const now = free.map((step) => delays[step]);
    const floors = free.map((step) => start[step] / 10);
    const solved = leastSquares([...equations, ...anchors], now, floors, SWEEPS);
    const moved = free.map((step, at) => [step, now[at] + STEP_SHARE * (solved[at] - now[at])]);
    delays = { ...delays, ...Object.fromEntries(moved) };
  }
  const kept = DELAY_STEPS.map((step) => [step, Number(delays[step].toPrecision(3))]);
  return Object.fromEntries(kept) as Delays;
}
