import { UnsupportedNetlist } from '../errors.ts';
import type { GateNetlist } from './gates.ts';

interface Driver {
  readonly inputs: readonly number[];
  readonly output: number;
}

type Network<Gate> = Omit<GateNetlist, 'gates' | 'inputs'> & { readonly gates: readonly Gate[] };

const UNSEEN = 0;
const OPEN = 1;
const DONE = 2;

/** The gates that reach an output or a flip-flop, each after all those that drive it. */
export function levelise<Gate extends Driver>(network: Network<Gate>): Gate[] {
  const { netCount, gates, flipFlops, outputs } = network;
  const drivers = new Array<Gate | undefined>(netCount);
  for (const gate of gates) {
    if (drivers[gate.output] !== undefined) {
      throw new UnsupportedNetlist('The built-in simulator finds a net with two drivers.');
    }
    drivers[gate.output] = gate;
  }

  const ordered: Gate[] = [];
  const states = new Uint8Array(netCount);
  // Depth first on a stack of its own, as ripples in series are deeper than the call stack.
  const stack = [...outputs.flat(), ...flipFlops.map((flipFlop) => flipFlop.input)];
  while (stack.length > 0) {
    const net = stack[stack.length - 1];
    const gate = drivers[net];
    if (gate !== undefined && states[net] === UNSEEN) {
      states[net] = OPEN;
      if (gate.inputs.some((input) => states[input] === OPEN)) {
        throw new UnsupportedNetlist('The built-in simulator finds a combinational loop.');
      }
      stack.push(...gate.inputs);
    } else {
      if (gate !== undefined && states[net] === OPEN) ordered.push(gate);
      states[net] = DONE;
      stack.pop();
    }
  }
  return ordered;
}
