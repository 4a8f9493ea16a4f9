import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { decodeCoefficients } from './decode.ts';
import { readCoefficients } from './read.ts';

const folder = new URL('../../../examples/coefficients/', import.meta.url);
const read = (text, options = {}) => readCoefficients(text, 'f', { wants: 'list', ...options });
const integersOf = (text, options) =>
  read(text, options).rows.map((row) =>
    row.map(({ numerator, denominator }) => Number(numerator / denominator)),
  );

const word = (tap, radix) => (tap & 0xfff).toString(radix).padStart(radix === 2 ? 12 : 3, '0');
const lines = (taps, write) => taps.map(write).join('\n');

/** Writers of formats that show where they end. */
const CLOSED = {
  coe: (taps) =>
    `radix=16;\ncoefficient_width=12;\ncoefdata=${taps.map((tap) => word(tap, 16)).join(',\n')};`,
  mif: (taps) =>
    `WIDTH=12;\nDEPTH=${taps.length};\nDATA_RADIX=BIN;\nCONTENT BEGIN\n${lines(taps, (tap, at) => `${at.toString(16)} : ${word(tap, 2)};`)}\nEND`,
  c: (taps) =>
    `const short h[${taps.length}] = {\n${lines(taps, (tap, at) => `${tap}, /* ${at} */`)}}`,
  json: (taps) => JSON.stringify({ rate: 48000, taps }, null, 1),
  matlab: (taps) => `h = [${taps.join(' ... next\n')}]`,
  numpy: (taps) => `[${taps.map((tap) => `np.int64(${tap})`).join(', ')}]`,
};
const OPEN = {
  spreadsheet: (taps) => `Try 2\nn;value\n${lines(taps, (tap, at) => `${at};${tap},0`)}`,
  gnuRadio: (taps) => `restype,fir\nntaps,${taps.length}\ntaps,${taps}`,
  fcf: (taps) => `% Filter Length : ${taps.length}\nNumerator:\n${taps.join('\n')}`,
};
const tap = fc.integer({ min: -2048, max: 2047 });
const taps = fc.array(tap, { minLength: 7, maxLength: 20 });

describe('written files', () => {
  it.each(Object.entries({ ...CLOSED, ...OPEN }))('%s gives its taps back', (_, write) => {
    fc.assert(
      fc.property(taps, fc.constantFrom('\n', '\r\n', '\r'), (values, end) => {
        expect(integersOf(write(values).replaceAll('\n', end))).toEqual([values]);
      }),
    );
  });

  it.each(Object.entries(CLOSED))('%s is refused wherever it is cut', (_, write) => {
    const text = write([-3, 0, 19, -47, 154, 395, 2]);
    for (let length = 0; length < text.length; length++) {
      expect(() => read(text.slice(0, length)), text.slice(0, length)).toThrow(InputError);
    }
  });

  it('plain rows give their numbers under any spacing and comments', () => {
    const rows = fc
      .integer({ min: 1, max: 4 })
      .chain((width) =>
        fc.array(fc.array(tap, { minLength: width, maxLength: width }), { minLength: 1 }),
      );
    const comment = fc.constantFrom(
      '',
      ',',
      ' # h = [1, 2]',
      ' % 3; 4',
      '// {5}',
      '\n\n# radix=16;',
    );
    const isDoubtful = (values, gap) =>
      gap === ',' && values.every((row) => row.length === 2 && row[0] === 0);
    fc.assert(
      fc.property(
        rows,
        fc.constantFrom(' ', ',', ', ', '\t', ' \t\t'),
        comment,
        (values, gap, end) => {
          fc.pre(!isDoubtful(values, gap));
          const text = lines(values, (row) => row.join(gap) + end);
          expect(integersOf(text, { wants: 'table' })).toEqual(
            values[0].length > 1 ? values : [values.flat()],
          );
        },
      ),
      { numRuns: 500 },
    );
  });
});

describe('mangled files', () => {
  const samples = readdirSync(folder)
    .filter((name) => name !== 'expected.json')
    .map((name) => readFileSync(new URL(name, folder), 'latin1'));
  const marks = [
    ...'[]{}(),;:=\n\t "\'#%@*/-.0x|\0\xff',
    '...',
    '/*',
    '1e400',
    'a,',
    'END',
    '\nb =\n',
  ];
  const edit = fc.record({
    at: fc.nat(),
    cut: fc.constantFrom(0, 0, 1, 5, 40),
    put: fc.constantFrom('', ...marks),
  });
  const options = fc.record({
    wants: fc.constantFrom('list', 'table'),
    radix: fc.constantFrom(undefined, undefined, undefined, 2, 10, 16),
    wordWidth: fc.constantFrom(undefined, undefined, undefined, 1, 16),
    set: fc.constantFrom(undefined, undefined, 0, 1),
  });
  const apply = (text, { at, cut, put }) => {
    const start = at % (text.length + 1);
    return text.slice(0, start) + put + text.slice(start + cut);
  };

  it('give even rows of numbers, or a refusal', () => {
    const file = fc.tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 5 }));
    fc.assert(
      fc.property(file, options, ([sample, edits], given) => {
        let rows;
        try {
          const bytes = Buffer.from(edits.reduce(apply, sample), 'latin1');
          ({ rows } = read(decodeCoefficients(bytes, 'f'), given));
        } catch (error) {
          if (error instanceof InputError) return;
          throw error;
        }
        expect(rows.every((row) => row.length > 0 && row.length === rows[0].length)).toBe(true);
        expect(rows.flat().every(({ denominator }) => denominator > 0n)).toBe(true);
        if (given.wants === 'list') expect(rows).toHaveLength(1);
      }),
      { numRuns: 5000 },
    );
  });
});

describe('limits', () => {
  it('admit the largest matrix', () => {
    const matrix = Array.from({ length: 256 }, (_, row) =>
      Array.from({ length: 256 }, (_, at) => at - row),
    );
    expect(integersOf(JSON.stringify(matrix), { wants: 'table' })).toEqual(matrix);
  });

  it.each([
    ['', '[', ']'],
    ['{"taps": ', '[', ']}'],
    ['', '{"a": ', '}'],
    ['h = [1, ', '(', ')'],
    ['int h[] = ', '{', '}'],
    ['constant h : t := ', '(', ')'],
    ['localparam h = ', "'{", '}'],
    ['const H: [i16; 2] = ', '[', ']'],
    ['local h = ', '{', '}'],
  ])('refuse %j and deep %j', (start, opener, closer) => {
    const text = `${start}${opener.repeat(9000)}1${closer.repeat(9000)};`;
    expect(() => read(text)).toThrow(/limit of 100 levels/);
  });

  it('refuse a range that stands for too many values', () => {
    expect(() => read('constant h : t := (0 to 999999999 => 1, 5 => 2);')).toThrow(/limit/);
  });

  it('refuse one tap too many', () => {
    expect(read('1\n'.repeat(LIMITS.length)).rows[0]).toHaveLength(LIMITS.length);
    expect(() => read('1\n'.repeat(LIMITS.length + 1))).toThrow(/limit/);
  });

  it.each([
    ['', '1\n'],
    ['', '1,'],
    ['h = [', '1 '],
    ['radix=10;coefdata=', '1,'],
  ])('refuse the largest file of %j and %j', (start, unit) => {
    expect(() => read(start + unit.repeat(LIMITS.fileBytes / unit.length))).toThrow(/limit/);
  });
});
