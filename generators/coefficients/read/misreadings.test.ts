// Files in which the numbers that stand out are not the taps, and files that only look so.
import { describe, expect, it } from 'vitest';
import { family, read } from '../../../testing/coefficient-cases.ts';

const table = { wants: 'table' };
const LINE_2 = /line 2/i;
const after = (start, expected, statements) =>
  statements.map((each) => [`${start}\n${each}`, expected]);

family('a list that a later statement changes', [
  ...after('p = [1, 2, 5]', LINE_2, [
    'taps = p + p[-2::-1]',
    'taps = p + list(reversed(p))',
    'g = np.concatenate((p, p[::-1]))',
    'g = np.r_[p, 9, p[::-1]]',
    'g = [*p, 9, *p[::-1]]',
    'g = p + [0]',
    'g = p[::-1]',
    'g = [2 * v for v in p]',
    'g = np.array(p) / 1024',
    'g = np.array(p) / sum(p)',
    'g = np.array(p).reshape(1, 3)',
    'taps = unfold(p)',
    'taps = np.convolve(p, p)',
    'taps = [p[0], p[1], p[2], p[1], p[0]]',
    'p += p[::-1]',
    'p[1] = 7',
    'del p[0]',
    'if even: p.append(5)',
    'g.extend(p[::-1])',
    'for v in reversed(p): g.append(v)',
    'g = p; g.reverse()',
    'g = p[[0, 1, 2, 1, 0]]',
    'for i, v in enumerate(p):\n    g[i] = g[5 - i] = v',
    'for v in p:\n    g.insert(0, v)',
    'def tap(i): return p[i] if i < 3 else p[4 - i]',
    'self.taps = np.concatenate([self.p, self.p[::-1]])',
    'g = Settings.p + Settings.p[::-1]',
    'self.p.append(3)',
    'self.p[0] = 3',
    'np.savetxt("f", np.hstack([p, np.flip(p)]))',
    'const g = p.concat(p.slice().reverse());',
  ]),
  ...after('p = [1 2 5];', LINE_2, [
    'h = [p fliplr(p(1:end-1))];',
    'h = [p 9 p(end:-1:1)];',
    'g = round(p * 2^15); h = [g fliplr(g)];',
    'p = round(p * 2^15);',
    'g = -p;',
    'g = p([1 2 3 2 1]);',
    'for k = 1:3, v = p(k); g(k) = v; g(7-k) = v; end',
    'p(end+1) = 2;',
    'g(1:3) = p;',
    'for k = 1:3, g(7-k) = p(k); end',
  ]),
  ...after('short p[8] = {1, 2, 5, 0, 0, 0, 0, 0};', LINE_2, [
    'void f() { for (int i = 0; i < 3; i++) p[7 - i] = p[i]; }',
    'void f() { for (int i = 0; i < 3; i++) { g[i] = p[i]; g[5 - i] = p[i]; } }',
    'void f() { g[i] = p[N - 1 - i]; }',
    'void f() { g[i] = p[i] * 2; }',
    'void f() { p[1] *= 2; }',
    'void f() { for (i = 0; i < 4; i++) { int v = p[i]; g[i] = v; g[7 - i] = -v; } }',
    'void f() { for (short v : p) { g[i] = v; g[N - i - 1] = v; i++; } }',
    'void f() { short *a = p, *z = p + 7; while (a < z) *z-- = *a++; }',
    'short f(int i) { return i < 4 ? p[i] : p[6 - i]; }',
    'short f(int i) { if (i < 4) return p[i]; return p[N - 1 - i]; }',
    'short f(int i) { return p[i < 4 ? i : 7 - i]; }',
    'short f(int i) { return p[i > 3 ? 7 - i : i]; }',
    'void f() { s->p[7 - i] = p[i]; }',
    'void f() { if (x) p[1]++; }',
    'void f() { memcpy(p + 4, q, 8); }',
    'void f() { std::reverse(p, p + 8); }',
    'void f() { for (auto &v : p) v *= 2; }',
  ]),
  ...after('std::vector<int> p = {1, 2, 5};', LINE_2, [
    'p.push_back(2);',
    'g.insert(g.end(), p.rbegin(), p.rend());',
  ]),
  ...after('let mut p = vec![1, 2, 5];', LINE_2, [
    'p.reverse();',
    'p[0] = 3;',
    'for (i, &v) in p.iter().enumerate() { g[i] = v; g[5 - i] = v; }',
    'let v = if i < 3 { p[i] } else { p[5 - i] };',
    'let g: Vec<_> = p.iter().chain(p.iter().rev()).collect();',
  ]),
  ['local M = { p = {1, 2, 5} }\nfor i = 1, 3 do M.p[7 - i] = M.p[i] end', LINE_2],
  ['struct s f = { .p = {1, 2, 5} };\nvoid g() { f.p[1] = 7; }', LINE_2],
  ...after('local p = {1, 2, 5}', LINE_2, [
    'for i = 2, 1, -1 do p[#p + 1] = p[i] end',
    'table.insert(p, 2)',
    'for i, v in ipairs(p) do\n  g[i] = v\n  g[7 - i] = v\nend',
    'for i = 1, 3 do g[7 - i] = p[i] end',
  ]),
  ['l = [1, 2]\nc = [5]\ntaps = l + c + l[::-1]', /Line 3/],
]);

family('a list that is only used', [
  ...after(
    'p = [1, 2, 5]',
    [1, 2, 5],
    ['self.taps = self.p', 'self.p = other()', 'y = lfilter(self.p, 1, x)'],
  ),
  ['s = [1, 2, 5]\nself.s = other()', [1, 2, 5]],
  ...after(
    'short p[3] = {1, 2, 5};',
    [1, 2, 5],
    [
      'void f() { s->p[i] = p[i]; }',
      'void f() { s.p[i] = p[i]; }',
      'void f() { short c = p[k]; y[n - k] = c * x[n]; }',
      'void f() { for (short c : p) y += c * x[n - k++]; }',
      'void f() { const short *c = p; y += *c++ * *x--; }',
      'int f(int k) { return p[N - 1 - k] * x[k]; }',
      'int f(int k) { return p[k - offset]; }',
      'void f() { y += x[i] * p[k >= N ? k - N : k]; }',
    ],
  ),
  ['h = [1 2 5];\nq = int16(round(h * 2^12));', [1, 2, 5]],
  ['h = np.array([1, 2, 5])\nq = np.round(h * 2**12).astype(int)', [1, 2, 5]],
  ...after(
    'h = [1, 2, 5]',
    [1, 2, 5],
    [
      'n = len(h)',
      'num_taps = len(h)',
      'w, r = signal.freqz(h)',
      'y = signal.lfilter(h, 1, x)',
      'y = np.convolve(x, h)',
      'y = run(h, x)',
      'y = np.dot(h[::-1], x)',
      'acc += h[k] * x[n - k]',
      'y[n] = h[0] * x[n] + h[1] * x[n - 1]',
      'taps = np.array(h)',
      'assert h == h[::-1]',
      'plt.plot(h)',
      'for v in h: print(v)',
      'for k, c in enumerate(h):\n    y[n] += c * x[n - k]',
    ],
  ),
  ...after(
    'const short h[3] = {1, 2, 5};',
    [1, 2, 5],
    [
      'int f() { for (i = 0; i < 3; i++) acc += h[i] * x[i]; return h[0] == 1; }',
      'void f() { y[n] = h[0] * x[n]; c[i] = h[i]; memcpy(c, h, 6); }',
      'void f() { const short *h = other; int h = 3; init(&s, 3, h); }',
    ],
  ),
  ['l = [1 2];\ng = [3 4];\nm = [l; g];', [3, 4], { set: 1 }],
]);

const HEADER = '0.5 // Peak value before normalisation\n1 // Peak index\n3 // Response length\n';

family("a measuring tool's header", [
  ['# number of taps\n3\n# coefficients\n-3\n19\n40', [-3, 19, 40]],
  ['# number of taps\n4\n# coefficients\n-3\n19\n40', /calls for 4/],
  ['# sample rate\n48000\n# taps\n0.125\n0.5', /Line 2/],
  ['# first tap\n3\n# the others\n-3\n19', [3, -3, 19]],
  ['48000\n0.125\n0.5\n-0.25', /rate/],
  ['48000.0\n0.125\n0.5\n-0.25', [48000, 0.125, 0.5, -0.25]],
  [
    `* Dated: 2 May\n${HEADER}75.0 // Data offset (dB)\n* Data start\n0.25\n1\n-0.5`,
    [0.25, 1, -0.5],
  ],
  [`${HEADER}0.25\n1\n-0.5`, [0.25, 1, -0.5]],
  [`${HEADER}0.25\n1`, /3 values/],
  ['48000 # sample rate\n2 # number of taps\n5\n7', [5, 7]],
  ['48000 # sample rate\n5\n7', /Line 1/],
  ['0\n0.0208\n3\n0.25\n1\n-0.5', /line 3 .* count/],
  ['5 // first tap\n9 // peak value\n5', [5, 9, 5]],
]);

family('binary fractions and signed digits', [
  ['["+0-", "+000+0", "-0+"]', [3, 34, -3]],
  ['h[0] = +0-\nh[1] = -00+', [3, -7]],
  ['decimal,binary\n3,0011\n-5,1011', /--radix 2/, { set: 1 }],
  ['decimal,binary\n3,0011\n-5,1011', [3, -5], { set: 0 }],
  ['0.0011\n0.1001\n0.0101', /binary fraction.*--radix/],
  ['0.0011\n0.1001', [0.0011, 0.1001], { radix: 10 }],
  ['0.1\n1.0\n0.01', [0.1, 1, 0.01]],
  ['0.011,1.101,0.1', [0.375, -0.375, 0.5], { radix: 2 }],
  ['-0.011\n1.1\n.01', [-0.375, 1.5, 0.25], { radix: 2 }],
  ['n,h\n0,0.11\n1,0.01', [0.75, 0.25], { radix: 2 }],
  ['radix=2;\ncoefdata=0.11,1.11;', [0.75, -0.25]],
  ['0.8\n0.C', /fraction/, { radix: 16, wordWidth: 8 }],
  ['+0-,0,-000,+,--0+', [3, 0, -8, 1, -11]],
  ['# CSD\n0.+0-\n-.00+', [0.375, -0.875]],
  ['n,csd\n0,+0-\n1,-0+', [3, -3]],
  ['b,+0-,+00\na,+,0', [3, 4]],
  ['+0-\n12', /Line 2 .* signed digits/],
  ['-0\n+0.5', [0, 0.5]],
  ['1.11_01\n0.10_01', [-0.1875, 0.5625], { radix: 2 }],
  ['0b1.1101\n0b0.1001', [-0.1875, 0.5625], { radix: 2 }],
  ['0b1.1101\n0b0.1001', /binary fraction.*--radix 2/],
]);

const WEIGHTS = 'w_t w[6] = {1, 2, 3, 4, 5, 6};';
const BY_ROWS = [
  [1, 2, 3],
  [4, 5, 6],
];

family('flat lists that are tables', [
  [
    `//Numpy array shape [3, 2]\n//Min 1\n#ifndef S\nw_t w[6];\n#else\n${WEIGHTS}\n#endif`,
    [
      [1, 3, 5],
      [2, 4, 6],
    ],
    table,
  ],
  [`//Numpy array shape [3, 2]\n${WEIGHTS}`, /2 sets/],
  [`//Numpy array shape [6]\n${WEIGHTS}`, [1, 2, 3, 4, 5, 6], table],
  [`//Numpy array shape [4, 2]\n${WEIGHTS}`, /line 1/, table],
  [`//Numpy array shape [3, 2, 1, 1]\n${WEIGHTS}`, /no matrix/, table],
  [`/* shape: (2, 3) */\n${WEIGHTS}`, BY_ROWS, table],
  ['# shape = 2x3\n1\n2\n3\n4\n5\n6', BY_ROWS, table],
  ['{"shape": [2, 3], "coefs": [1, 2, 3, 4, 5, 6]}', BY_ROWS, table],
  ['{"rows": 2, "cols": 3, "data": [1, 2, 3, 4, 5, 6]}', BY_ROWS, table],
  ['int w[ROWS * COLS] = {1, 2, 3, 4, 5, 6};', /--sets/, table],
  [`/* torch.Size([2, 3]) */\n${WEIGHTS}`, BY_ROWS, table],
  [`${WEIGHTS} // shape: [2][3]`, BY_ROWS, table],
  [`#define W_COLS 3\n#define W_ROWS 2\n${WEIGHTS}`, BY_ROWS, table],
  [`#define W_COLS 3\n#define W_ROWS 2\n${WEIGHTS}`, [1, 2, 3, 4, 5, 6]],
  ['# rows=2 cols=3\n1 2 3 4 5 6', BY_ROWS, table],
  [`int w_shape[] = {2, 3};\n${WEIGHTS}`, BY_ROWS, table],
  ['{"weights": [1, 2, 3, 4, 5, 6], "weights_shape": [2, 3]}', BY_ROWS, table],
  ['{"coefs": [1, 2, 3, 4, 5, 6], "w_shape": [2, 3]}', BY_ROWS, table],
  ['{"taps": [4, 5, 6], "input_shape": [1, 28, 28]}', [4, 5, 6]],
  ['{"taps": [4, 5, 6], "taps_shape": [3]}', [4, 5, 6]],
  ['w = np.array([1, 2, 3, 4, 5, 6]).reshape(2, 3)', BY_ROWS, table],
  ['w = np.array([1, 2, 3, 4, 5, 6], dtype=np.int8).reshape((-1, 3))', BY_ROWS, table],
  ['w = np.reshape([1, 4, 2, 5, 3, 6], (3, 2)).T', BY_ROWS, table],
  ['w = reshape([1 4 2 5 3 6], 2, 3);', BY_ROWS, table],
  ["w = reshape([2 4 6 8 10 12], [3 2])' / 2;", BY_ROWS, table],
  ['w = np.array([1, 2, 3, 4, 5, 6]).reshape(2, 2)', /line 1/, table],
  ['w = np.array([1, 2, 3, 4, 5, 6]).reshape(2, 3, order="A")', /line 1/, table],
  ['w = np.array([1, 4, 2, 5, 3, 6]).reshape((2, 3), order="F")', BY_ROWS, table],
  ['w = np.array([1, 2, 3, 4, 5, 6])\ny = w.reshape(2, 3) @ x', /Line 2.*--sets/, table],
  ['shape = (3, 2)\nw = np.array([1, 4, 2, 5, 3, 6])\nm = w.reshape(shape).T', /by rows or/, table],
  ['{"kernel_size": [2, 3], "taps": [1, 2, 3, 4, 5, 6]}', [1, 2, 3, 4, 5, 6]],
  ['{"size": [2, 3], "data": [1, 2, 3, 4, 5, 6]}', BY_ROWS, table],
  ['{"in_features": 3, "out_features": 2, "w": [1, 2, 3, 4, 5, 6]}', /2×3.*--sets/, table],
  ['{"shape": [2, 3], "row_major": false, "data": [1, 4, 2, 5, 3, 6]}', BY_ROWS, table],
  ['# shape (2, 3), column by column\n1 4 2 5 3 6', BY_ROWS, table],
  [`// shape (2, 3)\n${WEIGHTS}\nint f() { return w[c * ROWS + r]; }`, /by rows or/, table],
  ['radix=10;\ncoefficient_sets=2;\ncoefdata=1,2,3,4;', /Line 2.*--sets 2/],
  ['; 2 filters, 2 taps each\nradix=10;\ncoefdata=1,2,3,4;', /Line 1.*--sets 2/],
  ['; Number of taps: 2\nradix=10;\ncoefdata=1,2,3,4;', /Line 1.*--sets 2/],
  ['; Taps per phase: 2\nradix=10;\ncoefdata=1,2,3,4;', [1, 2, 3, 4]],
  ['; Filter Length : 4\n; Filter 1\nradix=10;\ncoefdata=1,2,3,4;', [1, 2, 3, 4]],
  ['radix=10;\ncoefdata=\n; set 0\n1,2,\n; set 1\n3,4;', /Line 3.*--sets 2/],
  ['h = np.array([1, 2, 3]).reshape(-1, 1)', [1, 2, 3]],
  ['w = reshape([1 2 3; 4 5 6], 3, 2);', /line 1/, table],
  ['int pulse_shape[] = {1, 3, 1};\nint h[] = {4, 5, 6};', /2 sets/],
  ['# shape (2, 3), column-major\n1 4 2 5 3 6', BY_ROWS, table],
  ['{"shape": [2, 3], "fortran_order": true, "data": [1, 4, 2, 5, 3, 6]}', BY_ROWS, table],
  ['{"shape": [2, 3], "fortran_order": false, "data": [1, 2, 3, 4, 5, 6]}', BY_ROWS, table],
  ['# shape (2, 3), row-major, not column-major\n1 2 3 4 5 6', /by rows or by columns/, table],
  [`// a 2x3 matrix\n${WEIGHTS}`, /Line 1.*--sets/, table],
  [`${WEIGHTS}\ncv::Mat m(2, 3, CV_32S, w);`, /Line 2.*--sets/, table],
  [`// a 2x3 matrix\n${WEIGHTS}`, BY_ROWS, { ...table, sets: 2 }],
  ['int weights[] = {2, 3, 5, 7, 11, 13};', [2, 3, 5, 7, 11, 13], table],
  ['; Number of coefficient sets: 2\nradix=10;\ncoefdata=1,2,3,4;', /Line 1.*--sets 2/],
  ['; Number of coefficient sets: 2\nradix=10;\ncoefdata=1,2,3,4;', [3, 4], { sets: 2, set: 1 }],
  ['int w[ROWS * COLS] = {1, 2, 3, 4, 5, 6};', BY_ROWS, { ...table, sets: 2 }],
  ['1\n2\n3\n4\n5\n6', [5, 6], { sets: 3, set: 2 }],
  ['1, 2, 3, 4,\n5, 6', [4, 5, 6], { sets: 2, set: 1 }],
  ['1 2 3\n4 5 6', [4, 5, 6], { sets: 2, set: 1 }],
  ['1 2 3\n4 5 6', /table of 2 rows/, { sets: 3, set: 1 }],
  ['1 2 3', [1, 2, 3], { sets: 1, set: 0 }],
  ['1 2 3', [2], { sets: 3, set: 1 }],
  ['1 2 3 4', /2 sets.*--set/, { sets: 2 }],
  ['1 2 3 4', /does not divide/, { sets: 3, set: 0 }],
  ['1 2 3 4', /0 to 1/, { sets: 2, set: 2 }],
  ['1 2 3 4', /--sets/, { set: 1 }],
  ['radix=10;\nnumber_of_taps=2;\ncoefdata=1,2,3,4;', /--sets 2/],
  ['radix=10;\nnumber_of_taps=2;\ncoefdata=1,2,3,4;', [3, 4], { sets: 2, set: 1 }],
]);

describe('symmetric runs', () => {
  it('are remarked on, unless the whole list is symmetric', () => {
    expect(read('radix=10;coefdata=1,5,1,2,0,-2,3,7,3;').notes.join()).toMatch(/--sets 3/);
    expect(read('1,5,1,1,5,1').notes).toEqual([]);
    expect(read('1,5,1,0,0,0').notes).toEqual([]);
  });
});

it('remarks on numbers that may be a size', () => {
  expect(read(`// 2x3\n${WEIGHTS}`, table).notes.join()).toMatch(/may be a matrix/);
  expect(read('2 2\n5 -3\n7 11', table).notes.join()).toMatch(/the table's size/);
});

it('remarks on a list that is named as a half', () => {
  expect(read('# Only the first half.\n1 2 5').notes.join()).toMatch(/half of a filter/);
  expect(read('int half_taps[] = {1, 2, 5};').notes.join()).toMatch(/half of a filter/);
  expect(read('int h[(N + 1) / 2] = {1, 2, 5};').notes.join()).toMatch(/half of a filter/);
  const folded = 'int h[] = {1, 2, 5};\nvoid f() { y += h[i] * (x[i] + x[N - 1 - i]); }';
  expect(read(folded).notes.join()).toMatch(/half of a filter/);
  expect(read('int halfBand[] = {1, 2, 5};').notes.join()).not.toMatch(/half of/);
});

family('names that mislead', [
  ['short shape[] = {1, 2, 1};', [1, 2, 1]],
  ['float passband[] = {0.1, 0.5, 0.1};', [0.1, 0.5, 0.1]],
  ['int shape[] = {-1, 4, -1};\nint other[] = {3, 4};', /"shape".*"other"/],
  ['int size[] = {8, 8};\nfloat bands[] = {0, 0.2, 0.3, 1};\nint h[] = {3, 4};', [3, 4]],
  ['low_complexity_t h[] = {3, 4};', [3, 4]],
  ['1\nnext\ni', /"next" on line 2/],
  ['1\nx2i\n3', /no number/],
  ['int h_re[] = {1, 2};\nint h_im[] = {3, 4};', /--set.*complex/],
  ['int h_re[] = {1, 2};\nint h_im[] = {3, 4};\nint g[] = {5, 6};', [5, 6], { set: 2 }],
  ['re,im\n1,2\n3,4', /complex/, table],
]);

family('padded indices and empty columns', [
  ['  9:    3\n 10:   -8\n 11:   14', [3, -8, 14]],
  ['0: 3\n2: -8\n3: 14', /line 2/],
  ['int h[] = { [ 0] = 3, [ 1] = -8, 14 };', [3, -8, 14]],
  ['int h[] = { [1] = 3, [2] = -8 };', /out of order/],
  ['h = zeros(1,3);\nh( 1) = 3;\nh( 2) = -8;\nh( 3) = 14;', [3, -8, 14]],
  ['h = zeros(1,3);\nh(1) = 3;\nh(2) = -8;', /calls for 3/],
  ['float h[2];\nvoid init(void) {\n  h[ 0] = 0.5f;\n  h[ 1] = -8.0f;\n}', [0.5, -8]],
  ['void init(void) {\n  h[1] = 0.5f;\n  h[2] = -8.0f;\n}', /line 2/],
  [
    Array.from({ length: 11 }, (_, at) => `h(${String(at + 1).padStart(3)}) = ${at - 4};`).join(
      '\n',
    ),
    [-4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6],
  ],
  ['h[ 9] =  0.5\nh[10] = -1', [0.5, -1]],
  ['h[9 ] = 5\nh[10] = 6', [5, 6]],
  ['tap  9: 5\ntap 10: 6', [5, 6]],
  ['h[ 0] = 5,\nh[ 1] = 6,', [5, 6]],
  ['H( 1) = 0.25 = H( 3)\nH( 2) = 0.5 = H( 2)', /line 1/],
  ['m[0][0] = 5\nm[0][1] = 6', /line 1/],
  ['5,\n6,\n7,', [5, 6, 7]],
  ['5;;\n6;;\n7;;', [5, 6, 7]],
  ['"5",""\n"6",""', [5, 6]],
  ['h,\n5,\n6,', [5, 6]],
  ['h,note\n5,\n6,', [5, 6]],
  ['n,h,\n0,5,\n1,6,', [5, 6]],
  ['n,h,note\n0,5,\n1,6,', [5, 6]],
  ['0,5,\n1,6,\n2,7,', [5, 6, 7]],
  [
    'x,y,note\n1,2,\n3,4,',
    [
      [1, 2],
      [3, 4],
    ],
    table,
  ],
  ['0.5,\n-0.25,\n1,\n', [0.5, -0.25, 1]],
  ['0,5;\n-0,25;\n1;\n', [0.5, -0.25, 1]],
  ['5\t\n6\t\n', [5, 6]],
  ['n\th\tnote\n0\t5\t\n1\t6\t', [5, 6]],
  ['h[ 9]  5\nh[10]  6', [5, 6]],
  ['h( 1) = 0.5 + j* 0.25;\nh( 2) = 0.5 + j* 0.5;', /complex/],
]);

family('files from spreadsheets, web pages and terminals', [
  ['#DIV/0!\n0011\n0101', /"#DIV\/0!" on line 1/, { radix: 2 }],
  ['+0-\n#NAME?\n-0+', /"#NAME\?" on line 2/],
  ['n,csd,note\n0,+0-,outer\n1,+00,centre', [3, 4]],
  ['h\n0.11\n0.01', [0.75, 0.25], { radix: 2 }],
  [`${HEADER.replaceAll(' ', '\u00a0')}0.25\n1\n-0.5`, [0.25, 1, -0.5]],
  ["module m(input a); assign c = a == 0 ? 8'sd3 : a == 1 ? 8'sd4 : 0; endmodule", [3, 4]],
  ['localparam int H [2] = \u2019{8\u2019sd3, 4};', [3, 4]],
  ['\x1b[1;32mh = [3 4];\x1b[0m', [3, 4]],
]);

family('Rust and Lua', [
  ['const H: [i16; 2] = [-1_031i16, 0xD4];', [-1031, 212]],
  ['const H: [i16; 2] = [0xFFE1u16 as i16, 0x00D4];', [-31, 212]],
  ['const H: [i16; 2] = [0xFFE1u16 as i8, 0x00D4];', /line 1/],
  ["pub static H: &'static [f32] = &[0.5_f32, -1.0 / 4.0, 1e0];", [0.5, -0.25, 1]],
  [
    'const N: usize = 2;\n#[rustfmt::skip]\nconst H: [i32; N] = [\n  1_000, // 9\n  -2i32,\n];\nfn f() { let mut z = [0; N]; }',
    [1000, -2],
  ],
  [
    'const M: [[i16; 2]; 2] = [[1, 2], [3, 4]];',
    [
      [1, 2],
      [3, 4],
    ],
    table,
  ],
  ['const H: [i16; 2] = [0x7F, -0x03];', [127, -3]],
  ['const H: [f32; 2] = [0.125 as f32, -2 as f32];', [0.125, -2]],
  ['const H: [i16; 3] = [1, 2];', /3 values/],
  ['const H: [i16; 2] = [1, 7 / 2];', /"7 \/ 2"/],
  ['const H: [i16; 2] = [1, 2].map(twice);', /line 1/],
  ['-- {9}\nlocal h = {\n  1, --[[ 9, ]] -2;\n  1/4,\n}\nreturn h', [1, -2, 0.25]],
  ['return {1, 2}', [1, 2]],
  ['taps = {1, 2}', [1, 2]],
  ['local M = {}\nM.taps = {[1] = 5, [2] = 6}', [5, 6]],
  ['local h = {[1] = 5, [3] = 6}', /out of order/],
  ['local f = { name = "low", fs = 48000, taps = {1, 2} }', [1, 2]],
  [
    'local m = {{1, 2}, {3, 4}}',
    [
      [1, 2],
      [3, 4],
    ],
    table,
  ],
  ['local h = {1, 2', /cut short/],
  ['local h = radio.types.Float32.vector_from_array({0.5, -2})\nlocal f = fir(h)', [0.5, -2]],
  ['local h = torch.Tensor{1, 2}', [1, 2]],
  ['local M = {}\nM.h = given or {1, 2}', [1, 2]],
  ['local M = {}\nlocal h = unfold({1, 2, 5})', LINE_2],
  ['local M = {}\nM.h = unfold{1, 2, 5}', LINE_2],
]);
