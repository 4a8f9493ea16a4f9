// `npm start`: one filter with generic multipliers and with shifts and adds, side by side.
import type { RunOptions } from '../flow/hdl-design.ts';
import { measureGenerated } from '../flow/measure/generated.ts';
import { generateHdl, type Hdl, type Order, type Outcome, run } from '../flow/run.ts';
import { DEFAULT_TARGET, loadTarget } from '../flow/targets.ts';
import { setUp } from '../flow/tools/setup.ts';
import { verify } from '../flow/verify/verify.ts';
import { CheckError } from '../generators/errors.ts';
import { loadTaps } from './constants.ts';
import { runToExit, withTools } from './exit.ts';
import { print, remark, table } from './output.ts';

const EXAMPLE = 'examples/lowpass.txt';
/** For both. A clock would not do, as the two reach none in common that shows their speed. */
const OPTIONS = { architecture: 'pipelined' } as const;
const VARIANTS = [
  { title: 'generic multipliers', algorithm: 'generic' },
  { title: 'shifts and adds', algorithm: 'best' },
];

type Findings = Required<Omit<Outcome, 'hdl'>> & Pick<Hdl, 'design'>;

const target = loadTarget(DEFAULT_TARGET);

async function examine(title: string, order: Order, tools: RunOptions): Promise<Findings> {
  const options = { ...tools, progress: (message: string) => remark(`[${title}] ${message}`) };
  options.progress('Building the filter');
  const { hdl, verification, measurement } = await run(order, {
    generate: generateHdl,
    verify: ({ design, sources }) => verify(design, sources, options),
    measure: ({ design, sources }) => measureGenerated(design, sources, target, options),
  });
  if (!verification?.passed) throw new CheckError(`${title}: ${verification?.failure}`);
  const { failure } = measurement!.netlistVerification ?? {};
  if (failure) throw new CheckError(`${title}, as a netlist: ${failure}`);
  return { design: hdl.design, verification, measurement: measurement! };
}

function printComparison(outcomes: readonly Findings[]): void {
  const row = (
    label: string,
    read: (outcome: Findings) => string | number | null | undefined,
  ): (string | number)[] => [label, ...outcomes.map((outcome) => read(outcome) ?? '-')];
  const rows = [
    [`${target.name}, ${OPTIONS.architecture}`, ...VARIANTS.map(({ title }) => title)],
    row('multipliers', ({ design }) => design.multipliers),
    row('adders in the block', ({ design }) => design.adders),
    row('adders in all', ({ design }) => design.totalAdders),
    row('adder depth', ({ design }) => design.depth),
    row('logic cells', ({ measurement }) => measurement.logicCells),
    row('LUTs', ({ measurement }) => measurement.luts),
    row('flip-flops', ({ measurement }) => measurement.flipFlops),
    row('Fmax (MHz)', ({ measurement }) => measurement.fmaxMhz?.toFixed(1)),
    row('toggles for each sample', ({ measurement }) => measurement.togglesPerSample?.toFixed(0)),
    row('vectors verified', ({ verification }) => verification.vectors),
  ];
  print('', ...table(rows), '', `Simulator: ${outcomes[0].verification.simulator}.`);
  print(`Next: npx shiftadd fir ${EXAMPLE} --freq 100 --verify --out out`);
}

await runToExit(async () => {
  for (const { name, advice } of await withTools(setUp)) if (advice) remark(`${name}: ${advice}`);
  const { constants } = await loadTaps(EXAMPLE, {});
  const outcomes = await withTools((tools) =>
    Promise.all(
      VARIANTS.map(({ title, algorithm }) =>
        examine(
          title,
          { product: 'fir', constants, options: { ...OPTIONS, algorithm }, target },
          tools,
        ),
      ),
    ),
  );
  printComparison(outcomes);
});
