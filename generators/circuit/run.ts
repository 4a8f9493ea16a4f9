// Runs a circuit cycle by cycle, with no outside tool.
import { type Assignment, assignmentsOf, type Circuit } from './circuit.ts';
import { type BinaryOperator, type Expression, type Memory, type Signal } from './expression.ts';

type Read = (signal: Signal) => bigint;

const OPERATORS: Record<BinaryOperator, (a: bigint, b: bigint) => bigint> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
};

/** What registers hold before they are first loaded. Zeros would hide a missing reset. */
const JUNK = 0x5a5a5a5a5n;

function unbounded(expression: Expression, read: Read): bigint {
  switch (expression.kind) {
    case 'slice':
      return read(expression.signal) >> BigInt(expression.low);
    case 'constant':
      return expression.value;
    case 'repeat':
      return -evaluate(expression.bit, read);
    case 'concat':
      return expression.parts.reduce(
        (high, part) => (high << BigInt(part.width)) | evaluate(part, read),
        0n,
      );
    case 'not':
      return ~evaluate(expression.operand, read);
    case 'binary':
      return OPERATORS[expression.operator](
        evaluate(expression.left, read),
        evaluate(expression.right, read),
      );
    case 'product':
      return evaluate(expression.operand, read) * expression.factor;
    case 'multiply':
      return evaluate(expression.left, read) * evaluate(expression.right, read);
    case 'equals':
      return BigInt(evaluate(expression.left, read) === evaluate(expression.right, read));
    case 'memory':
      throw new TypeError('A memory is read only by its register.');
    case 'select': {
      const { condition, whenHigh, whenLow } = expression;
      return evaluate(evaluate(condition, read) ? whenHigh : whenLow, read);
    }
  }
}

function evaluate(expression: Expression, read: Read): bigint {
  return BigInt.asUintN(expression.width, unbounded(expression, read));
}

function access(memory: Memory & Expression, words: Map<bigint, bigint>, read: Read): bigint {
  const { contents, write, width } = memory;
  const address = evaluate(memory.address, read);
  const junk = BigInt.asUintN(width, JUNK);
  if (!write) return contents![Number(address)];
  if (memory.shiftedWords) {
    const word = words.get(address) ?? junk;
    for (let at = BigInt(memory.shiftedWords - 1); at > 0n; at--)
      words.set(at, words.get(at - 1n) ?? junk);
    words.set(0n, evaluate(write.data, read));
    return word;
  }
  if (!evaluate(write.enable, read)) return words.get(address) ?? junk;
  const written = evaluate(write.address, read);
  words.set(written, evaluate(write.data, read));
  return written === address ? junk : (words.get(address) ?? junk);
}

function nextValue(
  { signal, value, controls = {} }: Assignment,
  read: Read,
  words: Map<bigint, bigint>,
): bigint {
  const { asyncReset } = controls;
  const isResetAtOnce = asyncReset && read(asyncReset.signal) !== BigInt(asyncReset.activeLow);
  if (isResetAtOnce || (controls.reset && evaluate(controls.reset, read))) {
    return BigInt.asUintN(signal.width, controls.resetValue ?? 0n);
  }
  if (controls.enable && !evaluate(controls.enable, read)) return read(signal);
  return value.kind === 'memory' ? access(value, words, read) : evaluate(value, read);
}

/** For each cycle's inputs, the outputs just before its rising edge. All are unsigned words. */
export function runCircuit(circuit: Circuit, cycles: readonly (readonly bigint[])[]): bigint[][] {
  const assignments = assignmentsOf(circuit);
  const registers = assignments.filter(({ kind }) => kind === 'register');
  const wires = assignments.filter(({ kind }) => kind !== 'register');
  const values = new Map(
    registers.map(({ signal }) => [signal, BigInt.asUintN(signal.width, JUNK)]),
  );
  const memories = registers.map(() => new Map<bigint, bigint>());
  const read: Read = (signal) => values.get(signal)!;
  return cycles.map((inputs) => {
    circuit.inputs.forEach((signal, at) => values.set(signal, inputs[at]));
    for (const { signal, value } of wires) values.set(signal, evaluate(value, read));
    const outputs = circuit.outputs.map(read);
    const loaded = registers.map((register, at) => nextValue(register, read, memories[at]));
    registers.forEach(({ signal }, at) => values.set(signal, loaded[at]));
    return outputs;
  });
}
