// Test words for a filter with rates, channels or lanes, or with few cycles to spend on them.
import type { Behaviour } from '../../generators/behaviour.ts';
import { inRows } from '../../generators/collections.ts';
import { SINGLE_RATE } from '../../generators/dataflow/rates.ts';
import type { Design } from '../../generators/design.ts';
import type { Random } from '../../generators/numbers/random.ts';
import type { Sample } from './reference.ts';
import type { TestSamples } from './vectors.ts';

type Filter = Behaviour & { kind: 'filter' };

/** For each uniform word that is asked for. More test a slow design further, and take as much longer. */
const CYCLES_PER_VECTOR = 40;
/** Of the phases of the taps, and of a decimator's input, that are driven to their extremes. */
const MOST_PHASES = 8;

/** The words that a result can depend on, before its own. */
export function historyOf(behaviour: Behaviour): number {
  if (behaviour.kind !== 'filter') return 0;
  const { up, channels, lanes } = behaviour.rates ?? SINGLE_RATE;
  return Math.ceil((behaviour.taps.length - 1) / (up * lanes)) * channels;
}

export function isQueued({ behaviour, spacing }: Design): boolean {
  return behaviour.kind === 'filter' && (behaviour.rates !== undefined || spacing !== undefined);
}

/** Plain filters that each stand for one phase, and one place among a decimator's inputs. */
function plainFiltersOf({ taps, rates = SINGLE_RATE, ...rest }: Filter): Filter[] {
  return Array.from(
    { length: Math.min(Math.max(rates.up, rates.down), MOST_PHASES) },
    (_, phase) => ({
      ...rest,
      taps: taps.filter((_, at) => at % rates.up === phase % rates.up),
    }),
  ).filter((filter) => filter.taps.length > 0);
}

/**
 * `samplesFor` gives a plain filter's samples. Each channel gets the directed ones at another delay,
 * so that no two agree. They follow the uniform ones, for as long as there are cycles.
 */
export function queuedWords(
  design: Design,
  count: number,
  random: Random,
  samplesFor: (filter: Filter, count: number) => TestSamples,
): TestSamples {
  const behaviour = design.behaviour as Filter;
  const { down, channels, lanes } = behaviour.rates ?? SINGLE_RATE;
  const [first, ...others] = plainFiltersOf(behaviour);
  const affordable = Math.max((count * CYCLES_PER_VECTOR) / design.interval, 2 * channels * down);
  const uniformFrames = Math.ceil(Math.min(count, affordable / 2) / channels);
  const { samples, uniform } = samplesFor(first, uniformFrames * channels * lanes);
  const drawn = samples.slice(uniform.from, uniform.to).flat();
  const directed = [
    ...samples.slice(0, uniform.from),
    ...others.flatMap((filter) => {
      const own = samplesFor(filter, 0);
      return [
        ...Array.from({ length: random.below(down) }, () => samples[0]),
        ...own.samples.slice(0, own.uniform.from),
      ];
    }),
    ...samples.slice(uniform.to),
  ].flat();
  const frames = Math.min(
    Math.ceil(directed.length / lanes),
    Math.ceil(affordable / channels) - uniformFrames,
  );
  const later = Array.from({ length: frames * channels }, (_, word): Sample => {
    const start = (Math.floor(word / channels) + (word % channels) * down) * lanes;
    return Array.from({ length: lanes }, (_, lane) => directed[(start + lane) % directed.length]);
  });
  return {
    samples: [...inRows(drawn, lanes), ...later],
    uniform: { from: 0, to: uniformFrames * channels },
  };
}
