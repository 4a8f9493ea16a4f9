// The pass's own CPU time on netlists of growing size, from JSON text to JSON text, without solving.
import { print, table } from '../../cli/output.ts';
import { parseNetlist, printNetlist } from '../../flow/rewrite/netlist/json.ts';
import { type Bit, type Module } from '../../flow/rewrite/netlist/netlist.ts';
import { rewriteNetlist } from '../../flow/rewrite/pass.ts';
import { bitsOfValue, ModuleMaker } from '../../flow/rewrite/random-netlists.fixture.ts';
import { type Builder, builderFor } from '../../flow/rewrite/replacement/build.ts';
import { loadTarget } from '../../flow/targets.ts';
import { Random } from '../../generators/numbers/random.ts';

const SIZES = [12_500, 25_000, 50_000, 100_000, 200_000];
const TAPS = 8;
/** A multiplier, an adder, a multiplexer for the reset, and a register. */
const CELLS_PER_TAP = 4;
const INPUT_BITS = 12;
const CONSTANT_BITS = 12;
const SUM_BITS = 27;
/** Equal filters are solved once, which only shortens the part that is not counted. */
const DISTINCT_FILTERS = 20;

/** One flat module of transposed filters, all of whose arithmetic is rewritten. */
function filterBank(cells: number): Module {
  const maker = new ModuleMaker();
  const [clock, reset] = ['clk', 'rst'].map((name) => maker.input(name, 1));
  const zero = bitsOfValue(0n, SUM_BITS);
  for (let filter = 0; filter < cells / (TAPS * CELLS_PER_TAP); filter++) {
    const random = new Random(filter % DISTINCT_FILTERS);
    const x = maker.input(`x${filter}`, INPUT_BITS);
    let sum: Bit[] = maker.input(`cascade${filter}`, SUM_BITS);
    for (let tap = 0; tap < TAPS; tap++) {
      const constant = bitsOfValue(random.bits(CONSTANT_BITS), CONSTANT_BITS);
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
  return maker.finish();
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function timePass(cells: number): Promise<(string | number)[]> {
  const text = printNetlist({ modules: { bank: filterBank(cells) } });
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
  const { netlist, findings } = await rewriteNetlist(
    parseNetlist(text, 'bank.json'),
    options,
    timedBuild,
  );
  printNetlist(netlist);
  const own = cpuSeconds() - start - solving;
  const rewritten = findings.filter(({ outcome }) => outcome === 'rewritten').length;
  return [cells, rewritten, own.toFixed(1), Math.round((own / cells) * 1e6), solving.toFixed(1)];
}

const asked = process.argv.slice(2).map(Number);
const rows = [['Cells', 'Regions rewritten', 'Own CPU s', 'µs a cell', 'Solving CPU s']];
for (const cells of asked.length > 0 ? asked : SIZES)
  rows.push((await timePass(cells)).map(String));
print(...table(rows));
