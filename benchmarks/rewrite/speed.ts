// The pass's own CPU time on netlists of growing size, without solving.
import { print, table } from '../../cli/output.ts';
import { parseNetlist, printNetlist } from '../../flow/rewrite/netlist/json.ts';
import { rewriteNetlist } from '../../flow/rewrite/pass.ts';
import { type Builder, builderFor } from '../../flow/rewrite/replacement/build.ts';
import { loadTarget } from '../../flow/targets.ts';
import { type Bit, constantBits } from '../../flow/tools/yosys-json.ts';
import { Random } from '../../generators/numbers/random.ts';
import { ModuleMaker } from '../../testing/netlists.ts';
import { cpuSeconds } from '../measuring.ts';

const SIZES = [25_000, 50_000, 100_000];
/** Of the cells, how many belong to filters. */
const FILTER_SHARES = [0.25, 1];
const TAPS = 8;
/** A multiplier, an adder, a multiplexer for the reset, and a register. */
const CELLS_PER_TAP = 4;
const INPUT_BITS = 12;
const CONSTANT_BITS = 12;
const SUM_BITS = 27;
/** Equal filters are solved once, which only shortens the part that is not counted. */
const DISTINCT_FILTERS = 20;

/** Adders, multiplexers and gates in which nothing is multiplied. */
function addOtherLogic(maker: ModuleMaker, cells: number): void {
  const [B, S] = [maker.input('operand', SUM_BITS), maker.input('select', 1)];
  let A = maker.input('state', SUM_BITS);
  for (let cell = 0; cell < cells; cell++) {
    const type = ['$add', '$mux', '$xor', '$and'][cell % 4];
    A = maker.cell(type, type === '$mux' ? { A, B, S } : { A, B }, SUM_BITS);
  }
  maker.output('next', A);
}

/** Transposed filters, all of whose arithmetic is rewritten. */
function addFilters(maker: ModuleMaker, cells: number): void {
  const [clock, reset] = ['clk', 'rst'].map((name) => maker.input(name, 1));
  const zero = constantBits(0n, SUM_BITS);
  for (let filter = 0; filter < cells / (TAPS * CELLS_PER_TAP); filter++) {
    const random = new Random(filter % DISTINCT_FILTERS);
    const x = maker.input(`x${filter}`, INPUT_BITS);
    let sum: Bit[] = maker.input(`cascade${filter}`, SUM_BITS);
    for (let tap = 0; tap < TAPS; tap++) {
      const constant = constantBits(random.bits(CONSTANT_BITS), CONSTANT_BITS);
      const product = maker.cell('$mul', { A: x, B: constant }, INPUT_BITS + CONSTANT_BITS, true);
      const next = maker.cell('$add', { A: sum, B: product }, SUM_BITS, true);
      const D = maker.cell('$mux', { A: next, B: zero, S: reset }, SUM_BITS);
      const Q = maker.nets(SUM_BITS);
      maker.cells[`$r${Q[0]}`] = { type: '$dff', connections: { CLK: clock, D, Q } };
      maker.netnames[`sum${filter}_${tap}`] = { bits: Q };
      sum = Q;
    }
    maker.output(`y${filter}`, sum);
  }
}

/** One flat module. */
function netlistText(cells: number, filterShare: number): string {
  const maker = new ModuleMaker();
  addFilters(maker, cells * filterShare);
  addOtherLogic(maker, cells * (1 - filterShare));
  return printNetlist({ modules: { bank: maker.finish() } });
}

async function timePass(cells: number, filterShare: number): Promise<(string | number)[]> {
  const text = netlistText(cells, filterShare);
  const options = {
    target: loadTarget('ice40-hx8k'),
    effort: 'fast',
    seed: 1,
    multipliers: 0,
  } as const;
  const build = builderFor(options);
  let solving = 0;
  const timedBuild: Builder = async (problem, multipliers) => {
    const start = cpuSeconds();
    const replacement = await build(problem, multipliers);
    solving += cpuSeconds() - start;
    return replacement;
  };
  const start = cpuSeconds();
  const given = parseNetlist(text, 'bank.json');
  const read = cpuSeconds();
  const { netlist, findings } = await rewriteNetlist(given, options, timedBuild);
  const passed = cpuSeconds();
  printNetlist(netlist);
  const json = read - start + cpuSeconds() - passed;
  const pass = passed - read - solving;
  const rewritten = findings.filter(({ outcome }) => outcome === 'rewritten').length;
  const perCell = Math.round((pass / cells) * 1e6);
  return [cells, `${100 * filterShare}%`, rewritten, pass.toFixed(1), perCell, json.toFixed(1)];
}

const asked = process.argv.slice(2).map(Number);
const rows: (string | number)[][] = [
  ['Cells', 'In filters', 'Regions', 'Pass (CPU s)', 'µs a cell', 'JSON in and out (CPU s)'],
];
for (const filterShare of FILTER_SHARES) {
  for (const cells of asked.length > 0 ? asked : SIZES)
    rows.push(await timePass(cells, filterShare));
}
print(...table(rows));
