// The two steps of a run on the user's own RTL.
import { measureForeign } from '../../flow/foreign/measure.ts';
import { measurableFiles } from '../../flow/foreign/sources.ts';
import type { RunOptions } from '../../flow/hdl-design.ts';
import type { Measurement, MeasureOptions } from '../../flow/measure/measure.ts';
import { rewrite } from '../../flow/rewrite/rewrite.ts';
import type { FindFile } from '../../flow/rewrite/verilog/gather.ts';
import { timer } from '../../flow/run.ts';
import type { Target } from '../../flow/targets.ts';
import { isSystemVerilog } from '../../flow/tools/yosys.ts';
import type { RtlProduct, RunSettings } from '../experiment/options.ts';
import { placesOf, type Rtl } from '../experiment/rtl.ts';

export interface RtlOrder {
  readonly product: RtlProduct;
  readonly rtl: Rtl;
  readonly options: RunSettings;
  readonly target: Target;
}

/** A design that needs no other file. */
export interface PreparedRtl extends Pick<Rtl, 'top' | 'clock' | 'reset' | 'hold'> {
  readonly files: Record<string, string>;
}

export interface Prepared {
  readonly document: Readonly<Record<string, unknown>>;
  readonly design: PreparedRtl;
}

function finderOf({ named, include }: Rtl): FindFile {
  return async (name, from) =>
    placesOf(name, from, include).flatMap((path) => named.filter((each) => each.name === path))[0];
}

/** Under `measure` the design as it is, and under `rewrite` as that leaves it. */
export async function prepareRtl(
  { product, rtl, options, target }: RtlOrder,
  tools: RunOptions,
): Promise<Prepared> {
  const { top, clock, reset, hold, defines, parameters } = rtl;
  const sources = { top, defines, parameters, findFile: finderOf(rtl) };
  const ports = { top, clock, reset, hold };
  if (product === 'measure') {
    const files = await measurableFiles({ ...sources, files: rtl.files }, tools);
    return { document: { top }, design: { ...ports, files } };
  }
  const { findings, leftAlone, asVerilog } = await rewrite(
    {
      ...options,
      ...sources,
      target,
      files: Object.fromEntries(rtl.files.map(({ name, text }) => [name, text])),
      format: rtl.files.some(({ name }) => isSystemVerilog(name)) ? 'systemverilog' : 'verilog',
      expired: timer(options.timeLimit),
    },
    tools,
  );
  const { name, text } = (await asVerilog()).after;
  const rewrittenRegions = findings.filter(({ outcome }) => outcome === 'rewritten').length;
  return {
    document: { top, regions: findings.length, rewrittenRegions, leftAlone: leftAlone.length },
    design: { ...ports, files: { [name]: text } },
  };
}

export async function measureRtl(
  { reset: resets, hold: held, ...sources }: PreparedRtl,
  target: Target,
  options: MeasureOptions,
): Promise<Measurement> {
  return (await measureForeign(sources, { resets, held }, target, options)).measurement;
}
