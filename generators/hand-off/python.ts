// A model as one Python 3 module that imports nothing.
import { equationsOf, type Syntax } from './equations.ts';
import { indented, listed } from './listing.ts';
import type { Model } from './model.ts';

const SYNTAX: Syntax = {
  integer: String,
  shiftLeft: (operand, bits) => `(${operand} << ${bits})`,
  shiftRight: (operand, bits) => `(${operand} >> ${bits})`,
  input: (index) => `inputs[${index}]`,
  delay: (index) => `self.delays[${index}]`,
};

/** How the sums of a step come about. */
interface Arithmetic {
  readonly tables: readonly string[];
  readonly reset: readonly string[];
  /** Leaves the list `sums`. */
  readonly step: readonly string[];
}

function table(name: string, values: readonly (bigint | number)[]): string[] {
  return listed(`${name} = [`, values.map(String), ']');
}

function exactArithmetic({ kind, rows }: Model): Arithmetic {
  const constants = rows.flatMap((row) => listed('[', row.map(String), '],'));
  const tables = ['CONSTANTS = [', ...indented(constants), ']'];
  const dot = (values: string): string =>
    `sums = [sum(c * x for c, x in zip(row, ${values})) for row in CONSTANTS]`;
  if (kind === 'slots') {
    return {
      tables,
      reset: [],
      step: ['sums = [row[inputs[1]] * inputs[0] for row in CONSTANTS]'],
    };
  }
  if (kind === 'block') return { tables, reset: [], step: [dot('inputs')] };
  const { length } = rows[0];
  return {
    tables,
    reset: [`self.samples = [0] * ${length}  # The latest first`],
    step: [`self.samples = (inputs[::-1] + self.samples)[:${length}]`, dot('self.samples')],
  };
}

function truncatedArithmetic({ truncated }: Model): Arithmetic {
  const { assignments, sums, delays } = equationsOf(truncated!, SYNTAX);
  const moves = delays.flatMap(({ next, phase }, at) => {
    const move = `${SYNTAX.delay(at)} = ${next}`;
    return phase === undefined ? [move] : [`if self.phase == ${phase}:`, ...indented([move])];
  });
  return {
    tables: [],
    reset: table(
      'self.delays',
      delays.map(({ initial }) => initial),
    ),
    step: [
      ...assignments.map(([name, value]) => `${name} = ${value}`),
      ...listed('sums = [', sums, ']'),
      ...moves,
    ],
  };
}

function shortening({ dropBits, tiesToEven, overflow }: Model): string[] {
  const limits = {
    saturate: 'min(max(value, LEAST[row]), MOST[row])',
    wrap: 'LEAST[row] + (value - LEAST[row]) % (MOST[row] - LEAST[row] + 1)',
  };
  return [
    'total += ADDENDS[row]',
    `value = total >> ${dropBits}`,
    ...(tiesToEven ? [`if total == value << ${dropBits}:  # A tie`, '    value -= value % 2'] : []),
    `return ${overflow ? limits[overflow] : 'value'}`,
  ];
}

export function printPython(model: Model): string {
  const { comment, inputs, phases, duePhases, addends, ports, overflow } = model;
  const { tables, reset, step } = (model.truncated ? truncatedArithmetic : exactArithmetic)(model);
  const limits = [
    ...table(
      'LEAST',
      ports.map(({ min }) => min),
    ),
    ...table(
      'MOST',
      ports.map(({ max }) => max),
    ),
  ];
  return [
    ...comment.map((line) => `# ${line}`.trimEnd()),
    '',
    `INPUTS = ${inputs.length}`,
    ...listed(
      'INPUT_RANGES = [',
      inputs.map(({ min, max }) => `(${min}, ${max})`),
      ']',
    ),
    ...tables,
    ...table('DUE_PHASES', duePhases),
    ...table('ADDENDS', addends),
    ...(overflow ? limits : []),
    '',
    '',
    'def _shorten(total, row):',
    ...indented(shortening(model)),
    '',
    '',
    'class Model:',
    '    def __init__(self):',
    ...indented(['self.phase = 0', ...reset], 2),
    '',
    '    def step(self, *inputs):',
    ...indented(
      [
        '"""Takes an integer for each input, and gives a list of the outputs that are due."""',
        'if len(inputs) != INPUTS:',
        '    raise ValueError(f"A step takes {INPUTS} values, not {len(inputs)}.")',
        "inputs = [value.__index__() for value in inputs]  # NumPy's integers would overflow",
        'for value, (least, most) in zip(inputs, INPUT_RANGES):',
        '    if not least <= value <= most:',
        '        raise ValueError(f"{value} does not fit an input of {least} to {most}.")',
        ...step,
        'due = [row for row, phase in enumerate(DUE_PHASES) if phase == self.phase]',
        `self.phase = (self.phase + 1) % ${phases}`,
        'return [_shorten(sums[row], row) for row in due]',
      ],
      2,
    ),
    '',
    '',
    'def run(values):',
    ...indented([
      '"""All outputs in their order, for the inputs of all steps in theirs."""',
      'model, values = Model(), list(values)',
      'steps = (values[at : at + INPUTS] for at in range(0, len(values), INPUTS))',
      'return [output for inputs in steps for output in model.step(*inputs)]',
    ]),
    '',
  ].join('\n');
}
