import { Option } from 'commander';
import { solveDocument } from '../../flow/documents.ts';
import { shiftFlipFlops } from '../../generators/cost/architectures.ts';
import { drawingOf, equationsOf } from '../../generators/graph/describe.ts';
import { solve } from '../../generators/solvers/registry.ts';
import type { SolveResult } from '../../generators/solvers/solve.ts';
import { defineCommand, FILE_HELP } from '../command.ts';
import { describeScale, loadMatrix, type MatrixOptions, matrixOptions } from '../constants.ts';
import { counted, type JsonOption, print, printJson, remark } from '../output.ts';
import { architectureOptions, solvingOf, type SolvingOptions, solvingOptions } from '../solving.ts';
import { requireAtMostOne } from '../values.ts';

interface SolveCommandOptions extends MatrixOptions, SolvingOptions, JsonOption {
  readonly dot?: boolean;
}

function describeProof(result: SolveResult): string {
  const { optimal, algorithm, lowerBound, restrictedBound, unit } = result;
  if (optimal === 'global') return 'Proven optimal.';
  const bound = `Lower bound: ${lowerBound} ${unit}.`;
  if (optimal) return `Proven optimal within the search space of ${algorithm}. ${bound}`;
  if (restrictedBound === null) return bound;
  return `${bound} Within the search space of ${algorithm}: ${restrictedBound}.`;
}

function summaryOf(result: SolveResult, { architecture }: SolvingOptions): string {
  const parts = [
    ...(result.multipliers ? [counted(result.multipliers, 'multiplier')] : []),
    counted(result.adders, 'adder'),
    `depth ${result.depth} (bound ${result.leastDepth})`,
    ...(result.schedule ? [counted(result.schedule.length, 'stage')] : []),
    ...(architecture === 'digit-serial'
      ? [counted(shiftFlipFlops(result.graph), 'shift flip-flop')]
      : []),
    ...(result.unit === 'adders' ? [] : [`a cost of ${result.cost} ${result.unit}`]),
  ];
  return `${parts.join(', ')}. ${describeProof(result)}`;
}

export const solveCommand = defineCommand(
  'solve',
  'the adder graph alone: equations, JSON or a drawing',
  'solve --constants=29,43 --max-depth min',
  [
    ...matrixOptions(),
    ...solvingOptions('adders'),
    ...architectureOptions(),
    new Option('--dot', "print a drawing in Graphviz's DOT language"),
  ],
)
  .argument('[file]', FILE_HELP)
  .action(async (file: string | undefined, options: SolveCommandOptions) => {
    requireAtMostOne({ '--dot': options.dot, '--json': options.json });
    const constants = await loadMatrix(file, options);
    remark(...describeScale(constants));
    const solving = solvingOf(options);
    const result = await solve(constants.matrix, {
      ...solving,
      cost: solving.costOf(solving.input),
    });
    if (options.json) {
      printJson(solveDocument(result, options.architecture));
    } else if (options.dot) {
      print(drawingOf(result.graph));
    } else {
      print(
        equationsOf(result.graph, result.schedule?.stages).join('\n'),
        '',
        summaryOf(result, options),
      );
    }
  });
