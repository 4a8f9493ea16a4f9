import { Option } from 'commander';
import { solveDocument } from '../../flow/documents.ts';
import { generateGraph } from '../../flow/run.ts';
import { loadTarget } from '../../flow/targets.ts';
import type { ConstantOptions } from '../../generators/constants.ts';
import type { GraphResult } from '../../generators/design.ts';
import { drawingOf, equationsOf } from '../../generators/graph/describe.ts';
import { slotDrawingOf, slotEquationsOf } from '../../generators/graph/slots/describe.ts';
import type { Options } from '../../generators/options/table.ts';
import type { SolveResult } from '../../generators/solvers/solve.ts';
import type { SlotResult } from '../../generators/solvers/time-multiplexed/solve.ts';
import { describeChoice } from '../choices.ts';
import { defineCommand, FILE_HELP } from '../command.ts';
import { loadMatrix } from '../constants.ts';
import { productOptions, requireAtMostOne } from '../flags.ts';
import { moduleRunner } from '../modules.ts';
import { counted, type JsonOption, print, printJson, remark } from '../output.ts';

interface SolveCommandOptions extends ConstantOptions, Options, JsonOption {
  readonly target: string | readonly string[];
  readonly dot?: boolean;
}

function describeProof(result: SolveResult): string {
  const { optimal, algorithm, lowerBound, restrictedBound, unit } = result;
  if (optimal === 'global') return 'Proven optimal.';
  const bound = lowerBound > 0 ? `Lower bound: ${lowerBound} ${unit}.` : '';
  if (optimal) return `Proven optimal within the search space of ${algorithm}. ${bound}`;
  if (restrictedBound === null) return bound;
  return `${bound} Within the search space of ${algorithm}: at least ${restrictedBound}.`.trim();
}

function summaryOf(result: GraphResult): string {
  const { shiftFlipFlops } = result.counts;
  const parts = [
    ...(result.multipliers ? [counted(result.multipliers, 'multiplier')] : []),
    counted(result.adders, 'adder'),
    `depth ${result.depth} (bound ${result.leastDepth})`,
    ...(result.schedule ? [counted(result.schedule.length, 'stage')] : []),
    ...(shiftFlipFlops === undefined ? [] : [counted(shiftFlipFlops, 'shift flip-flop')]),
    ...(result.unit === 'adders' ? [] : [`a cost of ${result.cost} ${result.unit}`]),
  ];
  return `${parts.join(', ')}. ${describeProof(result)}`.trimEnd();
}

function slotSummaryOf(result: SlotResult): string[] {
  const { operators, multipliers, adders, multiplexers, depth, cost, unit, nodes } = result;
  const widths = operators.map(({ kind, width, inputs }) =>
    kind === 'mux' ? `${inputs}-way mux ${width}` : `${kind} ${width}`,
  );
  const parts = [
    ...(multipliers ? [counted(multipliers, 'multiplier')] : []),
    counted(adders, 'adder'),
    counted(multiplexers, 'multiplexer'),
    `depth ${depth}`,
    ...(unit === 'adders' ? [] : [`a cost of ${cost} ${unit}`]),
  ];
  const proof = nodes?.bound === nodes?.count ? 'proven least' : `at least ${nodes?.bound} needed`;
  return [
    `${parts.join(', ')}.${result.optimal ? ' Proven optimal.' : ''}`,
    ...(widths.length > 0 ? [`Widths in bits: ${widths.join(', ')}.`] : []),
    ...(nodes ? [`${counted(nodes.count, 'adder/multiplexer node')}; ${proof}.`] : []),
  ];
}

export const command = defineCommand('solve', 'solve --constants=29,43 --max-depth min', [
  ...productOptions(['solve']),
  new Option('--dot', "print a drawing in Graphviz's DOT language"),
])
  .argument('[file]', FILE_HELP)
  .action(async (file: string | undefined, options: SolveCommandOptions) => {
    requireAtMostOne(options, ['dot', 'json']);
    const constants = await loadMatrix(file, options);
    const target = loadTarget(options.target);
    const order = { product: 'solve', constants, options, target } as const;
    const solved = await generateGraph(order, await moduleRunner(options));
    if (!('slots' in solved)) remark(...describeChoice(solved.choice, false));
    if (options.json) {
      printJson(solveDocument(solved));
    } else if (options.dot) {
      print('slots' in solved ? slotDrawingOf(solved.graph) : drawingOf(solved.graph));
    } else if ('slots' in solved) {
      print(slotEquationsOf(solved.graph).join('\n'), '', ...slotSummaryOf(solved));
    } else {
      const equations = equationsOf(solved.graph, solved.schedule?.stages);
      print(equations.join('\n'), '', summaryOf(solved));
    }
  });
