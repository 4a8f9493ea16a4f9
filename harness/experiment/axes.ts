// A group's `cross`: its axes, and the combinations of their values.
import { z } from 'zod';
import { listTargets } from '../../flow/targets.ts';
import { listChoices } from '../../generators/errors.ts';
import { ALGORITHMS, SLOT_ALGORITHMS } from '../../generators/solvers/catalogue.ts';
import { isModulePath } from '../../generators/solvers/outside/module.ts';
import type { Label } from '../record.ts';
import type { Place } from '../../flow/validation.ts';
import type { Instance } from './instances.ts';
import { isOption, type Options, optionsSchema } from './options.ts';
import { type Group, label } from './schema.ts';

export interface AxisValue {
  readonly axis: string;
  readonly label: Label;
  readonly options: Options;
  /** From `instance` or another axis to the labels that this value goes with. */
  readonly only: Readonly<Record<string, readonly Label[]>>;
  readonly place: Place;
}

export type Axis = readonly AxisValue[];

const RESERVED = ['instance', 'set'];
/** Each adds a part to every run's id. */
const MOST_AXES = 32;

const labelledSchema = optionsSchema.extend({
  label,
  only: z.record(z.string(), z.array(label).min(1)).default({}),
});

/** The schema takes any text for these. */
const KNOWN_NAMES: Record<string, () => readonly { name: string }[]> = {
  algorithm: () => [...ALGORITHMS, ...SLOT_ALGORITHMS],
  target: listTargets,
};

/** On an axis of that option, a label such as "hcub" that set nothing would lie. */
function impliedBy(axis: string, label: Label): Options {
  if (!isOption(axis) || !optionsSchema.shape[axis].safeParse(label).success) return {};
  const isKnown = KNOWN_NAMES[axis]?.().some(({ name }) => name === label) ?? true;
  const isModule = axis === 'algorithm' && isModulePath(String(label));
  return isKnown || isModule ? { [axis]: label } : {};
}

function readValue(axis: string, value: unknown, place: Place): AxisValue {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
    const { label, only, ...options } = place.parse(labelledSchema, value);
    const isBare = Object.keys(options).length === 0;
    return { axis, label, options: isBare ? impliedBy(axis, label) : options, only, place };
  }
  if (!isOption(axis)) {
    throw place.refuse(
      `There is no option ${axis}, so ${JSON.stringify(value)} sets nothing; name the axis after an option, or give an object with a label and options.`,
    );
  }
  const options = { [axis]: place.parse<unknown>(optionsSchema.shape[axis], value) };
  const label = typeof value === 'number' ? value : String(value);
  return { axis, label, options, only: {}, place };
}

function requireKnownLimits({ only, place }: AxisValue, known: Map<string, string[]>): void {
  for (const [axis, wanted] of Object.entries(only)) {
    const labels = known.get(axis);
    if (!labels) {
      const others = listChoices([...known.keys()]);
      throw place.at('only').refuse(`There is no axis ${axis}; use ${others}.`);
    }
    const unknown = wanted.find((each) => !labels.includes(String(each)));
    if (unknown === undefined) continue;
    const others = listChoices([...new Set(labels)]);
    throw place.at('only', axis).refuse(`The group has no ${axis} ${unknown}; use ${others}.`);
  }
}

export function readAxes({ cross, instances }: Group, place: Place): Axis[] {
  if (Object.keys(cross).length > MOST_AXES) {
    throw place.refuse(`The axes are past the limit of ${MOST_AXES}; cross fewer.`);
  }
  const axes = Object.entries(cross).map(([axis, values]) => {
    if (RESERVED.includes(axis)) throw place.refuse(`No axis may be named ${axis}; rename it.`);
    return values.map((value, index) => readValue(axis, value, place.at(axis, index)));
  });
  const known = new Map([['instance', instances]]);
  for (const values of axes) {
    const labels = values.map(({ label }) => String(label));
    known.set(values[0].axis, labels);
  }
  for (const value of axes.flat()) requireKnownLimits(value, known);
  return axes;
}

function admits({ only }: AxisValue, axis: string, label: Label): boolean {
  return !Object.hasOwn(only, axis) || only[axis].map(String).includes(String(label));
}

function goTogether(a: AxisValue, b: AxisValue): boolean {
  return admits(a, b.axis, b.label) && admits(b, a.axis, a.label);
}

/** Each value narrows all later axes at once, so that a late limit does not make the earlier ones run in vain. */
function* combine(axes: readonly Axis[], tick: () => void): Generator<readonly AxisValue[]> {
  if (axes.length === 0) return yield [];
  const [first, ...later] = axes;
  for (const value of first) {
    tick();
    const left = later.map((axis) => axis.filter((other) => goTogether(value, other)));
    if (left.some((axis) => axis.length === 0)) continue;
    for (const rest of combine(left, tick)) yield [value, ...rest];
  }
}

/**
 * One value of each axis, in every way that their limits allow. The last axis varies fastest. `tick`
 * is called for each value that is tried.
 */
export function combinationsOf(
  axes: readonly Axis[],
  { set }: Instance,
  tick: () => void,
): Iterable<readonly AxisValue[]> {
  return combine(
    axes.map((axis) => axis.filter((value) => admits(value, 'instance', set))),
    tick,
  );
}

/** An axis overrides the group's options, but never another axis, whose label would then lie. */
export function optionsOf(common: Options, values: readonly AxisValue[]): Options {
  const crossed: Record<string, unknown> = {};
  for (const { options, place } of values) {
    for (const [name, value] of Object.entries(options)) {
      if (name in crossed && String(crossed[name]) !== String(value)) {
        throw place.refuse(
          `This sets ${name} to ${value} where another axis sets it to ${crossed[name]}; drop one, or keep them apart with "only".`,
        );
      }
      crossed[name] = value;
    }
  }
  return { ...common, ...crossed };
}
