// The notation for pipelined adder graphs that RPAG prints and FloPoCo takes, as PAGSuite parses it:
// {{'A',[7],1,[1],0,3,[-1],0,0},{'R',[7],2,[7],1},{'O',[14],2,[7],2,1}}. A node has its kind, its
// factors and its stage, and then the factors, stage and shift of each operand.
import { type GraphNode, plainTerm, scaleTerm, type Term } from '../../generators/graph/graph.ts';
import type { ScheduledGraph } from '../../generators/graph/stored.ts';
import { LIMITS } from '../../generators/limits.ts';
import { largest } from '../../generators/numbers/integers.ts';
import {
  addVectors,
  equalVectors,
  scaleVector,
  unitVector,
  type Vector,
  vectorKey,
} from '../../generators/numbers/vectors.ts';
import type { Place } from '../validation.ts';

interface Value {
  readonly factors: Vector;
  readonly stage: number;
}

interface Operand extends Value {
  readonly shift: number;
}

interface PagNode extends Value {
  readonly kind: 'A' | 'R' | 'O';
  readonly operands: readonly Operand[];
  readonly text: string;
}

const START = /\{\s*\{\s*'[A-Z]'/g;
const FACTORS = String.raw`\[(-?\d{1,80}(?:,-?\d{1,80})*)\]`;
const OPERAND = String.raw`,${FACTORS},(\d{1,4})(?:,(-?\d{1,3}))?`;
/** Later versions put a right shift behind an adder's stage. */
const NODE = new RegExp(
  String.raw`^'([ARO])',${FACTORS},(\d{1,4})(?:,(\d{1,3}))?((?:${OPERAND}){1,3})$`,
);

export function hasPagNotation(text: string): boolean {
  return text.search(START) >= 0;
}

function parseNode(text: string, place: Place): PagNode {
  if (/^'M'|;/.test(text)) {
    throw place.refuse(
      `{${text}} is reconfigurable, which is not read; give its constants to --slots.`,
    );
  }
  const [, kind, factors, stage, rightShift = '0', rest] = NODE.exec(text) ?? [];
  const vectorOf = (list: string): Vector => list.split(',').map(BigInt);
  const operands = [...(rest ?? '').matchAll(new RegExp(OPERAND, 'g'))].map(
    ([, own, from, shift = '0']) => ({
      factors: vectorOf(own),
      stage: Number(from),
      shift: Number(shift) - Number(rightShift),
    }),
  );
  if (!kind || (kind === 'A') === (operands.length === 1)) {
    throw place.refuse(`{${text.slice(0, 80)}} is no adder, register or output; correct it.`);
  }
  return {
    kind: kind as PagNode['kind'],
    factors: vectorOf(factors),
    stage: Number(stage),
    operands,
    text,
  };
}

/** Other lines may stand around the graph, as in all that RPAG prints. */
function parseNodes(text: string, place: Place): PagNode[] {
  const [first, second] = text.matchAll(START);
  if (second) throw place.refuse('There are several graphs; keep one.');
  const compact = text.slice(first.index).replace(/\s/g, '');
  const end = compact.indexOf('}}');
  if (end < 0) throw place.refuse('The graph is cut short; end it with }}.');
  return compact
    .slice(2, end)
    .split('},{')
    .map((each) => parseNode(each, place));
}

function requireTrueSum({ factors, operands, text }: PagNode, inputs: number, place: Place): void {
  if ([{ factors }, ...operands].some((value) => value.factors.length !== inputs)) {
    throw place.refuse(
      `{${text}} does not have ${inputs} factors, as the first node has; correct it.`,
    );
  }
  const lift = largest(operands.map(({ shift }) => -shift));
  const parts = operands.map((each) => scaleVector(each.factors, each.shift + lift, false));
  if (equalVectors(parts.reduce(addVectors), scaleVector(factors, lift, false))) return;
  throw place.refuse(`The operands of {${text}} do not make [${factors}]; correct it.`);
}

function keyOf({ factors, stage }: Value): string {
  return `${stage} ${vectorKey(factors)}`;
}

/** An adder of three operands becomes two in one stage. Registers leave only the stages behind. */
export function readPagNotation(text: string, place: Place): ScheduledGraph {
  const all = parseNodes(text, place);
  const inputs = all[0].factors.length;
  if (all.length > LIMITS.graphNodes || inputs > LIMITS.length) {
    throw place.refuse(
      `This is past the limit of ${LIMITS.graphNodes} nodes and ${LIMITS.length} inputs; split it.`,
    );
  }
  for (const node of all) requireTrueSum(node, inputs, place);
  const terms = new Map<string, Term>();
  for (let input = 0; input < inputs; input++) {
    terms.set(keyOf({ factors: unitVector(inputs, input), stage: 0 }), plainTerm(input));
  }
  const nodes: GraphNode[] = [];
  const stages: number[] = [];

  /** Negative factors subtract the node that has the positive ones. */
  function termOf(operand: Operand, reader: PagNode): Term {
    const own = terms.get(keyOf(operand));
    const negative = terms.get(
      keyOf({ ...operand, factors: scaleVector(operand.factors, 0, true) }),
    );
    if (own ?? negative) return scaleTerm((own ?? negative)!, operand.shift, !own);
    throw place.refuse(
      `{${reader.text}} reads [${operand.factors}] of stage ${operand.stage}, which no earlier node makes; add one.`,
    );
  }

  function add(a: Term, b: Term, stage: number): Term {
    const low = Math.min(a.shift, b.shift);
    nodes.push({ op: 'add', terms: [scaleTerm(a, -low), scaleTerm(b, -low)], rightShift: 0 });
    stages.push(stage);
    return { node: inputs + nodes.length - 1, shift: low, negate: false };
  }

  function valueOf(node: PagNode): Term {
    const operands = node.operands.map((operand) => termOf(operand, node));
    const total = operands.reduce((a, b) => add(a, b, node.stage));
    if (total.shift >= 0) return total;
    if (node.kind !== 'A')
      throw place.refuse(`{${node.text}} shifts right; let its adder do that.`);
    nodes.push({ ...(nodes.pop() as GraphNode & { op: 'add' }), rightShift: -total.shift });
    return { ...total, shift: 0 };
  }

  const inner = all.filter(({ kind }) => kind !== 'O');
  for (const node of inner.toSorted((a, b) => a.stage - b.stage))
    terms.set(keyOf(node), valueOf(node));
  const ends = all.filter(({ kind }) => kind === 'O');
  if (ends.length === 0) throw place.refuse("The graph has no output; add a node of the kind 'O'.");
  const graph = { inputs, nodes, outputs: ends.map(valueOf) };
  const length = largest(all.map(({ stage }) => stage));
  return stages.includes(0) ? { graph } : { graph, schedule: { stages, length } };
}
