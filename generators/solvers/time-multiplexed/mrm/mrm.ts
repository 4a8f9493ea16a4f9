import { CheckError, ConstantsError } from '../../../errors.ts';
import { flag } from '../../../flag.ts';
import { leastAdders } from '../../../graph/bounds.ts';
import { SlotBuilder } from '../../../graph/slots/builder.ts';
import { abs, bitLength, largest, sum } from '../../../numbers/integers.ts';
import type { Matrix } from '../../../numbers/vectors.ts';
import { type Limits, minimise } from '../../../search/ilp/highs.ts';
import type { SlotAlgorithm, SlotContext } from '../algorithm.ts';
import { constructExtras, nodesBitByBit } from './construct.ts';
import { formulateNodes } from './formulate.ts';
import { connect, distinctRows, emitNodes, type MrmNode, type Row } from './nodes.ts';

/** The program's coefficients reach 2^bits, and must stay well clear of the solver's tolerances. */
const WIDEST_BITS = 12;
/** Of a graph that is built bit by bit. The paper's largest instances take 9. */
const MOST_NODES = 64;
/** With more nodes than this, a program is not worth starting. */
const LARGEST_PROGRAM = 12;
const CURE = `use ${flag('algorithm')} orpheus or best`;

function requireNarrow(slots: Matrix): void {
  const wide = slots.flat().find((constant) => bitLength(constant) > WIDEST_BITS);
  if (wide === undefined) return;
  throw new ConstantsError(
    `mrm takes constants of up to ${WIDEST_BITS} bits, and ${wide} has ${bitLength(wide)}; ${CURE}.`,
  );
}

function requireFewNodes(targets: readonly Row[]): void {
  const nodes = sum(targets.map(nodesBitByBit));
  if (nodes <= MOST_NODES) return;
  throw new ConstantsError(
    `These constants may need ${nodes} adder/multiplexer nodes, and mrm takes up to ${MOST_NODES}; ${CURE}.`,
  );
}

/** Each target takes a node, and in each slot the nodes are a plain graph for its constants. */
function fewestExtras(targets: readonly Row[]): number {
  const bySlot = targets[0].map((_, slot) =>
    leastAdders(targets.map((row) => [BigInt(row[slot])])),
  );
  const lacksOperands = connect(targets).length < targets.length;
  return Math.max(largest(bySlot) - targets.length, Number(lacksOperands));
}

/** The rows of that many intermediate nodes, if the program finds them within its effort. */
export async function solveForNodes(
  targets: readonly Row[],
  extraCount: number,
  limits: Limits,
): Promise<Row[] | 'infeasible' | 'undecided'> {
  if (targets.length + extraCount > LARGEST_PROGRAM) return 'undecided';
  const { program, extraValues } = formulateNodes(targets, extraCount);
  const { values, proven } = await minimise(program, limits);
  if (!values) return proven ? 'infeasible' : 'undecided';
  return extraValues.map((row) => row.map((variable) => Math.round(values[variable])));
}

/** The paper's loop over N, from a lower bound up to the size of a graph that is already known. */
async function fewestNodes(
  targets: readonly Row[],
  context: SlotContext,
): Promise<{ nodes: MrmNode[]; bound: number }> {
  if (targets.length === 0) return { nodes: [], bound: 0 };
  let fewest = fewestExtras(targets);
  let extras = constructExtras(targets, fewest, context);
  while (fewest < extras.length) {
    const answer = await solveForNodes(targets, fewest, context);
    if (answer === 'undecided') break;
    if (answer === 'infeasible') fewest++;
    else extras = answer;
  }
  const nodes = connect([...targets, ...extras]);
  if (nodes.length < targets.length + extras.length) {
    throw new CheckError(
      `Of ${targets.length + extras.length} nodes, only ${nodes.length} connect.`,
    );
  }
  return { nodes, bound: targets.length + fewest };
}

export const mrm: SlotAlgorithm = {
  name: 'mrm',
  summary: 'The fewest adder/multiplexer nodes, by an ILP; for a few small constants',
  source: 'Sidahao, Constantinides and Cheung, Multiple Restricted Multiplication (2004)',
  widestConstant: WIDEST_BITS,
  async solve(slots, context) {
    requireNarrow(slots);
    const rows = slots.map((row) => row.map((constant) => Number(abs(constant))));
    const targets = distinctRows(rows).filter((row) => row.some((value) => value !== 1));
    requireFewNodes(targets);
    const { nodes, bound } = await fewestNodes(targets, context);
    const builder = new SlotBuilder(slots[0].length);
    const outputs = emitNodes(builder, nodes, rows).map((source, at) =>
      builder.withSigns(source, slots[at]),
    );
    return { graph: builder.finish(outputs), nodes: { count: nodes.length, bound } };
  },
};
