// Commander's options, from the table or for one command. A refusal names flag, value and cure.
import { Option } from 'commander';
import { InputError } from '../generators/errors.ts';
import { flagOf } from '../generators/flag.ts';
import {
  defaultOf,
  type Entry,
  offered,
  type Product,
  type Table,
} from '../generators/options/entry.ts';
import { SOURCE_OPTIONS } from '../generators/options/sources.ts';
import { OPTIONS } from '../generators/options/table.ts';
import type { TextType } from '../generators/options/value-types.ts';

export { firstGiven, refuseStray, requireAtMostOne } from '../generators/options/given.ts';

export function typedOption<Value>(flags: string, help: string, type: TextType<Value>): Option {
  const option = new Option(flags, type.isListed ? `${help}: ${type.expected}` : help);
  return option.argParser((text) => {
    const value = type.parse(text);
    if (value !== undefined) return value;
    throw new InputError(
      `${option.long} cannot be ${JSON.stringify(text)}; give ${type.expected}.`,
    );
  });
}

function onceOption(flags: string, help: string): Option {
  const option = new Option(flags, help);
  return option.argParser((text: string, previous: string | undefined) => {
    if (previous === undefined) return text;
    throw new InputError(`${option.long} is given twice; put all the numbers in one.`);
  });
}

/** One value stays as it is, and several make a list. */
function gatheringOption(flags: string, help: string): Option {
  // Commander's earlier value may be the default, which cannot be told from a given one.
  const given: string[] = [];
  return new Option(flags, `${help}; may be repeated`).argParser((text) => {
    given.push(text);
    return given.length === 1 ? text : [...given];
  });
}

function valueOption(flags: string, { type, help, once, repeats }: Entry): Option {
  if (repeats) return gatheringOption(flags, help);
  return once ? onceOption(flags, help) : typedOption(flags, help, type);
}

export function repeatedOption(flags: string, help: string): Option {
  return new Option(flags, `${help}; may be repeated`).argParser((text, earlier: string[] = []) => [
    ...earlier,
    text,
  ]);
}

export function inGroup(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(`${heading}:`));
}

/** Only a default that holds whatever else is given is filled in; the help shows the others too. */
export function optionOf(name: string, entry: Entry, product: Product = 'fir'): Option {
  const { argument, help, implied } = entry;
  if (argument === undefined) return new Option(flagOf(name), help);
  const option = valueOption(`${flagOf(name)} <${argument}>`, entry);
  const value = defaultOf(entry, product);
  if (value === entry.default && !implied) return option.default(value);
  if (value !== undefined) option.description += ` (default: ${JSON.stringify(value)})`;
  return option;
}

export function optionsOf(table: Table, product?: Product): Option[] {
  return Object.entries(table).map(([name, entry]) =>
    optionOf(name, entry, product).helpGroup(`${entry.group}:`),
  );
}

/** Those that say which constants are meant and what is made of them, less those that are named. */
export function productOptions(products: readonly Product[], ...less: string[]): Option[] {
  const table = offered({ ...SOURCE_OPTIONS, ...OPTIONS }, products, 'flags');
  return optionsOf(table, products[0]).filter((option) => !less.includes(option.attributeName()));
}
