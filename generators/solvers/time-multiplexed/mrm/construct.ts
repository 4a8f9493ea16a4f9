// A graph of adder/multiplexer nodes by local search: where the program's count of nodes may stop.
import { leastBy } from '../../../collections.ts';
import { countOnes } from '../../../numbers/digits.ts';
import { largest } from '../../../numbers/integers.ts';
import type { Random } from '../../../numbers/random.ts';
import { byEffort } from '../../../search/effort.ts';
import type { SlotContext } from '../algorithm.ts';
import { bitsOf, connect, inputRow, type Row, rowKey, usedBits } from './nodes.ts';

/** In wirings tried. */
const WORK = byEffort(1e7);
/** More draws make each step greedier, and slower. */
const REMAINDERS_DRAWN = 8;
const SUCCESSORS_DRAWN = 8;
/** More leaves deeper local minima, but fewer rebuilds succeed. */
const MOST_DROPPED = 3;

/** A row with two bit positions is one node from the input, and each further position one more. */
export function nodesBitByBit(row: Row): number {
  return Math.max(countOnes(usedBits(row)) - 1, 1);
}

function withoutCommonShift(row: Row): Row {
  const bits = usedBits(row);
  return row.map((value) => value / (bits & -bits));
}

/** The other operand of a node that makes the row from `term`, or null if there is none to gain. */
function remainder(row: Row, term: Row, shift: number): Row | null {
  const rest = row.map((value, slot) => {
    const less = value - (term[slot] << shift);
    return less >= 0 && countOnes(less) <= countOnes(value) ? less : value;
  });
  if (usedBits(rest) === 0 || rest.every((value, slot) => value === row[slot])) return null;
  return shift === 0 ? withoutCommonShift(rest) : rest;
}

/** A smaller row, from which one node makes this one. */
function simplerRow(row: Row, ready: readonly Row[], random: Random): Row {
  const topBit = 1 << (bitsOf(row) - 1);
  const drawn = Array.from({ length: 1 + random.below(REMAINDERS_DRAWN) }, () =>
    remainder(row, random.pick(ready), random.chance(0.5) ? 0 : random.below(bitsOf(row))),
  );
  const candidates = [
    ...drawn.filter((each) => each !== null),
    row.map((value) => value & ~topBit),
  ];
  return leastBy(candidates, nodesBitByBit)!;
}

function randomSuccessor(ready: readonly Row[], bits: number, random: Random): Row {
  const [a, shift, b] = [random.pick(ready), random.below(bits), random.pick(ready)];
  return a.map((_, slot) => {
    const [first, second] = [a[slot] << shift, b[slot]];
    return random.pick([0, first, second, first + second].filter((value) => value < 1 << bits));
  });
}

/** Intermediate rows with which `connect` makes all the targets; it stops at `fewest` of them. */
export function constructExtras(
  targets: readonly Row[],
  fewest: number,
  context: SlotContext,
): Row[] {
  const { random } = context;
  const budget = WORK.budget(context);

  /** Adds intermediate rows until the targets are made, then drops those that they can spare. */
  function repair(kept: readonly Row[]): Row[] {
    const extras = [...kept];
    const wanted = [...random.shuffled(targets)];
    for (;;) {
      const ready = readyWith(extras);
      const made = new Set(ready.map(rowKey));
      while (wanted.length > 0 && made.has(rowKey(wanted.at(-1)!))) wanted.pop();
      if (wanted.length === 0) return prune(extras);
      wanted.push(simplerRow(wanted.at(-1)!, ready, random));
      extras.push(wanted.at(-1)!);
    }
  }

  /** Some intermediate rows fewer, and at times one more, drawn at random, that leads to the most. */
  function ruin(extras: readonly Row[]): Row[] {
    const kept = random.shuffled(extras).slice(1 + random.below(MOST_DROPPED));
    if (random.chance(0.5)) return kept;
    const bits = bitsOf(targets.flat());
    const ready = readyWith(kept);
    const drawn = Array.from({ length: SUCCESSORS_DRAWN }, () =>
      randomSuccessor(ready, bits, random),
    );
    const reaches = drawn.map((row) => readyWith([...kept, row]).length);
    return [...kept, drawn[reaches.indexOf(largest(reaches))]];
  }

  function prune(extras: readonly Row[]): Row[] {
    let kept = [...extras];
    for (const extra of random.shuffled(extras)) {
      const fewer = kept.filter((row) => row !== extra);
      const ready = new Set(readyWith(fewer));
      if (targets.every((target) => ready.has(target))) kept = fewer;
    }
    return kept;
  }

  function readyWith(extras: readonly Row[]): Row[] {
    const nodes = connect([...targets, ...extras], budget);
    return [inputRow(targets[0].length), ...nodes.map(({ row }) => row)];
  }

  let best = repair([]);
  while (best.length > fewest && !budget.exhausted) {
    const next = repair(ruin(best));
    if (next.length <= best.length) best = next;
  }
  return best;
}
