// What the test bench drives in each cycle, and when it looks for what.
import type { Design } from '../../generators/design.ts';
import type { Random } from '../../generators/numbers/random.ts';
import { withBackPressure } from './back-pressure.ts';
import { lastWordsOf, type Sample } from './reference.ts';
import { historyOf, isQueued } from './words.ts';

export interface Cycle {
  /** The values of the ports that come before the data inputs. A reset is 1 where it acts. */
  readonly controls: readonly number[];
  readonly data: Sample;
  /** The number of the sample that starts here, where its result is to be checked. */
  readonly sample?: number;
  /** The number of the result that must start here. */
  readonly due?: number;
}

/** From `from` up to, but without, `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** After each sample. More tests more pauses, and fewer long runs at the full rate. */
const GAP_CHANCE = 0.05;
/** More catch a later stray result, and lengthen the simulation. */
const TRAILING_CYCLES = 4;

/** Of the junk before the reset. A slow design's memories are then not full, but already not empty. */
const MOST_FILLING_CYCLES = 20_000;

/** A whole word at once; or held through the slots; or its digits with a mark on the last. */
function cyclesOf(design: Design, data: Sample, sample?: number): Cycle[] {
  const { holdsSamples, portDigits, interval } = design;
  if (portDigits === undefined && !holdsSamples) {
    return [{ controls: [], data, sample }];
  }
  return Array.from({ length: interval }, (_, step) => ({
    controls: [portDigits ? Number(step === interval - 1) : step],
    data: data.map((value) => value >> BigInt(step * (portDigits ?? 0))),
    sample: step === 0 ? sample : undefined,
  }));
}

/** With no reset, the delays are first filled with zeros. A serial design needs one `last` before. */
function bareSchedule(design: Design, samples: readonly Sample[]): Cycle[] {
  const zeroWord = cyclesOf(
    design,
    samples[0].map(() => 0n),
  );
  const zeros = (count: number): Cycle[] => new Array<Cycle[]>(count).fill(zeroWord).flat();
  return [
    ...(design.portDigits === undefined ? [] : zeroWord.slice(-1)),
    ...zeros(historyOf(design.behaviour)),
    ...samples.flatMap((data, sample) => cyclesOf(design, data, sample)),
    ...zeros(design.latency),
  ];
}

/** The results of a frame can all be waiting when its last word has come. */
function drainingCycles(design: Design): number {
  return isQueued(design)
    ? 2 * (design.channels ?? 1) * Math.max(design.interval, design.spacing ?? 1)
    : 0;
}

/** Fills the design with junk, resets it for one cycle, then offers the samples with random gaps. */
function streamSchedule(
  design: Design,
  samples: readonly Sample[],
  random: Random,
  gapless: Span,
): Cycle[] {
  const junk = (count: number, reset: boolean, valid: boolean): Cycle[] =>
    Array.from({ length: count }, () => ({
      controls: [reset, valid].map(Number),
      data: random.pick(samples),
    }));
  const whole = (historyOf(design.behaviour) + 1) * design.interval + design.latency;
  // With phases or channels, the reset also comes at some place within a period.
  const filling = isQueued(design)
    ? Math.min(whole, MOST_FILLING_CYCLES) + random.below(8 * design.interval)
    : whole;
  const offers = samples.flatMap((data, sample) => [
    { controls: [0, 1], data, sample },
    // What is offered within the interval must not be taken.
    ...junk(design.interval - 1, false, random.chance(0.5)),
    ...junk(
      (sample < gapless.from || sample >= gapless.to) && random.chance(GAP_CHANCE)
        ? 1 + random.below(3)
        : 0,
      false,
      false,
    ),
  ]);
  return [
    ...junk(1, true, false),
    ...junk(filling, false, true),
    ...junk(1, true, true),
    // Nothing is taken at the first edge after an asynchronous reset.
    ...junk(Number(design.reset?.isAsync === true), false, true),
    ...offers,
    ...junk(design.latency + drainingCycles(design) + TRAILING_CYCLES, false, false),
  ];
}

export function scheduleOf(
  design: Design,
  samples: readonly Sample[],
  random: Random,
  gapless: Span,
): Cycle[] {
  const driven =
    design.interface === 'bare'
      ? bareSchedule(design, samples)
      : streamSchedule(design, samples, random, gapless);
  const starts = driven.flatMap(({ sample }, cycle) => (sample === undefined ? [] : [cycle]));
  const lasts = lastWordsOf(design.behaviour, samples.length);
  const cycles = [...driven];
  let free = 0;
  lasts.forEach((word, due) => {
    const cycle = Math.max(starts[word] + design.latency, free);
    cycles[cycle] = { ...driven[cycle], due };
    free = cycle + (design.spacing ?? 1);
  });
  return design.interface === 'axis'
    ? withBackPressure(cycles, random, resultsOf(gapless, lasts))
    : cycles;
}

/** The results that those words complete. */
export function resultsOf({ from, to }: Span, lastWords: readonly number[]): Span {
  const before = (word: number): number => lastWords.filter((last) => last < word).length;
  return { from: before(from), to: before(to) };
}
