// Where small products join a wide running sum, only its low part passes their adders. The high
// part waits in registers, and one short adder joins the two at the end of the run. This is the
// method that section 3.2 of Aksoy, Flores and Monteiro's tutorial (2014) describes; the runs and
// their cuts are chosen here by dynamic programming.
import type { BitPrices } from '../cost/bits.ts';
import { type Dataflow, type FlowNode, rangeOfTerm, withTerms } from '../dataflow/dataflow.ts';
import { plainTerm, type Term } from '../graph/graph.ts';
import { addRanges, formatOfRange, type Range } from '../numbers/range.ts';

const LONGEST_RUN = 160;
const DEEPEST_CUT = 24;

/** A node of the output line. */
interface Step {
  readonly index: number;
  readonly width: number;
  /** The product that an adder adds to the step before; null for a delay. */
  readonly product: Term | null;
  /** The sum so far passes unshifted and with its sign. */
  readonly isPlain: boolean;
}

/** The steps after `from` up to `to`, which are both delays, work on the low `cut` bits. */
interface Run {
  readonly from: number;
  readonly to: number;
  readonly cut: number;
}

function outputLine({ nodes }: Dataflow): Step[] {
  const steps: Step[] = [];
  nodes.forEach(({ op, role, terms, range }, index) => {
    if (role !== 'output line' || op === 'input') return;
    const { node, shift, negate } = terms[0];
    const isPlain = node === steps.at(-1)?.index && shift === 0 && !negate;
    const product = op === 'add' ? terms[1] : null;
    steps.push({ index, width: formatOfRange(range).width, product, isPlain });
  });
  return steps;
}

function cheapestRuns(flow: Dataflow, steps: readonly Step[], prices: BitPrices): Run[] {
  const products = steps.map(({ product }) => rangeOfTerm(flow.nodes, product));
  const [least, most] = [products.map((p) => Number(p.min)), products.map((p) => Number(p.max))];
  const best = steps.map(() => ({ saving: 0, run: null as Run | null }));
  steps.forEach((start, from) => {
    if (from > 0 && best[from - 1].saving >= best[from].saving) {
      best[from] = { saving: best[from - 1].saving, run: null };
    }
    if (start.product) return;
    for (let cut = Math.max(start.width - DEEPEST_CUT, 1); cut < start.width; cut++) {
      let [min, max, saving] = [0, 2 ** cut, best[from].saving];
      for (let to = from + 1; to <= from + LONGEST_RUN && steps[to]?.isPlain; to++) {
        const { width, product } = steps[to];
        [min, max] = [min + least[to], max + most[to]];
        const lowWidth = Math.ceil(Math.log2(Math.max(max, -min))) + Number(min < 0);
        if (product) {
          saving += (width - lowWidth) * prices.fullBit;
          continue;
        }
        saving -= (lowWidth + start.width - cut - width) * prices.flipFlop;
        const joined = saving - (width - cut) * prices.fullBit - Math.max(prices.adderEnds, 0);
        if (joined > best[to].saving) best[to] = { saving: joined, run: { from, to, cut } };
      }
    }
  });
  const runs: Run[] = [];
  for (let at = steps.length - 1; at > 0; at = best[at].run?.from ?? at - 1) {
    const { run } = best[at];
    if (run) runs.push(run);
  }
  return runs;
}

/** For an unpipelined flow. Null where no run pays. */
export function splitTapAdders(flow: Dataflow, prices: BitPrices): Dataflow | null {
  const steps = outputLine(flow);
  const runs = cheapestRuns(flow, steps, prices);
  if (runs.length === 0) return null;
  const runFrom = new Map(runs.map((run) => [steps[run.from].index, run]));
  const nodes: FlowNode[] = [];
  const places: number[] = [];
  const push = (node: FlowNode): Term => plainTerm(nodes.push(node) - 1);
  const place = (term: Term): Term => ({ ...term, node: places[term.node] });

  function buildRun({ from, to, cut }: Run): void {
    const whole = plainTerm(places[steps[from].index]);
    const { range, stem, role, stage } = flow.nodes[steps[from].index];
    const part = (name: string, low: number, range: Range): Term =>
      push({ op: 'part', terms: [whole], low, range, stem: `${stem}_${name}`, role, stage });
    const highRange = { min: range.min >> BigInt(cut), max: range.max >> BigInt(cut) };
    let lowRange = { min: 0n, max: (1n << BigInt(cut)) - 1n };
    let high = part('top', cut, highRange);
    let low = part('bottom', 0, lowRange);
    for (const { index, product } of steps.slice(from + 1, to + 1)) {
      lowRange = addRanges(lowRange, rangeOfTerm(flow.nodes, product));
      const name = flow.nodes[index].stem;
      const label = { role, stage, stem: `${name}_low`, range: lowRange };
      if (product) {
        low = push({ op: 'add', terms: [low, place(product)], rightShift: 0, ...label });
      } else {
        low = push({ op: 'delay', terms: [low], ...label });
        high = push({
          op: 'delay',
          terms: [high],
          ...label,
          stem: `${name}_high`,
          range: highRange,
        });
      }
    }
    const last = steps[to].index;
    const terms = [low, { ...high, shift: cut }] as const;
    places[last] = push({ ...flow.nodes[last], op: 'add', terms, rightShift: 0 }).node;
  }

  const isInRun = new Set(
    runs.flatMap(({ from, to }) => steps.slice(from + 1, to + 1).map((step) => step.index)),
  );
  flow.nodes.forEach((node, index) => {
    if (!isInRun.has(index)) places[index] = push(withTerms(node, place)).node;
    const run = runFrom.get(index);
    if (run) buildRun(run);
  });
  const outputs = flow.outputs.map((output) => ({
    ...output,
    term: output.term && place(output.term),
  }));
  return { ...flow, nodes, outputs };
}
