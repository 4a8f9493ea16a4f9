// Graphs that were made elsewhere.
import { largest } from '../numbers/integers.ts';
import { GraphBuilder } from './builder.ts';
import { type AdderGraph, plainTerm, prune } from './graph.ts';
import { earliestSchedule, type Schedule } from './schedule.ts';
import type { SlotGraph } from './slots/graph.ts';

export interface ScheduledGraph {
  readonly graph: AdderGraph;
  readonly schedule?: Schedule;
}

/** What a graph was solved for. */
export interface Purpose {
  readonly architecture?: string;
  readonly digitSize?: number;
}

export type StoredGraph = (ScheduledGraph & Purpose) | { readonly slotGraph: SlotGraph };

/** The fewest with which the graph keeps that schedule. Null if a node comes before an operand. */
export function addersPerStageOf(graph: AdderGraph, { stages }: Schedule): number | null {
  const isKept = (adders: number): boolean =>
    earliestSchedule(graph, adders, stages).stages.every((stage, at) => stage === stages[at]);
  if (!isKept(graph.nodes.length + 1)) return null;
  let adders = 1;
  while (!isKept(adders)) adders++;
  return adders;
}

function pruned({ graph, schedule }: ScheduledGraph): ScheduledGraph {
  if (!schedule) return { graph: prune(graph) };
  const nodes = graph.nodes.map((node, at) => ({ ...node, stage: schedule.stages[at] }));
  const kept = prune({ ...graph, nodes });
  const stages = (kept.nodes as typeof nodes).map(({ stage }) => stage);
  return { graph: kept, schedule: { stages, length: Math.max(schedule.length, largest(stages)) } };
}

/**
 * The same adders, wired the same way, with each sum's sign and factors of two moved into its readers,
 * as all later steps expect. Only a node that no output needs, or that is zero, goes.
 */
export function inCanonicalForm(given: ScheduledGraph): ScheduledGraph {
  const { graph, schedule } = pruned(given);
  const builder = new GraphBuilder(graph.inputs, false);
  const inputs = Array.from({ length: graph.inputs }, (_, input) => plainTerm(input));
  const canonical = builder.finish(builder.include(graph, inputs));
  const isNodeForNode = canonical.nodes.length === graph.nodes.length;
  return { graph: canonical, ...(schedule && isNodeForNode && { schedule }) };
}
