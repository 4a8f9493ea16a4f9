// Runs a circuit cycle by cycle, with no outside tool. Each expression becomes a closure first,
// since walking its tree in every cycle takes three times as long.
import { getOrInsert } from '../collections.ts';
import { type Assignment, assignmentsOf, type Circuit } from './circuit.ts';
import { type BinaryOperator, type Expression, type Memory, type Signal } from './expression.ts';

/** A signal's present value. It has none before it is assigned, so that reading it then throws. */
interface Net {
  value?: bigint;
}

type NetOf = (signal: Signal) => Net;

/** Gives an unsigned word, from the nets as they are at the call. */
type Evaluator = () => bigint;

const OPERATORS: Record<BinaryOperator, (a: bigint, b: bigint) => bigint> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
};

/** What registers hold before they are first loaded. Zeros would hide a missing reset. */
const JUNK = 0x5a5a5a5a5n;

function compileConcat(parts: readonly Expression[], netOf: NetOf): Evaluator {
  const evaluators = parts.map((part) => compile(part, netOf));
  const widths = parts.map(({ width }) => BigInt(width));
  return () => {
    let word = evaluators[0]();
    for (let at = 1; at < evaluators.length; at++) word = (word << widths[at]) | evaluators[at]();
    return word;
  };
}

function compile(expression: Expression, netOf: NetOf): Evaluator {
  const mask = (1n << BigInt(expression.width)) - 1n;
  const compileAll = (...operands: Expression[]): Evaluator[] =>
    operands.map((operand) => compile(operand, netOf));
  switch (expression.kind) {
    case 'slice': {
      const net = netOf(expression.signal);
      const low = BigInt(expression.low);
      return low === 0n ? () => net.value! & mask : () => (net.value! >> low) & mask;
    }
    case 'constant': {
      const value = expression.value & mask;
      return () => value;
    }
    case 'repeat': {
      const bit = compile(expression.bit, netOf);
      return () => (bit() ? mask : 0n);
    }
    case 'concat':
      return expression.parts.length > 0 ? compileConcat(expression.parts, netOf) : () => 0n;
    case 'not': {
      const operand = compile(expression.operand, netOf);
      return () => operand() ^ mask;
    }
    case 'binary': {
      const [left, right] = compileAll(expression.left, expression.right);
      const operate = OPERATORS[expression.operator];
      return () => operate(left(), right()) & mask;
    }
    case 'product': {
      const operand = compile(expression.operand, netOf);
      return () => (operand() * expression.factor) & mask;
    }
    case 'multiply': {
      const [left, right] = compileAll(expression.left, expression.right);
      return () => (left() * right()) & mask;
    }
    case 'equals': {
      const [left, right] = compileAll(expression.left, expression.right);
      return () => (left() === right() ? 1n : 0n);
    }
    case 'memory':
      throw new TypeError('A memory is read only by its register.');
    case 'select': {
      const condition = compile(expression.condition, netOf);
      const [whenHigh, whenLow] = compileAll(expression.whenHigh, expression.whenLow);
      return () => (condition() ? whenHigh() : whenLow());
    }
  }
}

/** Each call is one access, and so also writes. */
function compileMemory(memory: Memory & Expression, netOf: NetOf): Evaluator {
  const { contents, write, width, shiftedWords } = memory;
  const readAddress = compile(memory.address, netOf);
  if (!write) return () => contents![Number(readAddress())];
  const data = compile(write.data, netOf);
  const junk = BigInt.asUintN(width, JUNK);
  if (shiftedWords) {
    const line = new Array<bigint>(shiftedWords).fill(junk);
    return () => {
      const word = line[Number(readAddress())] ?? junk;
      line.unshift(data());
      line.pop();
      return word;
    };
  }
  const enable = compile(write.enable, netOf);
  const writeAddress = compile(write.address, netOf);
  const words = new Map<bigint, bigint>();
  return () => {
    const address = readAddress();
    if (!enable()) return words.get(address) ?? junk;
    const written = writeAddress();
    words.set(written, data());
    return written === address ? junk : (words.get(address) ?? junk);
  };
}

/** Gives what the register holds after the next edge. */
function compileRegister({ signal, value, controls = {} }: Assignment, netOf: NetOf): Evaluator {
  const { asyncReset } = controls;
  const asyncNet = asyncReset && netOf(asyncReset.signal);
  const inactive = asyncReset?.activeLow ? 1n : 0n;
  const reset = controls.reset && compile(controls.reset, netOf);
  const resetValue = BigInt.asUintN(signal.width, controls.resetValue ?? 0n);
  const enable = controls.enable && compile(controls.enable, netOf);
  const own = netOf(signal);
  const next = value.kind === 'memory' ? compileMemory(value, netOf) : compile(value, netOf);
  return () => {
    if ((asyncNet && asyncNet.value !== inactive) || reset?.()) return resetValue;
    return enable && !enable() ? own.value! : next();
  };
}

/** For each cycle's inputs, the outputs just before its rising edge. All are unsigned words. */
export function runCircuit(circuit: Circuit, cycles: readonly (readonly bigint[])[]): bigint[][] {
  const nets = new Map<Signal, Net>();
  const netOf: NetOf = (signal) => getOrInsert(nets, signal, () => ({ value: undefined }));
  const wires: { net: Net; evaluate: Evaluator }[] = [];
  const registers: typeof wires = [];
  for (const assignment of assignmentsOf(circuit)) {
    const { kind, signal, value } = assignment;
    const net = netOf(signal);
    if (kind === 'register') {
      net.value = BigInt.asUintN(signal.width, JUNK);
      registers.push({ net, evaluate: compileRegister(assignment, netOf) });
    } else {
      wires.push({ net, evaluate: compile(value, netOf) });
    }
  }
  const inputNets = circuit.inputs.map(netOf);
  const outputNets = circuit.outputs.map(netOf);
  return cycles.map((inputs) => {
    for (const [at, net] of inputNets.entries()) net.value = inputs[at];
    for (const { net, evaluate } of wires) net.value = evaluate();
    const outputs = outputNets.map(({ value }) => value!);
    const loaded = registers.map(({ evaluate }) => evaluate());
    for (const [at, { net }] of registers.entries()) net.value = loaded[at];
    return outputs;
  });
}
