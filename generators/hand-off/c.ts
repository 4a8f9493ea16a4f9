// A model as one C99 header, which also compiles as C++. It shifts no negative value, and nothing overflows.
import { ConstantsError } from '../errors.ts';
import { equationsOf, type Syntax } from './equations.ts';
import { indented, listed } from './listing.ts';
import type { Model } from './model.ts';

const [STANDARD_BITS, WIDEST_BITS] = [64, 128];
const LITERAL_BITS = 62n;

/** How the sums of a step come about. */
interface Arithmetic {
  readonly tables: readonly string[];
  readonly fields: readonly string[];
  readonly reset: readonly string[];
  /** Fills the array `sums`. */
  readonly step: readonly string[];
}

/** Names and literals, which all rest on the design's name. */
class Dialect implements Syntax {
  readonly name: string;
  readonly type: string;

  constructor(name: string) {
    this.name = name;
    this.type = `${name}_int`;
  }

  /** No literal has more than 64 bits. */
  integer(value: bigint): string {
    const unit = 1n << LITERAL_BITS;
    if (-unit <= value && value <= unit) return String(value);
    return `((${this.type})${this.integer(value >> LITERAL_BITS)} * ${unit} + ${value & (unit - 1n)})`;
  }

  shiftLeft(operand: string, bits: number): string {
    return `(${operand} * ${this.integer(1n << BigInt(bits))})`;
  }

  shiftRight(operand: string, bits: number): string {
    return `${this.name}_floor(${operand}, ${bits})`;
  }

  input(index: number): string {
    return `inputs[${index}]`;
  }

  delay(index: number): string {
    return `state->delays[${index}]`;
  }

  integers(values: readonly bigint[]): string[] {
    return values.map((value) => this.integer(value));
  }

  table(name: string, values: readonly bigint[]): string[] {
    return listed(
      `static const ${this.type} ${this.name}_${name}[] = {`,
      this.integers(values),
      '};',
    );
  }
}

function loop(counter: string, count: number, body: readonly string[]): string[] {
  return [
    `for (int ${counter} = 0; ${counter} < ${count}; ${counter}++) {`,
    ...indented(body),
    '}',
  ];
}

function exactArithmetic({ kind, rows, inputs }: Model, c: Dialect): Arithmetic {
  const { length } = rows[0];
  const constants = `${c.name}_constants`;
  const tables = [
    `static const ${c.type} ${constants}[][${length}] = {`,
    ...indented(rows.flatMap((row) => listed('{', c.integers(row), '},'))),
    '};',
  ];
  const dot = (values: string): string[] =>
    loop('row', rows.length, [
      'sums[row] = 0;',
      ...loop('at', length, [`sums[row] += ${constants}[row][at] * ${values}[at];`]),
    ]);
  if (kind === 'slots') {
    const step = loop('row', rows.length, [
      `sums[row] = ${constants}[row][inputs[1]] * inputs[0];`,
    ]);
    return { tables, fields: [], reset: [], step };
  }
  if (kind === 'block') return { tables, fields: [], reset: [], step: dot('inputs') };
  const shifting = [
    `for (int at = ${length - 1}; at > 0; at--) state->samples[at] = state->samples[at - 1];`,
    'state->samples[0] = inputs[lane];',
  ];
  return {
    tables,
    fields: [`${c.type} samples[${length}]; /* The latest first */`],
    reset: loop('at', length, ['state->samples[at] = 0;']),
    step: [...loop('lane', inputs.length, shifting), ...dot('state->samples')],
  };
}

function truncatedArithmetic({ truncated }: Model, c: Dialect): Arithmetic {
  const { assignments, sums, delays } = equationsOf(truncated!, c);
  const moves = delays.map(({ next, phase }, at) => {
    const guard = phase === undefined ? '' : `if (state->phase == ${phase}) `;
    return `${guard}${c.delay(at)} = ${next};`;
  });
  const values = [...assignments.map(([, value]) => value), ...sums, ...moves];
  const read = new Set(values.flatMap((value) => value.match(/\w+/g) ?? []));
  return {
    tables: [],
    fields: delays.length > 0 ? [`${c.type} delays[${delays.length}];`] : [],
    reset: delays.map(
      ({ name, initial }, at) => `${c.delay(at)} = ${c.integer(initial)}; /* ${name} */`,
    ),
    step: [
      ...assignments.map(([name, value]) =>
        read.has(name) ? `const ${c.type} ${name} = ${value};` : `(void)(${value});`,
      ),
      ...sums.map((sum, row) => `sums[${row}] = ${sum};`),
      ...moves,
    ],
  };
}

function shortening({ dropBits, tiesToEven, overflow }: Model, c: Dialect): string[] {
  const [least, most] = [`${c.name}_least[row]`, `${c.name}_most[row]`];
  const limits = {
    saturate: [`if (value < ${least}) return ${least};`, `if (value > ${most}) return ${most};`],
    wrap: [
      `const ${c.type} count = ${most} - ${least} + 1;`,
      `value = ${least} + ((value - ${least}) % count + count) % count;`,
    ],
  };
  return [
    `total += ${c.name}_addends[row];`,
    `${c.type} value = ${c.shiftRight('total', dropBits)};`,
    ...(tiesToEven
      ? [`if (total == ${c.shiftLeft('value', dropBits)} && value % 2 != 0) value--; /* A tie */`]
      : []),
    ...(overflow ? limits[overflow] : []),
    'return value;',
  ];
}

function typeFor(bits: number): string {
  if (bits <= STANDARD_BITS) return 'typedef int64_t';
  if (bits <= WIDEST_BITS) return '__extension__ typedef __int128';
  throw new ConstantsError(
    `A model of this design takes integers of ${bits} bits, and C has ${WIDEST_BITS} at most; ask for the one in Python.`,
  );
}

export function printC(model: Model): string {
  const { name, comment, inputs, phases, duePhases, addends, ports, overflow, bits } = model;
  const c = new Dialect(name);
  const macro = name.toUpperCase();
  const { tables, fields, reset, step } = (model.truncated ? truncatedArithmetic : exactArithmetic)(
    model,
    c,
  );
  const limits = [
    ...c.table(
      'least',
      ports.map(({ min }) => min),
    ),
    ...c.table(
      'most',
      ports.map(({ max }) => max),
    ),
  ];
  const giving = `if (${name}_due_phases[row] == state->phase) outputs[count++] = ${name}_shorten(sums[row], row);`;
  return [
    ...comment.map((line) => `// ${line}`.trimEnd()),
    `#ifndef ${macro}_MODEL_H`,
    `#define ${macro}_MODEL_H`,
    '',
    '#include <stdint.h>',
    '',
    `#define ${macro}_INPUTS ${inputs.length}`,
    `#define ${macro}_MOST_OUTPUTS ${duePhases.length}`,
    '',
    `${typeFor(bits)} ${c.type};`,
    '',
    'typedef struct {',
    ...indented(['int phase;', ...fields]),
    `} ${name}_state;`,
    '',
    ...tables,
    ...listed(`static const int ${name}_due_phases[] = {`, duePhases.map(String), '};'),
    ...c.table('addends', addends),
    ...(overflow ? limits : []),
    '',
    `static inline ${c.type} ${name}_floor(${c.type} value, int bits) {`,
    '    return value < 0 ? ~(~value >> bits) : value >> bits;',
    '}',
    '',
    `static inline ${c.type} ${name}_shorten(${c.type} total, int row) {`,
    ...indented(shortening(model, c)),
    '}',
    '',
    `static inline void ${name}_reset(${name}_state *state) {`,
    ...indented(['state->phase = 0;', ...reset]),
    '}',
    '',
    `// Takes ${macro}_INPUTS values that fit their ports, writes the outputs that are due, and returns their count.`,
    `static inline int ${name}_step(${name}_state *state, const ${c.type} *inputs, ${c.type} *outputs) {`,
    ...indented([
      `${c.type} sums[${macro}_MOST_OUTPUTS];`,
      'int count = 0;',
      ...step,
      ...loop('row', duePhases.length, [giving]),
      `state->phase = (state->phase + 1) % ${phases};`,
      'return count;',
    ]),
    '}',
    '',
    '#endif',
    '',
  ].join('\n');
}
