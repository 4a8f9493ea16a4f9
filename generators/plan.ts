// How a specification is to be built. Planning is quick and searches nothing. Whatever options
// do not go together, it refuses.
import type { Architecture } from './architectures/architecture.ts';
import { ARCHITECTURE_NAMES, ARCHITECTURES } from './architectures/catalogue.ts';
import { behaviourOf, outputFormats } from './behaviour.ts';
import type { BitPrices } from './cost/bits.ts';
import type { DelayModel } from './cost/delays.ts';
import type { MultiplierBudget } from './cost/dsp.ts';
import { adderCount, type CostModel } from './cost/model.ts';
import type { SlotPrices } from './cost/slots.ts';
import { type CircuitPlan, type Optimisation, pricesFor } from './datapath/alternatives.ts';
import { ConstantsError, InputError, listChoices } from './errors.ts';
import { flag } from './flag.ts';
import { requireModuleName } from './hdl/names.ts';
import { planPorts, type PortPlan } from './interfaces/port-plan.ts';
import { requireShapeable } from './interfaces/shaping.ts';
import { requireTaps } from './limits.ts';
import { asColumn, type Matrix } from './numbers/vectors.ts';
import { type Options, type OptionsInForce, parametersOf, withDefaults } from './options/table.ts';
import type { Specification } from './specification.ts';
import {
  filterForm,
  foldedFilter,
  MATRIX_BLOCK,
  type Search,
  sharedDelays,
  SLOT_BLOCK,
  type Structure,
} from './structures.ts';
import type { Clock } from './timing/clock.ts';
import { hasSlots, mayMove, requireServedFreedom } from './tuning/choose.ts';

/** What the generator knows of a target. */
export interface TargetCosts {
  readonly name: string;
  readonly costOf: Search['costOf'];
  /** Null for a table that prices whole adders only. */
  readonly bitPrices: BitPrices | null;
  readonly slotPrices: SlotPrices;
  readonly delayModel: DelayModel | null;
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
}

export function isFilter({ product }: Specification): boolean {
  return product === 'fir' || product === 'taps';
}

function architectureOf(
  { product }: Specification,
  given: Options,
  all: OptionsInForce,
): Architecture {
  const name = all.architecture;
  for (const [parameter, owners] of parametersOf('architecture')) {
    if (given[parameter] === undefined || owners.includes(name)) continue;
    throw new InputError(
      `${flag(parameter)} ${given[parameter]} contradicts ${flag('architecture', name)}; drop it, or use ${flag('architecture', listChoices(owners))}.`,
    );
  }
  const architecture = ARCHITECTURES[name](all);
  if (architecture.fold && product !== 'fir') {
    throw new InputError(
      `${flag('architecture', name)} is for fir; a block takes ${flag('slots')} instead.`,
    );
  }
  return architecture;
}

function multipliersOf(
  { algorithm, multipliers }: OptionsInForce,
  { name, addsWords }: Architecture,
): number {
  if (algorithm === 'generic' && multipliers === 0) {
    throw new InputError(
      `${flag('algorithm', algorithm)} contradicts ${flag('multipliers', 0)}; give only one.`,
    );
  }
  if (!multipliers || addsWords) return multipliers ?? 0;
  const able = ARCHITECTURE_NAMES.filter((other) => {
    const each = ARCHITECTURES[other](withDefaults('fir', {}));
    return each.addsWords && !each.fold;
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

function filterStructureOf(options: OptionsInForce, circuit: CircuitPlan): Structure {
  const { form, split, delayLimit } = options;
  const { name, fold } = circuit.architecture;
  if (fold) {
    if (form === 'transposed' && split === undefined && delayLimit === undefined) {
      return foldedFilter(fold);
    }
    throw new InputError(
      `${flag('architecture', name)} builds the transposed form; drop ${flag('form')}, ${flag('split')} and ${flag('delayLimit')}.`,
    );
  }
  if (delayLimit !== undefined) {
    if (form === 'direct' && split === undefined) {
      return sharedDelays(delayLimit === 'inf' ? Infinity : delayLimit);
    }
    const other = form === 'direct' ? flag('split', split) : flag('form', form);
    throw new InputError(
      `${flag('delayLimit')} places the delays itself, so it contradicts ${other}; give only one.`,
    );
  }
  // A filter has one output, so what is done to the words before it is undone only once.
  return filterForm(form, split, {
    signs: pricesFor('signs', circuit) !== undefined,
    offsets: pricesFor('offsets', circuit) !== undefined && !options.multipliers,
  });
}

function structureOf(
  { product, constants }: Specification,
  options: OptionsInForce,
  circuit: CircuitPlan,
): Structure {
  if (product === 'fir') return filterStructureOf(options, circuit);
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

export function plan(
  specification: Specification,
  preferences: Options,
  target: TargetCosts,
): Plan {
  const { product, constants, freedom, input, inputFormats, bias, name, language } = specification;
  const options = withDefaults(product, preferences);
  const { algorithm, variant: variants, digits, maxDepth, effort, seed, objective } = options;
  const architecture = architectureOf(specification, preferences, options);
  const costOf = objective === 'area' ? target.costOf : adderCount;
  const search: Search = {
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
  const ports = planPorts(specification.ports, architecture.digitSize !== undefined, !!bias);
  const clock = planClock(specification.freqMhz, options.freqMargin, target);
  const circuit: CircuitPlan = {
    name,
    interface: ports.interface === 'bare' ? 'bare' : 'stream',
    architecture,
    optimisation,
    bias,
    clock: clock && { ...clock, isStalled: ports.interface === 'axis' },
    prices: target.bitPrices,
  };
  const structure = structureOf(specification, options, circuit);
  const planned = { specification, structure, search, filterCost: costOf(input), circuit, ports };
  if ('mask' in constants || mayMove(freedom)) checkShape(planned, options);
  else checkConstants(planned, constants.matrix);
  return planned;
}
