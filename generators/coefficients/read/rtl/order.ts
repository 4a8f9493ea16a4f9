// Puts the items of an aggregate in the order of their indices, each exactly once.
import { InputError } from '../../../errors.ts';
import { LIMITS } from '../../../limits.ts';
import { largest } from '../../../numbers/integers.ts';
import { quoted } from '../../../text.ts';
import { tooManyDimensions } from '../code/lists.ts';
import { isPalindrome, requireCount, type SourceFile } from '../file.ts';
import { tooLarge } from '../lines.ts';
import {
  type Aggregate,
  entriesIn,
  type Entry,
  isAggregate,
  type Item,
  lengthOf,
  OPEN_RANGE,
  type Range,
} from './design.ts';

type Value = Item['value'];

export interface Ordering {
  readonly file: SourceFile;
  readonly name: string;
  /** Remarks, which hold only if this array is chosen. */
  readonly notes: Set<string>;
  /** How many more values ranges may stand for. The arrays of a file share it. */
  readonly budget: { left: number };
}

function refusal({ file, name }: Ordering, line: number, fault: string, cure: string): InputError {
  return new InputError(`${quoted(name)} on line ${line} of ${file.name} ${fault}; ${cure}.`);
}

function spend({ file, budget }: Ordering, count: number): void {
  if (count > LIMITS.matrixEntries || count > budget.left) throw tooLarge(file);
  budget.left -= Math.max(count, 0);
}

function isSymmetric(values: readonly Value[]): boolean {
  return isPalindrome(values.flatMap(entriesIn));
}

function othersOf({ items }: Aggregate): Value | undefined {
  return items.find(({ choices }) => choices === 'others')?.value;
}

function byPosition(ordering: Ordering, aggregate: Aggregate, range: Range): Value[] {
  const { file, name, notes } = ordering;
  const values = aggregate.items.filter(({ choices }) => !choices).map(({ value }) => value);
  const [length, others] = [lengthOf(range), othersOf(aggregate)];
  if (others && Number.isNaN(length)) {
    throw refusal(ordering, aggregate.line, 'fills a range of unknown length', 'state the range');
  }
  if (others) spend(ordering, length);
  while (others && values.length < length) values.push(others);
  if (!Number.isNaN(length)) {
    const declaration = `The range of ${quoted(name)} on line ${aggregate.line}`;
    requireCount(file, declaration, length, values.length);
  }
  if (aggregate.isJoined && !isSymmetric(values)) {
    const fault = 'joins its words into one vector, so their order is in doubt';
    throw refusal(ordering, aggregate.line, fault, 'write them as an array');
  }
  if (!range.descends || isSymmetric(values)) return values;
  notes.add(`${quoted(name)} has a descending range, so the value written last comes first.`);
  return values.reverse();
}

function placed(ordering: Ordering, { items }: Aggregate): Map<number, Value> {
  const places = new Map<number, Value>();
  for (const { choices, value } of items) {
    if (choices === 'others') continue;
    if (!choices || choices.some((choice) => Number.isNaN(lengthOf(choice)))) {
      const fault = 'gets a value at an index that is computed, and code is not run';
      throw refusal(ordering, value.line, fault, 'write out every element');
    }
    for (const choice of choices) {
      spend(ordering, lengthOf(choice));
      for (let index = choice.low; index <= choice.high; index++) {
        const earlier = places.get(index) ?? value;
        const isSame =
          earlier === value ||
          ('text' in earlier && 'text' in value && earlier.text === value.text);
        if (!isSame) {
          throw refusal(ordering, value.line, `gets a second value at index ${index}`, 'keep one');
        }
        places.set(index, value);
      }
    }
  }
  return places;
}

function byIndex(ordering: Ordering, aggregate: Aggregate, range: Range): Value[] {
  const places = placed(ordering, aggregate);
  const others = othersOf(aggregate);
  const indices = [...places.keys()];
  const [first, last] = [-largest(indices.map((index) => -index)), largest(indices)];
  // Without a range, lists count from 0 or from 1.
  const low = Number.isNaN(range.low) ? (first > 1 ? 0 : first) : range.low;
  const high = Number.isNaN(range.high) ? last : range.high;
  const outside = indices.find((index) => index < low || index > high);
  if (outside !== undefined) {
    const { line } = places.get(outside)!;
    throw refusal(ordering, line, `has no index ${outside}`, 'correct it, or the range');
  }
  spend(ordering, high - low + 1);
  const values: Value[] = [];
  for (let index = low; index <= high; index++) {
    const value = places.get(index) ?? others;
    if (value) {
      values.push(value);
      continue;
    }
    // A memory is often larger than its filter, whose symmetry shows that it is whole.
    if (index > last && values.length > 2 && isSymmetric(values)) {
      ordering.notes.add(`${quoted(ordering.name)} has no values from index ${index} on.`);
      break;
    }
    throw refusal(ordering, aggregate.line, `has no value at index ${index}`, 'give it one');
  }
  return values;
}

function inOrder(ordering: Ordering, aggregate: Aggregate, range = OPEN_RANGE): Value[] {
  const isNamed = aggregate.items.some(({ choices }) => Array.isArray(choices));
  return (isNamed ? byIndex : byPosition)(ordering, aggregate, range);
}

function asEntry(file: SourceFile, value: Value): Entry {
  if (!isAggregate(value)) return value;
  throw tooManyDimensions(file, value.line);
}

/** One row for a list. */
export function rowsOf(
  ordering: Ordering,
  aggregate: Aggregate,
  [outer, inner]: readonly Range[],
): Entry[][] {
  const { file } = ordering;
  const values = inOrder(ordering, aggregate, outer);
  if (!values.every(isAggregate)) return [values.map((value) => asEntry(file, value))];
  return values.map((row) => {
    spend(ordering, row.items.length);
    return inOrder(ordering, row, inner).map((value) => asEntry(file, value));
  });
}
