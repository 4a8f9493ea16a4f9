// What the built-in simulator runs: numbered nets, three-input gates and plain flip-flops.

export const LOW = 0;
export const HIGH = 1;

export interface Gate {
  /** Bit a + 2b + 4c is the output for the inputs a, b and c. */
  readonly table: number;
  readonly inputs: readonly [a: number, b: number, c: number];
  readonly output: number;
}

/** Takes its input at each rising edge of the one clock. */
export interface FlipFlop {
  readonly input: number;
  readonly output: number;
  /** Null where the design does not say. */
  readonly initial: number | null;
}

export interface GateNetlist {
  readonly netCount: number;
  readonly gates: readonly Gate[];
  readonly flipFlops: readonly FlipFlop[];
  /** The nets of each port, lowest bit first. */
  readonly inputs: readonly (readonly number[])[];
  readonly outputs: readonly (readonly number[])[];
}

export function truthTable(output: (a: number, b: number, c: number) => number): number {
  let table = 0;
  for (let row = 0; row < 8; row++) {
    table |= (output(row & 1, (row >> 1) & 1, row >> 2) & 1) << row;
  }
  return table;
}

/** The truth tables of the inputs themselves. */
export const INPUTS = [truthTable((a) => a), truthTable((_, b) => b), truthTable((_, __, c) => c)];
export const ALL_ROWS = truthTable(() => 1);
export const PARITY = truthTable((a, b, c) => a ^ b ^ c);
export const MAJORITY = truthTable((a, b, c) => (a + b + c) >> 1);
