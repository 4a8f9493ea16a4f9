// The FPGAs that Yosys maps and nothing here places: counts, and a delay from the cells alone.
import { rounded } from '../../../generators/numbers/statistics.ts';
import type { HdlDesign } from '../../hdl-design.ts';
import type { FpgaTarget, Ice40Target } from '../../targets.ts';
import { chooseYosys } from '../../tools/toolchain.ts';
import type { Module } from '../../tools/yosys-json.ts';
import { namedPath } from '../critical-path.ts';
import { ICE40 } from '../ice40/cells.ts';
import type { Figures, Implementation, ImplementOptions, Technology } from '../measurement.ts';
import { areaCaveat, type CellCounts, cellTypes, countCells, listTypes } from './counts.ts';
import { LOWERING } from './dsp-models.ts';
import { ECP5 } from './ecp5.ts';
import { delaysOf, type Family, loadFamily } from './family.ts';
import { longestPath, LOOP_CAVEAT } from './longest-path.ts';
import { lowerNetlist } from './lower.ts';
import { LUT_SITES_STEP } from './lut-sites.ts';
import { synthesiseFpga, synthesisRecipe } from './synthesis.ts';
import type { Vendor } from './vendor.ts';
import { xilinx } from './xilinx.ts';

export function vendorOf(target: Ice40Target | FpgaTarget): Vendor {
  if (target.kind === 'ice40') return ICE40;
  return target.family === 'ecp5' ? ECP5 : xilinx(target.family);
}

const THROUGH_DSP =
  'The longest path meets a DSP block, which is timed by its slowest bit, whatever the widths.';

function whyTooLarge(counts: CellCounts, target: FpgaTarget, family: Family): string | null {
  const { luts, dsps } = target.capacity;
  const demands = [
    { what: 'LUTs', needed: counts.lutSites ?? counts.luts, there: luts },
    { what: 'flip-flops', needed: counts.flipFlops, there: luts * family.flipFlopsPerLut },
    { what: 'DSP blocks', needed: counts.dsps, there: dsps },
  ];
  const sentences = demands
    .filter(({ needed, there }) => needed > there)
    .map(
      ({ what, needed, there }) => `It needs ${needed} ${what}, and ${target.device} has ${there}.`,
    );
  return sentences.join(' ') || null;
}

function estimateDelay(
  module: Module,
  design: HdlDesign,
  vendor: Vendor,
  family: Family,
): Partial<Figures> {
  const path = longestPath(module, design, family, vendor.types.dsps);
  if (path === 'none') return {};
  if (path === 'loop') return { timingCaveat: LOOP_CAVEAT };
  const untimed = cellTypes(module).filter((type) => delaysOf(family, type) === undefined);
  const caveats = [
    `The delay is of the logic only: nothing was placed, and wires would add to it. The cells' delays are those of ${family.delaysOf}.`,
    path.meetsDsp && THROUGH_DSP,
    untimed.length > 0 && `These cells are timed as plain registers: ${listTypes(untimed)}.`,
  ];
  return {
    delayNs: path.delayNs,
    fmaxMhz: rounded(1000 / path.delayNs),
    delayKind: 'logic-only-estimate',
    criticalPath: namedPath(module, path.arrivals, design),
    timingCaveat: caveats.filter(Boolean).join(' '),
  };
}

/** What every FPGA target starts with: stock synthesis, the counts, and the netlist to simulate. */
export async function mapToFpga(
  design: HdlDesign,
  target: Ice40Target | FpgaTarget,
  family: Family,
  options: ImplementOptions,
): Promise<Implementation & { module: Module; figures: CellCounts }> {
  const vendor = vendorOf(target);
  options.progress?.(`Synthesising ${design.top} for ${target.name}`);
  const { module, script } = await synthesiseFpga(design, vendor, target, options);
  return {
    module,
    figures: { ...countCells(module, vendor), areaCaveat: areaCaveat(module, vendor) },
    script,
    runnable: async () => ({
      netlist: await lowerNetlist(module, design, { vendor, family }, options),
    }),
  };
}

export const fpga: Technology<FpgaTarget> = {
  async plan(target, options) {
    const recipe = [
      ...synthesisRecipe(vendorOf(target), target, options),
      ...LOWERING,
      JSON.stringify(loadFamily(target.family)),
      ...(vendorOf(target).lutSites ? [LUT_SITES_STEP] : []),
    ];
    return { tools: { ...(await chooseYosys(options)).entry }, recipe };
  },

  async implement(design, target, options) {
    const family = loadFamily(target.family);
    const { module, figures, ...mapped } = await mapToFpga(design, target, family, options);
    const reason = whyTooLarge(figures, target, family);
    const status = reason === null ? 'ok' : 'does-not-fit';
    const timing = estimateDelay(module, design, vendorOf(target), family);
    return { ...mapped, figures: { status, reason, ...figures, ...timing } };
  },
};
