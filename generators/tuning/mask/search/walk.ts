// Ruin and recreate on integer taps. The walk holds a filter with one adder fewer than its best,
// and lowers that filter's soft peak until it keeps the mask.
import type { Random } from '../../../numbers/random.ts';
import { acceptanceThreshold } from '../../../search/annealing.ts';
import type { Budget } from '../../../search/budget.ts';
import { nonZero } from '../symmetric.ts';
import { Dive } from './dive.ts';
import { greatestMagnitude, type Grid } from './grid.ts';
import { GREATEST_VALUE, ReadySet } from './ready-set.ts';
import { Relaxation } from './relaxation.ts';
import { repair } from './repair.ts';
import { type Ruin, ruin, totalAdders } from './ruin.ts';
import type { Sparse } from './thinning.ts';

/** Of the soft peak, times the room. More is nearer to the true peak, and harder to centre. */
const SHARPNESS = 4;
/** In shares of the room. More roams further, and settles less. */
const TEMPERATURE = 0.01;
/** The excess, in rooms, and the steps of a repair. More saves more near misses, slowly. */
const REPAIRED_EXCESS = 0.3;
const REPAIR_STEPS_PER_TAP = 2;
/** More adapts the price of an adder sooner, and overshoots. */
const PRICE_STEP = 1.1;
/** Until a filter keeps the mask, the price falls and Q rises. Faster costs more adders. */
const PRICE_FALL = 0.6;
const STEPS_PER_BIT = 8;
/** In units of the last place. Doubles leave far less than this on a value of 26 bits. */
const ROUNDING_NOISE = 1e-5;
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_STEP = 20_000;
/** Times the square of the length. */
const WORK_PER_CONFIRMATION = 20;

export interface Setting {
  readonly grid: Grid;
  readonly budget: Budget;
  readonly random: Random;
  readonly maxDepth: number;
  readonly isGainFree?: boolean;
  /** Of the whole filter, where that and not its adders decides. */
  readonly areaOf?: (fitted: Fitted) => number;
}

/** The half of a symmetric filter of integers, with a gain of `gain` times 2^fracBits. */
export interface Fitted {
  readonly values: Int32Array;
  readonly fracBits: number;
  readonly gain: number;
  /** Of the filter that the values are the half of, with any zeros at its ends. */
  readonly length: number;
  readonly ready: ReadySet;
  /** Of the block and of the taps. */
  readonly adders: number;
}

export interface Scaling extends Pick<Fitted, 'fracBits' | 'gain'> {
  readonly mostBits: number;
}

interface State {
  readonly taps: Float64Array;
  readonly gain: number;
  readonly errors: Float64Array;
  /** Of the grid, when the errors were taken. */
  readonly version: number;
  readonly softPeak: number;
  readonly ready: ReadySet;
  /** Infinity while the taps are not whole. */
  readonly adders: number;
}

/** About how many more adders a block needs for each further bit of precision in its taps. */
export function addersPerBit(count: number): number {
  return 1.5 + count / 30;
}

export class Walk {
  /** With the fewest adders. */
  best: Fitted | null = null;
  /** Of all that were the best in their turn, the one of least area, or else the last. */
  cheapest: { readonly fitted: Fitted; readonly cost: number } | null = null;
  private readonly setting: Setting;
  private readonly sparse: Sparse;
  private fracBits: number;
  private mostBits: number;
  private current: State;
  private price: number;
  /** The most adders that the walk's filter may have. */
  private cap = Infinity;
  private steps = 0;

  constructor(setting: Setting, sparse: Sparse, { fracBits, gain, mostBits }: Scaling) {
    this.setting = setting;
    this.sparse = sparse;
    this.fracBits = fracBits;
    this.mostBits = mostBits;
    this.price = sparse.room / addersPerBit(sparse.count);
    this.current = this.stateOf(sparse.taps, gain, this.readySetOf([], gain), Infinity);
  }

  /** From 0 to 1: how far the filter that it holds is from keeping the mask. */
  get shortfall(): number {
    const excess = Math.max(0, greatestMagnitude(this.current.errors) - 1);
    return excess / (excess + this.sparse.room);
  }

  step(): void {
    const { grid, budget, random } = this.setting;
    budget.spent += WORK_PER_STEP;
    if (!this.best) this.loosen();
    if (this.current.version !== grid.version) {
      const { taps, gain, ready, adders } = this.current;
      this.current = this.stateOf(taps, gain, ready, adders);
    }
    const { current, cap } = this;
    const isForced = current.adders === Infinity || current.adders > cap;
    const allowed = acceptanceThreshold(TEMPERATURE * this.sparse.room, random);
    const ruined = this.ruin();
    const next = ruined && this.recreate(ruined, isForced ? Infinity : current.softPeak + allowed);
    if (!next) return;
    this.current = next;
    if (isForced || next.softPeak < current.softPeak) this.finish(next);
  }

  /** Goes on with a bit less than its best has, and as many adders. */
  coarsen(): void {
    const { values, fracBits, gain, ready, adders } = this.best!;
    const taps = Float64Array.from(values, (value) => value / (gain * 2 ** fracBits));
    this.fracBits = fracBits - 1;
    this.cap = adders;
    this.current = this.stateOf(taps, gain, this.readySetOf(ready.fundamentals, gain), Infinity);
  }

  private scaleAt(gain: number): number {
    return gain * 2 ** this.fracBits;
  }

  /** A whole value must come back whole, though the scale is no power of two. */
  private valuesOf({ taps, gain }: Pick<State, 'taps' | 'gain'>): Float64Array {
    const scale = this.scaleAt(gain);
    return taps.map((tap) => {
      const whole = Math.round(tap * scale);
      return Math.abs(tap * scale - whole) < ROUNDING_NOISE ? whole : tap * scale;
    });
  }

  private get sharpness(): number {
    return SHARPNESS / this.sparse.room;
  }

  private readySetOf(fundamentals: readonly number[], gain: number): ReadySet {
    const { maxDepth, budget } = this.setting;
    const greatest = greatestMagnitude(this.sparse.taps) * this.scaleAt(gain);
    const limit = Math.min(Math.ceil(2 * greatest) + 2, GREATEST_VALUE);
    return new ReadySet(fundamentals, { limit, maxDepth, budget });
  }

  private stateOf(taps: Float64Array, gain: number, ready: ReadySet, adders: number): State {
    const { grid, budget } = this.setting;
    const { errors, softPeak } = new Relaxation(grid, budget, this.sharpness, taps);
    return { taps, gain, errors, softPeak, ready, adders, version: grid.version };
  }

  private loosen(): void {
    if (this.steps++ === 0) return;
    this.price *= PRICE_FALL;
    if (this.steps % STEPS_PER_BIT > 0 || this.fracBits >= this.mostBits) return;
    this.fracBits++;
    const { gain } = this.current;
    this.current = this.stateOf(this.sparse.taps, gain, this.readySetOf([], gain), Infinity);
  }

  private ruin(): Ruin | null {
    const { grid, random } = this.setting;
    const { ready, adders } = this.current;
    const built = { values: this.valuesOf(this.current), ready, length: grid.length };
    const freesAll = adders === Infinity || (!this.best && random.chance(0.5));
    return ruin(built, { cap: this.cap, freesAll, movesZeros: this.best !== null }, random);
  }

  private recreate({ ready, zeroed, free, spare }: Ruin, ceiling: number): State | null {
    const { grid, budget, random, isGainFree } = this.setting;
    const { current } = this;
    const scale = this.scaleAt(current.gain);
    const relaxation = new Relaxation(grid, budget, this.sharpness, current.taps, current.errors);
    relaxation.set(zeroed, new Float64Array(zeroed.length));
    const price = this.price * 2 ** (2 * random.fraction() - 1);
    const options = { length: grid.length, scale, price, spare, ceiling, isGainFree };
    const dive = new Dive(relaxation, ready, options);
    const isDone = dive.run(free);
    if (this.best && spare > 0 && dive.isComplete) this.adjustPrice(dive);
    if (!isDone) return null;

    const { taps, errors, softPeak } = relaxation;
    const gain = current.gain / relaxation.stretch;
    if (isGainFree && !(gain > 0 && this.scaleAt(gain) <= 2 ** this.mostBits)) return null;
    const pruned = dive.ready.prunedTo(Int32Array.from(this.valuesOf({ taps, gain })));
    const present = nonZero(taps);
    if (present.length === 0) return null;
    const adders = totalAdders(pruned, present, grid.length);
    return { taps, gain, errors, softPeak, ready: pruned, adders, version: grid.version };
  }

  /** Towards the price at which a dive spends just the adders that it may. */
  private adjustPrice({ spare, wasShort }: Dive): void {
    if (spare > 0) this.price /= PRICE_STEP;
    else if (wasShort) this.price *= PRICE_STEP;
  }

  /** Takes the state as the best, if it keeps the mask or can be repaired to. */
  private finish({ taps, gain, errors, ready, adders }: State): void {
    const { grid, budget, areaOf } = this.setting;
    const scale = this.scaleAt(gain);
    const { room } = this.sparse;
    const peak = greatestMagnitude(errors);
    if (peak > 1 + REPAIRED_EXCESS * room) return;
    const start = Int32Array.from(this.valuesOf({ taps, gain }));
    const steps = REPAIR_STEPS_PER_TAP * taps.length;
    const options = { grid, budget, ready, scale, room };
    const values = peak <= 1 ? start : repair(start, errors, steps, options);
    if (!values) return;
    const repaired = Float64Array.from(values, (value) => value / scale);
    budget.spent += WORK_PER_CONFIRMATION * grid.length ** 2;
    if (!grid.confirms(repaired)) return;
    const fitted = { values, fracBits: this.fracBits, gain, length: grid.length, ready, adders };
    const cost = areaOf?.(fitted) ?? adders;
    this.best = fitted;
    if (cost <= (this.cheapest?.cost ?? Infinity)) this.cheapest = { fitted, cost };
    this.cap = adders - 1;
    this.current = this.stateOf(repaired, gain, ready, adders);
  }
}
