import { InputError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { designWindowed } from './kaiser.ts';
import { designMinimumPhase } from './minimum-phase.ts';
import { designEquiripple } from './remez.ts';
import { bandsOf, type FilterSpecification } from './specification.ts';

export { bandsOf, FILTER_KINDS } from './specification.ts';
export type { Band, FilterKind, FilterSpecification } from './specification.ts';

/** The real taps of the equiripple or the windowed filter, with a gain of 1 in the pass bands. */
export function designFilter(specification: FilterSpecification): number[] {
  const bands = bandsOf(specification);
  const { length, minimumPhase, weights, kaiser } = specification;
  if (kaiser && (minimumPhase || weights)) {
    throw new InputError(
      `${flag('kaiser')} and ${flag(weights ? 'weights' : 'minimumPhase')} contradict each other; give only one.`,
    );
  }
  if (kaiser) return designWindowed(bands, length, kaiser);
  if (minimumPhase) return designMinimumPhase(bands, length);
  return designEquiripple(bands, length, flag('length', length)).taps;
}
