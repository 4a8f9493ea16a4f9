// What a cell spends inside itself: pJ in a cycle from its nets' transitions, and leakage in mW.
import { sum } from '../../generators/numbers/integers.ts';
import type { Expression } from '../liberty/expression.ts';
import type { InternalPower, Pin } from '../liberty/library.ts';
import { type Conditions, lookUp } from '../liberty/table.ts';
import { type CellLogic, perLogic } from './cell-logic.ts';
import type { Part } from './circuit.ts';
import { pinsOf } from './instances.ts';
import { EDGES, type PerNet } from './loads.ts';
import { OPPOSITE, type Path, pathsOf } from './paths.ts';
import type { Timing } from './timing.ts';

interface Conditional {
  readonly when: Expression | null;
  readonly supply: string | null;
}

/** A group of a library, and the states in which it applies. */
interface Coverage<Group> {
  readonly group: Group;
  readonly states: bigint;
}

/** A group, and the share of its pin's transitions that it is charged for. */
interface EnergyShare {
  readonly group: InternalPower;
  readonly share: number;
  /** Whether the edge that causes these transitions is the opposite one. */
  readonly inverting: boolean;
}

/** An input that makes an output change, and how likely a change of it is to do so. */
interface Cause {
  readonly input: string;
  readonly chance: number;
  readonly shares: readonly EnergyShare[];
}

interface PinEnergies {
  readonly pin: Pin;
  /** For any transition of the pin, whatever causes it. */
  readonly own: readonly EnergyShare[];
  readonly causes: readonly Cause[];
}

/** For each supply, a state goes to the first group whose condition holds, or to one without any. */
function coverageOf<Group extends Conditional>(
  groups: readonly Group[],
  logic: CellLogic,
  within: bigint,
): Coverage<Group>[] {
  const uncovered = new Map<string | null, bigint>();
  const defaultsLast = groups.toSorted((a, b) => Number(a.when === null) - Number(b.when === null));
  return defaultsLast.map((group) => {
    const left = uncovered.get(group.supply) ?? within;
    const states = group.when === null ? left : left & logic.statesWhere(group.when);
    uncovered.set(group.supply, left & ~states);
    return { group, states };
  });
}

function coveredStates(coverage: readonly Coverage<unknown>[]): bigint {
  return coverage.reduce((all, { states }) => all | states, 0n);
}

function ownShares(groups: readonly InternalPower[], logic: CellLogic): EnergyShare[] {
  return coverageOf(groups, logic, logic.allStates).map(({ group, states }) => {
    return { group, share: logic.chanceOf(states), inverting: false };
  });
}

/** The states that no group names cost what the others do on average. */
function causeOf(logic: CellLogic, pin: Pin, { input, follows, opposes }: Path): Cause {
  const groups = pin.powers.filter(({ relatedPin }) => relatedPin === input);
  const coverage = coverageOf(groups, logic, follows | opposes);
  const covered = logic.chanceOf(coveredStates(coverage));
  const shares = coverage.flatMap(({ group, states }) => [
    { group, share: logic.chanceOf(states & follows) / covered, inverting: false },
    { group, share: logic.chanceOf(states & opposes) / covered, inverting: true },
  ]);
  const chance = logic.chanceOf(follows | opposes);
  return { input, chance, shares: shares.filter(({ share }) => share > 0) };
}

const pinEnergiesOf = perLogic((logic): PinEnergies[] => {
  const inputs = pinsOf(logic.cell, 'input').map((pin) => {
    return { pin, own: ownShares(pin.powers, logic), causes: [] };
  });
  const outputs = pathsOf(logic).map(({ pin, paths }) => {
    const unrelated = pin.powers.filter(({ relatedPin }) => relatedPin === null);
    const causes = paths.map((path) => causeOf(logic, pin, path));
    const priced = causes.filter(({ shares }) => shares.length > 0);
    return { pin, own: ownShares(unrelated, logic), causes: priced };
  });
  return [...inputs, ...outputs];
});

/** Pins differ a little between the two edges; power takes the larger load for both. */
export function chargedLoad({ rise, fall }: PerNet, net: number): number {
  return Math.max(rise[net], fall[net]);
}

/** Half of a pin's transitions rise and half fall. */
function energyPerTransition(
  shares: readonly EnergyShare[],
  loads: Conditions,
  slews: PerNet,
  causingNet: number,
): number {
  let energy = 0;
  for (const { group, share, inverting } of shares) {
    for (const edge of EDGES) {
      const table = group.energy[edge];
      const slew = slews[inverting ? OPPOSITE[edge] : edge][causingNet];
      if (table !== null) energy += (share / 2) * lookUp(table, { ...loads, slew });
    }
  }
  return energy;
}

function pinEnergy(
  { cell, nets }: Part,
  { pin, own, causes }: PinEnergies,
  { loads, slews }: Timing,
  toggles: Float64Array,
): number {
  const net = nets[pin.name];
  const ownFirst = pinsOf(cell, 'output').sort((a, b) => Number(b === pin) - Number(a === pin));
  const [load, otherLoad] = ownFirst.map(({ name }) => chargedLoad(loads, nets[name]));
  let energy = energyPerTransition(own, { load, otherLoad }, slews, net);

  const weights = causes.map(({ input, chance }) => chance * toggles[nets[input]]);
  causes.forEach(({ input, shares }, index) => {
    if (weights[index] === 0) return;
    const share = weights[index] / sum(weights);
    energy += share * energyPerTransition(shares, { load, otherLoad }, slews, nets[input]);
  });
  return toggles[net] * energy;
}

/** An output's transitions are shared among the inputs by how often each changes it. */
export function internalEnergy(part: Part, timing: Timing, toggles: Float64Array): number {
  return sum(pinEnergiesOf(part.logic).map((shares) => pinEnergy(part, shares, timing, toggles)));
}

/** The library's own figure for the cell, or else the mean over the states that it names. */
export const leakageOf = perLogic((logic): number => {
  const { leakage, leakageByState } = logic.cell;
  if (leakage > 0) return leakage;
  const coverage = coverageOf(leakageByState, logic, logic.allStates);
  const named = logic.chanceOf(coveredStates(coverage));
  if (named === 0) return 0;
  return sum(coverage.map(({ group, states }) => group.power * logic.chanceOf(states))) / named;
});
