// One run of the mapped netlist both checks it and gives its switching activity.
import { UnsupportedNetlist } from '../errors.ts';
import { runNetlist } from '../mapped/run.ts';
import type { Bench, BenchOptions } from '../verify/bench.ts';
import { verdictOf, type Verification } from '../verify/verify.ts';
import type { Implementation, ImplementOptions, Power, Runnable } from './measurement.ts';

export type BenchMaker = (options: BenchOptions) => Bench | Promise<Bench>;

export interface Activity {
  /** Null where the netlist was not simulated, or there was nothing to hold it against. */
  readonly netlistVerification: Verification | null;
  /** The transitions of all nets but the clock, on uniform random samples at the full rate. */
  readonly togglesPerSample: number | null;
  readonly powerMw: number | null;
  readonly powerPartsMw: Power | null;
  /** Why the netlist was not simulated or not checked, or what the power leaves out. */
  readonly activityCaveat: string | null;
}

const NO_ACTIVITY: Activity = {
  netlistVerification: null,
  togglesPerSample: null,
  powerMw: null,
  powerPartsMw: null,
  activityCaveat: null,
};

const SIMULATOR = 'built-in simulator on the mapped netlist';
const NOTHING_TO_COMPARE = 'The mapped netlist is not verified, as no output of the RTL is known.';

function significant(value: number): number {
  return Number(value.toPrecision(5));
}

function powerFigures({ switching, internal, leakage }: Power): Partial<Activity> {
  return {
    powerMw: significant(switching + internal + leakage),
    powerPartsMw: {
      switching: significant(switching),
      internal: significant(internal),
      leakage: significant(leakage),
    },
  };
}

/** Power is reckoned with every glitch spent, which takes a cycle as long as the longest path. */
function clockCaveat(fmaxMhz: number | null | undefined, clockMhz: number): string | null {
  if (!fmaxMhz || fmaxMhz >= clockMhz) return null;
  return `The power is scaled to ${clockMhz} MHz, which this netlist does not reach.`;
}

async function run(runnable: Runnable, bench: Bench, options: ImplementOptions): Promise<Activity> {
  const { uniform } = bench;
  const glitches = options.activity === 'glitches';
  options.progress?.(`Simulating ${bench.cycles.length} cycles of the mapped netlist`);
  const { outputs, toggles } = await runNetlist(runnable.netlist, bench.cycles, {
    ...options,
    glitches,
    counted: uniform,
  });
  const netlistVerification = bench.vectors > 0 ? verdictOf(bench, outputs, SIMULATOR) : null;
  if (netlistVerification?.passed === false) return { ...NO_ACTIVITY, netlistVerification };
  const perCycle = toggles.map((count) => count / (uniform.to - uniform.from));
  const power = runnable.power?.(perCycle, options.clockMhz);
  return {
    ...NO_ACTIVITY,
    netlistVerification,
    togglesPerSample: significant(toggles.reduce((a, b) => a + b, 0) / uniform.samples),
    ...(power && powerFigures(power)),
    activityCaveat: netlistVerification ? null : NOTHING_TO_COMPARE,
  };
}

export async function measureActivity(
  implementation: Implementation,
  makeBench: BenchMaker,
  options: ImplementOptions,
): Promise<Activity> {
  if (options.activity === 'none') return NO_ACTIVITY;
  try {
    const runnable = await implementation.runnable();
    const { seed, vectors: randomVectors, clockMhz } = options;
    const bench = await makeBench({ seed, randomVectors, atFullRate: true });
    const activity = await run(runnable, bench, options);
    const tooFast = activity.powerMw && clockCaveat(implementation.figures.fmaxMhz, clockMhz);
    const caveats = [activity.activityCaveat, tooFast].filter(Boolean);
    return { ...activity, activityCaveat: caveats.join(' ') || null };
  } catch (error) {
    if (!(error instanceof UnsupportedNetlist)) throw error;
    return { ...NO_ACTIVITY, activityCaveat: error.message };
  }
}
