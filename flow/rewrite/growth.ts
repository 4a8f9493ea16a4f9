// Keeps a design from growing. An estimate does not see the logic around a region, so where the
// estimates leave doubt, stock synthesis decides.
import { sum } from '../../generators/numbers/integers.ts';
import { ToolError } from '../errors.ts';
import type { RunOptions } from '../hdl-design.ts';
import { countCells } from '../measure/fpga/counts.ts';
import { vendorOf } from '../measure/fpga/fpga.ts';
import { finishing } from '../measure/fpga/synthesis.ts';
import type { Target } from '../targets.ts';
import { type Bit, isBlackBox, type Netlist } from '../tools/yosys-json.ts';
import { runScript } from '../tools/yosys.ts';
import { printNetlist } from './netlist/json.ts';
import type { Decision } from './plan.ts';
import { pricesOf } from './replacement/settings.ts';

/** In adder bits. More sends more designs to synthesis; less trusts the estimates further. */
const CLEAR_SAVING = 12;
/** Of a region's input bits; a sum's top bits are not free. More sends more to synthesis. */
const FREE_SHARE = 0.75;
/** Bounds the wait: the packaged Yosys takes minutes for a design of more cells. */
const MOST_CELLS = 5000;

export interface Synthesised {
  readonly area: number;
  readonly unit: string;
  readonly blockRams: number;
}

export type Synthesiser = (netlist: Netlist, top: string) => Promise<Synthesised>;

export type Rewrite = Decision & { readonly kind: 'rewritten' };

export interface PlacedRewrite {
  readonly decision: Rewrite;
  readonly instances: number;
  readonly freeNets: ReadonlySet<Bit>;
}

/** Without DSP blocks. A target that is no FPGA is judged by Yosys's own gates. */
export async function synthesiseStock(
  netlist: Netlist,
  top: string,
  target: Target,
  options: RunOptions,
): Promise<Synthesised> {
  const vendor = target.kind === 'ice40' || target.kind === 'fpga' ? vendorOf(target) : undefined;
  const command = vendor?.command(top, false) ?? `synth -flatten -top ${top}`;
  const commands = ['read_json design.json', `${command} -run :check`, ...finishing(top)];
  const { modules } = await runScript(commands, { 'design.json': printNetlist(netlist) }, options);
  if (!vendor) return { area: Object.keys(modules[top].cells).length, unit: 'gates', blockRams: 0 };
  const { luts, lutSites, blockRams } = countCells(modules[top], vendor);
  return { area: lutSites ?? luts, unit: 'LUTs', blockRams };
}

function isSure({ decision, freeNets }: PlacedRewrite, target: Target): boolean {
  const { region, before, after } = decision;
  if (after.dsps < before.dsps) return true;
  const nets = region.inputs.flatMap((word) => word.nets);
  const isFree = nets.filter((net) => freeNets.has(net)).length >= FREE_SHARE * nets.length;
  return isFree && before.area - after.area >= CLEAR_SAVING * pricesOf(target).fullBit;
}

/** None if the sure ones save more than the others could cost, were their originals free. */
export function doubtfulAmong(rewrites: readonly PlacedRewrite[], target: Target): Set<Decision> {
  const doubtful = new Set(rewrites.filter((each) => !isSure(each, target)));
  const leastSavings = rewrites.map((each) => {
    const { before, after } = each.decision;
    return (
      each.instances * (doubtful.has(each) ? -after.area : Math.max(before.area - after.area, 0))
    );
  });
  return new Set(sum(leastSavings) > 0 ? [] : [...doubtful].map(({ decision }) => decision));
}

export type Trial =
  | { readonly kind: 'smaller' }
  | { readonly kind: 'not-smaller'; readonly reason: string }
  | { readonly kind: 'not-run'; readonly gap: string };

function notRun(cause: string): Trial {
  return { kind: 'not-run', gap: `Only estimates say that the design shrinks: ${cause}.` };
}

/** Synthesises the design without the doubtful replacements, and with them. */
export async function tryBySynthesis(
  [without, replaced]: readonly [Netlist, Netlist],
  roots: readonly string[],
  synthesise: Synthesiser,
): Promise<Trial> {
  if (roots.length !== 1) return notRun('it has no single top module to synthesise');
  const own = Object.values(without.modules).filter((module) => !isBlackBox(module));
  const cells = sum(own.map((module) => Object.keys(module.cells).length));
  if (cells > MOST_CELLS) return notRun(`with ${cells} cells, it is not synthesised unasked`);
  try {
    const before = await synthesise(without, roots[0]);
    const after = await synthesise(replaced, roots[0]);
    if (after.blockRams >= before.blockRams && after.area < before.area) return { kind: 'smaller' };
    const figures =
      after.blockRams < before.blockRams
        ? 'it would lose a block RAM'
        : `${before.area} ${before.unit} would become ${after.area}`;
    return { kind: 'not-smaller', reason: `the design does not shrink in synthesis (${figures})` };
  } catch (error) {
    if (!(error instanceof ToolError)) throw error;
    return notRun(`it cannot be synthesised (${error.message.replace(/\.$/, '')})`);
  }
}
