// Inputs for a design of which only the ports are known.
import type { Random } from '../../../generators/numbers/random.ts';
import { RESET_NAME } from '../../foreign/bench.ts';
import type { Port } from '../../hdl-design.ts';
import { type Bit, CLOCK_PINS, type Netlist } from '../../tools/yosys-json.ts';

const CLOCK_NAME = /(^|_)[a-z]?(clk|clock)(\d*|_in?)$/i;
/** One even and one odd, so that a divided clock is tried in both of its phases. */
const RESET_CYCLES = [8, 3];

/** A one-bit input keeps its odds for so many cycles. Longer fills more; shorter tries more mixes. */
const HOLD_CYCLES = 64;
/** Of being 1. An enable must stay on, and a clear off, for data to reach an output. */
const PROBABILITIES = [0.02, 0.5, 0.98, 0.98];

/** The inputs that clock a register, in the module or below it, or that are named as if they did. */
export function clocksOf(
  { modules }: Netlist,
  name: string,
  known = new Map<string, string[]>(),
): string[] {
  if (known.has(name) || !Object.hasOwn(modules, name)) return known.get(name) ?? [];
  known.set(name, []);
  const { ports, cells } = modules[name];
  const nets = new Set<Bit>();
  for (const { type, connections } of Object.values(cells)) {
    const pins = type.startsWith('$') ? CLOCK_PINS : clocksOf({ modules }, type, known);
    for (const net of pins.flatMap((pin) => connections[pin] ?? [])) nets.add(net);
  }
  const clocks = Object.keys(ports).filter((port) => {
    const { direction, bits } = ports[port];
    return (
      direction === 'input' && bits.length === 1 && (nets.has(bits[0]) || CLOCK_NAME.test(port))
    );
  });
  known.set(name, clocks);
  return clocks;
}

/** Mostly random, and now and then an end of the signed or the unsigned range. */
function randomWord(width: number, random: Random): bigint {
  const top = 1n << BigInt(width - 1);
  if (random.below(8) === 0) return [0n, 2n * top - 1n, top, top - 1n][random.below(4)];
  return random.bits(width);
}

/** A row for each cycle. A reset, known by its name, is on at the start and again half way. */
export function stimulusFor(inputs: readonly Port[], cycles: number, random: Random): bigint[][] {
  const probabilities = inputs.map(() => 0.5);
  return Array.from({ length: cycles }, (_, cycle) =>
    inputs.map(({ name, width }, at) => {
      if (width > 1) return randomWord(width, random);
      const reset = RESET_NAME.exec(name);
      const [half, since] = [Math.floor((2 * cycle) / cycles), cycle % (cycles >> 1)];
      if (reset) return BigInt(since < RESET_CYCLES[half] !== Boolean(reset[1]));
      if (cycle % HOLD_CYCLES === 0)
        probabilities[at] = PROBABILITIES[random.below(PROBABILITIES.length)];
      return BigInt(random.chance(probabilities[at]));
    }),
  );
}
