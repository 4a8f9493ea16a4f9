// Shorter outputs: dropped bits with their rounding, and a width with its rule for overflow.
import { bitsOf } from '../circuit/arithmetic.ts';
import { CircuitBuilder } from '../circuit/circuit.ts';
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
import { ConstantsError } from '../errors.ts';
import { flag } from '../flag.ts';
import { largest } from '../numbers/integers.ts';
import { formatOfRange, type WordFormat } from '../numbers/range.ts';
import type { Hardware } from './ports.ts';

export const ROUNDINGS = ['floor', 'half-up', 'half-even'] as const;
export const OVERFLOWS = ['wrap', 'saturate'] as const;

export interface Shaping {
  readonly dropBits: number;
  readonly rounding: (typeof ROUNDINGS)[number];
  /** Left out, the fewest bits that hold every rounded value. */
  readonly width?: number;
  readonly overflow: (typeof OVERFLOWS)[number];
}

function rounded(value: bigint, { dropBits, rounding }: Shaping): bigint {
  const drop = BigInt(dropBits);
  if (rounding === 'floor' || drop === 0n) return value >> drop;
  const towardsEven = rounding === 'half-even' ? ((value >> drop) & 1n) - 1n : 0n;
  return (value + (1n << (drop - 1n)) + towardsEven) >> drop;
}

function bits(signal: Signal, low: number, width: number): Expression {
  return bitsOf({ signal, shift: 0 }, low, width);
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
  if (shaping.rounding === 'floor' || shaping.dropBits === 0) return kept;
  return binary('add', kept, concat(constant(0n, width - 1), roundsUp(full, shaping)));
}

function saturate(value: Signal, width: number): Expression {
  const kept = slice(value, 0, width);
  if (!value.signed) return select(isZero(slice(value, width)), kept, constant(-1n, width));
  const sign = slice(value, value.width - 1);
  const upper = slice(value, width - 1, value.width - width);
  const limit = concat(sign, repeat(not(sign), width - 1));
  return select(equals(upper, repeat(sign, upper.width)), kept, limit);
}

export function requireShapeable(outputs: readonly WordFormat[], { dropBits }: Shaping): void {
  const widest = largest(outputs.map(({ width }) => width));
  if (dropBits < widest) return;
  throw new ConstantsError(
    `${flag('dropBits', dropBits)} leaves nothing of an output of ${widest} bits; drop at most ${widest - 1}.`,
  );
}

/** Where the full outputs come from registers and need logic, the shaped ones get a register too. */
export function withShapedOutputs(hardware: Hardware, shaping: Shaping): Hardware {
  const { circuit, dataOutputs, outputRanges: ranges, latency } = hardware;
  const wholes = dataOutputs.map(({ signed }, at): WordFormat => {
    const [min, max] = [ranges[at].min, ranges[at].max].map((end) => rounded(end, shaping));
    return formatOfRange({ min, max }, signed);
  });
  const widest = largest(wholes.map(({ width }) => width));
  const overflows = widest > (shaping.width ?? Infinity);
  const rounds = shaping.rounding !== 'floor' && shaping.dropBits > 0;
  const isRegistered = latency > 0 && (rounds || (overflows && shaping.overflow === 'saturate'));

  const builder = new CircuitBuilder();
  for (const input of circuit.inputs) builder.adoptInput(input);
  const inner = builder.include(circuit, (name) => `${name}_full`);
  builder.heading('Shorter outputs');

  function shape({ name }: Signal, whole: WordFormat): Signal {
    const port = { ...whole, width: shaping.width ?? whole.width };
    const saturates = shaping.overflow === 'saturate' && whole.width > port.width;
    const held = saturates ? whole : { ...whole, width: Math.min(whole.width, port.width) };
    const kept = round(inner.get(name)!, held.width, shaping);
    let value = builder.wire(`${name}_rounded`, held, kept);
    if (saturates) value = builder.wire(`${name}_saturated`, port, saturate(value, port.width));
    if (isRegistered) value = builder.register(`${name}_held`, value);
    return builder.output(name, port, bits(value, 0, port.width));
  }

  for (const { name } of circuit.outputs.slice(0, -dataOutputs.length)) {
    let value = inner.get(name)!;
    if (isRegistered && name === 'out_valid') {
      const reset = slice(circuit.inputs.find((input) => input.name === 'rst')!);
      value = builder.register('out_valid_held', value, { reset });
    }
    builder.output(name, BIT, slice(value));
  }
  const shaped = dataOutputs.map((output, at) => shape(output, wholes[at]));
  return {
    ...hardware,
    circuit: builder.finish(circuit.name),
    dataOutputs: shaped,
    latency: latency + Number(isRegistered),
    roundingAdders: rounds ? shaped.length : 0,
    overflowsFrom: overflows ? widest : undefined,
  };
}
