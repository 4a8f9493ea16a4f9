// What the wiring alone says of a mapped design: its order, its constants and its clock tree.
import { getOrInsert } from '../../generators/collections.ts';
import { namesIn } from '../liberty/expression.ts';
import { INVERTER } from '../mapped/netlist.ts';
import { levelise } from '../mapped/order.ts';
import { HIGH, LOW } from '../simulate/gates.ts';
import { CellLogic } from './cell-logic.ts';
import { type Instance, pinsOf, unsupported, type Wiring } from './instances.ts';

export interface Part extends Instance {
  readonly logic: CellLogic;
}

export interface Circuit extends Omit<Wiring, 'instances'> {
  /** Each after those that drive it, except through the data pins of a flip-flop. */
  readonly parts: readonly Part[];
  /** The clock and what buffers and inverters make of it, and whether each net is inverted. */
  readonly clockNets: ReadonlyMap<number, boolean>;
}

/** The inputs whose changes can reach an output without waiting for the clock. */
function combinationalInputs({ cell }: Instance): string[] {
  const inputs = pinsOf(cell, 'input').map((pin) => pin.name);
  if (cell.flipFlop === null) return inputs;
  const { clock, clear, preset } = cell.flipFlop;
  const functions = pinsOf(cell, 'output').map((pin) => pin.function!);
  const named = [clock, clear, preset, ...functions].flatMap((each) => (each ? namesIn(each) : []));
  return inputs.filter((name) => named.includes(name));
}

function inOrder({ netCount, instances }: Wiring): Instance[] {
  const gates = instances.flatMap((instance) => {
    const { cell, nets } = instance;
    const inputs = combinationalInputs(instance).map((name) => nets[name]);
    return pinsOf(cell, 'output').map((pin) => ({ instance, inputs, output: nets[pin.name] }));
  });
  const outputs = [gates.map((gate) => gate.output)];
  const ordered = levelise({ netCount, gates, flipFlops: [], outputs });
  return [...new Set([...ordered.map((gate) => gate.instance), ...instances])];
}

function withLogic(ordered: readonly Instance[]): Part[] {
  const constants = new Map([LOW, HIGH].map((net) => [net, net === HIGH]));
  const known = new Map<string, CellLogic>();
  const logicOf = ({ cell, nets }: Instance): CellLogic => {
    const tied = pinsOf(cell, 'input')
      .filter(({ name }) => constants.has(nets[name]))
      .map(({ name }) => [name, constants.get(nets[name])!] as const);
    const key = [cell.name, ...tied].join();
    return getOrInsert(known, key, () => new CellLogic(cell, new Map(tied)));
  };
  for (const instance of ordered) {
    const logic = logicOf(instance);
    for (const { name } of pinsOf(instance.cell, 'output')) {
      const value = logic.valueOf(name);
      if (value === 0n || value === logic.allStates) constants.set(instance.nets[name], value > 0n);
    }
  }
  // Only now are the constants on the data pins of flip-flops known.
  return ordered.map((instance) => ({ ...instance, logic: logicOf(instance) }));
}

function traceClock(parts: readonly Part[], clock: number | null): Map<number, boolean> {
  const clockNets = new Map(clock === null ? [] : [[clock, false]]);
  for (const { cell, nets, logic } of parts) {
    for (const { name } of pinsOf(cell, 'output')) {
      const { variables, table } = logic.reduced(logic.valueOf(name));
      const inverted = variables.length === 1 ? clockNets.get(nets[variables[0]]) : undefined;
      if (inverted !== undefined) clockNets.set(nets[name], inverted !== (table === INVERTER));
    }
  }
  return clockNets;
}

function checkClocking({ cell, nets, logic }: Part, clockNets: Circuit['clockNets']): void {
  if (cell.flipFlop === null) return;
  const { clock, data } = cell.flipFlop;
  if (clock === null || data === null) throw unsupported(`${cell.name}, which is never clocked`);
  const { variables, table } = logic.reduced(logic.statesWhere(clock));
  if (variables.length !== 1 || clockNets.get(nets[variables[0]]) !== (table === INVERTER)) {
    throw unsupported('a register on another clock or edge');
  }
}

export function circuitOf(wiring: Wiring): Circuit {
  const { netCount, clock, inputs, outputs } = wiring;
  const parts = withLogic(inOrder(wiring));
  const clockNets = traceClock(parts, clock);
  for (const part of parts) checkClocking(part, clockNets);
  return { netCount, clock, inputs, outputs, parts, clockNets };
}
