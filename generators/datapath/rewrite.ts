// Changes to a circuit that leave every named signal with the value that it had.
import {
  type Addition,
  allReads,
  bitNetlistOf,
  isAddition,
  isConstant,
  netOf,
} from '../bits/bit-netlist.ts';
import type { Assignment, Circuit, Statement } from '../circuit/circuit.ts';
import {
  binary,
  concat,
  type Expression,
  not,
  type Signal,
  slice,
  unsigned,
} from '../circuit/expression.ts';
import type { Polarities } from './polarity.ts';

function replaceAdditions(circuit: Circuit, replace: (addition: Addition) => Expression): Circuit {
  function visit(expression: Expression): Expression {
    if (isAddition(expression)) return replace(expression);
    return expression.kind === 'concat' ? concat(...expression.parts.map(visit)) : expression;
  }
  const statements = circuit.statements.map((statement) =>
    'value' in statement ? { ...statement, value: visit(statement.value) } : statement,
  );
  return { ...circuit, statements };
}

function onComplements({ operator, left, right }: Addition): Expression {
  return not(binary(operator === 'add' ? 'subtract' : 'add', not(left), right));
}

function withBitsInverted(signal: Signal, inverted: readonly boolean[]): Expression {
  const runs: Expression[] = [];
  for (let low = 0; low < signal.width;) {
    const next = inverted.indexOf(!inverted[low], low);
    const run = slice(signal, low, (next < 0 ? signal.width : next) - low);
    runs.unshift(inverted[low] ? not(run) : run);
    low += run.width;
  }
  return concat(...runs);
}

/** The register gets a new name, and a wire of the old one undoes the inversion. */
function storeInverted(
  load: Assignment,
  stored: Signal,
  inverted: readonly boolean[],
): Statement[] {
  const { signal, value, controls } = load;
  if (value.kind !== 'slice') throw new TypeError(`${signal.name} does not load a plain signal.`);
  const mask = inverted.reduceRight((bits, bit) => (bits << 1n) | BigInt(bit), 0n);
  return [
    {
      kind: 'register',
      signal: stored,
      value: withBitsInverted(value.signal, inverted),
      controls: { ...controls, resetValue: (controls?.resetValue ?? 0n) ^ mask },
    },
    { kind: 'wire', signal, value: withBitsInverted(stored, inverted) },
  ];
}

/** Any other register is in a loop, and is read ahead of the wire that would undo an inversion. */
function loadedAtOnce({ statements }: Circuit): Set<Signal> {
  const loads = statements.filter((statement, at): statement is Assignment => {
    const before = statements[at - 1];
    const isPlain = statement.kind === 'register' && statement.value.kind === 'slice';
    return isPlain && before.kind === 'declaration' && before.signal === statement.signal;
  });
  return new Set(loads.map(({ signal }) => signal));
}

export function applyPolarities(circuit: Circuit, { complemented, inverted }: Polarities): Circuit {
  const stored = new Map<Signal, Signal>();
  const mayInvert = loadedAtOnce(circuit);
  for (const [signal, bits] of inverted) {
    const name = `${signal.name}_inv`;
    if (bits.includes(true) && mayInvert.has(signal))
      stored.set(signal, { name, ...unsigned(signal.width) });
  }
  const turned = replaceAdditions(circuit, (addition) =>
    complemented.has(addition) ? onComplements(addition) : addition,
  );
  const statements = turned.statements.flatMap((statement): Statement[] => {
    if (!('signal' in statement) || !stored.has(statement.signal)) return [statement];
    const signal = stored.get(statement.signal)!;
    if (statement.kind === 'declaration') return [{ ...statement, signal }];
    return storeInverted(statement, signal, inverted.get(statement.signal)!);
  });
  return { ...circuit, statements };
}

/** The additions whose sum is an operand of one other addition, and of nothing else. */
function mergeableAdditions(circuit: Circuit): Set<Expression> {
  const netlist = bitNetlistOf(circuit);
  const { netCount, chains } = netlist;
  const operands = chains.flatMap(({ first, second }) => [first, second]);
  const readers = new Uint32Array(netCount);
  for (const literals of allReads(netlist)) {
    for (const net of new Set(literals.map(netOf))) readers[net]++;
  }
  const lowestBits = new Set(
    operands.map((bits) => netOf(bits.find((bit) => !isConstant(bit)) ?? 0)),
  );
  const mergeable = chains.filter(
    ({ sum }) => lowestBits.has(netOf(sum[0])) && sum.every((bit) => readers[netOf(bit)] <= 1),
  );
  return new Set(mergeable.map(({ expression }) => expression));
}

/**
 * Yosys merges such additions into a tree of full adders ($macc), which takes two LUTs a bit where
 * a carry chain takes one. Two inversions keep them apart, and are gone before mapping.
 */
export function keepAddersApart(circuit: Circuit): Circuit {
  const mergeable = mergeableAdditions(circuit);
  return replaceAdditions(circuit, (addition) =>
    mergeable.has(addition) ? not(not(addition)) : addition,
  );
}
