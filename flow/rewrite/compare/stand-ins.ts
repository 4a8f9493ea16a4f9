// Modules in the place of those whose source is not given. Each notes what it is given, and drives
// the ports that nothing else drives with random bits.
import { largest } from '../../../generators/numbers/integers.ts';
import { type Bit, isNet, type Netlist, portNets, portsOf } from '../../tools/yosys-json.ts';
import { driversOf } from '../netlist/connectivity.ts';
import { isSourceless } from '../netlist/hierarchy.ts';
import { spellName } from '../verilog/names.ts';
import { BENCH } from './bench.ts';

/** Beyond the widest connection, so that the extension of a sign shows. */
const SPARE_BITS = 2;

interface StandIn {
  readonly parameters: Set<string>;
  readonly ports: Map<string, { width: number; isOutput: boolean }>;
}

function findMissing({ modules }: Netlist): Map<string, StandIn> {
  const missing = new Map<string, StandIn>();
  for (const module of Object.values(modules)) {
    const cells = Object.values(module.cells);
    const instances = cells.filter((cell) => isSourceless(cell, { modules }));
    if (instances.length === 0) continue;
    const inputs = portNets(module, portsOf(module, 'input', 'inout'));
    const driven = new Set<Bit>([...driversOf(module).keys(), ...inputs]);
    for (const { type, parameters = {}, connections } of instances) {
      const standIn: StandIn = missing.get(type) ?? { parameters: new Set(), ports: new Map() };
      missing.set(type, standIn);
      for (const name of Object.keys(parameters)) standIn.parameters.add(name);
      for (const [name, bits] of Object.entries(connections)) {
        const known = standIn.ports.get(name);
        const isOutput =
          (known?.isOutput ?? true) && bits.every((bit) => isNet(bit) && !driven.has(bit));
        if (isOutput) for (const bit of bits) driven.add(bit);
        standIn.ports.set(name, { width: Math.max(known?.width ?? 1, bits.length), isOutput });
      }
    }
  }
  return missing;
}

/** Yosys calls those that are given by position $1, $2 and so on. */
function inOrder(names: Iterable<string>): string[] {
  const all = [...names];
  const count = largest(all.map((name) => Number(/^\$(\d+)$/.exec(name)?.[1] ?? 0)));
  const positional = Array.from({ length: count }, (_, at) => `$${at + 1}`);
  return [...positional, ...all.filter((name) => !positional.includes(name))];
}

function writeStandIn(name: string, { parameters, ports }: StandIn): string {
  const names = inOrder(ports.keys());
  const lines = names.flatMap((port, at) => {
    const { width = 1, isOutput = false } = ports.get(port) ?? {};
    const spelled = spellName(port);
    if (isOutput) {
      const noise =
        width === 1 ? `${BENCH}.bits[${at % 32}]` : `{${Math.ceil(width / 32)}{${BENCH}.noise}}`;
      return [`output [${width - 1}:0] ${spelled};`, `assign ${spelled} = ${noise};`];
    }
    const note = `$fdisplay(${BENCH}.trace, "%m:${at} %b", ${spelled})`;
    return [
      `input [${width + SPARE_BITS - 1}:0] ${spelled};`,
      `always @(${BENCH}.sampled) ${note};`,
    ];
  });
  return [
    `module ${spellName(name)} (${names.map(spellName).join(', ')});`,
    ...inOrder(parameters).map(
      (parameter) => `parameter ${spellName(parameter.replace(/^\$/, 'at$'))} = 0;`,
    ),
    ...lines,
    'endmodule\n',
  ].join('\n');
}

/** From the name of each missing module to a source for it. */
export function standInsFor(netlist: Netlist): Map<string, string> {
  return new Map(
    [...findMissing(netlist)].map(([name, found]) => [name, writeStandIn(name, found)]),
  );
}
