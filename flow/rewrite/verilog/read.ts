// From Verilog sources to a netlist. No word of the user's goes into a Yosys command: defines,
// parameters and the top module's name are written as Verilog, in files of their own.
import { mapValues } from '../../../generators/collections.ts';
import { InputError } from '../../../generators/errors.ts';
import { lineAt } from '../../../generators/text.ts';
import { ToolError } from '../../errors.ts';
import type { RunOptions } from '../../hdl-design.ts';
import type { Files, ToolRun } from '../../tools/tool.ts';
import { chooseYosys } from '../../tools/toolchain.ts';
import {
  isBlackBox,
  type Module,
  type Netlist,
  TRUE,
  withoutBackslash,
} from '../../tools/yosys-json.ts';
import { isSystemVerilog, noNetlist } from '../../tools/yosys.ts';
import { unknownTop } from '../netlist/hierarchy.ts';
import { parseNetlist } from '../netlist/json.ts';
import { type FindFile, type NamedText, Workspace } from './gather.ts';
import { isPlainName } from './names.ts';
import { type ParameterLiterals, parameterLiterals } from './parameters.ts';

export interface VerilogSources {
  readonly files: readonly NamedText[];
  readonly top: string;
  readonly defines: Readonly<Record<string, string>>;
  readonly parameters: Readonly<Record<string, string>>;
  readonly findFile: FindFile;
}

/** Yosys's command for reading sources. Only some builds have the second. */
export type Reader = 'read_verilog' | 'read_slang';

/** A design's files under the names that Yosys saw. */
export interface Staged {
  readonly files: Files;
  /** Those of the files that are compiled, in order. */
  readonly sources: readonly string[];
  /** The `#(...)` of the top module's instance. */
  readonly overrides: string;
}

export interface ReadDesign {
  readonly netlist: Netlist;
  readonly literals: ParameterLiterals;
  /** The sources and every file that they name. */
  readonly texts: readonly NamedText[];
  /** From the name under which Yosys saw a file to the name that the source gives it. */
  readonly writtenNames: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
  readonly reader: Reader;
  /** A tool's message about the staged files, with the user's names for them. */
  withOwnNames(message: string): string;
  readonly staged: Staged;
}

const DEFINES = '--define';
const PARAMETERS = '--parameter';
const WRAPPER = 'shiftadd$top';
const NETLIST_FILE = 'netlist.json';
const INSTANCES_FILE = 'instances.il';
const MODULE_HEAD = /^[ \t]*(?:\(\*.*?\*\)[ \t]*)?module\s+([A-Za-z_][\w$]*)/gm;
const MISSING_FILE = /Can't open include file `(.+)'|Can ?not open file `(.+)` for \\?\$readmem/;

const UNREADABLE = 'Yosys must be able to read the design.';
const SLANG_FILE_MISSING = /failed to open file '(.+)'|'(.+)': No such file/;
const SLANG_FLAGS =
  '--single-unit --best-effort-hierarchy --ignore-timing --ignore-assertions -D YOSYS';
const SLANG_REMEDY =
  'for more of SystemVerilog, give --yosys a Yosys that has read_slang, such as that of conda-forge';

function requireAssignments(flag: string, values: Readonly<Record<string, string>>): void {
  for (const [name, value] of Object.entries(values)) {
    if (!isPlainName(name)) {
      throw new InputError(
        `${flag} ${JSON.stringify(name)} is not a Verilog name; use letters, digits and underscores.`,
      );
    }
    if (/[\r\n]|\\$/.test(value)) {
      throw new InputError(`${flag} ${name} runs over the end of a line; give it on one.`);
    }
  }
}

/** An instance sets parameters as Verilog does. Yosys's own chparam would make them unsigned. */
function overridesOf(parameters: VerilogSources['parameters']): string {
  const settings = Object.entries(parameters).map(([name, value]) => `.${name}(${value})`);
  return settings.length > 0 ? `#(${settings.join(',\n')})` : '';
}

function wrapperOf({ top, parameters }: VerilogSources): string {
  const overrides = overridesOf(parameters);
  return `module \\${WRAPPER} ; (* keep, keep_hierarchy *) \\${top} ${overrides} top (); endmodule\n`;
}

function commandsFor(names: readonly string[], reader: Reader, steps: readonly string[]): string[] {
  const reading =
    reader === 'read_slang'
      ? [`read_slang ${SLANG_FLAGS} --top ${WRAPPER} ${names.join(' ')}`]
      : names.map((name) => `read_verilog ${name.endsWith('.sv') ? '-sv ' : ''}${name}`);
  return [
    ...reading,
    `hierarchy -purge_lib -top ${WRAPPER}`,
    ...steps,
    `tee -q -o ${INSTANCES_FILE} dump t:* t:$* %d`,
    reader === 'read_slang' ? `write_json ${NETLIST_FILE}` : 'write_json',
  ];
}

/** Those about the wrapper are not the user's concern. */
function warningsIn(log: string, workspace: Workspace): string[] {
  const lines = workspace.withOwnNames(log).split(/\r?\n/);
  const own = lines.filter(
    (line) => /\bwarning: /i.test(line) && !line.includes(WRAPPER) && !line.startsWith(PARAMETERS),
  );
  return [...new Set(own.map((line) => line.replace(/\bwarning: /i, '').trim()))];
}

function unknownTopIn(texts: readonly NamedText[], top: string): InputError {
  const places = new Map<string, string>();
  for (const { name, text } of texts) {
    for (const match of text.matchAll(MODULE_HEAD)) {
      places.set(match[1], `${name}:${lineAt(text, match.index)}`);
    }
  }
  return unknownTop(top, [...places.keys()], (name) => places.get(name)!);
}

function asInputError({ message, log }: ToolError, workspace: Workspace): InputError {
  const [slangError] = /^\S+:\d+:\d+: error: .*/m.exec(log) ?? [];
  const cause = workspace
    .withOwnNames(slangError ?? message)
    .replace(/^Yosys failed: |ERROR: |\berror: (?=\w)|\.$/g, '')
    .replace(/^(--\w+):\d+/, '$1');
  const [, parameter] = /object for defparam `(.+)`/.exec(cause) ?? [];
  if (parameter !== undefined) {
    return new InputError(`A parameter ${parameter} is set that its module lacks; check the name.`);
  }
  const [, included, memory] = MISSING_FILE.exec(cause) ?? [];
  const missing = included ?? memory;
  if (missing === undefined) return new InputError(`${cause}; ${UNREADABLE}`);
  const holder = workspace.texts().find(({ text }) => text.includes(`"${missing}"`));
  if (!holder) {
    return new InputError(
      `The design computes the file name ${missing}, which is not followed; write it as one string.`,
    );
  }
  const line = lineAt(holder.text, holder.text.indexOf(`"${missing}"`));
  return new InputError(
    `${holder.name}:${line}: There is no file ${missing}; give its folder with --include.`,
  );
}

async function runUntilComplete(
  workspace: Workspace,
  reader: Reader,
  commands: readonly string[],
  options: RunOptions,
): Promise<ToolRun> {
  const yosys = await chooseYosys(options);
  for (;;) {
    const given = { ...workspace.files, 'script.ys': `${commands.join('\n')}\n` };
    try {
      // read_slang's messages are part of the log, which -q would drop.
      if (reader === 'read_slang') return await yosys.run(['-s', 'script.ys'], given, options);
      const toolOptions = { ...options, stdoutFile: NETLIST_FILE };
      return await yosys.run(['-q', '-s', 'script.ys'], given, toolOptions);
    } catch (error) {
      if (!(error instanceof ToolError) || !/\bERROR:/.test(error.message)) throw error;
      const [, included, memory] =
        MISSING_FILE.exec(error.message) ?? SLANG_FILE_MISSING.exec(error.log) ?? [];
      const missing = included ?? memory;
      if (missing === undefined || !(await workspace.addMissing(missing))) {
        throw asInputError(error, workspace);
      }
    }
  }
}

/** read_verilog makes a module for each set of parameters, and read_slang one for each instance. */
function stemOf(name: string, attributes: Module['attributes']): string {
  if (!name.startsWith('$paramod')) return name.split(`$${WRAPPER}.`)[0];
  return withoutBackslash(String(attributes?.hdlname ?? name.split('\\')[1]));
}

/** A module with parameters set gets its own name back, with a number where there are several. */
function plainNames(
  modules: Netlist['modules'],
  derivedTop: string,
  top: string,
): Map<string, string> {
  const names = new Map([[derivedTop, top]]);
  const taken = new Set([top, ...Object.keys(modules)]);
  for (const [name, { attributes }] of Object.entries(modules)) {
    const stem = stemOf(name, attributes);
    if (stem === name || names.has(name)) continue;
    let plain = stem;
    for (let copy = 2; taken.has(plain); copy++) plain = `${stem}_${copy}`;
    taken.add(plain);
    names.set(name, plain);
  }
  return names;
}

function unwrapped(
  netlist: Netlist,
  top: string,
  instances: string,
): Pick<ReadDesign, 'netlist' | 'literals'> | undefined {
  const { [WRAPPER]: wrapper, ...modules } = netlist.modules;
  const derivedTop = wrapper.cells.top.type;
  if (!Object.hasOwn(modules, derivedTop)) return undefined;
  const names = plainNames(modules, derivedTop, top);
  const rename = (name: string): string => names.get(name) ?? name;
  const renamed = Object.entries(modules).map(([name, module]): [string, Module] => {
    const cells = mapValues(module.cells, (cell) => ({ ...cell, type: rename(cell.type) }));
    const hdlname = stemOf(name, module.attributes);
    const marks = {
      ...(hdlname !== name && { hdlname }),
      ...(name === derivedTop && { top: TRUE }),
    };
    return [rename(name), { ...module, attributes: { ...module.attributes, ...marks }, cells }];
  });
  return {
    netlist: { ...netlist, modules: Object.fromEntries(renamed) },
    literals: parameterLiterals(instances, rename),
  };
}

/** The defines of the request, as the text of a source. */
export function definitionsOf({ defines }: Pick<VerilogSources, 'defines'>): NamedText {
  const lines = Object.entries(defines).map(([name, value]) => `\`define ${name} ${value}\n`);
  return { name: DEFINES, text: lines.join('') };
}

/** Elaborates the design under its top module, and runs the commands in `steps` on it. */
export async function readWith(
  reader: Reader,
  sources: VerilogSources,
  steps: readonly string[],
  options: RunOptions,
): Promise<ReadDesign> {
  const { files, top, defines, parameters } = sources;
  if (!/^[!-~]+$/.test(top)) {
    throw new InputError(`--top ${JSON.stringify(top)} is not a Verilog name; check it.`);
  }
  requireAssignments(DEFINES, defines);
  requireAssignments(PARAMETERS, parameters);
  const workspace = new Workspace(sources.findFile);
  const names = new Set<string>();
  const wrapper = { name: PARAMETERS, text: wrapperOf(sources) };
  for (const file of [definitionsOf(sources), ...files, wrapper]) {
    names.add(await workspace.add(file));
  }
  const commands = commandsFor([...names], reader, steps);
  const { files: made, log } = await runUntilComplete(workspace, reader, commands, options);
  if (!made[NETLIST_FILE]?.includes(WRAPPER)) throw noNetlist(log);
  const json = made[NETLIST_FILE].replace(/"src": ".*"/g, (attribute) =>
    workspace.withOwnNames(attribute, (name) => JSON.stringify(name).slice(1, -1)),
  );
  const texts = workspace.texts().filter(({ name }) => name !== DEFINES && name !== PARAMETERS);
  const design = unwrapped(parseNetlist(json, "Yosys's netlist"), top, made[INSTANCES_FILE]);
  if (design === undefined) throw unknownTopIn(texts, top);
  if (isBlackBox(design.netlist.modules[top])) {
    throw new InputError(`${top} is empty or a black box; check --top.`);
  }
  const { writtenNames } = workspace;
  const overrides = [...writtenNames].reduce(
    (text, [madeUp, written]) => text.replaceAll(`"${written}"`, `"${madeUp}"`),
    overridesOf(parameters),
  );
  const staged = { files: workspace.files, sources: [...names].slice(0, -1), overrides };
  const warnings = warningsIn(log, workspace);
  const withOwnNames = (message: string): string => workspace.withOwnNames(message);
  return { ...design, texts, writtenNames, warnings, reader, withOwnNames, staged };
}

async function hasSlang(options: RunOptions): Promise<boolean> {
  const yosys = await chooseYosys(options);
  const { log } = await yosys.run(['-Q', '-T', '-p', 'help'], {}, options);
  return /^\s*read_slang\b/m.test(log);
}

/** With Yosys's own reader, and with read_slang where that one rejects SystemVerilog. */
export async function readVerilog(
  sources: VerilogSources,
  steps: readonly string[],
  options: RunOptions,
): Promise<ReadDesign> {
  try {
    return await readWith('read_verilog', sources, steps, options);
  } catch (error) {
    const isRejected = error instanceof InputError && error.message.endsWith(UNREADABLE);
    if (!isRejected || !sources.files.some(({ name }) => isSystemVerilog(name))) throw error;
    if (await hasSlang(options)) return readWith('read_slang', sources, steps, options);
    throw new InputError(`${error.message.slice(0, -1)}: ${SLANG_REMEDY}.`);
  }
}
