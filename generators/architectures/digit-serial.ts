import { bitsOf } from '../circuit/arithmetic.ts';
import type { CircuitBuilder, RegisterControls } from '../circuit/circuit.ts';
import {
  binary,
  BIT,
  constant,
  type Expression,
  not,
  select,
  type Signal,
  slice,
  unsigned,
} from '../circuit/expression.ts';
import { serialAdderCost, serialArea, shiftFlipFlops } from '../cost/architectures.ts';
import {
  type Dataflow,
  HEADINGS,
  nameOf,
  outputFormat,
  outputNodes,
} from '../dataflow/dataflow.ts';
import { longestBurst } from '../dataflow/rates.ts';
import { withoutRightShifts } from '../dataflow/zeros.ts';
import { countAdders, scaleTerm } from '../graph/graph.ts';
import { isAt } from '../interfaces/counters.ts';
import { Phases } from '../interfaces/phases.ts';
import { declareInputs, driveOutputs, portsOf, type Timing } from '../interfaces/ports.ts';
import { buildTimer } from '../interfaces/timer.ts';
import { largest } from '../numbers/integers.ts';
import type { Architecture } from './architecture.ts';
import { SerialCircuit, shiftIn } from './lowering/digits.ts';

function digitsFor(widths: readonly number[], flow: Dataflow, digitSize: number): number {
  return Math.ceil(
    largest([...widths, ...portsOf(flow).dataInputs.map(({ width }) => width)]) / digitSize,
  );
}

/**
 * Digit-wide ports. `last` marks the last digit of each word. Zeros that right shifts have left in
 * an output are made up to whole digits, and count as latency.
 */
function serialBare(builder: CircuitBuilder, flow: Dataflow, digitSize: number): Timing {
  const ports = portsOf(flow);
  const latency = Math.ceil(
    largest([0, ...flow.outputs.map(({ term }) => -(term?.shift ?? 0))]) / digitSize,
  );
  const digits =
    latency +
    digitsFor(
      ports.dataOutputs.map(({ width }) => width),
      flow,
      digitSize,
    );
  const wordEnds = slice(builder.input('last', BIT));
  const inputs = ports.dataInputs.map(({ name }) => builder.input(name, unsigned(digitSize)));
  const terms = flow.outputs.map(({ term }) => term && scaleTerm(term, latency * digitSize));
  const framing = { digitSize, digits, wordEnds, delayControls: () => ({}) };
  const circuit = new SerialCircuit(
    builder,
    flow,
    inputs,
    framing,
    terms.filter((term) => term !== null),
  );
  builder.heading(HEADINGS.output);
  terms.forEach((term, index) => {
    builder.output(
      flow.outputs[index].name,
      unsigned(digitSize),
      term ? circuit.read(term) : constant(0n, digitSize),
    );
  });
  return { latency, interval: digits, portDigits: digitSize };
}

/** Loads a word, and gives it out digit by digit, extended for as long as is needed. */
function serialise(
  builder: CircuitBuilder,
  input: Signal,
  digitSize: number,
  wordEnds: Expression,
): Signal {
  const signal = builder.declareRegister(`${input.name}_rest`, input);
  const rest = { signal, shift: 0 };
  builder.load(signal, select(wordEnds, slice(input), bitsOf(rest, digitSize, input.width)));
  return builder.wire(`${input.name}_digit`, unsigned(digitSize), bitsOf(rest, 0, digitSize));
}

/** Word-wide ports, with converters around the serial arithmetic. The outputs' shifts are wiring. */
function serialStream(builder: CircuitBuilder, flow: Dataflow, digitSize: number): Timing {
  const widths = flow.outputs.map(
    (output) => outputFormat(flow, output).width - (output.term?.shift ?? 0),
  );
  const digits = Math.max(
    digitsFor(widths, flow, digitSize),
    flow.cadence ? longestBurst(flow.cadence) : 1,
  );
  const reset = slice(builder.input('rst', BIT));
  const valid = slice(builder.input('in_valid', BIT));
  const ports = portsOf(flow);
  const words = declareInputs(builder, ports);

  builder.heading(`Control: a word takes ${digits} cycles`);
  const names = { count: 'digit_number', ends: 'word_ends' };
  const { busy, ends: wordEnds } = buildTimer(builder, { reset, valid }, digits, names);
  const done = builder.declareRegister('done', BIT);
  builder.load(done, binary('and', slice(busy), wordEnds), { reset });

  builder.heading(HEADINGS.input);
  const inputs = words.map((word) => serialise(builder, word, digitSize, wordEnds));
  const stepping = { enable: binary('and', slice(busy), wordEnds), reset };
  const phases = new Phases(builder, 'word', flow.cadence, stepping);
  const delayControls = (phase?: number): RegisterControls =>
    phase === undefined
      ? { enable: slice(busy), reset }
      : { enable: binary('and', slice(busy), isAt(phases.phase, phase)), reset, steady: {} };
  const circuit = new SerialCircuit(builder, flow, inputs, {
    digitSize,
    digits,
    wordEnds,
    delayControls,
  });

  builder.heading(HEADINGS.output);
  const results = new Map<number, Signal>();
  for (const node of outputNodes(flow)) {
    const result = builder.declareRegister(
      `${nameOf(flow.nodes[node])}_result`,
      unsigned(digits * digitSize),
    );
    shiftIn(builder, result, circuit.digits[node]);
    results.set(node, result);
  }
  builder.output('in_ready', BIT, binary('and', wordEnds, not(reset)));
  builder.output('out_valid', BIT, slice(done));
  driveOutputs(
    builder,
    ports,
    flow.outputs.map(({ term }) => term && { signal: results.get(term.node)!, shift: term.shift }),
  );
  return { latency: digits + 1, interval: digits };
}

export function digitSerial({ digitSize }: { digitSize: number }): Architecture {
  return {
    name: 'digit-serial',
    summary: 'a word passes digit by digit, so adders are short and shifts take flip-flops',
    digitSize,
    techniques: [],
    addsWords: false,
    costOf: (model, graph) =>
      model.countsAdders ? countAdders(graph) : serialArea(model, graph, digitSize),
    leastCost: (model, _, adders) =>
      adders * (model.countsAdders ? 1 : serialAdderCost(model, digitSize, false)),
    counted: 'adders',
    prepare: withoutRightShifts,
    lower: (builder, flow, kind) =>
      (kind === 'stream' ? serialStream : serialBare)(builder, flow, digitSize),
    figuresOf: (graph) => ({ shiftFlipFlops: shiftFlipFlops(graph) }),
  };
}
