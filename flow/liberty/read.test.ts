import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../generators/errors.ts';
import { scratchFolder } from '../../testing/hardware.ts';
import { findLibrary } from '../measure/cells/library-file.ts';
import { loadTarget } from '../targets.ts';
import { parseExpression, truthTableOf } from './expression.ts';
import { parseLibrary } from './parse.ts';
import { readLibrary } from './read.ts';
import { lookUp } from './table.ts';

const TINY = join(import.meta.dirname, 'tiny.fixture.lib');
const text = readFileSync(TINY, 'utf8');
const tiny = readLibrary(TINY);
const pinOf = (library, cell, name) =>
  library.cells.get(cell).pins.find((pin) => pin.name === name);
const lineOf = (words) => text.slice(0, text.indexOf(words)).split('\n').length;

async function stored(bytes) {
  const path = join(await scratchFolder(), 'cells');
  writeFileSync(path, bytes);
  return path;
}

describe('a library', () => {
  it('is in ns, pF, pJ, mW and V', () => {
    const output = pinOf(tiny, 'INV', 'Y');
    expect(tiny).toMatchObject({ name: 'tiny', voltage: 2, parts: [{ text }] });
    expect(tiny.cells.get('INV').leakage).toBeCloseTo(0.0005, 12);
    expect(pinOf(tiny, 'INV', 'A').capacitance).toBeCloseTo(0.003, 12);
    expect(pinOf(tiny, 'BUF', 'A').edgeCapacitance.fall).toBeCloseTo(0.002, 12);
    expect(output.maxCapacitance).toBeCloseTo(0.05, 12);
    expect(lookUp(output.arcs[0].slew.rise, {})).toBeCloseTo(0.04, 12);
    expect(lookUp(output.powers[0].energy.rise, { load: 0.005 })).toBeCloseTo(0.009, 12);
  });

  it('has tables that are read between and beyond their points', () => {
    const { rise, fall } = pinOf(tiny, 'INV', 'Y').arcs[0].delay;
    expect(lookUp(rise, { load: 0.005, slew: 0.025 })).toBeCloseTo(0.035, 12);
    expect(lookUp(fall, { load: 0.015, slew: 0.1 })).toBeCloseTo(0.055, 12);
    expect(lookUp(fall, { load: 0.03, slew: -0.05 })).toBeCloseTo(0.1, 12);
  });

  it('has functions, storage and flags', () => {
    const namesWith = (key) =>
      [...tiny.cells.values()].filter((cell) => cell[key]).map(({ name }) => name);
    expect(truthTableOf(pinOf(tiny, 'FA', 'CO').function, ['A', 'B', 'C'])).toBe(0xe8n);
    expect(pinOf(tiny, 'FA', 'S').arcs.map((arc) => arc.relatedPin)).toEqual(['A', 'B', 'C']);
    expect(pinOf(tiny, 'TBUF', 'Y').threeState).toMatchObject({ kind: 'not' });
    expect(tiny.cells.get('DFFNRS').flipFlop).toMatchObject({
      state: 'IQ',
      preset: { name: 'S' },
      underBoth: ['L', 'L'],
    });
    expect(namesWith('sequential')).toEqual(['DFFQN', 'DFFE', 'DFFNRS', 'LATCH']);
    expect(['latch', 'dontUse', 'special'].map(namesWith)).toEqual([['LATCH'], ['WIDE'], ['PAD']]);
  });

  it('is read once, and again when its file changes', async () => {
    const path = await stored(text);
    const first = readLibrary(path);
    expect(readLibrary(path)).toBe(first);
    writeFileSync(path, text.replace('(tiny)', '(changed)'));
    expect(readLibrary(path).name).toBe('changed');
    expect(readLibrary(path).hash).not.toBe(first.hash);
  });

  it.for([
    ['gzipped', gzipSync(text)],
    ['with Windows line ends and a byte-order mark', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('is the same %s', async ([, bytes]) => {
    expect(readLibrary(await stored(bytes))).toEqual(tiny);
  });

  it.for([
    ['without semicolons at the ends of lines', text.replace(/;$/gm, '')],
    ['with comments after values', text.replace(/;$/gm, ' /* a; b */ ;')],
    ['with numbers in other spellings', text.replace('"10, 30"', '"+10. .3E2"')],
  ])('has the same cells %s', ([, variant]) => {
    expect(parseLibrary(variant, 'variant').cells).toEqual(tiny.cells);
  });
});

it.for([
  ['a b + c', (a, b, c) => (a & b) | c],
  ['a | b & c', (a, b, c) => a | (b & c)],
  ['a * b ^ c', (a, b, c) => a & (b ^ c)],
  ["!a b' + (a + c)''", (a, b, c) => (~a & ~b) | a | c],
  ['(a)(b)!c + 0', (a, b, c) => a & b & ~c],
])('the expression %s has the precedence of liberty', ([source, expected]) => {
  const table = truthTableOf(parseExpression({ values: [source] }), ['a', 'b', 'c']);
  for (let row = 0; row < 8; row++) {
    expect(Number(table >> BigInt(row)) & 1).toBe(expected(row, row >> 1, row >> 2) & 1);
  }
});

describe('a bad file', () => {
  it.for([
    ['area : 9;', 'area : nine;', 'area has "nine" for a number'],
    ['area : 9;', 'area : 0x9;', 'area has "0x9" for a number'],
    ['area : 9;', 'area : 9,5;', 'area is "9,5", not one number'],
    ['area : 9;', 'area 9;', '"9;" stands where ":" or "(" after "area" should be'],
    ['"1ps"', '"1 fortnight"', 'time_unit is "1 fortnight", not like 1ns'],
    ['"A ^ B ^ C"', '"A ^ (B"', 'function "A ^ (B" is no Boolean expression'],
    ['"A ^ B ^ C"', '"A ^ Z"', 'function names "Z", which is no pin of "FA"'],
    ['"4, 14"', '"4, 14, 24"', 'rise_power has 3 values for 2 places'],
    ['"0, 10, 20"', '"0, 20, 10"', 'index_1 is not a list of rising numbers'],
    ['rise_power (by_load)', 'rise_power (other)', 'there is no template "other"'],
    ['cell (BUF)', 'cell (INV)', 'a second cell is "INV"'],
    ['area : 9;', 'include_file (adder.lib);', 'include_file is not followed'],
    ['area : 9;', 'g () {'.repeat(100_000), 'groups are nested more than 64 deep'],
    ['"A ^ B ^ C"', `"${'('.repeat(100_000)}"`, 'function "(((('],
  ])('is refused with the line and the cause, case %#', ([right, wrong, cause]) => {
    const parse = () => parseLibrary(text.replace(right, wrong), 'bad.lib');
    expect(parse).toThrow(InputError);
    expect(parse).toThrow(`bad.lib, line ${lineOf(right)}: ${cause}`);
  });

  it.for([
    ['empty', ' \n', 'is empty'],
    [
      'cut short',
      text.slice(0, text.indexOf('area : 9')),
      `line ${lineOf('cell (FA)')}: the file ends inside the group "cell (FA)"`,
    ],
    ['a gzip that is cut short', gzipSync(text).subarray(0, 500), 'unexpected end of file'],
    ['of another kind', 'module top(input a);', 'line 1: "top(input a);" stands where'],
    ['without cells', 'library (none) { }', 'has no cells'],
    ['without a unit', text.replace(/capacitive_load_unit.*/, ''), 'needs a capacitive_load_unit'],
    ['a swollen group', gzipSync(`library (x) {${'a:1;'.repeat(200_000)}}`), '100000 statements'],
    ['a swollen value', gzipSync(`library (x) { a : "${'1'.repeat(2 ** 20)}"; }`), 'characters'],
    ['a swollen list', gzipSync(`library (x) { a (${'1,'.repeat(2 ** 20)}); }`), 'characters'],
    [
      'swollen throughout',
      gzipSync(`library (x) {${`a (${'1,'.repeat(999)});`.repeat(8001)}}`),
      '8000000 names and values',
    ],
    [
      'too large unzipped',
      Buffer.concat(Array(257).fill(gzipSync(Buffer.alloc(2 ** 20)))),
      'limit of 256 MB',
    ],
  ])('is refused where it is %s', async ([, bytes, cause]) => {
    const path = await stored(bytes);
    expect(() => readLibrary(path)).toThrow(InputError);
    expect(() => readLibrary(path)).toThrow(cause);
  });

  it('is refused where it is missing, or a folder', async () => {
    const folder = await scratchFolder();
    expect(() => readLibrary(join(folder, 'none.lib'))).toThrow('no such file');
    expect(() => readLibrary(folder)).toThrow('is not a file');
  });

  it('is never taken for a whole one when it is cut', () => {
    const cut = fc.integer({ min: 1, max: text.lastIndexOf('}') });
    fc.assert(
      fc.property(cut, (length) => {
        expect(() => parseLibrary(text.slice(0, length), 'cut')).toThrow(InputError);
      }),
    );
  });

  it('gives finite numbers or an InputError with a line, however it is mangled', () => {
    const junk = fc.oneof(
      fc.constantFrom(
        ...'{}()":;,\\\n!\'',
        '/*',
        '//',
        '',
        '-',
        '1e999',
        '1e308',
        'cell',
        '()',
        '""',
      ),
      fc.string({ unit: 'binary', maxLength: 4 }),
    );
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(12), junk), {
      minLength: 1,
      maxLength: 3,
    });
    const finite = (key, value) => {
      if (typeof value === 'number' && !Number.isFinite(value))
        throw new Error(`${key} is ${value}`);
      return typeof value === 'bigint' ? null : value;
    };
    const property = fc.property(edits, (changes) => {
      let mangled = text;
      for (const [at, count, put] of changes)
        mangled = mangled.slice(0, at) + put + mangled.slice(at + count);
      try {
        JSON.stringify([...parseLibrary(mangled, 'mangled').cells], finite);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^mangled, line \d+: [^\n]+\.$/);
      }
    });
    fc.assert(property, { numRuns: 1000 });
  });
});

const packaged = async (name) => (await findLibrary(loadTarget(name)))?.location ?? 'no file';
const given = (file) => join(process.env.SHIFTADD_LIBERTY ?? 'no folder', file);

describe.for([
  { name: 'osu018', path: await packaged('osu018'), voltage: 1.8 },
  { name: 'osu035', path: await packaged('osu035'), voltage: 3.3 },
  { name: 'sky130', path: given('sky130hd_tt.lib.gz'), voltage: 1.8 },
  { name: 'sg13g2', path: given('sg13g2_typ.lib.gz'), voltage: 1.2 },
])('$name', ({ path, voltage }) => {
  it.skipIf(!existsSync(path))(
    'is read with every cell and area that a search of its text finds',
    () => {
      const library = readLibrary(path);
      const found = library.parts[0].text.matchAll(
        /^\s*cell \("?(\w+)"?\)[^]*?\barea : ([\d.]+)/gm,
      );
      const cells = [...library.cells.values()].map(({ name, area }) => [name, area]);
      expect(cells).toEqual([...found].map(([, name, area]) => [name, Number(area)]));
      expect(library.voltage).toBe(voltage);
    },
  );
});
