// The project's own simulator, on the gates that Yosys reads from the Verilog.
import type { HdlDesign, RunOptions } from '../hdl-design.ts';
import { type MappedNetlist, NO_DELAY } from '../mapped/netlist.ts';
import { runNetlist } from '../mapped/run.ts';
import { FLATTEN_ALL, synthesise } from '../tools/yosys.ts';
import type { GateNetlist } from './gates.ts';
import { readNetlist } from './read-netlist.ts';
import { simplify } from './simplify.ts';
import { YOSYS_CELLS } from './yosys-cells.ts';

/** Cells with a model stay whole: Yosys takes longer to split them than the simulation to run. */
function lowerToGates(top: string): string[] {
  const exceptModelled = [...YOSYS_CELLS.keys()].map((type) => `t:${type} %d`).join(' ');
  return [
    `hierarchy -check -top ${top}`,
    'proc',
    ...FLATTEN_ALL,
    'memory_collect',
    'memory_map',
    'async2sync',
    'dffunmap',
    'opt_clean',
    'alumacc',
    'maccmap',
    `techmap t:* ${exceptModelled}`,
    'delete t:$scopeinfo',
    'opt_clean -purge',
  ];
}

function withoutDelays({ gates, flipFlops, ...nets }: GateNetlist): MappedNetlist {
  const delays = [NO_DELAY, NO_DELAY, NO_DELAY];
  return {
    ...nets,
    firstInnerNet: nets.netCount,
    lookups: gates.map(({ inputs, table, output }) => ({
      inputs,
      table: BigInt(table),
      delays,
      output,
    })),
    flipFlops: flipFlops.map((flipFlop) => ({ ...flipFlop, clockToOutput: NO_DELAY, setup: 0 })),
  };
}

export async function simulateNetlist(
  design: HdlDesign,
  cycles: readonly (readonly bigint[])[],
  options: RunOptions,
): Promise<bigint[][]> {
  const { module } = await synthesise(design, lowerToGates(design.top), options);
  const netlist = withoutDelays(simplify(readNetlist(module, design, YOSYS_CELLS)));
  const counted = { from: 0, to: 0 };
  const { outputs } = await runNetlist(netlist, cycles, { ...options, glitches: false, counted });
  return outputs;
}
