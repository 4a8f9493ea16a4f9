import { leastBy } from '../../../../collections.ts';
import type { CostModel } from '../../../../cost/model.ts';
import { mayBeNegative, sumWidth } from '../../../../cost/price.ts';
import { GraphBuilder } from '../../../../graph/builder.ts';
import { type AdderGraph, plainTerm, scaleTerm, type Term } from '../../../../graph/graph.ts';
import type { DigitSystem } from '../../../../numbers/digits.ts';
import { largest } from '../../../../numbers/integers.ts';
import {
  digitCount,
  type Matrix,
  unitVector,
  type Vector,
  vectorKey,
  widestBits,
} from '../../../../numbers/vectors.ts';
import type { Choice, Network, Way } from '../../../../search/ilp/network.ts';
import { type Split, type Splitter, splitterFor } from './splits.ts';

/** The inputs, then the rows of a matrix, then the partial terms met so far, numbered as items. */
export class Terms {
  readonly vectors: Vector[] = [];
  readonly inputs: number;
  readonly rows: readonly number[];
  readonly splitter: Splitter;
  private readonly model: CostModel;
  private readonly items = new Map<string, number>();
  private readonly widths: number[] = [];

  constructor(matrix: Matrix, digits: DigitSystem, model: CostModel, splitter?: Splitter) {
    this.inputs = matrix[0].length;
    this.splitter = splitter ?? splitterFor(digits);
    this.model = model;
    for (let input = 0; input < this.inputs; input++) this.intern(unitVector(this.inputs, input));
    this.rows = matrix.map((row) => this.intern(row));
  }

  /** Every operation that makes the item. Their operands become terms. */
  waysOf(item: number): Way[] {
    return Array.from(this.splitter.splits(this.vectors[item]), (split) => {
      const operands = split.map(({ canonical }) => this.intern(canonical));
      return this.wayFor(item, split, operands);
    });
  }

  /** The operations that make the item out of the inputs and the given items. */
  *waysAmong(item: number, among: ReadonlySet<number>): Generator<Way & { split: Split }> {
    const { splitter, vectors, inputs } = this;
    const isKnown = (operand: number | undefined): operand is number =>
      operand !== undefined && (operand < inputs || among.has(operand));
    const splits = splitter.shortlist
      ? splitter.shortlist(vectors[item], [vectors[0], ...[...among].map((it) => vectors[it])])
      : splitter.splits(vectors[item]);
    for (const split of splits) {
      const first = this.find(split[0].canonical);
      if (!isKnown(first)) continue;
      const second = this.find(split[1].canonical);
      if (isKnown(second)) yield { ...this.wayFor(item, split, [first, second]), split };
    }
  }

  /** The graph of a choice in which each item comes after its needs. */
  synthesise(choice: Choice, outputs = this.rows): AdderGraph {
    const builder = new GraphBuilder(this.inputs);
    const nodes: Term[] = Array.from({ length: this.inputs }, (_, input) => plainTerm(input));
    for (const [item, { needs }] of choice) {
      const { split } = leastBy(this.waysAmong(item, new Set(needs)), ({ cost }) => cost)!;
      const [first, second] = split.map(({ canonical, shift, negate }) =>
        scaleTerm(nodes[this.find(canonical)!], shift, negate),
      );
      nodes[item] = builder.add(first, second)!;
    }
    return builder.finish(outputs.map((item) => nodes[item]));
  }

  private find(vector: Vector): number | undefined {
    return this.items.get(vectorKey(vector));
  }

  protected intern(vector: Vector): number {
    const key = vectorKey(vector);
    let item = this.items.get(key);
    if (item === undefined) {
      item = this.vectors.push(vector) - 1;
      this.items.set(key, item);
      this.widths.push(sumWidth(this.model, vector));
    }
    return item;
  }

  private wayFor(item: number, split: Split, operands: readonly number[]): Way {
    const distinct = operands[0] === operands[1] ? [operands[0]] : operands;
    const needs = distinct.filter((operand) => operand >= this.inputs);
    return { item, needs, cost: this.model.countsAdders ? 1 : this.price(item, split, operands) };
  }

  private price(item: number, split: Split, operands: readonly number[]): number {
    const [first, second] = split[0].negate ? [1, 0] : [0, 1];
    return this.model.adder({
      subtracts: split[second].negate,
      signed: split.some(({ canonical }) => mayBeNegative(this.model, canonical)),
      firstWidth: this.widths[operands[first]],
      firstShift: split[first].shift,
      secondWidth: this.widths[operands[second]],
      secondShift: split[second].shift,
      rightShift: 0,
      resultWidth: this.widths[item],
    });
  }
}

/**
 * `whole`: every operation of every term.
 * `reduced`: a term that one operation makes of the inputs and the rows gets no other operation,
 * which loses nothing where only adders count, at any depth.
 * `shallow`: likewise, and any other partial term gets no operation at all.
 */
export type Extent = 'whole' | 'reduced' | 'shallow';

/** Operations that a reduction may look at for each it may keep. More refuses less, but later. */
const LOOKS_PER_OPERATION = 8;

/**
 * The Boolean network of the ways to make the rows and their partial terms; null if it would hold
 * more than `capacity` operations. They are counted when their term is met, long before they are listed.
 */
export function buildNetwork(terms: Terms, extent: Extent, capacity: number): Network | null {
  const { vectors, splitter, inputs } = terms;
  const rows = new Set(terms.rows);
  const network: Way[][] = vectors.slice(0, inputs).map(() => []);
  // Few partial terms of a matrix are one operation away from its rows.
  let looksLeft = capacity * (extent === 'whole' || inputs > 1 ? 1 : LOOKS_PER_OPERATION);
  let roomLeft = capacity;

  function reducedWays(item: number): Way[] | undefined {
    if (extent === 'whole') return undefined;
    const [way] = terms.waysAmong(item, rows);
    if (way) return [way];
    return extent === 'shallow' && !rows.has(item) ? [] : undefined;
  }

  for (let item = inputs, counted = inputs; item < vectors.length; item++) {
    for (; counted < vectors.length; counted++) {
      const ways = splitter.shortlist && reducedWays(counted);
      if (ways) network[counted] = ways;
      else looksLeft -= splitter.count(vectors[counted]);
      if (looksLeft < 0) return null;
    }
    network[item] ??= reducedWays(item) ?? terms.waysOf(item);
    roomLeft -= network[item].length;
    if (roomLeft < 0) return null;
  }
  return network;
}

/** The size of a problem, for a refusal. */
export function describeSize(matrix: Matrix, digits: DigitSystem): string {
  const [rows, columns] = [matrix.length, matrix[0].length];
  const shape =
    columns > 1
      ? `a ${rows}×${columns} matrix with rows`
      : `${rows} constant${rows > 1 ? 's' : ''}`;
  if (digits === 'general') {
    return `${shape} of up to ${widestBits(matrix.flat())} bits as general numbers`;
  }
  return `${shape} of up to ${largest(matrix.map((row) => digitCount(row, digits)))} non-zero ${digits} digits`;
}
