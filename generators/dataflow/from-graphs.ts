import { type AdderGraph, scaleTerm, type Term } from '../graph/graph.ts';
import type { Schedule } from '../graph/schedule.ts';
import { largest } from '../numbers/integers.ts';
import { rangeOfFormat, type WordFormat } from '../numbers/range.ts';
import type { Matrix, Vector } from '../numbers/vectors.ts';
import { type Dataflow, DataflowBuilder } from './dataflow.ts';
import type { Section, SectionInput } from './forms.ts';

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

function buildInputLine(builder: DataflowBuilder, input: WordFormat, length: number): Term[] {
  const line = [builder.input('x', rangeOfFormat(input))];
  for (let delay = 1; delay <= length; delay++) {
    line.push(builder.delay(line[delay - 1], `xd${delay}`, 'input line'));
  }
  return line;
}

function preAdd(builder: DataflowBuilder, line: Term[], { delay, mirror }: SectionInput): Term {
  if (!mirror) return line[delay];
  const mirrored = scaleTerm(line[mirror.delay], 0, mirror.negate);
  return builder.addIndependent(line[delay], mirrored, `pair${delay}`, 'pre-adder');
}

function buildOutputLine(builder: DataflowBuilder, contributions: Contribution[]): Term | null {
  const byDelay = new Map(contributions.map(({ term, delay }) => [delay, term]));
  let total: Term | null = null;
  for (let delay = largest([...byDelay.keys()]); delay >= 0; delay--) {
    const earlier: Term | null = total && builder.delay(total, `acc${delay + 1}`, 'output line');
    const term = byDelay.get(delay) ?? null;
    total =
      earlier && term
        ? builder.addIndependent(earlier, term, `sum${delay}`, 'output line')
        : (earlier ?? term);
  }
  return total;
}

export function filterDataflow(sections: readonly SolvedSection[], input: WordFormat): Dataflow {
  const builder = new DataflowBuilder();
  const needed = sections.map(neededInputs);
  const delays = needed.flat().map((used) => used?.mirror?.delay ?? used?.delay ?? 0);
  const line = buildInputLine(builder, input, largest(delays));
  const preAdderStages = needed.flat().some((used) => used?.mirror) ? 1 : 0;
  const contributions = sections.flatMap(({ graph, schedule, outputDelays }, index) => {
    const inputs = needed[index].map((used) => used && preAdd(builder, line, used).node);
    return builder
      .block(
        graph,
        inputs,
        schedule?.stages.map((stage) => preAdderStages + stage),
      )
      .flatMap((term, row) => (term ? [{ term, delay: outputDelays[row] }] : []));
  });
  const subtractsPairs = needed.flat().some((used) => used?.mirror?.negate);
  const signed =
    subtractsPairs || sections.some(({ matrix }) => isSignedOutput(matrix.flat(), input));
  const term = buildOutputLine(builder, contributions);
  const blockStages =
    preAdderStages + largest(sections.map(({ schedule }) => schedule?.length ?? 0));
  return { nodes: builder.nodes, outputs: [{ name: 'y', term, signed }], blockStages };
}
