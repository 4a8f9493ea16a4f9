// The stimulus for a generated design and the check of its response, for any simulator.
import type { Signal } from '../../generators/circuit/expression.ts';
import type { Design } from '../../generators/design.ts';
import { Random } from '../../generators/numbers/random.ts';
import { referenceOutputs, type Sample } from './reference.ts';
import { type Cycle, scheduleOf, type Span } from './schedule.ts';
import { testSamples } from './vectors.ts';

/** The outputs of each cycle; null where a bit is unknown. */
export type Trace = readonly (readonly (bigint | null)[])[];

export interface Bench {
  /** The inputs of each cycle, as unsigned bit patterns. */
  readonly cycles: readonly (readonly bigint[])[];
  /** How many samples are checked. */
  readonly vectors: number;
  /** The cycles that carry the uniform random samples, and how many those are. */
  readonly uniform: Span & { readonly samples: number };
  /** The first thing that is wrong, as a sentence. */
  firstFault(trace: Trace): string | undefined;
}

export interface BenchOptions {
  readonly seed: number;
  readonly randomVectors: number;
  /** Leaves no gaps between the uniform samples, as a measurement of activity needs. */
  readonly atFullRate?: boolean;
}

/** The bits of an output port in a cycle; null where one is unknown. */
type Probe = (port: string, cycle: number) => bigint | null;

function drive({ circuit }: Design, { controls, data }: Cycle): bigint[] {
  return [...controls.map(BigInt), ...data].map((value, at) =>
    BigInt.asUintN(circuit.inputs[at].width, value),
  );
}

function probeOf(ports: readonly Signal[], trace: Trace): Probe {
  const columns = new Map(ports.map(({ name }, column) => [name, column]));
  return (port, cycle) => trace[cycle][columns.get(port)!];
}

/** The word that starts on a port in that cycle. */
function readWord(
  { name, width, signed }: Signal,
  digitSize: number,
  start: number,
  probe: Probe,
): bigint | null {
  let bits = 0n;
  for (let digit = 0; digit * digitSize < width; digit++) {
    const read = probe(name, start + digit);
    if (read === null) return null;
    bits |= read << BigInt(digit * digitSize);
  }
  return signed ? BigInt.asIntN(width, bits) : BigInt.asUintN(width, bits);
}

function handshakeFault(
  cycle: number,
  { controls: [, valid], sample }: Cycle,
  due: number | undefined,
  probe: Probe,
): string | undefined {
  if (valid && probe('in_ready', cycle) !== BigInt(sample !== undefined)) {
    return sample === undefined
      ? `in_ready is not low in cycle ${cycle}, before the interval has passed.`
      : `Sample ${sample} is not taken: in_ready is not high in cycle ${cycle}.`;
  }
  if (probe('out_valid', cycle) === BigInt(due !== undefined)) return undefined;
  return due === undefined
    ? `out_valid is not low in cycle ${cycle}, when no result is due.`
    : `Sample ${due} has no result: out_valid is not high in cycle ${cycle}.`;
}

function firstFault(
  design: Design,
  schedule: readonly Cycle[],
  samples: readonly Sample[],
  probe: Probe,
): string | undefined {
  const expected = referenceOutputs(design.behaviour, samples);
  const start = schedule.findIndex(({ sample }) => sample !== undefined);
  for (let cycle = start; cycle < schedule.length; cycle++) {
    const due = schedule[cycle - design.latency]?.sample;
    const fault =
      design.interface === 'stream' && handshakeFault(cycle, schedule[cycle], due, probe);
    if (fault) return fault;
    if (due === undefined) continue;
    for (const [row, port] of design.dataOutputs.entries()) {
      const found = readWord(port, design.portDigits ?? port.width, cycle, probe);
      if (found === expected[due][row]) continue;
      return `At sample ${due} (input ${samples[due].join(', ')}), ${port.name} is ${found ?? 'unknown'} but should be ${expected[due][row]}.`;
    }
  }
  return undefined;
}

export function benchOf(design: Design, { seed, randomVectors, atFullRate }: BenchOptions): Bench {
  const random = new Random(seed);
  const [format] = design.dataInputs;
  const { samples, uniform } = testSamples(design.behaviour, format, randomVectors, random);
  const schedule = scheduleOf(design, samples, random, atFullRate ? uniform : { from: 0, to: 0 });
  const cycleOf = (wanted: number): number => schedule.findIndex(({ sample }) => sample === wanted);
  return {
    cycles: schedule.map((cycle) => drive(design, cycle)),
    vectors: samples.length,
    uniform: { from: cycleOf(uniform.from), to: cycleOf(uniform.to), samples: randomVectors },
    firstFault: (trace) =>
      firstFault(design, schedule, samples, probeOf(design.circuit.outputs, trace)),
  };
}
