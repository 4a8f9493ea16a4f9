// From a schedule for `stream` to one for AXI4-Stream, whose receiver is not always ready.
import type { Random } from '../../generators/numbers/random.ts';
import type { Cycle, Span } from './schedule.ts';

/** The receiver keeps one of these chances of being ready for a while. */
const READY_CHANCES = [1, 0.9, 0.5, 0.2];
/** In each cycle. More tries more changes of pace; less gives longer stalls and bursts. */
const CHANGE_CHANCE = 0.02;

/** A sender may not take an offer back, so an early one is the next sample or none. */
function withSteadyOffers(cycles: readonly Cycle[]): Cycle[] {
  const steady = [...cycles];
  for (let at = steady.length - 2; at >= 0; at--) {
    const { controls, sample } = steady[at];
    if (!controls[1] || sample !== undefined) continue;
    const next = steady[at + 1];
    steady[at] = { ...steady[at], controls: next.controls, data: next.data };
  }
  return steady;
}

/**
 * A result that is not taken stays on offer, and nothing else happens until it is. The receiver is
 * always ready during the `gapless` samples, and never just before the reset, which must clear that.
 */
export function withBackPressure(cycles: readonly Cycle[], random: Random, gapless: Span): Cycle[] {
  const start = cycles.findIndex(({ sample }) => sample !== undefined);
  const withReady = (cycle: Cycle, isReady: boolean): Cycle => ({
    ...cycle,
    controls: [...cycle.controls, Number(isReady)],
  });
  const schedule = cycles.slice(0, start).map((cycle, at) => withReady(cycle, at < start - 4));
  let chance = 0.5;
  const draw = (due = -1): boolean => {
    if (random.chance(CHANGE_CHANCE)) chance = random.pick(READY_CHANCES);
    return (gapless.from <= due && due < gapless.to) || random.chance(chance);
  };
  let waiting: number | undefined;
  for (const cycle of withSteadyOffers(cycles.slice(start))) {
    while (waiting !== undefined) {
      const isReady = draw(waiting);
      schedule.push(withReady({ ...cycle, sample: undefined, due: waiting }, isReady));
      if (isReady) waiting = undefined;
    }
    const isReady = draw(cycle.due);
    schedule.push(withReady(cycle, isReady));
    if (!isReady) waiting = cycle.due;
  }
  return schedule;
}
