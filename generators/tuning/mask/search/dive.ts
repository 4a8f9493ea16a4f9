// Makes free taps whole, one after another. Those still free make up for each, and an adder is
// spent wherever it saves more of the mask's room than its price.
import { oddMagnitude } from '../../../numbers/a-operation.ts';
import { copiesOf } from '../symmetric.ts';
import type { Cholesky } from './linear-algebra.ts';
import type { Candidate, ReadySet } from './ready-set.ts';
import { GAIN, type Relaxation } from './relaxation.ts';

/** The free taps fixed on one quadratic model. More is quicker, and trusts the model further. */
const BATCH_SHARE = 0.35;
const LEAST_BATCH = 2;
/** More centres the free taps better, and slows each dive. */
const NEWTON_STEPS = 3;
/** Later taps will still move, so what an adder seems to save them counts for less. */
const LATER_SHARE = 0.5;
/** A tap that loses less than this share of the price is not worth looking for candidates. */
const LEAST_OWN_SHARE = 0.25;
/** For one tap. Each adder brings it some bits nearer. */
const MOST_ADDED = 12;

export interface DiveOptions {
  /** The length of the whole filter. */
  readonly length: number;
  /** What the taps are multiplied by, at the start. */
  readonly scale: number;
  readonly isGainFree?: boolean;
  /** Of an adder, in soft peak. */
  readonly price: number;
  /** How many adders may be spent, if no free tap becomes zero. */
  readonly spare: number;
  /** The dive is given up once its soft peak passes this. */
  readonly ceiling: number;
}

/** Where a tap would best be, in units of the last place, and the loss per unit squared elsewhere. */
interface Optimum {
  readonly target: number;
  readonly stiffness: number;
}

function lossAt({ target, stiffness }: Optimum, value: number): number {
  return stiffness * (value - target) ** 2;
}

/** The shift of a fundamental that is nearest to a target, with its sign. */
function nearestShift(fundamental: number, target: number): number {
  let value = fundamental;
  while (1.5 * value < Math.abs(target)) value *= 2;
  return target < 0 ? -value : value;
}

export class Dive {
  ready: ReadySet;
  spare: number;
  /** Every tap was fixed. */
  isComplete = false;
  /** Some tap lost more than the price of an adder, when there was none left to buy. */
  wasShort = false;
  private readonly relaxation: Relaxation;
  private readonly options: DiveOptions;

  constructor(relaxation: Relaxation, ready: ReadySet, options: DiveOptions) {
    this.relaxation = relaxation;
    this.ready = ready;
    this.options = options;
    this.spare = options.spare;
  }

  /** Fixes the taps, from the last to the first. False if it was given up. */
  run(taps: readonly number[]): boolean {
    const { relaxation, options } = this;
    const gain = options.isGainFree ? [GAIN] : [];
    for (let free = taps; free.length > 0;) {
      const curvature = relaxation.centre([...gain, ...free], NEWTON_STEPS);
      if (!(relaxation.softPeak <= options.ceiling)) return false;
      const batch = Math.max(LEAST_BATCH, Math.ceil(BATCH_SHARE * free.length));
      const left = Math.max(0, free.length - batch);
      this.fixBatch([...gain, ...free], gain.length + left, curvature);
      free = free.slice(0, left);
    }
    if (options.isGainFree) relaxation.centre(gain, NEWTON_STEPS);
    this.isComplete = true;
    return relaxation.softPeak <= options.ceiling;
  }

  /** Fixes those from `left` on. */
  private fixBatch(free: readonly number[], left: number, curvature: Cholesky): void {
    const { relaxation } = this;
    const { length } = this.options;
    const scale = this.options.scale / relaxation.stretch;
    const valueOf = (tap: number): number => (tap === GAIN ? 0 : relaxation.taps[tap]);
    const optima = free.map((tap, index) => ({
      target: valueOf(tap) * scale,
      stiffness:
        tap === GAIN ? 0 : (relaxation.sharpness * curvature.pivot(index)) / (2 * scale ** 2),
    }));
    const values = new Float64Array(free.length);
    curvature.backward(new Float64Array(free.length), (index, change) => {
      const tap = free[index];
      const before = valueOf(tap);
      const optimum = { target: (before + change) * scale, stiffness: optima[index].stiffness };
      const value =
        index < left ? optimum.target : this.choose(optimum, copiesOf(tap, length), optima, index);
      values[index] = value / scale;
      return values[index] - before;
    });
    relaxation.set(free, values);
  }

  /** The first `later` of the optima are those of the taps still to come. */
  private choose(
    optimum: Optimum,
    copies: number,
    optima: readonly Optimum[],
    later: number,
  ): number {
    const { price } = this.options;
    let added = 0;
    for (;;) {
      const value = this.ready.nearest(optimum.target);
      const loss = lossAt(optimum, value);
      this.wasShort ||= this.spare <= 0 && loss > price;
      const mayAdd = this.spare > 0 && loss > LEAST_OWN_SHARE * price;
      const candidate = mayAdd ? this.bestCandidate(optimum, optima.slice(0, later)) : null;
      if (candidate && added++ < MOST_ADDED) {
        this.ready = this.ready.with(candidate.fundamentals);
        this.spare -= candidate.fundamentals.length;
      } else if (lossAt(optimum, 0) - copies * price < loss) {
        this.spare += copies;
        return 0;
      } else return value;
    }
  }

  private bestCandidate(optimum: Optimum, later: readonly Optimum[]): Candidate | null {
    const { ready, options } = this;
    const lossOf = (each: Optimum): number => lossAt(each, ready.nearest(each.target));
    const [loss, laterLosses] = [lossOf(optimum), later.map(lossOf)];
    let [best, greatestProfit]: [Candidate | null, number] = [null, 0];
    for (const candidate of ready.candidates(Math.abs(optimum.target))) {
      const adders = candidate.fundamentals.length;
      const fundamental = oddMagnitude(candidate.value);
      let profit =
        loss -
        lossAt(optimum, Math.sign(optimum.target) * candidate.value) -
        adders * options.price;
      later.forEach((other, index) => {
        const saved = laterLosses[index] - lossAt(other, nearestShift(fundamental, other.target));
        profit += LATER_SHARE * Math.min(Math.max(saved, 0), options.price);
      });
      if (adders <= this.spare && profit > greatestProfit)
        [best, greatestProfit] = [candidate, profit];
    }
    return best;
  }
}
