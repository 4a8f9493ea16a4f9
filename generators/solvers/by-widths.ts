// Inputs of very different widths are best summed apart, the narrow ones by short adders, and joined
// once for each output. A search that starts from one shared graph seldom gets there.
import { type CostModel, withInputs } from '../cost/model.ts';
import { GraphBuilder } from '../graph/builder.ts';
import { type AdderGraph, plainTerm } from '../graph/graph.ts';
import type { Matrix } from '../numbers/vectors.ts';
import { solve, type SolveRequest } from './registry.ts';

/** In bits. Groups that differ by less lose more sharing than they gain. */
const LEAST_GAP = 3;

/** The inputs on either side of the greatest gap in width. */
function groupsOf({ inputs = [] }: CostModel): number[][] | null {
  const widths = inputs.map(({ width }) => width).sort((a, b) => a - b);
  const gaps = widths.slice(1).map((width, below) => width - widths[below]);
  const greatest = Math.max(...gaps);
  if (greatest < LEAST_GAP) return null;
  const limit = widths[gaps.indexOf(greatest)];
  return [true, false].map((isNarrow) =>
    [...inputs.keys()].filter((input) => inputs[input].width <= limit === isNarrow),
  );
}

/** For `best` to challenge. There is none where it would not be looked at. */
export async function graphByWidths(
  matrix: Matrix,
  request: SolveRequest & { readonly cost: CostModel },
): Promise<AdderGraph | undefined> {
  const { cost, algorithm = 'best', architecture, multipliers, maxDepth } = request;
  const isPlain = architecture?.pricesAddersAlone && !multipliers?.count && maxDepth === undefined;
  const groups =
    algorithm === 'best' && !request.outside && isPlain && !cost.countsAdders && groupsOf(cost);
  if (!groups) return undefined;
  const builder = new GraphBuilder(matrix[0].length);
  const sums = [];
  for (const group of groups) {
    const part = matrix.map((row) => group.map((input) => row[input]));
    const own = withInputs(
      cost,
      group.map((input) => cost.inputs![input]),
    );
    const within = { ...request, cost: own, known: undefined };
    const { graph } = await solve(part, within);
    sums.push(builder.include(graph, group.map(plainTerm)));
  }
  const [narrow, wide] = sums;
  return builder.finish(matrix.map((_, row) => builder.add(narrow[row], wide[row])));
}
