// Arrays from which a design builds longer or reordered ones, as a whole filter from its half.
import { groupBy } from '../../../collections.ts';
import type { Change } from '../file.ts';
import { type Assignment, entriesIn, type Entry, isAggregate } from './design.ts';

const ELEMENT = /^-? ?(\w+) ?[[(]([^[\]()]{1,80})[\])]$/;
const CALL = /^\w+ ?\( ?(\w+) ?(?:,[^()]{0,80})?\)$/;
const WHOLE_NAME = /\b\w+\b(?! ?[[(])/g;

/** Both sides of "c ? a[i] : a[n - i]". */
function outcomesOf(entry: Entry): Entry[] {
  if (ELEMENT.test(entry.text) || !entry.text.includes('?')) return [entry];
  return entry.text.split(/[?:]/).map((text) => ({ ...entry, text: text.trim() }));
}

/** An element that is copied twice, or from an index that runs backwards. */
function mirrored(assignments: readonly Assignment[]): [string, Entry][] {
  const seen = new Set<string>();
  return assignments
    .filter(({ indices, value }) => indices.length > 0 || isAggregate(value))
    .flatMap(({ value }) => entriesIn(value).flatMap(outcomesOf))
    .flatMap((entry): [string, Entry][] => {
      const [, source, index] = ELEMENT.exec(entry.text) ?? [];
      const key = `${source} ${index}`;
      const isMirrored = source && (seen.has(key) || /- ?[a-z]\b/i.test(index));
      seen.add(key);
      return isMirrored ? [[source, entry]] : [];
    });
}

/** As "half & flip(half)" and "mirror(half)". */
function joined({ type, indices, value }: Assignment): [string, Entry][] {
  if (indices.length > 0 || type.isSingle || isAggregate(value) || value.literal) return [];
  if (/[&{]/.test(value.text))
    return (value.text.match(WHOLE_NAME) ?? []).map((name) => [name, value]);
  const operand = type.ranges.length > 0 && CALL.exec(value.text);
  return operand ? [[operand[1], value]] : [];
}

/** By the name of the source in lower case, as VHDL may spell it either way. */
export function derivations(assignments: readonly Assignment[]): Map<string, Change> {
  const changes = new Map<string, Change>();
  for (const [target, own] of groupBy(assignments, ({ name }) => name)) {
    for (const [source, { line }] of [...mirrored(own), ...own.flatMap(joined)]) {
      const key = source.toLowerCase();
      if (source !== target && !changes.has(key))
        changes.set(key, { line, kind: 'builds other values from' });
    }
  }
  return changes;
}
