import type { Algorithm } from './algorithm.ts';
import { generic } from './baselines/generic.ts';
import { recode } from './baselines/recode.ts';
import { best } from './best.ts';
import { carrySaveBest } from './carry-save/best.ts';
import { carrySaveExactCse } from './carry-save/exact-cse.ts';
import { boullis } from './cmvm/boullis/boullis.ts';
import { h2mc } from './cmvm/h2mc.ts';
import { hcmvm } from './cmvm/hcmvm.ts';
import { hosangadi } from './cmvm/hosangadi.ts';
import { assume } from './cse/assume.ts';
import { exactCse } from './cse/exact-cse.ts';
import { numeric } from './cse/numeric.ts';
import { digitSerialBest } from './digit-serial/best.ts';
import { digitSerialExactCse } from './digit-serial/exact-cse.ts';
import { digitSerialMinas } from './digit-serial/minas.ts';
import { approxGb } from './gb/approx-gb.ts';
import { bhm } from './gb/bhm.ts';
import { exactGb } from './gb/exact-gb.ts';
import { minas } from './gb/minas.ts';
import { ragN } from './gb/rag-n.ts';
import { bestHybrid } from './hybrid/best/best-hybrid.ts';
import { freyja } from './hybrid/freyja.ts';
import { freyr } from './hybrid/freyr.ts';
import { hcub } from './mcm/hcub/hcub.ts';
import { pipelinedBest } from './pipelined/best.ts';
import { hcubIlp } from './pipelined/hcub-ilp.ts';
import { pipelinedGeneric } from './pipelined/retiming.ts';
import type { SlotAlgorithm } from './slots/algorithm.ts';
import { mcmMux, muxMul } from './slots/baselines.ts';
import { bestSlots } from './slots/best/best-slots.ts';
import { mrm } from './slots/mrm/mrm.ts';
import { orpheus } from './slots/orpheus/orpheus.ts';
import { bestListTuner } from './tunable/list/best.ts';
import { exactCseTuner } from './tunable/list/exact-cse.ts';
import { lsMtcmTuner } from './tunable/list/ls-mtcm.ts';
import { auraTuner, hcmvmOverTies } from './tunable/matrix/aura.ts';
import { bestMatrixTuner } from './tunable/matrix/best.ts';
import type { Tuners } from './tunable/problem.ts';

// Once their constants are chosen, these two are the algorithms that they are built on.
const lsMtcm: Algorithm = {
  ...hcub,
  name: 'ls-mtcm',
  summary: 'Tunes constants by a local search around hcub',
  source: 'Aksoy, Costa, Flores and Monteiro, Multiple Tunable Constant Multiplications (2012)',
};
const aura: Algorithm = {
  ...hcmvmOverTies,
  name: 'aura',
  summary: 'Tunes a matrix for the fewest digits, then runs hcmvm',
  source:
    'Aksoy, Flores and Monteiro, A Novel Method for the Approximation of Multiplierless Constant Matrix Vector Multiplication',
};

/** A name's general entry comes before its special ones. */
export const ALGORITHMS: readonly Algorithm[] = [
  best,
  generic,
  recode,
  bhm,
  ragN,
  hcub,
  approxGb,
  exactGb,
  minas,
  numeric,
  assume,
  exactCse,
  hosangadi,
  h2mc,
  hcmvm,
  boullis,
  lsMtcm,
  aura,
  pipelinedBest,
  pipelinedGeneric,
  hcubIlp,
  digitSerialBest,
  digitSerialExactCse,
  digitSerialMinas,
  carrySaveBest,
  carrySaveExactCse,
  bestHybrid,
  freyja,
  freyr,
];

export const SLOT_ALGORITHMS: readonly SlotAlgorithm[] = [bestSlots, muxMul, mcmMux, orpheus, mrm];

export const TUNERS: readonly Tuners[] = [
  { name: best.name, list: bestListTuner, matrix: bestMatrixTuner },
  { name: exactCse.name, list: exactCseTuner },
  { name: lsMtcm.name, list: lsMtcmTuner, onlyTunes: true },
  { name: aura.name, list: auraTuner, matrix: auraTuner, defaultRange: 4, onlyTunes: true },
];
