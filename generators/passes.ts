// From a dataflow to a finished circuit: every pass, in its order.
import { CircuitBuilder } from './circuit/circuit.ts';
import { leastBy } from './collections.ts';
import { type Dataflow, outputRange } from './dataflow/dataflow.ts';
import { idleOutputs } from './dataflow/idle.ts';
import { withAddends } from './datapath/addends/addends.ts';
import { roundest } from './datapath/addends/placements.ts';
import {
  adderAlternatives,
  type CircuitPlan,
  type PassPlan,
  passPlanFor,
  priceOf,
  pricesFor,
  signAlternatives,
  withEstimate,
  withPolarities,
} from './datapath/alternatives.ts';
import { withChannelLines } from './datapath/channel-lines.ts';
import { breakEnabledRuns } from './datapath/enabled-runs.ts';
import { isWordForWord, withWantedAddends } from './datapath/precision.ts';
import { shareSignBits } from './datapath/sign-bits.ts';
import { guideSynthesis } from './datapath/synthesis.ts';
import { withTruncatedFormats, withWholeOperands } from './datapath/truncation/formats.ts';
import { truncate } from './datapath/truncation/truncate.ts';
import type { PortPlan } from './interfaces/port-plan.ts';
import { type Hardware, portsOf } from './interfaces/ports.ts';
import { withReset } from './interfaces/reset.ts';
import { withResultsInOrder } from './interfaces/results.ts';
import { withPortWidths, withShapedOutputs } from './interfaces/shaped-outputs.ts';
import { meetClock, withClockedAxis } from './timing/clock.ts';

/** Each gives the ways in which it could go on. All are built, and the smallest is kept. */
const DATAFLOW_PASSES: readonly ((flow: Dataflow, plan: PassPlan) => Dataflow | Dataflow[])[] = [
  withWantedAddends,
  signAlternatives,
  (flow, plan) => plan.architecture.prepare(flow, plan.interface === 'stream'),
  (flow, plan) => (plan.errorBudget ? truncate(flow, plan.errorBudget, plan) : flow),
  adderAlternatives,
  withWholeOperands,
  (flow, plan) =>
    isWordForWord(flow, plan)
      ? withAddends(flow, plan.architecture.addersPerStage !== undefined)
      : flow,
  (flow, { shaping }) => withTruncatedFormats(flow, shaping?.dropBits ?? 0),
  (flow, plan) => (isWordForWord(flow, plan) ? withChannelLines(flow, plan) : flow),
  (flow, plan) => (pricesFor('sign-bits', plan) ? shareSignBits(flow) : flow),
];

/** On the arithmetic, once the architecture has lowered it. */
const CIRCUIT_PASSES: readonly ((hardware: Hardware, plan: PassPlan) => Hardware)[] = [
  withShapedOutputs,
  withPolarities,
  meetClock,
  withEstimate,
  guideSynthesis,
];

/** Around the arithmetic, alike for every architecture. */
const PORT_PASSES: readonly ((hardware: Hardware, plan: PortPlan) => Hardware)[] = [
  withPortWidths,
  withResultsInOrder,
  (hardware, plan) => (plan.interface === 'axis' ? withClockedAxis(hardware) : hardware),
  (hardware, { makesShiftRegisters }) =>
    makesShiftRegisters ? { ...hardware, circuit: breakEnabledRuns(hardware.circuit) } : hardware,
  (hardware, { reset }) => (reset ? withReset(hardware, reset) : hardware),
];

export interface Built {
  /** As it was lowered. */
  readonly flow: Dataflow;
  readonly hardware: Hardware;
}

function lower(
  flow: Dataflow,
  { architecture, interface: kind, name, channels = 1 }: PassPlan,
): Built {
  const builder = new CircuitBuilder();
  const timing = architecture.lower(builder, flow, kind);
  const circuit = builder.finish(name);
  const results = {
    outputRanges: flow.outputs.map((output) => outputRange(flow, output)),
    outputAddends: flow.outputs.map(({ addend }) => (addend ? roundest(addend) : 0n)),
    idleOutputs: idleOutputs(flow),
    cadence: flow.cadence,
    channels: channels > 1 ? channels : undefined,
  };
  return { flow, hardware: { circuit, interface: kind, ...results, ...portsOf(flow), ...timing } };
}

/** The smallest first. */
function ranked(flows: readonly Dataflow[], plan: PassPlan): Dataflow[] {
  if (flows.length === 1) return [...flows];
  const priced = (flow: Dataflow): number => {
    const { hardware } = lower(flow, plan);
    // One way may leave a constant to an adder behind it, where another does not.
    return priceOf(plan.addends ? withShapedOutputs(hardware, plan) : hardware, plan);
  };
  const prices = new Map(flows.map((flow) => [flow, priced(flow)]));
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
