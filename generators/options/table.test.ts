import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { MEASURING_OPTIONS } from '../../flow/measure/measurement.ts';
import { flagOf } from '../flag.ts';
import { defaultOf, offered, PRODUCTS } from './entry.ts';
import { SOURCE_OPTIONS } from './sources.ts';
import { OPTIONS } from './table.ts';

const FLAGS = offered({ ...SOURCE_OPTIONS, ...OPTIONS, ...MEASURING_OPTIONS }, PRODUCTS, 'flags');

it('has each flag in the manual', () => {
  const docs = new URL('../../docs/', import.meta.url);
  const pages = readdirSync(docs).filter((name) => name.endsWith('.md'));
  const manual = pages.map((page) => readFileSync(new URL(page, docs), 'utf8')).join('\n');
  const missing = Object.keys(FLAGS).filter((name) => !manual.includes(flagOf(name)));
  expect(missing).toEqual([]);
});

it.for(Object.entries(FLAGS).filter(([, entry]) => entry.default !== undefined))(
  'takes the default of %s from a flag and from a document',
  ([, entry]) => {
    for (const product of entry.products) {
      const value = defaultOf(entry, product);
      expect(entry.type.parse(String(value))).toBe(value);
      expect(entry.type.schema.parse(value)).toBe(value);
    }
  },
);

it.for(['-1', '0.5', 'NaN'])('takes no delay limit of %s', (text) => {
  expect(OPTIONS.delayLimit.type.parse(text)).toBeUndefined();
  expect(OPTIONS.delayLimit.type.schema.safeParse(Number(text)).success).toBe(false);
});
