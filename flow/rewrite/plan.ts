// Decides, region by region, whether a replacement is worth it.
import { sum } from '../../generators/numbers/integers.ts';
import type { LinearCells, Operation } from './regions/operations.ts';
import { productsOf, type Region, stagesOf } from './regions/regions.ts';
import type { Builder, Replacement } from './replacement/build.ts';
import { problemOf } from './replacement/problem.ts';
import { pricesOf, type Settings } from './replacement/settings.ts';
import { multiplierArea, type Size, stockSize } from './stock.ts';

type Verdict =
  | { readonly kind: 'rewritten'; readonly replacement: Replacement; readonly after: Size }
  | { readonly kind: 'no-smaller'; readonly after: Size }
  | { readonly kind: 'too-deep'; readonly leastDepth: number }
  | { readonly kind: 'too-slow'; readonly highestMhz: number }
  | { readonly kind: 'within-multipliers' }
  | { readonly kind: 'not-replaceable'; readonly obstacle: string };

export type Decision = Verdict & { readonly region: Region; readonly before: Size };

export interface Candidate {
  readonly linear: LinearCells;
  readonly region: Region;
  /** How often its module is built. */
  readonly instances: number;
  /** For the products of its module that Yosys would build as one, each one's part of that. */
  readonly shares: ReadonlyMap<Operation, number>;
  /** Why a region of its module cannot be taken out of the design's text. */
  readonly obstacleOf: (region: Region) => string | undefined;
}

/** In adder bits. More forgoes small savings; less trusts estimates of a few gates. */
const LEAST_SAVING = 3;

function sizeAfter(decision: Decision): Size {
  return decision.kind === 'rewritten' ? decision.after : decision.before;
}

function totalAfter(decisions: readonly Decision[]): Size {
  const sizes = decisions.map(sizeAfter);
  return { area: sum(sizes.map(({ area }) => area)), dsps: sum(sizes.map(({ dsps }) => dsps)) };
}

export class Planner {
  private readonly settings: Settings;
  private readonly build: Builder;

  constructor(settings: Settings, build: Builder) {
    this.settings = settings;
    this.build = build;
  }

  /** For each candidate, what becomes of it, or of its stages. */
  plan(candidates: readonly Candidate[], multipliers: number): Promise<Decision[][]> {
    return this.share(candidates, multipliers, (...given) => this.wholeOrInStages(...given));
  }

  /** Each gets a share, by its area, of the multipliers that the larger ones have left. */
  private async share(
    candidates: readonly Candidate[],
    multipliers: number,
    decide: (candidate: Candidate, before: Size, multipliers: number) => Promise<Decision[]>,
  ): Promise<Decision[][]> {
    const sizes = candidates.map(({ region, shares }) =>
      stockSize(region, this.settings.target, shares),
    );
    const weights = candidates.map(({ instances }, at) => instances * (sizes[at].area + 1));
    const decisions = candidates.map((): Decision[] => []);
    let [left, weightLeft] = [multipliers, sum(weights)];
    for (const at of [...candidates.keys()].sort((a, b) => sizes[b].area - sizes[a].area)) {
      const { instances } = candidates[at];
      const share = Math.ceil((left * weights[at]) / weightLeft / instances);
      const allowed = Math.min(share, Math.floor(left / instances));
      decisions[at] = await decide(candidates[at], sizes[at], allowed);
      left = Math.max(left - instances * totalAfter(decisions[at]).dsps, 0);
      weightLeft -= weights[at];
    }
    return decisions;
  }

  private async wholeOrInStages(
    candidate: Candidate,
    before: Size,
    multipliers: number,
  ): Promise<Decision[]> {
    const { linear, region } = candidate;
    const whole = await this.decide(candidate, before, multipliers);
    const isIrreplaceable = whole.kind === 'not-replaceable';
    const stages = isIrreplaceable ? this.replaceableProducts(candidate) : stagesOf(linear, region);
    if (stages === null || whole.kind === 'within-multipliers') return [whole];
    // Stages that each meet a clock need not do so in a row.
    if (this.settings.clock && !isIrreplaceable) return [whole];
    const parts = stages.map((stage) => ({ ...candidate, region: stage, instances: 1 }));
    const staged = (
      await this.share(parts, multipliers, async (...given) => [await this.decide(...given)])
    ).flat();
    if (isIrreplaceable) return staged;
    const [first, second] = [[whole], staged].map((decisions) => ({
      excess: Math.max(totalAfter(decisions).dsps - multipliers, 0),
      saving: sum(decisions.map((each) => each.before.area - sizeAfter(each).area)),
    }));
    return (first.excess - second.excess || second.saving - first.saving) > 0 ? staged : [whole];
  }

  /** The products without their sums. One that cannot be replaced holds back no other. */
  private replaceableProducts({ linear, region, obstacleOf }: Candidate): Region[] | null {
    const singles = productsOf(linear, region, () => true);
    const irreplaceable = singles.filter((each) => obstacleOf(each) !== undefined);
    if (irreplaceable.length === singles.length) return null;
    const apart = new Set(
      irreplaceable.flatMap(({ values }) => values.map(({ operation }) => operation)),
    );
    return productsOf(linear, region, (operation) => apart.has(operation));
  }

  private async decide(candidate: Candidate, before: Size, multipliers: number): Promise<Decision> {
    const { region } = candidate;
    if (before.dsps > 0 && before.dsps <= multipliers) {
      return { region, before, kind: 'within-multipliers' };
    }
    const obstacle = candidate.obstacleOf(region);
    if (obstacle !== undefined) return { region, before, kind: 'not-replaceable', obstacle };
    const replacement = await this.build(problemOf(region), multipliers);
    if ('leastDepth' in replacement) return { region, before, kind: 'too-deep', ...replacement };
    if ('highestMhz' in replacement) return { region, before, kind: 'too-slow', ...replacement };
    const { target } = this.settings;
    const area = replacement.area + multiplierArea(replacement.cells, target);
    const after = { area, dsps: replacement.dsps };
    const margin = LEAST_SAVING * pricesOf(target).fullBit;
    return after.area + margin < before.area || after.dsps < before.dsps
      ? { region, before, kind: 'rewritten', replacement, after }
      : { region, before, kind: 'no-smaller', after };
  }
}
