// Reading and writing the JSON text.
import { InputError } from '../../../generators/errors.ts';
import { requireShallow } from '../../json.ts';
import type { Netlist } from '../../tools/yosys-json.ts';
import { type JsonPath, locate } from './json-lines.ts';

type JsonObject = Record<string, unknown>;
type Refuse = (path: JsonPath, fault: string) => never;

/** The pass keeps tables with an entry for each number. */
const MOST_NETS = 2 ** 26;
/** The document, its modules, a module and its cells each get lines of their own. */
const SPREAD_LEVELS = 4;

/** Stands for a section that a module lacks, and is left out again in printing. */
const ABSENT = Object.freeze({});

function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isBit(bit: unknown): boolean {
  if (typeof bit === 'number') return Number.isInteger(bit) && bit >= 0 && bit < MOST_NETS;
  return bit === '0' || bit === '1' || bit === 'x' || bit === 'z';
}

function checkModule(module: JsonObject, path: JsonPath, refuse: Refuse): void {
  function requireBits(owner: JsonObject, key: string, at: JsonPath): void {
    const bits = owner[key];
    if (bits === undefined) refuse(at, `has no "${key}"`);
    if (!Array.isArray(bits) || !bits.every(isBit)) refuse([...at, key], 'is no list of bits');
  }
  for (const section of ['ports', 'netnames', 'cells', 'memories']) {
    const { [section]: entries = {} } = module;
    if (!isObject(entries)) refuse([...path, section], 'is no object');
    for (const [name, entry] of Object.entries(entries)) {
      const at = [...path, section, name];
      if (!isObject(entry)) refuse(at, 'is no object');
      if (section === 'ports' || section === 'netnames') requireBits(entry, 'bits', at);
      if (section !== 'cells') continue;
      const { type, connections } = entry;
      if (typeof type !== 'string') refuse(at, 'has no "type"');
      if (!isObject(connections)) refuse(at, 'has no "connections"');
      for (const port in connections) requireBits(connections, port, [...at, 'connections']);
    }
  }
}

/** Yosys writes each byte of a character beyond ASCII as \uFFFFFFxx, which it cannot read itself. */
function repairCharacters(text: string): string {
  return text.replace(/(?:\\uFFFFFF[\dA-F]{2})+/g, (escapes) =>
    Buffer.from(escapes.replaceAll('\\uFFFFFF', ''), 'hex').toString(),
  );
}

export function parseNetlist(given: string, fileName: string): Netlist {
  requireShallow(given, fileName);
  const text = repairCharacters(given);
  const cure = "give what Yosys's write_json writes";
  const refuse: Refuse = (path, fault) => {
    const subject = path.length === 0 ? 'the document' : path.join('.');
    throw new InputError(`${fileName}:${locate(text, path).line}: ${subject} ${fault}; ${cure}.`);
  };
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    const { line, fault } = locate(text, null);
    throw new InputError(`${fileName}:${line}: broken JSON (${fault}); ${cure}.`);
  }
  if (!isObject(document) || !isObject(document.modules)) refuse([], 'has no "modules"');
  for (const [name, module] of Object.entries(document.modules)) {
    if (!isObject(module)) refuse(['modules', name], 'is no object');
    checkModule(module, ['modules', name], refuse);
    for (const section of ['ports', 'cells', 'netnames']) module[section] ??= ABSENT;
  }
  return document as unknown as Netlist;
}

function printObject(object: object, level: number, pieces: string[]): void {
  const indent = `\n${'  '.repeat(level)}`;
  let separator = '';
  pieces.push('{');
  for (const key in object) {
    const value = (object as JsonObject)[key];
    if (value === ABSENT) continue;
    const lead = `${separator}${indent}  ${JSON.stringify(key)}: `;
    if (level + 1 < SPREAD_LEVELS && isObject(value)) {
      pieces.push(lead);
      printObject(value, level + 1, pieces);
    } else pieces.push(lead, JSON.stringify(value));
    separator = ',';
  }
  pieces.push(indent, '}');
}

/** A line for each port, cell and wire. */
export function printNetlist(netlist: Netlist): string {
  const pieces: string[] = [];
  printObject(netlist, 0, pieces);
  pieces.push('\n');
  return pieces.join('');
}
