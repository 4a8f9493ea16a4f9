// The same adder graph can be built in several ways. These passes offer them, and price them.
import type { Architecture, Technique } from '../architectures/architecture.ts';
import { bitNetlistOf } from '../bits/bit-netlist.ts';
import { countParts, weighParts } from '../bits/estimate.ts';
import { estimateOf } from '../bits/whole-estimate.ts';
import type { BitPrices } from '../cost/bits.ts';
import type { Device } from '../cost/device.ts';
import { type Dataflow, lengthOf, multipliedBy } from '../dataflow/dataflow.ts';
import { absorbSigns, flipsForOutputs } from '../dataflow/signs.ts';
import { ConstantsError } from '../errors.ts';
import { flag } from '../flag.ts';
import type { CoreInterface, Hardware } from '../interfaces/ports.ts';
import type { ShapingPlan } from '../interfaces/shaped-outputs.ts';
import type { Shaping } from '../interfaces/shaping.ts';
import { sum } from '../numbers/integers.ts';
import { Random } from '../numbers/random.ts';
import { formatOfRange } from '../numbers/range.ts';
import { type Clock, meetClock } from '../timing/clock.ts';
import { cheapestFlips } from './cheap-signs.ts';
import { holdWithOffsets } from './offsets.ts';
import { choosePolarities } from './polarity.ts';
import { precisionOf } from './precision.ts';
import { applyPolarities } from './rewrite.ts';
import { splitTapAdders } from './split-taps.ts';
import type { ErrorBudget } from './truncation/centring.ts';

/** What `--datapath tuned` may do, and what it goes by. */
export interface Optimisation {
  readonly prices: BitPrices;
  /** Each is used only where it pays. */
  readonly techniques: readonly Technique[];
}

export interface CircuitPlan {
  readonly name: string;
  readonly interface: CoreInterface;
  readonly architecture: Architecture;
  /** Left out, each adder and register is written as the papers draw it. */
  readonly optimisation?: Optimisation;
  readonly shaping?: Shaping;
  /** For each output. */
  readonly bias?: readonly bigint[];
  /** The circuit only serves to rank its graph among others. */
  readonly isRough?: boolean;
  readonly clock?: Clock;
  /** The target's, also where the datapath is plain. */
  readonly prices?: BitPrices | null;
  readonly channels?: number;
  readonly device?: Device | null;
  /** Set where the adders are left to synthesis, as in a design that is written without this tool. */
  readonly leavesAdders?: boolean;
}

/** The plan, less what the dataflow is too large for. */
export interface PassPlan extends CircuitPlan, ShapingPlan {
  /** For each output: its bias, and the half that rounds where the two can be one constant. */
  readonly addends?: readonly bigint[];
  /** Set where low bits may be cut. */
  readonly errorBudget?: ErrorBudget;
  readonly isLarge: boolean;
  readonly isEstimated: boolean;
}

/** The graph decides the circuit, so these searches do not follow the user's seed. */
const SEED = 1;
/** Rounds of the search for polarities: few to rank the alternatives, more for the one that is kept. */
const TRIAL_ROUNDS = 2;
const FINAL_ROUNDS = 16;
/** Above this, fewer alternatives are built: that saves time, and may lose a little area. */
const MOST_BITS_TRIED_EVERY_WAY = 50_000;
/** Above this, there is neither the time nor the memory to follow each bit. */
const MOST_BITS = 500_000;

export function passPlanFor(flow: Dataflow, plan: CircuitPlan): PassPlan {
  const { nodes } = flow;
  const bits = sum(nodes.map((node) => formatOfRange(node.range).width * lengthOf(node)));
  if (plan.clock && bits > MOST_BITS) {
    throw new ConstantsError(
      `The design's words have ${bits} bits, and ${flag('freq')} can time ${MOST_BITS}; use ${flag('architecture', 'pipelined')} in its place.`,
    );
  }
  return {
    ...plan,
    ...precisionOf(flow, plan),
    ...(bits > MOST_BITS && {
      optimisation: undefined,
      errorBudget: undefined,
      leavesAdders: true,
    }),
    isLarge: bits > MOST_BITS_TRIED_EVERY_WAY,
    isEstimated: nodes.every((node) => multipliedBy(node).length === 0),
  };
}

/** The prices, if the technique may be used. */
export function pricesFor(technique: Technique, plan: CircuitPlan): BitPrices | undefined {
  const { techniques = [], prices } = plan.optimisation ?? {};
  const isIdle = technique === 'offsets' && prices && prices.halfBit >= prices.fullBit;
  return techniques.includes(technique) && !isIdle ? prices : undefined;
}

/** Signs as the outputs want them, and as the adders come cheapest. */
export function signAlternatives(flow: Dataflow, plan: PassPlan): Dataflow[] {
  const signs = [flipsForOutputs(flow)];
  const prices = pricesFor('signs', plan);
  if (prices) signs.push(cheapestFlips(flow, signs[0], prices, new Random(SEED)));
  return (plan.isLarge ? signs.slice(-1) : signs).map((flips) => absorbSigns(flow, flips));
}

/** Whole adders, split tap adders, and words with offsets. */
export function adderAlternatives(flow: Dataflow, plan: PassPlan): Dataflow[] {
  const [forSplits, forOffsets] = [pricesFor('split-taps', plan), pricesFor('offsets', plan)];
  const split =
    forSplits && !flow.isTruncated && !flow.cadence ? splitTapAdders(flow, forSplits) : null;
  const offset = forOffsets && holdWithOffsets(flow, forOffsets);
  return [flow, split, offset].filter((each) => !!each);
}

export function withPolarities(
  hardware: Hardware,
  plan: PassPlan,
  rounds = FINAL_ROUNDS,
): Hardware {
  if (pricesFor('polarity', plan)?.freeInversion !== 'sum') return hardware;
  const { circuit } = hardware;
  const polarities = choosePolarities(bitNetlistOf(circuit), new Random(SEED), rounds);
  return { ...hardware, circuit: applyPolarities(circuit, polarities) };
}

/** Of one alternative against another. Without prices all are equal, and the first is kept. */
export function priceOf(hardware: Hardware, plan: PassPlan): number {
  if (!plan.optimisation) return 0;
  const { prices } = plan.optimisation;
  const turned = plan.isLarge ? hardware : withPolarities(hardware, plan, TRIAL_ROUNDS);
  const clock = plan.clock && !plan.isLarge ? { ...plan.clock, isRough: true } : undefined;
  const { circuit, closure } = meetClock(turned, { clock });
  if (closure?.isMet === false) return Infinity;
  return weighParts(countParts(circuit, prices.freeInversion), prices);
}

export function withEstimate(hardware: Hardware, plan: PassPlan): Hardware {
  if (!plan.optimisation || !plan.isEstimated) return hardware;
  return { ...hardware, estimatedArea: estimateOf(hardware.circuit, plan.optimisation.prices) };
}
