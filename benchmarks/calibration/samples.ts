// Seeded designs of every kind that the area model covers.
import { generateHdl, planOf } from '../../flow/run.ts';
import type { Target } from '../../flow/targets.ts';
import type { Form } from '../../generators/dataflow/forms.ts';
import type { Design } from '../../generators/design.ts';
import type { AdderGraph } from '../../generators/graph/graph.ts';
import { Random } from '../../generators/numbers/random.ts';
import type { WordFormat } from '../../generators/numbers/range.ts';
import { asColumn } from '../../generators/numbers/vectors.ts';
import { solveBlock } from '../../generators/structures.ts';
import { between } from '../inputs.ts';

export interface Sample {
  readonly title: string;
  readonly design: Design;
  /** Of a bare parallel block, which is all that the solver's own cost describes. */
  readonly block?: { readonly graph: AdderGraph; readonly input: WordFormat };
}

interface Kind {
  readonly shape: Form | 'list' | 'matrix';
  readonly stream?: boolean;
  readonly pipelined?: boolean;
  readonly unsigned?: boolean;
}

const KINDS: readonly Kind[] = [
  { shape: 'transposed' },
  { shape: 'transposed', stream: true },
  { shape: 'transposed', unsigned: true },
  { shape: 'transposed', stream: true, pipelined: true },
  { shape: 'direct' },
  { shape: 'direct', stream: true },
  { shape: 'hybrid3' },
  { shape: 'matrix', pipelined: true },
  { shape: 'list' },
  { shape: 'list' },
  { shape: 'list', unsigned: true },
  { shape: 'matrix' },
];

/** Large in the middle and small at the ends, like a low-pass filter's. */
function randomTaps(random: Random): bigint[] {
  const [length, peak] = [between(random, 10, 20), 2 ** between(random, 9, 14)];
  return Array.from({ length }, (_, index) => {
    const envelope = peak / (1 + (index - length / 2) ** 2);
    return BigInt(Math.round(envelope * (3 * random.fraction() - 1)));
  });
}

function randomMatrix(random: Random, columns: number): bigint[][] {
  const rows = columns === 1 ? between(random, 10, 18) : between(random, 3, 4);
  const bits = columns === 1 ? between(random, 10, 14) : between(random, 6, 8);
  const least = columns === 1 ? 1 : -(2 ** bits);
  return Array.from({ length: rows }, () =>
    Array.from({ length: columns }, () => BigInt(between(random, least, 2 ** bits))),
  );
}

async function buildSample(kind: Kind, target: Target, random: Random): Promise<Sample> {
  const { shape, stream, pipelined, unsigned } = kind;
  const inputWidth = between(random, 8, 20);
  const architecture = pipelined ? 'pipelined' : 'parallel';
  const options = {
    effort: 'fast',
    inputWidth,
    unsigned,
    architecture,
    interface: stream ? 'stream' : 'bare',
  } as const;
  const title = `${shape}, ${architecture}, ${options.interface}, ${inputWidth} bits${unsigned ? ' unsigned' : ''}`;
  if (shape !== 'list' && shape !== 'matrix') {
    const constants = { matrix: asColumn(randomTaps(random)) };
    const shaped = { ...options, form: shape, split: shape === 'hybrid3' ? 3 : undefined };
    const { design } = await generateHdl({ product: 'fir', constants, options: shaped, target });
    return { title, design };
  }
  const matrix = randomMatrix(random, shape === 'list' ? 1 : 3);
  const order = { product: 'block', constants: { matrix }, options, target } as const;
  const { design } = await generateHdl(order);
  if (pipelined) return { title, design };
  const { search } = planOf(order);
  const { graph } = await solveBlock(matrix, search, search.costOf(search.input));
  return { title, design, block: { graph, input: search.input } };
}

export async function* samplesFor(target: Target, seed: number): AsyncGenerator<Sample> {
  const random = new Random(seed);
  for (const kind of KINDS) yield await buildSample(kind, target, random);
}
