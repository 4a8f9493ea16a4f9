import {
  type Assignment,
  assignmentsOf,
  type Circuit,
  type Statement,
} from '../circuit/circuit.ts';
import { constant, type Expression, type Memory, type Signal } from '../circuit/expression.ts';
import type { WordFormat } from '../numbers/range.ts';
import { isScalar, VhdlExpressions, type VhdlType } from './vhdl-expression.ts';

/** Every name but a signal's or a keyword that a design may hold. Its entity would hide them. */
export const VHDL_DESIGN_NAMES = `ieee std work std_logic_1164 numeric_std std_logic std_logic_vector
signed unsigned to_integer to_01 resize rising_edge boolean true keep rtl choose condition when_high when_low`;

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

function subtypeOf(type: VhdlType, width: number): string {
  return type === 'std_logic' ? type : `${type}(${width - 1} downto 0)`;
}

export function portType(port: WordFormat): string {
  return subtypeOf(isScalar(port) ? 'std_logic' : 'std_logic_vector', port.width);
}

/** By a port's name, how to read it, where its own format does not tell. */
export type Readings = Readonly<Record<string, string>>;

function printEntity(
  { name, outputs }: Circuit,
  ports: readonly Signal[],
  readings: Readings,
): string[] {
  const lines = ports.map((port, at) => {
    const mode = at < ports.length - outputs.length ? 'in ' : 'out';
    const separator = at < ports.length - 1 ? ';' : '';
    const own = readings[port.name] ?? (port.signed ? 'signed' : 'unsigned');
    const reading = isScalar(port) ? '' : ` -- ${own}`;
    return `    ${port.name} : ${mode} ${portType(port)}${separator}${reading}`;
  });
  return [`entity ${name} is`, '  port (', ...lines, '  );', 'end entity;'];
}

function printChoose(type: VhdlType): string[] {
  return [
    `function choose(condition : std_logic; when_high, when_low : ${type}) return ${type} is`,
    'begin',
    "  if condition = '1' then",
    '    return when_high;',
    '  end if;',
    '  return when_low;',
    'end function;',
    '',
  ];
}

function declareMemory({ signal: { name, width }, value }: Assignment): string[] {
  if (value.kind !== 'memory') return [];
  const { address, contents } = value;
  const type = `type ${name}_array is array (0 to ${2 ** address.width - 1}) of ${subtypeOf('unsigned', width)};`;
  if (!contents) return [type, `signal ${name}_words : ${name}_array;`];
  const words = contents.map(
    (word, at) => `${width}d"${word}"${at < contents.length - 1 ? ',' : ''}`,
  );
  return [type, `constant ${name}_words : ${name}_array := (`, ...indented(words), ');'];
}

function printDeclarations(circuit: Circuit, expressions: VhdlExpressions): string[] {
  const { statements } = circuit;
  const signals = statements.flatMap((statement) =>
    statement.kind === 'wire' || statement.kind === 'declaration' ? [statement.signal] : [],
  );
  const kept = statements.flatMap((statement) =>
    statement.kind === 'declaration' && statement.keep ? [statement.signal] : [],
  );
  return [
    ...[...expressions.chosenTypes].flatMap(printChoose),
    ...[...expressions.heldFactors.keys(), ...signals].map(
      (signal) => `signal ${signal.name} : ${subtypeOf(expressions.typeOf(signal), signal.width)};`,
    ),
    ...assignmentsOf(circuit).flatMap(declareMemory),
    ...(kept.length > 0 ? ['', 'attribute keep : boolean;'] : []),
    ...kept.map(({ name }) => `attribute keep of ${name} : signal is true;`),
  ];
}

interface Branch {
  /** Left out of the last branch, where that is taken whenever no other is. */
  readonly condition?: string;
  readonly body: readonly string[];
}

function printBranches(branches: readonly Branch[]): readonly string[] {
  if (branches[0].condition === undefined) return branches[0].body;
  const lines = branches.flatMap(({ condition, body }, at) => [
    condition === undefined ? 'else' : `${at === 0 ? 'if' : 'elsif'} ${condition} then`,
    ...indented(body),
  ]);
  return [...lines, 'end if;'];
}

function printAccess(
  signal: Signal,
  { address, write, shiftedWords }: Memory,
  expressions: VhdlExpressions,
): string[] {
  const wordAt = (at: Expression): string => `${signal.name}_words(${expressions.index(at)})`;
  const type = expressions.typeOf(signal);
  const read = type === 'std_logic' ? `${wordAt(address)}(0)` : `${type}(${wordAt(address)})`;
  if (shiftedWords) {
    const words = `${signal.name}_words`;
    const moving = `${words}(1 to ${words}'high) <= ${words}(0 to ${words}'high - 1);`;
    return [
      moving,
      `${words}(0) <= ${expressions.word(write!.data)};`,
      `${signal.name} <= ${read};`,
    ];
  }
  const writing = write && {
    condition: expressions.condition(write.enable),
    body: [`${wordAt(write.address)} <= ${expressions.word(write.data)};`],
  };
  return [...(writing ? printBranches([writing]) : []), `${signal.name} <= ${read};`];
}

function printRegister(
  { signal, value, controls = {} }: Assignment,
  clock: Signal,
  expressions: VhdlExpressions,
): string[] {
  const { enable, reset, asyncReset, resetValue = 0n } = controls;
  const clear = [expressions.assignment(signal, constant(resetValue, signal.width))];
  const load =
    value.kind === 'memory'
      ? printAccess(signal, value, expressions)
      : [expressions.assignment(signal, value)];
  const onEdge = printBranches([
    ...(reset ? [{ condition: expressions.condition(reset), body: clear }] : []),
    { condition: enable && expressions.condition(enable), body: load },
  ]);
  const branches = [{ condition: `rising_edge(${clock.name})`, body: onEdge }];
  const events = [clock.name];
  if (asyncReset) {
    const { activeLow, signal: port } = asyncReset;
    branches.unshift({ condition: `${port.name} = '${activeLow ? 0 : 1}'`, body: clear });
    events.push(port.name);
  }
  return [
    `process (${events.join(', ')}) begin`,
    ...indented(printBranches(branches)),
    'end process;',
  ];
}

function printStatement(
  statement: Statement,
  { clock }: Circuit,
  expressions: VhdlExpressions,
): string[] {
  if ('text' in statement) {
    const { kind, text } = statement;
    return kind === 'heading' ? ['', `-- ---- ${text} ----`] : [`-- ${text}`];
  }
  if (statement.kind === 'register') return printRegister(statement, clock!, expressions);
  const comments = statement.comment ? [`-- ${statement.comment}`] : [];
  if (statement.kind === 'declaration') return comments;
  return [...comments, expressions.assignment(statement.signal, statement.value)];
}

/** One VHDL-2008 entity with its architecture, under a comment of the given lines. */
export function printVhdl(
  circuit: Circuit,
  header: readonly string[],
  readings: Readings = {},
): string {
  const { name, clock, inputs, outputs, statements } = circuit;
  const ports = [...(clock ? [clock] : []), ...inputs, ...outputs];
  const expressions = new VhdlExpressions(name, ports);
  // The body comes first, since it tells which functions and factors must be declared.
  const body = statements.flatMap((statement) => printStatement(statement, circuit, expressions));
  const factors = [...expressions.heldFactors].map(
    ([signal, text]) => `${signal.name} <= ${text};`,
  );
  return [
    ...header.map((line) => `-- ${line}`.trimEnd()),
    'library ieee;',
    'use ieee.std_logic_1164.all;',
    'use ieee.numeric_std.all;',
    '',
    ...printEntity(circuit, ports, readings),
    '',
    `architecture rtl of ${name} is`,
    ...indented(printDeclarations(circuit, expressions)),
    'begin',
    ...indented([...factors, ...body]),
    'end architecture;',
    '',
  ].join('\n');
}
