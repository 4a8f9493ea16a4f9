// What all interfaces have in common.
import { bitsOf, type Word } from '../circuit/arithmetic.ts';
import type { Circuit, CircuitBuilder } from '../circuit/circuit.ts';
import { constant, type Signal } from '../circuit/expression.ts';
import type { Architecture } from '../graph/architecture.ts';
import { formatOfRange } from '../numbers/range.ts';
import type { CoreOutputs } from './core.ts';
import { type Dataflow, outputFormat } from './dataflow.ts';

export const INTERFACES = ['stream', 'bare'] as const;
export type Interface = (typeof INTERFACES)[number];

/** A circuit with its data ports and its timing. */
export interface Hardware extends Pick<CoreOutputs, 'carrySave' | 'builtAdders'> {
  readonly circuit: Circuit;
  readonly interface: Interface;
  readonly architecture: Architecture;
  /** The name of each port, and the format of the whole words that pass through it. */
  readonly dataInputs: readonly Signal[];
  readonly dataOutputs: readonly Signal[];
  /** Set where the ports carry a word in digits of this size. */
  readonly portDigits?: number;
  /** Cycles from the one in which a sample is taken to the one that shows (the start of) its result. */
  readonly latency: number;
  /** The fewest cycles from one sample to the next. */
  readonly interval: number;
}

export type Timing = Pick<
  Hardware,
  'latency' | 'interval' | 'portDigits' | 'carrySave' | 'builtAdders'
>;

export function inputWords({ nodes }: Dataflow): Signal[] {
  return nodes.flatMap(({ op, stem, range }) =>
    op === 'input' ? [{ name: stem, ...formatOfRange(range) }] : [],
  );
}

export function outputWords(flow: Dataflow): Signal[] {
  return flow.outputs.map((output) => ({ name: output.name, ...outputFormat(flow, output) }));
}

export function declareInputs(builder: CircuitBuilder, flow: Dataflow): Signal[] {
  return inputWords(flow).map((word) => builder.input(word.name, word));
}

export function driveOutputs(
  builder: CircuitBuilder,
  flow: Dataflow,
  words: readonly (Word | null)[],
): void {
  outputWords(flow).forEach((port, index) => {
    const word = words[index];
    builder.output(port.name, port, word ? bitsOf(word, 0, port.width) : constant(0n, port.width));
  });
}
