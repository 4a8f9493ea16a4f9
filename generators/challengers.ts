// `best` minimises a price of the graph alone. In a small design, a graph with a higher price can
// still make the smaller circuit: its signs or polarities suit better, or its registers are cheaper
// than they look. So other graphs are built too, and the whole circuits are compared.
import type { Architecture } from './architectures/architecture.ts';
import { pipelined } from './architectures/pipelined.ts';
import { countParts } from './bits/estimate.ts';
import { fullAddersIn } from './bits/gate-count.ts';
import type { Circuit } from './circuit/circuit.ts';
import { leastBy } from './collections.ts';
import { type BitPrices, NO_FREEDOMS } from './cost/bits.ts';
import { adderCount } from './cost/model.ts';
import type { CircuitPlan } from './datapath/alternatives.ts';
import { InputError } from './errors.ts';
import { largest, sum } from './numbers/integers.ts';
import { buildArithmetic, type Built } from './passes.ts';
import { delayOf, worthOf } from './speed.ts';
import type { Search, SolvedFlow } from './structures.ts';
import { addersInAPeriod, type Clock, isNearTheLimit, periodFor } from './timing/clock.ts';

/** A pipeline that a depth limit would allow, and that is passed over for its other latency. */
export interface SmallerPipeline {
  readonly latency: number;
  /** Of the chosen design's estimated area. */
  readonly share: number;
}

export interface Entry {
  readonly solved: SolvedFlow;
  readonly built: Built;
  readonly smallerPipeline?: SmallerPipeline;
}

type Solve = (search: Search) => Promise<SolvedFlow>;

/** The quick ones. None solves an integer program, so that `best` runs where HiGHS is not served. */
const PUBLISHED = [
  'hcub',
  'rag-n',
  'bhm',
  'approx-gb',
  'numeric',
  'hcmvm',
  'h2mc',
  'hosangadi',
  'boullis',
];

/** Above so many adders, `best` leads by more than a circuit can make up, and the others are slow. */
const MOST_ADDERS = 32;
/** Above so many, a clock gets one further graph in place of two, which saves a quarter of the time. */
const MOST_ADDERS_SOUGHT_TWICE = 48;
/** The adders of all graphs that are optimised in full. The fewer a design has, the more luck counts. */
const FINALIST_ADDERS = 128;
/** Further runs of Hcub share so many adders. */
const SEEDED_ADDERS = 96;
/** A plain circuit that is so much larger than the smallest is not optimised. */
const FINALIST_MARGIN = 0.1;
/** About how much narrower than an output the adders of a truncated block are. */
const BITS_ABOVE_A_PRODUCT = 2;
/** Of the shortest period. More refuses later, and finds a few more designs at the very limit. */
const MOST_GAINED_BY_A_GRAPH = 0.03;
/** The most of the whole circuit that is given for a faster one. */
const MOST_GIVEN = 0.012;
/** A saving below this is within the area model's error, and not worth a word. */
const LEAST_SAVING_TOLD = 0.03;

/** Infinity for a circuit that nothing can price, or that misses its clock. */
function sizeOf({ hardware }: Built, { architecture, prices }: CircuitPlan): number {
  const { estimatedArea, carrySave, circuit, closure } = hardware;
  if (closure?.isMet === false) return Infinity;
  if (carrySave) return fullAddersIn(circuit);
  // Another graph gains by shorter words, which change the cycles, so only a clock lets it.
  if (architecture.digitSize && prices && closure) return serialSizeOf(circuit, prices);
  return estimatedArea?.logicCells ?? estimatedArea?.value ?? Infinity;
}

/** The position that takes a carry in counts as one more, since it takes a cell too. */
function serialSizeOf(circuit: Circuit, prices: BitPrices): number {
  const { fullBit, flipFlop } = countParts(circuit, prices.freeInversion);
  return fullBit * prices.fullBit + flipFlop * prices.flipFlop;
}

function addersOf({ blocks }: SolvedFlow): number {
  return sum(blocks.map(({ adders }) => adders));
}

function depthOf({ blocks }: SolvedFlow): number {
  return largest(blocks.map(({ depth }) => depth));
}

function stagesOf({ graphs }: SolvedFlow): number {
  return largest(graphs.flatMap(({ schedule }) => schedule?.stages ?? []));
}

/** The searches of `best` for other prices stand in for the algorithms that solve integer programs. */
function challengesOf(search: Search, own: SolvedFlow): Partial<Search>[] {
  const { architecture, maxDepth, seed = 1, costOf } = search;
  const withFreeRegisters: typeof costOf = (...given) => ({
    ...costOf(...given),
    register: () => 0,
  });
  // A block must give each output its sign, but the nodes before them may hold negatives.
  const withFreeSigns: typeof costOf = (input, freedoms = NO_FREEDOMS) =>
    withFreeRegisters(input, { ...freedoms, signs: true });
  const isPipelined = architecture?.addersPerStage !== undefined;
  const isCarrySave = architecture?.savesCarries;
  const seeds = Array.from({ length: SEEDED_ADDERS / addersOf(own) }, (_, at) => seed + at);
  return [
    ...[...PUBLISHED, ...(isCarrySave ? ['recode'] : [])].map((algorithm) => ({ algorithm })),
    ...seeds.map((next) => ({
      algorithm: 'hcub',
      seed: next,
      maxDepth: maxDepth ?? (isPipelined ? depthOf(own) : undefined),
    })),
    { costOf: isPipelined ? withFreeRegisters : adderCount, effort: 'fast' },
    ...(isCarrySave ? [{ maxDepth: 'min', effort: 'fast' } as const] : []),
    { costOf: withFreeSigns, seed: seed + 1, effort: 'fast' },
  ];
}

/** A clock cuts a deep graph more often, and each cut takes registers. */
function challengesFor(
  clock: Clock,
  { pricesAddersAlone }: Architecture,
  own: SolvedFlow,
): Partial<Search>[] {
  const shallowest = { maxDepth: 'min' } as const;
  if (!pricesAddersAlone) return [shallowest];
  const asPipeline = { architecture: pipelined({ addersPerStage: addersInAPeriod(clock) }) };
  return addersOf(own) > MOST_ADDERS_SOUGHT_TWICE ? [asPipeline] : [shallowest, asPipeline];
}

/** Cuts leave an adder about as long as an output, whatever its shifts, so the count matters more. */
function challengesOfCuts(
  { costOf, architecture }: Search,
  { hardware }: Built,
): Partial<Search>[] {
  const keptBits = largest(hardware.dataOutputs.map(({ width }) => width)) - BITS_ABOVE_A_PRODUCT;
  const cappedAt =
    (bits: number): typeof costOf =>
    (...given) => {
      const model = costOf(...given);
      const most = Math.max(bits, 1) * model.cells.fullAdder;
      return { ...model, cheapestBit: 0, adder: (shape) => Math.min(model.adder(shape), most) };
    };
  const counted = architecture?.pricesAddersAlone ? [{ costOf: adderCount }] : [];
  return [{ costOf: cappedAt(keptBits), effort: 'fast' }, ...counted];
}

/** Each once. A pipeline keeps its latency, unless a depth limit offers more. */
async function challengersOf(
  own: SolvedFlow,
  search: Search,
  solve: Solve,
  challenges: readonly Partial<Search>[],
): Promise<SolvedFlow[]> {
  const keyOf = ({ graphs }: SolvedFlow): string =>
    JSON.stringify(graphs.map(({ graph, schedule }) => [graph, schedule]));
  const found = new Map([[keyOf(own), own]]);
  for (const challenge of challenges) {
    if (search.expired?.()) break;
    const other = await solve({ ...search, ...challenge, known: undefined }).catch(
      (error: unknown) => {
        if (error instanceof InputError) return own;
        throw error;
      },
    );
    const isInTime =
      search.maxDepth !== undefined || challenge.architecture || stagesOf(other) <= stagesOf(own);
    if (isInTime && !found.has(keyOf(other))) found.set(keyOf(other), other);
  }
  return [...found.values()].slice(1);
}

function finalistsOf(
  own: SolvedFlow,
  others: readonly SolvedFlow[],
  plan: CircuitPlan,
): SolvedFlow[] {
  if (plan.clock && others.length === 1) return [...others];
  // The optimisation removes most inverters, so they say nothing yet.
  const prices = plan.optimisation && { ...plan.optimisation.prices, inverter: 0 };
  const plain = {
    ...plan,
    isRough: true,
    optimisation: prices && { prices, techniques: [] },
    clock: plan.clock && { ...plan.clock, isRough: true },
  };
  const sizes = new Map(
    [own, ...others].map((each) => [each, sizeOf(buildArithmetic(each.flow, plain), plan)]),
  );
  const limit = Math.min(...sizes.values()) * (1 + FINALIST_MARGIN);
  const close = others.filter((each) => sizes.get(each)! <= limit);
  return close
    .sort((a, b) => sizes.get(a)! - sizes.get(b)!)
    .slice(0, Math.max(FINALIST_ADDERS / addersOf(own), 1));
}

/** `generic` stands for what is written without this tool, so its adders are left to synthesis. */
export function entryOf(solved: SolvedFlow, plan: CircuitPlan): Entry {
  const [{ algorithm, multipliers }] = solved.blocks;
  const isPlain = algorithm === 'generic' && !plan.architecture.accumulates;
  const leavesAdders = solved.multiplexed ? multipliers > 0 : isPlain;
  return { solved, built: buildArithmetic(solved.flow, { ...plan, leavesAdders }) };
}

function isWorthChallenging({ solved, built }: Entry, search: Search, plan: CircuitPlan): boolean {
  const { blocks, graphs } = solved;
  const isForArea = blocks[0].algorithm === 'best' && !search.costOf(search.input).countsAdders;
  const isPriced = graphs.length > 0 && search.multipliers.count === 0;
  return isForArea && addersOf(solved) >= 2 && isPriced && sizeOf(built, plan) < Infinity;
}

/** Users count a design's cycles. Only a clock, or a pipeline's depth limit, lets those change. */
function keepsTiming(other: Entry, own: Entry, { maxDepth }: Search, plan: CircuitPlan): boolean {
  if (plan.clock || (maxDepth !== undefined && plan.architecture.addersPerStage)) return true;
  const [a, b] = [other.built.hardware, own.built.hardware];
  return a.latency === b.latency && a.interval === b.interval;
}

function smallerPipelineAmong(
  entries: readonly Entry[],
  size: number,
  plan: CircuitPlan,
): SmallerPipeline | undefined {
  const smallest = leastBy(entries, ({ built }) => sizeOf(built, plan));
  if (!smallest || !plan.architecture.addersPerStage) return undefined;
  const share = sizeOf(smallest.built, plan) / size;
  const { latency } = smallest.built.hardware;
  return share < 1 - LEAST_SAVING_TOLD ? { latency, share } : undefined;
}

/** Only then is a quick graph worth its time. An architecture with loops has lower limits of its own. */
function mayBeOutOfReach({ effort }: Search, { clock, architecture }: CircuitPlan): boolean {
  if (!clock || effort === 'fast' || architecture.accumulates) return false;
  return Boolean(architecture.digitSize ?? architecture.fold) || isNearTheLimit(clock);
}

function misses({ built }: Entry): boolean {
  return built.hardware.closure?.isMet === false;
}

function isFarTooSlow({ built }: Entry, clock: Clock): boolean {
  return built.hardware.closure!.estimatedNs > periodFor(clock) * (1 + MOST_GAINED_BY_A_GRAPH);
}

/** The search's own design, unless that is a small one of `best` which another graph makes smaller. */
export async function buildChallenged(
  solve: Solve,
  search: Search,
  plan: CircuitPlan,
): Promise<Entry> {
  const quick =
    mayBeOutOfReach(search, plan) && entryOf(await solve({ ...search, effort: 'fast' }), plan);
  if (quick && isFarTooSlow(quick, plan.clock!)) return quick;
  const own = entryOf(await solve(search), plan);
  // A refusal names the highest clock of the quick graph, so that must be met too.
  const first = quick && misses(own) && !misses(quick) ? quick : own;
  if (!isWorthChallenging(first, search, plan)) return first;
  const isCut = first.built.hardware.closure?.isRetimed && search.maxDepth === undefined;
  const challenges = [
    ...(isCut ? challengesFor(plan.clock!, plan.architecture, first.solved) : []),
    ...(first.built.flow.isTruncated ? challengesOfCuts(search, first.built) : []),
    ...(addersOf(first.solved) <= MOST_ADDERS ? challengesOf(search, first.solved) : []),
  ];
  if (challenges.length === 0) return first;

  const others = await challengersOf(first.solved, search, solve, challenges);
  const finalists = finalistsOf(first.solved, others, plan).map((other) => {
    const blocks = other.blocks.map((block) => ({ ...block, algorithm: 'best' }));
    return entryOf({ ...other, blocks }, plan);
  });
  const timely = finalists.filter((entry) => keepsTiming(entry, first, search, plan));
  const sized = [first, ...timely].map((entry) => {
    const size = sizeOf(entry.built, plan);
    const { circuit } = entry.built.hardware;
    // A clock is met by all, and more speed is worth nothing.
    const delay = plan.clock ? 1 : delayOf(() => circuit, depthOf(entry.solved), search.delayModel);
    return { ...entry, size, score: worthOf(size, delay) };
  });
  const limit = Math.min(...sized.map(({ size }) => size)) * (1 + MOST_GIVEN);
  const close = sized.filter(({ size }) => size <= limit);
  const chosen = close.reduce((a, b) => (b.score < a.score ? b : a));
  const untimely = finalists.filter((entry) => !timely.includes(entry));
  return { ...chosen, smallerPipeline: smallerPipelineAmong(untimely, chosen.size, plan) };
}
