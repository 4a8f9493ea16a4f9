// What each cached step depends on. Committed results hold these hashes, so a change here makes
// every machine measure everything again.
import type { Plan } from '../../flow/measure/measurement.ts';
import type { Run } from '../experiment/expand.ts';
import { designOptionsOf } from '../experiment/options.ts';
import { generatorFingerprint } from './fingerprint.ts';
import { type Hdl, type Order, orderOf } from './generate.ts';
import { hashOf } from './hash.ts';

/** Raise it when the test bench learns to find more, so that every design is verified again. */
const BENCH_VERSION = 1;

/** Enough to tell one version of an instance from another. */
const SHORT_KEY_LENGTH = 12;

export function constantsKey(run: Run): string | undefined {
  const { matrix } = run.instance;
  return matrix ? hashOf(orderOf(run, matrix).constants).slice(0, SHORT_KEY_LENGTH) : undefined;
}

export function designKey({ product, constants, options, target }: Order): string {
  const { cost, dsp } = target;
  return hashOf(generatorFingerprint(), product, constants, designOptionsOf(options), cost, dsp);
}

/** Lines stay where they are, as Yosys names its cells after them, and the names move the placement. */
function withoutComments(hdl: string): string {
  return hdl.replace(/[ \t]*\/\/.*|^[ \t]*--.*/gm, '');
}

function codeOf(sources: Hdl['sources']): string[][] {
  return Object.entries(sources).map(([name, text]) => [name, withoutComments(text)]);
}

export function verificationKey({ design, sources }: Hdl, seed: number): string {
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
): string {
  return hashOf(ofVerification, plan.tools, plan.recipe, ...(verilog ? codeOf(verilog) : []));
}
