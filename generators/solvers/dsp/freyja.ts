import { ConstantsError } from '../../errors.ts';
import { FUNDAMENTAL_BITS } from '../../numbers/a-operation.ts';
import type { Algorithm } from '../algorithm.ts';
import { CAPACITY } from '../parallel/mcm/cse/exact-cse.ts';
import { buildNetwork, describeSize, Terms } from '../parallel/mcm/cse/terms.ts';
import { solveDspCover } from './cover.ts';
import { cheapestOf } from './products.ts';

export const DSP_SOURCE =
  'Aksoy, Flores and Monteiro, Efficient Design of FIR Filters Using Hybrid Multiple Constant Multiplications on FPGA (2014)';

export const freyja: Algorithm = {
  name: 'freyja',
  summary: 'The best sharing of digit patterns when multipliers may make some, by 0-1 programming',
  source: DSP_SOURCE,
  usesDsps: true,
  matrices: false,
  limitsDepth: false,
  digits: ['csd', 'msd', 'binary'],
  widestConstant: FUNDAMENTAL_BITS,
  async solve({ matrix }, context) {
    const { digits, cost, architecture } = context;
    const terms = new Terms(matrix, digits, cost);
    const onlyCounts = cost.countsAdders && architecture.pricesAddersAlone === true;
    const network = buildNetwork(terms, onlyCounts ? 'reduced' : 'whole', CAPACITY);
    if (!network) {
      throw new ConstantsError(
        `freyja holds at most ${CAPACITY} operations, too few for ${describeSize(matrix, digits)}; use best or freyr.`,
      );
    }
    const constants = terms.vectors.map(([constant]) => Number(constant));
    const cover = await solveDspCover({ network, constants, required: terms.rows }, context);
    return {
      ...cheapestOf([cover.graph], context),
      optimal: cover.proven ? 'restricted' : undefined,
      restrictedBound: cover.bound,
    };
  },
};
