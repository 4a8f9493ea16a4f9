// The paper's program for a fixed number of nodes (section 5.3), in a tighter form: each target has
// a node of its own with known values, and what varies is the order of the nodes.
import { largest } from '../../../numbers/integers.ts';
import { IntegerProgram, type LinearSum } from '../../../search/ilp/program.ts';
import { bitsOf, connect, inputRow, type Row } from './nodes.ts';

interface ProgramNode {
  /** In each slot: the value itself where it is known, and otherwise the most that is of use. */
  readonly most: Row;
  /** The paper's x, for a node that is neither the input nor a target. */
  readonly values?: readonly number[];
}

/** One input of a node. For each source and shift, the product of the paper's m and q. */
type Selection = ReadonlyMap<ProgramNode, readonly number[]>;

export interface NodeProgram {
  readonly program: IntegerProgram;
  /** The variables of each intermediate node's row. */
  readonly extraValues: readonly (readonly number[])[];
}

function times(variables: readonly number[], coefficient: number): LinearSum {
  return variables.map((variable) => [variable, coefficient]);
}

/** variable <= factor · other */
function atMost(program: IntegerProgram, variable: number, factor: number, other: number): void {
  program.constrain(-Infinity, [[variable, 1], ...times([other], -factor)], 0);
}

/** Equations 7 and 8: one source, under one shift, for all slots. */
function select(
  program: IntegerProgram,
  sources: readonly ProgramNode[],
  shifts: number,
): Selection {
  const variablesOfSource = (): number[] =>
    Array.from({ length: shifts }, () => program.addVariable());
  const selection = new Map(sources.map((source) => [source, variablesOfSource()]));
  program.constrain(1, times([...selection.values()].flat(), 1), 1);
  return selection;
}

/** The source's value in the slot, under whichever shift passes; 0 if none does. */
function variableTerm(
  program: IntegerProgram,
  source: ProgramNode,
  slot: number,
  passes: ReadonlyMap<number, number>,
  room: number,
): LinearSum {
  const [most, value] = [source.most[slot], source.values![slot]];
  const shares = [...passes].map(([shift, pass]): [number, number] => {
    const limit = Math.min(most, room >> shift);
    const share = program.addVariable({ upper: limit });
    atMost(program, share, limit, pass);
    program.constrain(0, [[share, 1], ...times([pass], -1)], Infinity);
    return [share, 2 ** shift];
  });
  const unshared: LinearSum = [[value, 1], ...shares.map(([share]) => [share, -1] as const)];
  program.constrain(0, unshared, Infinity);
  program.constrain(-Infinity, [...unshared, ...times([...passes.values()], most)], most);
  return shares;
}

/**
 * Equations 1 to 3 and 9: what one input adds to its node in a slot. The paper's four operations
 * are a gate for each input, which is shut for a term that is zero or larger than `room`.
 */
function gatedTerm(
  program: IntegerProgram,
  selection: Selection,
  slot: number,
  room: number,
): LinearSum {
  const allPasses: number[] = [];
  const term = [...selection].flatMap(([source, selects]) => {
    const least = source.values ? Math.min(source.most[slot], 1) : source.most[slot];
    const passes = new Map<number, number>();
    selects.forEach((selected, shift) => {
      if (least === 0 || least << shift > room) return;
      const pass = program.addVariable();
      atMost(program, pass, 1, selected);
      passes.set(shift, pass);
      allPasses.push(pass);
    });
    if (source.values) return variableTerm(program, source, slot, passes, room);
    return [...passes].map(([shift, pass]) => [pass, least << shift] as const);
  });
  program.constrain(0, [...times(allPasses, 1), [program.addVariable(), -1]], 0);
  return term;
}

/** False only where no values of the intermediate nodes let these operands give the node. */
function mayGive(node: ProgramNode, a: ProgramNode, shift: number, b: ProgramNode): boolean {
  if (node.values || b.values) return true;
  return node.most.every((value, slot) => {
    const isTermOfA = (rest: number): boolean =>
      a.values ? rest > 0 && rest % 2 ** shift === 0 : rest === a.most[slot] << shift;
    return [value, value - b.most[slot]].some((rest) => rest === 0 || isTermOfA(rest));
  });
}

/** Each choice at one input needs one at the other that suits it. Without a shift, a comes first. */
function pairInputs(
  program: IntegerProgram,
  node: ProgramNode,
  [a, b]: readonly Selection[],
): void {
  const partners = new Map(
    [...a.values(), ...b.values()].flat().map((each) => [each, [] as number[]]),
  );
  const sources = [...a.keys()];
  sources.forEach((first, place) => {
    a.get(first)!.forEach((atA, shift) => {
      for (const second of sources.slice(shift === 0 ? place : 0)) {
        if (!mayGive(node, first, shift, second)) continue;
        const [atB] = b.get(second)!;
        partners.get(atA)!.push(atB);
        partners.get(atB)!.push(atA);
      }
    });
  });
  for (const [choice, suiting] of partners) {
    program.constrain(0, [...times(suiting, 1), [choice, -1]], Infinity);
  }
}

function addNode(
  program: IntegerProgram,
  node: ProgramNode,
  sources: readonly ProgramNode[],
): Selection[] {
  const inputs = [select(program, sources, bitsOf(node.most)), select(program, sources, 1)];
  pairInputs(program, node, inputs);
  node.most.forEach((most, slot) => {
    const total = inputs.flatMap((selection) => gatedTerm(program, selection, slot, most));
    if (node.values) program.constrain(0, [...total, [node.values[slot], -1]], 0);
    else program.constrain(most, total, most);
  });
  return inputs;
}

/** A node reads only earlier ones, in an order of the program's choice. */
function orderNodes(program: IntegerProgram, inputs: ReadonlyMap<ProgramNode, Selection[]>): void {
  const nodes = [...inputs.keys()];
  const before = nodes.map((_, late) => nodes.slice(0, late).map(() => program.addVariable()));
  nodes.forEach((last, late) => {
    before[late].forEach((inOrder, early) => {
      for (const selection of inputs.get(last)!) {
        program.constrain(-Infinity, [...times(selection.get(nodes[early])!, 1), [inOrder, -1]], 0);
      }
      for (const selection of inputs.get(nodes[early])!) {
        program.constrain(-Infinity, [...times(selection.get(last) ?? [], 1), [inOrder, 1]], 1);
      }
      for (let middle = early + 1; middle < late; middle++) {
        const through = times([before[middle][early], before[late][middle]], 1);
        program.constrain(0, [...through, [inOrder, -1]], 1);
      }
    });
  });
}

/** Feasible if `extraCount` nodes beside the targets' own make them, given that fewer do not. */
export function formulateNodes(targets: readonly Row[], extraCount: number): NodeProgram {
  const program = new IntegerProgram();
  // Nothing is subtracted, so a value above every target of its slot leads to none.
  const most = targets[0].map((_, slot) => largest(targets.map((row) => row[slot])));
  const extras = Array.from({ length: extraCount }, () => ({
    most,
    values: most.map((upper) => program.addVariable({ upper })),
  }));
  // The targets that need no intermediate node may as well come first, and leave nothing to decide.
  const direct = connect(targets).map(({ row }) => row);
  const ready: ProgramNode[] = [inputRow(most.length), ...direct].map((row) => ({ most: row }));
  const waiting = targets.filter((row) => !direct.includes(row)).map((row) => ({ most: row }));

  const inputs = new Map<ProgramNode, Selection[]>();
  extras.forEach((extra, index) => {
    // The intermediate nodes are interchangeable, so each reads only those before it.
    const earlier = index === 0 ? [] : [...extras.slice(0, index), ...waiting];
    inputs.set(extra, addNode(program, extra, [...ready, ...earlier]));
  });
  for (const target of waiting) {
    const others = waiting.filter((other) => other !== target);
    inputs.set(target, addNode(program, target, [...ready, ...extras, ...others]));
  }
  orderNodes(program, inputs);
  for (const extra of extras) {
    const readers = [...inputs.values()].flat().flatMap((selection) => selection.get(extra) ?? []);
    program.constrain(1, times(readers, 1), Infinity);
  }
  return { program, extraValues: extras.map(({ values }) => values) };
}
