// The logic of shorter outputs: a constant that the arithmetic has left, rounding, and saturation.
import { bitsOf, buildConstantAdder } from '../circuit/arithmetic.ts';
import { CircuitBuilder, type Statement } from '../circuit/circuit.ts';
import {
  binary,
  BIT,
  concat,
  constant,
  equals,
  type Expression,
  isZero,
  not,
  repeat,
  select,
  type Signal,
  slice,
} from '../circuit/expression.ts';
import { largest } from '../numbers/integers.ts';
import {
  formatOfRange,
  isWithin,
  offsetRange,
  type Range,
  rangeOfFormat,
  type WordFormat,
} from '../numbers/range.ts';
import type { Hardware } from './ports.ts';
import { NO_SHAPING, resultRange, rounded, type Shaping, unlimitedPort } from './shaping.ts';

export interface ShapingPlan {
  /** What is left to do behind the arithmetic. */
  readonly shaping?: Shaping;
  /** For each output, all that a bound on the error lets it be. That decides the ports. */
  readonly resultRanges?: readonly Range[];
}

interface Output {
  readonly name: string;
  readonly addend: bigint;
  /** With the addend. */
  readonly range: Range;
  /** Holds every rounded value. */
  readonly whole: WordFormat;
  readonly unlimited: WordFormat;
  readonly port: WordFormat;
  readonly overflows: boolean;
}

function bits(signal: Signal, low: number, width: number): Expression {
  return bitsOf({ signal, shift: 0 }, low, width);
}

function addsToRound({ rounding, dropBits }: Shaping): boolean {
  return rounding.startsWith('half') && dropBits > 0;
}

/** A tie goes up under half-up, and under half-even only from an odd value. */
function roundsUp(full: Signal, { dropBits, rounding }: Shaping): Expression {
  const half = bits(full, dropBits - 1, 1);
  if (rounding === 'half-up') return half;
  const oddOrPastHalf = concat(bits(full, dropBits, 1), bits(full, 0, dropBits - 1));
  return binary('and', half, not(isZero(oddOrPastHalf)));
}

function round(full: Signal, width: number, shaping: Shaping): Expression {
  const kept = bits(full, shaping.dropBits, width);
  if (!addsToRound(shaping)) return kept;
  return binary('add', kept, concat(constant(0n, width - 1), roundsUp(full, shaping)));
}

/** A value fits if the bits above the port's only extend those. */
function saturate(value: Signal, { width, signed }: WordFormat): Expression {
  const kept = bits(value, 0, width);
  const above = slice(value, Math.min(width, value.width - 1));
  if (!value.signed) return select(isZero(above), kept, constant(-1n, width));
  const sign = slice(value, value.width - 1);
  if (!signed) return select(isZero(above), kept, repeat(not(sign), width));
  const fits = equals(above, repeat(slice(value, width - 1, 1), above.width));
  return select(fits, kept, concat(sign, repeat(not(sign), width - 1)));
}

function outputsOf(hardware: Hardware, shaping: Shaping, results?: readonly Range[]): Output[] {
  return hardware.dataOutputs.map(({ name, signed }, at) => {
    const addend = hardware.outputAddends?.[at] ?? 0n;
    const range = offsetRange(hardware.outputRanges[at], addend);
    const built = resultRange(range, shaping);
    const unlimited = unlimitedPort(results?.[at] ?? built, signed, shaping);
    const port = { ...unlimited, width: shaping.width ?? unlimited.width };
    const whole = formatOfRange(built, port.signed || built.min < 0n);
    const overflows = !isWithin(results?.[at] ?? built, rangeOfFormat(port));
    return { name, addend, range, whole, unlimited, port, overflows };
  });
}

function limited(value: bigint, port: WordFormat, { overflow }: Shaping): bigint {
  const { min, max } = rangeOfFormat(port);
  if (overflow === 'wrap') return min + BigInt.asUintN(port.width, value - min);
  return value < min ? min : value > max ? max : value;
}

function hasAdder({ addend, range }: Output): boolean {
  return addend !== 0n && range.min < range.max;
}

function withAddend(builder: CircuitBuilder, signal: Signal, output: Output): Signal {
  const { name, addend, range } = output;
  if (addend === 0n) return signal;
  const [total, format] = [`${name}_biased`, formatOfRange(range)];
  if (!hasAdder(output)) return builder.wire(total, format, constant(addend, format.width));
  return buildConstantAdder(builder, total, format, { signal, shift: 0 }, addend);
}

/**
 * Where the full outputs come from registers and need logic, the shaped ones get a register too.
 * Under a bound on the error, an output that is not saturated stays whole, for the proof.
 */
export function withShapedOutputs(hardware: Hardware, plan: ShapingPlan): Hardware {
  const { circuit, latency, outputAddends } = hardware;
  if (!plan.shaping && !outputAddends?.some(Boolean)) return hardware;
  const { shaping = NO_SHAPING, resultRanges } = plan;
  const outputs = outputsOf(hardware, shaping, resultRanges);
  const saturates = ({ overflows, whole, port }: Output): boolean =>
    shaping.overflow === 'saturate' &&
    overflows &&
    !isWithin(rangeOfFormat(whole), rangeOfFormat(port));
  const adders = outputs.filter(hasAdder).length + (addsToRound(shaping) ? outputs.length : 0);
  const isRegistered = latency > 0 && (adders > 0 || outputs.some(saturates));

  const builder = new CircuitBuilder();
  for (const input of circuit.inputs) builder.adoptInput(input);
  const inner = builder.include(circuit, (name) => `${name}_full`);
  builder.heading('Shorter outputs');

  function shape(output: Output): Signal {
    const { name, whole, port } = output;
    const staysWhole = resultRanges !== undefined && !saturates(output);
    const width = saturates(output) || staysWhole ? whole.width : Math.min(whole.width, port.width);
    const kept = round(withAddend(builder, inner.get(name)!, output), width, shaping);
    let value = builder.wire(`${name}_rounded`, { ...whole, width }, kept);
    if (saturates(output)) value = builder.wire(`${name}_saturated`, port, saturate(value, port));
    if (isRegistered) value = builder.register(`${name}_held`, value);
    const shown = staysWhole ? whole : port;
    builder.output(name, shown, bits(value, 0, shown.width));
    return { name, ...port };
  }

  for (const { name } of circuit.outputs.slice(0, -outputs.length)) {
    let value = inner.get(name)!;
    if (isRegistered && name === 'out_valid') {
      const reset = slice(circuit.inputs.find((input) => input.name === 'rst')!);
      value = builder.register('out_valid_held', value, { reset });
    }
    builder.output(name, BIT, slice(value));
  }
  const dataOutputs = outputs.map(shape);
  const widest = largest(outputs.map(({ unlimited }) => unlimited.width));
  return {
    ...hardware,
    circuit: builder.finish(circuit.name),
    dataOutputs,
    latency: latency + Number(isRegistered),
    idleOutputs: outputs.map(({ addend, port }, at) =>
      limited(rounded(hardware.idleOutputs[at] + addend, shaping), port, shaping),
    ),
    roundingAdders: adders,
    overflowsFrom: widest > (shaping.width ?? Infinity) ? widest : undefined,
    wrapsNegatives:
      shaping.overflow === 'wrap' &&
      outputs.some(({ whole, port, overflows }) => overflows && whole.signed && !port.signed),
  };
}

/** Gives each output that has stayed whole the format of its port. */
export function withPortWidths(hardware: Hardware): Hardware {
  const { circuit, dataOutputs } = hardware;
  const ports = new Map<Signal, Signal>();
  for (const output of circuit.outputs) {
    const port = dataOutputs.find(({ name }) => name === output.name);
    const differs = port && (port.width !== output.width || port.signed !== output.signed);
    if (differs && !hardware.portDigits) ports.set(output, port);
  }
  const statements = circuit.statements.flatMap((statement): Statement[] => {
    const port = statement.kind === 'output' && ports.get(statement.signal);
    if (!port) return [statement];
    const whole = { ...statement.signal, name: `${port.name}_whole` };
    return [
      { ...statement, kind: 'wire', signal: whole },
      { kind: 'output', signal: port, value: bits(whole, 0, port.width) },
    ];
  });
  const outputs = circuit.outputs.map((output) => ports.get(output) ?? output);
  return { ...hardware, circuit: { ...circuit, statements, outputs } };
}
