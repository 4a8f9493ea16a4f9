// How a specification is to be built. Planning is quick and searches nothing. Whatever options
// do not go together, it refuses.
import type { Architecture } from './architectures/architecture.ts';
import { ARCHITECTURE_NAMES, ARCHITECTURES } from './architectures/catalogue.ts';
import { withPhasesInTurn } from './architectures/folded.ts';
import { behaviourOf, outputFormats } from './behaviour.ts';
import type { BitPrices } from './cost/bits.ts';
import type { DelayModel } from './cost/delays.ts';
import type { Device } from './cost/device.ts';
import type { MultiplierBudget } from './cost/dsp.ts';
import { adderCount, type CostModel } from './cost/model.ts';
import type { SlotPrices } from './cost/slots.ts';
import { type CircuitPlan, type Optimisation } from './datapath/alternatives.ts';
import { SINGLE_RATE, subfiltersOf } from './dataflow/rates.ts';
import { ConstantsError, InputError, listChoices } from './errors.ts';
import { filterStructureOf, type Layout } from './filter-structures.ts';
import { flag } from './flag.ts';
import { requireModuleName } from './hdl/names.ts';
import { planPorts, type PortPlan } from './interfaces/port-plan.ts';
import { requireShapeable } from './interfaces/shaping.ts';
import { requireTaps } from './limits.ts';
import { asColumn, isZero, type Matrix } from './numbers/vectors.ts';
import { type Options, type OptionsInForce, parametersOf, withDefaults } from './options/table.ts';
import { outsideSearchOf, withStoredSettings } from './outside.ts';
import { ALGORITHMS, SLOT_ALGORITHMS } from './solvers/catalogue.ts';
import type { Specification } from './specification.ts';
import { MATRIX_BLOCK, type Search, SLOT_BLOCK, type Structure } from './structures.ts';
import type { Clock } from './timing/clock.ts';
import { hasSlots, mayMove, requireServedFreedom } from './tuning/choose.ts';
import { mayTakeTurns, type Variant, waysToBuild } from './ways.ts';
import type { RunOutside } from './solvers/outside/module.ts';

/** What the generator knows of a target. */
export interface TargetCosts {
  readonly name: string;
  readonly costOf: Search['costOf'];
  /** Null for a table that prices whole adders only. */
  readonly bitPrices: BitPrices | null;
  readonly slotPrices: SlotPrices;
  readonly delayModel: DelayModel | null;
  /** Null for standard cells, which have no limit. */
  readonly device: Device | null;
  multipliers(count: number): MultiplierBudget;
}

/** Each step takes only its part. */
export interface Plan {
  readonly specification: Specification;
  readonly structure: Structure;
  readonly search: Search;
  /** Chooses among the filters that keep a mask. */
  readonly filterCost: CostModel;
  readonly circuit: CircuitPlan;
  readonly ports: PortPlan;
  /** Where there are several ways to build it, or a rate to keep up with: those for these constants. */
  readonly variantsFor?: (matrix: Matrix) => Variant[];
}

export function isFilter({ product }: Specification): boolean {
  return product === 'fir' || product === 'taps';
}

/** Until the constants are known, `parallel` stands for `auto`. */
function architectureOf(
  { product, longestInterval }: Specification,
  given: Options,
  all: OptionsInForce,
): Architecture {
  const name = all.architecture;
  if (name === 'auto' && longestInterval === undefined) {
    throw new InputError(
      `${flag('architecture', name)} chooses for a filter's rate and clock; give fir ${flag('sampleRate')} and ${flag('freq')}.`,
    );
  }
  for (const [parameter, owners] of parametersOf('architecture')) {
    if (given[parameter] === undefined || owners.includes(name)) continue;
    throw new InputError(
      `${flag(parameter)} ${given[parameter]} contradicts ${flag('architecture', name)}; drop it, or use ${flag('architecture', listChoices(owners))}.`,
    );
  }
  const architecture = ARCHITECTURES[name === 'auto' ? 'parallel' : name](all);
  if (architecture.isForFilters && product !== 'fir') {
    throw new InputError(
      `${flag('architecture', name)} is for fir; a block takes ${flag('slots')} instead.`,
    );
  }
  return architecture;
}

function multipliersOf(
  { algorithm, multipliers }: OptionsInForce,
  { name, addsWords, accumulates }: Architecture,
): number {
  if (accumulates && multipliers !== 0) return multipliers ?? 1;
  if (accumulates) {
    throw new InputError(
      `${flag('architecture', name)} needs a multiplier; drop ${flag('multipliers', 0)}.`,
    );
  }
  if (algorithm === 'generic' && multipliers === 0) {
    throw new InputError(
      `${flag('algorithm', algorithm)} contradicts ${flag('multipliers', 0)}; give only one.`,
    );
  }
  if (!multipliers || addsWords) return multipliers ?? 0;
  const able = ARCHITECTURE_NAMES.filter((other) => {
    const each = ARCHITECTURES[other](withDefaults('fir', {}));
    return each.addsWords && !each.isForFilters;
  });
  throw new InputError(
    `${flag('multipliers', multipliers)} and ${flag('architecture', name)} contradict each other, as a DSP block takes whole words; use ${listChoices(able)}.`,
  );
}

/** `generic` stands for what is written without this tool, so it stays plain unless asked. */
function optimisationOf(
  { constants }: Specification,
  { datapath, objective, algorithm }: OptionsInForce,
  architecture: Architecture,
  { name, bitPrices: prices }: TargetCosts,
): Optimisation | undefined {
  const isImplied = objective === 'area' && algorithm !== 'generic';
  if (datapath === 'plain' || (datapath === undefined && !isImplied)) return undefined;
  const obstacle =
    (hasSlots(constants) && flag('slots')) ||
    (prices === null && flag('target', name)) ||
    (architecture.techniques.length === 0 && flag('architecture', architecture.name));
  if (obstacle && datapath) {
    throw new InputError(`${obstacle} has only a plain datapath; drop ${flag('datapath')}.`);
  }
  if (obstacle) return undefined;
  const asked = typeof datapath === 'object' ? datapath : architecture.techniques;
  return {
    prices: prices!,
    techniques: asked.filter((each) => architecture.techniques.includes(each)),
  };
}

export function planClock(
  mhz: number | undefined,
  freqMargin: number | undefined,
  { name, delayModel }: TargetCosts,
): Clock | undefined {
  if (mhz === undefined) {
    if (freqMargin === undefined) return undefined;
    throw new InputError(`${flag('freqMargin')} needs a clock; add ${flag('freq')}, or drop it.`);
  }
  if (delayModel) return { mhz, model: { ...delayModel, margin: freqMargin ?? delayModel.margin } };
  throw new InputError(
    `${flag('target', name)} has no delay model; drop ${flag('freq')}, or use another target.`,
  );
}

function structureOf(
  specification: Specification,
  options: OptionsInForce,
  circuit: CircuitPlan,
  layout: Layout,
): Structure {
  const { product, constants } = specification;
  if (product === 'fir') return filterStructureOf(specification, options, circuit, layout);
  if (!hasSlots(constants)) return MATRIX_BLOCK;
  const { name, takesSlots } = circuit.architecture;
  if (takesSlots) return SLOT_BLOCK;
  throw new InputError(`${flag('architecture', name)} does not go with ${flag('slots')}; drop it.`);
}

function requireOneEach(
  name: 'bias' | 'inputFormats',
  list: readonly unknown[] | undefined,
  count: number,
  noun: string,
): void {
  if (!list || list.length === count) return;
  throw new ConstantsError(
    `${flag(name)} lists ${list.length} for ${count} ${noun}${count === 1 ? '' : 's'}; give one for each.`,
  );
}

/** Refuses constants that the plan cannot build. Tuned ones pass here once they are chosen. */
export function checkConstants(
  { specification, structure, search }: Plan,
  matrix: Matrix,
  scale = specification.constants.scale,
): void {
  if (isFilter(specification)) {
    if (matrix[0].length > 1) {
      throw new InputError(
        `A filter's taps are a list, not ${matrix[0].length} columns; give a list, or make a block.`,
      );
    }
    requireTaps(matrix.flat());
    const { rates } = specification;
    if (rates && subfiltersOf(matrix.flat(), rates).every(isZero)) {
      throw new ConstantsError(
        `Under ${flag('interpolate', rates.up)} and ${flag('decimate', rates.down)}, every tap that meets a sample is zero; use factors with no common divisor.`,
      );
    }
  }
  requireOneEach('bias', specification.bias, isFilter(specification) ? 1 : matrix.length, 'output');
  requireOneEach('inputFormats', specification.inputFormats, matrix[0].length, 'input');
  structure.check(matrix, search);
  if (!specification.ports.shaping) return;
  const behaviour = behaviourOf(specification, matrix, scale);
  requireShapeable(outputFormats(behaviour, specification), behaviour.shaping!);
}

/** Of constants that are yet to be chosen, only the shape is known, or the least that `split` allows. */
function checkShape(planned: Plan, { split = 1 }: Options): void {
  const { constants } = planned.specification;
  const matrix =
    'matrix' in constants
      ? constants.matrix
      : asColumn(
          new Array(typeof constants.length === 'number' ? constants.length : split).fill(1n),
        );
  try {
    checkConstants(planned, matrix);
  } catch (error) {
    if (!(error instanceof ConstantsError)) throw error;
  }
}

function planOneWay(
  specification: Specification,
  preferences: Options,
  target: TargetCosts,
  layout: Layout,
  outside: ReturnType<typeof outsideSearchOf>,
): Plan {
  const { product, constants, freedom, input, inputFormats, bias, name, language } = specification;
  const options = withDefaults(product, preferences);
  const { algorithm, variant: variants, digits, maxDepth, effort, seed, objective } = options;
  const architecture = architectureOf(specification, preferences, options);
  const costOf = objective === 'area' ? target.costOf : adderCount;
  const search: Search = {
    ...outside,
    algorithm,
    variants,
    digits,
    maxDepth,
    effort,
    seed,
    architecture,
    input,
    inputFormats,
    multipliers: target.multipliers(multipliersOf(options, architecture)),
    slotPrices: target.slotPrices,
    delayModel: target.delayModel,
    // Taps are the same for all hardware, and so are their adders.
    costOf: product === 'taps' ? () => adderCount() : costOf,
  };
  const optimisation = optimisationOf(specification, options, architecture, target);
  requireServedFreedom(constants, { ...search, ...freedom }, isFilter(specification));
  requireModuleName(name, language);
  const ports = {
    ...planPorts(specification.ports, architecture.digitSize !== undefined, !!bias),
    makesShiftRegisters:
      !!target.bitPrices?.shiftRegister && specification.ports.interface !== 'bare',
  };
  const clock = planClock(specification.freqMhz, options.freqMargin, target);
  const { up, channels } = specification.rates ?? SINGLE_RATE;
  const circuit: CircuitPlan = {
    name,
    interface: ports.interface === 'bare' ? 'bare' : 'stream',
    architecture: layout.takesTurns ? withPhasesInTurn(architecture, up) : architecture,
    optimisation: layout.takesTurns ? undefined : optimisation,
    bias,
    clock: clock && { ...clock, isStalled: ports.interface === 'axis' },
    prices: target.bitPrices,
    channels,
    device: target.device,
  };
  if (architecture.accumulates && 'graph' in constants) {
    throw new InputError(
      `${flag('architecture', architecture.name)} has no adder graph; drop ${flag('graph')}.`,
    );
  }
  const structure = structureOf(specification, options, circuit, layout);
  return { specification, structure, search, filterCost: costOf(input), circuit, ports };
}

function isForSlotsOnly(algorithm?: string): boolean {
  const isNamed = ({ name }: { name: string }): boolean => name === algorithm;
  return SLOT_ALGORITHMS.some(isNamed) && !ALGORITHMS.some(isNamed);
}

/** `runOutside` stands for an algorithm that is the user's own. */
export function plan(
  specification: Specification,
  given: Options,
  target: TargetCosts,
  runOutside?: RunOutside,
): Plan {
  const preferences = withStoredSettings(specification, given);
  const outside = outsideSearchOf(specification, preferences, runOutside);
  const { constants, freedom, rates, longestInterval } = specification;
  // An algorithm for time slots serves rates only where their phases take turns.
  const takesTurns = mayTakeTurns(rates, preferences) && isForSlotsOnly(preferences.algorithm);
  const planned = planOneWay(specification, preferences, target, { takesTurns }, outside);
  if ('mask' in constants || mayMove(freedom)) checkShape(planned, preferences);
  else checkConstants(planned, constants.matrix);
  if (!rates && longestInterval === undefined) return planned;

  // A way that the other options rule out is simply not among the variants.
  const variantsFor = (matrix: Matrix): Variant[] =>
    waysToBuild(specification, preferences, matrix.flat(), target).flatMap(
      ({ label, options, layout }) => {
        try {
          const own = planOneWay(
            specification,
            { ...preferences, ...options },
            target,
            layout ?? {},
            outside,
          );
          own.structure.check(matrix, own.search);
          return [{ label, ...own }];
        } catch (error) {
          if (error instanceof InputError) return [];
          throw error;
        }
      },
    );
  return { ...planned, variantsFor };
}
