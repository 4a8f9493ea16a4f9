// The script of Yosys's own manual, which is what most users run on the Verilog that they are given.
import { InputError } from '../../../generators/errors.ts';
import type { HdlDesign, RunOptions } from '../../hdl-design.ts';
import type { Library } from '../../liberty/library.ts';
import { asOneText } from '../../liberty/one-text.ts';
import { FLATTEN_ALL, type Synthesis, synthesise } from '../../tools/yosys.ts';
import { pathForAbc } from './map.ts';

const LIBRARY_FILE = 'cells.lib';

export function stockCommands(top: string, options: RunOptions): string[] {
  return [
    `synth -top ${top} -flatten`,
    `dfflibmap -liberty ${LIBRARY_FILE}`,
    `abc -liberty ${pathForAbc(LIBRARY_FILE, options)}`,
    'opt_clean',
    ...FLATTEN_ALL,
    'delete t:$scopeinfo',
  ];
}

export async function mapByStockScript(
  design: HdlDesign,
  library: Library,
  options: RunOptions,
): Promise<Synthesis> {
  const commands = stockCommands(design.top, options);
  const files = { [LIBRARY_FILE]: asOneText(library) };
  const synthesis = await synthesise({ ...design, keepsGates: true }, commands, options, files);
  const left = Object.values(synthesis.module.cells).find(({ type }) => !library.cells.has(type));
  if (left === undefined) return synthesis;
  throw new InputError(
    `The stock script leaves a cell of type ${left.type} in ${design.top}; use only logic and flip-flops.`,
  );
}
