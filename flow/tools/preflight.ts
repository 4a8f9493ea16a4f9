// Whether all that a run needs is installed, asked before hours of runs depend on it.
import type { Language } from '../../generators/hdl/languages.ts';
import { ToolError } from '../errors.ts';
import type { RunOptions } from '../hdl-design.ts';
import { hasTiming, kitOf } from '../measure/cells/kit.ts';
import { findLibrary } from '../measure/cells/library-file.ts';
import { type CellTarget, requireMeasurable, type Target } from '../targets.ts';
import { findGhdl } from './ghdl.ts';
import { findIcarus } from './icarus.ts';
import { findOpenSta } from './opensta.ts';
import { chooseNextpnr, chooseYosys } from './toolchain.ts';

export interface Needs {
  /** The target that is measured on. Left out, nothing is measured. */
  readonly target?: Target;
  /** The language that is simulated. Left out, nothing is. */
  readonly simulates?: Language;
}

async function missingForCells(target: CellTarget, options: RunOptions): Promise<string[]> {
  const file = await findLibrary(target);
  const missing = file === null ? [`the cell library ${target.name}`] : [];
  const isTimed = file === null || hasTiming(kitOf(file.library));
  if (isTimed && (await findOpenSta(options)) === null) missing.push('OpenSTA');
  return missing;
}

async function missingToMeasure(given: Target, options: RunOptions): Promise<string[]> {
  const target = requireMeasurable(given);
  await chooseYosys(options);
  if (target.kind === 'ice40') await chooseNextpnr(options);
  return target.kind === 'cells' ? missingForCells(target, options) : [];
}

async function missingToSimulate(language: Language, options: RunOptions): Promise<string[]> {
  if (language === 'vhdl') return (await findGhdl(options)) === null ? ['GHDL'] : [];
  // The built-in simulator stands in for Icarus, and reads the design through Yosys.
  if ((await findIcarus(options)) === null) await chooseYosys(options);
  return [];
}

/**
 * Throws a ToolError that names what is missing. Unlike a single measurement, it does not settle for
 * an estimate without the cell library, or for no delay without OpenSTA.
 */
export async function requireTools(
  { target, simulates }: Needs,
  options: RunOptions = {},
): Promise<void> {
  const missing = [
    ...(target === undefined ? [] : await missingToMeasure(target, options)),
    ...(simulates === undefined ? [] : await missingToSimulate(simulates, options)),
  ];
  if (missing.length === 0) return;
  const names = new Intl.ListFormat('en-GB').format(missing);
  const verb = missing.length > 1 ? 'are' : 'is';
  throw new ToolError(`This needs ${names}, which ${verb} not installed; run "shiftadd setup".`);
}
