// What a cell spends inside itself: pJ in a cycle from its nets' transitions, and leakage in mW.
import { sum } from '../../generators/numbers/integers.ts';
import type { Expression } from '../liberty/expression.ts';
import type { InternalPower, Pin } from '../liberty/library.ts';
import { lookUp } from '../liberty/table.ts';
import { type CellLogic, perLogic } from './cell-logic.ts';
import type { Part } from './circuit.ts';
import { pinsOf } from './instances.ts';
import { type Edge, EDGES, type PerNet } from './loads.ts';
import { type Path, pathsOf } from './paths.ts';
import { mean, type Timing } from './timing.ts';

interface Conditional {
  readonly when: Expression | null;
  readonly supply: string | null;
}

/** A group of a library, and the states in which it applies. */
interface Claim<Group> {
  readonly group: Group;
  readonly states: bigint;
}

/** A group, and the share of its pin's transitions that it is charged for. */
interface Charge {
  readonly group: InternalPower;
  readonly share: number;
}

/** An input that makes an output change, and how likely a change of it is to do so. */
interface Cause {
  readonly path: Path;
  readonly chance: number;
  readonly charges: readonly Charge[];
}

interface PinCharges {
  readonly pin: Pin;
  /** For any transition of the pin, whatever causes it. */
  readonly own: readonly Charge[];
  readonly causes: readonly Cause[];
}

/** For each supply, a state goes to the first group whose condition holds, or to one without any. */
function claimsOf<Group extends Conditional>(
  groups: readonly Group[],
  logic: CellLogic,
  within: bigint,
): Claim<Group>[] {
  const unclaimed = new Map<string | null, bigint>();
  const defaultsLast = groups.toSorted((a, b) => Number(a.when === null) - Number(b.when === null));
  return defaultsLast.map((group) => {
    const left = unclaimed.get(group.supply) ?? within;
    const states = group.when === null ? left : left & logic.statesWhere(group.when);
    unclaimed.set(group.supply, left & ~states);
    return { group, states };
  });
}

function claimedStates(claims: readonly Claim<unknown>[]): bigint {
  return claims.reduce((all, { states }) => all | states, 0n);
}

function chargesOf(
  claims: readonly Claim<InternalPower>[],
  logic: CellLogic,
  of: bigint,
): Charge[] {
  return claims
    .filter(({ states }) => states !== 0n)
    .map(({ group, states }) => ({ group, share: logic.chanceOf(states) / logic.chanceOf(of) }));
}

function causeOf(logic: CellLogic, pin: Pin, path: Path): Cause {
  const groups = pin.powers.filter(({ relatedPin }) => relatedPin === path.input);
  const claims = claimsOf(groups, logic, path.states);
  const charges = chargesOf(claims, logic, claimedStates(claims));
  return { path, chance: logic.chanceOf(path.states), charges };
}

const pinChargesOf = perLogic((logic): PinCharges[] => {
  const own = (groups: readonly InternalPower[]): Charge[] =>
    chargesOf(claimsOf(groups, logic, logic.allStates), logic, logic.allStates);
  const inputs = pinsOf(logic.cell, 'input').map((pin) => ({
    pin,
    own: own(pin.powers),
    causes: [],
  }));
  const outputs = pathsOf(logic).map(({ pin, paths }) => ({
    pin,
    own: own(pin.powers.filter(({ relatedPin }) => relatedPin === null)),
    causes: paths
      .map((path) => causeOf(logic, pin, path))
      .filter(({ charges }) => charges.length > 0),
  }));
  return [...inputs, ...outputs];
});

/** Pins differ a little between the two edges; power takes the larger load for both. */
export function chargedLoad({ rise, fall }: PerNet, net: number): number {
  return Math.max(rise[net], fall[net]);
}

/** Half of a pin's transitions rise and half fall. */
function energyPerTransition(
  charges: readonly Charge[],
  loads: { load?: number; otherLoad?: number },
  slewsFor: (edge: Edge) => number[],
): number {
  let energy = 0;
  for (const { group, share } of charges) {
    for (const edge of EDGES) {
      const table = group.energy[edge];
      if (table === null) continue;
      energy += (share / 2) * mean(slewsFor(edge).map((slew) => lookUp(table, { ...loads, slew })));
    }
  }
  return energy;
}

function inputEdgesFor({ passages }: Path, edge: Edge): readonly Edge[] {
  const edges = EDGES.filter((each) => passages[edge].some(({ inputEdge }) => inputEdge === each));
  return edges.length > 0 ? edges : EDGES;
}

function pinEnergy(
  { cell, nets }: Part,
  { pin, own, causes }: PinCharges,
  { loads, slews }: Timing,
  toggles: Float64Array,
): number {
  const net = nets[pin.name];
  if (toggles[net] === 0) return 0;
  const outputs = pinsOf(cell, 'output').toSorted((a, b) => Number(b === pin) - Number(a === pin));
  const [load, otherLoad] = outputs.map(({ name }) => chargedLoad(loads, nets[name]));
  let energy = energyPerTransition(own, { load, otherLoad }, (edge) => [slews[edge][net]]);

  const weights = causes.map(({ path, chance }) => chance * toggles[nets[path.input]]);
  causes.forEach(({ path, charges }, index) => {
    if (weights[index] === 0) return;
    const slewsFor = (edge: Edge): number[] =>
      inputEdgesFor(path, edge).map((inputEdge) => slews[inputEdge][nets[path.input]]);
    const share = weights[index] / sum(weights);
    energy += share * energyPerTransition(charges, { load, otherLoad }, slewsFor);
  });
  return toggles[net] * energy;
}

/** An output's transitions are shared among the inputs by how often each changes it. */
export function internalEnergy(part: Part, timing: Timing, toggles: Float64Array): number {
  return sum(pinChargesOf(part.logic).map((charges) => pinEnergy(part, charges, timing, toggles)));
}

/** The mean over the states. One that no group names leaks what the cell as a whole does. */
export const leakageOf = perLogic((logic): number => {
  const claims = claimsOf(logic.cell.leakageByState, logic, logic.allStates);
  const unnamed = 1 - logic.chanceOf(claimedStates(claims));
  const named = claims.map(({ group, states }) => group.power * logic.chanceOf(states));
  return sum(named) + unnamed * logic.cell.leakage;
});
