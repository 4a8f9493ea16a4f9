// The user's own RTL as an instance. It holds the text of all its files, so a run reads none.
import { statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { z } from 'zod';
import { decodeSource } from '../../flow/foreign/encoding.ts';
import { LARGE_FILE, type SizeLimit } from '../../flow/read.ts';
import type { NamedText } from '../../flow/rewrite/verilog/gather.ts';
import { InputError } from '../../generators/errors.ts';
import { integer } from './numbers.ts';

const words = z.record(
  z.string(),
  z.union([z.string(), z.number()], 'give a text or a number').transform(String),
);
const levels = z.record(
  z.string(),
  integer.refine((level) => level >= 0n, 'give 0 or more'),
);

export const rtlSchema = z.strictObject({
  verilog: z.array(z.string()).min(1),
  top: z.string(),
  include: z.array(z.string()).default([]),
  defines: words.default({}),
  parameters: words.default({}),
  clock: z.string().optional(),
  reset: levels.optional(),
  hold: levels.optional(),
});

type Definition = z.infer<typeof rtlSchema>;

/** Files have their paths from the experiment's folder, so that no key depends on where that lies. */
export interface Rtl extends Omit<Definition, 'verilog'> {
  readonly files: readonly NamedText[];
  /** Those that `include and $readmemh may mean. */
  readonly named: readonly NamedText[];
}

/** Where a file that `from` names is looked for, as the commands do. */
export function placesOf(name: string, from: string, include: readonly string[]): string[] {
  return isAbsolute(name)
    ? [name]
    : ['.', dirname(from), ...include].map((place) => join(place, name));
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A name can reach Yosys through a macro or a parameter, so every string that names a file counts. */
export function loadRtl(
  { verilog, ...settings }: Definition,
  folder: string,
  read: (path: string, limit: SizeLimit) => Buffer,
): Rtl {
  const other = verilog.find((path) => /\.(vhdl?|json)$/i.test(path));
  if (other) throw new InputError(`${other} is not Verilog; give .v or .sv files.`);
  const textOf = (name: string): string => decodeSource(read(name, LARGE_FILE));
  const texts = new Map(verilog.map((name) => [name, textOf(name)]));
  const given = Object.values({ ...settings.defines, ...settings.parameters }).join('\n');
  for (const [from, text] of texts) {
    for (const [, name] of `${text}\n${given}`.matchAll(/"([^"\n]{1,500})"/g)) {
      const found = placesOf(name, from, settings.include).find((path) =>
        isFile(resolve(folder, path)),
      );
      if (found !== undefined && !texts.has(found)) texts.set(found, textOf(found));
    }
  }
  const named = [...texts].map(([name, text]) => ({ name, text }));
  return { ...settings, files: named.filter(({ name }) => verilog.includes(name)), named };
}
