// The script of Yosys's own manual, which is what most users run on the Verilog that they are given.
import { InputError } from '../../../generators/errors.ts';
import { ToolError } from '../../errors.ts';
import type { HdlDesign, RunOptions } from '../../hdl-design.ts';
import { asOneText } from '../../liberty/one-text.ts';
import { FLATTEN_ALL, type Synthesis, synthesise } from '../../tools/yosys.ts';
import type { Kit } from './kit.ts';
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

/** Without a buffer, ABC ends and does not say why. */
function explained(error: unknown, { library, buffers }: Kit): unknown {
  const hasBuffer = buffers[0].length === 1;
  if (hasBuffer || !(error instanceof ToolError) || !/ERROR: .*ABC/.test(error.log)) return error;
  return new InputError(
    `The stock script needs a buffer, and the library ${JSON.stringify(library.name)} has none; add the file that holds one, or use --mapping area.`,
  );
}

export async function mapByStockScript(
  design: HdlDesign,
  kit: Kit,
  options: RunOptions,
): Promise<Synthesis> {
  const { library } = kit;
  const commands = stockCommands(design.top, options);
  const files = { [LIBRARY_FILE]: asOneText(library) };
  const withGates = { ...design, keepsGates: true };
  const synthesis = await synthesise(withGates, commands, options, files).catch(
    (error: unknown) => {
      throw explained(error, kit);
    },
  );
  const left = Object.values(synthesis.module.cells).find(({ type }) => !library.cells.has(type));
  if (left === undefined) return synthesis;
  throw new InputError(
    `The stock script leaves a cell of type ${left.type} in ${design.top}; use only logic and flip-flops.`,
  );
}
