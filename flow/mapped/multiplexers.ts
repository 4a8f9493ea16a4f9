// Look-up tables as two-way multiplexers, which work on all the bits of a word at once.
import { HIGH, LOW } from '../simulate/gates.ts';
import { type Lookup, MOST_INPUTS } from './netlist.ts';

/** The select, the values for a low and for a high select, and the result. */
export const SLOTS_PER_MULTIPLEXER = 4;
/** How many nets past the netlist's own hold the values inside a table. */
export const SCRATCH_NETS = 2 ** MOST_INPUTS;

const FIRST_INPUT = 2;
const FIRST_SCRATCH = FIRST_INPUT + MOST_INPUTS;

/** A reduced decision diagram. Its slots are the constants, the inputs, and then scratch values. */
function decisionDiagram(wholeTable: bigint, inputCount: number): number[] {
  const slots: number[] = [];
  const built = new Map<string, number>();

  function slotOf(table: bigint, count: number): number {
    if (count === 0) return table === 0n ? LOW : HIGH;
    const half = 2 ** (count - 1);
    const low = slotOf(BigInt.asUintN(half, table), count - 1);
    const high = slotOf(table >> BigInt(half), count - 1);
    const select = FIRST_INPUT + count - 1;
    if (low === high) return low;
    if (low === LOW && high === HIGH) return select;
    const key = [select, low, high].join();
    if (!built.has(key)) {
      built.set(key, FIRST_SCRATCH + built.size);
      slots.push(select, low, high, built.get(key)!);
    }
    return built.get(key)!;
  }

  const result = slotOf(BigInt.asUintN(2 ** inputCount, wholeTable), inputCount);
  return result < FIRST_SCRATCH ? [HIGH, result, result, FIRST_SCRATCH] : slots;
}

export class MultiplexerProgram {
  /** The nets of each multiplexer in turn. */
  readonly nets: number[] = [];
  private readonly firstScratchNet: number;
  /** By the number of inputs, and then by table. */
  private readonly diagrams: Map<bigint, number[]>[] = [];

  constructor(firstScratchNet: number) {
    this.firstScratchNet = firstScratchNet;
  }

  append({ inputs, table, output }: Lookup): void {
    const diagrams = (this.diagrams[inputs.length] ??= new Map());
    if (!diagrams.has(table)) diagrams.set(table, decisionDiagram(table, inputs.length));
    for (const slot of diagrams.get(table)!) {
      if (slot >= FIRST_SCRATCH) this.nets.push(this.firstScratchNet + slot - FIRST_SCRATCH);
      else this.nets.push(slot >= FIRST_INPUT ? inputs[slot - FIRST_INPUT] : slot);
    }
    this.nets[this.nets.length - 1] = output;
  }
}
