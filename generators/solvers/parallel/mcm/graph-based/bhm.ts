import { graphFromOperations } from '../../../../graph/operations.ts';
import {
  fundamentalLimit,
  oddMagnitude,
  type Operation,
  operationsFor,
} from '../../../../numbers/a-operation.ts';
import { type Algorithm, targetsOf } from '../../../algorithm.ts';
import { cheapestFirst } from '../../scm/chains.ts';
import { ReadySet } from './ready-set.ts';

/** The shifted ready value or successor nearest to a positive goal; a ready one among equals. */
function nearestTerm(ready: ReadySet, goal: number): number {
  for (let distance = 0; ; distance++) {
    const [below, above] = [oddMagnitude(goal - distance), oddMagnitude(goal + distance)];
    if (ready.has(below)) return goal - distance;
    if (ready.has(above)) return goal + distance;
    if (ready.isSuccessor(below)) return goal - distance;
    if (ready.isSuccessor(above)) return goal + distance;
  }
}

/** Two ready values that make the successor. */
function operandsOf(ready: ReadySet, successor: number): [number, number] {
  const pairs: [number, number][] = [];
  ready.forEachPartner(successor, ready.values, (partner, operand) => {
    if (ready.has(partner)) pairs.push([partner, operand]);
  });
  return pairs[0];
}

/** Each term and each partial sum joins the ready set, for later targets to use. */
function closeInOn(ready: ReadySet, target: number): Operation[] {
  const operations: Operation[] = [];
  function make(value: number, u: number, v: number): void {
    operations.push(operationsFor(value, u, v)[0]);
    ready.add(value);
  }

  let partialSum = 0;
  while (!ready.has(target)) {
    const error = target - partialSum;
    const shiftedTerm = nearestTerm(ready, Math.abs(error));
    const nextSum = partialSum + Math.sign(error) * shiftedTerm;
    const [term, next] = [oddMagnitude(shiftedTerm), oddMagnitude(nextSum)];
    if (!ready.has(term)) make(term, ...operandsOf(ready, term));
    if (!ready.has(next)) make(next, oddMagnitude(partialSum), term);
    partialSum = nextSum;
  }
  return operations;
}

export const bhm: Algorithm = {
  name: 'bhm',
  summary: 'Closes in on one target at a time, by the terms nearest to the error',
  source:
    'Dempster and Macleod, Use of Minimum-Adder Multiplier Blocks in FIR Digital Filters (1995)',
  matrices: false,
  limitsDepth: false,
  widestConstant: 24,
  solve(problem) {
    const targets = targetsOf(problem);
    // BHM has no optimal part, so the ready set is not told of the targets.
    const ready = new ReadySet(fundamentalLimit(targets)).start([]);
    const operations = cheapestFirst(targets).flatMap((target) => closeInOn(ready, target));
    return { graph: graphFromOperations(targets, operations) };
  },
};
