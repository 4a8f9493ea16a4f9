// The stimulus for a generated design and the check of its response, for any simulator.
import type { Behaviour } from '../../generators/behaviour.ts';
import type { Signal } from '../../generators/circuit/expression.ts';
import type { Design } from '../../generators/design.ts';
import { AXIS_FRAMING, type Field } from '../../generators/interfaces/axis.ts';
import type { BoundedWord } from '../../generators/hdl/test-bench/vectors.ts';
import { Random } from '../../generators/numbers/random.ts';
import { rangeOfFormat, shiftRange } from '../../generators/numbers/range.ts';
import type { Stimulus, Trace } from '../simulate/trace-files.ts';
import {
  type Allowed,
  allowedOutputs,
  exactOutputs,
  isAllowed,
  lastWordsOf,
  type Sample,
} from './reference.ts';
import { type Cycle, resultsOf, scheduleOf, type Span } from './schedule.ts';
import { type TestSamples, testSamples, uniformSamples } from './vectors.ts';
import { packerOf, type Wiring, wiringOf } from './wiring.ts';
import { isQueued, queuedWords } from './words.ts';

export interface Bench {
  readonly cycles: Stimulus;
  /** How many samples are checked. */
  readonly vectors: number;
  /** The cycles that carry the uniform random samples, and how many those are. */
  readonly uniform: Span & { readonly samples: number };
  /** The first thing that is wrong, as a sentence. */
  firstFault(trace: Trace): string | undefined;
}

export interface GeneratedBench extends Bench {
  /** What `firstFault` demands, for a bench that runs elsewhere; null where any value will do. */
  expectedTrace(): Trace;
  /** Where outputs may lie within a bound, and so are left out of that trace. */
  boundedWords(): BoundedWord[];
  /** The uniform samples' errors, in output LSBs. Those of outputs that overflow are left out. */
  errorsIn(trace: Trace): number[];
  /** Each result's words, out of a trace without a fault. */
  resultsIn(trace: Trace): Sample[];
}

export interface BenchOptions {
  readonly seed: number;
  readonly randomVectors: number;
  /** Leaves no gaps between the uniform samples, as a measurement of activity needs. */
  readonly atFullRate?: boolean;
  /** Leaves out all other samples, but those that fill a filter. */
  readonly isUniformOnly?: boolean;
  /** The user's own words, in the place of all others. */
  readonly words?: readonly Sample[];
}

interface Plan {
  readonly design: Design;
  readonly wiring: Wiring;
  readonly samples: readonly Sample[];
  readonly schedule: readonly Cycle[];
  /** The first cycle that is checked. */
  readonly start: number;
}

/** The bits of an output port in a cycle; null where one is unknown. */
type Probe = (port: string, cycle: number) => bigint | null;

function stimulusOf({ design, wiring, schedule }: Plan): bigint[][] {
  const pack = packerOf(wiring.inputs, design.circuit.inputs);
  const inverts = (port: number): number => Number(port === 0 && design.reset?.activeLow === true);
  return schedule.map(({ controls, data }) =>
    pack(data).map((bits, port) => bits ?? BigInt(controls[port] ^ inverts(port))),
  );
}

function probeOf(ports: readonly Signal[], trace: Trace): Probe {
  const columns = new Map(ports.map(({ name }, column) => [name, column]));
  return (port, cycle) => trace[cycle][columns.get(port)!];
}

/** The word that starts on a port in that cycle. */
function readWord(field: Field, digitSize: number, start: number, probe: Probe): bigint | null {
  const { port, low, width, signed } = field;
  let bits = 0n;
  for (let digit = 0; digit * digitSize < width; digit++) {
    const read = probe(port, start + digit);
    if (read === null) return null;
    bits |= (read >> BigInt(low)) << BigInt(digit * digitSize);
  }
  return signed ? BigInt.asIntN(width, bits) : BigInt.asUintN(width, bits);
}

function handshakeFault(
  { inReady, outValid }: NonNullable<Wiring['handshake']>,
  cycle: number,
  { controls: [, valid], sample, due }: Cycle,
  probe: Probe,
): string | undefined {
  if (valid && probe(inReady, cycle) !== BigInt(sample !== undefined)) {
    return sample === undefined
      ? `${inReady} is not low in cycle ${cycle}, when no sample can be taken.`
      : `Sample ${sample} is not taken: ${inReady} is not high in cycle ${cycle}.`;
  }
  if (probe(outValid, cycle) === BigInt(due !== undefined)) return undefined;
  return due === undefined
    ? `${outValid} is not low in cycle ${cycle}, when no result is due.`
    : `Sample ${due} has no result: ${outValid} is not high in cycle ${cycle}.`;
}

function describeAllowed({ least, slack }: Allowed): string {
  return slack === 0n ? `${least}` : `from ${least} to ${least + slack}`;
}

function isBounded({ behaviour }: Design): boolean {
  return behaviour.shaping?.rounding === 'faithful';
}

/** The ports that stand beside a result, with their values. */
function framingOf({ channels, interface: kind }: Design, result: number): [string, bigint][] {
  if (!channels || kind !== 'axis') return [];
  const channel = result % channels;
  return [
    [AXIS_FRAMING.channel, BigInt(channel)],
    [AXIS_FRAMING.isLast, BigInt(channel === channels - 1)],
  ];
}

function firstFault(plan: Plan, probe: Probe): string | undefined {
  const { design, wiring, samples, schedule, start } = plan;
  const expected = allowedOutputs(design.behaviour, samples, design.dataOutputs);
  for (let cycle = start; cycle < schedule.length; cycle++) {
    const { due } = schedule[cycle];
    const fault =
      wiring.handshake && handshakeFault(wiring.handshake, cycle, schedule[cycle], probe);
    if (fault) return fault;
    if (due === undefined) continue;
    const unframed = framingOf(design, due).find(([port, value]) => probe(port, cycle) !== value);
    if (unframed) return `${unframed[0]} is not ${unframed[1]} in result ${due}.`;
    for (const [row, field] of wiring.outputs.entries()) {
      const found = readWord(field, design.portDigits ?? field.width, cycle, probe);
      if (found !== null && isAllowed(found, expected[due][row], design.dataOutputs[row])) continue;
      const place = isQueued(design)
        ? `In result ${due}`
        : `At sample ${due} (input ${samples[due].join(', ')})`;
      return `${place}, ${field.name} is ${found ?? 'unknown'} but should be ${describeAllowed(expected[due][row])}.`;
    }
  }
  return undefined;
}

function expectedTrace({ design, wiring, samples, schedule, start }: Plan): Trace {
  const { circuit, dataOutputs, portDigits } = design;
  const results = allowedOutputs(design.behaviour, samples, dataOutputs);
  const pack = packerOf(wiring.outputs, circuit.outputs);
  const trace = schedule.map(({ controls: [, valid], sample, due }, cycle) =>
    circuit.outputs.map(({ name }): bigint | null => {
      if (cycle < start) return null;
      const framing = due !== undefined && framingOf(design, due).find(([port]) => port === name);
      if (framing) return framing[1];
      if (name === wiring.handshake?.outValid) return BigInt(due !== undefined);
      return name === wiring.handshake?.inReady && valid ? BigInt(sample !== undefined) : null;
    }),
  );
  const digits = portDigits ? design.interval - design.latency : 1;
  schedule.forEach(({ due }, cycle) => {
    if (due === undefined || isBounded(design)) return;
    for (let digit = 0; digit < digits; digit++) {
      const words = results[due].map(({ least }) => least >> BigInt(digit * (portDigits ?? 0)));
      pack(words).forEach((bits, port) => (trace[cycle + digit][port] ??= bits ?? null));
    }
  });
  return trace;
}

function boundedWords({ design, wiring, samples, schedule }: Plan): BoundedWord[] {
  if (!isBounded(design)) return [];
  const allowed = allowedOutputs(design.behaviour, samples, design.dataOutputs);
  return wiring.outputs.map((field, at) => ({
    ...field,
    width: design.dataOutputs[at].width,
    allowed: schedule.map(({ due }) => (due === undefined ? null : allowed[due][at])),
  }));
}

function errorsIn(
  { design, wiring, samples, schedule }: Plan,
  uniform: Span,
  probe: Probe,
): number[] {
  const exact = exactOutputs(design.behaviour, samples);
  const { dropBits } = design.behaviour.shaping!;
  const margin = BigInt(Math.floor(design.maxError)) << BigInt(dropBits);
  const dues = schedule.flatMap(({ due = -1 }, cycle) =>
    uniform.from <= due && due < uniform.to ? [{ due, cycle }] : [],
  );
  return dues.flatMap(({ due, cycle }) =>
    wiring.outputs.flatMap((field, at) => {
      const { min, max } = shiftRange(rangeOfFormat(design.dataOutputs[at]), dropBits);
      const found = readWord(field, field.width, cycle, probe)! << BigInt(dropBits);
      const error = Number(found - exact[due][at]) / 2 ** dropBits;
      const overflows = exact[due][at] - margin < min || exact[due][at] + margin > max;
      return overflows ? [] : [error];
    }),
  );
}

function resultsIn({ design, wiring, schedule }: Plan, probe: Probe): Sample[] {
  const results: Sample[] = [];
  schedule.forEach(({ due }, cycle) => {
    if (due === undefined) return;
    results[due] = wiring.outputs.map((field) =>
      readWord(field, design.portDigits ?? field.width, cycle, probe)!,
    );
  });
  return results;
}

function wordsFor(design: Design, options: BenchOptions, random: Random): TestSamples {
  const { words, randomVectors, isUniformOnly } = options;
  if (words) return { samples: [...words], uniform: { from: 0, to: words.length } };
  const samplesFor = (behaviour: Behaviour, count: number): TestSamples =>
    (isUniformOnly ? uniformSamples : testSamples)(behaviour, design.dataInputs, count, random);
  return isQueued(design)
    ? queuedWords(design, randomVectors, random, samplesFor)
    : samplesFor(design.behaviour, randomVectors);
}

export function benchOf(design: Design, options: BenchOptions): GeneratedBench {
  const { seed, atFullRate } = options;
  const random = new Random(seed);
  const { samples, uniform } = wordsFor(design, options, random);
  const schedule = scheduleOf(design, samples, random, atFullRate ? uniform : { from: 0, to: 0 });
  const lanes = design.behaviour.kind === 'filter' ? design.dataInputs.length : 1;
  const cycleOf = (wanted: number): number =>
    wanted < samples.length
      ? schedule.findIndex(({ sample }) => sample === wanted)
      : schedule.length;
  const plan = { design, wiring: wiringOf(design), samples, schedule, start: cycleOf(0) };
  return {
    cycles: stimulusOf(plan),
    vectors: samples.length,
    uniform: {
      from: cycleOf(uniform.from),
      to: cycleOf(uniform.to),
      samples: (uniform.to - uniform.from) * lanes,
    },
    firstFault: (trace) => firstFault(plan, probeOf(design.circuit.outputs, trace)),
    expectedTrace: () => expectedTrace(plan),
    boundedWords: () => boundedWords(plan),
    resultsIn: (trace) => resultsIn(plan, probeOf(design.circuit.outputs, trace)),
    errorsIn: (trace) =>
      errorsIn(
        plan,
        resultsOf(uniform, lastWordsOf(design.behaviour, samples.length)),
        probeOf(design.circuit.outputs, trace),
      ),
  };
}
