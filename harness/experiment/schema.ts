// An experiment file, format 1. Instances and axes are read in instances.ts and axes.ts.
import { z } from 'zod';
import type { StoredFormat } from '../stored.ts';
import { optionsSchema, RUN_PRODUCTS } from './options.ts';

export const EXPERIMENT: StoredFormat = { noun: 'an experiment', version: 1, mark: 'groups' };

/** U+FFFD is what is left of a letter in a file that is not UTF-8. An ö is one, however encoded. */
const text = z
  .string()
  .regex(/^[^\ufffd]*$/, 'save the file as UTF-8')
  .normalize();
const name = text.regex(/^[^\p{Cc}#]+$/u, 'give a name on one line, without #');
const identifier = z.string().regex(/^[A-Za-z][\w-]*$/, 'give a word that starts with a letter');

export const label = z.union([text.regex(/^\P{Cc}+$/u), z.number()], 'give a name or a number');

const groupSchema = z.strictObject({
  name,
  description: text.default(''),
  product: z.enum(RUN_PRODUCTS),
  instances: z.array(text).min(1),
  options: optionsSchema.default({}),
  cross: z.record(identifier, z.array(z.unknown()).min(1)).default({}),
  printed: z
    .array(
      z.strictObject({
        where: z.record(identifier, label),
        figures: z.record(identifier, z.number()),
      }),
    )
    .default([]),
});

export const experimentSchema = z.strictObject({
  format: z.literal(EXPERIMENT.version),
  description: text,
  source: text.optional(),
  instances: z.record(name, z.looseObject({})),
  groups: z.array(groupSchema).min(1),
});

export type Group = z.infer<typeof groupSchema>;
