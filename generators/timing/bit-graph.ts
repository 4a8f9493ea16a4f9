// A circuit as a graph of single bits, with what each arc between them takes.
import {
  type BitNetlist,
  bitNetlistOf,
  type Chain,
  isConstant,
  type Literal,
  type Logic,
  netOf,
  type RegisterWord,
  resultOf,
} from '../bits/bit-netlist.ts';
import { shiftRunLengths, SHORTEST_RUN } from '../bits/estimate.ts';
import type { Circuit } from '../circuit/circuit.ts';
import { type DelayModel, delayOf, type Delays, type Steps } from '../cost/delays.ts';
import { PLAIN_RESET } from '../interfaces/reset.ts';
import { ceilLog2, sum } from '../numbers/integers.ts';
import { dspsIn, isMultiplier, multiplierSteps } from './multipliers.ts';

export interface Arc {
  readonly from: number;
  /**
   * A carry, and the tie between the bits of a block, are no wires that others can read. Where
   * nothing else reads its source, a `stored` arc stays in one cell, and an `inner` one is
   * dissolved in its reader's operator.
   */
  readonly kind: 'data' | 'stored' | 'inner' | 'control' | 'carry' | 'tie';
  /** Those of the reader itself. */
  readonly steps: Steps;
}

export interface Vertex {
  /** An operator that cannot be cut is a `block`. */
  readonly kind: 'input' | 'adder' | 'gate' | 'block' | 'inverter' | 'register' | 'output';
  readonly arcs: readonly Arc[];
}

/** What is yet to be done to the circuit, and is timed as if it were. */
export interface Measures {
  /** No register drives more; it is duplicated instead. */
  readonly mostReaders: number;
  /** Two registers follow each DSP block, and synthesis takes them into it. */
  readonly pipelinesDsps: boolean;
  /** Enables come from registers that are also high in a reset. */
  readonly joinsControls?: boolean;
  /** Every register gets an enable. */
  readonly isStalled?: boolean;
}

export const NO_MEASURES: Measures = { mostReaders: Infinity, pipelinesDsps: false };

/** A full adder has six, and takes two cells. */
const GATES_IN_A_CELL = 3;

export function isBitwise({ expression }: Logic): boolean {
  return expression.kind === 'binary' || expression.kind === 'select';
}

export function isWire({ kind }: Arc): boolean {
  return kind !== 'carry' && kind !== 'tie';
}

/** Roughly. */
function cellsIn(operation: Chain | Logic): number {
  const isGate = !('sum' in operation) && operation.expression.kind === 'binary';
  return resultOf(operation).length / (isGate ? GATES_IN_A_CELL : 1);
}

function arcsFrom(literals: readonly Literal[], steps: Steps, kind: Arc['kind'] = 'data'): Arc[] {
  const nets = new Set(literals.filter((bit) => !isConstant(bit)).map(netOf));
  return [...nets].map((from) => ({ from, kind, steps }));
}

/** A vertex has the number of its net. Inverters and output ports come after the nets. */
export class BitGraph {
  readonly model: DelayModel;
  readonly measures: Measures;
  readonly netlist: BitNetlist;
  readonly vertices: Vertex[] = [];
  /** Each vertex comes after those that it reads. Registers and outputs, where paths end, come last. */
  readonly order: number[] = [];
  /** For each vertex, those that read its wire. */
  readonly readers: number[][];
  /** The vertex of each output port. */
  readonly ports = new Map<string, number>();
  /** For each net that adders want in both polarities, the vertex that makes the second. */
  readonly inverters = new Map<number, number>();
  /** 1 for each net whose look-up table gives its inverse, since that is all that adders want. */
  readonly madeInverted: Uint8Array;
  /** The results of the DSP blocks that can take two registers in. */
  readonly dspResults = new Set<number>();
  /** Carries that leave their chain through no look-up table. With a reset, staging gives them one. */
  readonly bareCarries = new Set<number>();
  /** The registers of memories. They are slower than flip-flops. */
  readonly memoryOutputs = new Set<number>();
  /** The net of the reset port; 0 without one. */
  readonly reset: number;
  /** For each vertex, how many of its readers take it as an enable or a reset. */
  private readonly controlled: Uint32Array;
  private readonly runLengths: Uint32Array;
  /** For each net that a register loads, that register's net. */
  private readonly loadedBy = new Map<number, number>();
  /** Of the chains so far. A chain's sum is on nets in a row. */
  private readonly lowestSums = new Set<Literal>();
  private readonly twoInputGates = new Set<number>();
  private readonly span: number;

  constructor(circuit: Circuit, model: DelayModel, measures = NO_MEASURES) {
    this.model = model;
    this.measures = measures;
    this.netlist = bitNetlistOf(circuit);
    const { netCount, words, operations, registers } = this.netlist;
    const reset = circuit.inputs.find(({ name }) => name === PLAIN_RESET.name);
    this.reset = reset ? netOf(words.get(reset)![0]) : 0;
    this.madeInverted = new Uint8Array(netCount);
    this.runLengths = shiftRunLengths(this.netlist);
    this.span = Math.sqrt(sum(operations.map(cellsIn)) / 1000);
    if (this.invertsSums) this.absorbInversions();
    for (const { inputs, outputs } of registers) {
      inputs.forEach((bit, at) => this.loadedBy.set(netOf(bit), netOf(outputs[at])));
    }

    this.vertices.length = netCount;
    this.vertices[0] = { kind: 'input', arcs: [] };
    for (const bit of circuit.inputs.flatMap((input) => words.get(input)!)) {
      this.define(netOf(bit), 'input', []);
    }
    for (const operation of operations) {
      if ('sum' in operation) this.addChain(operation);
      else this.addLogic(operation);
    }
    for (const register of registers) this.addRegister(register);
    for (const output of circuit.outputs) {
      this.ports.set(output.name, this.vertices.length);
      this.define(this.vertices.length, 'output', arcsFrom(words.get(output)!, {}));
    }

    if (this.invertsSums) this.keepControlLocal();

    this.readers = this.vertices.map(() => []);
    this.controlled = new Uint32Array(this.vertices.length);
    this.vertices.forEach(({ arcs }, vertex) => {
      for (const { from, kind } of arcs.filter(isWire)) {
        this.readers[from].push(vertex);
        if (kind === 'control') this.controlled[from]++;
      }
    });
  }

  /** As on an iCE40, whose carry chains cannot invert an operand. */
  get invertsSums(): boolean {
    return this.model.prices.freeInversion === 'sum';
  }

  /** The vertex that an adder takes the literal from. */
  operandSource(literal: Literal): number {
    const net = netOf(literal);
    return (literal & 1) === this.madeInverted[net] ? net : (this.inverters.get(net) ?? net);
  }

  /** The readers that slow the vertex down. A device's global nets carry controls to any number. */
  loadOf(vertex: number): number {
    const free = this.model.delays.controlFanOut === 0 ? this.controlled[vertex] : 0;
    return this.readers[vertex].length - free;
  }

  /** With those of its wire. */
  stepsOf(arc: Arc): Steps {
    const { from, kind, steps } = arc;
    const isSole = this.readers[from].length === 1;
    if (kind === 'inner' && isSole) return {};
    if (!isWire(arc) || (kind === 'stored' && isSole)) return steps;
    const doublingsOf = (readers: number): number =>
      Math.log2(Math.min(readers, this.measures.mostReaders));
    const fanOut =
      kind === 'control'
        ? { controlFanOut: doublingsOf(this.readers[from].length) }
        : { fanOut: doublingsOf(this.loadOf(from)) };
    const shiftRegister = Number(this.runLengths[from] >= SHORTEST_RUN);
    // The model is not fitted to memories. A block's output is about as slow as entering an adder.
    const memory = this.memoryOutputs.has(from) && { adder: (steps.adder ?? 0) + 1 };
    return { ...steps, ...fanOut, ...memory, shiftRegister, wire: this.span };
  }

  /** For each vertex, the delay of each of its arcs. */
  arcDelays(delays: Delays = this.model.delays): number[][] {
    return this.vertices.map(({ arcs }) => arcs.map((arc) => delayOf(this.stepsOf(arc), delays)));
  }

  /** The few registers of the control itself need no global net for their enables and resets. */
  private keepControlLocal(): void {
    for (const vertex of controlVertices(this)) {
      const { kind, arcs } = this.vertices[vertex];
      const near = arcs.map((arc) =>
        arc.kind === 'control' ? { ...arc, steps: { gate: 2 } } : arc,
      );
      this.vertices[vertex] = { kind, arcs: near };
    }
  }

  private absorbInversions(): void {
    const { chains, operations } = this.netlist;
    const wanted = new Set(chains.flatMap(({ first, second }) => [...first, ...second]));
    for (const operation of operations) {
      const isTable = 'sum' in operation || isBitwise(operation);
      for (const bit of isTable ? resultOf(operation) : []) {
        this.madeInverted[netOf(bit)] = Number(wanted.has(bit ^ 1) && !wanted.has(bit));
      }
    }
  }

  private define(vertex: number, kind: Vertex['kind'], arcs: Arc[]): void {
    this.vertices[vertex] = { kind, arcs };
    this.order.push(vertex);
  }

  private operandArc(literal: Literal): Arc {
    const net = netOf(literal);
    const needsInverter = this.invertsSums && (literal & 1) !== this.madeInverted[net];
    if (needsInverter && !this.inverters.has(net)) {
      this.inverters.set(net, this.vertices.length);
      this.define(this.vertices.length, 'inverter', arcsFrom([literal], { inverter: 1 }));
    }
    // Among standard cells an inverter takes time, but is too small to be worth a register.
    const inverter = this.model.prices.freeInversion === 'nothing' ? literal & 1 : 0;
    return { from: this.operandSource(literal), kind: 'data', steps: { adder: 1, inverter } };
  }

  private addChain({ first, second, sum: result }: Chain): void {
    // Synthesis makes one chain with a carry in of a + b + c, where c is a bit.
    const isSum =
      first.every((bit, at) => bit === first[0] + 2 * at) && this.lowestSums.has(first[0]);
    const inner = new Set(isSum && second.slice(1).every((bit) => bit === 0) ? first : []);
    this.lowestSums.add(result[0]);
    const arcOf = (operand: Literal): Arc => ({
      ...this.operandArc(operand),
      kind: inner.has(operand) ? 'inner' : 'data',
    });
    const varyingAt = (at: number): Literal[] =>
      [first[at], second[at]].filter((operand) => !isConstant(operand));
    result.forEach((bit, at) => {
      const arcs = varyingAt(at).map(arcOf);
      if (arcs.length === 0 && this.invertsSums && this.reset === 0)
        this.bareCarries.add(netOf(bit));
      if (at > 0) {
        const steps = varyingAt(at - 1).length === 2 ? { carry: 1 } : { halfCarry: 1 };
        arcs.push({ from: netOf(result[at - 1]), kind: 'carry', steps });
      }
      this.define(netOf(bit), 'adder', arcs);
    });
  }

  private addLogic(logic: Logic): void {
    const { expression, operands, result, isControl } = logic;
    if (isBitwise(logic)) {
      // One look-up table holds a full adder's gates, or all those ahead of a register's controls.
      const hasTables = this.model.prices.unit !== 'µm²';
      const steps = isControl && hasTables ? {} : { gate: 1 };
      const joins = hasTables && expression.kind === 'binary';
      result.forEach((bit, at) => {
        // A multiplexer's condition is one bit for all.
        const read = operands.map((operand) => operand[at] ?? operand[0]);
        const arcs = arcsFrom(read, steps).map((arc): Arc =>
          joins && this.twoInputGates.has(arc.from) ? { ...arc, kind: 'inner' } : arc,
        );
        this.define(netOf(bit), 'gate', arcs);
        if (joins) this.twoInputGates.add(netOf(bit));
      });
      return;
    }
    const steps = isMultiplier(logic)
      ? this.stepsThrough(logic)
      : { gate: expression.kind === 'memory' ? 1 : Math.max(ceilLog2(operands[0].length), 1) };
    const tie: Arc = { from: netOf(result[0]), kind: 'tie', steps: {} };
    result.forEach((bit, at) =>
      this.define(netOf(bit), 'block', at === 0 ? arcsFrom(operands.flat(), steps) : [tie]),
    );
  }

  private stepsThrough(multiplier: Logic): Steps {
    const { model, measures, loadedBy } = this;
    const nets = multiplier.result.map(netOf);
    if (dspsIn(multiplier, model) === 1) for (const net of nets) this.dspResults.add(net);
    const isPipelined =
      measures.pipelinesDsps || nets.every((net) => loadedBy.has(loadedBy.get(net) ?? -1));
    return multiplierSteps(multiplier, model, isPipelined);
  }

  private addRegister({ inputs, outputs, controls, isEnabledInReset, memory }: RegisterWord): void {
    const isJoined = isEnabledInReset || this.measures.joinsControls;
    const enableGate = Number(controls.length > 1 && !isJoined);
    const controlling = arcsFrom(controls, { control: 1, enableGate }, 'control');
    outputs.forEach((bit, at) => {
      // Such a carry needs a cell and a wire of its own, as an inverter does.
      const inverter = Number(this.bareCarries.has(netOf(inputs[at])));
      const steps = {
        controlledData: Number(controls.length > 0 || this.measures.isStalled === true),
        inverter,
      };
      const isMade = ['adder', 'gate'].includes(this.vertices[netOf(inputs[at])]?.kind);
      const data = arcsFrom([inputs[at]], steps, memory ? 'tie' : isMade ? 'stored' : 'data');
      if (memory) this.memoryOutputs.add(netOf(bit));
      this.define(netOf(bit), 'register', [...data, ...controlling]);
    });
  }
}

/** Enables, resets, the output's valid bit, and all that they are made from. */
export function controlVertices({ vertices, netlist, ports }: BitGraph): Set<number> {
  const nets = netlist.registers.flatMap(({ controls }) => controls.map(netOf));
  const controls = new Set([...nets, ports.get('out_valid') ?? 0, ports.get('in_ready') ?? 0]);
  for (const vertex of controls) for (const { from } of vertices[vertex].arcs) controls.add(from);
  return controls;
}
