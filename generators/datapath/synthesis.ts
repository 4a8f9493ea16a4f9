import type { Hardware } from '../interfaces/ports.ts';
import { type PassPlan, pricesFor } from './alternatives.ts';
import { markBoundaries } from './boundaries.ts';
import { keepAddersApart } from './rewrite.ts';
import { markRipples } from './ripples.ts';

/** The same circuit, written so that a stock script makes the most of it. */
export function guideSynthesis(hardware: Hardware, plan: PassPlan): Hardware {
  const { circuit } = hardware;
  if (pricesFor('gates', plan)?.unit === 'µm²')
    return { ...hardware, circuit: markRipples(circuit) };
  if (plan.leavesAdders) return hardware;
  if (plan.architecture.addsWords) return { ...hardware, circuit: keepAddersApart(circuit) };
  return plan.prices?.copiesLogic ? { ...hardware, circuit: markBoundaries(circuit) } : hardware;
}
