import type { Algorithm } from './algorithm.ts';
import { carrySaveBest } from './carry-save/best.ts';
import { carrySaveExactCse } from './carry-save/exact-cse.ts';
import { digitSerialBest } from './digit-serial/best.ts';
import { digitSerialExactCse } from './digit-serial/exact-cse.ts';
import { digitSerialMinas } from './digit-serial/minas.ts';
import { bestDsp } from './dsp/best/best-dsp.ts';
import { freyja } from './dsp/freyja.ts';
import { freyr } from './dsp/freyr.ts';
import { generic } from './parallel/baselines/generic.ts';
import { recode } from './parallel/baselines/recode.ts';
import { best } from './parallel/best.ts';
import { boullis } from './parallel/cmvm/boullis/boullis.ts';
import { h2mc } from './parallel/cmvm/h2mc.ts';
import { hcmvmOverTies } from './parallel/cmvm/hcmvm-over-ties.ts';
import { hcmvm } from './parallel/cmvm/hcmvm.ts';
import { hosangadi } from './parallel/cmvm/hosangadi.ts';
import { assume } from './parallel/mcm/cse/assume.ts';
import { exactCse } from './parallel/mcm/cse/exact-cse.ts';
import { numeric } from './parallel/mcm/cse/numeric.ts';
import { approxGb } from './parallel/mcm/graph-based/approx-gb.ts';
import { bhm } from './parallel/mcm/graph-based/bhm.ts';
import { exactGb } from './parallel/mcm/graph-based/exact-gb.ts';
import { minas } from './parallel/mcm/graph-based/minas.ts';
import { ragN } from './parallel/mcm/graph-based/rag-n.ts';
import { hcub } from './parallel/mcm/hcub/hcub.ts';
import { pipelinedBest } from './pipelined/best.ts';
import { hcubIlp } from './pipelined/hcub-ilp.ts';
import { pipelinedGeneric } from './pipelined/retiming.ts';
import type { SlotAlgorithm } from './time-multiplexed/algorithm.ts';
import { mcmMux, muxMul } from './time-multiplexed/baselines.ts';
import { bestSlots } from './time-multiplexed/best/best-slots.ts';
import { mrm } from './time-multiplexed/mrm/mrm.ts';
import { orpheus } from './time-multiplexed/orpheus/orpheus.ts';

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
  bestDsp,
  freyja,
  freyr,
];

export const SLOT_ALGORITHMS: readonly SlotAlgorithm[] = [bestSlots, muxMul, mcmMux, orpheus, mrm];
