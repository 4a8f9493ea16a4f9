// A folded transposed form: each tap adder serves several taps in turn, and feeds a shift register.
import { bitsOf, buildAdder, type Word } from '../../circuit/arithmetic.ts';
import { binary, constant, type Signal, slice } from '../../circuit/expression.ts';
import type { FlowNode, TapLine } from '../../dataflow/dataflow.ts';
import type { Surroundings } from '../../interfaces/core.ts';
import { formatOfRange } from '../../numbers/range.ts';
import { Selectors } from './selectors.ts';

/** The filter's result: in slot 0, or from then on in a register where outputs must be registered. */
export function lowerTapLine(
  { adders, stage }: TapLine & FlowNode,
  products: readonly Word[],
  selectors: Selectors,
  { builder, registered, delayControls }: Surroundings,
): Signal {
  const formats = adders.map(({ range }) => formatOfRange(range));
  const lengths = adders.map((_, at) => Number(at === 0 && registered));
  for (const { from } of adders.flatMap(({ feeds }) => feeds)) {
    if (from) lengths[from.adder] = Math.max(lengths[from.adder], from.age);
  }
  const lines = formats.map((format, at) =>
    Array.from({ length: lengths[at] }, (_, age) =>
      builder.declareRegister(`sum${at}_d${age + 1}`, format),
    ),
  );

  function earlierSum(at: number): Word | null {
    const inputs = adders[at].feeds.map(({ from, slots }) => ({
      word: from && { signal: lines[from.adder][from.age - 1], shift: 0 },
      slots,
    }));
    if (inputs.length === 1) return inputs[0].word;
    return { signal: selectors.multiplex(`acc${at}`, formats[at], inputs), shift: 0 };
  }

  const sums = adders.map(({ taps, product, subtracts }, at) => {
    const [name, format] = [`sum${at}`, formats[at]];
    const [first, second] = [earlierSum(at), product === null ? null : products[product]];
    builder.note(`Taps ${taps.join(', ')}`);
    if (first && second) {
      return buildAdder(builder, name, format, { first, second, subtracts, rightShift: 0 });
    }
    const [zero, word] = [constant(0n, format.width), first ?? second];
    const value = word ? bitsOf(word, 0, format.width) : zero;
    const negates = second !== null && subtracts;
    return builder.wire(name, format, negates ? binary('subtract', zero, value) : value);
  });
  const controls = delayControls(stage!);
  lines.forEach((line, at) =>
    line.forEach((register, age) =>
      builder.load(register, slice(line[age - 1] ?? sums[at]), controls),
    ),
  );
  return registered ? lines[0][0] : sums[0];
}
