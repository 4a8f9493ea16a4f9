// The vector file: a line that names the columns, a line for each cycle, and a closing word.
import type { Circuit } from '../../circuit/circuit.ts';
import type { Signal } from '../../circuit/expression.ts';

/** A word of an output port that may have one of several values. */
export interface BoundedWord {
  readonly name: string;
  readonly port: string;
  readonly low: number;
  readonly width: number;
  /** For each cycle: it is `least` or up to `slack` more, modulo its width. Null allows any value. */
  readonly allowed: readonly ({ readonly least: bigint; readonly slack: bigint } | null)[];
}

export interface TestVectors {
  /** For each cycle, an unsigned word for each of the circuit's inputs. */
  readonly cycles: readonly (readonly bigint[])[];
  /** Likewise for its outputs, just before that cycle's rising edge. Null allows any value. */
  readonly expected: readonly (readonly (bigint | null)[])[];
  readonly bounded?: readonly BoundedWord[];
}

/** Without it, a file that is cut within its last word could pass. */
export const CLOSING_WORD = 'stop';

/** VHDL's hread takes exactly this many digits, and only a capital X. */
export function hexWord(value: bigint | null, width: number): string {
  const digits = Math.ceil(width / 4);
  return value === null ? 'X'.repeat(digits) : value.toString(16).padStart(digits, '0');
}

function printWords(row: readonly (bigint | null)[], ports: readonly Signal[]): string[] {
  const fits = (value: bigint | null, at: number): boolean =>
    value === null || BigInt.asUintN(ports[at].width, value) === value;
  if (row.length !== ports.length || !row.every(fits)) {
    throw new RangeError(`The row ${row.join(', ')} is not one unsigned word for each port.`);
  }
  return row.map((value, at) => hexWord(value, ports[at].width));
}

function printAllowed({ width, allowed }: BoundedWord, cycle: number): string[] {
  const own = allowed[cycle];
  if (own === null) return [hexWord(null, width), hexWord(null, width)];
  const greatest = (1n << BigInt(width)) - 1n;
  const words = [own.least & greatest, own.slack < greatest ? own.slack : greatest];
  return words.map((word) => hexWord(word, width));
}

export function printVectors(
  { inputs, outputs }: Circuit,
  { cycles, expected, bounded = [] }: TestVectors,
): string {
  if (cycles.length !== expected.length) {
    throw new RangeError(`There are ${cycles.length} cycles, but ${expected.length} results.`);
  }
  if (bounded.length === 0 && expected.every((row) => row.every((value) => value === null))) {
    throw new RangeError('The vectors check nothing.');
  }
  const columns = [
    '#',
    ...[...inputs, ...outputs].map(({ name }) => name),
    ...bounded.flatMap(({ name }) => [`${name}_least`, `${name}_slack`]),
  ];
  const rows = cycles.map((row, cycle) => [
    ...printWords(row, inputs),
    ...printWords(expected[cycle], outputs),
    ...bounded.flatMap((word) => printAllowed(word, cycle)),
  ]);
  return [columns, ...rows, [CLOSING_WORD]].map((words) => `${words.join(' ')}\n`).join('');
}
