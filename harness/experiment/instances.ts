// The kinds of instance. A new one is a line in KINDS.
import { z } from 'zod';
import { readGraph, withGraph } from '../../flow/outside/stored-graph.ts';
import type { SizeLimit } from '../../flow/read.ts';
import { decode } from '../../flow/text-files.ts';
import { Place } from '../../flow/validation.ts';
import {
  designFilter,
  FILTER_KINDS,
  type FilterKind,
} from '../../generators/coefficients/design/design.ts';
import { designShaped, type Shape, SHAPES } from '../../generators/coefficients/design/shapes.ts';
import { type Fraction, fractionOf } from '../../generators/coefficients/parse.ts';
import { quantise, type Quantising, toNumber } from '../../generators/coefficients/quantise.ts';
import { decodeCoefficients } from '../../generators/coefficients/read/decode.ts';
import { readCoefficients } from '../../generators/coefficients/read/read.ts';
import { transformMatrix, TRANSFORMS } from '../../generators/coefficients/transforms.ts';
import { inRows } from '../../generators/collections.ts';
import { InputError, listChoices } from '../../generators/errors.ts';
import { LIMITS, requireShape, requireWithinLimits } from '../../generators/limits.ts';
import { asColumn, type Matrix } from '../../generators/numbers/vectors.ts';
import { kaiserWindow } from '../../generators/options/sources.ts';
import type { Constants } from '../../generators/tuning/choose.ts';
import { equiripple, lengthFor, usefulLength } from '../../generators/tuning/mask/lengths.ts';
import { type Mask, maskBands } from '../../generators/tuning/mask/mask.ts';
import { readStored, type StoredFormat } from '../stored.ts';
import { fraction, integer } from './numbers.ts';
import { drawSet, randomSetSchema } from './random-set.ts';
import { loadRtl, type Rtl, rtlSchema } from './rtl.ts';
import { patternOf } from './select.ts';
import type { Suites } from './suites.ts';

export interface Instance {
  readonly name: string;
  readonly set: string;
  /** A row for each output; taps are one column. Null if its suite was not given. */
  readonly matrix: Matrix | null;
  /** What a list was rounded from, or the mask of a filter whose taps each run chooses. */
  readonly origin?: Constants;
  /** What its numbers were multiplied by. */
  readonly scale?: number;
  /** Where it is from a suite, whose constants must stay out of every record. */
  readonly suite?: string;
  /** The user's own design, whose matrix has no rows. */
  readonly rtl?: Rtl;
}

export interface Surroundings {
  /** The experiment's, which its paths are relative to. */
  readonly folder: string;
  readonly suites: Suites;
  /** Takes such a path. */
  read(path: string, limit?: SizeLimit): Buffer;
}

/** Left without a tag, it stands alone. */
type Member = Omit<Instance, 'name' | 'set'> & { readonly tag?: string | number };
type Kind = (definition: unknown, place: Place, surroundings: Surroundings) => Member[];

const FILTERS: StoredFormat = { noun: 'a file of filters', version: 1, mark: 'filters' };

const QUANTISING = {
  fracBits: z.int().min(-LIMITS.constantBits).max(LIMITS.constantBits).optional(),
  coefBits: z.int().min(2).max(LIMITS.constantBits).optional(),
  peak: integer.refine((peak) => peak > 0n, 'give more than 0').optional(),
};

const numbers = z.array(z.number());
const window = z
  .union([z.number(), z.string()])
  .transform((given) => kaiserWindow.parse(String(given)))
  .refine(Boolean, `give ${kaiserWindow.expected}`);
const DESIGNING = {
  length: z.union([z.int(), z.literal('auto')], 'give a whole number, or "auto"'),
  freeGain: z.boolean().optional(),
  kaiser: window.optional(),
  weights: numbers.optional(),
  minimumPhase: z.boolean().optional(),
  ripple: numbers.optional(),
  ...QUANTISING,
};

const namedFilter = z.strictObject({
  name: z.string(),
  kind: z.enum(FILTER_KINDS),
  edges: numbers,
  ...DESIGNING,
});

function kind<Shape extends z.ZodRawShape>(
  shape: Shape,
  membersOf: (definition: z.infer<z.ZodObject<Shape>>, surroundings: Surroundings) => Member[],
): Kind {
  return (definition, place, surroundings) => {
    const parsed = place.parse(z.strictObject(shape), definition);
    return place.within(() => membersOf(parsed, surroundings));
  };
}

function quantised(rows: readonly Fraction[][], quantising: Quantising): Member[] {
  const given = Object.keys(QUANTISING).filter((name) => name in quantising);
  if (given.length > 1) {
    throw new InputError(`${given[0]} and ${given[1]} contradict each other; give only one.`);
  }
  requireShape(rows);
  const { integers, scale } = quantise(rows.flat(), quantising);
  const matrix = inRows(integers, rows[0].length);
  if (rows[0].length > 1) return [{ matrix, scale }];
  const reals = rows.flat().map(toNumber);
  return [{ matrix, scale, origin: { matrix, reals, fracBits: quantising.fracBits } }];
}

function designed(filter: Omit<z.infer<typeof namedFilter>, 'name'>): Member[] {
  const { kind, edges, ripple, length, fracBits, freeGain } = filter;
  if (ripple === undefined) {
    if (length === 'auto' || freeGain)
      throw new InputError('A free gain or length needs "ripple"; add it.');
    return quantised(asColumn(designFilter({ ...filter, length }).map(fractionOf)), filter);
  }
  const other = ['weights', 'minimumPhase', 'kaiser', 'coefBits', 'peak'].find(
    (name) => name in filter,
  );
  if (other) throw new InputError(`${other} and ripple contradict each other; give only one.`);
  const mask = { kind, edges, ripple, ...(freeGain && { freeGain }) };
  const given = length === 'auto' ? undefined : length;
  // Each run chooses its own taps. The equiripple ones stand for the filter in a report.
  const bands = maskBands(mask, given);
  const { taps } = equiripple(bands, usefulLength(bands, lengthFor(mask, given)))!;
  const [{ matrix }] = quantised(asColumn(taps.map(fractionOf)), {});
  return [{ matrix, origin: { mask, length, fracBits } }];
}

function bandEdges<Name extends FilterKind>(name: Name): Kind {
  const edges = { [name]: numbers } as Record<FilterKind, typeof numbers>;
  return kind({ ...edges, ...DESIGNING }, (it) => designed({ ...it, kind: name, edges: it[name] }));
}

function shaped(shape: Shape): Kind {
  const parameters = z.union([z.number(), numbers]);
  const own = { [shape]: parameters } as Record<Shape, typeof parameters>;
  return kind({ ...own, length: z.int(), kaiser: window.optional(), ...QUANTISING }, (it) => {
    const taps = designShaped({ ...it, shape, parameters: [it[shape]].flat() });
    return quantised(asColumn(taps.map(fractionOf)), it);
  });
}

const listed = kind({ filters: z.string(), name: z.string() }, ({ filters, name }, { read }) => {
  const schema = z.object({ filters: z.array(namedFilter) });
  const all = new Place(filters).parse(
    schema,
    readStored(filters, FILTERS, decode(read(filters))),
  ).filters;
  const filter = all.find((each) => each.name === name);
  if (filter) return designed(filter);
  const names = listChoices(all.map((each) => each.name));
  throw new InputError(`${filters} has no filter ${JSON.stringify(name)}; use ${names}.`);
});

const READING = {
  radix: z.literal([2, 10, 16]).optional(),
  wordWidth: z.int().min(1).max(LIMITS.constantBits).optional(),
  set: z.int().min(0).optional(),
  sets: z.int().min(1).max(LIMITS.length).optional(),
};

const maskSchema = z.strictObject({
  kind: z.enum(FILTER_KINDS),
  edges: numbers,
  ripple: numbers,
  freeGain: z.boolean().optional(),
});

function heldTo([member]: Member[], mask?: Mask): Member[] {
  if (!mask) return [member];
  if (!member.origin) throw new InputError('A mask is for a list of taps; drop it.');
  return [
    { ...member, origin: { ...member.origin, scale: member.scale, heldTo: mask } as Constants },
  ];
}

const file = kind(
  { file: z.string(), mask: maskSchema.optional(), ...READING, ...QUANTISING },
  (it, { read }) => {
    const text = decodeCoefficients(read(it.file), it.file);
    const { rows } = readCoefficients(text, it.file, { ...it, wants: 'table' });
    return heldTo(quantised(rows.length === 1 ? asColumn(rows[0]) : rows, it), it.mask);
  },
);

const suite = kind(
  { suite: z.string(), name: z.string().optional(), pattern: z.string().optional() },
  ({ suite, name, pattern }, { suites }) => {
    if ((name === undefined) === (pattern === undefined)) {
      throw new InputError('A suite needs either "name", for one member, or "pattern"; give one.');
    }
    const members = suites(suite);
    if (members === null) return [{ matrix: null, suite }];
    const wanted = patternOf(name ?? pattern!);
    const found = members.filter((member) => wanted.test(member.name));
    if (found.length === 0 || (name !== undefined && found.length > 1)) {
      throw new InputError(
        `The suite ${suite} has ${found.length} members named ${name ?? pattern}; check the name.`,
      );
    }
    return found.map((member) => ({ matrix: member.matrix, suite, tag: pattern && member.name }));
  },
);

const stored = kind({ graph: z.string() }, ({ graph }, { read }) => {
  const found = readGraph(decode(read(graph)), graph);
  return [{ matrix: found.matrix, origin: withGraph('block', found) }];
});

const list = z.array(fraction);

/** By the key that marks each. */
const KINDS: Record<string, Kind> = {
  ...Object.fromEntries(FILTER_KINDS.map((name) => [name, bandEdges(name)])),
  ...Object.fromEntries(SHAPES.map((name) => [name, shaped(name)])),
  filters: listed,
  taps: kind({ taps: list, mask: maskSchema.optional(), ...QUANTISING }, (it) =>
    heldTo(quantised(asColumn(it.taps), it), it.mask),
  ),
  constants: kind({ constants: list, ...QUANTISING }, (it) =>
    quantised(asColumn(it.constants), it),
  ),
  matrix: kind({ matrix: z.array(list), ...QUANTISING }, (it) => quantised(it.matrix, it)),
  transform: kind({ transform: z.enum(TRANSFORMS), size: z.int(), ...QUANTISING }, (it) =>
    quantised(transformMatrix(it.transform, it.size), it),
  ),
  file,
  random: kind({ random: randomSetSchema }, ({ random }) =>
    drawSet(random).map((matrix, index) => ({ matrix, tag: index + 1 })),
  ),
  suite,
  graph: stored,
  verilog: kind(rtlSchema.shape, (it, { folder, read }) => [
    { matrix: [], rtl: loadRtl(it, folder, read) },
  ]),
};

/** The instances that one entry of an experiment stands for. */
export function loadInstances(
  set: string,
  definition: object,
  place: Place,
  surroundings: Surroundings,
): Instance[] {
  const mark = Object.keys(KINDS).find((key) => key in definition);
  if (mark === undefined) {
    throw place.refuse(`This is no kind of instance; give ${listChoices(Object.keys(KINDS))}.`);
  }
  return KINDS[mark](definition, place, surroundings).map(({ tag, ...member }) => {
    place.within(() => member.matrix && !member.rtl && requireWithinLimits(member.matrix));
    return { name: tag === undefined ? set : `${set}#${tag}`, set, ...member };
  });
}
