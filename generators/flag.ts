import type { OptionName } from './options/table.ts';

/** How a message names an option: `flag('maxDepth', 3)` is "--max-depth 3". */
export function flag(name: OptionName, value?: string | number | bigint): string {
  return value === undefined ? flagOf(name) : `${flagOf(name)} ${value}`;
}

/** For a name that may lie outside the generator's options. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
