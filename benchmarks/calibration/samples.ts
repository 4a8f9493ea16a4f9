// Seeded designs of every kind that the area model covers.
import { DEFAULT_REQUEST, resolveRequest } from '../../flow/request.ts';
import type { Target } from '../../flow/targets.ts';
import type { Form } from '../../generators/architectures/forms.ts';
import { buildBlock, buildFilter, type Design } from '../../generators/design.ts';
import type { AdderGraph } from '../../generators/graph/graph.ts';
import { Random } from '../../generators/numbers/random.ts';
import type { WordFormat } from '../../generators/numbers/range.ts';
import { solveBalanced } from '../../generators/solvers/balanced.ts';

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

function between(random: Random, least: number, most: number): number {
  return least + random.below(most - least + 1);
}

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
  const request = {
    ...DEFAULT_REQUEST,
    effort: 'fast',
    inputWidth,
    unsigned,
    architecture,
  } as const;
  const options = {
    ...resolveRequest(request, target),
    interface: stream ? 'stream' : 'bare',
  } as const;
  const title = `${shape}, ${architecture}, ${options.interface}, ${inputWidth} bits${unsigned ? ' unsigned' : ''}`;
  if (shape !== 'list' && shape !== 'matrix') {
    const structure = { form: shape, split: shape === 'hybrid3' ? 3 : undefined };
    return { title, design: await buildFilter(randomTaps(random), { ...options, ...structure }) };
  }
  const matrix = randomMatrix(random, shape === 'list' ? 1 : 3);
  const design = await buildBlock(matrix, options);
  if (pipelined) return { title, design };
  const { graph } = await solveBalanced(matrix, {
    ...options,
    cost: options.costOf(options.input),
  });
  return { title, design, block: { graph, input: options.input } };
}

export async function* samplesFor(target: Target, seed: number): AsyncGenerator<Sample> {
  const random = new Random(seed);
  for (const kind of KINDS) yield await buildSample(kind, target, random);
}
