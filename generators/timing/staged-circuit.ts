// Writes a circuit again with each bit in its stage. An operator whose bits lie in several stages
// falls into parts, each named for its lowest bit.
import {
  type Chain,
  isConstant,
  type Literal,
  type Logic,
  netOf,
  resultOf,
} from '../bits/bit-netlist.ts';
import type { Assignment, Circuit } from '../circuit/circuit.ts';
import {
  binary,
  concat,
  constant,
  type Expression,
  not,
  slice,
  unsigned,
  withOperands,
} from '../circuit/expression.ts';
import { groupBy } from '../collections.ts';
import { type BitGraph, isBitwise } from './bit-graph.ts';
import { isMultiplier } from './multipliers.ts';
import { StagedWires } from './staged-wires.ts';
import { expressionOf, type Run } from './wiring.ts';

type Operation = Chain | Logic;

function operandsIn(operation: Operation): readonly (readonly Literal[])[] {
  return 'sum' in operation ? [operation.first, operation.second] : operation.operands;
}

function isGate(operation: Operation): boolean {
  return !('sum' in operation) && isBitwise(operation);
}

class StagedOperators {
  private readonly wires: StagedWires;
  /** By their results: the operators that stand inside another, with no register between the two. */
  private readonly nested = new Map<readonly Literal[], Operation>();

  constructor(wires: StagedWires) {
    this.wires = wires;
    const { operations } = wires.graph.netlist;
    const byResult = new Map(operations.map((operation) => [resultOf(operation), operation]));
    for (const outer of operations) {
      for (const inner of operandsIn(outer).flatMap((bits) => byResult.get(bits) ?? [])) {
        if (this.staysInside(inner, outer)) this.nested.set(resultOf(inner), inner);
      }
    }
  }

  /** The operators of one assignment. */
  write(all: readonly Operation[], { kind, signal, comment }: Assignment): void {
    const { wires } = this;
    const word = wires.graph.netlist.words.get(signal)!.map(netOf);
    const operations = all.filter((operation) => !this.nested.has(resultOf(operation)));
    operations.forEach((operation, index) => {
      const result = resultOf(operation);
      const at = result.findIndex((bit) => word.includes(netOf(bit)));
      const base = at < 0 ? 0 : Math.max(word.indexOf(netOf(result[at])) - at, 0);
      const stem = at < 0 || kind !== 'wire' ? `${signal.name}_t${index + 1}` : signal.name;
      const width = stem === signal.name ? signal.width : result.length;
      this.writeParts(operation, { stem, base, width }, index === 0 ? comment : undefined);
    });
  }

  private staysInside(inner: Operation, outer: Operation): boolean {
    const { wires } = this;
    const [own, around] = [resultOf(inner), resultOf(outer)];
    const stage = wires.stageOf(own[0]);
    return isGate(inner) && isGate(outer) && own.length === around.length
      ? own.every((bit, at) => wires.stageOf(bit) === wires.stageOf(around[at]))
      : [...own, ...around].every((bit) => wires.stageOf(bit) === stage);
  }

  /** Its result is the bits from `base` upwards of a word of that `stem` and `width`. */
  private writeParts(
    operation: Operation,
    { stem, base, width }: { stem: string; base: number; width: number },
    comment?: string,
  ): void {
    const { wires } = this;
    const result = resultOf(operation);
    const runs = wires.stageRuns(result);
    const isProduct = !('sum' in operation) && isMultiplier(operation);
    let carry: Expression | undefined;
    runs.forEach((run, index) => {
      const vertices = result.slice(run.low, run.end).map(netOf);
      const value = this.partOf(operation, run, carry);
      const name = vertices.length === width ? stem : `${stem}_b${base + run.low}`;
      const remark = index === 0 ? comment : undefined;
      const signal = wires.builder.wire(name, unsigned(value.width), value, remark);
      wires.place(vertices, signal, carry ? 1 : 0);
      wires.delay(vertices, stem, base + run.low, width, isProduct);
      if (run.end === result.length || !('sum' in operation)) return;
      // A chain takes in the inverse of a borrow, so that is what is stored.
      const top = slice(signal, signal.width - 1);
      carry = operation.expression.operator === 'subtract' ? not(top) : top;
      const [from, to] = [run.low, run.end].map((at) => wires.stageOf(result[at]));
      for (let stage = from + 1; stage <= to; stage++) {
        carry = wires.register(`${stem}_c${base + run.end}_r${stage}`, carry);
      }
    });
  }

  private partOf(operation: Operation, run: Run, carry?: Expression): Expression {
    const stage = this.wires.stageOf(resultOf(operation)[run.low]);
    if ('sum' in operation) return this.addPart(operation, run, stage, carry);
    const operands = operation.operands.map((bits) => {
      const own = isBitwise(operation) && bits.length > 1 ? run : { low: 0, end: bits.length };
      const inner = this.nested.get(bits);
      return inner ? this.partOf(inner, own) : this.wires.read(bits.slice(own.low, own.end), stage);
    });
    return { ...withOperands(operation.expression, operands), width: run.end - run.low };
  }

  /** An extra position below takes in the carry or the borrow, and one above lets it out. */
  private addPart(chain: Chain, run: Run, stage: number, carry?: Expression): Expression {
    const { wires } = this;
    const { graph } = wires;
    const { operator } = chain.expression;
    const subtracts = operator === 'subtract';
    const own = operandsIn(chain).map((bits) => bits.slice(run.low, run.end));
    if (run.end < chain.sum.length) {
      own[0].push(0);
      own[1].push(Number(subtracts));
    }
    // An iCE40 keeps a carry's flip-flop in the chain only behind a look-up table. The reset is
    // zero whenever the sum matters, and synthesis cannot know that.
    const tops = own.map((bits) => bits.at(-1)!);
    if (graph.invertsSums && graph.reset > 0 && tops.every(isConstant)) {
      own[0].splice(-1, 1, 2 * graph.reset);
      own[1].splice(-1, 1, tops[0] ^ tops[1]);
    }
    const [first, second] = operandsIn(chain).map((bits, side) => {
      const inner = this.nested.get(bits);
      if (inner) return this.partOf(inner, run);
      const inversion = Number(subtracts && side === 1);
      return expressionOf(
        own[side].map((bit) => wires.bitOf(bit ^ inversion, stage, graph.operandSource(bit))),
      );
    });
    if (!carry) return binary(operator, first, second);
    const filler = constant(subtracts ? 0n : 1n, 1);
    return binary(operator, concat(first, filler), concat(second, subtracts ? not(carry) : carry));
  }
}

/** `graph` is the circuit's. */
export function stagedCircuit(circuit: Circuit, graph: BitGraph, stages: Int32Array): Circuit {
  const wires = new StagedWires(circuit, graph, stages);
  const operators = new StagedOperators(wires);
  const operations = groupBy(graph.netlist.operations, ({ owner }) => owner);
  wires.inputs(circuit.inputs);

  function write(assignment: Assignment): void {
    const { kind, signal, controls } = assignment;
    const own = operations.get(signal)?.filter(({ expression }) => expression.kind !== 'memory');
    operators.write(own ?? [], assignment);
    if (kind === 'register') wires.load(signal, controls?.resetValue);
    if (kind === 'output') wires.output(signal);
  }

  for (const statement of circuit.statements) {
    if ('value' in statement) write(statement);
    else if (statement.kind === 'declaration') wires.declare(statement.signal);
    else wires.builder[statement.kind](statement.text);
  }
  return wires.builder.finish(circuit.name);
}
