// A region without its nets, and its split into blocks for the solver.
import { groupBy } from '../../../generators/collections.ts';
import { largest, oddPart } from '../../../generators/numbers/integers.ts';
import type { WordFormat } from '../../../generators/numbers/range.ts';
import type { Matrix } from '../../../generators/numbers/vectors.ts';
import { DisjointSets } from '../disjoint-sets.ts';
import type { Region } from '../regions/regions.ts';

export interface Product {
  readonly input: number;
  readonly coefficient: bigint;
}

/** The sum of the products and the constant, modulo 2^width. */
export interface Row {
  readonly width: number;
  readonly products: readonly Product[];
  readonly constant: bigint;
}

export interface Problem {
  readonly inputs: readonly WordFormat[];
  readonly rows: readonly Row[];
}

/** Some of the products of one row. */
export interface Share {
  readonly row: number;
  readonly products: readonly Product[];
}

/** One graph makes these. */
export type Block = readonly Share[];

export interface Split {
  readonly blocks: readonly Block[];
  /** For each row, the products by a power of two that plain adders join to its blocks' results. */
  readonly addends: readonly (readonly Product[])[];
}

/** A larger matrix is solved in bands of rows. More shares more adders, and solves more slowly. */
const MOST_ENTRIES = 64 * 64;

export function problemOf({ inputs, outputs }: Region): Problem {
  const numbers = new Map(inputs.map((word, index) => [word, index]));
  return {
    inputs: inputs.map(({ width, signed }) => ({ width, signed })),
    rows: outputs.map(({ nets, sum }) => ({
      width: nets.length,
      products: [...sum.terms].map(([word, coefficient]) => ({
        input: numbers.get(word)!,
        coefficient,
      })),
      constant: sum.constant,
    })),
  };
}

/** Equal exactly for equal problems. */
export function problemKey({ inputs, rows }: Problem): string {
  const formats = inputs.map(({ width, signed }) => (signed ? -width : width));
  const sums = rows.map(({ width, products, constant }) => [
    width,
    constant,
    ...products.map(({ input, coefficient }) => `${input}*${coefficient}`),
  ]);
  return [formats, ...sums].join(';');
}

export function inputsOf(block: Block): number[] {
  return [...new Set(block.flatMap(({ products }) => products.map(({ input }) => input)))];
}

export function matrixOf(block: Block): Matrix {
  const inputs = inputsOf(block);
  return block.map(({ products }) => {
    const coefficients = new Map(products.map(({ input, coefficient }) => [input, coefficient]));
    return inputs.map((input) => coefficients.get(input) ?? 0n);
  });
}

function inBands(shares: Block): Block[] {
  const bands: Share[][] = [[]];
  let inputs = new Set<number>();
  for (const share of shares) {
    for (const { input } of share.products) inputs.add(input);
    if (inputs.size * (bands.at(-1)!.length + 1) > MOST_ENTRIES) {
      bands.push([]);
      inputs = new Set(inputsOf([share]));
    }
    bands.at(-1)!.push(share);
  }
  return bands;
}

/** Shares go together where a chain of common inputs links them. */
function linkedBlocks(shares: readonly Share[]): Block[] {
  const groups = new DisjointSets<number>();
  for (const { products } of shares) {
    for (const { input } of products) groups.join(input, products[0].input);
  }
  const blocks = groupBy(shares, ({ products }) => groups.rootOf(products[0].input));
  return [...blocks.values()].flatMap(inBands);
}

/**
 * An input of only one row shares nothing with the others, and stays out of their matrix. So a
 * transposed filter is a list of constants and its tap adders. A wide word that is only added stays
 * out too, since the solver prices all inputs alike.
 */
export function splitIntoBlocks({ inputs, rows }: Problem): Split {
  const uses = new Uint32Array(inputs.length);
  const multiplied = new Set<number>();
  for (const { input, coefficient } of rows.flatMap(({ products }) => products)) {
    uses[input]++;
    if (oddPart(coefficient) > 1n) multiplied.add(input);
  }
  const widest = largest([...multiplied].map((input) => inputs[input].width));
  const shares: Share[] = [];
  const addends = rows.map(({ products }, row) => {
    const narrow = products.filter(({ input }) => inputs[input].width <= widest);
    const common = narrow.filter(({ input }) => uses[input] > 1);
    const own = narrow.filter(({ input }) => uses[input] === 1);
    const solved = own.some(({ input }) => multiplied.has(input)) ? [common, own] : [common];
    for (const part of solved) if (part.length > 0) shares.push({ row, products: part });
    const taken = new Set(solved.flat());
    return products.filter((product) => !taken.has(product));
  });
  return { blocks: linkedBlocks(shares), addends };
}
