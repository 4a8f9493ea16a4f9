import { PARALLEL } from '../cost/costing.ts';
import { withOutputRegisters } from '../dataflow/registers.ts';
import { withWordPorts } from '../interfaces/words.ts';
import { type Architecture, TECHNIQUES } from './architecture.ts';
import { lowerToWords } from './lowering/words.ts';

export function parallel(): Architecture {
  return {
    ...PARALLEL,
    summary: 'an adder for each node, and a sample in each cycle',
    techniques: TECHNIQUES,
    addsWords: true,
    takesSlots: true,
    prepare: (flow, areRegistered) => withOutputRegisters(flow, Number(areRegistered)),
    lower: withWordPorts(lowerToWords),
  };
}
