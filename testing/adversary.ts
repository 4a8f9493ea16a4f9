// The inputs on which a truncated filter errs most, found by changing one sample at a time.
import { equationsOf } from '../generators/hand-off/equations.ts';
import { Random } from '../generators/numbers/random.ts';

const DOUBLES = {
  integer: String,
  shiftLeft: (operand, bits) => `(${operand} * ${2 ** bits})`,
  shiftRight: (operand, bits) => `Math.floor(${operand} / ${2 ** bits})`,
  input: () => 'sample',
  delay: (index) => `delays[${index}]`,
};

/** From the samples to the last sum, before its bits are dropped. */
function compiled(flow) {
  const { assignments, sums, delays } = equationsOf(flow, DOUBLES);
  return new Function(
    'samples',
    `let total, delays = [${delays.map(({ initial }) => initial)}];
    for (const sample of samples) {
      ${assignments.map(([name, value]) => `const ${name} = ${value};`).join('\n')}
      total = ${sums[0]};
      delays = [${delays.map(({ next }) => next)}];
    }
    return total;`,
  );
}

/** Several runs of samples, each of which leans all cuts in the direction of `sign` at its end. */
export function adversarialWords({ truncated, behaviour, dataInputs: [{ width }] }, sign) {
  const [sumOf, taps, random] = [
    compiled(truncated),
    behaviour.taps.map(Number).reverse(),
    new Random(1),
  ];
  const errorOf = (samples) =>
    sign * samples.reduce((error, sample, at) => error - sample * taps[at], sumOf(samples));
  const draw = () => random.below(2 ** width) - 2 ** (width - 1);
  const runs = Array.from({ length: 4 }, () => {
    let samples = taps.map(draw);
    let error = errorOf(samples);
    for (let trial = 0; trial < 400 * taps.length; trial++) {
      const other = samples.with(trial % taps.length, draw());
      const own = errorOf(other);
      if (own >= error) [samples, error] = [other, own];
    }
    return samples;
  });
  return runs.flat().map((sample) => [BigInt(sample)]);
}
