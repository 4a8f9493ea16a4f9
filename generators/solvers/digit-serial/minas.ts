import type { AdderGraph } from '../../graph/graph.ts';
import { ceilLog2 } from '../../numbers/integers.ts';
import type { Algorithm, Context } from '../algorithm.ts';
import {
  type Implementation,
  implementationsOf,
  minas,
  searchMinArea,
} from '../parallel/mcm/graph-based/minas.ts';
import type { PricedReadySet } from '../parallel/mcm/graph-based/priced-ready-set.ts';
import { DIGIT_SERIAL_SOURCE } from './exact-cse.ts';
import { operatorModel, serialPrices } from './prices.ts';
import { coverWithShifts, type SerialWay } from './shift-cover.ts';

/** A counted adder is worth more flip-flops than any one choice of an intermediate can save. */
const OVERRIDING_WEIGHT = 2 ** 20;

async function synthesizeWithShifts(
  targets: readonly number[],
  ready: PricedReadySet,
  context: Context,
): Promise<AdderGraph> {
  const { values, network, required } = implementationsOf(targets, ready);
  const items = new Map(values.map((value, item) => [value, item]));
  const withTerms = ({ operation, ...way }: Implementation): SerialWay => ({
    ...way,
    terms: [
      { node: items.get(operation.first)!, shift: operation.firstShift, negate: false },
      {
        node: items.get(operation.second)!,
        shift: operation.secondShift,
        negate: operation.subtracts,
      },
    ],
  });
  const problem = {
    inputs: 1,
    network: network.map((ways) => ways.map(withTerms)),
    required,
    maxDepth: ready.maxDepth,
    mostAdders: values.length - 1,
  };
  // Model 1 has the tighter relaxation.
  return (await coverWithShifts(problem, 'model1', context)).graph;
}

export const digitSerialMinas: Algorithm = {
  ...minas,
  summary: 'MINAS-DS: adds the intermediates that lead to the least digit-serial area',
  source: DIGIT_SERIAL_SOURCE,
  architecture: 'digit-serial',
  solve(problem, context) {
    const prices = serialPrices(context, OVERRIDING_WEIGHT);
    // To put adders first, an unmade target is also charged with the intermediate that it waits for.
    const adders = context.cost.countsAdders ? 2 : 1;
    return searchMinArea(problem, context, {
      model: operatorModel(context.cost, prices, 1),
      shiftsRight: false,
      maxCost: (target) => adders * prices.addition + ceilLog2(target) * prices.flipFlop,
      synthesize: (targets, ready) => synthesizeWithShifts(targets, ready, context),
    });
  },
};
