// Section 4.3 of the paper: each line's terms become adders, two at a time, for area or for speed.
import { scaleTerm } from '../../../../graph/graph.ts';
import type { TimedNode, TimedTerm } from '../../../../graph/timed.ts';
import { digitValue } from '../../../../numbers/digits.ts';
import { abs, bitLength } from '../../../../numbers/integers.ts';
import type { Line } from './shares.ts';

export type Goal = 'area' | 'speed';

/** The columns are numbered from 0, and the nodes follow them. */
export interface Sums {
  readonly nodes: readonly TimedNode[];
  /** A term for each line. */
  readonly lines: readonly TimedTerm[];
}

/** The non-zero coefficients, by column. */
type Value = ReadonlyMap<number, bigint>;

interface Merit {
  /** The bits beyond an input's. */
  readonly width: number;
  /** The adders in series since the last register. */
  readonly depth: number;
}

interface Operand extends Merit {
  readonly term: TimedTerm;
  /** With the term's shift, sign and delay. */
  readonly value: Value;
  /** The sum of the value's magnitudes. */
  readonly gain: bigint;
  /** The merit of its sum with each other operand, once worked out. */
  readonly sums: Map<Operand, Merit>;
}

/** The narrowest or earliest terms that are paired up at a time. The time is quadratic. */
const TERMS_COMPARED = 32;

const COMPARISONS: Record<Goal, (a: Merit, b: Merit) => number> = {
  area: (a, b) => a.width - b.width || a.depth - b.depth,
  speed: (a, b) => a.depth - b.depth || a.width - b.width,
};

function operandOf(term: TimedTerm, value: Value, depth: number): Operand {
  const gain = [...value.values()].reduce((total, entry) => total + abs(entry), 0n);
  return { term, value, gain, depth, width: bitLength(gain - 1n), sums: new Map() };
}

function movedOperand({ term, value, depth }: Operand, by: TimedTerm): Operand {
  const factor = digitValue(by);
  return operandOf(
    { ...scaleTerm(term, by.shift, by.negate), delay: term.delay + by.delay },
    new Map([...value].map(([column, entry]) => [column + by.delay, entry * factor])),
    by.delay > 0 ? 0 : depth,
  );
}

function meritOfSum(a: Operand, b: Operand): Merit {
  if (a.value.size > b.value.size) return meritOfSum(b, a);
  let gain = a.gain + b.gain;
  for (const [column, entry] of a.value) {
    const other = b.value.get(column);
    if (other) gain += abs(entry + other) - abs(entry) - abs(other);
  }
  const width = bitLength(gain - 1n) - Math.min(a.term.shift, b.term.shift);
  return { width, depth: Math.max(a.depth, b.depth) + 1 };
}

function bestPair(operands: readonly Operand[], goal: Goal): readonly [Operand, Operand] {
  let best: { pair: readonly [Operand, Operand]; merit: Merit } | undefined;
  for (const [index, second] of operands.entries()) {
    for (const first of operands.slice(0, index)) {
      const merit = first.sums.get(second) ?? meritOfSum(first, second);
      first.sums.set(second, merit);
      if (!best || COMPARISONS[goal](merit, best.merit) < 0) {
        best = { pair: [first, second], merit };
      }
    }
  }
  return best!.pair;
}

/** The operands stand for different canonical digits, so their sum is neither zero nor even. */
function add(a: Operand, b: Operand, place: (node: TimedNode) => number): Operand {
  const shift = Math.min(a.term.shift, b.term.shift);
  const negate = a.term.negate && b.term.negate;
  const [first, second] = [a, b].map(({ term }) => ({
    ...scaleTerm(term, -shift, negate),
    delay: term.delay,
  }));
  const value = new Map(a.value);
  for (const [column, entry] of b.value) value.set(column, entry + (value.get(column) ?? 0n));
  const node = place({ terms: [first, second] });
  return operandOf({ node, shift, negate, delay: 0 }, value, Math.max(a.depth, b.depth) + 1);
}

/** A line of one term gets no adder: whatever reads it reads that term. */
export function orderSums(lines: readonly Line[], columns: number, goal: Goal): Sums {
  const nodes: TimedNode[] = [];
  const place = (node: TimedNode): number => columns + nodes.push(node) - 1;
  const totals = new Array<Operand>(lines.length);
  // A line reads only later ones.
  for (let index = lines.length - 1; index >= 0; index--) {
    const { digits, patterns } = lines[index];
    let operands = [
      ...digits.map(({ column, shift, negate }) => {
        const value = new Map([[column, digitValue({ shift, negate })]]);
        return operandOf({ node: column, shift, negate, delay: 0 }, value, 0);
      }),
      ...patterns.map((term) => movedOperand(totals[term.node], term)),
    ];
    while (operands.length > 1) {
      const [a, b] = bestPair(operands.sort(COMPARISONS[goal]).slice(0, TERMS_COMPARED), goal);
      operands = [...operands.filter((other) => other !== a && other !== b), add(a, b, place)];
    }
    totals[index] = operands[0];
  }
  return { nodes, lines: totals.map(({ term }) => term) };
}
