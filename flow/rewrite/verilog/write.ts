// From a netlist to Verilog, through Yosys, with what its writer would lose put back.
import type { RunOptions } from '../../hdl-design.ts';
import { chooseYosys } from '../../tools/toolchain.ts';
import { printNetlist } from '../netlist/json.ts';
import {
  type Cell,
  isBlackBox,
  mapValues,
  type Module,
  type Netlist,
  type Values,
  type Wire,
} from '../netlist/netlist.ts';
import { NEW_CELL } from '../splice.ts';
import type { NamedText } from './gather.ts';
import { parameterKey, type ParameterLiterals } from './parameters.ts';
import type { ReadDesign } from './read.ts';
import { withSignedPorts } from './signed-ports.ts';

const OUTPUT_FILE = 'design.v';
const SCRIPT = 'read_json design.json; opt_clean; attrmap -remove unused_bits; write_verilog';

/** Yosys's notes to itself, which the user never wrote. */
const BOOKKEEPING = new Set([
  'src',
  'top',
  'hdlname',
  'dynports',
  'cells_not_processed',
  'module_not_derived',
]);

/** What Verilator would refuse in any netlist that Yosys writes. */
const WAIVED = ['WIDTH', 'UNOPTFLAT', 'CASEOVERLAP', 'LATCH', 'LITENDIAN', 'PINMISSING'];

const PLACEHOLDER = /"shiftadd\+literal (\S+)"/g;

function withOwnAttributes<Item extends { readonly attributes?: Values }>(item: Item): Item {
  const own = Object.entries(item.attributes ?? {}).filter(([name]) => !BOOKKEEPING.has(name));
  return { ...item, attributes: Object.fromEntries(own) };
}

/** A wire for each new result, since Yosys would declare its bits one by one. */
function resultWires({ cells = {} }: Module): Record<string, Wire> {
  const added = Object.keys(cells).filter((name) => name.startsWith(NEW_CELL));
  return Object.fromEntries(
    added.map((name) => [`${name}_Y`, { bits: cells[name].connections.Y }]),
  );
}

function prepare(module: Module, moduleName: string, literals: ParameterLiterals): Module {
  const prepareCell = (cell: Cell, cellName: string): Cell => {
    if (cell.type.startsWith('$')) return withOwnAttributes(cell);
    const parameters = mapValues(cell.parameters ?? {}, (value, name) => {
      const literal = literals.get(parameterKey(moduleName, cellName, name));
      return literal === undefined ? value : `shiftadd+literal ${literal}`;
    });
    return withOwnAttributes({ ...cell, parameters });
  };
  return withOwnAttributes({
    ...module,
    cells: mapValues(module.cells ?? {}, prepareCell),
    netnames: { ...mapValues(module.netnames ?? {}, withOwnAttributes), ...resultWires(module) },
    memories: mapValues(module.memories ?? {}, withOwnAttributes),
  });
}

/** Yosys writes no black boxes. One that uses a macro is left out, as it would not stand alone. */
function blackBoxSource({ attributes }: Module, texts: readonly NamedText[]): string[] {
  const [, file, first, last] = /^(.+):(\d+)\.\d+-(\d+)\.\d+$/.exec(String(attributes?.src)) ?? [];
  const lines = texts.find(({ name }) => name === file)?.text.split('\n') ?? [];
  const span = lines.slice(Number(first) - 1, Number(last)).join('\n');
  const [source] = /\bmodule\b[^]*\bendmodule\b/.exec(span) ?? [];
  const isAlone = source?.match(/\bendmodule\b/g)?.length === 1 && !source.includes('`');
  return isAlone ? [`\n(* blackbox *)\n${source}\n`] : [];
}

/** Yosys writes a byte beyond ASCII as a negative number of 32 bits. */
function mendBytes(verilog: string): string {
  return verilog.replace(/\\37777777([67])(\d\d)/g, (_, high, low) => `\\${high - 4}${low}`);
}

export async function writeVerilog(
  netlist: Netlist,
  { literals, texts }: Omit<ReadDesign, 'netlist'>,
  options: RunOptions,
): Promise<string> {
  const modules = mapValues(netlist.modules, (module, name) => prepare(module, name, literals));
  const yosys = await chooseYosys(options);
  const { files } = await yosys.run(
    ['-q', '-p', SCRIPT],
    { 'design.json': printNetlist({ modules }) },
    { ...options, stdoutFile: OUTPUT_FILE },
  );
  const verilog = withSignedPorts(mendBytes(files[OUTPUT_FILE]), modules).replace(
    PLACEHOLDER,
    '$1',
  );
  const blackBoxes = Object.values(netlist.modules).filter(isBlackBox);
  return [
    '// Constant multiplications rewritten by shiftadd.\n',
    '/* verilator lint_save */\n',
    ...WAIVED.map((warning) => `/* verilator lint_off ${warning} */\n`),
    `${verilog}\n`,
    ...blackBoxes.flatMap((module) => blackBoxSource(module, texts)),
    '/* verilator lint_restore */\n',
  ].join('');
}
