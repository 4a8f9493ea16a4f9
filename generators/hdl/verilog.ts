import {
  type Assignment,
  assignmentsOf,
  type Circuit,
  type Declaration,
  keptFlipFlops,
  type Statement,
  unusedBits,
} from '../circuit/circuit.ts';
import {
  type BinaryOperator,
  constant,
  type Expression,
  type Memory,
  type Signal,
} from '../circuit/expression.ts';
import { abs } from '../numbers/integers.ts';
import { rippleModuleName } from './ripple-module.ts';
import { printShiftModule, shiftModuleName } from './shift-module.ts';

const OPERATORS: Record<BinaryOperator, string> = {
  add: '+',
  subtract: '-',
  and: '&',
  or: '|',
  xor: '^',
};

function printSlice(signal: Signal, low: number, width: number): string {
  if (width === signal.width) return signal.name;
  return width === 1 ? `${signal.name}[${low}]` : `${signal.name}[${low + width - 1}:${low}]`;
}

function printOperand(expression: Expression): string {
  const text = printExpression(expression);
  return ['binary', 'equals', 'select', 'product', 'multiply'].includes(expression.kind)
    ? `(${text})`
    : text;
}

/** Verilog-2005 takes only a primary after ~. */
function printInversion(operand: Expression): string {
  return operand.kind === 'not' ? `~(${printExpression(operand)})` : `~${printOperand(operand)}`;
}

function printExpression(expression: Expression): string {
  const { width } = expression;
  switch (expression.kind) {
    case 'slice':
      return printSlice(expression.signal, expression.low, width);
    case 'constant':
      return `${width}'d${expression.value}`;
    case 'repeat':
      return `{${width}{${printExpression(expression.bit)}}}`;
    case 'concat':
      return `{${expression.parts.map(printExpression).join(', ')}}`;
    case 'not':
      return printInversion(expression.operand);
    case 'binary': {
      const { left, operator, right } = expression;
      return `${printOperand(left)} ${OPERATORS[operator]} ${printOperand(right)}`;
    }
    case 'equals':
      return `${printOperand(expression.left)} == ${printOperand(expression.right)}`;
    case 'select': {
      const { condition, whenHigh, whenLow } = expression;
      return `${printOperand(condition)} ? ${printOperand(whenHigh)} : ${printOperand(whenLow)}`;
    }
    case 'product': {
      if (!expression.signed)
        return `${printOperand(expression.operand)} * ${width}'d${expression.factor}`;
      const factor = BigInt.asIntN(width, expression.factor);
      const literal = `${factor < 0n ? '-' : ''}${width}'sd${abs(factor)}`;
      return `$signed(${printExpression(expression.operand)}) * ${literal}`;
    }
    case 'multiply': {
      const operands = [expression.left, expression.right].map((operand) =>
        expression.signed ? `$signed(${printExpression(operand)})` : printOperand(operand),
      );
      return operands.join(' * ');
    }
    case 'memory':
      throw new TypeError('A memory is read only by its register.');
  }
}

function declare(keyword: string, { name, width, signed }: Signal): string {
  const bounds = width > 1 || signed ? `[${width - 1}:0] ` : '';
  return `${keyword} ${signed ? 'signed ' : ''}${bounds}${name}`;
}

function printRegister(
  { signal, value, controls = {} }: Assignment,
  clock: Signal,
  isKept: boolean,
): string[] {
  const { enable, reset, asyncReset, resetValue = 0n } = controls;
  const guard = enable ? `if (${printExpression(enable)}) ` : '';
  const load = `${guard}${signal.name} <= ${printExpression(value)};`;
  const events = [`posedge ${clock.name}`];
  const conditions = reset ? [printExpression(reset)] : [];
  if (asyncReset) {
    const { activeLow, signal: port } = asyncReset;
    events.push(`${activeLow ? 'negedge' : 'posedge'} ${port.name}`);
    conditions.unshift(`${activeLow ? '!' : ''}${port.name}`);
  }
  const always = `${isKept ? '(* keep *) ' : ''}always @(${events.join(' or ')})`;
  if (conditions.length === 0) return [`${always} ${load}`];
  const cleared = printExpression(constant(resetValue, signal.width));
  if (controls.isEnabledInReset) {
    const next = `${conditions[0]} ? ${cleared} : ${printExpression(value)}`;
    return [`${always} ${guard}${signal.name} <= ${next};`];
  }
  const clears = conditions.map((condition) => `if (${condition}) ${signal.name} <= ${cleared};`);
  return [always, ...[...clears, load].map((branch, at) => `  ${at > 0 ? 'else ' : ''}${branch}`)];
}

function printShiftLine(
  { signal, controls }: Assignment,
  { address, write }: Memory,
  { name: top, clock }: Circuit,
): string[] {
  const parameters = byName({ WIDTH: signal.width, TAP_BITS: address.width });
  const ports = byName({
    clk: clock!.name,
    enable: printExpression(controls!.enable!),
    tap: printExpression(address),
    d: printExpression(write!.data),
    q: signal.name,
  });
  return [`${shiftModuleName(top)} #(${parameters}) ${signal.name}_unit (${ports});`];
}

/** In the form that synthesis takes for a block of RAM with a registered output. */
function printMemory({ signal, controls }: Assignment, memory: Memory, clock: Signal): string[] {
  const { address, contents, write } = memory;
  const words = `${signal.name}_words`;
  const array = `${declare('reg', { ...signal, name: words, signed: false })} [0:${2 ** address.width - 1}];`;
  const initial = (contents ?? []).map(
    (word, at) => `  ${words}[${at}] = ${printExpression(constant(word, signal.width))};`,
  );
  const writing =
    write &&
    `if (${printExpression(write.enable)}) ${words}[${printExpression(write.address)}] <= ${printExpression(write.data)};`;
  const guard = controls?.enable ? `if (${printExpression(controls.enable)}) ` : '';
  return [
    ...(write ? [`(* no_rw_check *) ${array}`] : [array, 'initial begin', ...initial, 'end']),
    `always @(posedge ${clock.name}) ${guard}begin`,
    ...(writing ? [`  ${writing}`] : []),
    `  ${signal.name} <= ${words}[${printExpression(address)}];`,
    'end',
  ];
}

function byName(connections: Record<string, string | number>): string {
  return Object.entries(connections)
    .map(([name, value]) => `.${name}(${value})`)
    .join(', ');
}

function printRipple({ signal, value, ripple = 0n }: Assignment, top: string): string[] {
  if (value.kind !== 'binary') throw new TypeError(`${signal.name} is no addition.`);
  const { width, operator, left, right } = value;
  const parameters = byName({
    WIDTH: width,
    SUBTRACTS: `1'b${Number(operator === 'subtract')}`,
    FULL: `${width}'h${ripple.toString(16)}`,
  });
  const ports = byName({ a: printExpression(left), b: printExpression(right), y: signal.name });
  return [
    `${declare('wire', signal)};`,
    `${rippleModuleName(top)} #(${parameters}) ${signal.name}_unit (${ports});`,
  ];
}

function printBoundary({ signal, value }: Assignment, top: string): string[] {
  const ports = byName({ a: printExpression(value), y: signal.name });
  return [
    `${declare('wire', signal)};`,
    `${top}_boundary #(${byName({ WIDTH: signal.width })}) ${signal.name}_unit (${ports});`,
  ];
}

function printBoundaryModule(circuit: Circuit): string[] {
  if (!assignmentsOf(circuit).some(({ endsLogic }) => endsLogic)) return [];
  return [
    '// Only wires. It keeps synthesis from copying one adder into the look-up tables of the next.',
    '// verilator lint_off DECLFILENAME',
    '(* keep_hierarchy *)',
    `module ${circuit.name}_boundary #(parameter WIDTH = 1) (`,
    '  input  wire [WIDTH-1:0] a,',
    '  output wire [WIDTH-1:0] y',
    ');',
    '  assign y = a;',
    'endmodule',
    '',
  ];
}

/** A register that an instance drives is a wire here. */
function declareRegister({ signal, keep }: Declaration, driven: ReadonlySet<Signal>): string {
  if (driven.has(signal)) return `${declare('wire', signal)};`;
  return `${declare(keep ? '(* keep *) reg' : 'reg', signal)};`;
}

function printStatement(
  statement: Statement,
  circuit: Circuit,
  { kept, shifted }: Record<'kept' | 'shifted', ReadonlySet<Signal>>,
): string[] {
  const { name: top, clock } = circuit;
  if ('text' in statement) {
    const { kind, text } = statement;
    return kind === 'heading' ? ['', `// ---- ${text} ----`] : [`// ${text}`];
  }
  const { signal, comment } = statement;
  const comments = comment ? [`// ${comment}`] : [];
  if (statement.kind === 'declaration') {
    return [...comments, declareRegister(statement, shifted)];
  }
  if (statement.value.kind === 'memory') {
    return statement.value.shiftedWords
      ? printShiftLine(statement, statement.value, circuit)
      : printMemory(statement, statement.value, clock!);
  }
  if (statement.kind === 'register') return printRegister(statement, clock!, kept.has(signal));
  if (statement.ripple) return [...comments, ...printRipple(statement, top)];
  if (statement.endsLogic) return [...comments, ...printBoundary(statement, top)];
  const target = statement.kind === 'wire' ? declare('wire', signal) : `assign ${signal.name}`;
  return [...comments, `${target} = ${printExpression(statement.value)};`];
}

/** Linters take a signal of this name as the designer's word that its inputs may go unread. */
export const UNUSED_SINK = 'unused';

function printUnused(circuit: Circuit): string[] {
  const runs = unusedBits(circuit).map(printExpression);
  if (runs.length === 0) return [];
  return [
    '',
    '// Bits that no result depends on',
    `wire ${UNUSED_SINK} = &{`,
    ...runs.map((run) => `  ${run},`),
    "  1'b0",
    '};',
  ];
}

/** Verilog-2005, under a comment of the given lines. */
export function printVerilog(circuit: Circuit, header: readonly string[]): string {
  const ports = [
    ...(circuit.clock ? [circuit.clock] : []).map((signal) => declare('input  wire', signal)),
    ...circuit.inputs.map((signal) => declare('input  wire', signal)),
    ...circuit.outputs.map((signal) => declare('output wire', signal)),
  ];
  const lines = assignmentsOf(circuit).filter(
    ({ value }) => value.kind === 'memory' && value.shiftedWords,
  );
  const special = {
    kept: keptFlipFlops(circuit),
    shifted: new Set(lines.map(({ signal }) => signal)),
  };
  const body = circuit.statements.flatMap((statement) =>
    printStatement(statement, circuit, special),
  );
  return [
    ...header.map((line) => `// ${line}`.trimEnd()),
    `module ${circuit.name} (`,
    ports.map((port) => `  ${port}`).join(',\n'),
    ');',
    ...[...body, ...printUnused(circuit)].map((line) => line && `  ${line}`),
    'endmodule',
    '',
    ...printBoundaryModule(circuit),
    ...(lines.length > 0 ? [printShiftModule(circuit.name)] : []),
  ].join('\n');
}
