// The orders in which netlists are walked.
import { UnsupportedNetlist } from '../errors.ts';
import type { GateNetlist } from '../simulate/gates.ts';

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

/** Something that makes its output nets from its input nets. */
interface Step {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** Each item after all those that drive its inputs; null where they form a loop. */
export function inSignalOrder<Item>(
  items: readonly Item[],
  stepOf: (item: Item) => Step,
): Item[] | null {
  const steps = items.map(stepOf);
  const driversLeft: number[] = [];
  for (const { outputs } of steps) {
    for (const net of outputs) driversLeft[net] = (driversLeft[net] ?? 0) + 1;
  }
  const readers: number[][] = [];
  const inputsLeft = steps.map(({ inputs }, index) => {
    const driven = inputs.filter((net) => driversLeft[net] !== undefined);
    for (const net of driven) (readers[net] ??= []).push(index);
    return driven.length;
  });

  const ready = [...steps.keys()].filter((index) => inputsLeft[index] === 0);
  for (const index of ready) {
    for (const net of steps[index].outputs) {
      if (--driversLeft[net] > 0) continue;
      for (const reader of readers[net] ?? []) if (--inputsLeft[reader] === 0) ready.push(reader);
    }
  }
  return ready.length === items.length ? ready.map((index) => items[index]) : null;
}

/**
 * The strongly connected components of a graph by Tarjan's method, each after all that it reads.
 * It keeps a stack of its own, as chains of nets are deeper than the call stack.
 */
export function components(
  nodeCount: number,
  readBy: (node: number) => readonly number[],
): number[][] {
  const FINISHED = nodeCount + 1;
  const found: number[][] = [];
  const arrival = new Int32Array(nodeCount);
  const earliestReached = new Int32Array(nodeCount);
  const edgesTaken = new Int32Array(nodeCount);
  const open: number[] = [];
  const path: number[] = [];
  let arrivals = 0;

  const enter = (node: number): void => {
    arrival[node] = earliestReached[node] = ++arrivals;
    open.push(node);
    path.push(node);
  };
  const leave = (node: number): void => {
    path.pop();
    if (earliestReached[node] < arrival[node]) return;
    const component = open.splice(open.lastIndexOf(node));
    for (const member of component) earliestReached[member] = FINISHED;
    found.push(component);
  };

  for (let root = 0; root < nodeCount; root++) {
    if (arrival[root] === UNSEEN) enter(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      const next = readBy(node).at(edgesTaken[node]);
      if (next === undefined) {
        leave(node);
      } else if (arrival[next] === UNSEEN) {
        enter(next);
      } else {
        earliestReached[node] = Math.min(earliestReached[node], earliestReached[next]);
        edgesTaken[node]++;
      }
    }
  }
  return found;
}
