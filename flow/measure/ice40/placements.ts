// From the placements of several seeds to one Fmax.
import { median, rounded } from '../../../generators/numbers/statistics.ts';
import type { PathPoint } from '../critical-path.ts';
import type { Figures } from '../measurement.ts';
import type { Routing } from './nextpnr.ts';

export interface Placement extends Omit<Routing, 'command' | 'arrivals'> {
  readonly criticalPath?: readonly PathPoint[];
  readonly seed: number;
}

const UNTIMED_DSP =
  'nextpnr times a DSP block as a register, so the delay of a path through one is incomplete.';

/** A design fits if any seed places it. The figures are then those of the seeds that did. */
export function figuresOf(placements: readonly Placement[], hasDsps: boolean): Partial<Figures> {
  const failed = placements.filter(({ placementFailure }) => placementFailure !== null);
  if (failed.length === placements.length) {
    const reason = `It cannot be placed with its timing registers: ${failed[0].placementFailure}`;
    return { status: 'does-not-fit', reason };
  }
  const bySeed = placements.flatMap(({ fmaxMhz }) => fmaxMhz ?? []);
  if (bySeed.length === 0) return {};
  const middle = bySeed.toSorted((a, b) => a - b)[(bySeed.length - 1) >> 1];
  const seeds = failed.map(({ seed }) => seed).join(', ');
  const caveats = [
    hasDsps && UNTIMED_DSP,
    failed.length > 0 &&
      `Fmax is that of ${bySeed.length} of ${placements.length} seeds; these found no placement: ${seeds}.`,
  ];
  return {
    delayNs: rounded(1000 / median(bySeed)),
    fmaxMhz: rounded(median(bySeed)),
    delayKind: hasDsps ? 'routed-estimate' : 'routed',
    fmaxBySeedMhz: bySeed.map(rounded),
    fmaxSpreadMhz: bySeed.length > 1 ? rounded(Math.max(...bySeed) - Math.min(...bySeed)) : null,
    criticalPath: placements.find(({ fmaxMhz }) => fmaxMhz === middle)!.criticalPath ?? null,
    timingCaveat: caveats.filter(Boolean).join(' ') || null,
  };
}
