// The fast FIR algorithm for two lanes, as in Mou and Duhamel (1991): three filters of half the length
// do the work of four. With even and odd taps H0 and H1, and samples X0 and X1,
//   Y0 = H0 X0 + H1 X1 delayed,   Y1 = (H0 + H1)(X0 + X1) - H0 X0 - H1 X1.
// For more lanes, each of the three is split in the same way.
import { scaleTerm, type Term } from '../graph/graph.ts';
import { largest } from '../numbers/integers.ts';
import {
  addRanges,
  type Range,
  rangeOfFormat,
  rangeOfVector,
  type WordFormat,
} from '../numbers/range.ts';
import { addVectors, type Vector } from '../numbers/vectors.ts';
import { type Dataflow, DataflowBuilder } from './dataflow.ts';
import { buildOutputLine, isSignedOutput, laneNames, type SolvedBlock } from './from-graphs.ts';
import type { Cadence } from './rates.ts';

/** A transposed filter on the sum of 2^`preAdders` samples. */
export interface Subfilter {
  readonly taps: Vector;
  readonly preAdders: number;
}

function halvesOf(taps: Vector): Vector[] {
  const length = Math.ceil(taps.length / 2);
  const [even, odd] = [0, 1].map((first) =>
    Array.from({ length }, (_, at) => taps[2 * at + first] ?? 0n),
  );
  return [even, odd, addVectors(even, odd)];
}

/** The lanes are a power of two. */
export function fastSubfilters(taps: Vector, lanes: number, preAdders = 0): Subfilter[] {
  if (lanes === 1) return [{ taps, preAdders }];
  return halvesOf(taps).flatMap((half, at) =>
    fastSubfilters(half, lanes / 2, preAdders + Number(at === 2)),
  );
}

class FastFir {
  readonly builder = new DataflowBuilder();
  private readonly blocks: readonly SolvedBlock[];
  private readonly firstStage: number;
  private filters = 0;
  private sums = 0;

  constructor(blocks: readonly SolvedBlock[], preAdderStages: number) {
    this.blocks = blocks;
    this.firstStage = preAdderStages;
  }

  /** The lanes of the result, the oldest first. Null is zero. */
  filter(taps: Vector, inputs: readonly Term[], range: Range): (Term | null)[] {
    if (inputs.length === 1) return [this.transposed(inputs[0])];
    const { builder } = this;
    const [even, odd, both] = halvesOf(taps);
    const [first, second] = [0, 1].map((parity) => inputs.filter((_, lane) => lane % 2 === parity));
    const pairs = first.map((term, at) =>
      builder.addIndependent(term, second[at], `pair${++this.sums}`, 'pre-adder'),
    );
    const [a, b] = [this.filter(even, first, range), this.filter(odd, second, range)];
    const c = this.filter(both, pairs, addRanges(range, range));
    const last = b.at(-1)!;
    const delayed = [last && builder.delay(last, `late${++this.sums}`, 'output line'), ...b];
    const rangeOf = (all: Vector): Range =>
      rangeOfVector(
        all,
        all.map(() => range),
      );
    return a.flatMap((_, at) => {
      const partial = this.add(
        c[at],
        a[at] && scaleTerm(a[at], 0, true),
        rangeOf([...taps, ...odd]),
      );
      const later = this.add(partial, b[at] && scaleTerm(b[at], 0, true), rangeOf(taps));
      return [this.add(a[at], delayed[at], rangeOf(taps)), later];
    });
  }

  private add(a: Term | null, b: Term | null, exact: Range): Term | null {
    if (!a || !b) return a ?? b;
    return this.builder.addIndependent(a, b, `post${++this.sums}`, 'output line', exact);
  }

  private transposed(input: Term): Term | null {
    const { graph, schedule } = this.blocks[this.filters++];
    const stages = schedule?.stages.map((stage) => this.firstStage + stage);
    const products = this.builder.block(graph, [input.node], stages);
    const contributions = products.flatMap((term, delay) => (term ? [{ term, delay }] : []));
    return buildOutputLine(this.builder, contributions, `f${this.filters}_`);
  }
}

/** `blocks` are for `fastSubfilters`, in their order. */
export function fastFirDataflow(
  taps: Vector,
  blocks: readonly SolvedBlock[],
  input: WordFormat,
  cadence: Cadence,
): Dataflow {
  const { lanes } = cadence;
  const fir = new FastFir(blocks, Math.log2(lanes));
  const range = rangeOfFormat(input);
  const inputs = laneNames('x', lanes).map((name) => fir.builder.input(name, range));
  const terms = fir.filter(taps, inputs, range);
  const signed = isSignedOutput(taps, input);
  return {
    nodes: fir.builder.nodes,
    outputs: laneNames('y', lanes).map((name, lane) => ({ name, term: terms[lane], signed })),
    blockStages: Math.log2(lanes) + largest(blocks.map(({ schedule }) => schedule?.length ?? 0)),
    cadence,
  };
}
