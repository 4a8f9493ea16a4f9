// On a Xilinx device, Yosys up to 0.67 turns a run of flip-flops into a shift register, and drops
// their enable (YosysHQ/yosys#6058). A kept flip-flop joins no run.
import { bitNetlistOf, netOf } from '../bits/bit-netlist.ts';
import { SHORTEST_RUN } from '../bits/estimate.ts';
import type { Circuit, Statement } from '../circuit/circuit.ts';
import type { Signal } from '../circuit/expression.ts';

/** Other readers do not count as the end of a run, since synthesis may merge or drop those. */
function registersToKeep(circuit: Circuit): Set<Signal> {
  const enabled = bitNetlistOf(circuit).registers.filter(
    ({ enable, reset, memory }) => enable !== undefined && reset === undefined && !memory,
  );
  const lengths = new Map<number, number>();
  const kept = new Set<Signal>();
  for (const { signal, inputs, outputs } of enabled) {
    const own = inputs.map((input) => 1 + (lengths.get(netOf(input)) ?? 0));
    if (own.includes(SHORTEST_RUN)) kept.add(signal);
    else own.forEach((length, at) => lengths.set(netOf(outputs[at]), length));
  }
  return kept;
}

export function breakEnabledRuns(circuit: Circuit): Circuit {
  const kept = registersToKeep(circuit);
  const statements = circuit.statements.map((statement): Statement =>
    statement.kind === 'declaration' && kept.has(statement.signal)
      ? { ...statement, keep: 'flip-flop' }
      : statement,
  );
  return { ...circuit, statements };
}
