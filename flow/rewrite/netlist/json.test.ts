import fc from 'fast-check';
import { expect, it } from 'vitest';
import { locate } from './json-lines.ts';
import { parseNetlist, printNetlist } from './json.ts';

const cellIn = (cell) => `{"modules": {\n"m": {\n"cells": {\n"c": ${cell}}}}}`;

it.each([
  ['', /a.json:1: broken JSON \(expected a value, but found the end of the text\)/],
  ['{\n"modules": {\n},\n}', /a.json:4: broken JSON \(expected a name in quotes, but found "}"\)/],
  ['{\n"modules": [1\n 2]}', /a.json:3: broken JSON \(expected "," or "]"/],
  ['{"modules": {}}\n\nx', /a.json:3: broken JSON \(expected the end of the text/],
  ['['.repeat(1e5), /a.json, line 1: .*past the limit of 100 levels/],
  ['[]', /a.json:1: the document has no "modules"/],
  [cellIn('{"connections": {}}'), /a.json:4: modules.m.cells.c has no "type"/],
  [
    cellIn('{"type": "$add", "connections": {\n"A": [2, "y"]}}'),
    /a.json:5: .*A is no list of bits/,
  ],
  [cellIn('{"type": "$add", "connections": {"A": [1e12]}}'), /is no list of bits/],
])('gives the cause and the line of fault %#', (text, message) => {
  expect(() => parseNetlist(text, 'a.json')).toThrow(message);
});

it('finds a fault exactly where JSON.parse does', () => {
  const damage = fc.constantFrom('', ',', '"', '}', ']', '\\', '0', '\n');
  fc.assert(
    fc.property(fc.json({ maxDepth: 3 }), fc.nat(), damage, (json, place, mark) => {
      const at = place % json.length;
      const text = json.slice(0, at) + mark + json.slice(at + 1);
      const parse = expect(() => JSON.parse(text));
      if (locate(text, null).fault) parse.toThrow();
      else parse.not.toThrow();
    }),
    { numRuns: 500 },
  );
});

it('passes on what it does not know, and mends the characters that Yosys cannot write', () => {
  const text = String.raw`{"creator": "x", "modules": {"__proto__": {"new": [1],
    "attributes": {"src": "\uFFFFFFC3\uFFFFFFA9.v:1"}}}}`;
  const printed = JSON.parse(printNetlist(parseNetlist(text, 'a.json')));
  expect(printed.creator).toBe('x');
  expect(Object.entries(printed.modules)).toEqual([
    ['__proto__', { new: [1], attributes: { src: 'é.v:1' } }],
  ]);
});
