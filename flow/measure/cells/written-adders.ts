// Finds the full adders that a design spells out in gates, as carry-save rows are.
import { getOrInsert } from '../../../generators/collections.ts';
import { ALL_ROWS, INPUTS, PARITY, truthTable } from '../../simulate/gates.ts';
import {
  bitOf,
  invertIf,
  isInverted,
  type Literal,
  type Logic,
  type LogicNode,
  nodeOf,
} from './logic.ts';

/** At most three nodes, in order, that decide a gate. */
type Cut = readonly number[];

/** For each gate. More find more full adders, and joining two lists takes their product. */
const MOST_CUTS = 16;

/** From a truth table to its operation, and to the inputs that this inverts, a bit for each. */
const ADDER_OUTPUTS = new Map<number, readonly [LogicNode['operation'], number]>([
  [PARITY, ['parity', 0]],
  [PARITY ^ ALL_ROWS, ['parity', 1]],
  ...Array.from({ length: 8 }, (_, mask) => {
    const table = truthTable(
      (a, b, c) => ((a ^ (mask & 1)) + (b ^ ((mask >> 1) & 1)) + (c ^ (mask >> 2))) >> 1,
    );
    return [table, ['majority', mask]] as const;
  }),
]);

function isGate({ inputs }: LogicNode): boolean {
  return inputs.length === 2;
}

function joinCuts(first: readonly Cut[], second: readonly Cut[]): Cut[] {
  const cuts = new Map<string, Cut>();
  for (const one of first) {
    for (const other of second) {
      const cut = [...new Set([...one, ...other])].sort((a, b) => a - b);
      if (cut.length <= 3) cuts.set(cut.join(), cut);
    }
  }
  return [...cuts.values()].slice(0, MOST_CUTS);
}

function tableOf(logic: Logic, bit: Literal, cut: Cut): number {
  const inversion = isInverted(bit) ? ALL_ROWS : 0;
  if (cut.includes(nodeOf(bit))) return INPUTS[cut.indexOf(nodeOf(bit))] ^ inversion;
  const { operation, inputs } = logic.nodes[nodeOf(bit)];
  const [a, b] = inputs.map((input) => tableOf(logic, input, cut));
  if (operation === 'xor') return a ^ b ^ inversion;
  return (operation === 'and' ? a & b : a | b) ^ inversion;
}

/** A gate, and how else it can be written. */
interface AdderOutput {
  readonly node: number;
  readonly cut: Cut;
  readonly as: LogicNode;
}

/** The gates that are a sum or a carry, grouped by their three inputs. */
function findAdderOutputs(logic: Logic, readers: Int32Array): AdderOutput[][] {
  const cutsOf: Cut[][] = [];
  const groups = new Map<string, AdderOutput[]>();
  logic.nodes.forEach((gate, node) => {
    const [a, b] = gate.inputs.map(nodeOf);
    const cuts = readers[node] > 0 && isGate(gate) ? joinCuts(cutsOf[a], cutsOf[b]) : [];
    cutsOf[node] = [[node], ...cuts];
    for (const cut of cuts.filter(({ length }) => length === 3)) {
      const [operation, mask] = ADDER_OUTPUTS.get(tableOf(logic, bitOf(node), cut)) ?? [];
      if (operation === undefined || mask === undefined) continue;
      const inputs = cut.map((leaf, at) => invertIf(((mask >> at) & 1) === 1, bitOf(leaf)));
      getOrInsert(groups, cut.join(), () => []).push({ node, cut, as: { operation, inputs } });
    }
  });
  return [...groups.values()];
}

/** Whether every gate between the inputs and the two outputs serves these alone. */
function isSelfContained(
  logic: Logic,
  readers: Int32Array,
  sum: AdderOutput,
  carry: AdderOutput,
): boolean {
  const gates = new Set([sum.node, carry.node]);
  const readsWithin = new Map<number, number>();
  for (const gate of gates) {
    for (const input of logic.nodes[gate].inputs.map(nodeOf)) {
      if (sum.cut.includes(input)) continue;
      gates.add(input);
      readsWithin.set(input, (readsWithin.get(input) ?? 0) + 1);
    }
  }
  return [...readsWithin].every(([gate, count]) => readers[gate] === count);
}

/** Rewrites them in place as `parity` and `majority`, where that leaves none of their gates. */
export function recogniseFullAdders(logic: Logic, roots: readonly Literal[]): void {
  const readers = logic.countReaders(roots);
  const rewrites: AdderOutput[] = [];
  for (const group of findAdderOutputs(logic, readers)) {
    const sum = group.find(({ as }) => as.operation === 'parity');
    const carry = group.find(({ as }) => as.operation === 'majority');
    if (sum && carry && isSelfContained(logic, readers, sum, carry)) rewrites.push(sum, carry);
  }
  for (const { node, as } of rewrites) logic.nodes[node] = as;
}
