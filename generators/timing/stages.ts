// The pipeline stage of every bit, for the least area at a clock period. This is minimum-area
// retiming (Leiserson and Saxe, 1991), with registers that may be added at the outputs.
import { isConstant, netOf } from '../bits/bit-netlist.ts';
import { DifferenceProgram } from '../search/differences.ts';
import { type BitGraph, controlVertices } from './bit-graph.ts';
import { DSP_REGISTERS } from './multipliers.ts';
import { requirePeriod } from './period.ts';

/** A loop that is too slow asks for stages without end. No design that can be built has so many. */
const MOST_STAGES = 400;
/** Prices are whole numbers of this part of a flip-flop. */
const FLIP_FLOP = 8;
/** The adder positions that a cut in a carry chain costs: one lets the carry out, one takes it in. */
const POSITIONS_IN_A_CUT = 2;

/**
 * For each net that a delay reads, that delay. In the cycle after a sample it holds what a pipeline
 * register would, so it serves as one. One that is cleared by the arithmetic does not, nor one that
 * skips samples.
 */
export function sharedDelays(graph: BitGraph): Map<number, number> {
  const shared = new Map<number, number>();
  for (const { inputs, outputs, enable, reset, steady, memory } of graph.netlist.registers) {
    const isCleared = reset !== undefined && netOf(reset) !== graph.reset;
    const isControl = enable !== undefined && inputs.length === 1;
    if (isCleared || isControl || steady || memory) continue;
    inputs.forEach((bit, at) => {
      // One that holds the inverse would put an inverter before its readers.
      const isAsMade = !isConstant(bit) && (bit & 1) === graph.madeInverted[netOf(bit)];
      if (isAsMade && !shared.has(netOf(bit))) shared.set(netOf(bit), netOf(outputs[at]));
    });
  }
  return shared;
}

/** No bit comes before what it reads. The reset reaches every stage at once. */
function requireOrder(program: DifferenceProgram, graph: BitGraph): void {
  const { vertices, order, ports, reset } = graph;
  for (const vertex of order) {
    const { kind, arcs } = vertices[vertex];
    if (kind === 'input') program.require(vertex, 0);
    for (const arc of arcs) {
      if (arc.from !== reset) program.require(arc.from, vertex);
      if (arc.kind === 'tie') program.require(vertex, arc.from);
    }
  }
  const results = [...ports].flatMap(([name, port]) => (name === 'in_ready' ? [] : port));
  results.forEach((port, at) => program.require(port, results[(at + 1) % results.length]));
  if (ports.has('in_ready')) program.require(ports.get('in_ready')!, 0);
  // Of two designs of equal area, the one with less latency.
  program.charge(0, results[0], 1);
}

/** Whether the delays take the reset from a register. */
export function holdsReset(graph: BitGraph): boolean {
  const { reset, measures } = graph;
  return (
    reset > 0 && (measures.joinsControls === true || graph.loadOf(reset) > measures.mostReaders)
  );
}

/** Only a register can be duplicated, or taken into a DSP block. The control itself cannot wait. */
function requireMeasures(program: DifferenceProgram, graph: BitGraph): void {
  const { vertices, order, readers, reset, measures, dspResults } = graph;
  const controls = controlVertices(graph);
  for (const vertex of order) {
    const isLoaded =
      vertex === reset
        ? holdsReset(graph)
        : vertices[vertex].kind !== 'register' && graph.loadOf(vertex) > measures.mostReaders;
    const registers =
      measures.pipelinesDsps && dspResults.has(vertex) ? DSP_REGISTERS : Number(isLoaded);
    for (const reader of registers > 0 ? readers[vertex] : []) {
      if (!controls.has(reader)) program.require(vertex === reset ? 0 : vertex, reader, registers);
    }
  }
}

/** All readers of a bit tap one chain of flip-flops. */
function chargeRegisters(program: DifferenceProgram, graph: BitGraph): void {
  const { vertices, order, readers, reset } = graph;
  const { prices } = graph.model;
  const shared = sharedDelays(graph);
  const cut = Math.round(
    FLIP_FLOP * ((POSITIONS_IN_A_CUT * prices.fullBit) / prices.flipFlop + 0.5),
  );
  for (const vertex of order) {
    const { kind, arcs } = vertices[vertex];
    const carry = arcs.find((arc) => arc.kind === 'carry');
    if (carry) program.charge(carry.from, vertex, cut);
    const own = new Set(readers[vertex]);
    if (own.size === 0 || vertex === reset) continue;
    const laterBy = (reader: number): number => Number(shared.get(vertex) === reader);
    const last = program.newVariable();
    for (const reader of own) program.require(reader, last, laterBy(reader));
    program.charge(vertex, last, FLIP_FLOP);
    // A logic cell holds a look-up table and the flip-flop that is its only reader.
    if (!prices.logicCells || !['adder', 'gate', 'inverter'].includes(kind)) continue;
    const first = program.newVariable();
    program.require(vertex, first);
    program.require(first, vertex, -1);
    for (const reader of own) program.require(first, reader, -laterBy(reader));
    program.charge(first, vertex, FLIP_FLOP);
  }
}

function programFor(graph: BitGraph, ns: number): DifferenceProgram | null {
  const program = new DifferenceProgram(graph.vertices.length);
  requireOrder(program, graph);
  requireMeasures(program, graph);
  return requirePeriod(program, graph, ns) ? program : null;
}

/** Much quicker than finding the cheapest. */
export function hasStages(graph: BitGraph, ns: number): boolean {
  return Boolean(programFor(graph, ns)?.leastValues(MOST_STAGES));
}

/** From 0, for each vertex. Null where no registers reach that period. */
export function cheapestStages(graph: BitGraph, ns: number): Int32Array | null {
  const program = programFor(graph, ns);
  if (program === null) return null;
  chargeRegisters(program, graph);
  return program.solve(MOST_STAGES);
}
