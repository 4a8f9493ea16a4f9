// From a dataflow to a finished circuit: every pass, in its order.
import { CircuitBuilder } from './circuit/circuit.ts';
import { leastBy } from './collections.ts';
import { type Dataflow, rangeOfTerm } from './dataflow/dataflow.ts';
import {
  adderAlternatives,
  type CircuitPlan,
  type PassPlan,
  passPlanFor,
  priceOf,
  signAlternatives,
  withEstimate,
  withPolarities,
} from './datapath/alternatives.ts';
import { guideSynthesis } from './datapath/synthesis.ts';
import type { PortPlan } from './interfaces/port-plan.ts';
import { type Hardware, portsOf } from './interfaces/ports.ts';
import { withReset } from './interfaces/reset.ts';
import { withShapedOutputs } from './interfaces/shaping.ts';
import { meetClock, withClockedAxis } from './timing/clock.ts';

/** Each gives the ways in which it could go on. All are built, and the smallest is kept. */
const DATAFLOW_PASSES: readonly ((flow: Dataflow, plan: PassPlan) => Dataflow[])[] = [
  signAlternatives,
  (flow, plan) => [plan.architecture.prepare(flow, plan.interface === 'stream')],
  adderAlternatives,
];

/** On the arithmetic, once the architecture has lowered it. */
const CIRCUIT_PASSES: readonly ((hardware: Hardware, plan: PassPlan) => Hardware)[] = [
  (hardware, { shaping }) => (shaping ? withShapedOutputs(hardware, shaping) : hardware),
  withPolarities,
  meetClock,
  withEstimate,
  guideSynthesis,
];

/** Around the arithmetic, alike for every architecture. */
const PORT_PASSES: readonly ((hardware: Hardware, plan: PortPlan) => Hardware)[] = [
  (hardware, plan) => (plan.interface === 'axis' ? withClockedAxis(hardware) : hardware),
  (hardware, { reset }) => (reset ? withReset(hardware, reset) : hardware),
];

export interface Built {
  /** As it was lowered. */
  readonly flow: Dataflow;
  readonly hardware: Hardware;
}

function lower(flow: Dataflow, { architecture, interface: kind, name }: PassPlan): Built {
  const builder = new CircuitBuilder();
  const timing = architecture.lower(builder, flow, kind);
  const circuit = builder.finish(name);
  const outputRanges = flow.outputs.map(({ term }) => rangeOfTerm(flow.nodes, term));
  return {
    flow,
    hardware: { circuit, interface: kind, outputRanges, ...portsOf(flow), ...timing },
  };
}

/** The smallest first. */
function ranked(flows: readonly Dataflow[], plan: PassPlan): Dataflow[] {
  if (flows.length === 1) return [...flows];
  const prices = new Map(flows.map((flow) => [flow, priceOf(lower(flow, plan).hardware, plan)]));
  return flows.toSorted((a, b) => prices.get(a)! - prices.get(b)! || 0);
}

function finished(given: Dataflow, plan: PassPlan): Built {
  const { flow, hardware } = lower(given, plan);
  return { flow, hardware: CIRCUIT_PASSES.reduce((before, pass) => pass(before, plan), hardware) };
}

/** The smallest way that meets the clock, or else the fastest. */
export function buildArithmetic(given: Dataflow, circuitPlan: CircuitPlan): Built {
  const plan = passPlanFor(given, circuitPlan);
  const flows = DATAFLOW_PASSES.reduce(
    (before, pass) => before.flatMap((flow) => pass(flow, plan)),
    [given],
  );
  const missed: Built[] = [];
  for (const flow of ranked(flows, plan)) {
    const built = finished(flow, plan);
    if (built.hardware.closure?.isMet !== false) return built;
    missed.push(built);
  }
  return leastBy(missed, ({ hardware }) => hardware.closure!.estimatedNs)!;
}

export function buildPorts(arithmetic: Hardware, plan: PortPlan): Hardware {
  return PORT_PASSES.reduce((before, pass) => pass(before, plan), arithmetic);
}
