// The project's own simulator, on the gates that Yosys reads from the Verilog.
import type { HdlDesign, RunOptions } from '../hdl-design.ts';
import { type MappedNetlist, NO_DELAY } from '../mapped/netlist.ts';
import { levelise } from '../mapped/order.ts';
import { runNetlist } from '../mapped/run.ts';
import { FLATTEN_ALL, synthesise } from '../tools/yosys.ts';
import { ALL_ROWS, type Gate, type GateNetlist, HIGH, INPUTS, LOW, truthTable } from './gates.ts';
import { readNetlist } from './read-netlist.ts';
import type { Stimulus } from './trace-files.ts';
import { SPLIT_OTHER_CELLS } from './yosys-cells.ts';

/** The net that a gate always equals, given its constant inputs, if there is one. */
function equalNet({ table, inputs }: Gate): number | undefined {
  const reduced = truthTable((...free) => {
    const [a, b, c] = inputs.map((net, index) => (net > HIGH ? free[index] : net));
    return table >> (a + 2 * b + 4 * c);
  });
  if (reduced === 0) return LOW;
  return reduced === ALL_ROWS ? HIGH : inputs[INPUTS.indexOf(reduced)];
}

/** Drops the gates that constants turn into wires, as most of a product by a constant are. */
function simplify(netlist: GateNetlist): GateNetlist {
  const aliases = Int32Array.from({ length: netlist.netCount }, (_, net) => net);
  const gates: Gate[] = [];
  for (const { table, inputs, output } of levelise(netlist)) {
    const [a, b, c] = inputs.map((net) => aliases[net]);
    const gate: Gate = { table, inputs: [a, b, c], output };
    const equal = equalNet(gate);
    if (equal === undefined) gates.push(gate);
    else aliases[output] = equal;
  }
  return {
    ...netlist,
    gates,
    flipFlops: netlist.flipFlops.map((each) => ({ ...each, input: aliases[each.input] })),
    outputs: netlist.outputs.map((nets) => nets.map((net) => aliases[net])),
  };
}

function lowerToGates(top: string): string[] {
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
    SPLIT_OTHER_CELLS,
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
    flipFlops: flipFlops.map((flipFlop) => ({ ...flipFlop, clockToOutput: NO_DELAY })),
  };
}

export async function simulateNetlist(
  design: HdlDesign,
  cycles: Stimulus,
  options: RunOptions,
): Promise<bigint[][]> {
  const { module } = await synthesise(design, lowerToGates(design.top), options);
  const netlist = withoutDelays(simplify(readNetlist(module, design)));
  const counted = { from: 0, to: 0 };
  const { outputs } = await runNetlist(netlist, cycles, { ...options, glitches: false, counted });
  return outputs;
}
