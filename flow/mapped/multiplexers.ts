// Look-up tables as two-way multiplexers, which work on all the bits of a word at once.
import { getOrInsert } from '../../generators/collections.ts';
import { HIGH, LOW } from '../simulate/gates.ts';
import { type Lookup, MOST_INPUTS } from './netlist.ts';

/** The select, the values for a low and for a high select, and the result. */
export const NETS_PER_MULTIPLEXER = 4;
/** How many nets past the netlist's own hold the values inside a table. */
export const SCRATCH_NETS = 2 ** MOST_INPUTS;

const FIRST_INPUT = 2;
const FIRST_SCRATCH = FIRST_INPUT + MOST_INPUTS;

/** A reduced decision diagram. Its signals are the constants, the inputs, and then scratch values. */
function decisionDiagram(wholeTable: bigint, inputCount: number): number[] {
  const signals: number[] = [];
  const built = new Map<string, number>();

  function signalOf(table: bigint, count: number): number {
    if (count === 0) return table === 0n ? LOW : HIGH;
    const half = 2 ** (count - 1);
    const low = signalOf(BigInt.asUintN(half, table), count - 1);
    const high = signalOf(table >> BigInt(half), count - 1);
    const select = FIRST_INPUT + count - 1;
    if (low === high) return low;
    if (low === LOW && high === HIGH) return select;
    const key = [select, low, high].join();
    if (!built.has(key)) {
      built.set(key, FIRST_SCRATCH + built.size);
      signals.push(select, low, high, built.get(key)!);
    }
    return built.get(key)!;
  }

  const result = signalOf(BigInt.asUintN(2 ** inputCount, wholeTable), inputCount);
  return result < FIRST_SCRATCH ? [HIGH, result, result, FIRST_SCRATCH] : signals;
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
    for (const signal of getOrInsert(diagrams, table, () =>
      decisionDiagram(table, inputs.length),
    )) {
      if (signal >= FIRST_SCRATCH) this.nets.push(this.firstScratchNet + signal - FIRST_SCRATCH);
      else this.nets.push(signal >= FIRST_INPUT ? inputs[signal - FIRST_INPUT] : signal);
    }
    this.nets[this.nets.length - 1] = output;
  }
}
