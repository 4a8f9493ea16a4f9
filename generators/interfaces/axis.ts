// AXI4-Stream around a `stream` circuit. A result that is not taken moves to a spare register, and
// the whole circuit stands still until that is empty. So no path runs from one side to the other.
import { bitsOf } from '../circuit/arithmetic.ts';
import { type Circuit, CircuitBuilder, type Statement } from '../circuit/circuit.ts';
import {
  binary,
  BIT,
  concat,
  type Expression,
  not,
  select,
  type Signal,
  slice,
  unsigned,
} from '../circuit/expression.ts';
import { sum } from '../numbers/integers.ts';
import { buildCounter, isAt } from './counters.ts';
import type { Hardware, Ports } from './ports.ts';
import { isResetByPort } from './reset.ts';

/** Where a word lies in a port. Its `width` counts the bits that extend it. */
export interface Field extends Signal {
  readonly port: string;
  readonly low: number;
}

export const AXIS_HANDSHAKE = {
  inValid: 's_axis_tvalid',
  inReady: 's_axis_tready',
  outValid: 'm_axis_tvalid',
  outReady: 'm_axis_tready',
} as const;

/** Where channels take turns: the number of a result's channel, and a mark on that of the last. */
export const AXIS_FRAMING = { channel: 'm_axis_tuser', isLast: 'm_axis_tlast' } as const;

const AXIS_CLOCK: Signal = { name: 'aclk', ...BIT };

/** AXI4-Stream carries whole bytes, so each word starts at one. */
function inBytes(words: readonly Signal[], port: string): Field[] {
  let end = 0;
  return words.map((word) => {
    const [low, width] = [end, 8 * Math.ceil(word.width / 8)];
    end += width;
    return { ...word, port, low, width };
  });
}

export function axisFields({ dataInputs, dataOutputs }: Ports): {
  inputs: Field[];
  outputs: Field[];
} {
  const isSlot = ({ name }: Signal): boolean => name === 'sel';
  const data = dataInputs.filter((word) => !isSlot(word));
  const slot = dataInputs.filter(isSlot).map((word) => ({ ...word, port: 's_axis_tuser', low: 0 }));
  return {
    inputs: [...inBytes(data, 's_axis_tdata'), ...slot],
    outputs: inBytes(dataOutputs, 'm_axis_tdata'),
  };
}

function stalling(circuit: Circuit, advance: Expression): Circuit {
  const whileAdvancing = (condition?: Expression): Expression =>
    condition ? binary('and', advance, condition) : advance;
  const statements = circuit.statements.map((statement): Statement => {
    if (statement.kind !== 'register') return statement;
    const { controls = {} } = statement;
    const { enable, reset } = controls;
    const clear = !reset || isResetByPort(controls) ? reset : whileAdvancing(reset);
    return {
      ...statement,
      controls: { ...controls, enable: whileAdvancing(enable), reset: clear },
    };
  });
  return { ...circuit, statements };
}

function unpackInputs(builder: CircuitBuilder, words: readonly Signal[], fields: Field[]): void {
  for (const name of new Set(fields.map(({ port }) => port))) {
    const own = fields.filter(({ port }) => port === name);
    const port = builder.input(name, unsigned(sum(own.map(({ width }) => width))));
    for (const field of own) {
      const word = words.find((each) => each.name === field.name)!;
      builder.drive(word, slice(port, field.low, word.width));
    }
  }
}

/** The reset is still `rst`, and the first input. */
export function withAxis(hardware: Hardware): Hardware {
  const [resetInput, valid, ...words] = hardware.circuit.inputs;
  const fields = axisFields(hardware);
  const builder = new CircuitBuilder();
  const reset = slice(builder.adoptInput(resetInput));
  builder.heading('AXI4-Stream input');
  builder.drive(valid, slice(builder.input(AXIS_HANDSHAKE.inValid, BIT)));
  const taken = slice(builder.input(AXIS_HANDSHAKE.outReady, BIT));
  unpackInputs(builder, words, fields.inputs);
  const waiting = builder.declareRegister('waiting', BIT, 'A result waits in the spare registers');
  // For a clock, what stalls every register comes straight from one.
  const advancing = hardware.closure
    ? builder.declareRegister('advance', BIT)
    : builder.wire('advance', BIT, not(slice(waiting)));
  const advance = slice(advancing);

  const inner = builder.include(stalling(hardware.circuit, advance), (name) => name);
  const read = (name: string): Expression => slice(inner.get(name)!);
  builder.heading('AXI4-Stream output');
  const offered = slice(
    builder.wire('offered', BIT, binary('or', slice(waiting), read('out_valid'))),
  );
  const waits = binary('and', offered, not(taken));
  builder.load(waiting, waits, { reset });
  if (hardware.closure) builder.load(advancing, not(waits), { reset, resetValue: 1n });
  const results = fields.outputs.map(({ name, width }) => {
    const result = inner.get(name)!;
    const spare = builder.register(`${name}_spare`, result, { enable: advance });
    const shown = select(slice(waiting), slice(spare), slice(result));
    return bitsOf({ signal: builder.wire(`${name}_shown`, result, shown), shift: 0 }, 0, width);
  });
  builder.output(AXIS_HANDSHAKE.inReady, BIT, binary('and', advance, read('in_ready')));
  builder.output(AXIS_HANDSHAKE.outValid, BIT, binary('and', offered, not(reset)));
  const data = concat(...results.toReversed());
  builder.output(fields.outputs[0].port, unsigned(data.width), data);
  if (hardware.channels) {
    const enable = slice(builder.wire('passes', BIT, binary('and', offered, taken)));
    const count = buildCounter(builder, 'offered_channel', hardware.channels, {
      enable,
      reset,
    }).count!;
    builder.output(AXIS_FRAMING.channel, count, slice(count));
    builder.output(AXIS_FRAMING.isLast, BIT, isAt(count, hardware.channels - 1));
  }
  const circuit = { ...builder.finish(hardware.circuit.name), clock: AXIS_CLOCK };
  return { ...hardware, circuit, interface: 'axis' };
}
