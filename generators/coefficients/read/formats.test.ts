import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { family, read } from '../../../testing/coefficient-cases.ts';
import { quantise } from '../quantise.ts';
import { decodeCoefficients } from './decode.ts';

const table = { wants: 'table' };
const SQUARE = [
  [1, 2],
  [3, 4],
];
const hex = (wordWidth) => ({ radix: 16, wordWidth });

describe('the examples', () => {
  const folder = new URL('../../../examples/coefficients/', import.meta.url);
  const { instances } = JSON.parse(readFileSync(new URL('expected.json', folder), 'utf8'));
  it.each(instances)('$file', ({ file, options, taps, matrix, refusedNaming }) => {
    const flag = (name) =>
      options.includes(name) ? Number(options[options.indexOf(name) + 1]) : undefined;
    const given = {
      radix: flag('--radix'),
      wordWidth: flag('--word-width'),
      set: flag('--set'),
      sets: flag('--sets'),
      wants: matrix ? 'table' : 'list',
    };
    const integers = () => {
      const text = decodeCoefficients(readFileSync(new URL(file, folder)), file);
      return quantise(read(text, given).rows.flat(), { fracBits: flag('--frac-bits') }).integers;
    };
    if (refusedNaming) expect(integers).toThrow(new RegExp(refusedNaming));
    else expect(integers().map(Number)).toEqual(taps ?? matrix.flat());
  });
});

family('plain numbers', [
  ['1;2;3', [1, 2, 3]],
  ['1;\n2;\n3;', [1, 2, 3]],
  ['-3, 0; 19 -47\t154', [-3, 0, 19, -47, 154]],
  ['1 | 2 | 3', [1, 2, 3]],
  ['1\r2\r3\r', [1, 2, 3]],
  ['1\t\t2', [1, 2]],
  ['1,2\t0.5', [1, 2, 0.5]],
  ['/* 9\n9 */ 1 -- 8\n2 ; was 7\n; rev 6\n3 // 5', [1, 2, 3]],
  ['# h = [9 9]\n% coefdata=9;\n# name: h\n# type: FIR\n1 2', [1, 2]],
  ['1, 2, 3,\n4, 5, 6', [1, 2, 3, 4, 5, 6]],
  ['1, 2, 3,\n4, 5,', [1, 2, 3, 4, 5]],
  ['1,2,\n3,4', SQUARE, table],
  ['1 2; 3 4', SQUARE, table],
  ['1\n2', [1, 2], table],
  ['1 2\n3', /line 2 .* length 1/, table],
  ['1 2 3\n4 5 6', /2 sets.*--set/],
  ['1 2 3\n4 5', [4, 5], { set: 1 }],
  ['5 1\n6 3\n9 2', [1, 3, 2], { set: 1, ...table }],
  ['5 1\n6 3\n9 2\n7', /line 4/, { set: 0 }],
  ['1 2 3\n4 5 6', /0 to 1/, { set: 2 }],
  ['1 2 3', /nothing to pick/, { set: 0 }],
  ['1 -2 3', /--coef-bits/, { wordWidth: 8 }],
  ['65533 19', [-3, 19], { wordWidth: 16 }],
  ['1,,2', /empty entry on line 1/],
  ['4O\n1', /"4O" on line 1/],
  ['O.5\n1', /"O.5" on line 1/],
  ['NaN\n1', /"NaN" on line 1/],
  ['[NaN, 1, 3]', /"NaN" on line 1/],
  ['[null, 1, 3]', /"null" on line 1/],
  ['h = [-Inf 1 3];', /"-Inf" on line 1/],
  ['1\nabc\n2', /"abc" on line 2/],
  ['about -0.5\n1', /line 1/],
  ['taps 1 2\n3 4', /line 1/],
  ['1\n#N/A\n2', /"#N\/A" on line 2/],
  ['5,7,#ERROR!,7,5', /"#ERROR!"/],
  ['5;7;#NOM?;7;5', /"#NOM\?"/],
  ['5\n#¡DIV/0!\n5', /line 2/],
  ['Err:502\n5\n7', /"Err:502"/],
  ['5,7,########,7,5', /"########"/],
  ['########\n5, 7 ### outer taps\n########', [5, 7]],
  ['0,25 0,5 0,25', /decimal comma/],
  ['-0,25, 0,5, -0,25', /decimal comma/],
  ['-120, 1,024, 2,048', /"1,024" .* thousands/],
  ['5\t1\u202f024\t5', /thousands/],
  ['-0,25,0,5,0', [0, 25, 0, 5, 0]],
  ['1,25\n-2,5\n1,25', /decimal marks/],
  ['% Numerator:\n2\n4\n% Denominator:\n1\n-0.4', /recursive/],
  ['# b\n2\n4\n# a\n1', [2, 4]],
  ['# Numerator\n# Denominator\n2\n4', [2, 4]],
  ['1%,2%', /percentage/],
  ['1 2 /* 3', /cut short/],
  ['0.1 + 0.2i\n0.3 - 0.1i', /complex/],
  [' (1.0e-01+2.0e-01j)\n (5.0e-01+0.0e+00j)', /complex/],
]);

family('spreadsheets', [
  ['11-tap low-pass, rev 2\nfs,48000\n\nn,h\n1,0.5\n2,-1\n,\n', [0.5, -1]],
  ['Lowpass, cutoff 0.25\n1\n2', [1, 2]],
  ['Filter (48 kHz) [2026]\nh(n)\n1\n2', [1, 2]],
  ['Low-pass: (48 kHz)\n1\n2', [1, 2]],
  ['Band: [0.1 0.2]\nvalue\n1\n2', /line 3/],
  ['sep=;\n"Nr";"Wert"\n"0";"1,5"\n"1";"-2"', [1.5, -2]],
  ['0\t1,5\n1\t-2,25\n2\t3', [1.5, -2.25, 3]],
  ['0,125\n-0,25\n1\n', [0.125, -0.25, 1]],
  ['n,h\n0,"0,5"\n1,"1,25"', [0.5, 1.25]],
  ['n;h\n0;1.024\n1;395', /thousands/],
  ['n,h\n0,"1,024"\n1,395', /thousands/],
  ['n;h\n0;1 024\n1;395', /"1 024"/],
  ['n;h\n0;0.5\n1;0,5', /one decimal mark/],
  [',0\n0,7\n1,8', [7, 8]],
  ['h,index\n7,0\n8,1', [7, 8]],
  ['0 7\n1 8\n2 9', [7, 8, 9]],
  [
    '0 7\n1 8\n2 9',
    [
      [0, 7],
      [1, 8],
      [2, 9],
    ],
    table,
  ],
  ['n,h\n0,7\n1,8', [7, 8], table],
  ['n,h\n0,7\n1,8', [7, 8], { set: 0 }],
  ['n,h\n0,7\n2,8', /line 3 .* index/],
  ['n,h\n0,7\n1,\n2,8', /empty entry on line 3/],
  ['n,h\n0,7\n1,', /empty entry on line 3/],
  ['n,h\n0,\n1,', /empty entry on line 2/],
  ['n,h\n0,7\n1,8\nsum,15', /"sum" on line 4/],
  ['n,h,remark\n0,7,outer tap\n1,8,', [7, 8]],
  ['n,h\n0,seven\n1,eight', /"seven" on line 2/],
  ['n,h,remark\n0,7,x\n1,,y', /empty entry on line 3/],
  ['index\n0\n1\n2', /empty entry on line 2/],
  ['tap\n1\n2\n3', [1, 2, 3]],
  ['n,low,high\n0,7,1\n1,8,2\n2,9,', [1, 2], { set: 1 }],
  ['n,low,high\n0,7,1\n1,8,2', /0 is "low".*--set/],
  ['x0,x1\n1,2\n3,4', SQUARE, table],
  [',x0,x1\ny0,1,2\ny1,3,4', SQUARE, table],
  ['h0,h1,h2\n5,6,7', [5, 6, 7]],
  ['| n | h |\n|---|---|\n| 0 | 5 |\n| 1 | 6 |', [5, 6]],
  ['fs,48000\ntaps,1,2,1', [1, 2, 1]],
  ['taps = 1,2,1', [1, 2, 1]],
  ['h[0] = 5;\nh[1] = -6;', [5, -6]],
  ['fs,h0,h1,h2\n48000,5,6,7', [5, 6, 7]],
  ['h\n5\n""\n7', /empty entry on line 3/],
  ['Weights,1,10\nh0,1\nh1,2\nh2,1', /numbered values/],
  ['Weights: [1, 10]\nh[0] = 1\nh[1] = 2\nh[2] = 1', /numbered values/],
  ['f1,0.1\nf2,0.2\nf3,0.3\ntaps,1,2,2,1', [1, 2, 2, 1]],
  ['h0,5\nh2,6', /line 2/],
  ['fs,48000\ngain,2', /no coefficient/],
  ['h 1, 2, 3', /label/],
  ['n,h\n0,FFFD\n1,0013', [-3, 19], hex(16)],
  ['real,imag\n1,2\n3,4', /complex/],
  ['b0,b1,a1\n1,2,3', /recursive/],
]);

family('pyfda, GNU Radio and AD9361', [
  ['b,a\n0.25,1\n0.5,0\n0.25,0', [0.25, 0.5, 0.25]],
  ['b,a\n0.25,1\n0.5,0\n0.25,0', [0.25, 0.5, 0.25], table],
  ['0.25,1.0\n0.5,0.0\n0.25,0.0', [0.25, 0.5, 0.25]],
  ['b,a\n0.25,1\n0.5,-0.4', /recursive/, { set: 0 }],
  ['b,1,2,1\na,4,0,0', [0.25, 0.5, 0.25]],
  ['b,1,2\na,1,0,0', /cut short/],
  ['1,2,1\n1,-0.5,0.25', /recursive/],
  ['coefficient_set_1\n1\n2\n', [1, 2]],
  ['coefficient_set_1\n1\n2\ncoefficient_set_2\n3\n4', [3, 4], { set: 1 }],
  ['{"_id": ["pyfda", 2], "ba": [[1, 2, 1], [1, 0, 0]], "sos": [], "zpk": [["1+2j"]]}', [1, 2, 1]],
  [
    'constant n: integer := 2;\ntype t is array(0 to n) of real;\nconstant c : t := (\n1.5, -- 9\n-2.0, 3.0);',
    [1.5, -2, 3],
  ],
  ['type t is array(0 to 3 - 1) of integer;\nconstant c : t := (1, 2);', /3 values/],
  ['constant c : integer_vector(1 downto 0) := (1, 2);', [2, 1]],
  ['constant c : t := (16#FD#, x"13");', [-3, 19], { wordWidth: 8 }],
  ['restype,fir\nntaps,3\ntaps,1,2', /ntaps .* 3 values/],
  ['restype,fir\ntaps,np.float64(0.5),1', [0.5, 1]],
  ['restype,fir\ntaps,(0.5),1', /"\(0.5\)"/],
  ['restype;fir\ntaps;0,5;1', [0.5, 1]],
  ['restype,iir\nb,1,2\na,1,0.5', /recursive/],
  ['restype,fir\nfs,48000', /cut short/],
  ['RX 3 GAIN -6 DEC 4\n1,5\n2,6', /"TX".*"RX".*--set/],
  ['RX 3 GAIN -6 DEC 4\n1,5\n2,6', [5, 6], { set: 1 }],
  ['RX 3 GAIN -6 DEC 4\nBWRX 9\n1,1\n2,2', [1, 2]],
  ['RX 3 GAIN -6 DEC 4\n1,5\n2', /line 3/],
]);

family('Xilinx .coe', [
  ['radix=10; coefdata=1 2 3;', [1, 2, 3]],
  ['memory_initialization_radix=2;\nmemory_initialization_vector=\n1101,\n0011;', [-3, 3]],
  ['; coefdata=9;\nradix=10;\ncoefdata=1,\n2\n; 2 taps', [1, 2]],
  ['Radix=16;\nCoefficient_Width=18;\nCoefData=ffffd,00013;', [-3, 19]],
  ['Radix=16;\nCoefficient_Width=8;\nCoefData=1fd;', /does not fit/],
  ['Radix=16;\nCoefficient_Width=8;\nCoefData=fd;', /contradicts/, { wordWidth: 9 }],
  ['Radix=16;\nCoefficient_Width=8;\nCoefData=fd;', [-3], hex(8)],
  ['radix=16;\ncoefdata=12,13;', /--word-width/],
  ['radix=16;\ncoefdata=-1f,13;', [-31, 19]],
  ['radix=10;\ncoefdata=12,13;', /contradicts/, { radix: 16 }],
  ['coefdata=12,13;', /--radix/],
  ['radix=10;\ncoefdata=1,2', /cut short/],
  ['radix=10;\ncoefdata=1,\n; centre', /cut short/],
  ['radix=10;\ncoefdata=1;\n2;', /line 3/],
  ['radix=10;\ncoefdata=1,2;3,4;', /line 2/],
  ['radix=10;\ncoefdata=5; 19; 5;', /line 2/],
  ['radix=10;\ncoefdata=5,19; 2', [5, 19]],
  ['radix=10;\ncoefdata=\n-0,0125,\n0,5;', /decimal comma/],
  ['radix=10;\ncoefdata=1,\n,2;', /empty entry on line 3/],
]);

const mif = (radix, depth, content) =>
  `WIDTH=8; DEPTH=${depth};\nADDRESS_RADIX=UNS; DATA_RADIX=${radix};\nCONTENT\nBEGIN\n${content}\nEND;`;

family('memory files', [
  [mif('DEC', 4, '[0..3] : 0;\n1 : -3 19;'), [0, -3, 19, 0]],
  [mif('UNS', 4, '[0..3]: 253 1;'), [-3, 1, -3, 1]],
  [mif('UNS', 2, '0: 200 1;'), [200, 1], { wordWidth: 9 }],
  [mif('DEC', 3, '0:1.5; 1:2; 2:1;'), /no entry/],
  [mif('OCT', 1, '0: 375;'), [-3]],
  [mif('BIN', 3, '0: 1; 2: 1;'), /address 1/],
  [mif('HEX', 1, '0: 1; 1: 1;'), /past its DEPTH/],
  [mif('HEX', 2, '0: 1\n1: 1;'), /line 5/],
  [mif('HEX', 1, '0: 1;').slice(0, -4), /cut short/],
  ['// 9\n@2 03 /* 9 */ f_f\n@0\n01 02', [1, 2, 3, -1], hex(8)],
  ['01 02\n03', [1, 2, 3], hex(8)],
  ['01 02\n03 04', SQUARE, { ...hex(8), ...table }],
  ['@0 01\n@2 02', /gap at @1/, hex(8)],
  ['@0 01\n@0 02', /second word/, hex(8)],
  ['@0 01 02', /--radix/],
  ['0 FD\n1 13\n2 FD', /--set 1/, hex(8)],
  ['01\nxx', /"xx" on line 2/, hex(8)],
  ['FFFD\n009A', /"009A" .* does not fit/, hex(8)],
  ['FFFD\n0013', /--radix 16/],
  ['FD\nFE', /--radix 16/],
  ['0xFD, 0x13', [-3, 19], { wordWidth: 8 }],
  ['11111101\n00010011', [-3, 19]],
  ['11111101\n00010011', [11111101, 10011], { radix: 10 }],
  ['0001\n0010', /--radix/],
  ['101\n1', /--word-width/, { radix: 2 }],
]);

const fcf = (format, facts, body) =>
  `% Coefficient Format: ${format}\n\n${facts}\n\nNumerator:\n${body}\n`;

family('MATLAB and Octave', [
  [fcf('Hexadecimal', '', '3fd0000000000000\nbff8000000000000\n0000000000000000'), [0.25, -1.5, 0]],
  [fcf('Hexadecimal', '', '3e800000\nbfc00000'), [0.25, -1.5]],
  [fcf('Hexadecimal', '% Numerator : s10,9 -> [-1 1)', '3fd\n100'), [-3, 256]],
  [fcf('Binary', '% Numerator : s4,3 -> [-1 1)', '1100\n0010'), [-0.5, 0.25], { fracBits: 3 }],
  [fcf('Hexadecimal', '% Numerator : u8,8 -> [0 1)', 'fd'), [253]],
  [fcf('Hexadecimal', '', '3fd'), /--word-width/],
  [fcf('Decimal', '% Filter Length : 3', '1\n2'), /3 values/],
  [fcf('Decimal', '', '1\n2\nDenominator:\n1'), [1, 2]],
  [fcf('Decimal', '% Filter Structure : Cascade', '1\n2'), /stages/],
  ['SOS Matrix:\n1 2 1 1 -0.9 0.3\nScale Values:\n0.1', /recursive/],
  [
    '# name: fs\n# type: scalar\n9\n# name: h\n# type: int16 matrix\n# ndims: 2\n 1 3\n 5\n 6\n 7',
    [5, 6, 7],
  ],
  ['# name: m\n# type: int8 matrix\n# ndims: 2\n 2 2\n1\n3\n2\n4', SQUARE, table],
  ['# name: h\n# type: matrix\n# rows: 1\n# columns: 3\n 1 2', /3 values/],
  ['# name: h\n# type: complex matrix\n# rows: 1\n# columns: 1\n (1,2)', /complex/],
  [
    '>> h\nh =\n\n   1.0e+03 *\n  Columns 1 through 2\n  0.0010  0.5000\n  Column 3\n -0.2500',
    [1, 500, -250],
  ],
  ['m =\n Column 1:\n 1\n 3\n Column 2:\n 2\n 4', SQUARE, table],
  ['h =\n Columns 1 through 3\n 1 2 3\n Columns 4 and 5:\n 4', /line 4/],
  ['h =\n 1×3 int16 row vector\n 1 2', /3 values/],
  ["h = [1; 2; 3]';", [1, 2, 3]],
  ['h = [\n1\n2\n];', [1, 2]],
  ['%{\nh = [9 9]\n%}\nh = [1 2 ...\n 3 4];', [1, 2, 3, 4]],
  ["m = [1 3\n2 4]';", SQUARE, table],
  ['m = [1 2\n3];', /length/, table],
  ['h = 2^-2 * [1 -2];', [0.25, -0.5]],
  ['N = 4;\nh = [1 -2] ./ N;\nh = h / 2;', [0.125, -0.25]],
  ['h = [1/4 1/2];', [0.25, 0.5]],
  ['h = [1 - 2 3];', /"1 - 2"/],
  ['h = 1 ./ [1 2];', /not run/],
  ['h = [1 2] + 1;', /not run/],
  ['h = int16([0.3 0.4] * 4);', /not run/],
  ['h = [1 2];\nh = [h fliplr(h)];', /Line 2 .* changes/],
  ['h = [1 2];\nh(2) = 5;', /Line 2 .* changes/],
  ['f = [0 0.2 0.3 1];\nh = firpm(20, f, [1 1 0 0]);', /computes/],
  ['b = [1 2];\na = 1;', [1, 2]],
  ['b = [1 2];\na = [1 -0.5];', /recursive/],
  ['num = [1 2];\nden = conv([1 -0.5], [1 -0.2]);', /recursive/],
  ['h = [0,25 0,5 0,25];', /decimal comma/],
  ['h = [1 2];\ng = [3 4];', [3, 4], { set: 1 }],
  ['h = [1+2i, 3];', /complex/],
  ['h = [1 2', /cut short/],
]);

family('NumPy, Python and JSON', [
  ['>>> h\narray([ 1.,  2.,\n        3.], dtype=float32)', [1, 2, 3]],
  ['import numpy as np\nh = np.array([1, -2,\n 3]) / 2**2  # 9', [0.25, -0.5, 0.75]],
  ['[[1 2]\n [3 4]]', SQUARE, table],
  ['[1, 2,\n 3, 4]', [1, 2, 3, 4], table],
  ['[[1, 2], [3, 4], [5, 6]]', [5, 6], { set: 2 }],
  [
    `h = [${'0.12500000 '.repeat(6)}\n ${'0.25000000 '.repeat(6)}]`,
    [...Array(6).fill(0.125), ...Array(6).fill(0.25)],
  ],
  ['taps = (1, 2)', [1, 2]],
  ['[1 2 3 ... 4 5 6]', /left out/],
  ['[1 2 3 ... 4\n 5 6]', /left out/],
  ['h = [1 2 3 ...\n 4 5 6]', /left out/],
  ['array([1, 2, 3, ..., 4, 5, 6], shape=(2000,))', /left out/],
  ['h = [1, 2] * 2', /not run/],
  ['h = np.array([4, 6]) // 4', /not run/],
  ['h = [1, 2]\nh.reverse()', /changes/],
  ['[0.1+0.2j 0.5+0.j ]', /complex/],
  ['[1, null]', /"null"/],
  ['[[[1], [2]], [[3], [4]]]', /dimensions/],
  [
    '{"name": "[9]", "fs": 48000, "bands": [0, 0.2], "taps": [1, "2"], "response": {"m": [9]}}',
    [1, 2],
  ],
  ['{"matrix": [[1, 2], [3, 4]]}', SQUARE, table],
  ['[{"name": "x", "h": [1, 2]}, {"name": "y", "h": [3]}]', [3], { set: 1 }],
  ["{'b': [1, 2], 'a': [1, 0.5]}", /recursive/],
  ['{"taps": [{"re": 1, "im": 2}]}', /complex/],
  ['{"coefficients": [1, 2], "feedback": [1, -0.5]}', /recursive/],
  ['{"coeffs": [1, 2], "sos": [[1, 2, 1, 1, -0.5, 0.2]]}', /recursive/],
  ['{"taps": [1, 2], "imaginary": [3, 4]}', /complex/],
  ['{"ntaps": 3, "taps": [1, 2]}', /3 values/],
  ['{"bands": [0, 0.2]}', /no list/],
  ['{"taps": [1, 2]', /cut short/],
  ['{"taps": [1 2]}', /"1 2"/],
]);

family('C', [
  ['{1, 2}', [1, 2]],
  ['static const q15_t h[] PROGMEM = { 0xFFFD, (q15_t)0x0013u, };', [-3, 19]],
  ['const uint16_t h[2] = {0xFFFD, 0x13};', /--word-width/],
  ['const int32_t h[2] = {0x3FD, 0x13};', [-3, 19], { wordWidth: 10 }],
  ['int32_t h[] = {200, (int8_t)0xFD};', [200, -3]],
  ['float h[] = {(int)(0.3*10.5)};', /casts a fraction/],
  ['long h[] = {010, -2L};', [8, -2]],
  ['float h[] = {1.0f/4, .5F, 1e1f};', [0.25, 0.5, 10]],
  ['float h[] = {1/4};', /"1\/4"/],
  ['int h[] = {0.5};', /no integer/],
  ['constexpr std::array<double, 2> h{{1.5, 2}};', [1.5, 2]],
  [
    '#define N 3\nfloat state[N] = {0};\nconst char *s[] = {"x"};\nfloat h[N] =\n{1, 2, 1};\nint f() { if (h[0]) { return 9; } }',
    [1, 2, 1],
  ],
  ['#define ORDER (2)\nint h[ORDER + 1] = {1, 2};', /3 values/],
  ['int h[] = {1\n-2};', /"1 -2"/],
  ['int h[] = {1,\n#if X\n2,\n#endif\n3};', /line 2/],
  ['int low[] = {1}; int high[] = {2};', /"low".*"high".*--set/],
  ['int m[2][2] = {{1, 2}, {3, 4}};', SQUARE, table],
  ['int m[2][2] = {1, 2, 3, 4};', SQUARE, table],
  ['const real64_T NUM[2] = {1, 2};\nconst real64_T DEN[1] = {1};', [1, 2]],
  [
    'int NL[3] = {1,3,1};\ndouble NUM[2][2] = {{1,0},{1,2}};\ndouble DEN[2][2] = {{1,0},{1,0.5}};',
    /recursive/,
  ],
  ['std::complex<float> h[] = {{1, 2}, {3, 4}};', /complex/, table],
  ['int h[] = {1, 2,', /cut short/],
]);

describe('notes', () => {
  it('say what was skipped, chosen and assumed', () => {
    expect(read('Two filters\nn;low;high\n0;0,5;1\n1;2;3', { set: 1 }).notes).toEqual([
      'Took the commas in numbers as decimal marks.',
      'Skipped the text "Two filters".',
      'Skipped the header row "n;low;high".',
      'Skipped the index column "n".',
      'Took set 1 of 2: "high".',
    ]);
  });

  it.each([
    ['5\n7\n\n7\n5', /breaks .* 3\./],
    ['# set 0\n1\n2\n# set 1\n3\n4', /breaks .* 4\./],
    ['0\n0.25\n0.5', /"0" on line 1 .* header/],
    ['value,tap\n5,0\n7,1\n5,2', /"tap" counts the rows/],
    ['0,1,2\n5,6,7\n8,9,3', /"0,1,2" on line 1 .* header/],
    ['11111101\n10010011', /--radix/],
    ['radix=10; coefficient_width=16; coefdata=65533,19;', /unsigned/],
  ])('doubt %j', (text, doubt) => {
    expect(read(text, table).notes.join()).toMatch(doubt);
  });

  it('do not doubt a file that is double-spaced', () => {
    expect(read('5\n\n7\n\n5').notes).toEqual([]);
  });

  it('doubt padded decimals, and are absent for plain ones', () => {
    expect(read('0013\n0154').notes.join()).toMatch(/--radix/);
    expect(read('13\n154')).toMatchObject({ format: 'plain numbers', notes: [] });
  });
});
