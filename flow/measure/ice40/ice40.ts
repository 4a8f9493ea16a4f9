// The iCE40: synthesised by Yosys, then packed, placed and routed by nextpnr.
import type { HdlDesign } from '../../hdl-design.ts';
import type { Ice40Target } from '../../targets.ts';
import { forStep } from '../../tools/keep.ts';
import { chooseNextpnr, chooseYosys } from '../../tools/toolchain.ts';
import type { Module } from '../../tools/yosys-json.ts';
import { namedPath } from '../critical-path.ts';
import { countCells } from '../fpga/counts.ts';
import { LOWERING } from '../fpga/dsp-models.ts';
import { type Family, loadFamily } from '../fpga/family.ts';
import { mapToFpga } from '../fpga/fpga.ts';
import { LOOP_CAVEAT } from '../fpga/longest-path.ts';
import { synthesisRecipe } from '../fpga/synthesis.ts';
import type { Implementation, ImplementOptions, Technology } from '../measurement.ts';
import { ICE40 } from './cells.ts';
import { nextpnrRecipe, pack, placeAndRoute } from './nextpnr.ts';
import { figuresOf, type Placement } from './placements.ts';
import { betweenRegisters, dropRepeatedInputs } from './wrapper.ts';

type Layout = Pick<Implementation, 'figures' | 'script'>;

function familyOf({ device }: Ice40Target): Family {
  return loadFamily(device.startsWith('u') ? 'ice40-up' : 'ice40-hx');
}

function tooLarge(target: Ice40Target, needed: number): string | null {
  const { logicCells } = target.capacity;
  if (needed <= logicCells) return null;
  return `It needs at least ${needed} logic cells, and ${target.name} has ${logicCells}.`;
}

function tooManyDsps(target: Ice40Target, needed: number): string | null {
  const { dsps = 0 } = target.capacity;
  return needed <= dsps ? null : `It needs ${needed} DSP blocks, and ${target.name} has ${dsps}.`;
}

async function packAlone(
  module: Module,
  target: Ice40Target,
  options: ImplementOptions,
): Promise<Layout> {
  const { luts, carries, flipFlops, dsps } = countCells(module, ICE40);
  const leastCells = Math.max(luts, carries, flipFlops);
  const beforePacking = tooManyDsps(target, dsps) ?? tooLarge(target, leastCells);
  if (beforePacking !== null) {
    return { figures: { status: 'does-not-fit', reason: beforePacking }, script: [] };
  }
  // nextpnr would count its own constant drivers even in a design of nothing but wires.
  if (leastCells === 0) return { figures: { status: 'ok', logicCells: 0 }, script: [] };
  const { logicCells, command } = await pack(module, target, options);
  const reason = tooLarge(target, logicCells);
  const status = reason === null ? 'ok' : 'does-not-fit';
  return { figures: { status, reason, logicCells }, script: [command] };
}

async function placeWithEachSeed(
  module: Module,
  design: HdlDesign,
  target: Ice40Target,
  options: ImplementOptions,
): Promise<Layout> {
  const timed = dropRepeatedInputs(betweenRegisters(module, design));
  const placements: Placement[] = [];
  const script: string[] = [];
  for (let index = 0; index < options.seeds; index++) {
    const seed = options.seed + index;
    options.progress?.(`Placing and routing ${design.top} with seed ${seed}`);
    const {
      command,
      hasLoop,
      arrivals = [],
      ...routing
    } = await placeAndRoute(timed, target, seed, forStep(`seed-${seed}`, options));
    if (hasLoop) return { figures: { timingCaveat: LOOP_CAVEAT }, script: [command] };
    placements.push({ ...routing, seed, criticalPath: namedPath(module, arrivals, design) });
    script.push(command);
  }
  return { figures: figuresOf(placements, countCells(module, ICE40).dsps > 0), script };
}

export const ice40: Technology<Ice40Target> = {
  async plan(target, options) {
    const [yosys, nextpnr] = [await chooseYosys(options), await chooseNextpnr(options)];
    const recipe = [
      ...synthesisRecipe(ICE40, target, options),
      ...nextpnrRecipe(target),
      ...LOWERING,
      JSON.stringify(familyOf(target)),
    ];
    return { tools: { ...yosys.entry, ...nextpnr.entry }, recipe };
  },

  async implement(design, target, options) {
    const family = familyOf(target);
    const { module, figures, script, runnable } = await mapToFpga(design, target, family, options);
    const packed = await packAlone(module, target, options);
    const placed =
      packed.figures.status === 'ok' && options.seeds > 0
        ? await placeWithEachSeed(module, design, target, options)
        : { figures: {}, script: [] };
    return {
      figures: { ...figures, ...packed.figures, ...placed.figures },
      script: [...script, ...packed.script, ...placed.script],
      runnable,
    };
  },
};
