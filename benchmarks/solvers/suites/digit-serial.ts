import { costModelOf } from '../../../flow/target-costs.ts';
import { loadTarget } from '../../../flow/targets.ts';
import type { SolveRequest } from '../../../generators/solvers/registry.ts';
import type { Case } from '../cases.ts';
import { type Instance, stored } from '../instances.ts';

const GATES = costModelOf(loadTarget('umc180'), { width: 16, signed: true });
/** The area of the paper's Fig. 5: two additions, a subtraction and five flip-flops, in µm². */
const EXAMPLE_AREA = 596;

const example = (): Instance[] => [{ name: '29 and 43', matrix: [[29n], [43n]], peers: {} }];
const thesisFilters = (): Instance[] => stored('aksoy', /^AKSOY06_/).slice(2, 9);

function area(title: string, request: SolveRequest, digitSize = 1): Case {
  return {
    title,
    instances: thesisFilters,
    request: { cost: GATES, architecture: { kind: 'digit-serial', digitSize }, ...request },
  };
}

export const DIGIT_SERIAL_CASES: readonly Case[] = [
  {
    ...area("29x and 43x, D = 1, `best`; the paper's", {}),
    instances: example,
    against: EXAMPLE_AREA,
  },
  area('Gate area, D = 1, `hcub`', { algorithm: 'hcub' }),
  ...['model1', 'model2'].map((model) =>
    area(`Gate area, D = 1, \`exact-cse\`, MSD, ${model}`, {
      algorithm: 'exact-cse',
      digits: 'msd',
      variants: [model],
    }),
  ),
  area('Gate area, D = 1, `minas`', { algorithm: 'minas' }),
  area('Gate area, D = 1, `best`', {}),
  area('Gate area, D = 4, `minas`', { algorithm: 'minas' }, 4),
  area('Gate area, D = 4, `best`', {}, 4),
];
