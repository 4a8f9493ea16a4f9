// The reference model: plain integer arithmetic, sharing no code with the generator.
import type { Behaviour } from '../../generators/behaviour.ts';

/** The value of every input, or of every output, for one sample. */
export type Sample = readonly bigint[];

type Shaping = NonNullable<Behaviour['shaping']>;

function convolve(taps: readonly bigint[], samples: readonly Sample[]): Sample[] {
  return samples.map((_, now) => {
    let total = 0n;
    for (let age = 0; age < taps.length && age <= now; age++) {
      total += taps[age] * samples[now - age][0];
    }
    return [total];
  });
}

function dot(row: readonly bigint[], sample: Sample): bigint {
  return row.reduce((total, constant, input) => total + constant * sample[input], 0n);
}

function exactOutputs(behaviour: Behaviour, samples: readonly Sample[]): Sample[] {
  switch (behaviour.kind) {
    case 'filter':
      return convolve(behaviour.taps, samples);
    case 'block':
      return samples.map((sample) => behaviour.matrix.map((row) => dot(row, sample)));
    case 'slots':
      return samples.map(([x, slot]) => behaviour.slots.map((row) => row[Number(slot)] * x));
  }
}

function divide(value: bigint, { dropBits, rounding }: Shaping): bigint {
  const unit = 2n ** BigInt(dropBits);
  const remainder = ((value % unit) + unit) % unit;
  const floor = (value - remainder) / unit;
  if (rounding === 'floor' || 2n * remainder < unit) return floor;
  const staysEven = rounding === 'half-even' && 2n * remainder === unit && floor % 2n === 0n;
  return staysEven ? floor : floor + 1n;
}

function limit(value: bigint, signed: boolean, { width, overflow }: Shaping): bigint {
  if (width === undefined) return value;
  if (overflow === 'wrap')
    return signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value);
  const count = 2n ** BigInt(width);
  const [least, greatest] = signed ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
  return value < least ? least : value > greatest ? greatest : value;
}

/** A filter starts from a history of zeros. `outputs` say which are two's complement. */
export function referenceOutputs(
  behaviour: Behaviour,
  samples: readonly Sample[],
  outputs: readonly { readonly signed: boolean }[],
): Sample[] {
  const { shaping } = behaviour;
  const exact = exactOutputs(behaviour, samples);
  if (!shaping) return exact;
  return exact.map((row) =>
    row.map((value, at) => limit(divide(value, shaping), outputs[at].signed, shaping)),
  );
}
