// From Verilog sources to a netlist. No word of the user's goes into a Yosys command: defines,
// parameters and the top module's name are written as Verilog, in files of their own.
import { InputError } from '../../../generators/errors.ts';
import { ToolError } from '../../errors.ts';
import type { RunOptions } from '../../hdl-design.ts';
import type { Files } from '../../tools/tool.ts';
import { chooseYosys } from '../../tools/toolchain.ts';
import { unknownTop } from '../netlist/hierarchy.ts';
import { parseNetlist } from '../netlist/json.ts';
import { lineAt } from '../netlist/json-lines.ts';
import { isBlackBox, mapValues, type Module, type Netlist, TRUE } from '../netlist/netlist.ts';
import { type FindFile, type NamedText, Workspace } from './gather.ts';
import { isPlainName, withoutBackslash } from './names.ts';
import { type ParameterLiterals, parameterLiterals } from './parameters.ts';

export interface VerilogSources {
  readonly files: readonly NamedText[];
  readonly top: string;
  readonly defines: Readonly<Record<string, string>>;
  readonly parameters: Readonly<Record<string, string>>;
  readonly flatten: boolean;
  readonly findFile: FindFile;
}

export interface ReadDesign {
  readonly netlist: Netlist;
  readonly literals: ParameterLiterals;
  /** The sources and every file that they name. */
  readonly texts: readonly NamedText[];
}

const DEFINES = '--define';
const PARAMETERS = '--parameter';
const WRAPPER = 'shiftadd+top';
const NETLIST_FILE = 'netlist.json';
const INSTANCES_FILE = 'instances.il';
const MODULE_HEAD = /^[ \t]*(?:\(\*.*?\*\)[ \t]*)?module\s+([A-Za-z_][\w$]*)/gm;
const MISSING_FILE = /Can't open include file `(.+)'|Can ?not open file `(.+)` for \\?\$readmem/;

/** Operators only: narrowing a register or a memory would change what the user wrote. */
const NARROWED = 'add sub mul neg pos not and or xor xnor mux pmux shl sshl shr sshr'.split(' ');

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
function wrapperOf({ top, parameters }: VerilogSources): string {
  const settings = Object.entries(parameters).map(([name, value]) => `.${name}(${value})`);
  const overrides = settings.length > 0 ? `#(${settings.join(',\n')})` : '';
  return `module \\${WRAPPER} ; (* keep, keep_hierarchy *) \\${top} ${overrides} top (); endmodule\n`;
}

function commandsFor(names: readonly string[], flatten: boolean): string[] {
  return [
    ...names.map((name) => `read_verilog ${name.endsWith('.sv') ? '-sv ' : ''}${name}`),
    `hierarchy -purge_lib -top ${WRAPPER}`,
    'proc -norom',
    ...(flatten ? ['flatten', 'opt_expr -keepdc'] : []),
    'opt_clean',
    `wreduce -keepdc ${NARROWED.map((type) => `t:$${type}`).join(' ')}`,
    'opt_clean',
    `tee -q -o ${INSTANCES_FILE} dump t:* t:$* %d`,
    'write_json',
  ];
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

function asInputError({ message }: ToolError, workspace: Workspace): InputError {
  const cause = workspace
    .withOwnNames(message)
    .replace(/^Yosys failed: |ERROR: |\.$/g, '')
    .replace(/^(--\w+):\d+/, '$1');
  const [, parameter] = /object for defparam `(.+)`/.exec(cause) ?? [];
  if (parameter !== undefined) {
    return new InputError(`A parameter ${parameter} is set that its module lacks; check the name.`);
  }
  const [, missing] = /open include file `(.+)'/.exec(cause) ?? [];
  if (missing === undefined)
    return new InputError(`${cause}; Yosys must be able to read the design.`);
  const holder = workspace.texts().find(({ text }) => text.includes(`"${missing}"`));
  const place =
    holder && `${holder.name}:${lineAt(holder.text, holder.text.indexOf(`"${missing}"`))}: `;
  return new InputError(
    `${place ?? ''}There is no file ${missing}; give its folder with --include.`,
  );
}

async function runUntilComplete(
  workspace: Workspace,
  commands: readonly string[],
  options: RunOptions,
): Promise<Files> {
  const yosys = await chooseYosys(options);
  for (;;) {
    const given = { ...workspace.files, 'script.ys': `${commands.join('\n')}\n` };
    try {
      const toolOptions = { ...options, stdoutFile: NETLIST_FILE };
      return (await yosys.run(['-q', '-s', 'script.ys'], given, toolOptions)).files;
    } catch (error) {
      if (!(error instanceof ToolError) || !/\bERROR:/.test(error.message)) throw error;
      const [, included, memory] = MISSING_FILE.exec(error.message) ?? [];
      const missing = included ?? memory;
      if (missing === undefined || !(await workspace.addMissing(missing))) {
        throw asInputError(error, workspace);
      }
    }
  }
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
    if (!name.startsWith('$paramod') || names.has(name)) continue;
    const stem = withoutBackslash(String(attributes?.hdlname ?? name.split('\\')[1]));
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
): Omit<ReadDesign, 'texts'> | undefined {
  const { [WRAPPER]: wrapper, ...modules } = netlist.modules;
  const derivedTop = wrapper.cells!.top.type;
  if (!Object.hasOwn(modules, derivedTop)) return undefined;
  const names = plainNames(modules, derivedTop, top);
  const rename = (name: string): string => names.get(name) ?? name;
  const renamed = Object.entries(modules).map(([name, module]): [string, Module] => {
    const cells = mapValues(module.cells ?? {}, (cell) => ({ ...cell, type: rename(cell.type) }));
    const marks: Module['attributes'] = name === derivedTop ? { top: TRUE } : {};
    return [rename(name), { ...module, attributes: { ...module.attributes, ...marks }, cells }];
  });
  return {
    netlist: { ...netlist, modules: Object.fromEntries(renamed) },
    literals: parameterLiterals(instances, rename),
  };
}

export async function readVerilog(
  sources: VerilogSources,
  options: RunOptions,
): Promise<ReadDesign> {
  const { files, top, defines, parameters } = sources;
  if (!/^[!-~]+$/.test(top)) {
    throw new InputError(`--top ${JSON.stringify(top)} is not a Verilog name; check it.`);
  }
  requireAssignments(DEFINES, defines);
  requireAssignments(PARAMETERS, parameters);
  const macros = Object.entries(defines).map(([name, value]) => `\`define ${name} ${value}\n`);
  const workspace = new Workspace(sources.findFile);
  const names = new Set<string>();
  const all = [{ name: DEFINES, text: macros.join('') }, ...files];
  for (const file of [...all, { name: PARAMETERS, text: wrapperOf(sources) }]) {
    names.add(await workspace.add(file));
  }
  const made = await runUntilComplete(workspace, commandsFor([...names], sources.flatten), options);
  const json = made[NETLIST_FILE].replace(/"src": ".*"/g, (attribute) =>
    workspace.withOwnNames(attribute, (name) => JSON.stringify(name).slice(1, -1)),
  );
  const texts = workspace.texts().filter(({ name }) => name !== DEFINES && name !== PARAMETERS);
  const design = unwrapped(parseNetlist(json, "Yosys's netlist"), top, made[INSTANCES_FILE]);
  if (design === undefined) throw unknownTopIn(texts, top);
  if (isBlackBox(design.netlist.modules[top])) {
    throw new InputError(`${top} is empty or a black box; check --top.`);
  }
  return { ...design, texts };
}
