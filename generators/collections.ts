/** Computes each key's value once. */
export function getOrInsert<Key, Value>(
  known: Map<Key, Value>,
  key: Key,
  compute: () => Value,
): Value {
  if (!known.has(key)) known.set(key, compute());
  return known.get(key)!;
}

/** In the order in which the keys first occur. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) getOrInsert(groups, keyOf(item), () => []).push(item);
  return groups;
}

export function distinct<Item>(items: Iterable<Item>): Item[] {
  return [...new Set(items)];
}

export function firstRepeated(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name).size);
}

export function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key, change(value, key)]),
  );
}

export function tabulate<Entry>(
  size: number,
  entry: (row: number, column: number) => Entry,
): Entry[][] {
  return Array.from({ length: size }, (_, row) =>
    Array.from({ length: size }, (_, column) => entry(row, column)),
  );
}

export function isRectangular(rows: readonly (readonly unknown[])[]): boolean {
  return rows.every((row) => row.length === rows[0].length);
}

export function transposed<Entry>(rows: readonly (readonly Entry[])[]): Entry[][] {
  return rows[0].map((_, column) => rows.map((row) => row[column]));
}

/** The last row may be shorter. */
export function inRows<Entry>(entries: readonly Entry[], width: number): Entry[][] {
  const length = Math.ceil(entries.length / width);
  return Array.from({ length }, (_, row) => entries.slice(row * width, (row + 1) * width));
}

/** The first of the items with the least measure; undefined only where there is none. */
export function leastBy<Item>(
  items: Iterable<Item>,
  measure: (item: Item) => number,
): Item | undefined {
  let best: Item | undefined;
  let least = Infinity;
  for (const item of items) {
    const value = measure(item);
    if (best !== undefined && value >= least) continue;
    best = item;
    least = value;
  }
  return best;
}
