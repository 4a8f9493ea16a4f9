// The options of a run: the commands' flags in camel case. A new one is a line in one of the tables.
import { z } from 'zod';
import { ACTIVITIES, DEFAULT_SETTINGS, MAPPINGS } from '../../flow/measure/measurement.ts';
import { settingsUsedBy } from '../../flow/measure/settings.ts';
import { DEFAULT_REQUEST, OBJECTIVES, type Request } from '../../flow/request.ts';
import { DEFAULT_TARGET, requireMeasurable, type Target } from '../../flow/targets.ts';
import { FORMS } from '../../generators/architectures/forms.ts';
import { INTERFACES } from '../../generators/architectures/ports.ts';
import { TECHNIQUES } from '../../generators/datapath/tune.ts';
import { InputError, listChoices } from '../../generators/errors.ts';
import { ARCHITECTURES } from '../../generators/graph/architecture.ts';
import { LIMITS } from '../../generators/limits.ts';
import { DIGIT_SYSTEMS } from '../../generators/numbers/digits.ts';
import { EFFORTS } from '../../generators/solvers/algorithm.ts';
import type { Product } from '../record.ts';

const count = (least: number): z.ZodInt => z.int().min(least).max(LIMITS.length);

function countOr<const Word extends string>(...words: Word[]): z.ZodType<number | Word> {
  const choices = listChoices(['a whole number', ...words.map((word) => `"${word}"`)]);
  return z.union([z.int().min(0), z.enum(words)], `give ${choices}`);
}

const SOLVING = {
  algorithm: z.string(),
  variant: z.array(z.string()),
  digits: z.enum(DIGIT_SYSTEMS),
  objective: z.enum(OBJECTIVES),
  maxDepth: countOr('min'),
  effort: z.enum(EFFORTS),
  seed: z.int().min(0),
  timeLimit: z.number().positive(),
  target: z.string(),
  inputWidth: z.int().min(1).max(LIMITS.inputBits),
  unsigned: z.boolean(),
  architecture: z.enum(ARCHITECTURES),
  addersPerStage: count(1),
  digitSize: count(1),
  multipliers: count(0),
};

const HARDWARE = {
  datapath: z.union(
    [z.enum(['plain', 'tuned']), z.array(z.enum(TECHNIQUES))],
    `give "plain", "tuned", or a list of ${listChoices(TECHNIQUES)}`,
  ),
  interface: z.enum(INTERFACES),
};

const FILTER = {
  form: z.enum(FORMS),
  split: count(1),
  delayLimit: countOr('inf'),
};

/** These leave the design alone. */
const MEASURING = {
  measure: z.boolean(),
  seeds: z.int().min(0).max(100),
  dsp: countOr('on', 'off', 'device'),
  mapping: z.enum(MAPPINGS),
  activity: z.enum(ACTIVITIES),
  vectors: z.int().min(1).max(1_000_000),
  clockMhz: z.number().positive(),
};

const OPTIONS = { ...SOLVING, ...HARDWARE, ...FILTER, ...MEASURING };

const OPTIONS_OF: Record<Product, object> = {
  solve: SOLVING,
  block: { ...SOLVING, ...HARDWARE, ...MEASURING },
  fir: OPTIONS,
};

export const optionsSchema = z.strictObject(OPTIONS).partial();
export type Options = z.infer<typeof optionsSchema>;
export type RunSettings = Options & Request & { readonly target: string };

export function isOption(name: string): name is keyof Options {
  return Object.hasOwn(OPTIONS, name);
}

export function isMeasuring(name: string): boolean {
  return Object.hasOwn(MEASURING, name);
}

/** Those that decide the design, apart from the target. */
export function designOptionsOf(options: Options): Options {
  return Object.fromEntries(
    Object.entries(options).filter(([name]) => !isMeasuring(name) && name !== 'target'),
  );
}

function defaultsOf(product: Product, { delayLimit }: Options): Options {
  if (product === 'solve') return { objective: 'adders' };
  if (product === 'block') return { interface: 'bare' };
  return { interface: 'stream', form: delayLimit === undefined ? 'transposed' : 'direct' };
}

/** With the commands' defaults, less the settings that the target does not use, in a fixed order. */
export function optionsInForce(
  product: Product,
  given: Options,
  targetNamed: (name: string) => Target,
): RunSettings {
  const stray = Object.keys(given).find((name) => !(name in OPTIONS_OF[product]));
  if (stray) throw new InputError(`A ${product} has no option ${stray}; drop it.`);
  const { target = DEFAULT_TARGET, measure = false } = given;
  const settings = { ...DEFAULT_SETTINGS, ...given };
  const all: Record<string, unknown> = {
    ...DEFAULT_REQUEST,
    ...defaultsOf(product, given),
    ...designOptionsOf(given),
    ...(measure && settingsUsedBy(requireMeasurable(targetNamed(target)), settings)),
    target,
    measure,
  };
  const names = Object.keys(OPTIONS_OF[product]).filter((name) => all[name] !== undefined);
  return Object.fromEntries(names.map((name) => [name, all[name]])) as unknown as RunSettings;
}
