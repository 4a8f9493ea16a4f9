// From a netlist to Verilog, through Yosys, with what its writer would lose put back.
import { mapValues } from '../../../generators/collections.ts';
import type { RunOptions } from '../../hdl-design.ts';
import { chooseYosys } from '../../tools/toolchain.ts';
import type { Cell, Module, Netlist, Values, Wire } from '../../tools/yosys-json.ts';
import { printNetlist } from '../netlist/json.ts';
import { NEW_CELL } from '../splice.ts';
import { parameterKey, type ParameterLiterals } from './parameters.ts';
import { withSignedPorts } from './signed-ports.ts';

/** What Yosys would not write by itself. */
export interface Unwritten {
  readonly literals: ParameterLiterals;
  /** The source of each. */
  readonly blackBoxes: readonly string[];
}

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
function resultWires({ cells }: Module): Record<string, Wire> {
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
    cells: mapValues(module.cells, prepareCell),
    netnames: { ...mapValues(module.netnames, withOwnAttributes), ...resultWires(module) },
    memories: mapValues(module.memories ?? {}, withOwnAttributes),
  });
}

/** Yosys writes a byte beyond ASCII as a negative number of 32 bits. */
function repairBytes(verilog: string): string {
  return verilog.replace(/\\37777777([67])(\d\d)/g, (_, high, low) => `\\${high - 4}${low}`);
}

export async function writeVerilog(
  netlist: Netlist,
  { literals, blackBoxes }: Unwritten,
  options: RunOptions,
): Promise<string> {
  const modules = mapValues(netlist.modules, (module, name) => prepare(module, name, literals));
  const yosys = await chooseYosys(options);
  const { files } = await yosys.run(
    ['-q', '-p', SCRIPT],
    { 'design.json': printNetlist({ modules }) },
    { ...options, stdoutFile: OUTPUT_FILE },
  );
  const verilog = withSignedPorts(repairBytes(files[OUTPUT_FILE]), modules).replace(
    PLACEHOLDER,
    '$1',
  );
  return [
    '// Written by shiftadd from the netlist that Yosys made of the sources.\n',
    '/* verilator lint_save */\n',
    ...WAIVED.map((warning) => `/* verilator lint_off ${warning} */\n`),
    `${verilog}\n`,
    ...blackBoxes.map((source) => `\n(* blackbox *)\n${source}\n`),
    '/* verilator lint_restore */\n',
  ].join('');
}
