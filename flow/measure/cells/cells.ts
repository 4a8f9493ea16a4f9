// Standard cells: Yosys reads the design, its arithmetic is built here, ABC maps the gates that are
// left, and OpenSTA times the result.
import { sum } from '../../../generators/numbers/integers.ts';
import { rounded } from '../../../generators/numbers/statistics.ts';
import { UnsupportedNetlist } from '../../errors.ts';
import type { HdlDesign, RunOptions } from '../../hdl-design.ts';
import { runnableOf } from '../../power/power.ts';
import type { CellTarget } from '../../targets.ts';
import { forStep, keepFiles } from '../../tools/keep.ts';
import { findOpenSta } from '../../tools/opensta.ts';
import { chooseYosys } from '../../tools/toolchain.ts';
import type { Module } from '../../tools/yosys-json.ts';
import { synthesise } from '../../tools/yosys.ts';
import { namedPath } from '../critical-path.ts';
import type { Figures, Implementation, ImplementOptions, Technology } from '../measurement.ts';
import { elaborationCommands } from './elaborate.ts';
import { hasTiming, type Kit, kitOf } from './kit.ts';
import { findLibrary } from './library-file.ts';
import { lower, type Lowered } from './lower.ts';
import { abcCommands, mapToCells } from './map.ts';
import { CELL_MAPPINGS, type Mapping } from './mappings.ts';
import { plainFlipFlop } from './registers.ts';
import { mapByStockScript, stockCommands } from './stock.ts';
import { longestPath, timingCommands } from './timing.ts';
import { ESTIMATE_COMMANDS, estimateTransistors } from './transistors.ts';

/** Raise it with every change in this folder that changes a netlist, so that no stored figure stays. */
const REVISION = 1;

const NO_OPENSTA = 'OpenSTA is not installed, so there is no delay; run "shiftadd setup".';
const NO_TABLES = 'The library has no delay tables, so there is no delay and no net is buffered.';
const NO_PATH = 'OpenSTA finds no path with delay tables from end to end, so there is no delay.';
const OTHER_CLOCKS =
  'Some flip-flops are not on the rising edge of the one clock, so their paths are not timed rightly.';

type Part = Pick<Implementation, 'figures' | 'script'>;

function buildingStep({ summary }: Mapping): string {
  return `# shiftadd (cell mapping ${REVISION}): ${summary}`;
}

function bufferingStep({ mostFanOut }: Mapping): string {
  return `# shiftadd: buffers beyond a fan-out of ${mostFanOut} smallest inverters`;
}

async function lowerDesign(
  design: HdlDesign,
  mapping: Mapping,
  options: RunOptions,
): Promise<{ lowered: Lowered; script: string[] }> {
  const { module, script } = await synthesise(design, elaborationCommands(design.top), options);
  return {
    lowered: lower(module, design.top, mapping),
    script: [...script, buildingStep(mapping)],
  };
}

function areaFigures(module: Module, { library }: Kit): Partial<Figures> {
  const used = Object.values(module.cells).map(({ type }) => library.cells.get(type)!);
  const flipFlops = used.filter(({ sequential }) => sequential);
  const [area, sequentialArea] = [used, flipFlops].map((some) =>
    sum(some.map((cell) => cell.area)),
  );
  return {
    cells: used.length,
    flipFlops: flipFlops.length,
    area: rounded(area),
    combinationalArea: rounded(area - sequentialArea),
    sequentialArea: rounded(sequentialArea),
  };
}

function hasOneClock({ ports, registers }: Lowered, design: HdlDesign): boolean {
  const port = ports.find(({ name }) => name === design.clock);
  return registers.every(({ clock, rising }) => rising && clock === port?.bits[0]);
}

async function time(
  module: Module,
  design: HdlDesign,
  kit: Kit,
  options: RunOptions,
): Promise<Part> {
  if (!hasTiming(kit)) return { figures: { timingCaveat: NO_TABLES }, script: [] };
  const sta = await findOpenSta(options);
  if (sta === null) return { figures: { timingCaveat: NO_OPENSTA }, script: [] };
  options.progress?.(`Timing ${design.top} with OpenSTA`);
  const onPorts = plainFlipFlop(kit);
  const request = { module, clock: design.clock, library: kit.library, portFlipFlop: onPorts };
  const path = await longestPath(sta, request, forStep('timing', options));
  const ports = onPorts ? `a ${onPorts.cell.name} on each port` : 'ideal ports';
  const script = [`# OpenSTA: no wires, an ideal clock, ${ports}`, ...timingCommands(kit.library)];
  if (path === null) {
    const hasCells = Object.keys(module.cells).length > 0;
    return { figures: hasCells ? { timingCaveat: NO_PATH } : {}, script };
  }
  const figures = {
    delayNs: rounded(path.periodNs),
    fmaxMhz: rounded(1000 / path.periodNs),
    criticalPath: namedPath(module, path.arrivals, design),
  };
  return { figures: { ...figures, delayKind: 'static-timing' }, script };
}

interface Mapped extends Part {
  readonly module: Module;
}

/** Without a library there is no stock script, and the estimate takes the ripples. */
function ownMapping({ mapping }: ImplementOptions): Mapping {
  return CELL_MAPPINGS[mapping === 'stock' ? 'area' : mapping];
}

async function map(design: HdlDesign, kit: Kit, options: ImplementOptions): Promise<Mapped> {
  if (options.mapping === 'stock') {
    const { module, script } = await mapByStockScript(design, kit, options);
    return { module, script, figures: {} };
  }
  const mapping = ownMapping(options);
  const { lowered, script } = await lowerDesign(design, mapping, options);
  const { module, script: mapped } = await mapToCells(lowered, kit, mapping, options);
  return {
    module,
    script: [...script, ...mapped, bufferingStep(mapping)],
    figures: hasOneClock(lowered, design) ? {} : { timingCaveat: OTHER_CLOCKS },
  };
}

async function implementInCells(
  design: HdlDesign,
  kit: Kit,
  options: ImplementOptions,
): Promise<Implementation> {
  options.progress?.(`Mapping ${design.top} to ${kit.library.name}`);
  const { module, script, figures } = await map(design, kit, options);
  if (options.keep !== undefined) {
    const mapped = JSON.stringify({ modules: { [design.top]: module } });
    await keepFiles({ 'mapped.json': mapped }, options);
  }
  const timing = await time(module, design, kit, options);
  return {
    figures: { ...areaFigures(module, kit), ...figures, ...timing.figures },
    script: [...script, ...timing.script],
    runnable: async () => runnableOf(module, design, kit.library),
  };
}

async function estimate(
  design: HdlDesign,
  { name }: CellTarget,
  options: ImplementOptions,
): Promise<Implementation> {
  const { lowered, script } = await lowerDesign(design, ownMapping(options), options);
  const { transistors, script: counted } = await estimateTransistors(lowered, options);
  const missing = `The ${name} library is not installed`;
  return {
    figures: {
      flipFlops: lowered.registers.length,
      estimatedTransistors: transistors,
      areaCaveat: `${missing}, so there is only Yosys's estimate of the transistors in generic CMOS; run "shiftadd setup" for area, delay and power.`,
    },
    script: [...script, ...counted],
    runnable: () =>
      Promise.reject(
        new UnsupportedNetlist(`${missing}, so there is no netlist to run; run "shiftadd setup".`),
      ),
  };
}

function correctionsIn({ liberty: { areas = {} } }: CellTarget): string | null {
  const cells = Object.entries(areas).map(([cell, area]) => `${cell} counts as ${area}`);
  if (cells.length === 0) return null;
  return `${cells.join(', ')}, the area of its layout, which the liberty file understates.`;
}

export const cells: Technology<CellTarget> = {
  async plan(target, options) {
    const mapping = ownMapping(options);
    const file = await findLibrary(target);
    const { entry } = await chooseYosys(options);
    const lowering = [...elaborationCommands('TOP'), buildingStep(mapping)];
    if (file === null) return { tools: { ...entry }, recipe: [...lowering, ...ESTIMATE_COMMANDS] };
    const own = [...lowering, ...abcCommands(mapping, options), bufferingStep(mapping)];
    const sta = await findOpenSta(options);
    return {
      tools: {
        ...entry,
        [`liberty ${file.library.name}`]: file.version,
        ...(sta && { opensta: sta.version }),
      },
      recipe: [
        ...(options.mapping === 'stock' ? stockCommands('TOP', options) : own),
        ...timingCommands(file.library),
      ],
    };
  },

  async implement(design, target, options) {
    const file = await findLibrary(target);
    if (file === null) return estimate(design, target, options);
    const { figures, ...rest } = await implementInCells(design, kitOf(file.library), options);
    return { ...rest, figures: { ...figures, areaCaveat: correctionsIn(target) } };
  },
};
