// The terms in which a conclusion is stated.

/** One design of the tutorial's experiment on one target. */
export interface Point {
  readonly filter: number;
  readonly form: string;
  readonly design: string;
  readonly inputWidth: number;
  readonly target: string;
}

export interface Figure extends Point {
  readonly metric: string;
}

export interface Comparison {
  readonly figures: readonly Figure[];
  /** Takes the figures' values in their order. */
  holds(values: readonly number[]): boolean;
}

/** Other figures on which the same comparisons are made. */
export interface StandIn {
  readonly name: string;
  readonly replaces: Partial<Figure>;
}

export interface Conclusion {
  readonly sentence: string;
  readonly comparisons: readonly Comparison[];
  /** The sentence claims only that there is such a case. */
  readonly needsOnlyOne?: boolean;
  /** What open tools cannot give. */
  readonly lacking?: string;
  readonly standIn?: StandIn;
}

/** Every combination of these values. */
export type Scope = { readonly [Axis in keyof Point]: readonly Point[Axis][] };

/** What differs between the figures of one comparison. */
export type Variants = readonly Partial<Point>[];

export const forms = (...labels: string[]): Variants => labels.map((form) => ({ form }));
export const designs = (...labels: string[]): Variants => labels.map((design) => ({ design }));
export const targets = (...labels: string[]): Variants => labels.map((target) => ({ target }));
export const widths = (...bits: number[]): Variants => bits.map((inputWidth) => ({ inputWidth }));

function pointsOf(scope: Scope, varied: Partial<Point>): Point[] {
  let points: object[] = [{}];
  for (const [axis, values] of Object.entries(scope)) {
    if (axis in varied) continue;
    points = points.flatMap((point) => values.map((value) => ({ ...point, [axis]: value })));
  }
  return points as Point[];
}

/** A comparison of the variants for each combination of the scope's other axes. */
export function compare(
  metric: string,
  scope: Scope,
  variants: Variants,
  holds: Comparison['holds'],
): Comparison[] {
  return pointsOf(scope, variants[0]).map((point) => ({
    figures: variants.map((variant) => ({ ...point, ...variant, metric })),
    holds,
  }));
}

/** Each variant is under the next. A tie does not count. */
export function rising(metric: string, scope: Scope, variants: Variants): Comparison[] {
  return variants
    .slice(1)
    .flatMap((next, at) => compare(metric, scope, [variants[at], next], ([a, b]) => a < b));
}

/** One of the winners is under all the rivals. */
export function least(
  metric: string,
  scope: Scope,
  winners: Variants,
  rivals: Variants,
): Comparison[] {
  return compare(
    metric,
    scope,
    [...winners, ...rivals],
    (values) =>
      Math.min(...values.slice(0, winners.length)) < Math.min(...values.slice(winners.length)),
  );
}

/** Each of the inner variants lies between the two ends, whichever of those is the greater. */
export function between(
  metric: string,
  scope: Scope,
  inner: Variants,
  ends: Variants,
): Comparison[] {
  const isInside = ([value, a, b]: readonly number[]): boolean =>
    Math.min(a, b) <= value && value <= Math.max(a, b);
  return inner.flatMap((variant) => compare(metric, scope, [variant, ...ends], isInside));
}
