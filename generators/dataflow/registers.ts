import { plainTerm, type Term } from '../graph/graph.ts';
import { INPUT_POSITION, type Position, positionAfter } from '../graph/schedule.ts';
import { largest } from '../numbers/integers.ts';
import { type Dataflow, type FlowNode, nameOf, withTerms } from './dataflow.ts';

/**
 * Puts registers wherever a value is read in a later stage than its own; all its readers tap one
 * chain. The outputs are read after `latency` registers.
 */
function insertRegisters(flow: Dataflow, stages: readonly number[], latency: number): Dataflow {
  const nodes: FlowNode[] = [];
  const chains: number[][] = [];

  function readIn(stage: number, term: Term, role: FlowNode['role']): Term {
    const chain = chains[term.node];
    const source = flow.nodes[term.node];
    for (let next = stages[term.node] + chain.length; next <= stage; next++) {
      const terms = [plainTerm(chain.at(-1)!)] as const;
      const stem = `${nameOf(source)}_r${next - 1}`;
      chain.push(
        nodes.push({ op: 'register', terms, role, range: source.range, stem, stage: next }) - 1,
      );
    }
    return { ...term, node: chain[stage - stages[term.node]] };
  }

  flow.nodes.forEach((node, index) => {
    const stage = stages[index];
    const staged = { ...withTerms(node, (term) => readIn(stage, term, node.role)), stage };
    chains.push([nodes.push(staged) - 1]);
  });
  const outputs = flow.outputs.map((output) => ({
    ...output,
    term: output.term && readIn(latency + 1, output.term, 'output'),
  }));
  return { nodes, outputs, latency, cadence: flow.cadence };
}

/** Everything in one stage, with that many registers behind it. */
export function withOutputRegisters(flow: Dataflow, latency: number): Dataflow {
  return insertRegisters(
    flow,
    flow.nodes.map(() => 1),
    latency,
  );
}

/**
 * The multiplier blocks keep their solver's stages. The output line comes after all of them, and
 * needs no stages of its own, since a delay stands between any two of its adders.
 */
export function pipeline(flow: Dataflow, addersPerStage: number, leastLatency: number): Dataflow {
  const { blockStages = 0 } = flow;
  const positions: Position[] = [];
  for (const { op, terms, role, stage = 1 } of flow.nodes) {
    const operands = terms.map(({ node }) => positions[node]);
    const notBefore = role === 'output line' ? blockStages + 1 : stage;
    if (op === 'input') positions.push(INPUT_POSITION);
    else if (op === 'delay')
      positions.push({ stage: Math.max(notBefore, operands[0].stage), adders: 0 });
    else positions.push(positionAfter(operands, op === 'mul', addersPerStage, notBefore));
  }
  const ends = flow.outputs.map(({ term }) => {
    const { stage, adders } = term ? positions[term.node] : INPUT_POSITION;
    return adders > 0 ? stage : stage - 1;
  });
  return insertRegisters(
    flow,
    positions.map(({ stage }) => stage),
    Math.max(leastLatency, blockStages, largest(ends)),
  );
}
