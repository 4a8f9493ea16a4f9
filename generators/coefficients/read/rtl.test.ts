import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { family, read, valuesOf } from '../../../testing/coefficient-cases.ts';

const table = { wants: 'table' };
const SQUARE = [
  [1, 2],
  [3, 4],
];

const pack = (element, values, range = '0 to 2') =>
  `package p is\n  constant W : natural := 8;\n  type t is array (${range}) of ${element};\n  constant h : t := ${values};\nend package;`;
const SIGNED = 'signed(W - 1 downto 0)';
const BITS = 'std_logic_vector(W-1 downto 0)';

family('VHDL aggregates', [
  [pack(SIGNED, '(to_signed(-3, W), TO_SIGNED(2**6-1, 8), -to_signed(5, 8))'), [-3, 63, -5]],
  [pack(SIGNED, '(to_signed(200, 8), x"01", x"02")'), /line 4/],
  [
    pack(BITS, '(conv_std_logic_vector(-3, 8), std_logic_vector(to_signed(4, W)), x"FE")'),
    [-3, 4, -2],
  ],
  [pack(BITS, '("11111101", B"0000_0100", "11" & o"76")'), [-3, 4, -2]],
  [pack(SIGNED, `(8sx"D", 8d"4", signed'(x"FE"))`), [-3, 4, -2]],
  [pack(SIGNED, `(signed(x"FD"), (others => '0'), to_signed(16#7F#, 8))`), [-3, 0, 127]],
  [pack('unsigned(7 downto 0)', '(x"FD", to_unsigned(200, 8), x"01")'), [253, 200, 1]],
  [pack(BITS, '(x"FD", x"04", x"01")'), [253, 4, 1], { wordWidth: 9 }],
  [pack('signed(9 downto 0)', '(x"3FD", x"FFD", x"001")'), [-3, -3, 1]],
  [pack('signed(9 downto 0)', '(x"FD", x"001", x"001")'), /does not fit/],
  [pack(BITS, '(x"FD", "0000000X", x"01")'), /line 4/],
  [pack('sfixed(1 downto -2)', '("1101", to_sfixed(0.3, 1, -2), "0100")'), [-0.75, 0.25, 1]],
  [
    pack(
      SIGNED,
      '(to_signed(integer(0.3 * 2.0**4), 8), to_signed(integer(-0.5 * real(W)), 8), x"01")',
    ),
    [5, -4, 1],
  ],
  [pack('integer range -8 to 7', '(2 => 7, 0 => -1, 1 => 3)'), [-1, 3, 7]],
  [pack('integer', '(0 | 4 => -1, 2 => 9, others => 0)', '0 to 4'), [-1, 0, 9, 0, -1]],
  [pack('integer', '(1 to 2 => 5, 3 => 1)', '1 to 3'), [5, 5, 1]],
  [pack('integer', '(4, 5, others => 0)'), [4, 5, 0]],
  [pack('integer', '(1, 2, 3)', 'W-6 downto 0'), [3, 2, 1]],
  [pack('integer', '(0 => 1, 2 => 3)'), /line 4 .* index 1/],
  [pack('integer', '(0 => 1, 1 => 2, 3 => 3)'), /no index 3/],
  [pack('integer', '(1, scale(2), 3)'), /"scale\(2\)" on line 4/],
  [pack('integer', '(1, 7/2, 3)'), /line 4/],
  [pack('integer', '(1, 154 -47, 3)'), /line 4/],
  [pack('integer', '(1, 2) & (2, 1)'), /no table/],
  [pack('integer', '((1, 2), (3, 4))', '0 to 1, 0 to 1'), SQUARE, table],
  [pack('complex', '((1, 2), (3, 4))', '0 to 1'), /complex/],
  [pack('integer', '(1, 2, 3').replace(/;\nend.*/, ''), /cut short/],
  [
    'subtype w is signed(3 downto 0);\ntype t is array (natural range <>) of w;\nCONSTANT H : T(0 TO 1) := (X"F", X"7");',
    [-1, 7],
  ],
  [
    'type t is array (natural range <>) of signed;\nconstant h : t(0 to 1)(3 downto 0) := (x"F", x"7");',
    [-1, 7],
  ],
  ['constant h : from_elsewhere := (x"FD", x"13");', [-3, 19]],
  [
    'constant a : real := 1.0;\nconstant b : real := 4.0;\nconstant h : real_vector := (a / 2.0, 1.0 / b);',
    [0.5, 0.25],
  ],
]);

const entity = (declarations, body) => `entity fir is
  generic (W : integer := 8; N : integer := 3);
  port (clk : in std_logic; x : in signed(W-1 downto 0); q : out signed(W-1 downto 0));
end fir;
architecture rtl of fir is
  type t is array (0 to N-1) of signed(W-1 downto 0);
  signal z : t := (others => (others => '0'));
  ${declarations}
begin
  ${body}
  process (clk) begin
    if rising_edge(clk) then z(0) <= x; z(1) <= z(0); z(2) <= z(1); end if;
  end process;
end rtl;`;

family('VHDL designs', [
  [entity('signal h : t := (x"FD", x"04", x"01");', ''), [-3, 4, 1]],
  [entity('signal h : t := (x"FD", x"04", x"01");', 'h(1) <= x;'), /Line 10 .* changes/],
  [entity('signal h : t;', 'H(0) <= x"FD"; h(1) <= to_signed(4, W); h(2) <= h(0);'), [-3, 4, -3]],
  [entity('signal h : t;', 'h <= (x"FD", x"04", x"01");'), [-3, 4, 1]],
  [
    entity(
      'constant half : t := (x"FD", x"04", x"01");\nconstant h : long := half & flip(half);',
      '',
    ),
    /Line 9/,
  ],
  [
    entity(
      [-3, 4, 1]
        .map((tap, at) => `CONSTANT coeff${at + 1} : signed(7 DOWNTO 0) := to_signed(${tap}, 8);`)
        .join('\n'),
      '',
    ),
    [-3, 4, 1],
  ],
  [
    entity(
      '',
      'with a select q <= x"FD" when "00", x"04" when "01", x"01" when "10", x"00" when others;',
    ),
    [-3, 4, 1],
  ],
  [
    entity('', 'q <= x"FD" when a = 0 else x"04" when a = 1 else x"01" when a = 2 else x"00";'),
    [-3, 4, 1],
  ],
  [
    entity(
      '',
      `process (a) begin case a is\nwhen 0 | 2 => q <= x"FD";\nwhen 1 => q <= x"04"; when 3 => q <= x"01";\nwhen others => q <= (others => '0');\nend case; end process;`,
    ),
    [-3, 4, -3, 1],
  ],
  [
    entity(
      'function f(k : integer) return integer is begin case k is\nwhen 0 => return -3; when 1 => return 4; when 2 => return 1; when others => return 0;\nend case; end function;',
      '',
    ),
    [-3, 4, 1],
  ],
  ['x"FD", -- 9\nto_signed(4, 8)', [-3, 4]],
  [entity('', ''), /no table/],
]);

const module = (body) => `\`timescale 1ns / 1ps
module fir #(parameter W = 8, N = 3) (input clk, rst, input signed [W-1:0] x, output reg signed [W-1:0] q);
  localparam S0 = 0, S1 = 1, S2 = 2;
  reg signed [W-1:0] z [0:N-1];
  integer i;
  ${body}
  always @(posedge clk) begin : shift
    if (rst) begin z[0] <= 0; z[1] <= 0; z[2] <= 0; end
    else begin z[0] <= x; for (i = 1; i < N; i = i + 1) z[i] <= z[i-1]; end
  end
endmodule`;
const H = 'reg signed [W-1:0] h [0:N-1];';
const rom = (branches) => module(`always @(*) case (a)\n${branches}\nendcase`);

family('Verilog', [
  ["assign h[ 0] = 8'hFD;\nassign h[ 1] = 8'b0000_0100;\nassign h[ 2] = -8'd1;", [-3, 4, -1]],
  ["h[1] = 8'sd4;\nh[0] = -8'sd128;", [-128, 4]],
  ["assign h[0] = 'hFD;\nassign h[1] = 'h04;", /--word-width/],
  ["assign h[0] = 'hFD;\nassign h[1] = 'h04;", [-3, 4], { wordWidth: 8 }],
  ["assign h[0] = 8'd200;\nassign h[1] = 8'd4;", [200, 4]],
  ["assign h[0] = 8'd200;\nassign h[1] = 8'd4;", [-56, 4], { wordWidth: 8 }],
  ["assign h[0] = 8'd200;\nassign h[1] = -8'd4;", /--word-width 8/],
  ["assign h[0] = 4'd200;\nassign h[1] = 8'd4;\nassign h[2] = 8'd4;", /line 1/],
  ['assign h[0] = 1;\nassign h[2] = 4;', /index 1/],
  ["wire signed [11:0] h [0:1];\nassign h[0] = 8'hFD, h[1] = 8'shFD;", [253, -3]],
  [
    module(`${H} initial begin h[0] = 'hFD; h[1] = $signed(4'b1100); h[2] = W'(7); end`),
    [-3, -4, 7],
  ],
  [module(`${H} initial begin h[0] = 5; h[1] = 9; h[N-1] = -h[0]; end`), [5, 9, -5]],
  [module(`${H} initial begin h[0] = 5; h[1] = 9; end`), /index 2/],
  [
    module(`${H} initial begin h[0] = 5; h[1] = 9;\nfor (i = 0; i < 1; i++) h[N-1-i] = h[i]; end`),
    /line 7 .* computed/,
  ],
  [
    module(`${H} initial begin h[0] = 5; h[1] = 9; h[2] = 1;\nh[1] = 2; end`),
    /line 7 .* second value/,
  ],
  [module(`${H} initial begin h[0] = 5; h[1] = 9; h[2] = 300; end`), /does not fit/],
  [
    module(`${H} initial begin h[0] = 5; h[1] = 9; h[2] = 1;\n$readmemh("h.hex", h); end`),
    /Line 7/,
  ],
  [
    module(
      `${H} always @* if (a) begin h[0] = 1; h[1] = 2; h[2] = 3; end else begin h[0] = 4; h[1] = 5; h[2] = 6; end`,
    ),
    [4, 5, 6],
    { set: 1 },
  ],
  [module('reg signed [7:0] h [0:7]; initial begin h[0] = 5; h[1] = 9; h[2] = 5; end'), [5, 9, 5]],
  [
    module('wire [7:0] m [0:1][0:1]; assign m[0][0] = 1, m[0][1] = 2, m[1][0] = 3, m[1][1] = 4;'),
    SQUARE,
    table,
  ],
  [
    module("localparam signed [7:0] H0 = -3, H1 = 8'h04;\nlocalparam signed [11:0] H2 = 12'hF00;"),
    [-3, 4, -256],
  ],
  [
    module(
      "wire signed [7:0] c1 = 8'hFD; wire signed [7:0] c2 = 4; wire signed [7:0] c3; assign c3 = 1;",
    ),
    [-3, 4, 1],
  ],
  [module(`localparam C0 = -3, C1 = 4; ${H} assign h[0] = C0, h[1] = C1, h[2] = C0;`), [-3, 4, -3]],
  [module('localparam b0 = 1, b1 = 2, b2 = 1, a1 = -1;'), /recursive/],
  ["`define H0 -8'sd3\n`define H1 8'sd4\n`define H2 `H0", [-3, 4, -3]],
  [
    rom(
      "2'd0: q <= #1 -8'd3;\n2'd1, 2'd3: begin q <= 8'h04; end\n2'd2: q <= 1;\ndefault: q <= 8'hxx;",
    ),
    [-3, 4, 1, 4],
  ],
  [rom('0: q = 3;\n2: q = 9;\n4: q = 2;\ndefault q = 0;'), [3, 0, 9, 0, 2]],
  [rom('0: q = 3;\n1: q = 9;\n2: q = 9;\ndefault: q = 3;'), /default "3" on line 10/],
  [rom('0: q = 3;\n1: q = 9;\n2: q = x;\n3: q = 1;'), /"x" on line 9/],
  [module("localparam [23:0] H = {8'd3, 8'd9, 8'd3};"), [3, 9, 3]],
  [module("localparam [23:0] H = {8'd3, 8'd9, 8'd4};"), /order is in doubt/],
  [
    module(
      `${H} initial begin h[0] = 5; h[1] = 9; h[2] = 1;\nfor (i = 0; i < 3; i++) begin g[i] = h[i]; g[5-i] = h[i]; end end`,
    ),
    /Line 7/,
  ],
  [rom('0: return -3;\n1: return 4;\n2: return 1;'), [-3, 4, 1]],
  ["// 9\n8'hFD,\n-8'sd4,", [-3, -4]],
  ["2'd0: c = 5;\n2'd1: c = 7;", /no table/],
  [module(''), /no table/],
  ['taps = [1, 2]\nprint("""\nmodule m;\nendmodule\n""")', [1, 2]],
]);

const WIDTHS = 'module f #(parameter W1 = 9, W2 = 18, W3 = 19) (input [W1-1:0] x);';
const GENERICS = 'entity f is generic (W1 : integer := 9; W2 : integer := 18; W3 : integer := 19);';

family('numbered names', [
  [`${WIDTHS}\nendmodule`, /no table/],
  [`${WIDTHS}\nlocalparam w1 = 4, w2 = -7, w3 = 5;\nendmodule`, [4, -7, 5]],
  [`${GENERICS}\nport (x : in signed(w1-1 downto 0)); end;`, /no table/],
  [
    `localparam ${[...'0123456789AB'].map((digit, at) => `c${digit} = ${at + 3}`).join(', ')};`,
    [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14],
  ],
  ['localparam c0 = 3, c1 = 5, c2 = 9, ce = 1, ca = 2;', [3, 5, 9]],
  [
    "wire signed [7:0] h0, h1, h2, h3;\nassign h0 = 8'hED; assign h1 = 8'h58; assign h2 = h1; assign h3 = h0;",
    [-19, 88, 88, -19],
  ],
]);

it('remarks on a constant that is named like numbered ones', () => {
  expect(read('localparam B = -19, B1 = 88, B2 = 301;').notes.join()).toMatch(/Left out "B"/);
});

const packed = (...parts) =>
  module(`wire [3*W-1:0] coefs;\n${parts.map((part) => `assign coefs${part};`).join('\n')}`);

family('other spellings of a table', [
  [rom("2'd0: q = -19; 2'd1: q = 88; 2'd2: q = 31; default: q = 5;"), [-19, 88, 31, 5]],
  [rom("3'd0: q = -19; 3'd1: q = 88; 3'd2: q = 31; default: q = 5;"), /further value/],
  [
    entity(
      '',
      'with a select q <= x"F1" when "00", x"5A" when "01", x"07" when "10", x"03" when others;',
    ),
    [-15, 90, 7, 3],
  ],
  [module("always @* q = (a == 2'd1) ? 88 : (a == 2'd0) ? -19 : a == 2 ? 31 : 0;"), [-19, 88, 31]],
  [module('always @* q = (a == 0) ? -19 : (b == 1) ? 88 : (a == 2) ? 31 : 0;'), /no table/],
  [
    module(`${H} initial begin for (i = 0; i < N; i = i + 1) h[i] = 0; h[0] = 7; h[2] = 9; end`),
    [7, 0, 9],
  ],
  [
    module(`${H} initial begin h[0] = 7; h[2] = 9; for (i = 0; i < N; i = i + 1) h[i] = 0; end`),
    /computed/,
  ],
  [module(`${H} initial begin h[0] = ~8'd19 + 1'b1; h[1] = 8; h[2] = 9; end`), [-19, 8, 9]],
  [module(`${H} initial begin h[0] = ~8'd19 + 2; h[1] = 8; h[2] = 9; end`), /no constant/],
  [module("fir #(.N(3), .TAPS('{-19, 88, 31})) u (.clk(clk));"), [-19, 88, 31]],
  [packed("[23:16] = 8'd31", "[7:0] = 8'hED", "[15:8] = 8'd88"), [-19, 88, 31]],
  [packed("[0*W +: W] = -8'sd19", "[W +: W] = 8'sd88", "[23 -: W] = 8'sd31"), [-19, 88, 31]],
  [packed("[7:0] = 8'd19", "[15:8] = 8'd88"), /no value at index 2/],
  [packed("[7:0] = 8'd19", "[23:8] = 16'd88"), /computed/],
  [
    module(
      "localparam int P [3] = '{-5, 3, 41};\nalways_comb for (i = 0; i < 6; i++) g[i] = (i < 3) ? P[i] : P[5-i];",
    ),
    /builds other values/,
  ],
]);

family('SystemVerilog', [
  ["localparam int H [3] = '{1, -2, 3};", [1, -2, 3]],
  ["parameter real H [] = '{0.5, -2.5e-1, 1.0/8};", [0.5, -0.25, 0.125]],
  ["localparam shortint H [2:0] = '{16'hFFFD, '0, 3};", [3, 0, -3]],
  ["localparam logic signed [0:2][7:0] H = {8'hFD, 8'd4, 8'd1};", [-3, 4, 1]],
  [
    "package p;\ntypedef logic signed [7:0] w_t;\nlocalparam p::w_t H [0:1] = '{w_t'(-3), 'hFE};\nendpackage",
    [-3, -2],
  ],
  ["typedef logic signed [7:0] h_t [2];\nconst h_t H = '{'hFD, 4};", [-3, 4]],
  ["localparam int H [4] = '{1: 5, 2: 7, default: 0};", [0, 5, 7, 0]],
  ["localparam int M [2][2] = '{'{1, 2}, '{3, 4}};", SQUARE, table],
  ["logic signed [7:0] h [2];\nassign h = '{8'hFD, 8'd4};", [-3, 4]],
  [
    "module m #(parameter int N = 2, parameter logic signed [7:0] H [N] = '{-3, 4}) (input x);\nendmodule",
    [-3, 4],
  ],
  ["localparam int H [4] = '{1, 2, 3};", /4 values/],
  ["localparam int H [] = '{1,\n`ifdef LONG\n2,\n`endif\n3};", /line 2/],
  ["localparam int L [2] = '{1, 2};\nlocalparam int H [2] = '{3, 4};", /"L".*"H".*--set/],
  ["localparam int H [3] = '{1, 2,", /cut short/],
]);

describe('written HDL', () => {
  const pattern = (tap, bits) => BigInt.asUintN(bits, BigInt(tap)).toString(2).padStart(bits, '0');
  const sign = (tap) => (tap < 0 ? '-' : '');
  const vhdlWords = [
    (tap, bits) => `to_signed(${tap}, ${bits})`,
    (tap, bits) => `"${pattern(tap, bits)}"`,
  ];
  const verilogWords = [
    (tap) => `${tap}`,
    (tap, bits) => `${sign(tap)}${bits}'d${Math.abs(tap)}`,
    (tap, bits) => `${bits}'sb${pattern(tap, bits)}`,
    (tap, bits) => `'h${BigInt.asUintN(bits, BigInt(tap)).toString(16)}`,
  ];
  const filters = fc.integer({ min: 2, max: 40 }).chain((bits) => {
    const tap = fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
    const taps = fc.array(fc.tuple(tap, fc.nat()), { minLength: 2 });
    return fc.tuple(
      fc.constant(bits),
      taps.filter((all) => all.some(([each]) => each !== 0)),
    );
  });

  it('gives its taps back, in any mix of literals and any order', () => {
    fc.assert(
      fc.property(filters, ([bits, taps]) => {
        const written = (forms) => taps.map(([tap, form]) => forms[form % forms.length](tap, bits));
        const named = written(vhdlWords).map((word, at) => `${at} => ${word}`);
        const assigns = written(verilogWords).map((word, at) => `assign h[${at}] = ${word};`);
        const texts = [
          pack(`signed(${bits - 1} downto 0)`, `(${named.reverse()})`, `0 to ${taps.length - 1}`),
          `wire signed [${bits - 1}:0] h [${taps.length}];\n${assigns.reverse().join('\n')}`,
        ];
        for (const text of texts) expect(valuesOf(text)).toEqual([taps.map(([tap]) => tap)]);
      }),
    );
  });

  it('says where a descending range has turned the list', () => {
    expect(read(pack('integer', '(1, 2, 3)', '2 downto 0')).notes.join()).toMatch(/descending/);
  });
});
