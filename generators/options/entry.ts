// What the table says of an option, and what follows from that.
import { z } from 'zod';
import type { TextType, ValueType } from './value-types.ts';

/** A filter or a multiplier block as HDL, a graph alone, or a filter's integer taps. */
export const PRODUCTS = ['fir', 'block', 'solve', 'taps'] as const;
export type Product = (typeof PRODUCTS)[number];

/** The ways in which a user gives options. */
export type Surface = 'flags' | 'experiments' | 'library';

export interface Entry<Value = unknown> {
  readonly type: TextType<Value>;
  /** What the help calls the flag's value. A toggle has none. */
  readonly argument?: string;
  readonly help: string;
  /** In force where the option is not given. Records hold it, unless it is `implied`. */
  readonly default?:
    Value | ((product: Product, given: Readonly<Record<string, unknown>>) => Value);
  readonly implied?: boolean;
  /** It belongs to these values of another option, as the 4 of `digit-serial:4` does. */
  readonly parameterOf?: readonly [option: string, ...values: string[]];
  /** Designs that differ in it compute different things, so a report does not compare them. */
  readonly changesOutput?: boolean;
  /** It holds data, so a second flag must not replace the first unseen. */
  readonly once?: boolean;
  /** Its flag may be repeated, which gives a list. */
  readonly repeats?: boolean;
  readonly absentFrom?: readonly Surface[];
}

export interface Placing<Products, Group = string> {
  /** Its heading in the help. */
  readonly group: Group;
  readonly products: Products;
}

export type Table = Readonly<Record<string, Entry & Placing<readonly Product[]>>>;

export function section<
  const Group extends string,
  const Products extends readonly Product[],
  const Entries extends Record<string, Entry>,
>(
  group: Group,
  products: Products,
  entries: Entries,
): { [Name in keyof Entries]: Entries[Name] & Placing<Products, Group> } {
  const placed = Object.entries(entries).map(([name, entry]) => [
    name,
    { ...entry, group, products },
  ]);
  return Object.fromEntries(placed);
}

type ValueOf<Given> = Given extends { type: TextType<infer Value> } ? Value : never;

export type ValuesOf<Options> = { readonly [Name in keyof Options]?: ValueOf<Options[Name]> };

/** With those that have a default. */
export type ValuesInForce<Options> = ValuesOf<Options> & {
  readonly [
    Name in keyof Options as Options[Name] extends { default: unknown } ? Name : never
  ]: ValueOf<Options[Name]>;
};

type Includes<List, Item> = List extends readonly (infer Items)[]
  ? Item extends Items
    ? true
    : false
  : false;

/** The part of a table that `offered` gives. */
export type Offered<Options extends Table, Of extends Product, On extends Surface> = {
  [
    Name in keyof Options as [
      Includes<Options[Name]['products'], Of>,
      Includes<Options[Name]['absentFrom'], On>,
    ] extends [true, false]
      ? Name
      : never
  ]: Options[Name];
};

/** The options that any of those products takes on that surface, in the table's order. */
export function offered(table: Table, products: readonly Product[], surface: Surface): Table {
  const entries = Object.entries(table).filter(
    ([, entry]) =>
      products.some((product) => entry.products.includes(product)) &&
      !entry.absentFrom?.includes(surface),
  );
  return Object.fromEntries(entries);
}

export function defaultOf(entry: Entry, product: Product, given: object = {}): unknown {
  return typeof entry.default === 'function' ? entry.default(product, given) : entry.default;
}

type Schema<Options> = z.ZodObject<
  { [Name in keyof Options]: z.ZodOptional<z.ZodType<ValueOf<Options[Name]>>> },
  z.core.$strict
>;

/** It refuses any other key, since a misspelt option must not pass for a default. */
export function schemaOf<Options extends Table>(table: Options): Schema<Options> {
  const shape = Object.entries(table).map(([name, { type }]) => [
    name,
    (type as ValueType<unknown>).schema.optional(),
  ]);
  return z.strictObject(Object.fromEntries(shape)) as Schema<Options>;
}
