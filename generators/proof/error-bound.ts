// Derives from a finished circuit, bit by bit, how far its outputs can lie from the exact results.
// It knows nothing of how the cuts were chosen, or of the ranges that the widths were given for.
import type { Circuit } from '../circuit/circuit.ts';
import type { Signal } from '../circuit/expression.ts';
import { bitLength, largest } from '../numbers/integers.ts';
import { Forms, type Interval } from './forms.ts';
import { aged, type Bit, Sums, type Weighted, weighted } from './sums.ts';
import { followWords, type Net } from './wires.ts';

/** An input, so many cycles before the output, times a constant. */
export interface Product {
  readonly input: string;
  readonly age: number;
  readonly constant: bigint;
}

/** What an output stands for, times 2^dropBits. */
export interface ExactResult {
  readonly output: string;
  readonly products: readonly Product[];
  readonly bias: bigint;
}

/** Beyond twice the widest exact result, for inner words that are wider still. */
const SPARE_FRACTION_BITS = 128;

/** With the bits that a saturation has replaced. */
function beforeSaturation(nets: readonly Net[], { signed }: Signal, factor: bigint): Weighted {
  const [{ guard }] = nets;
  const bits = [...nets.map(({ bit }) => bit), ...(guard?.bits ?? [])];
  return weighted(bits, signed || (guard !== undefined && !guard.isUpperOnly), factor);
}

/** For each output: itself times 2^dropBits, less its exact result, over all inputs. */
export function errorIntervals(
  circuit: Circuit,
  results: readonly ExactResult[],
  dropBits: number,
  keepsLooseForms = true,
): Interval[] {
  const products = results.flatMap((result) => result.products);
  const widest =
    largest(circuit.inputs.map(({ width }) => width)) +
    largest(products.map(({ constant }) => bitLength(constant)));
  const sums = new Sums(new Forms(2 * widest + SPARE_FRACTION_BITS), keepsLooseForms);
  const named = new Map(circuit.inputs.map((signal) => [signal.name, signal]));
  const inputs = new Map<Signal, readonly Bit[]>(
    circuit.inputs.map((signal) => [
      signal,
      Array.from({ length: signal.width }, () => (signal.name === 'rst' ? 0 : sums.freeBit())),
    ]),
  );
  const ports = results.map(({ output }) => circuit.outputs.find(({ name }) => name === output)!);
  const words = followWords(circuit, inputs, ports, sums);
  return results.map((result, at) => {
    const exact = result.products.flatMap(({ input, age, constant }) => {
      const signal = named.get(input)!;
      return weighted(
        inputs.get(signal)!.map((bit) => aged(bit, age)),
        signal.signed,
        -constant,
      );
    });
    const built = beforeSaturation(words[at], ports[at], 1n << BigInt(dropBits));
    const { least, most } = sums.read([...built, ...exact, [1, -result.bias]]);
    return { least, most };
  });
}
