// The same adder graph can be built in several ways. Each is built, and the smallest kept.
import type { Dataflow } from '../architectures/dataflow.ts';
import { buildHardware } from '../architectures/hardware.ts';
import type { Hardware, Interface } from '../architectures/ports.ts';
import type { Refinement } from '../architectures/refined.ts';
import { absorbSigns, flipsForOutputs } from '../architectures/signs.ts';
import type { BitPrices } from '../cost/bits.ts';
import type { Architecture } from '../graph/architecture.ts';
import { Random } from '../numbers/random.ts';
import { bitNetlistOf } from './bit-netlist.ts';
import { cheapestFlips } from './cheap-signs.ts';
import { countParts, weighParts } from './estimate.ts';
import { holdWithOffsets } from './offsets.ts';
import { choosePolarities } from './polarity.ts';
import { applyPolarities } from './rewrite.ts';
import { shareSignBits } from './sign-bits.ts';
import { splitTapAdders } from './split-taps.ts';

export const TECHNIQUES = [
  'signs',
  'sign-bits',
  'polarity',
  'offsets',
  'split-taps',
  'gates',
] as const;
export type Technique = (typeof TECHNIQUES)[number];

export interface Tuning {
  readonly prices: BitPrices;
  /** Those that may be used, where they pay. */
  readonly techniques: readonly Technique[];
}

export interface Frame {
  readonly interface: Interface;
  readonly name: string;
  readonly architecture: Architecture;
}

export interface Built {
  /** With its signs absorbed. */
  readonly flow: Dataflow;
  readonly hardware: Hardware;
}

const SEED = 1;
const TRIAL_ROUNDS = 2;
const FINAL_ROUNDS = 16;

export function isTunable({ kind }: Architecture): boolean {
  return kind === 'parallel' || kind === 'pipelined';
}

/** The constant adder would be a second adder in a pipeline's stage. */
export function usesOffsets({ prices, techniques }: Tuning, { kind }: Architecture): boolean {
  return kind === 'parallel' && techniques.includes('offsets') && prices.halfBit < prices.fullBit;
}

function refinementsOf(tuning: Tuning, architecture: Architecture): Refinement[] {
  const { prices, techniques } = tuning;
  const finish = techniques.includes('sign-bits') ? shareSignBits : <Flow>(flow: Flow) => flow;
  const refinements: Refinement[] = [finish];
  if (architecture.kind === 'parallel' && techniques.includes('split-taps')) {
    refinements.push((flow) => finish(splitTapAdders(flow, prices) ?? flow));
  }
  if (usesOffsets(tuning, architecture)) {
    refinements.push((flow) => holdWithOffsets(flow, prices) ?? flow);
  }
  return refinements;
}

function withPolarities(
  hardware: Hardware,
  { prices, techniques }: Tuning,
  rounds: number,
): Hardware {
  if (prices.freeInversion !== 'sum' || !techniques.includes('polarity')) return hardware;
  const { circuit } = hardware;
  const polarities = choosePolarities(bitNetlistOf(circuit), new Random(SEED), rounds);
  return { ...hardware, circuit: applyPolarities(circuit, polarities) };
}

/** For an architecture that `isTunable`. */
export function buildTuned(assembled: Dataflow, frame: Frame, tuning: Tuning): Built {
  const { architecture, name } = frame;
  const { prices, techniques } = tuning;
  const signs = [flipsForOutputs(assembled)];
  if (techniques.includes('signs')) {
    signs.push(cheapestFlips(assembled, signs[0], prices, new Random(SEED)));
  }
  let cheapest: (Built & { price: number }) | undefined;
  for (const flips of signs) {
    const flow = absorbSigns(assembled, flips);
    for (const refine of refinementsOf(tuning, architecture)) {
      const hardware = buildHardware(flow, frame.interface, name, architecture, refine);
      const { circuit } = withPolarities(hardware, tuning, TRIAL_ROUNDS);
      const price = weighParts(countParts(circuit, prices.freeInversion), prices);
      if (cheapest === undefined || price < cheapest.price) cheapest = { flow, hardware, price };
    }
  }
  const { flow, hardware } = cheapest!;
  return { flow, hardware: withPolarities(hardware, tuning, FINAL_ROUNDS) };
}
