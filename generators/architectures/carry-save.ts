import { carrySaveBlocks, carrySaveCost, leastCarrySaveCost } from '../cost/architectures.ts';
import { withoutRightShifts } from '../dataflow/zeros.ts';
import { withWordPorts } from '../interfaces/words.ts';
import type { Architecture } from './architecture.ts';
import { lowerToRows } from './lowering/rows.ts';

export function carrySave(): Architecture {
  return {
    name: 'carry-save',
    summary: 'sums stay in two rows, and carries ripple only at the outputs',
    savesCarries: true,
    techniques: [],
    addsWords: false,
    costOf: carrySaveCost,
    leastCost: leastCarrySaveCost,
    counted: 'carry-save blocks',
    prepare: withoutRightShifts,
    lower: withWordPorts(lowerToRows),
    figuresOf: (graph) => ({ carrySaveBlocks: carrySaveBlocks(graph) }),
  };
}
