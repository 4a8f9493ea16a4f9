import { ToolError } from '../../errors.ts';
import type { RunOptions } from '../../hdl-design.ts';
import type { Ice40Target } from '../../targets.ts';
import { forStep } from '../../tools/keep.ts';
import type { ToolOptions, ToolRun } from '../../tools/tool.ts';
import { chooseNextpnr } from '../../tools/toolchain.ts';
import type { Module } from '../../tools/yosys-json.ts';
import type { Arrival } from '../critical-path.ts';
import { logicCellsIn, REPORT_FILE, timingIn } from './report.ts';
import { arrivalsOn } from './reported-path.ts';

export interface Packing {
  readonly logicCells: number;
  readonly command: string;
}

export interface Routing {
  /** Null where there is no path between registers, or no placement. */
  readonly fmaxMhz: number | null;
  /** On the critical path. */
  readonly arrivals?: readonly Arrival[];
  /** nextpnr's words, where it found no room for a cell or a carry chain. */
  readonly placementFailure: string | null;
  /** A latch is a LUT that feeds itself, and nextpnr then refuses to time the design. */
  readonly hasLoop?: true;
  readonly command: string;
}

const NO_ROOM =
  /ERROR: ((?:Unable to (?:place cell|find (?:a |legal )?placement)|failed to (?:place|expand region)).*)/i;

const LOOP = /ERROR: timing analysis failed due to .*combinat\w+ loops/i;

/** A sound run routes an arc once or twice. More waits longer before the second router. */
const MOST_ROUTES_PER_ARC = 30;

const PACKING = ['--pack-only'];
const SECOND_ROUTER = ['--router', 'router2'];

function routingFlags(seed: string): string[] {
  return ['--seed', seed, '--timing-allow-fail'];
}

function argumentsFor(target: Ice40Target, flags: readonly string[]): string[] {
  const files = ['--json', 'netlist.json', '--report', REPORT_FILE];
  return [`--${target.device}`, '--package', target.package, ...files, ...flags];
}

function commandOf(args: readonly string[]): string {
  return ['nextpnr-ice40', ...args].join(' ');
}

/** Every command that can run, for any seed. */
export function nextpnrRecipe(target: Ice40Target): string[] {
  const runs = [PACKING, routingFlags('SEED'), [...routingFlags('SEED'), ...SECOND_ROUTER]];
  return runs.map((flags) => commandOf(argumentsFor(target, flags)));
}

async function run(module: Module, args: string[], options: ToolOptions): Promise<ToolRun> {
  const nextpnr = await chooseNextpnr(options);
  const netlist = JSON.stringify({ modules: { top: module } });
  return nextpnr.run(args, { 'netlist.json': netlist }, options);
}

/** Packs LUTs, carries and flip-flops into logic cells, which needs neither pins nor room. */
export async function pack(
  module: Module,
  target: Ice40Target,
  options: RunOptions,
): Promise<Packing> {
  const args = argumentsFor(target, PACKING);
  const packed = await run(module, args, forStep('pack', options));
  return { logicCells: logicCellsIn(packed), command: commandOf(args) };
}

/** Aborts when the first router goes round in circles. It counts steps, so that runs repeat. */
function watchRouter(stalled: AbortController): (line: string) => void {
  let arcs = Infinity;
  return (line) => {
    arcs = Number(/^Info: Routing (\d+) arcs/.exec(line)?.[1] ?? arcs);
    const routes = Number(/^Info: +(\d+) \|/.exec(line)?.[1] ?? 0);
    if (routes > MOST_ROUTES_PER_ARC * arcs) stalled.abort();
  };
}

async function attempt(module: Module, args: string[], options: ToolOptions): Promise<Routing> {
  const command = commandOf(args);
  try {
    const { fmaxMhz, paths } = timingIn(await run(module, args, options));
    return { fmaxMhz, arrivals: arrivalsOn(module, paths), placementFailure: null, command };
  } catch (error) {
    if (error instanceof ToolError && LOOP.test(error.log)) {
      return { fmaxMhz: null, placementFailure: null, hasLoop: true, command };
    }
    const noRoom = error instanceof ToolError ? NO_ROOM.exec(error.log) : null;
    if (noRoom === null) throw error;
    return { fmaxMhz: null, placementFailure: noRoom[1].trim(), command };
  }
}

export async function placeAndRoute(
  module: Module,
  target: Ice40Target,
  seed: number,
  options: RunOptions,
): Promise<Routing> {
  const args = argumentsFor(target, routingFlags(String(seed)));
  const stalled = new AbortController();
  const signal = AbortSignal.any([stalled.signal, ...(options.signal ? [options.signal] : [])]);
  try {
    return await attempt(module, args, { ...options, signal, watch: watchRouter(stalled) });
  } catch (error) {
    if (!stalled.signal.aborted) throw error;
    options.progress?.('The router makes no headway; routing again with router2');
    return attempt(module, [...args, ...SECOND_ROUTER], options);
  }
}
