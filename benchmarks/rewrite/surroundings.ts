// Random designs in which the logic around a product makes it cheaper than it looks, or depends on it.
import type { Random } from '../../generators/numbers/random.ts';

export interface Surrounded {
  readonly title: string;
  readonly text: string;
}

const PORTS = 'input clk, input [63:0] d, output [63:0] q';

interface Word {
  readonly name: string;
  /** With its sign and range, as it follows `wire` or `reg`. */
  readonly type: string;
  readonly width: number;
  /** The first bit of `d` that is its own. */
  readonly from: number;
}

function caseTable(
  { name, width, from }: Word,
  bits: number,
  assign: string,
  random: Random,
): string {
  const rows = Array.from(
    { length: 2 ** bits },
    (_, at) => `${at}: ${name} ${assign} ${random.bits(width)};`,
  );
  return `case (d[${from} +: ${bits}]) ${rows.join(' ')} endcase`;
}

const OPERANDS: Record<string, (word: Word, random: Random) => string> = {
  input: ({ name, type, from, width }) => `wire ${type} ${name} = d[${from} +: ${width}];`,
  register: ({ name, type, from, width }) =>
    `reg ${type} ${name}; always @(posedge clk) ${name} <= d[${from} +: ${width}];`,
  counter: ({ name, type, from }) =>
    `reg ${type} ${name} = 0; always @(posedge clk) if (d[${from}]) ${name} <= ${name} + 1;`,
  masked: ({ name, type, from, width }) =>
    `wire ${type} ${name} = d[${from} +: ${width}] & {${width}{d[63]}};`,
  'two values': ({ name, type, from, width }, random) =>
    `wire ${type} ${name} = d[${from}] ? ${random.bits(width)} : ${random.bits(width)};`,
  'registered symbol': ({ name, type, from }) =>
    `reg ${type} ${name}; always @(posedge clk) ${name} <= d[${from}] ? (d[${from + 1}] ? 3 : 1) : (d[${from + 1}] ? -1 : -3);`,
  'one-hot': ({ name, type, from }) => `wire ${type} ${name} = 1 << d[${from} +: 3];`,
  'small table': (word, random) =>
    `reg ${word.type} ${word.name}; always @* ${caseTable(word, 2 + random.below(3), '=', random)}`,
  'case ROM': (word, random) =>
    `reg ${word.type} ${word.name}; always @(posedge clk) ${caseTable(word, 8, '<=', random)}`,
  RAM: ({ name, type, from, width }) => `reg ${type} ${name}, ${name}_ram [0:255];
  always @(posedge clk) begin
    if (d[62]) ${name}_ram[d[55:48]] <= d[${from} +: ${width}];
    ${name} <= ${name}_ram[d[47:40]];
  end`,
};

const SUMS: Record<string, (constant: () => number) => string> = {
  product: (constant) => `a * ${constant()}`,
  'product and offset': (constant) => `a * ${constant()} + ${constant()}`,
  'two products': (constant) => `a * ${constant()} + b * ${constant()}`,
  difference: (constant) => `a * ${constant()} - b * ${constant()}`,
  'product of a sum': (constant) => `(a + b) * ${constant()}`,
  shifts: (constant) => `(a << ${constant() % 7}) + (a << 7) - a + b`,
};

/** Each reads `y`, of the given width. */
const USES: Record<string, (width: number, random: Random) => string> = {
  output: () => 'assign q = y;',
  register: (width) => `reg [${width - 1}:0] r; always @(posedge clk) r <= y; assign q = r;`,
  'top bits': (width, random) => `assign q = y[${width - 1} -: ${1 + random.below(6)}];`,
  'low bits': (_, random) => `assign q = y[${3 + random.below(3)}:0];`,
  threshold: (width, random) => `assign q = y > ${random.bits(width - 2)};`,
  equality: (width, random) => `assign q = y == ${random.bits(width - 2)};`,
  accumulator: (width) =>
    `reg [${width + 3}:0] r = 0; always @(posedge clk) if (d[61]) r <= r + y; assign q = r;`,
  selected: (width) => `assign q = d[61] ? y : d[32 +: ${width - 4}];`,
  'RAM address': () => `reg [7:0] r, ram [0:255];
  always @(posedge clk) begin
    if (d[61]) ram[d[55:48]] <= d[39:32];
    r <= ram[y[7:0]];
  end
  assign q = r;`,
  'RAM data': (width) => `reg [${width - 1}:0] r, ram [0:255];
  always @(posedge clk) begin
    if (d[61]) ram[d[55:48]] <= y;
    r <= ram[d[39:32]];
  end
  assign q = r;`,
};

export function surroundedProduct(random: Random): Surrounded {
  const [operand, sum, use] = [OPERANDS, SUMS, USES].map((kinds) =>
    random.pick(Object.keys(kinds)),
  );
  const width = 4 + random.below(11);
  const constantBits = 4 + random.below(11);
  const sign = random.pick(['', 'signed ']);
  const words = ['a', 'b'].map((word, at) =>
    OPERANDS[operand](
      { name: word, type: `${sign}[${width - 1}:0]`, width, from: 16 * at },
      random,
    ),
  );
  const expression = SUMS[sum](
    () => 2 ** (constantBits - 1) + Number(random.bits(constantBits - 1)),
  );
  const resultWidth = width + constantBits + 1;
  const lines = [
    ...words,
    `wire ${sign}[${resultWidth - 1}:0] y = ${expression};`,
    USES[use](resultWidth, random),
  ];
  return {
    title: `${sign}${width} bits, ${operand}; ${expression}; ${use}`,
    text: `module top(${PORTS});\n  ${lines.join('\n  ')}\nendmodule\n`,
  };
}
