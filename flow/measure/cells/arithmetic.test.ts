import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { prefixAdder, rippleAdder } from './adders.ts';
import { isInverted, Logic, nodeOf, not, ONE, ZERO } from './logic.ts';
import { arrayMultiplier, treeMultiplier } from './multipliers.ts';
import { recogniseFullAdders } from './written-adders.ts';

const SOURCES = 5;

/** Reads words when the sources hold the bits of `row`. */
function readerOf({ nodes }, row) {
  const values = [];
  const valueOf = (bit) => values[nodeOf(bit)] ^ Number(isInverted(bit));
  nodes.forEach(({ operation, inputs }, node) => {
    const ones = inputs.reduce((count, bit) => count + valueOf(bit), 0);
    const source = ((2 * row) >> node) & 1;
    const results = { source, and: ones >> 1, or: Math.sign(ones), majority: ones >> 1 };
    values.push(results[operation] ?? ones & 1);
  });
  return (word) => word.reduceRight((value, bit) => 2 * value + valueOf(bit), 0);
}

function withSources(count) {
  const logic = new Logic();
  return { logic, sources: Array.from({ length: count }, () => logic.source()) };
}

function countLive(logic, roots, operation) {
  const readers = logic.countReaders(roots);
  return logic.nodes.filter((node, at) => readers[at] > 0 && node.operation === operation).length;
}

const extended = (word, width) => Array.from({ length: width }, (_, at) => word[at] ?? word.at(-1));
const constant = (value, width) =>
  Array.from({ length: width }, (_, at) => ((value >> at) & 1 ? ONE : ZERO));

// So few sources that constant, repeated and opposite bits meet all the time.
const anyBit = fc.nat(2 * SOURCES + 1);
const anyWord = fc.array(anyBit, { minLength: 1, maxLength: 9 });
const anyConstant = fc.nat(511).map((value) => constant(value, 9));
const anyWidth = fc.integer({ min: 1, max: 12 });

function expectOnEveryRow(logic, result, wanted) {
  const readers = Array.from({ length: 2 ** SOURCES }, (_, row) => readerOf(logic, row));
  expect(readers.map((read) => read(result))).toEqual(
    readers.map((read) => wanted(read) % 2 ** result.length),
  );
}

describe('arithmetic in bits', () => {
  it.for([
    ['ripple', rippleAdder],
    ['prefix', prefixAdder],
  ])('adds by a %s adder', ([, add]) => {
    fc.assert(
      fc.property(anyWord, anyWord, anyBit, anyWidth, (first, second, carry, width) => {
        const { logic } = withSources(SOURCES);
        const [a, b] = [extended(first, width), extended(second, width)];
        const sum = add(logic, a, b, carry);
        expect(sum).toHaveLength(width);
        expectOnEveryRow(logic, sum, (read) => read(a) + read(b) + read([carry]));
      }),
      { numRuns: 300 },
    );
  });

  it.for([
    ['an array', arrayMultiplier],
    ['a tree', treeMultiplier],
  ])('multiplies by %s', ([, multiply]) => {
    fc.assert(
      fc.property(anyWord, fc.oneof(anyWord, anyConstant), anyWidth, (first, second, width) => {
        const { logic } = withSources(SOURCES);
        const [a, b] = [extended(first, width), extended(second, width)];
        expectOnEveryRow(logic, multiply(logic, a, b), (read) => read(a) * read(b));
      }),
      { numRuns: 300 },
    );
  });

  it('spends no adder on the extension of a sign', () => {
    const { logic, sources } = withSources(16);
    const [a, b] = [sources.slice(0, 8), sources.slice(8)].map((word) => extended(word, 32));
    expect(countLive(logic, rippleAdder(logic, a, b, ZERO), 'majority')).toBe(7);
  });

  it('multiplies by a constant with one row for each signed digit but the first', () => {
    const { logic, sources } = withSources(16);
    // 4096 - 256 + 16 + 1
    const product = arrayMultiplier(logic, extended(sources, 32), constant(3857, 32));
    expect(countLive(logic, product, 'majority')).toBeLessThanOrEqual(3 * 16);
  });

  it('has a prefix adder whose depth grows with the logarithm of the width', () => {
    const [short, middle, long] = [16, 32, 64].map((width) => {
      const { logic, sources } = withSources(2 * width);
      const sum = prefixAdder(logic, sources.slice(0, width), sources.slice(width), ZERO);
      return Math.max(...sum.map((bit) => logic.arrivalOf(bit)));
    });
    expect([middle - short, long - middle]).toEqual([2, 2]);
  });
});

describe('a full adder that is written in gates', () => {
  function written(logic, a, b, c) {
    const half = logic.xor(a, b);
    return {
      half,
      outputs: [logic.xor(half, c), logic.or(logic.and(a, b), logic.and(logic.or(a, b), c))],
    };
  }

  it.for([0, 1, 2, 3, 4, 5, 6, 7])('is found with the inputs in %i inverted', (mask) => {
    const { logic, sources } = withSources(3);
    const inputs = sources.map((bit, at) => ((mask >> at) & 1 ? not(bit) : bit));
    const { outputs } = written(logic, ...inputs);
    recogniseFullAdders(logic, outputs);
    expect(outputs.map((bit) => logic.nodes[nodeOf(bit)].operation)).toEqual([
      'parity',
      'majority',
    ]);
    expectOnEveryRow(logic, outputs, (read) => inputs.reduce((sum, bit) => sum + read([bit]), 0));
  });

  it('stays in gates where something else reads one of them', () => {
    const { logic, sources } = withSources(3);
    const { half, outputs } = written(logic, ...sources);
    recogniseFullAdders(logic, [...outputs, half]);
    expect(countLive(logic, outputs, 'majority')).toBe(0);
  });
});
