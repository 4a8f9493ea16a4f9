// Meets a clock: registers where the delay model asks for them, and nowhere else. Beside retiming,
// registers with many readers are copied, for which inputs, enables and the reset first get a
// register. A DSP block gets a second register where one is too few, and synthesis takes both in.
// Under AXI4-Stream the stall comes from a register of its own, so it takes the way of any enable.
import { countParts, weighParts } from '../bits/estimate.ts';
import type { Circuit } from '../circuit/circuit.ts';
import { leastBy } from '../collections.ts';
import type { DelayModel } from '../cost/delays.ts';
import { ClockError } from '../errors.ts';
import { flag } from '../flag.ts';
import { withAxis } from '../interfaces/axis.ts';
import type { Closure, FanOutLimit, Hardware } from '../interfaces/ports.ts';
import { withResultsInOrder } from '../interfaces/results.ts';
import { largest } from '../numbers/integers.ts';
import { BitGraph } from './bit-graph.ts';
import { joinControls, shareControls } from './control-sets.ts';
import { duplicateRegisters } from './fan-out.ts';
import { periodOf } from './longest-path.ts';
import { stagedCircuit } from './staged-circuit.ts';
import { cheapestStages, hasStages } from './stages.ts';

export interface Clock {
  readonly mhz: number;
  readonly model: DelayModel;
  /** AXI4-Stream will be put around the circuit, and its paths count too. */
  readonly isStalled?: boolean;
  /** One retiming is made, and not checked. That serves to rank the ways to build a design. */
  readonly isRough?: boolean;
}

type Timed = Hardware & { readonly closure: Closure };

/** The readers that a register may have, tried in turn. Fewer make it faster, and take more copies. */
const READER_LIMITS = [Infinity, 48, 12];
/** Above this, copies that might save a little area are not worth the seconds of another retiming. */
const MOST_BITS_RETIMED_TWICE = 8000;
/** Changed loads make a path longer than planned. Each try allows for more, and takes a retiming. */
const MOST_TRIES = 5;
/** As a share of the period. Less comes closer to the clock, in more tries. */
const LEAST_STEP = 0.005;
/** The square root of a large design's thousands of bits. */
const LARGE_SPAN = 3;
/** In bits. More tries a quick graph at lower clocks too, which takes time where they are met. */
const SHORT_CHAIN = 6;
/** Of a product of a 16-bit input. */
const MIDDLING_WIDTH = 24;

/** The period that the model must keep. */
export function periodFor({ mhz, model }: Clock): number {
  return 1000 / mhz / (1 + model.margin / 100);
}

/** Roughly: of a middling width, with a few readers each. */
export function addersInAPeriod(clock: Clock): number {
  const { register, adder, carry, fanOut, wire } = clock.model.delays;
  const left = periodFor(clock) - register - MIDDLING_WIDTH * carry;
  return Math.max(Math.floor(left / (adder + 2 * fanOut + wire)), 1);
}

/** Whether the period hardly holds an enable, or an adder of a few bits. */
export function isNearTheLimit(clock: Clock): boolean {
  const { register, adder, carry, control, controlledData, wire } = clock.model.delays;
  const shortest = Math.max(control, adder + controlledData + SHORT_CHAIN * carry);
  return periodFor(clock) < register + shortest + LARGE_SPAN * wire;
}

/** The highest clock, in whole megahertz, that a period by the model leaves its margin at. */
export function clockOf(ns: number, { model }: Clock): number {
  return Math.floor(1000 / ns / (1 + model.margin / 100));
}

/** The register that stalls the circuit has the most readers of all. */
export function withClockedAxis(hardware: Hardware): Hardware {
  const wrapped = withAxis(hardware);
  const { closure } = hardware;
  if (!closure || closure.mostReaders === Infinity) return wrapped;
  return { ...wrapped, circuit: duplicateRegisters(wrapped.circuit, closure) };
}

function limitOf(mostReaders: number, { model }: Clock): FanOutLimit {
  return { mostReaders, limitsControls: model.delays.controlFanOut > 0 };
}

function timed(hardware: Hardware, clock: Clock, limit: FanOutLimit): Timed {
  const untimed = { ...hardware, closure: { ...limit, estimatedNs: 0, isMet: false } };
  const ordered = withResultsInOrder(untimed);
  const { circuit } = clock.isStalled ? withClockedAxis(ordered) : ordered;
  const estimatedNs = periodOf(circuit, clock.model);
  return {
    ...hardware,
    closure: { ...limit, estimatedNs, isMet: estimatedNs <= periodFor(clock) },
  };
}

/** One for each limit on the readers that changes anything. */
function* graphsFor(circuit: Circuit, clock: Clock, ns: number): Generator<BitGraph> {
  const { model, isStalled } = clock;
  const { register, dsp, adder, control, enableGate, wire } = model.delays;
  // An adder's time stands for the wires into the block and out of it.
  const pipelinesDsps = register + dsp + adder > ns;
  const joinsControls = enableGate > 0 && register + control + enableGate + LARGE_SPAN * wire > ns;
  let greatestLoad = Infinity;
  for (const mostReaders of READER_LIMITS) {
    if (greatestLoad <= mostReaders && mostReaders < Infinity && !isStalled) continue;
    const graph = new BitGraph(circuit, model, {
      mostReaders,
      pipelinesDsps,
      joinsControls,
      isStalled,
    });
    greatestLoad = largest(graph.order.map((vertex) => graph.loadOf(vertex)));
    yield graph;
  }
}

function staged(hardware: Hardware, graph: BitGraph, clock: Clock, ns: number): Hardware | null {
  const stages = cheapestStages(graph, ns);
  if (stages === null) return null;
  const { mostReaders } = graph.measures;
  let circuit = stagedCircuit(hardware.circuit, graph, stages);
  if (mostReaders < Infinity) circuit = duplicateRegisters(circuit, limitOf(mostReaders, clock));
  if (graph.measures.joinsControls) circuit = joinControls(circuit);
  // Where results take turns, a sum that one phase's delay takes may matter to another phase too.
  const hasOneResult = (hardware.cadence?.firing.length ?? 1) === 1;
  if (graph.invertsSums && hasOneResult) circuit = shareControls(circuit);
  const added = stages[graph.ports.get(circuit.outputs.at(-1)!.name)!];
  return { ...hardware, circuit, latency: hardware.latency + added };
}

function retimed(hardware: Hardware, graph: BitGraph, clock: Clock): Timed | null {
  const limit = limitOf(graph.measures.mostReaders, clock);
  for (let tries = 0, aim = periodFor(clock); tries < MOST_TRIES; tries++) {
    const tried = staged(hardware, graph, clock, aim);
    if (tried === null) return null;
    if (clock.isRough) return { ...tried, closure: { ...limit, estimatedNs: aim, isMet: true } };
    const found = timed(tried, clock, limit);
    if (found.closure.isMet) return found;
    aim -= Math.max(found.closure.estimatedNs - periodFor(clock), LEAST_STEP * aim * 2 ** tries);
  }
  return null;
}

function sizeOf({ circuit }: Hardware, { model: { prices } }: Clock): number {
  return weighParts(countParts(circuit, prices.freeInversion), prices);
}

/** Registers are duplicated only where the clock needs that, or where it saves others. */
function smallest(hardware: Hardware, clock: Clock): Timed | null {
  let best: Timed | null = null;
  for (const graph of graphsFor(hardware.circuit, clock, periodFor(clock))) {
    const found = retimed(hardware, graph, clock);
    if (best && !(found && sizeOf(found, clock) < sizeOf(best, clock))) break;
    best = found;
    if (best && (clock.isRough || graph.vertices.length > MOST_BITS_RETIMED_TWICE)) break;
  }
  return best;
}

/** It is the same for every clock, so the highest clock that a refusal names is one that is met. */
function fastest(unchanged: Timed, clock: Clock): Timed {
  const candidates = [unchanged];
  for (const graph of graphsFor(unchanged.circuit, clock, 0)) {
    // Every position of a planned chain allows for a cut, so the plan can be the slower.
    let [missed, reached] = [LEAST_STEP, 2].map((times) => times * unchanged.closure.estimatedNs);
    while (reached > missed * (1 + LEAST_STEP)) {
      const middle = Math.sqrt(missed * reached);
      if (hasStages(graph, middle)) reached = middle;
      else missed = middle;
    }
    const tried = staged(unchanged, graph, clock, reached);
    if (tried) candidates.push(timed(tried, clock, limitOf(graph.measures.mostReaders, clock)));
  }
  return leastBy(candidates, ({ closure }) => closure.estimatedNs)!;
}

/** Where no registers reach the clock, it gives the fastest circuit, whose `closure` says so. */
export function meetClock(hardware: Hardware, { clock }: { clock?: Clock }): Hardware {
  if (!clock) return hardware;
  const unchanged = timed(hardware, clock, limitOf(Infinity, clock));
  if (unchanged.closure.isMet) return unchanged;
  const found =
    smallest(hardware, clock) ?? (clock.isRough ? unchanged : fastest(unchanged, clock));
  return { ...found, closure: { ...found.closure, isRetimed: true } };
}

export function clockRefusalOf(
  { closure }: Hardware,
  clock: Clock | undefined,
): ClockError | undefined {
  if (!clock || closure!.isMet) return undefined;
  const highest = clockOf(closure!.estimatedNs, clock);
  return new ClockError(
    `${flag('freq', clock.mhz)} is out of reach for this design on this target; the highest is ${flag('freq', highest)}.`,
    highest,
  );
}

export function requireClock(hardware: Hardware, clock: Clock | undefined): void {
  const refusal = clockRefusalOf(hardware, clock);
  if (refusal) throw refusal;
}
