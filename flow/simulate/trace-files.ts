// What a simulator's bench reads and writes: a line for each cycle, a hexadecimal word for each port.
import { hexWord } from '../../generators/hdl/test-bench/vectors.ts';
import { ToolError } from '../errors.ts';
import type { Port } from '../hdl-design.ts';
import type { ToolRun } from '../tools/tool.ts';

/** The inputs of each cycle, as unsigned bit patterns. */
export type Stimulus = readonly (readonly bigint[])[];
/** The outputs of each cycle just before its rising edge; null where a bit is x or z. */
export type Trace = readonly (readonly (bigint | null)[])[];

export const STIMULUS_FILE = 'inputs.txt';
export const TRACE_FILE = 'outputs.txt';

export function writeStimulus(inputs: readonly Port[], cycles: Stimulus): string {
  const lineOf = (row: readonly bigint[]): string =>
    row.map((value, at) => hexWord(value, inputs[at].width)).join(' ');
  return cycles.map((row) => `${lineOf(row)}\n`).join('');
}

/** A space follows each word. */
function parseRow(line: string): (bigint | null)[] {
  const words = line.split(' ').slice(0, -1);
  return words.map((word) => (/[xz]/i.test(word) ? null : BigInt(`0x${word}`)));
}

export function readTrace(simulator: string, { files, log }: ToolRun, cycleCount: number): Trace {
  const lines = (files[TRACE_FILE] ?? '').split('\n').slice(0, -1);
  if (lines.length !== cycleCount) {
    throw new ToolError(`${simulator} stopped after ${lines.length} of ${cycleCount} cycles.`, log);
  }
  return lines.map(parseRow);
}
