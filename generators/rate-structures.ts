// The structures that only filters with rates, channels or lanes have, and that of `mac`.
import { operandFormat } from './architectures/lowering/mac-units.ts';
import type { Freedoms } from './cost/bits.ts';
import type { MultiplierBudget } from './cost/dsp.ts';
import type { Dataflow } from './dataflow/dataflow.ts';
import { fastFirDataflow, fastSubfilters } from './dataflow/fast-fir.ts';
import { isSignedOutput } from './dataflow/from-graphs.ts';
import {
  type MacProgram,
  macProgramOf,
  type MacShape,
  tapPhasesOf,
} from './dataflow/mac-program.ts';
import { tapLineDataflow } from './dataflow/multiplexed.ts';
import { cadenceOf, type Rates } from './dataflow/rates.ts';
import { decimatorTurns, interpolatorTurns } from './dataflow/turns.ts';
import { plainTerm } from './graph/graph.ts';
import { bitLength, largest } from './numbers/integers.ts';
import { hullOf, rangeOfFormat, rangeOfVector, type WordFormat } from './numbers/range.ts';
import { asColumn, type Matrix, type Vector } from './numbers/vectors.ts';
import { requireSolvable } from './solvers/registry.ts';
import { chooseSlotAlgorithm } from './solvers/time-multiplexed/registry.ts';
import {
  type BlockProblem,
  type Search,
  solveBlocks,
  solveMultiplexed,
  type Structure,
} from './structures.ts';

export function fastFir(rates: Rates, freedoms: Freedoms): Structure {
  const problemsOf = (taps: Matrix, input: WordFormat): BlockProblem[] =>
    fastSubfilters(taps.flat(), rates.lanes).map(({ taps: own, preAdders }) => ({
      matrix: asColumn(own),
      input: { ...input, width: input.width + preAdders },
    }));
  return {
    check(taps, search) {
      for (const { matrix } of problemsOf(taps, search.input)) requireSolvable(matrix, search);
    },
    async solve(taps, search) {
      const blocks = await solveBlocks(problemsOf(taps, search.input), search, freedoms);
      const flow = fastFirDataflow(taps.flat(), blocks, search.input, cadenceOf(rates));
      return { flow, blocks, graphs: blocks };
    },
  };
}

/** For a decimator or an interpolator, not for both in one. */
export function phasesInTurn(rates: Rates): Structure {
  const isDecimator = rates.up === 1;
  const turnsOf = isDecimator ? decimatorTurns : interpolatorTurns;
  return {
    check: (taps, search) =>
      chooseSlotAlgorithm(turnsOf(taps.flat(), rates, search.input).slots, search),
    solve(taps, search) {
      const { slots, adders } = turnsOf(taps.flat(), rates, search.input);
      return solveMultiplexed(slots, search, (graph, input) => ({
        ...tapLineDataflow(taps.flat(), adders, graph, input),
        ...(isDecimator && { cadence: cadenceOf(rates) }),
      }));
    },
  };
}

/** The DSP blocks of one unit. Its factor varies, so it counts as the greatest with all bits set. */
export function blocksOfUnit(
  program: MacProgram,
  input: WordFormat,
  budget: MultiplierBudget,
): number {
  const taps = program.phases.flat(2).map(({ constant }) => constant);
  const operand = operandFormat(program, input);
  const bits =
    largest(taps.map(bitLength)) + Number(!operand.signed && taps.some((tap) => tap < 0n));
  return budget.blocksFor(operand, (1n << BigInt(bits)) - 1n);
}

function macDataflow(taps: Vector, program: MacProgram, input: WordFormat, dsps: number): Dataflow {
  const range = rangeOfFormat(input);
  const sums = tapPhasesOf(taps, program.rates).map((own) =>
    rangeOfVector(
      own,
      own.map(() => range),
    ),
  );
  return {
    nodes: [
      { op: 'input', terms: [], role: 'input', range, stem: 'x' },
      {
        op: 'mac',
        terms: [plainTerm(0)],
        program,
        initial: 0n,
        dsps,
        role: 'mac',
        range: hullOf(sums),
        stem: 'total',
      },
    ],
    outputs: [{ name: 'y', term: plainTerm(1), signed: isSignedOutput(taps, input) }],
  };
}

/** As many units as the multipliers allow, and one even where it alone takes more blocks than that. */
function fastestProgram(
  taps: Vector,
  rates: Rates,
  { input, multipliers: budget }: Search,
): MacProgram {
  // A pre-adder widens the factor, which can take more blocks.
  const programs = [false, true].map((mayPair) => {
    const each = Math.max(blocksOfUnit(macProgramOf(taps, rates, { mayPair }), input, budget), 1);
    const units = Math.max(Math.floor(budget.count / each), 1);
    return {
      program: macProgramOf(taps, rates, { units, mayPair }),
      excess: Math.max(each - budget.count, 0),
    };
  });
  programs.sort((a, b) => a.excess - b.excess || a.program.spacing - b.program.spacing);
  return programs[0].program;
}

export function macFilter(rates: Rates, shape?: MacShape): Structure {
  return {
    check: () => undefined,
    async solve(matrix, search) {
      const { input, multipliers: budget } = search;
      const taps = matrix.flat();
      const program = shape
        ? macProgramOf(taps, rates, shape)
        : fastestProgram(taps, rates, search);
      const flow = macDataflow(
        taps,
        program,
        input,
        program.units * blocksOfUnit(program, input, budget),
      );
      const blocks = [{ algorithm: 'generic', adders: 0, depth: 0, multipliers: program.units }];
      return { flow, blocks, graphs: [] };
    },
  };
}
