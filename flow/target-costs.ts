// What area means on a target: the `cost` of its file.
import { z } from 'zod';
import {
  bitArea,
  type BitPrices,
  FREE_INVERSIONS,
  type Freedoms,
} from '../generators/cost/bits.ts';
import { gateArea } from '../generators/cost/gates.ts';
import { lutArea } from '../generators/cost/luts.ts';
import type { CostModel } from '../generators/cost/model.ts';
import type { WordFormat } from '../generators/numbers/range.ts';
import type { Library } from './liberty/library.ts';
import { cellPricesOf } from './measure/cells/prices.ts';

const weight = z.number().nonnegative();

export const costSchema = z.discriminatedUnion('model', [
  z.strictObject({
    model: z.literal('bits'),
    unit: z.enum(['estimated LUTs', 'µm²']),
    freeInversion: z.enum(FREE_INVERSIONS),
    fullBit: z.number().positive(),
    halfBit: weight,
    adderEnds: z.number(),
    inverter: weight,
    flipFlop: weight,
    flipFlopControl: weight,
    shiftRegister: weight,
    invertedShare: weight.max(1),
  }),
  z.strictObject({ model: z.literal('luts'), adderBit: weight, invertedBit: weight }),
  z.strictObject({
    model: z.literal('gates'),
    fullAdder: weight,
    halfAdder: weight,
    halfAdderWithOne: weight,
    inverter: weight,
    flipFlop: weight,
  }),
]);

export type Cost = z.infer<typeof costSchema>;

/** An enable and a reset take about this share of a flip-flop's area in gates. */
const CONTROL_SHARE = 0.75;
const INVERTED_SHARE = 0.7;

/** From the library's own cells, where no synthesis has been fitted. */
export function libraryCost(library: Library): Cost {
  const { fullAdder, halfAdder, inverter, flipFlop } = cellPricesOf(library);
  return {
    model: 'bits',
    unit: 'µm²',
    freeInversion: 'nothing',
    fullBit: fullAdder,
    halfBit: halfAdder,
    adderEnds: halfAdder - fullAdder,
    inverter,
    flipFlop,
    flipFlopControl: CONTROL_SHARE * flipFlop,
    shiftRegister: 0,
    invertedShare: INVERTED_SHARE,
  };
}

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

/** Null for a table that prices whole adders only, for which no datapath is tuned. */
export function bitPricesOf({ cost }: { cost: Cost }): BitPrices | null {
  return cost.model === 'bits' ? cost : null;
}
