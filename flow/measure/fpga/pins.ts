// Reads the pins and parameters of a cell in Yosys's JSON.
import type { YosysBit, YosysCell } from '../../tools/yosys.ts';

export function isNet(bit: YosysBit): bit is number {
  return typeof bit === 'number';
}

/** `pin` is a whole pin, one bit such as S[0], or A for a word that is spread over A0, A1, … */
export function bitsOn({ connections }: YosysCell, pin: string): YosysBit[] {
  if (pin in connections) return connections[pin];
  const [, bus, index] = /^(\w+)\[(\d+)\]$/.exec(pin) ?? [];
  if (bus !== undefined) return connections[bus]?.slice(Number(index), Number(index) + 1) ?? [];
  const word: YosysBit[] = [];
  while (`${pin}${word.length}` in connections) {
    word.push(connections[`${pin}${word.length}`][0] ?? 'x');
  }
  return word;
}

/** The connected pins that are outputs, or all the others. */
export function pinsOf(cell: YosysCell, side: 'input' | 'output'): string[] {
  const isOutput = (pin: string): boolean => cell.port_directions[pin] === 'output';
  return Object.keys(cell.connections).filter(
    (pin) => cell.connections[pin].length > 0 && isOutput(pin) === (side === 'output'),
  );
}

export function netsOf(cell: YosysCell, side: 'input' | 'output'): number[] {
  return pinsOf(cell, side).flatMap((pin) => cell.connections[pin].filter(isNet));
}

/** Whether a parameter that switches something on does so. */
export function isOn(value: string | undefined): boolean {
  return value !== undefined && !/^([0x]+|NONE)$/.test(value);
}
