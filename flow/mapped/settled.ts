// The settled value of every net, for 32 cycles at a time: bit c of a net's word is cycle c.
// A flip-flop then shifts a word by one bit. Where flip-flops feed back, their loop is repeated
// until nothing changes; each round puts at least one more cycle right.
import { Random } from '../../generators/numbers/random.ts';
import { UnsupportedNetlist } from '../errors.ts';
import { type FlipFlop, HIGH } from '../simulate/gates.ts';
import { MultiplexerProgram, NETS_PER_MULTIPLEXER, SCRATCH_NETS } from './multiplexers.ts';
import type { Lookup, MappedNetlist } from './netlist.ts';
import { components } from './order.ts';

export const CYCLES_PER_WORD = 32;
const POWER_UP_SEED = 1;

/** A stretch of the program, and the flip-flops that follow it. */
interface Stage {
  readonly start: number;
  readonly end: number;
  readonly flipFlops: readonly FlipFlop[];
  readonly feedsBack: boolean;
}

function compile(
  netlist: MappedNetlist,
  ordered: readonly Lookup[],
): { program: Int32Array; stages: Stage[] } {
  const sources = new Array<readonly number[]>(netlist.netCount).fill([]);
  const rank = new Int32Array(netlist.netCount).fill(-1);
  ordered.forEach(({ inputs, output }, index) => {
    sources[output] = inputs;
    rank[output] = index;
  });
  const flipFlopAt = new Map<number, FlipFlop>();
  for (const flipFlop of netlist.flipFlops) {
    if (rank[flipFlop.output] >= 0 || flipFlopAt.has(flipFlop.output)) {
      throw new UnsupportedNetlist('The built-in simulator finds a net with two drivers.');
    }
    sources[flipFlop.output] = [flipFlop.input];
    flipFlopAt.set(flipFlop.output, flipFlop);
  }

  const program = new MultiplexerProgram(netlist.netCount);
  const stages: Stage[] = [];
  const endStage = (flipFlops: FlipFlop[], feedsBack: boolean): void => {
    stages.push({ start: stages.at(-1)?.end ?? 0, end: program.nets.length, flipFlops, feedsBack });
  };
  for (const nets of components(netlist.netCount, (net) => sources[net])) {
    const feedsBack = nets.length > 1 || sources[nets[0]].includes(nets[0]);
    if (feedsBack) endStage([], false);
    const flipFlops: FlipFlop[] = [];
    for (const net of nets.sort((a, b) => rank[a] - rank[b])) {
      if (rank[net] >= 0) program.append(ordered[rank[net]]);
      else if (flipFlopAt.has(net)) flipFlops.push(flipFlopAt.get(net)!);
    }
    if (flipFlops.length > 0) endStage(flipFlops, feedsBack);
  }
  endStage([], false);
  return { program: Int32Array.from(program.nets), stages };
}

export class SettledValues {
  readonly words: Int32Array;
  /** The words one cycle earlier. The first cycle of all stands in for the one before it. */
  readonly earlier: Int32Array;
  private readonly netlist: MappedNetlist;
  private readonly program: Int32Array;
  private readonly stages: readonly Stage[];
  /** What each flip-flop holds in the first cycle of the next word, by its output. */
  private readonly held: Uint8Array;
  /** The last cycle of the word before. */
  private last: Uint8Array | null = null;

  /** `ordered` holds the look-ups, each after those that drive it. */
  constructor(netlist: MappedNetlist, ordered: readonly Lookup[]) {
    this.netlist = netlist;
    ({ program: this.program, stages: this.stages } = compile(netlist, ordered));
    this.words = new Int32Array(netlist.netCount + SCRATCH_NETS);
    this.words[HIGH] = -1;
    this.earlier = new Int32Array(netlist.netCount);
    this.held = new Uint8Array(netlist.netCount);
    // Registers that all woke as 0 would hide a missing reset.
    const random = new Random(POWER_UP_SEED);
    for (const { output, initial } of netlist.flipFlops) {
      this.held[output] = initial ?? random.below(2);
    }
  }

  /** Runs the next 32 cycles, on the words that the input nets have been given. */
  advance(): void {
    for (const stage of this.stages) {
      let changed: boolean;
      do {
        this.evaluate(stage);
        changed = this.delay(stage.flipFlops);
      } while (changed && stage.feedsBack);
    }
    this.carryOver();
  }

  private evaluate({ start, end }: Stage): void {
    const { program, words } = this;
    for (let at = start; at < end; at += NETS_PER_MULTIPLEXER) {
      const select = words[program[at]];
      words[program[at + 3]] =
        (words[program[at + 1]] & ~select) | (words[program[at + 2]] & select);
    }
  }

  private delay(flipFlops: readonly FlipFlop[]): boolean {
    const { words, held } = this;
    let changes = 0;
    for (const { input, output } of flipFlops) {
      const word = (words[input] << 1) | held[output];
      changes |= word ^ words[output];
      words[output] = word;
    }
    return changes !== 0;
  }

  private carryOver(): void {
    const { words, earlier, held } = this;
    const last = (this.last ??= Uint8Array.from(words, (word) => word & 1));
    for (let net = 0; net < earlier.length; net++) {
      earlier[net] = (words[net] << 1) | last[net];
      last[net] = words[net] >>> (CYCLES_PER_WORD - 1);
    }
    for (const { input, output } of this.netlist.flipFlops) held[output] = last[input];
  }
}
