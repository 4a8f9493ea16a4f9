import fc from 'fast-check';
import { expect, it } from 'vitest';
import { buildFilter } from '../../testing/designs.ts';
import { maxErrorOf } from '../accuracy.ts';
import { bitsOf } from '../circuit/arithmetic.ts';
import { CircuitBuilder } from '../circuit/circuit.ts';
import { binary, operandsOf, slice, withOperands } from '../circuit/expression.ts';
import { runCircuit } from '../circuit/run.ts';
import { CheckError } from '../errors.ts';
import { errorIntervals } from './error-bound.ts';

const signed = (width) => ({ width, signed: true });
const word = (signal, shift, width) => bitsOf({ signal, shift }, 0, width);

/** (4a + b) / 4, with b cut before the adder. */
function cutSum(width) {
  const builder = new CircuitBuilder();
  const [a, b] = ['a', 'b'].map((name) => builder.input(name, signed(6)));
  const cut = builder.wire('cut', signed(4), slice(b, 2));
  builder.output('y', signed(width), binary('add', word(a, 0, width), word(cut, 0, width)));
  return builder.finish('sum');
}

const FOUR_A_PLUS_B = {
  output: 'y',
  bias: 0n,
  products: [
    { input: 'a', age: 0, constant: 4n },
    { input: 'b', age: 0, constant: 1n },
  ],
};

it('finds the error of one cut', () => {
  expect(errorIntervals(cutSum(7), [FOUR_A_PLUS_B], 2)).toEqual([{ least: -3n, most: 0n }]);
});

it('finds a sum that wraps', () => {
  expect(() => errorIntervals(cutSum(6), [FOUR_A_PLUS_B], 2)).toThrow(/y may wrap/);
});

const TAPS = [-350n, 1203n, 5911n, 1203n, -77n];
const design = await buildFilter(TAPS, {
  inputWidth: 8,
  dropBits: 10,
  rounding: 'faithful',
  interface: 'bare',
  algorithm: 'hcub',
  datapath: 'plain',
});

/** Each way to change one slice or one operator of the expression. */
function mutantsOf(expression) {
  const operands = operandsOf(expression);
  const inner = operands.flatMap((operand, at) =>
    mutantsOf(operand).map((mutant) => withOperands(expression, operands.with(at, mutant))),
  );
  if (expression.kind === 'slice' && expression.low > 0)
    return [{ ...expression, low: expression.low - 1 }];
  if (expression.kind !== 'binary') return inner;
  return [
    ...inner,
    { ...expression, operator: expression.operator === 'add' ? 'subtract' : 'add' },
  ];
}

it('refuses a faulty circuit, or gives a bound that simulation bears out', () => {
  const { circuit } = design;
  const mutants = circuit.statements.flatMap((statement, at) =>
    (statement.value ? mutantsOf(statement.value) : []).map((value) => ({
      ...circuit,
      statements: circuit.statements.with(at, { ...statement, value }),
    })),
  );
  const xs = fc.sample(fc.bigInt(-128n, 127n), 300);
  const isProven = (changed) => {
    try {
      const built = { flow: { isTruncated: true }, hardware: { ...design, circuit: changed } };
      return maxErrorOf(design.behaviour, built) < 1;
    } catch (error) {
      if (error instanceof CheckError) return false;
      throw error;
    }
  };
  const isFaithful = (changed) =>
    runCircuit(
      changed,
      xs.map((x) => [BigInt.asUintN(8, x)]),
    ).every(([y], now) => {
      const exact = TAPS.reduce((total, tap, age) => total + tap * (xs[now - age] ?? 0n), 0n);
      const error = (BigInt.asIntN(changed.outputs[0].width, y) << 10n) - exact;
      return now < TAPS.length || (-1024n < error && error < 1024n);
    });
  expect([isProven(circuit), isFaithful(circuit)]).toEqual([true, true]);
  const faulty = mutants.filter((mutant) => !isFaithful(mutant));
  expect(faulty.length).toBeGreaterThan(20);
  expect(faulty.filter(isProven)).toEqual([]);
});
