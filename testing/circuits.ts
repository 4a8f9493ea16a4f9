// For property tests with more cases than Icarus has time for.
import { benchOf } from '../flow/verify/bench.ts';
import { runCircuit } from '../generators/circuit/run.ts';

export { runCircuit };

/** Where a design departs from integer arithmetic; undefined if nowhere. */
export function circuitFault(design) {
  const bench = benchOf(design, { seed: 1, randomVectors: 40 });
  return bench.firstFault(runCircuit(design.circuit, bench.cycles));
}
