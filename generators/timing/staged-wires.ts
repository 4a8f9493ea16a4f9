// The ports and registers of a circuit whose bits lie in stages, and each bit as any stage reads it.
import { isConstant, type Literal, netOf, type RegisterWord } from '../bits/bit-netlist.ts';
import { SHORTEST_RUN } from '../bits/estimate.ts';
import { type Circuit, CircuitBuilder, type Declaration, type Keep } from '../circuit/circuit.ts';
import {
  BIT,
  constant,
  type Expression,
  type Signal,
  slice,
  unsigned,
  withOperands,
} from '../circuit/expression.ts';
import { type BitGraph, controlVertices } from './bit-graph.ts';
import { DSP_REGISTERS } from './multipliers.ts';
import { holdsReset, sharedDelays } from './stages.ts';
import { type Bit, expressionOf, type Run, runsOf } from './wiring.ts';

export const HELD_RESET = 'rst_held';

/** A vertex's wire some cycles later. */
interface Tap {
  readonly vertex: number;
  readonly cycles: number;
}

export class StagedWires {
  readonly builder = new CircuitBuilder();
  readonly graph: BitGraph;
  private readonly stages: Int32Array;
  private readonly shared: Map<number, number>;
  private readonly controls: Set<number>;
  /** For each vertex, the pipeline registers behind it; and its wire, then those registers. */
  private readonly lengths: Int32Array;
  private readonly wires: Bit[][];
  private readonly parts = new Map<Signal, Signal[]>();
  private heldReset?: Expression;
  private readonly registers = new Map<Signal, RegisterWord>();
  private readonly registerOfNet = new Map<number, Signal>();
  private readonly declarations = new Map<Signal, Declaration>();

  constructor({ statements }: Circuit, graph: BitGraph, stages: Int32Array) {
    for (const each of statements) {
      if (each.kind === 'declaration') this.declarations.set(each.signal, each);
    }
    this.graph = graph;
    this.stages = stages;
    this.shared = sharedDelays(graph);
    this.controls = controlVertices(graph);
    for (const register of graph.netlist.registers) {
      this.registers.set(register.signal, register);
      for (const bit of register.outputs) this.registerOfNet.set(netOf(bit), register.signal);
    }
    this.lengths = new Int32Array(graph.vertices.length);
    this.wires = graph.vertices.map(() => []);
    graph.readers.forEach((readers, from) => {
      for (const reader of readers) {
        const { vertex, cycles } = this.tapOf(from, stages[reader]);
        this.lengths[vertex] = Math.max(this.lengths[vertex], cycles);
      }
    });
  }

  /** All are declared before any is delayed, since a pipeline register may need the reset. */
  inputs(ports: readonly Signal[]): void {
    const signals = ports.map((port) => this.builder.input(port.name, port));
    const netsOf = (at: number): number[] => this.graph.netlist.words.get(ports[at])!.map(netOf);
    signals.forEach((signal, at) => this.place(netsOf(at), signal, 0));
    signals.forEach((signal, at) => this.delay(netsOf(at), signal.name, 0));
    if (!holdsReset(this.graph)) return;
    const comment = 'Clears the delays a cycle after the reset, ahead of the first sample';
    const held = this.builder.declareRegister(HELD_RESET, BIT, comment);
    this.builder.load(held, constant(0n, 1), { reset: this.portReset, resetValue: 1n });
    this.heldReset = slice(held);
  }

  /** A delay that serves as a pipeline register may be read ahead of its place. */
  declare(signal: Signal): void {
    if (this.parts.has(signal)) return;
    const { outputs } = this.registers.get(signal)!;
    const { comment, keep } = this.declarations.get(signal)!;
    const parts = this.stageRuns(outputs).map(({ low, end }) => {
      const isWhole = end - low === signal.width;
      const [name, format] = isWhole
        ? [signal.name, signal]
        : [`${signal.name}_b${low}`, unsigned(end - low)];
      const part = this.builder.declareRegister(name, format, comment, keep);
      const vertices = outputs.slice(low, end).map(netOf);
      this.place(vertices, part, 0);
      return part;
    });
    this.parts.set(signal, parts);
    this.delay(outputs.map(netOf), signal.name, 0);
  }

  load(signal: Signal, resetValue = 0n): void {
    const { inputs, outputs, enable, reset, steady, memory } = this.registers.get(signal)!;
    this.stageRuns(outputs).forEach(({ low, end }, at) => {
      const stage = this.stages[netOf(outputs[low])];
      const control = (bit?: Literal): Expression | undefined =>
        bit === undefined ? undefined : this.read([bit], stage);
      const mayWait = reset === 2 * this.graph.reset && !this.controls.has(netOf(outputs[low]));
      const value = memory
        ? withOperands(
            memory.expression,
            memory.operands.map((bits) => this.read(bits, stage)),
          )
        : this.read(inputs.slice(low, end), stage);
      this.builder.load(this.parts.get(signal)![at], value, {
        steady,
        enable: control(enable),
        reset: (mayWait && this.heldReset) || control(reset),
        resetValue: resetValue >> BigInt(low),
      });
    });
  }

  output(port: Signal): void {
    const stage = this.stages[this.graph.ports.get(port.name)!];
    this.builder.output(port.name, port, this.read(this.graph.netlist.words.get(port)!, stage));
  }

  private get portReset(): Expression | undefined {
    return this.graph.reset > 0 ? this.read([2 * this.graph.reset], 0) : undefined;
  }

  stageOf(bit: Literal): number {
    return this.stages[netOf(bit)];
  }

  stageRuns(bits: readonly Literal[]): Run[] {
    return runsOf(bits.length, (at) => this.stageOf(bits[at]) === this.stageOf(bits[at - 1]));
  }

  private tapOf(vertex: number, stage: number): Tap {
    const delay = this.shared.get(vertex);
    if (delay !== undefined && stage > this.stages[delay]) {
      return { vertex: delay, cycles: stage - this.stages[delay] - 1 };
    }
    const cycles = vertex === this.graph.reset ? 0 : stage - this.stages[vertex];
    return { vertex, cycles };
  }

  bitOf(literal: Literal, stage: number, source = netOf(literal)): Bit {
    if (isConstant(literal)) return { signal: null, index: 0, isInverted: literal === 1 };
    const net = netOf(literal);
    const held = this.graph.madeInverted[net] ^ Number(source !== net);
    const { vertex, cycles } = this.tapOf(source, stage);
    if (vertex !== source) this.declare(this.registerOfNet.get(vertex)!);
    const wire = this.wires[vertex][cycles];
    const inversions = (literal & 1) ^ held ^ Number(wire.isInverted);
    return { ...wire, isInverted: inversions === 1 };
  }

  read(literals: readonly Literal[], stage: number): Expression {
    return expressionOf(literals.map((literal) => this.bitOf(literal, stage)));
  }

  place(vertices: readonly number[], signal: Signal, from: number): void {
    vertices.forEach((vertex, at) => {
      const isInverted = this.graph.madeInverted[vertex] === 1;
      this.wires[vertex].push({ signal, index: from + at, isInverted });
    });
  }

  /** A bit that says whether there is a sample is reset, so that none is left in the pipeline. */
  register(name: string, value: Expression, isControl = false, keep?: Keep): Expression {
    const signal = this.builder.declareRegister(name, unsigned(value.width), undefined, keep);
    this.builder.load(signal, value, { reset: isControl ? this.portReset : undefined });
    return slice(signal);
  }

  /** Of the register that holds a value so many cycles later. */
  private keepOf(cycles: number, isLast: boolean, followsProduct: boolean): Keep | undefined {
    const { model, invertsSums } = this.graph;
    // Yosys can put the register behind a product into two iCE40 DSP blocks, and lose a multiplier.
    if (followsProduct && invertsSums) return isLast ? 'wire' : undefined;
    // The end of a shift register is several times as slow as a flip-flop.
    const mayShift = model.delays.shiftRegister > 0 && cycles >= SHORTEST_RUN - 1;
    return mayShift && !(followsProduct && cycles <= DSP_REGISTERS) ? 'flip-flop' : undefined;
  }

  /** The pipeline registers behind the bits of `name` from `base` upwards, and behind their inverters. */
  delay(
    vertices: readonly number[],
    name: string,
    base: number,
    width = vertices.length,
    isProduct = false,
  ): void {
    this.addRegisters(vertices, name, base, width, isProduct);
    const inverters = vertices.map((vertex) => this.graph.inverters.get(vertex) ?? 0);
    inverters.forEach((inverter, at) => {
      if (inverter === 0) return;
      const literal = 2 * vertices[at] + 1 - this.graph.madeInverted[vertices[at]];
      this.wires[inverter].push(this.bitOf(literal, this.stages[inverter]));
    });
    this.addRegisters(inverters, `${name}_inv`, base, width, false);
  }

  private addRegisters(
    vertices: readonly number[],
    name: string,
    base: number,
    width: number,
    isProduct: boolean,
  ): void {
    const { lengths, stages, wires } = this;
    const longest = Math.max(...vertices.map((vertex) => lengths[vertex]));
    for (let cycle = 1; cycle <= longest; cycle++) {
      const stageAt = (at: number): number =>
        lengths[vertices[at]] < cycle ? 0 : stages[vertices[at]] + cycle;
      for (const { low, end } of runsOf(vertices.length, (at) => stageAt(at) === stageAt(at - 1))) {
        if (stageAt(low) === 0) continue;
        const run = vertices.slice(low, end);
        const stem = run.length === width ? name : `${name}_b${base + low}`;
        const value = expressionOf(run.map((vertex) => wires[vertex][cycle - 1]));
        const isLast = run.some((vertex) => lengths[vertex] === cycle);
        const keep = this.keepOf(cycle, isLast, isProduct);
        const isControl = this.controls.has(run[0]);
        const stored = this.register(`${stem}_r${stageAt(low)}`, value, isControl, keep);
        const { signal } = stored as Expression & { kind: 'slice' };
        run.forEach((vertex, index) => wires[vertex].push({ signal, index, isInverted: false }));
      }
    }
  }
}
