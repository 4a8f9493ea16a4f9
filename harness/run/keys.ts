// What each cached step depends on. Committed results hold these hashes, so a change here makes
// every machine measure everything again.
import { withoutComments } from '../../flow/generated.ts';
import type { Plan } from '../../flow/measure/measurement.ts';
import type { Hdl } from '../../flow/run.ts';
import type { Target } from '../../flow/targets.ts';
import type { Run } from '../experiment/expand.ts';
import { designOptionsOf } from '../experiment/options.ts';
import { generatorFingerprint, rtlFingerprint } from './fingerprint.ts';
import { orderOf, type RunOrder } from './generate.ts';
import { hashOf } from './hash.ts';
import type { PreparedRtl, RtlOrder } from './rtl.ts';

/** Raise it when the test bench learns to find more, so that every design is verified again. */
const BENCH_VERSION = 1;

/** Enough to tell one version of an instance from another. */
const SHORT_KEY_LENGTH = 12;

export function constantsKey(run: Run): string | undefined {
  const { matrix, rtl } = run.instance;
  return matrix
    ? hashOf(rtl ?? orderOf(run, matrix).constants).slice(0, SHORT_KEY_LENGTH)
    : undefined;
}

function deviceOf(target: Target): unknown[] {
  return [target.cost, target.dsp, 'capacity' in target && target.capacity];
}

export function designKey({ product, constants, options, target, module }: RunOrder): string {
  const code = module ? [generatorFingerprint(), module.hash] : generatorFingerprint();
  return hashOf(code, product, constants, designOptionsOf(options), deviceOf(target));
}

/** Yosys reads the sources, so the plan's tools count too. */
export function preparationKey({ product, rtl, options, target }: RtlOrder, plan: Plan): string {
  return hashOf(
    rtlFingerprint(),
    product,
    rtl,
    designOptionsOf(options),
    deviceOf(target),
    plan.tools,
  );
}

export function rtlMeasurementKey(design: PreparedRtl, plan: Plan): string {
  return hashOf(BENCH_VERSION, design, plan.tools, plan.recipe);
}

/** The part of a design's files that a key depends on. */
export type CodeOf = (sources: Hdl['sources']) => string[][];

function withoutLinesOfComments(sources: Hdl['sources']): string[][] {
  return Object.entries(withoutComments(sources));
}

/** The first release kept the lines of comments in its keys, and its records are still taken up. */
export function withLinesOfComments(sources: Hdl['sources']): string[][] {
  return Object.entries(sources).map(([name, text]) => [
    name,
    text.replace(/[ \t]*\/\/.*|^[ \t]*--.*/gm, ''),
  ]);
}

export function verificationKey(
  { design, sources }: Hdl,
  seed: number,
  codeOf: CodeOf = withoutLinesOfComments,
): string {
  const words = [...design.dataInputs, ...design.dataOutputs];
  const formats = words.map(({ name, width, signed }) => [name, width, signed]);
  const timing = [design.interface, design.latency, design.interval, design.portDigits];
  return hashOf(BENCH_VERSION, codeOf(sources), design.behaviour, formats, timing, seed);
}

/** Of a design in VHDL, it is the Verilog that is measured. */
export function measurementKey(
  ofVerification: string,
  plan: Plan,
  verilog?: Hdl['verilog'],
  codeOf: CodeOf = withoutLinesOfComments,
): string {
  return hashOf(ofVerification, plan.tools, plan.recipe, ...(verilog ? codeOf(verilog) : []));
}
