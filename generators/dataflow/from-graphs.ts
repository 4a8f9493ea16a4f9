import { groupBy } from '../collections.ts';
import { type AdderGraph, scaleTerm, type Term } from '../graph/graph.ts';
import type { Schedule } from '../graph/schedule.ts';
import { largest } from '../numbers/integers.ts';
import { rangeOfFormat, type WordFormat } from '../numbers/range.ts';
import type { Matrix, Vector } from '../numbers/vectors.ts';
import { type Dataflow, DataflowBuilder, type DelayTiming } from './dataflow.ts';
import type { Section, SectionInput, Tap } from './forms.ts';
import type { Cadence } from './rates.ts';

export interface SolvedBlock {
  readonly graph: AdderGraph;
  readonly schedule?: Schedule | null;
}

export type SolvedSection = Section & SolvedBlock;

interface Contribution {
  readonly term: Term;
  readonly delay: number;
}

export function isSignedOutput(row: Vector, input: WordFormat): boolean {
  return input.signed || row.some((constant) => constant < 0n);
}

export function blockDataflow(
  matrix: Matrix,
  { graph, schedule }: SolvedBlock,
  input: WordFormat,
  ownFormats?: readonly WordFormat[],
): Dataflow {
  const builder = new DataflowBuilder();
  const inputs = matrix[0].map(
    (_, at) => builder.input(`x${at}`, rangeOfFormat(ownFormats?.[at] ?? input)).node,
  );
  const outputs = builder.block(graph, inputs, schedule?.stages).map((term, row) => ({
    name: `y${row}`,
    term,
    signed: isSignedOutput(matrix[row], input),
  }));
  return { nodes: builder.nodes, outputs, blockStages: schedule?.length };
}

/** A section's inputs, with null for each that only zero taps would read. */
function neededInputs({ inputs, matrix }: Section): (SectionInput | null)[] {
  return inputs.map((input, column) => (matrix.some((row) => row[column] !== 0n) ? input : null));
}

function buildInputLines(
  builder: DataflowBuilder,
  lanes: readonly Term[],
  taps: readonly Tap[],
  timing?: DelayTiming,
): Term[][] {
  return lanes.map((first, lane) => {
    const length = largest(taps.flatMap((tap) => ((tap.lane ?? 0) === lane ? tap.delay : [])));
    const { stem } = builder.nodes[first.node];
    const line = [first];
    for (let delay = 1; delay <= length; delay++) {
      line.push(builder.delay(line[delay - 1], `${stem}d${delay}`, 'input line', timing));
    }
    return line;
  });
}

function preAdd(builder: DataflowBuilder, lines: Term[][], input: SectionInput): Term {
  const at = ({ lane = 0, delay }: Tap): Term => lines[lane][delay];
  const { mirror, delay } = input;
  if (!mirror) return at(input);
  const mirrored = scaleTerm(at(mirror), 0, mirror.negate);
  return builder.addIndependent(at(input), mirrored, `pair${delay}`, 'pre-adder');
}

/** As a balanced tree. */
function sumOf(builder: DataflowBuilder, terms: readonly Term[], stem: string): Term | null {
  if (terms.length < 2) return terms[0] ?? null;
  const half = Math.ceil(terms.length / 2);
  const [a, b] = [terms.slice(0, half), terms.slice(half)].map((part) =>
    sumOf(builder, part, stem)!,
  );
  return builder.addIndependent(a, b, stem, 'output line');
}

/** `prefix` tells the signals of several lines apart. */
export function buildOutputLine(
  builder: DataflowBuilder,
  contributions: readonly Contribution[],
  prefix = '',
  timing?: DelayTiming,
): Term | null {
  const byDelay = groupBy(contributions, ({ delay }) => delay);
  let total: Term | null = null;
  for (let delay = largest([...byDelay.keys()]); delay >= 0; delay--) {
    const earlier: Term | null =
      total && builder.delay(total, `${prefix}acc${delay + 1}`, 'output line', timing);
    const terms = (byDelay.get(delay) ?? []).map(({ term }) => term);
    const term = sumOf(builder, terms, `${prefix}part${delay}`);
    total =
      earlier && term
        ? builder.addIndependent(earlier, term, `${prefix}sum${delay}`, 'output line')
        : (earlier ?? term);
  }
  return total;
}

/** A port's name for each of its lanes. */
export function laneNames(port: string, lanes: number): string[] {
  return Array.from({ length: lanes }, (_, lane) => (lanes === 1 ? port : `${port}${lane}`));
}

function outputNames({ lanes, firing }: Cadence): string[] {
  const names = laneNames('y', lanes);
  return firing.flatMap((_, result) =>
    names.map((name) => (firing.length === 1 ? name : `${name}_p${result}`)),
  );
}

export function filterDataflow(
  sections: readonly SolvedSection[],
  input: WordFormat,
  cadence?: Cadence,
): Dataflow {
  const { lanes = 1, channels = 1, phases = 1 } = cadence ?? {};
  const builder = new DataflowBuilder();
  const needed = sections.map(neededInputs);
  const taps = needed.flat().flatMap((used) => (used ? [used, used.mirror ?? used] : []));
  const ports = laneNames('x', lanes).map((name) => builder.input(name, rangeOfFormat(input)));
  const length = channels > 1 ? channels : undefined;
  const inputLines = buildInputLines(builder, ports, taps, { length });
  const preAdderStages = needed.flat().some((used) => used?.mirror) ? 1 : 0;
  const contributions = sections.flatMap(({ graph, schedule, outputDelays, lines }, index) => {
    const inputs = needed[index].map((used) => used && preAdd(builder, inputLines, used).node);
    const stages = schedule?.stages.map((stage) => preAdderStages + stage);
    return builder
      .block(graph, inputs, stages)
      .flatMap((term, row) =>
        term ? [{ term, delay: outputDelays[row], line: lines?.[row] ?? 0 }] : [],
      );
  });
  const subtractsPairs = needed.flat().some((used) => used?.mirror?.negate);
  const signed =
    input.signed ||
    subtractsPairs ||
    sections.some(({ matrix }) => isSignedOutput(matrix.flat(), input));
  const byLine = groupBy(contributions, ({ line }) => line);
  const names = cadence ? outputNames(cadence) : ['y'];
  const outputs = names.map((name, line) => {
    const phase = phases > 1 ? cadence!.firing[Math.floor(line / lanes)] : undefined;
    const prefix = names.length > 1 ? `${name}_` : '';
    return {
      name,
      signed,
      term: buildOutputLine(builder, byLine.get(line) ?? [], prefix, { length, phase }),
    };
  });
  const blockStages =
    preAdderStages + largest(sections.map(({ schedule }) => schedule?.length ?? 0));
  return { nodes: builder.nodes, outputs, blockStages, cadence };
}
