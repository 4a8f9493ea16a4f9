// Random vectors for a design of which nothing is known, with its RTL in Icarus as the reference.
import { InputError, listChoices } from '../../generators/errors.ts';
import { Random } from '../../generators/numbers/random.ts';
import { ToolError } from '../errors.ts';
import type { HdlDesign, RunOptions } from '../hdl-design.ts';
import { simulateInIcarus } from '../simulate/icarus-bench.ts';
import type { Stimulus, Trace } from '../simulate/trace-files.ts';
import { findIcarus } from '../tools/icarus.ts';
import { forStep } from '../tools/keep.ts';
import { toolFailure } from '../tools/tool.ts';
import type { Bench, BenchOptions } from '../verify/bench.ts';

/** The inputs that are not random. */
export interface Controls {
  /** A one-bit input with the level that resets. It has that level at the start, and never again. */
  readonly resets: Readonly<Record<string, bigint>>;
  readonly held: Readonly<Record<string, bigint>>;
}

export const RESET_NAME = /^(?:\w+_)?[as]?(?:rst|reset)(_?[nb])?(?:_?i)?$/i;
/** More let a reset pass through more registers, and lengthen the simulation. */
const RESET_CYCLES = 4;
/** Neither checked nor counted. More fill longer chains of registers, and take longer. */
const FILLING_CYCLES = 256;

/** Resets are known by their names unless `resets` is given: rst, i_reset, aresetn and the like. */
export function controlsOf({ top, inputs }: HdlDesign, given: Partial<Controls>): Controls {
  const { held = {} } = given;
  const named = inputs.flatMap(({ name, width }) => {
    const match = width === 1 && !Object.hasOwn(held, name) && RESET_NAME.exec(name);
    return match ? [[name, match[1] ? 0n : 1n] as const] : [];
  });
  const resets = given.resets ?? Object.fromEntries(named);
  for (const [name, value] of [...Object.entries(resets), ...Object.entries(held)]) {
    const port = inputs.find((input) => input.name === name);
    if (port === undefined) {
      const choices = inputs.length > 0 ? `; use ${listChoices(inputs.map((i) => i.name))}` : '';
      throw new InputError(`${top} has no input ${name}${choices}.`);
    }
    if (Object.hasOwn(resets, name) && port.width > 1) {
      throw new InputError(`${name} has ${port.width} bits, so it is no reset; use --hold.`);
    }
    if (BigInt.asUintN(port.width, value) !== value) {
      throw new InputError(`${name} cannot hold ${value}; it has ${port.width} unsigned bits.`);
    }
  }
  return { resets, held };
}

/** Empty without Icarus, and where Icarus cannot read what Yosys can. */
async function rtlTrace(design: HdlDesign, cycles: Stimulus, options: RunOptions): Promise<Trace> {
  const icarus = await findIcarus(options);
  if (icarus === null) return [];
  const trace = await simulateInIcarus(icarus, design, cycles, options).catch(toolFailure);
  if (!(trace instanceof ToolError)) return trace;
  options.progress?.(trace.message);
  return [];
}

export async function foreignBench(
  design: HdlDesign,
  { resets, held }: Controls,
  { seed, randomVectors }: BenchOptions,
  options: RunOptions,
): Promise<Bench> {
  const random = new Random(seed);
  const from = RESET_CYCLES + FILLING_CYCLES;
  const cycles = Array.from({ length: from + randomVectors }, (_, cycle) =>
    design.inputs.map(({ name, width }) => {
      if (Object.hasOwn(resets, name)) return resets[name] ^ BigInt(cycle >= RESET_CYCLES);
      return Object.hasOwn(held, name) ? held[name] : random.bits(width);
    }),
  );
  const expected = await rtlTrace(design, cycles, forStep('reference', options));

  function firstFault(trace: Trace): string | undefined {
    for (let cycle = from; cycle < expected.length; cycle++) {
      const at = expected[cycle].findIndex(
        (word, port) => word !== null && word !== trace[cycle][port],
      );
      if (at < 0) continue;
      return `In cycle ${cycle}, ${design.outputs[at].name} is ${trace[cycle][at]}, but ${expected[cycle][at]} in the RTL.`;
    }
    return undefined;
  }

  return {
    cycles,
    vectors: expected.slice(from).filter((words) => !words.includes(null)).length,
    uniform: { from, to: cycles.length, samples: randomVectors },
    firstFault,
  };
}
