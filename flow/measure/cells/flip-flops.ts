// The ways in which a library's flip-flops can hold a bit.
import { evaluate, type Expression, inputColumn, namesIn } from '../../liberty/expression.ts';
import type { LibraryCell, Storage } from '../../liberty/library.ts';

/** A pin that carries a signal, or its inverse. */
export interface Terminal {
  readonly pin: string;
  readonly inverted: boolean;
}

/** One way to wire a cell. A cell that offers more than a register needs has the rest tied off. */
export interface FlipFlopCell {
  readonly cell: LibraryCell;
  /** Inverted for a falling edge. */
  readonly clock: Terminal;
  readonly data: Terminal;
  readonly output: Terminal;
  readonly enable: Terminal | null;
  readonly clear: Terminal | null;
  readonly preset: Terminal | null;
  /** Scan and other pins, with the level that keeps each out of the way. */
  readonly ties: readonly (readonly [pin: string, high: boolean])[];
}

type DataWiring = Pick<FlipFlopCell, 'data' | 'enable' | 'ties'>;

/** More admits cells with more scan pins, and each pin more than doubles the wirings to try. */
const MOST_DATA_PINS = 5;
const [DATA, ENABLE, HELD] = [0, 1, 2].map((index) => inputColumn(index, 3));

function terminalOf(expression: Expression | null): Terminal | null {
  const names = expression === null ? [] : namesIn(expression);
  if (expression === null || names.length !== 1) return null;
  return { pin: names[0], inverted: (evaluate(expression, () => 0n) & 1n) === 1n };
}

function bothPolarities(pins: readonly string[]): Terminal[] {
  return pins.flatMap((pin) => [false, true].map((inverted) => ({ pin, inverted })));
}

function loadsAsWired(storage: Storage, { data, enable, ties }: DataWiring): boolean {
  const values = new Map(ties.map(([pin, high]) => [pin, high ? -1n : 0n]));
  values.set(storage.state, HELD).set(storage.invertedState, ~HELD);
  values.set(data.pin, data.inverted ? ~DATA : DATA);
  if (enable) values.set(enable.pin, enable.inverted ? ~ENABLE : ENABLE);
  const wanted = enable ? (ENABLE & DATA) | (~ENABLE & HELD) : DATA;
  const next = evaluate(storage.data!, (name) => values.get(name) ?? 0n);
  return BigInt.asUintN(8, next ^ wanted) === 0n;
}

/** Tries every role for every pin. */
function findDataWirings(storage: Storage, pins: readonly string[]): DataWiring[] {
  const wirings = bothPolarities(pins).flatMap((data) => {
    const others = pins.filter((pin) => pin !== data.pin);
    return [null, ...bothPolarities(others)].flatMap((enable) => {
      const tied = others.filter((pin) => pin !== enable?.pin);
      return Array.from({ length: 2 ** tied.length }, (_, levels) => {
        const ties = tied.map((pin, at) => [pin, ((levels >> at) & 1) === 1] as const);
        return { data, enable, ties };
      });
    });
  });
  return wirings.filter((wiring) => loadsAsWired(storage, wiring));
}

function findOutputs({ pins }: LibraryCell, { state, invertedState }: Storage): Terminal[] {
  return pins.flatMap(({ name, direction, function: value }) => {
    const shown = direction === 'output' ? terminalOf(value) : null;
    if (shown === null || ![state, invertedState].includes(shown.pin)) return [];
    return { pin: name, inverted: shown.inverted !== (shown.pin === invertedState) };
  });
}

function opposite({ pin, inverted }: Terminal): Terminal {
  return { pin, inverted: !inverted };
}

/** A cell that stores the inverse of a bit presets it when it is cleared. */
function storingInverse(use: FlipFlopCell): FlipFlopCell {
  const { data, output, clear, preset } = use;
  return { ...use, data: opposite(data), output: opposite(output), clear: preset, preset: clear };
}

export function flipFlopUses(cell: LibraryCell): FlipFlopCell[] {
  const storage = cell.flipFlop;
  if (storage === null || storage.data === null) return [];
  const [clock, clear, preset] = [storage.clock, storage.clear, storage.preset].map(terminalOf);
  if (clock === null || (storage.clear && !clear) || (storage.preset && !preset)) return [];
  const controls = [clock.pin, clear?.pin, preset?.pin];
  const inputs = cell.pins.filter(({ direction }) => direction === 'input').map(({ name }) => name);
  const dataPins = inputs.filter((pin) => !controls.includes(pin));
  if (dataPins.length > MOST_DATA_PINS) return [];
  const uses = findDataWirings(storage, dataPins).flatMap((wiring) =>
    findOutputs(cell, storage).map((output) => ({
      cell,
      clock,
      clear,
      preset,
      output,
      ...wiring,
    })),
  );
  return [...uses, ...uses.map(storingInverse)];
}
