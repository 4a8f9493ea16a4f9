import type { Circuit } from '../../circuit/circuit.ts';
import type { Language } from '../languages.ts';
import { printVectors, type TestVectors } from './vectors.ts';
import { printVerilogBench } from './verilog.ts';
import { printVhdlBench } from './vhdl.ts';

/** A self-checking bench and its vectors by file name, for a folder right below the sources. */
export function testBenchFiles(
  circuit: Circuit,
  vectors: TestVectors,
  language: Language,
  sourceNames: readonly string[],
): Record<string, string> {
  const plan = {
    circuit,
    name: `${circuit.name}_tb`,
    vectorFile: `${circuit.name}_vectors.txt`,
    bounded: vectors.bounded ?? [],
    cycleCount: vectors.cycles.length,
    sources: sourceNames.map((source) => `../${source}`),
  };
  const bench =
    language === 'vhdl'
      ? { [`${plan.name}.vhd`]: printVhdlBench(plan) }
      : { [`${plan.name}.v`]: printVerilogBench(plan) };
  return { ...bench, [plan.vectorFile]: printVectors(circuit, vectors) };
}
