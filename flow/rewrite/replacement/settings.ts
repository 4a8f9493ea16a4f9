import type { BitPrices } from '../../../generators/cost/bits.ts';
import type { Options, OptionsInForce } from '../../../generators/options/table.ts';
import type { Clock } from '../../../generators/timing/clock.ts';
import type { Target } from '../../targets.ts';

export interface Settings
  extends Pick<Options, 'maxDepth'>, Pick<OptionsInForce, 'effort' | 'seed'> {
  readonly target: Target;
  /** Each replacement must fit between two registers at this clock. */
  readonly clock?: Clock;
  /** True once the caller's time limit has passed. */
  readonly expired?: () => boolean;
}

const NO_REGISTERS = { flipFlop: 0, flipFlopControl: 0, shiftRegister: 0 };

/** Also for a target that has only a table of whole adders. */
export function pricesOf({ cost }: Target): BitPrices {
  if (cost.model === 'bits') return cost;
  const [unit, fullBit, halfBit, inverter] =
    cost.model === 'gates'
      ? (['µm²', cost.fullAdder, cost.halfAdder, cost.inverter] as const)
      : (['estimated LUTs', cost.adderBit, cost.adderBit, cost.invertedBit] as const);
  const adders = { fullBit, halfBit, adderEnds: halfBit - fullBit, inverter, invertedShare: 1 };
  return { unit, freeInversion: 'nothing', ...adders, ...NO_REGISTERS };
}
