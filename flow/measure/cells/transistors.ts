// Yosys's estimate of the transistors in static CMOS, for when there is no library.
import { ToolError } from '../../errors.ts';
import type { RunOptions } from '../../hdl-design.ts';
import { forStep } from '../../tools/keep.ts';
import { runScript } from '../../tools/yosys.ts';
import { bareCell, gateCells, gateFile, netOf, READ_GATES } from './gate-module.ts';
import { not } from './logic.ts';
import { type Lowered, outputBitsOf } from './lower.ts';
import { NO_ADDER_CELLS, Partition } from './partition.ts';
import { nextValue } from './registers.ts';

export const ESTIMATE_COMMANDS = [
  READ_GATES,
  'abc -g cmos -script +strash;dch;map,-a',
  'opt_clean -purge',
  'tee -q -o stat.txt stat -tech cmos',
];

/** Yosys counts only plain flip-flops, so every control becomes logic ahead of one. */
export async function estimateTransistors(
  lowered: Lowered,
  options: RunOptions,
): Promise<{ transistors: number; script: readonly string[] }> {
  const { logic, ports, registers } = lowered;
  const flipFlops = registers.map((register) => {
    const data = logic.and(
      not(register.clear),
      logic.or(register.preset, nextValue(logic, register)),
    );
    return { C: register.clock, D: data, Q: register.output };
  });
  const outputs = outputBitsOf(lowered);
  const roots = [...outputs, ...flipFlops.flatMap(({ C, D }) => [C, D])];
  const partition = new Partition(logic, roots, NO_ADDER_CELLS);
  const translate = partition.translate.bind(partition);
  const cells = [
    ...gateCells(partition.gates, roots.map(translate)),
    ...flipFlops.map((pins) =>
      bareCell(
        '$_DFF_P_',
        Object.entries(pins).map(([pin, bit]) => [pin, netOf(translate(bit))]),
      ),
    ),
  ];
  if (cells.length === 0) return { transistors: 0, script: [] };
  const inputs = ports.filter(({ direction }) => direction === 'input').flatMap(({ bits }) => bits);
  const given = gateFile(inputs.map(translate), outputs.map(translate), cells);
  const { files, log, script } = await runScript(
    ESTIMATE_COMMANDS,
    given,
    forStep('estimate', options),
  );
  const count = /Estimated number of transistors: +(\d+)$/m.exec(files['stat.txt'] ?? '');
  if (count === null) throw new ToolError('Yosys gave no whole count of transistors.', log);
  return { transistors: Number(count[1]), script };
}
