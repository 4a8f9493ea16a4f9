import { ConstantsError, InputError, listChoices } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { LIMITS, requireWithinLimits } from '../../limits.ts';
import { bitLength, largest } from '../../numbers/integers.ts';
import type { Matrix } from '../../numbers/vectors.ts';
import { SLOT_ALGORITHMS } from '../catalogue.ts';
import { GIVEN, requireSameSlots } from '../outside/given.ts';
import type { SolveRequest } from '../registry.ts';
import type { SlotAlgorithm } from './algorithm.ts';
import { type SlotOptions, type SlotResult, solveSlotsWith } from './solve.ts';

export type SlotRequest = Omit<SolveRequest, 'cost'> & SlotOptions;

function entryFor(slots: Matrix, name: string, block: string): SlotAlgorithm {
  const bits = largest(slots.flat().map(bitLength));
  const able = SLOT_ALGORITHMS.filter(({ widestConstant = Infinity }) => bits <= widestConstant);
  const algorithm = able.find((each) => each.name === name);
  if (algorithm) return algorithm;
  const isTooWide = SLOT_ALGORITHMS.some((each) => each.name === name);
  throw new (isTooWide ? ConstantsError : InputError)(
    `${flag('algorithm', name)} does not serve ${isTooWide ? `constants of ${bits} bits` : block}; use ${flag('algorithm')} ${listChoices(able.map((each) => each.name))}.`,
  );
}

function refuseIdleOptions(request: SlotRequest, block: string): void {
  const { multipliers, maxDepth, digits, variants } = request;
  const idle = [
    multipliers?.count && flag('multipliers'),
    maxDepth !== undefined && flag('maxDepth'),
    digits && flag('digits'),
    variants && flag('variant'),
  ].find(Boolean);
  if (idle) throw new InputError(`${idle} does not go with ${block}; drop it.`);
}

/** The entry that serves the request; else a refusal that names those that do. */
export function chooseSlotAlgorithm(slots: Matrix, request: SlotRequest): SlotAlgorithm {
  requireWithinLimits(slots);
  if (slots[0].length > LIMITS.slots) {
    throw new ConstantsError(
      `${slots[0].length} time slots are past the limit of ${LIMITS.slots}; split the design.`,
    );
  }
  const { architecture, algorithm = 'best' } = request;
  const block = architecture?.fold ? flag('architecture', architecture.name) : flag('slots');
  refuseIdleOptions(request, block);
  const { slotGraph, outside } = request;
  if (slotGraph) {
    requireSameSlots(slotGraph, slots);
    return {
      name: GIVEN,
      summary: 'A stored graph, as it is',
      solve: () => ({ graph: slotGraph }),
    };
  }
  if (outside?.lookUp) {
    throw new InputError(
      `${flag('graph')} has no time slots, which ${block} needs; give one that has.`,
    );
  }
  return entryFor(slots, algorithm, block);
}

/** A checked graph for a row of constants for each output, by the named algorithm or by `best`. */
export async function solveSlots(slots: Matrix, request: SlotRequest = {}): Promise<SlotResult> {
  return solveSlotsWith(chooseSlotAlgorithm(slots, request), slots, request);
}
