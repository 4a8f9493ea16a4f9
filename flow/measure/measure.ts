import { InputError } from '../../generators/errors.ts';
import type { HdlDesign, RunOptions } from '../hdl-design.ts';
import {
  libertyPathsOf,
  type MeasurableTarget,
  requireMeasurable,
  type Target,
} from '../targets.ts';
import { clearKept } from '../tools/keep.ts';
import { type Activity, type BenchMaker, measureActivity } from './activity.ts';
import { cells } from './cells/cells.ts';
import { fpga } from './fpga/fpga.ts';
import { ice40 } from './ice40/ice40.ts';
import {
  DEFAULT_SETTINGS,
  type Figures,
  type MeasureSettings,
  NO_FIGURES,
  type Plan,
  type Technology,
} from './measurement.ts';
import { settingsUsedBy } from './settings.ts';

export type MeasureOptions = Partial<MeasureSettings> & RunOptions;

export interface Measurement extends Figures, Activity {
  readonly target: string;
  /** Those that this kind of target uses. */
  readonly settings: Partial<MeasureSettings>;
  /** From name to version. */
  readonly tools: Record<string, string>;
  /** The commands that gave these figures, one a line. */
  readonly script: string;
}

/** Raise it when a change to the code of the flow moves a figure, so that no cache gives the old one. */
const METHOD_VERSION = 1;

function technologyOf({ kind }: MeasurableTarget): Technology<MeasurableTarget> {
  return { ice40, fpga, cells }[kind];
}

function withDefaults(options: MeasureOptions): MeasureSettings & RunOptions {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const all = { ...DEFAULT_SETTINGS, ...Object.fromEntries(given) };
  if (!Number.isSafeInteger(all.seed) || all.seed < 0) {
    throw new InputError(`The placer cannot use seed ${all.seed}; give a whole number from 0.`);
  }
  return all;
}

/** With the HDL and its bench, the plan decides every figure. It runs no synthesis. */
export async function planMeasurement(target: Target, options: MeasureOptions = {}): Promise<Plan> {
  const device = requireMeasurable(target);
  const all = withDefaults(options);
  const { tools, recipe } = await technologyOf(device).plan(device, all);
  // A library is among the tools, by its hash.
  const measured = { ...device, description: null, cost: null, liberty: null };
  const facts = [METHOD_VERSION, measured, settingsUsedBy(device, all)];
  return { tools, recipe: [JSON.stringify(facts), ...recipe] };
}

/** `makeBench` gives the vectors on which the mapped netlist is checked and its activity counted. */
export async function measure(
  design: HdlDesign,
  target: Target,
  makeBench: BenchMaker,
  options: MeasureOptions = {},
): Promise<Measurement> {
  const device = requireMeasurable(target);
  const sources = [...(options.sources ?? []), ...libertyPathsOf(target)];
  const all = withDefaults({ ...options, sources });
  await clearKept(all);
  const technology = technologyOf(device);
  const { tools } = await technology.plan(device, all);
  const implementation = await technology.implement(design, device, all);
  return {
    target: target.name,
    ...NO_FIGURES,
    ...implementation.figures,
    ...(await measureActivity(implementation, makeBench, all)),
    settings: settingsUsedBy(device, all),
    tools,
    script: implementation.script.join('\n'),
  };
}
