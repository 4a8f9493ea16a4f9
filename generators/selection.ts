// Chooses among the ways to build a filter. Each is built quickly and estimated; the smallest that
// keeps up and fits the device is then built in full.
import { operandFormat } from './architectures/lowering/mac-units.ts';
import { type Multiplier, resourcesOf } from './bits/resources.ts';
import { buildChallenged, type Entry, entryOf } from './challengers.ts';
import { type BitPrices, EVEN_PRICES } from './cost/bits.ts';
import type { MultiplierBudget } from './cost/dsp.ts';
import { type Dataflow, formatOf, multipliedBy } from './dataflow/dataflow.ts';
import { cadenceOf, longestBurst, SINGLE_RATE } from './dataflow/rates.ts';
import { type ClockError, ConstantsError } from './errors.ts';
import { flag } from './flag.ts';
import { abs, bitLength, largest, sum } from './numbers/integers.ts';
import type { Matrix } from './numbers/vectors.ts';
import { buildPorts } from './passes.ts';
import type { Search } from './structures.ts';
import { clockRefusalOf } from './timing/clock.ts';
import type { Variant } from './ways.ts';

/** A way to build the design. The figures are estimates. */
export interface Candidate {
  readonly label: string;
  /** In logic cells, in LUT sites with the flip-flops at their weight, or in µm². */
  readonly area: number;
  /** Set where it was not built, as its registers alone take that area. */
  readonly isLowerBound?: boolean;
  readonly dsps: number;
  readonly blockRams: number;
  readonly interval?: number;
  /** Why it will not do. */
  readonly fault?: string;
}

export interface Selected extends Entry {
  readonly variant: Variant;
  /** The chosen one first. */
  readonly candidates: readonly Candidate[];
}

/** Of its share of the device's logic, what a DSP or RAM block is charged. More keeps more of them free. */
const BLOCK_SHARE = 1 / 8;
/** From so many, the channels' words can go into shift registers or memories. */
const CHANNELS_WITHOUT_FLIP_FLOPS = 5;

const IS_LATE = 'does not reach the clock';

/** From the operands as they are, since the solver took every input for a pre-added one. */
export function multipliersIn({ nodes }: Dataflow, budget: MultiplierBudget): Multiplier[] {
  return nodes.flatMap((node): Multiplier[] => {
    if (node.op === 'mac') {
      const { program, dsps } = node;
      const { width } = operandFormat(program, formatOf(nodes[0]));
      const tapBits =
        1 + largest(program.phases.flat(2).map(({ constant }) => bitLength(constant)));
      return new Array(program.units).fill({ bits: [width, tapBits], dsps: dsps / program.units });
    }
    const constants = multipliedBy(node).map(abs);
    if (constants.length === 0) return [];
    const widest = constants.reduce((a, b) => (a > b ? a : b));
    const operand = formatOf(nodes[node.terms.at(0)!.node]);
    // Half of a constant's partial products are zero.
    const factorBits = bitLength(widest) / (node.op === 'mul' ? 2 : 1);
    return [{ bits: [operand.width, factorBits], dsps: budget.blocksFor(operand, widest) }];
  });
}

function pricesOf({ circuit }: Variant): BitPrices {
  return circuit.prices ?? EVEN_PRICES;
}

function faultOf(
  candidate: Candidate,
  { specification, circuit, search }: Variant,
): string | undefined {
  const { longestInterval } = specification;
  if (longestInterval === undefined) return undefined;
  const { area, dsps, blockRams, interval = 0 } = candidate;
  const { device, architecture } = circuit;
  if (interval > longestInterval) {
    const { lanes, channels } = specification.rates ?? SINGLE_RATE;
    const most = Math.floor((specification.freqMhz! * 1e6 * lanes) / (interval * channels));
    return `takes ${interval} cycles for a word where there are ${longestInterval}, and would keep up with ${flag('sampleRate', most)}`;
  }
  const allowed = Math.min(
    architecture.accumulates ? search.multipliers.count : Infinity,
    device?.dsps ?? Infinity,
  );
  const needs = [
    device && area > device.logic && `about ${area} of the device's ${device.logic} cells`,
    dsps > allowed && `${dsps} DSP blocks, where ${allowed} may be used`,
    blockRams > (device?.blockRams?.count ?? 0) &&
      `${blockRams} of the device's ${device!.blockRams!.count} RAM blocks`,
  ].filter(Boolean);
  return needs.length > 0 ? `needs ${needs.join(' and ')}` : undefined;
}

function candidateOf(variant: Variant, { built }: Entry): Candidate {
  const { circuit, search, ports, label } = variant;
  const hardware = buildPorts(built.hardware, ports);
  const hasDsps = (circuit.device?.dsps ?? 0) > 0;
  const multipliers = multipliersIn(built.flow, search.multipliers).map((each) =>
    hasDsps ? each : { ...each, dsps: 0 },
  );
  const resources = resourcesOf(
    hardware.circuit,
    multipliers,
    pricesOf(variant),
    circuit.device ?? null,
  );
  const candidate = {
    label,
    ...resources,
    dsps: sum(multipliers.map(({ dsps }) => dsps)),
    interval: hardware.interval,
  };
  const isLate = hardware.closure?.isMet === false;
  const fault = faultOf(candidate, variant) ?? (isLate ? IS_LATE : undefined);
  return { ...candidate, ...(fault && { fault }) };
}

/** The area of the flip-flops that a filter outside memories needs for its history. */
function leastAreaOf(variant: Variant, taps: Matrix): number {
  const { input, rates = SINGLE_RATE } = variant.specification;
  if (variant.circuit.architecture.accumulates) return 0;
  const { up, down, channels } = rates;
  const words = Math.floor(taps.findLastIndex(([tap]) => tap !== 0n) / Math.max(up, down));
  const copies = channels < CHANNELS_WITHOUT_FLIP_FLOPS ? channels : 1;
  // Under a bound on the error, a word may keep few of its bits.
  const bits = variant.circuit.shaping?.rounding === 'faithful' ? input.width / 2 : input.width;
  return Math.round(words * copies * bits * pricesOf(variant).flipFlop);
}

function scoreOf(
  { area, dsps, blockRams, fault, isLowerBound }: Candidate,
  { circuit: { device } }: Variant,
): number {
  if (fault || isLowerBound) return Infinity;
  const shares = dsps / (device?.dsps || 1) + blockRams / (device?.blockRams?.count ?? 1);
  return area + BLOCK_SHARE * shares * (device?.logic ?? 0);
}

async function estimated(
  variant: Variant,
  taps: Matrix,
  search: Search,
  toBeat: number,
): Promise<Candidate> {
  const { label, structure, circuit, specification } = variant;
  const bound = {
    label,
    area: leastAreaOf(variant, taps),
    isLowerBound: true,
    dsps: 0,
    blockRams: 0,
  };
  const fault = faultOf(
    { ...bound, interval: longestBurst(cadenceOf(specification.rates ?? SINGLE_RATE)) },
    variant,
  );
  if (fault || bound.area > toBeat) return { ...bound, ...(fault && { fault }) };
  const rough = {
    ...circuit,
    isRough: true,
    clock: circuit.clock && { ...circuit.clock, isRough: true },
  };
  try {
    return candidateOf(
      variant,
      entryOf(await structure.solve(taps, { ...search, effort: 'fast' }), rough),
    );
  } catch (error) {
    if (!(error instanceof ConstantsError)) throw error;
    return { ...bound, fault: `is refused (${error.message})` };
  }
}

function refusalOf(candidates: readonly Candidate[]): ConstantsError {
  const reasons = candidates.map(({ label, fault }) => `${label} ${fault}`);
  return new ConstantsError(`No design keeps up and fits: ${reasons.join('; ')}.`);
}

/** `within` gives a variant's search what the caller knows. */
export async function buildSmallest(
  variants: readonly Variant[],
  taps: Matrix,
  within: (search: Search) => Search,
): Promise<Selected> {
  if (variants.length === 0) {
    throw new ConstantsError(
      'No architecture serves these taps under these options; drop some, or name one to learn why.',
    );
  }
  const ranked: { variant: Variant; candidate?: Candidate; score: number }[] = [];
  for (const variant of variants) {
    const toBeat = Math.min(...ranked.map(({ score }) => score));
    const candidate =
      variants.length > 1
        ? await estimated(variant, taps, within(variant.search), toBeat)
        : undefined;
    ranked.push({ variant, candidate, score: candidate ? scoreOf(candidate, variant) : 0 });
  }
  ranked.sort((a, b) => a.score - b.score || (a.candidate?.area ?? 0) - (b.candidate?.area ?? 0));

  let late: ClockError | undefined;
  for (const entry of ranked) {
    const { variant, candidate } = entry;
    // A rough retiming can miss a clock that a full one meets, and only that tells the highest.
    if (candidate?.fault && (late || candidate.fault !== IS_LATE)) continue;
    const { structure, circuit, search } = variant;
    const found = await buildChallenged(
      (given) => structure.solve(taps, given),
      within(search),
      circuit,
    );
    entry.candidate = candidateOf(variant, found);
    const others = ranked.filter((other) => other !== entry).map((other) => other.candidate!);
    if (!entry.candidate.fault)
      return { ...found, variant, candidates: [entry.candidate, ...others] };
    late ??= clockRefusalOf(found.built.hardware, circuit.clock);
  }
  throw late ?? refusalOf(ranked.map(({ candidate }) => candidate!));
}
