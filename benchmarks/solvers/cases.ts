import { costModelOf } from '../../flow/target-costs.ts';
import { loadTarget } from '../../flow/targets.ts';
import { ARCHITECTURES } from '../../generators/architectures/catalogue.ts';
import { plainMultipliers } from '../../generators/cost/dsp.ts';
import { costlyRows } from '../../generators/graph/bounds.ts';
import type { SolveRequest } from '../../generators/solvers/registry.ts';
import {
  type Instance,
  randomList,
  randomMatrix,
  stored,
  tutorialRows,
  withoutRepeats,
} from './instances.ts';

export interface Case {
  readonly title: string;
  readonly instances: () => Instance[];
  readonly request: SolveRequest;
  /** The peers of which the best counts for each instance, or a known total. */
  readonly against?: readonly string[] | number;
}

const FAST: SolveRequest = { effort: 'fast' };
const SHALLOW: SolveRequest = { maxDepth: 'min' };
const GATES: SolveRequest = {
  cost: costModelOf(loadTarget('umc180'), { width: 16, signed: false }),
};
const PIPELINED: SolveRequest = { architecture: ARCHITECTURES.pipelined({ addersPerStage: 1 }) };
const PIPELINED_GATES = { ...PIPELINED, ...GATES };
const SIGNED_GATES = costModelOf(loadTarget('umc180'), { width: 16, signed: true });
const FREE_PEERS = ['hcubBestOf10', 'satOptimum', 'ilpOptimum'];
const SHALLOW_PEERS = ['hcubMinDepth', 'rpagMinDepth'];
/** The least area of the NORCHIP filters under exact CSE with MSD digits, in µm². */
const EXACT_CSE_AREA = 370_545;
/** The tutorial's Table 2: the sums of its SA-A and SA-D rows. */
const TUTORIAL = { free: 496, shallow: 512 };
/** Ten times the sum of HCMVM-DC's means at sizes 4, 8, 12 and 16, as da4ml's authors print them. */
const HCMVM_DC = 8141;

/** The authors' own HCUB-DC+ILP graphs for the six filters, under the same prices, in µm². */
const AUTHORS_PIPELINED_AREA = 767_625;
/** The area of the digit-serial paper's Fig. 5: two additions, a subtraction and five flip-flops, in µm². */
const SERIAL_EXAMPLE_AREA = 596;
/**
 * FREYR's mean adders on N random constants of 13 bits, with N / 2 multipliers: Table I of Aksoy,
 * Flores and Monteiro (2014).
 */
const FREYR_MEANS = [
  { constants: 5, adders: 5.9 },
  { constants: 10, adders: 7.7 },
  { constants: 20, adders: 12.1 },
  { constants: 50, adders: 25 },
];
const SETS_OF_A_SIZE = 10;

const REAL_SETS = ['aksoy', 'image', 'mirzaei', 'firsuite'];
const realFilters = (): Instance[] => withoutRepeats(REAL_SETS.flatMap((set) => stored(set)));
const thesisFilters = (): Instance[] => stored('aksoy', /^AKSOY06/);
/** Filters 1 to 7 of Table 7.2 of Aksoy's thesis. */
const sevenFilters = (): Instance[] => stored('aksoy', /^AKSOY06_/).slice(2, 9);
const pipelinedFilters = (): Instance[] => stored('aksoy', /^AKSOY11/);
const serialExample = (): Instance[] => [{ name: '29 and 43', matrix: [[29n], [43n]], peers: {} }];
const norchip = (): Instance[] => stored('aksoy', /^AKSOY08/);
const hardLists = (): Instance[] => stored('random-mcm', /_w13_n(5|10|20)_|_w16_n(10|20|50)_/);
const hundreds = (): Instance[] => stored('random-mcm', /_w16_n100_/);
const hevc = (): Instance[] => stored('transforms');
const squares = (names: RegExp) => (): Instance[] => stored('random-cmvm', names);

function benchmark(
  title: string,
  instances: Case['instances'],
  request: SolveRequest,
  against?: Case['against'],
): Case {
  return { title, instances, request, against };
}

/** RPAG does not carry the input to the last stage for a constant that is a power of two. */
function againstRpag(subject: string, sets: readonly string[], names?: RegExp): Case {
  const instances = (): Instance[] =>
    withoutRepeats(sets.flatMap((set) => stored(set, names))).map((instance) => ({
      ...instance,
      matrix: costlyRows(instance.matrix),
    }));
  const title = `Registered operations, ${subject}; RPAG`;
  return benchmark(title, instances, PIPELINED, ['rpagRegisteredOps']);
}

function digitSerial(digitSize: number, request: SolveRequest = {}): SolveRequest {
  return {
    cost: SIGNED_GATES,
    architecture: ARCHITECTURES['digit-serial']({ digitSize }),
    ...request,
  };
}

function serialArea(digitSize: number, method: string, request?: SolveRequest): Case {
  const title = `Gate area, D = ${digitSize}, ${method}`;
  return benchmark(title, sevenFilters, digitSerial(digitSize, request));
}

/** `against` is a total of the thesis's Table 7.2. */
function carrySave(title: string, request: SolveRequest, against?: number): Case {
  const architecture = ARCHITECTURES['carry-save']();
  return benchmark(title, sevenFilters, { architecture, ...request }, against);
}

function exactCse(digits: SolveRequest['digits'], ...variants: string[]): SolveRequest {
  return { algorithm: 'exact-cse', digits, variants };
}

function againstFreyr(algorithm: string): Case[] {
  return FREYR_MEANS.map(({ constants, adders }) => {
    const count = Math.floor(constants / 2);
    return benchmark(
      `\`${algorithm}\`, ${constants} × 13 bits, ${count} multipliers; FREYR's printed mean`,
      () => stored('random-mcm', new RegExp(`_w13_n${constants}_`)),
      { algorithm, multipliers: plainMultipliers(count) },
      Math.round(adders * SETS_OF_A_SIZE),
    );
  });
}

function withEightMultipliers(algorithm: string, remark = '', request?: SolveRequest): Case {
  const title = `\`${algorithm}\`, the thesis's filters, 8 multipliers${remark}`;
  const multipliers = plainMultipliers(8);
  return benchmark(title, thesisFilters, { algorithm, multipliers, ...request });
}

export const SUITES: Readonly<Record<string, readonly Case[]>> = {
  'list-quality': [
    benchmark('Real filters; best peer', realFilters, {}, FREE_PEERS),
    benchmark('Real filters, minimum depth; best peer', realFilters, SHALLOW, SHALLOW_PEERS),
    benchmark('Hard random sets; best of 10 Hcub runs', hardLists, {}, ['hcubBestOf10']),
    benchmark('Hard random sets, minimum depth; Hcub or RPAG', hardLists, SHALLOW, SHALLOW_PEERS),
    benchmark('NORCHIP gate area; exact CSE', norchip, GATES, EXACT_CSE_AREA),
    benchmark("`hcub` on the hard sets; Spiral's", hardLists, { algorithm: 'hcub' }, ['hcub']),
    benchmark("`hcub`, minimum depth; Spiral's", hardLists, { algorithm: 'hcub', ...SHALLOW }, [
      'hcubMinDepth',
    ]),
  ],
  'list-speed': [
    benchmark('100 × 16 bits, `hcub`', hundreds, { algorithm: 'hcub' }),
    benchmark('100 × 16 bits, fast', hundreds, FAST),
    benchmark('100 × 16 bits, normal', hundreds, {}),
    benchmark('100 × 16 bits, normal, minimum depth', hundreds, SHALLOW),
    benchmark('100 × 16 bits, normal, gate area', hundreds, GATES),
    benchmark('100 × 12 bits, normal (meets its bound)', () => randomList(100, 12), {}),
    benchmark('1,000 × 16 bits, fast', () => randomList(1000, 16), FAST),
    benchmark('100 × 24 bits, fast', () => randomList(100, 24), FAST),
    benchmark('100 × 64 bits, fast', () => randomList(100, 64), FAST),
    benchmark('NORCHIP filters, `exact-gb`', norchip, { algorithm: 'exact-gb' }),
  ],
  'matrix-quality': [
    benchmark('4×4 and 8×8; da4ml', squares(/_m(4|8)_/), {}, ['da4ml']),
    benchmark('12×12 and 16×16; da4ml', squares(/_m(12|16)_/), {}, ['da4ml']),
    benchmark('Signed 8×8 and 16×16, minimum depth; da4ml', squares(/_s8_m(8|16)_/), SHALLOW, [
      'da4mlMinDepth',
    ]),
    benchmark('Positive 4×4 to 16×16, minimum depth; HCMVM-DC', squares(/_p8_/), SHALLOW, HCMVM_DC),
    benchmark('HEVC transforms; da4ml', hevc, {}, ['da4ml']),
    benchmark('HEVC transforms, minimum depth; da4ml', hevc, SHALLOW, ['da4mlMinDepth']),
    benchmark('Tutorial direct forms; SA-A', tutorialRows, {}, TUTORIAL.free),
    benchmark(
      'Tutorial direct forms, minimum depth; SA-D',
      tutorialRows,
      SHALLOW,
      TUTORIAL.shallow,
    ),
    benchmark('64×64, fast; da4ml', squares(/_m64_/), FAST, ['da4ml']),
  ],
  'matrix-speed': [
    benchmark('16×16, `hcmvm`', () => randomMatrix(16), { algorithm: 'hcmvm' }),
    ...(['fast', 'normal'] as const).flatMap((effort) =>
      [8, 16, 32, 64, 128].map((size) =>
        benchmark(`${size}×${size}, ${effort}`, () => randomMatrix(size), { effort }),
      ),
    ),
  ],
  pipelined: [
    benchmark(
      "Pipelined gate area, `hcub-ilp`; the authors' graphs",
      pipelinedFilters,
      { ...PIPELINED_GATES, algorithm: 'hcub-ilp' },
      AUTHORS_PIPELINED_AREA,
    ),
    benchmark(
      "Pipelined gate area; the authors' graphs",
      pipelinedFilters,
      PIPELINED_GATES,
      AUTHORS_PIPELINED_AREA,
    ),
    againstRpag('real filters', REAL_SETS),
    againstRpag('random sets', ['random-mcm'], /_[01]$/),
    againstRpag('4×4 matrices', ['random-cmvm', 'transforms'], /_m4_|^HEVC_D.T_4$/),
    benchmark('Pipelined gate area, tutorial direct forms', tutorialRows, PIPELINED_GATES),
  ],
  'digit-serial': [
    benchmark(
      "29x and 43x, D = 1, `best`; the paper's",
      serialExample,
      digitSerial(1),
      SERIAL_EXAMPLE_AREA,
    ),
    serialArea(1, '`hcub`', { algorithm: 'hcub' }),
    serialArea(1, '`exact-cse`, MSD, model1', exactCse('msd', 'model1')),
    serialArea(1, '`exact-cse`, MSD, model2', exactCse('msd', 'model2')),
    serialArea(1, '`minas`', { algorithm: 'minas' }),
    serialArea(1, '`best`'),
    serialArea(4, '`minas`', { algorithm: 'minas' }),
    serialArea(4, '`best`'),
  ],
  'carry-save': [
    carrySave('`exact-cse`, CSD; Table 7.2', exactCse('csd'), 229),
    carrySave('`exact-cse`, MSD; Table 7.2', exactCse('msd'), 216),
    carrySave('Approximate, MSD; Table 7.2', exactCse('msd', 'approximate'), 216),
    carrySave('General numbers; Table 7.2', exactCse('general'), 211),
    carrySave('Converted from two-input adders, CSD', exactCse(undefined, 'converted')),
    carrySave("`best`; the table's best column", {}, 211),
  ],
  dsp: [
    ...['best', 'freyr'].flatMap(againstFreyr),
    ...['best', 'freyr', 'freyja'].map((algorithm) => withEightMultipliers(algorithm)),
    withEightMultipliers('best', ', pipelined', PIPELINED),
  ],
};
