// Runs a vendor's stock script, with as many DSP blocks as the settings allow.
import type { DspBlock } from '../../../generators/cost/dsp.ts';
import { InputError } from '../../../generators/errors.ts';
import { ToolError } from '../../errors.ts';
import type { HdlDesign, RunOptions } from '../../hdl-design.ts';
import { forStep } from '../../tools/keep.ts';
import { DELETE_NON_HARDWARE, FLATTEN_ALL, type Synthesis, synthesise } from '../../tools/yosys.ts';
import type { MeasureSettings } from '../measurement.ts';
import { countCells } from './counts.ts';
import { productsBeyondCap } from './dsp-cap.ts';
import type { Vendor } from './vendor.ts';

type SynthesisOptions = Pick<MeasureSettings, 'dsp'> & RunOptions;

/** As much of a target as says which DSP blocks it has. */
interface Device {
  readonly dsp?: DspBlock;
  readonly capacity: { readonly dsps?: number };
}

const ABC9_FAILURE = /output\.aig|ERROR: ABC/;
const NO_SUCH_OPTION = /Unknown option/;
const ANY_TOP = 'TOP';

function capOf({ dsp: block, capacity }: Device, { dsp }: SynthesisOptions): number {
  if (block === undefined || dsp === 'off') return 0;
  if (dsp === 'device') return capacity.dsps ?? 0;
  return dsp === 'on' ? Infinity : dsp;
}

function upToDsps(vendor: Vendor, command: string): string[] {
  return [`${command} -run :${vendor.dspStage}`, ...vendor.beforeDsps];
}

/**
 * The stock script up to its last stage, which only renames and reports, and is slow at that.
 * Products are held back under the type that the script gives to those too small for a block.
 */
function stockCommands(vendor: Vendor, command: string, heldBack: readonly string[]): string[] {
  if (heldBack.length === 0) return [`${command} -run :check`];
  const selection = heldBack.map((name) => `c:${name.replace(/[^\w$.:+]/g, '?')}`).join(' ');
  return [
    ...upToDsps(vendor, command),
    `chtype -set $__soft_mul ${selection}`,
    `${command} -run ${vendor.dspStage}:check`,
  ];
}

/** Joins the modules that were kept apart, with no further optimising, and drops what is no hardware. */
export function finishing(top: string): string[] {
  return [
    'blackbox =A:whitebox',
    ...FLATTEN_ALL,
    DELETE_NON_HARDWARE,
    `hierarchy -top ${top} -purge_lib`,
  ];
}

/** Every script that can run, for any top module. */
export function synthesisRecipe(
  vendor: Vendor,
  device: Device,
  options: SynthesisOptions,
): string[] {
  const cap = capOf(device, options);
  const command = vendor.command(ANY_TOP, cap > 0);
  const capped = cap > 0 && cap < Infinity;
  return [
    ...stockCommands(vendor, command, []),
    ...(capped ? stockCommands(vendor, command, [`PRODUCTS_BEYOND_${cap}_BLOCKS`]) : []),
    ...(capped ? [JSON.stringify(device.dsp)] : []),
    ...(vendor.usesAbc9 ? [`${command} -noabc9`] : []),
    ...finishing(ANY_TOP),
  ];
}

async function productsToHoldBack(
  design: HdlDesign,
  vendor: Vendor,
  device: Device,
  options: SynthesisOptions,
): Promise<string[]> {
  const { top } = design;
  const cap = capOf(device, options);
  if (device.dsp === undefined || cap === 0 || cap === Infinity) return [];
  const commands = [
    ...upToDsps(vendor, vendor.command(top, true)),
    'blackbox =A:whitebox',
    `hierarchy -top ${top} -purge_lib`,
  ];
  const { modules } = await synthesise(design, commands, forStep('products', options));
  return productsBeyondCap(modules, top, { cap, block: device.dsp, dspCell: vendor.types.dsps });
}

function failsWith(error: unknown, pattern: RegExp): boolean {
  return error instanceof ToolError && pattern.test(error.message);
}

async function runStockScript(
  design: HdlDesign,
  vendor: Vendor,
  device: Device,
  options: SynthesisOptions,
): Promise<Synthesis> {
  const heldBack = await productsToHoldBack(design, vendor, device, options);
  const run = (command: string): Promise<Synthesis> =>
    synthesise(
      design,
      [...stockCommands(vendor, command, heldBack), ...finishing(design.top)],
      options,
    );
  const command = vendor.command(design.top, capOf(device, options) > 0);
  try {
    return await run(command);
  } catch (error) {
    if (!vendor.usesAbc9 || !failsWith(error, ABC9_FAILURE)) throw error;
    options.progress?.(`abc9 failed on ${design.top}; synthesising again with -noabc9`);
    return run(`${command} -noabc9`).catch((second: unknown) => {
      // An old Yosys has no such option, as it did not use abc9 in the first place.
      throw failsWith(second, NO_SUCH_OPTION) ? error : second;
    });
  }
}

export async function synthesiseFpga(
  design: HdlDesign,
  vendor: Vendor,
  device: Device,
  options: SynthesisOptions,
): Promise<Synthesis> {
  const synthesis = await runStockScript(design, vendor, device, options);
  const { dsps } = countCells(synthesis.module, vendor);
  if (typeof options.dsp === 'number' && dsps > options.dsp) {
    throw new InputError(
      `${design.top} keeps ${dsps} DSP blocks under a cap of ${options.dsp}, which holds back only products written with *; raise the cap.`,
    );
  }
  return synthesis;
}
