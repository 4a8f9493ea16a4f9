function beats(a: readonly number[], b: readonly number[]): boolean {
  return a.every((cost, at) => cost <= b[at]) && a.some((cost, at) => cost < b[at]);
}

/** The items that no other matches in every cost and undercuts in one. */
export function paretoFront<Item>(
  items: readonly Item[],
  costsOf: (item: Item) => readonly number[],
): Set<Item> {
  const priced = items.map((item) => ({ item, costs: costsOf(item) }));
  // In this order an item can only be beaten by an earlier one, and then by one of the front.
  priced.sort((a, b) => a.costs.map((cost, at) => cost - b.costs[at]).find(Boolean) ?? 0);
  const front: typeof priced = [];
  for (const candidate of priced) {
    if (!front.some(({ costs }) => beats(costs, candidate.costs))) front.push(candidate);
  }
  return new Set(front.map(({ item }) => item));
}
