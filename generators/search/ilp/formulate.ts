import { bottomUp, type Choice, type Network, type Way } from './network.ts';
import { IntegerProgram } from './program.ts';

export interface Formulation {
  readonly program: IntegerProgram;
  readonly itemVariables: ReadonlyMap<number, number>;
  readonly wayVariables: ReadonlyMap<Way, number>;
  readonly givenVariables: ReadonlyMap<number, number>;
}

/**
 * A 0-1 variable for each item, which pays for its cheapest way, and a continuous one for each
 * way, which pays the rest. Only one way makes an item, so the ways of an item that share a need
 * are bounded together: much tighter than a clause for each gate.
 * An item that `mayBeGiven` can also be had for nothing, which the caller then has to limit.
 */
export function formulate(
  network: Network,
  required: readonly number[],
  mayBeGiven: (item: number) => boolean = () => false,
): Formulation {
  const program = new IntegerProgram();
  const itemVariables = new Map<number, number>();
  const wayVariables = new Map<Way, number>();
  const givenVariables = new Map<number, number>();
  const isRequired = new Set(required);
  for (const item of bottomUp(network, required)) {
    const baseCost = network[item][0].cost;
    const made = program.addVariable({ cost: baseCost, lower: isRequired.has(item) ? 1 : 0 });
    itemVariables.set(item, made);
    const oneWay: [number, number][] = [[made, -1]];
    if (mayBeGiven(item)) {
      const given = program.addVariable({ cost: -baseCost });
      givenVariables.set(item, given);
      oneWay.push([given, 1]);
    }
    const uses = new Map<number, [number, number][]>();
    for (const way of network[item]) {
      const taken = program.addVariable({ cost: way.cost - baseCost, kind: 'implied' });
      wayVariables.set(way, taken);
      oneWay.push([taken, 1]);
      for (const need of way.needs) {
        if (!uses.has(need)) uses.set(need, [[itemVariables.get(need)!, -1]]);
        uses.get(need)!.push([taken, 1]);
      }
    }
    program.constrain(0, oneWay, 0);
    for (const use of uses.values()) program.constrain(-Infinity, use, 0);
  }
  return { program, itemVariables, wayVariables, givenVariables };
}

/** The solution that a cover stands for. An item whose way the program does not know is given. */
export function valuesOf(choice: Choice, formulation: Formulation): number[] {
  const { program, itemVariables, wayVariables, givenVariables } = formulation;
  const values = program.variables.map(() => 0);
  for (const [item, way] of choice) {
    values[itemVariables.get(item)!] = 1;
    values[wayVariables.get(way) ?? givenVariables.get(item)!] = 1;
  }
  return values;
}
