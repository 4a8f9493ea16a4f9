// What all interfaces have in common.
import { bitsOf, type Word } from '../circuit/arithmetic.ts';
import type { Circuit, CircuitBuilder } from '../circuit/circuit.ts';
import { constant, type Signal } from '../circuit/expression.ts';
import type { AreaEstimate } from '../cost/bits.ts';
import { type Dataflow, outputFormat } from '../dataflow/dataflow.ts';
import type { Cadence } from '../dataflow/rates.ts';
import { formatOfRange, type Range } from '../numbers/range.ts';
import type { CoreOutputs } from './core.ts';

export const INTERFACES = ['stream', 'bare', 'axis'] as const;
export type Interface = (typeof INTERFACES)[number];
/** `axis` is put around `stream`. */
export type CoreInterface = Exclude<Interface, 'axis'>;

/** The name and the format of each whole word that goes in or comes out. */
export interface Ports {
  readonly dataInputs: readonly Signal[];
  readonly dataOutputs: readonly Signal[];
}

export interface Timing extends Pick<CoreOutputs, 'carrySave'> {
  /** Cycles from the one in which a sample is taken to the one that shows (the start of) its result. */
  readonly latency: number;
  /** The fewest cycles from one sample to the next. */
  readonly interval: number;
  /** Where results can queue: the fewest cycles from one to the next. Left out, 1. */
  readonly spacing?: number;
  /** Set where the ports carry a word in digits of this size. */
  readonly portDigits?: number;
  /** Set where the user holds a sample for the whole interval, and counts its cycles on `sel`. */
  readonly holdsSamples?: boolean;
}

export interface FanOutLimit {
  /** Of a register's bit; one that would have more is duplicated. */
  readonly mostReaders: number;
  /** Whether enables and resets count. */
  readonly limitsControls: boolean;
}

/** How a circuit stands to its clock. */
export interface Closure extends FanOutLimit {
  /** The shortest period by the delay model. */
  readonly estimatedNs: number;
  readonly isMet: boolean;
  /** Set where that took more registers. */
  readonly isRetimed?: boolean;
}

/** A circuit with its data ports and its timing. */
export interface Hardware extends Ports, Timing {
  readonly circuit: Circuit;
  readonly interface: Interface;
  /** Set while the outputs are all the results of a period, and are yet to be put in order. */
  readonly cadence?: Cadence;
  /** Set where words of several channels take turns. */
  readonly channels?: number;
  /** Of the arithmetic's results. */
  readonly outputRanges: readonly Range[];
  /** The constants that are yet to be added to those. */
  readonly outputAddends?: readonly bigint[];
  /** What the outputs are while every input is zero. */
  readonly idleOutputs: readonly bigint[];
  /** Of an optimised circuit without multipliers. */
  readonly estimatedArea?: AreaEstimate;
  /** Where a clock was asked for. */
  readonly closure?: Closure;
  /** Set where outputs are shortened. */
  readonly roundingAdders?: number;
  /** The bits that the widest rounded output needs, where the outputs have fewer. */
  readonly overflowsFrom?: number;
  /** An unsigned output has negative results, and does not saturate. */
  readonly wrapsNegatives?: boolean;
}

export function portsOf(flow: Dataflow): Ports {
  return {
    dataInputs: flow.nodes.flatMap(({ op, role, stem, range }) =>
      op === 'input' && role === 'input' ? [{ name: stem, ...formatOfRange(range) }] : [],
    ),
    dataOutputs: flow.outputs.map((output) => ({
      name: output.name,
      ...outputFormat(flow, output),
    })),
  };
}

export function declareInputs(builder: CircuitBuilder, { dataInputs }: Ports): Signal[] {
  return dataInputs.map((word) => builder.input(word.name, word));
}

export function driveOutputs(
  builder: CircuitBuilder,
  { dataOutputs }: Ports,
  words: readonly (Word | null)[],
): void {
  dataOutputs.forEach((port, index) => {
    const word = words[index];
    builder.output(port.name, port, word ? bitsOf(word, 0, port.width) : constant(0n, port.width));
  });
}
