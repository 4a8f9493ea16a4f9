/** Something that makes its output nets from its input nets. */
interface Step {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** Each item after all those that drive its inputs; null where they form a loop. */
export function inSignalOrder<Item>(
  items: readonly Item[],
  stepOf: (item: Item) => Step,
): Item[] | null {
  const steps = items.map(stepOf);
  const driversLeft: number[] = [];
  for (const { outputs } of steps) {
    for (const net of outputs) driversLeft[net] = (driversLeft[net] ?? 0) + 1;
  }
  const readers: number[][] = [];
  const inputsLeft = steps.map(({ inputs }, index) => {
    const driven = inputs.filter((net) => driversLeft[net] !== undefined);
    for (const net of driven) (readers[net] ??= []).push(index);
    return driven.length;
  });

  const ready = [...steps.keys()].filter((index) => inputsLeft[index] === 0);
  for (const index of ready) {
    for (const net of steps[index].outputs) {
      if (--driversLeft[net] > 0) continue;
      for (const reader of readers[net] ?? []) if (--inputsLeft[reader] === 0) ready.push(reader);
    }
  }
  return ready.length === items.length ? ready.map((index) => items[index]) : null;
}
