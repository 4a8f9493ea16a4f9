// What each cached step depends on. Committed results hold these hashes, so a change here makes
// every machine measure everything again.
import { withoutComments } from '../../flow/generated.ts';
import type { Plan } from '../../flow/measure/measurement.ts';
import type { Hdl } from '../../flow/run.ts';
import type { Run } from '../experiment/expand.ts';
import { designOptionsOf } from '../experiment/options.ts';
import { generatorFingerprint } from './fingerprint.ts';
import { orderOf, type RunOrder } from './generate.ts';
import { hashOf } from './hash.ts';

/** Raise it when the test bench learns to find more, so that every design is verified again. */
const BENCH_VERSION = 1;

/** Enough to tell one version of an instance from another. */
const SHORT_KEY_LENGTH = 12;

export function constantsKey(run: Run): string | undefined {
  const { matrix } = run.instance;
  return matrix ? hashOf(orderOf(run, matrix).constants).slice(0, SHORT_KEY_LENGTH) : undefined;
}

export function designKey({ product, constants, options, target }: RunOrder): string {
  const { cost, dsp } = target;
  const device = [cost, dsp, 'capacity' in target && target.capacity];
  return hashOf(generatorFingerprint(), product, constants, designOptionsOf(options), device);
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
