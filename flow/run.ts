// One run, behind the commands, the harness and the library: generate, verify, measure. It needs
// nothing of Node, since the caller brings the steps that use tools.
import { buildDesign, buildGraph, type Design, type Solved } from '../generators/design.ts';
import { ClockError } from '../generators/errors.ts';
import type { Product } from '../generators/options/entry.ts';
import type { Options } from '../generators/options/table.ts';
import { type Plan, plan } from '../generators/plan.ts';
import type { RunOutside } from '../generators/solvers/outside/module.ts';
import { sourcesOf } from '../generators/sources.ts';
import { specificationOf } from '../generators/specification.ts';
import type { Constants } from '../generators/tuning/choose.ts';
import { greatestMargin, isOnlyLate, tighterMargin, withVerdict } from './closure.ts';
import type { Measurement } from './measure/measure.ts';
import { costsOf } from './target-costs.ts';
import type { Target } from './target-format.ts';
import { type ErrorFigures, errorFiguresOf } from './verify/error-figures.ts';
import type { Verification } from './verify/verify.ts';

/** All that decides a result. It is plain data, so that it can be hashed and sent. */
export interface Order<Given extends Options = Options> {
  readonly product: Product;
  readonly constants: Constants;
  readonly options: Given;
  readonly target: Target;
}

export interface Hdl {
  readonly design: Design & Partial<ErrorFigures>;
  readonly sources: Record<string, string>;
  /** For Yosys, where the sources are VHDL. */
  readonly verilog?: Record<string, string>;
}

/** A step that is left out is not taken. */
export interface Steps<Generated extends Hdl | null> {
  /** Null for a product that is no HDL. */
  generate(order: Order): Promise<Generated>;
  verify?(hdl: Hdl): Promise<Verification>;
  /** Comes before the measurement, so that a tool's failure loses no file. */
  deliver?(hdl: Hdl): Promise<void>;
  measure?(hdl: Hdl): Promise<Measurement>;
  /** Told of a missed clock, and of the margin that is tried next. */
  retry?(missed: Measurement, margin: number): void;
}

export interface Outcome<Generated = Hdl> {
  readonly hdl: Generated;
  readonly verification?: Verification;
  readonly measurement?: Measurement;
}

/** Designs that are measured for one clock. More meet it more often, and each takes a placement. */
const MOST_ATTEMPTS = 4;

/** `outside` runs the algorithm, where that is the user's own. */
export function planOf({ product, constants, options, target }: Order, outside?: RunOutside): Plan {
  return plan(specificationOf(product, constants, options), options, costsOf(target), outside);
}

/** Tells whether that many seconds have passed since this call. */
export function timer(seconds: number | undefined): (() => boolean) | undefined {
  if (seconds === undefined) return undefined;
  const deadline = performance.now() + seconds * 1000;
  return () => performance.now() > deadline;
}

/** For `solve` and `taps`. */
export async function generateGraph(order: Order, outside?: RunOutside): Promise<Solved> {
  return buildGraph(planOf(order, outside), timer(order.options.timeLimit));
}

/** For `fir` and `block`. `command` goes into the header. */
export async function generateHdl(
  order: Order,
  command?: string,
  outside?: RunOutside,
): Promise<Hdl> {
  const planned = planOf(order, outside);
  const { language } = planned.specification;
  const design = await buildDesign(planned, timer(order.options.timeLimit));
  return {
    design: { ...design, ...errorFiguresOf(design) },
    sources: sourcesOf(design, command, language),
    ...(language !== 'verilog' && { verilog: sourcesOf(design, command) }),
  };
}

/** HDL that fails its verification is neither delivered nor measured. */
async function attempt<Generated extends Hdl | null>(
  order: Order,
  steps: Steps<Generated>,
): Promise<Outcome<Generated>> {
  const hdl = await steps.generate(order);
  if (hdl === null) return { hdl };
  const verification = await steps.verify?.(hdl);
  if (verification?.passed === false) return { hdl, verification };
  await steps.deliver?.(hdl);
  const measurement = await steps.measure?.(hdl);
  return { hdl, verification, measurement: measurement && withVerdict(measurement, hdl.design) };
}

/** After a design that missed its clock. Null where none can be faster by the model. */
async function attemptFaster<Generated extends Hdl | null>(
  order: Order,
  steps: Steps<Generated>,
  { hdl, measurement }: Outcome<Generated>,
): Promise<Outcome<Generated> | null> {
  const timing = hdl!.design.timing!;
  const attemptWith = (freqMargin: number): Promise<Outcome<Generated>> => {
    steps.retry?.(measurement!, freqMargin);
    return attempt({ ...order, options: { ...order.options, freqMargin } }, steps);
  };
  const margin = tighterMargin(timing, measurement!.fmaxMhz!);
  try {
    return await attemptWith(margin);
  } catch (error) {
    if (!(error instanceof ClockError)) throw error;
    const most = greatestMargin(timing, margin, error.highestMhz);
    const isFaster = timing.freqMhz * (1 + most / 100) > timing.estimatedMhz;
    return isFaster ? attemptWith(most) : null;
  }
}

/** A design that misses its clock is built again for a faster one, and the fastest is kept. */
export async function run<Generated extends Hdl | null>(
  order: Order,
  steps: Steps<Generated>,
): Promise<Outcome<Generated>> {
  const speedOf = ({ measurement }: Outcome<Generated>): number => measurement?.fmaxMhz ?? 0;
  let last = await attempt(order, steps);
  let fastest = last;
  for (let count = 1; count < MOST_ATTEMPTS && isOnlyLate(last.measurement); count++) {
    const next = await attemptFaster(order, steps, last);
    if (next === null) break;
    if (next.verification?.passed === false) return next;
    last = next;
    if (speedOf(last) > speedOf(fastest)) fastest = last;
  }
  if (fastest !== last) await steps.deliver?.(fastest.hdl!);
  return fastest;
}
