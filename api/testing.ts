// `verify` and `measure`, as functions.
import { z } from 'zod';
import { withVerdict } from '../flow/closure.ts';
import { measureForeign } from '../flow/foreign/measure.ts';
import { measurableFiles } from '../flow/foreign/sources.ts';
import { measureGenerated } from '../flow/measure/generated.ts';
import type { MeasureOptions as Settings } from '../flow/measure/measure.ts';
import { MEASURING_OPTIONS } from '../flow/measure/measurement.ts';
import { checkedSettings } from '../flow/measure/settings.ts';
import { DEFAULT_TARGET, loadTarget, type Target } from '../flow/targets.ts';
import { Place } from '../flow/validation.ts';
import { columnsOf, requireFitting, respond } from '../flow/verify/own-samples.ts';
import { verify as verifyDesign } from '../flow/verify/verify.ts';
import { inRows } from '../generators/collections.ts';
import { schemaOf } from '../generators/options/entry.ts';
import { OPTIONS } from '../generators/options/table.ts';
import { integers } from '../generators/options/value-types.ts';
import { asPlain } from './options.ts';
import { originOf } from './products.ts';
import { runOptionsOf, TOOL_OPTIONS } from './tool-options.ts';
import type { Measurement, MeasureOptions, Sources, Verdict, VerifyOptions } from './tool-types.ts';
import type { Hdl } from './types.ts';

const { seed, target } = OPTIONS;
const verifySchema = schemaOf({ seed }).extend({
  ...TOOL_OPTIONS,
  samples: z.unknown().optional(),
});
const measureSchema = schemaOf({ ...MEASURING_OPTIONS, seed, target }).extend({
  ...TOOL_OPTIONS,
  keep: z.string().min(1).optional(),
});

const texts = z.record(z.string(), z.string());
const levels = z.record(z.string(), integers.element).optional();
const sourcesSchema = z.strictObject({
  files: texts,
  top: z.string(),
  defines: texts.default({}),
  parameters: texts.default({}),
  clock: z.string().optional(),
  reset: levels,
  hold: levels,
});

/** Simulates the design's `files` against integer arithmetic. A wrong design gives `passed: false`. */
export async function verify(hdl: Hdl, options: VerifyOptions = {}): Promise<Verdict> {
  const {
    order,
    generated: { design },
  } = originOf(hdl);
  const given = new Place('The options').parse(verifySchema, options);
  const settings = { ...runOptionsOf(given), seed: given.seed ?? order.options.seed };
  if (given.samples === undefined) return verifyDesign(design, hdl.files, settings);

  const [samples, place] = [asPlain(given.samples), new Place('The samples')];
  const frames =
    Array.isArray(samples) && Array.isArray(samples[0])
      ? place.parse(z.array(integers), samples)
      : inRows(place.parse(integers, samples), columnsOf(design));
  requireFitting(design, frames, (row) => `Sample ${row}`);
  const { verification, outputs } = await respond(design, hdl.files, frames, settings);
  if (!verification.passed) return verification;
  return {
    ...(await verifyDesign(design, hdl.files, settings)),
    samples: verification.vectors,
    outputs,
  };
}

/** Only a source is read by itself. The others are there for those that name them. */
async function measureSources(
  given: Sources,
  device: Target,
  settings: Settings,
): Promise<Measurement> {
  const {
    files: all,
    top,
    clock,
    reset,
    hold,
    ...macros
  } = new Place('The design').parse(sourcesSchema, given);
  const named = Object.entries(all).map(([name, text]) => ({ name, text }));
  const sources = {
    top,
    ...macros,
    files: named.filter(({ name }) => /\.s?v$/i.test(name)),
    findFile: async (wanted: string) => named.find(({ name }) => name === wanted),
  };
  const files = await measurableFiles(sources, settings);
  const found = await measureForeign(
    { top, clock, files },
    { resets: reset, held: hold },
    device,
    settings,
  );
  return found.measurement;
}

/** Area, delay and power of what `fir` or `block` gave, or of any Verilog design. */
export async function measure(
  design: Hdl | Sources,
  options: MeasureOptions = {},
): Promise<Measurement> {
  const given = new Place('The options').parse(measureSchema, options);
  const origin = 'outputWidths' in Object(design) ? originOf(design as Hdl) : undefined;
  const { seed: ownSeed, freq } = origin?.order.options ?? {};
  const device =
    given.target === undefined && origin
      ? origin.order.target
      : loadTarget(given.target ?? DEFAULT_TARGET);
  const settings = {
    ...checkedSettings({ seed: ownSeed, ...given, freq }, device),
    ...runOptionsOf(given),
    keep: given.keep,
  };
  if (!origin) return measureSources(design as Sources, device, settings);
  const { design: built, verilog = design.files } = origin.generated;
  return withVerdict(await measureGenerated(built, verilog, device, settings), built);
}
