// From a target's data to the prices and budgets that the generator takes.
import { bitArea, type Freedoms } from '../generators/cost/bits.ts';
import type { DelayModel } from '../generators/cost/delays.ts';
import type { Device } from '../generators/cost/device.ts';
import { dspBlocks, type MultiplierBudget, plainMultipliers } from '../generators/cost/dsp.ts';
import { gateArea } from '../generators/cost/gates.ts';
import { lutArea } from '../generators/cost/luts.ts';
import { type CostModel, DEFAULT_INPUT } from '../generators/cost/model.ts';
import { PAPER_SLOT_PRICES, type SlotPrices } from '../generators/cost/slots.ts';
import type { WordFormat } from '../generators/numbers/range.ts';
import type { TargetCosts } from '../generators/plan.ts';
import type { Cost, Target } from './target-format.ts';

export function costModelOf(
  { cost }: { cost: Cost },
  input: WordFormat,
  freedoms?: Freedoms,
): CostModel {
  switch (cost.model) {
    case 'bits':
      return bitArea(cost, input, freedoms);
    case 'luts':
      return lutArea(cost, input);
    case 'gates':
      return gateArea(cost, input);
  }
}

/** Where a target lists none, they stand to its full adder as in the paper's library. */
export function slotPricesOf({ cost }: { cost: Cost }): SlotPrices {
  const { unit, cells } = costModelOf({ cost }, DEFAULT_INPUT);
  if ('multiplexed' in cost && cost.multiplexed) return { unit, ...cost.multiplexed };
  const [add, sub, addsub, muxInput] = (['add', 'sub', 'addsub', 'muxInput'] as const).map(
    (kind) => (PAPER_SLOT_PRICES[kind] / PAPER_SLOT_PRICES.add) * cells.fullAdder,
  );
  return { unit, add, sub, addsub, muxInput, muxBase: 0 };
}

/** `count` DSP blocks, or multipliers of any width where the target has no such block. */
export function multiplierBudgetOf({ dsp }: Target, count: number): MultiplierBudget {
  return dsp ? dspBlocks(dsp, count) : plainMultipliers(count);
}

export function delayModelOf({ cost, dsp }: Target): DelayModel | null {
  if (cost.model !== 'bits' || !cost.delays) return null;
  const { margin, ...delays } = cost.delays;
  return { delays, margin, prices: cost, dsps: dsp && dspBlocks(dsp, Infinity) };
}

function deviceOf(target: Target): Device | null {
  if (!('capacity' in target)) return null;
  const { capacity } = target;
  const logic = 'logicCells' in capacity ? capacity.logicCells : capacity.luts;
  return { logic, dsps: capacity.dsps ?? 0, blockRams: capacity.blockRams };
}

export function costsOf(target: Target): TargetCosts {
  const { name, cost } = target;
  return {
    name,
    costOf: (input, freedoms) => costModelOf(target, input, freedoms),
    bitPrices: cost.model === 'bits' ? cost : null,
    slotPrices: slotPricesOf(target),
    delayModel: delayModelOf(target),
    device: deviceOf(target),
    multipliers: (count) => multiplierBudgetOf(target, count),
  };
}
