// Reads the pins and parameters of a cell in Yosys's JSON.
import { type Bit, type Cell, parameterOf } from '../../tools/yosys-json.ts';

/** `pin` is a whole pin, one bit such as S[0], or A for a word that is spread over A0, A1, … */
export function bitsOn({ connections }: Cell, pin: string): readonly Bit[] {
  if (pin in connections) return connections[pin];
  const [, bus, index] = /^(\w+)\[(\d+)\]$/.exec(pin) ?? [];
  if (bus !== undefined) return connections[bus]?.slice(Number(index), Number(index) + 1) ?? [];
  const word: Bit[] = [];
  while (`${pin}${word.length}` in connections) {
    word.push(connections[`${pin}${word.length}`][0] ?? 'x');
  }
  return word;
}

/** Whether a parameter that switches something on, by a number or by a name, does so. */
export function isOn(cell: Cell, parameter: string): boolean {
  return !/^([0x]+|NONE)$/.test(parameterOf(cell, parameter) ?? '0');
}
