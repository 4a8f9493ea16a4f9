// On a Xilinx device, Yosys up to 0.67 turns a run of flip-flops into a shift register, and drops
// their enable (its issue 6058). A kept wire ends a run.
import { bitNetlistOf, netOf } from '../bits/bit-netlist.ts';
import { SHORTEST_RUN } from '../bits/estimate.ts';
import type { Circuit, Statement } from '../circuit/circuit.ts';
import type { Signal } from '../circuit/expression.ts';

/** Other readers do not count as the end of a run, since synthesis may merge or drop those. */
function registersToKeep(circuit: Circuit): Set<Signal> {
  const enabled = bitNetlistOf(circuit).registers.filter(
    ({ enable, reset, memory }) => enable !== undefined && reset === undefined && !memory,
  );
  const runs = new Map<number, { length: number; last: Signal }>();
  const kept = new Set<Signal>();
  for (const { signal, inputs, outputs } of enabled) {
    inputs.forEach((input, at) => {
      const run = runs.get(netOf(input));
      if (run?.length === SHORTEST_RUN - 1) kept.add(run.last);
      const length = run && !kept.has(run.last) ? run.length + 1 : 1;
      runs.set(netOf(outputs[at]), { length, last: signal });
    });
  }
  return kept;
}

export function breakEnabledRuns(circuit: Circuit): Circuit {
  const kept = registersToKeep(circuit);
  const statements = circuit.statements.map((statement): Statement =>
    statement.kind === 'declaration' && kept.has(statement.signal)
      ? { ...statement, keep: statement.keep ?? 'wire' }
      : statement,
  );
  return { ...circuit, statements };
}
