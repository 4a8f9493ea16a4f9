import type { SlotPrices } from '../../cost/slots.ts';
import type { SlotGraph } from '../../graph/slots/graph.ts';
import type { WordFormat } from '../../numbers/range.ts';
import type { Matrix } from '../../numbers/vectors.ts';
import type { Algorithm, Context } from '../algorithm.ts';

export interface SlotContext extends Pick<Context, 'effort' | 'random' | 'expired'> {
  readonly input: WordFormat;
  /** The target's, whatever the objective. */
  readonly prices: SlotPrices;
  /** The fewest adders are asked for, and the prices only settle ties. */
  readonly countsAdders: boolean;
}

export interface SlotSolution {
  /** An output for each row, with exact signs. */
  readonly graph: SlotGraph;
  /** From a search that counts adder/multiplexer nodes: its count, and a proven bound on it. */
  readonly nodes?: { readonly count: number; readonly bound: number };
}

export interface SlotAlgorithm extends Pick<Algorithm, 'name' | 'summary' | 'source'> {
  /** The most bits in a constant. */
  readonly widestConstant?: number;
  /**
   * A row for each output and a column for each slot. The rows are distinct, and each has an odd
   * entry; the columns are distinct. Entries may be negative or zero, and there may be one column.
   */
  solve(slots: Matrix, context: SlotContext): SlotSolution | Promise<SlotSolution>;
}
