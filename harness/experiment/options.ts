// The options of a run: those that decide its design, and those that decide how it is measured.
import { MEASURING_OPTIONS, settingsOf } from '../../flow/measure/measurement.ts';
import { settingsUsedBy } from '../../flow/measure/settings.ts';
import { requireMeasurable, type Target, type TargetChoice } from '../../flow/targets.ts';
import { InputError } from '../../generators/errors.ts';
import {
  defaultOf,
  offered,
  type Product,
  PRODUCTS,
  schemaOf,
  section,
  type Table,
  type ValuesOf,
} from '../../generators/options/entry.ts';
import { OPTIONS, type OptionsInForce } from '../../generators/options/table.ts';
import { toggle } from '../../generators/options/value-types.ts';

/** These leave the design alone. */
const MEASURING = {
  ...section('Tools', ['block', 'fir'], { measure: { type: toggle, help: 'measure the design' } }),
  ...MEASURING_OPTIONS,
};
const REWRITING = section('Reading Verilog', [], {
  flatten: { type: toggle, help: 'dissolve the hierarchy' },
});
const ALL = { ...OPTIONS, ...MEASURING, ...REWRITING };
const OFFERED = { ...offered(ALL, PRODUCTS, 'experiments'), ...REWRITING };

/** What each takes of the table, beside the settings of a measurement. */
const RTL_OPTIONS = {
  measure: ['seed', 'target'],
  rewrite: [
    'maxDepth',
    'effort',
    'seed',
    'timeLimit',
    'target',
    'multipliers',
    'freq',
    'freqMargin',
    'flatten',
  ],
};

/** The user's own RTL, as it is or as `rewrite` leaves it. Both are always measured. */
export type RtlProduct = keyof typeof RTL_OPTIONS;
export type RunProduct = Product | RtlProduct;
export const RUN_PRODUCTS = [...PRODUCTS, 'measure', 'rewrite'] as const;

export function isOfRtl(product: RunProduct): product is RtlProduct {
  return Object.hasOwn(RTL_OPTIONS, product);
}

function tableOf(product: RunProduct): Table {
  if (!isOfRtl(product)) return offered(ALL, [product], 'experiments');
  const isTaken = ([name]: [string, unknown]): boolean =>
    isMeasuring(name) || RTL_OPTIONS[product].includes(name);
  return Object.fromEntries(Object.entries(OFFERED).filter(isTaken));
}

export type Options = ValuesOf<typeof ALL>;
export type RunSettings = Options &
  Pick<OptionsInForce, 'algorithm' | 'architecture' | 'inputWidth' | 'seed' | 'target'>;

export const optionsSchema = schemaOf(OFFERED as typeof ALL);

export function isOption(name: string): name is keyof Options {
  return Object.hasOwn(OFFERED, name);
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

/** With the defaults that records hold, less the settings that the target does not use. */
export function optionsInForce(
  product: RunProduct,
  given: Options,
  targetNamed: (name: TargetChoice) => Target,
): RunSettings {
  const table = tableOf(product);
  const stray = Object.keys(given).find((name) => !(name in table));
  if (stray) throw new InputError(`A ${product} has no option ${stray}; drop it.`);
  const { target = OPTIONS.target.default, measure = isOfRtl(product) } = given;
  if (isOfRtl(product) && !measure)
    throw new InputError(`A ${product} is always measured; drop "measure".`);
  const settings = settingsOf(given);
  const all: Record<string, unknown> = {
    ...designOptionsOf(given),
    ...(measure && settingsUsedBy(requireMeasurable(targetNamed(target)), settings)),
    target,
    measure,
  };
  const values = Object.entries(table).map(([name, entry]) => [
    name,
    all[name] ?? (entry.implied ? undefined : defaultOf(entry, product as Product, given)),
  ]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}
