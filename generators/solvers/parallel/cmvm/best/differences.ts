// Factors a matrix as L · core · R. A row that is close to another, shifted or negated, is made from
// that one and their difference; the same goes for columns. Each round takes a minimum spanning tree.
import { leastBy } from '../../../../collections.ts';
import type { GraphBuilder } from '../../../../graph/builder.ts';
import { plainTerm, scaleTerm, type Term } from '../../../../graph/graph.ts';
import { csdWeight } from '../../../../numbers/digits.ts';
import type { Random } from '../../../../numbers/random.ts';
import { type Matrix, transposeMatrix } from '../../../../numbers/vectors.ts';

/** Entries stay machine integers under every shift that is tried. */
export const DIFFERENCE_BITS = 24;
/** Shifts tried either way. More finds more differences, in proportionally more time. */
const SHIFT_REACH = 2;
/** A round takes time in the square of the number of lines. */
const MOST_LINES = 512;
/** Bounds the time where each round still saves a little. */
const MOST_ROUNDS = 12;

type Lines = number[][];

/** The old line is (the new one ± (base << baseShift)) >> ownShift. */
interface Step {
  readonly line: number;
  readonly base: number;
  readonly ownShift: number;
  readonly baseShift: number;
  readonly negate: boolean;
}

export interface Factors {
  readonly core: Matrix;
  /** In the order taken. Each costs one adder. */
  readonly rowSteps: readonly Step[];
  readonly columnSteps: readonly Step[];
  /** Entries combined, as a measure of time. */
  readonly work: number;
}

export interface DifferenceOptions {
  /** The digits that a step must save to be worth its adder. */
  readonly stepDigits: number;
  /** In digits. */
  readonly noise: number;
  readonly rowsFirst: boolean;
}

function bitsOf(line: readonly number[]): number {
  return 32 - Math.clz32(line.reduce((bits, entry) => bits | Math.abs(entry), 0));
}

function combinedDigits(
  a: readonly number[],
  aFactor: number,
  b: readonly number[],
  bFactor: number,
): number {
  let digits = 0;
  for (let at = 0; at < a.length; at++)
    digits += csdWeight(Math.abs(aFactor * a[at] - bFactor * b[at]));
  return digits;
}

/** The step that leaves the fewest digits, among the shifts that roughly align the two lines. */
function cheapestStep(
  lines: Lines,
  bits: readonly number[],
  line: number,
  base: number,
): [number, Step | null] {
  let cheapest: [number, Step | null] = [Infinity, null];
  const aligned = bits[line] - bits[base];
  for (let shift = aligned - SHIFT_REACH; shift <= aligned + SHIFT_REACH; shift++) {
    const ownShift = Math.max(-shift, 0);
    const baseShift = Math.max(shift, 0);
    if (Math.max(bits[line] + ownShift, bits[base] + baseShift) > DIFFERENCE_BITS + SHIFT_REACH)
      continue;
    for (let sign = 1; sign >= -1; sign -= 2) {
      const digits = combinedDigits(lines[line], 1 << ownShift, lines[base], sign << baseShift);
      if (digits < cheapest[0])
        cheapest = [digits, { line, base, ownShift, baseShift, negate: sign < 0 }];
    }
  }
  return cheapest;
}

/** Prim's algorithm, where a line may also stand by itself. Returns the steps, leaves first. */
function spanningSteps(
  lines: Lines,
  { stepDigits, noise }: DifferenceOptions,
  random: Random,
): Step[] {
  const bits = lines.map(bitsOf);
  const costs = lines.map((line) => combinedDigits(line, 1, line, 0) + noise * random.fraction());
  const links: (Step | null)[] = lines.map(() => null);
  const waiting = new Set([...lines.keys()].filter((line) => bits[line] > 0));
  const steps: Step[] = [];
  while (waiting.size > 0) {
    const base = leastBy(waiting, (line) => costs[line])!;
    waiting.delete(base);
    if (links[base]) steps.push(links[base]);
    for (const line of waiting) {
      const [digits, step] = cheapestStep(lines, bits, line, base);
      const cost = digits + stepDigits + noise * random.fraction();
      if (cost < costs[line]) [costs[line], links[line]] = [cost, step];
    }
  }
  return steps.reverse();
}

function takeStep(lines: Lines, { line, base, ownShift, baseShift, negate }: Step): void {
  const factor = (negate ? -1 : 1) << baseShift;
  lines[line] = lines[line].map((entry, at) => (entry << ownShift) - factor * lines[base][at]);
}

export function factorByDifferences(
  matrix: Matrix,
  options: DifferenceOptions,
  random: Random,
): Factors {
  let rows = matrix.map((row) => row.map(Number));
  const rowSteps: Step[] = [];
  const columnSteps: Step[] = [];
  let work = 0;
  for (let round = 0, idle = 0; round < MOST_ROUNDS && idle < 2; round++) {
    const onRows = (round % 2 === 0) === options.rowsFirst;
    const lines = onRows ? rows : transposeMatrix(rows);
    const steps = lines.length <= MOST_LINES ? spanningSteps(lines, options, random) : [];
    for (const step of steps) takeStep(lines, step);
    (onRows ? rowSteps : columnSteps).push(...steps);
    rows = onRows ? lines : transposeMatrix(lines);
    idle = steps.length > 0 ? 0 : idle + 1;
    work += Math.min(lines.length, MOST_LINES) ** 2 * (lines[0].length + 4);
  }
  return { core: rows.map((row) => row.map(BigInt)), rowSteps, columnSteps, work };
}

/** The inputs of the core. A column that gave up a multiple of its base feeds that base's input. */
export function buildColumnSteps(
  builder: GraphBuilder,
  { core, columnSteps }: Factors,
): (Term | null)[] {
  const inputs = core[0].map((_, input): Term | null => plainTerm(input));
  for (const { line, base, ownShift, baseShift, negate } of columnSteps) {
    const own = inputs[line] && scaleTerm(inputs[line], -ownShift);
    inputs[line] = own;
    inputs[base] = builder.add(inputs[base], own && scaleTerm(own, baseShift, negate));
  }
  return inputs;
}

/** The rows of the matrix, from those of the core. */
export function buildRowSteps(
  builder: GraphBuilder,
  { rowSteps }: Factors,
  coreRows: readonly (Term | null)[],
): (Term | null)[] {
  const rows = [...coreRows];
  for (const { line, base, ownShift, baseShift, negate } of rowSteps.toReversed()) {
    const total = builder.add(rows[line], rows[base] && scaleTerm(rows[base], baseShift, negate));
    rows[line] = total && scaleTerm(total, -ownShift);
  }
  return rows;
}
