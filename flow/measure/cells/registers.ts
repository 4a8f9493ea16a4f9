// Which flip-flop holds a register, and what goes to each of its pins.
import { getOrInsert } from '../../../generators/collections.ts';
import type { FlipFlopCell, Terminal } from './flip-flops.ts';
import { multiplexerPrice } from './gate-prices.ts';
import { type Kit, missingCell } from './kit.ts';
import { invertIf, type Literal, type Logic, not, ONE, ZERO } from './logic.ts';
import type { Register } from './lower.ts';

interface WiredFlipFlop {
  readonly use: FlipFlopCell;
  readonly inputs: readonly (readonly [pin: string, bit: Literal])[];
}

/** What a register asks of its cell. */
interface Needs {
  readonly rising: boolean;
  /** Under a reset, one gate serves both, and an enable pin would save nothing. */
  readonly onlyEnable: boolean;
  readonly clear: boolean;
  readonly preset: boolean;
}

const PLAIN: Needs = { rising: true, onlyEnable: false, clear: false, preset: false };

function needsOf({ rising, enable, reset, clear, preset }: Register): Needs {
  return {
    rising,
    onlyEnable: enable !== ONE && reset === ZERO,
    clear: clear !== ZERO,
    preset: preset !== ZERO,
  };
}

/** With the inverters that it needs for itself. Those on its controls serve many. */
export function flipFlopPrice({ cell, data, output }: FlipFlopCell, { inverter }: Kit): number {
  return cell.area + inverter.cell.area * (Number(data.inverted) + Number(output.inverted));
}

function cheapestFlipFlop(kit: Kit, needs: Needs): FlipFlopCell | null {
  const multiplexer = needs.onlyEnable ? multiplexerPrice(kit) : 0;
  const price = (use: FlipFlopCell): number =>
    flipFlopPrice(use, kit) + (use.enable ? 0 : multiplexer);
  const hasWrongEdge = (use: FlipFlopCell): number => Number(use.clock.inverted === needs.rising);
  const able = kit.flipFlops.filter(
    (use) =>
      (use.clear || !needs.clear) &&
      (use.preset || !needs.preset) &&
      (!use.enable || needs.onlyEnable),
  );
  return able.sort((a, b) => hasWrongEdge(a) - hasWrongEdge(b) || price(a) - price(b))[0] ?? null;
}

/** For a register without controls. Null where the library has none. */
export function plainFlipFlop(kit: Kit): FlipFlopCell | null {
  return cheapestFlipFlop(kit, PLAIN);
}

/** The value after the next edge, unless an asynchronous control acts. */
export function nextValue(
  logic: Logic,
  { output, data, enable, reset, resetValue }: Register,
): Literal {
  const loaded = logic.select(enable, data, output);
  return resetValue === ONE ? logic.or(reset, loaded) : logic.and(not(reset), loaded);
}

function wireFlipFlop(logic: Logic, register: Register, use: FlipFlopCell): WiredFlipFlop {
  const signals: [Terminal | null, Literal][] = [
    [use.clock, invertIf(!register.rising, register.clock)],
    [use.data, use.enable ? register.data : nextValue(logic, register)],
    [use.enable, register.enable],
    [use.clear, register.clear],
    [use.preset, logic.and(register.preset, not(register.clear))],
  ];
  const wired = signals.flatMap(([terminal, bit]) =>
    terminal ? [[terminal.pin, invertIf(terminal.inverted, bit)] as const] : [],
  );
  const tied = use.ties.map(([pin, high]) => [pin, high ? ONE : ZERO] as const);
  return { use, inputs: [...wired, ...tied] };
}

export function wireFlipFlops(
  logic: Logic,
  registers: readonly Register[],
  kit: Kit,
): WiredFlipFlop[] {
  const chosen = new Map<string, FlipFlopCell | null>();
  return registers.map((register) => {
    const needs = needsOf(register);
    const use = getOrInsert(chosen, JSON.stringify(needs), () => cheapestFlipFlop(kit, needs));
    if (use !== null) return wireFlipFlop(logic, register, use);
    const controls = [needs.clear && 'reset', needs.preset && 'set'].filter(Boolean).join(' and ');
    throw missingCell(kit.library, `flip-flop${controls && ` with an asynchronous ${controls}`}`);
  });
}
