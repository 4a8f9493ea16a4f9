// The little that Yosys does to a netlist before regions are looked for in it.
import type { RunOptions } from '../../hdl-design.ts';
import { chooseYosys } from '../../tools/toolchain.ts';
import type { Netlist } from '../../tools/yosys-json.ts';
import { parseNetlist, printNetlist } from '../netlist/json.ts';

/** Operators only: narrowing a register or a memory would change what the user wrote. */
const NARROWED = 'add sub mul neg pos not and or xor xnor mux pmux shl sshl shr sshr'.split(' ');

const NETLIST_FILE = 'tidy.json';

export const TIDYING = [
  'opt_expr -keepdc',
  'opt_clean',
  `wreduce -keepdc ${NARROWED.map((type) => `t:$${type}`).join(' ')}`,
  'opt_clean',
];

/** Folds constants, drops what nothing reads and narrows operators. */
export async function tidy(netlist: Netlist, options: RunOptions): Promise<Netlist> {
  const yosys = await chooseYosys(options);
  const script = ['read_json design.json', ...TIDYING, 'write_json'].join('\n');
  const { files } = await yosys.run(
    ['-q', '-s', 'script.ys'],
    { 'design.json': printNetlist(netlist), 'script.ys': `${script}\n` },
    { ...options, stdoutFile: NETLIST_FILE },
  );
  return parseNetlist(files[NETLIST_FILE], "Yosys's netlist");
}
