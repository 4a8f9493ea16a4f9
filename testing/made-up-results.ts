// Results of any size with the shape of real ones, for where only their number matters.
import type { Measurement } from '../flow/measure/measure.ts';
import { DEFAULT_SETTINGS, NO_FIGURES } from '../flow/measure/measurement.ts';
import { graphToJson } from '../generators/graph/serialise.ts';
import { Random } from '../generators/numbers/random.ts';
import { asColumn } from '../generators/numbers/vectors.ts';
import { solve } from '../generators/solvers/registry.ts';
import { RECORD_FORMAT, type Results, type RunRecord } from '../harness/record.ts';

export interface Shape {
  readonly records: number;
  readonly groups: number;
  /** Instances in each set; 1 makes each stand alone. */
  readonly members: number;
}

const AXES = ['direct', 'transposed'].flatMap((form) =>
  ['GM', 'SA-A', 'SA-D', 'best'].flatMap((method) =>
    ['osu018', 'xc4v'].map((target) => ({ form, method, target })),
  ),
);
const TAPS = 40;
const GRAPHS = 32;
const FAILING = 0.01;

function measurementOf(target: string, random: Random): Measurement {
  const size = 1000 + random.below(3000);
  const delayNs = (4 + random.below(4000) / 1000) * (4000 / size) ** 0.5;
  const cells = {
    area: 40 * size,
    cells: size,
    powerMw: size / 313,
    delayKind: 'static-timing',
  } as const;
  const fpga = { luts: size, carries: size, dsps: 0, delayKind: 'logic-only-estimate' } as const;
  return {
    target,
    ...NO_FIGURES,
    netlistVerification: { passed: true, vectors: 10_000, simulator: 'built-in' },
    togglesPerSample: 3 * size,
    powerMw: null,
    powerPartsMw: null,
    activityCaveat: null,
    ...(target === 'osu018' ? cells : fpga),
    flipFlops: 600 + random.below(600),
    delayNs,
    fmaxMhz: 1000 / delayNs,
    settings: DEFAULT_SETTINGS,
    tools: { yosys: '0.55' },
    script: `synthesise for ${target}; and so on for a line\n`.repeat(25),
  };
}

function recordOf(index: number, { groups, members }: Shape, random: Random): RunRecord {
  const axes = AXES[index % AXES.length];
  const number = Math.floor(index / AXES.length);
  const set = `filter-${Math.floor(number / members) + 1}`;
  const instance = members > 1 ? `${set}#${(number % members) + 1}` : set;
  const group = `table-${(Math.floor(number / members) % groups) + 1}`;
  const adders = 20 + random.below(100);
  const design = {
    adders,
    depth: 3 + random.below(9),
    totalAdders: adders + TAPS - 1,
    latency: 1,
    interval: 1,
  };
  const measurement = measurementOf(axes.target, random);
  const figures = Object.entries({ ...design, ...measurement });
  const record: RunRecord = {
    id: [group, instance, ...Object.values(axes)].join('/'),
    group,
    instance,
    set,
    axes,
    product: 'fir',
    options: {
      algorithm: 'best',
      objective: 'area',
      effort: 'normal',
      inputWidth: 16,
      architecture: 'parallel',
      ...DEFAULT_SETTINGS,
      form: axes.form,
      target: axes.target,
    },
    status: 'ok',
    reason: null,
    log: null,
    metrics: Object.fromEntries(
      figures.flatMap(([name, value]) => (typeof value === 'number' ? [[name, value]] : [])),
    ),
    design,
    graphs: [],
    verification: { passed: true, vectors: 10_000, simulator: 'Icarus Verilog 11.0' },
    measurement,
    key: random.bits(256).toString(16),
    seconds: { generate: 1, tools: 30 },
  };
  if (!random.chance(FAILING)) return record;
  const log = `a line of the log of run ${index}\n`.repeat(40);
  return {
    ...record,
    status: 'failed',
    reason: 'Yosys failed.',
    log,
    metrics: {},
    measurement: null,
  };
}

/** A windowless low-pass filter. */
function tapsOf(random: Random): number[] {
  const edge = 0.1 + 0.4 * random.fraction();
  const angles = Array.from({ length: TAPS }, (_, at) => Math.PI * edge * (at - (TAPS - 1) / 2));
  return angles.map((angle) => Math.round((32_768 * Math.sin(angle)) / angle));
}

async function graphOf(taps: readonly number[]): Promise<object> {
  const { graph } = await solve(
    taps.map((tap) => [BigInt(tap)]),
    { algorithm: 'bhm' },
  );
  return graphToJson(graph);
}

/** The first member of each set has graphs, and every set has printed figures. */
export async function madeUpResults(shape: Shape): Promise<Results> {
  const random = new Random(1);
  const records = Array.from({ length: shape.records }, (_, at) => recordOf(at, shape, random));
  const graphs = await Promise.all(Array.from({ length: GRAPHS }, () => graphOf(tapsOf(random))));
  const isFirst = ({ instance, set }: RunRecord): boolean => [set, `${set}#1`].includes(instance);
  const printed = records.filter(isFirst).map(({ group, set, axes, metrics }) => {
    const known = ['adders', 'depth', 'area', 'luts', 'flipFlops', 'delayNs', 'powerMw'].filter(
      (name) => name in metrics,
    );
    const near = (name: string): number =>
      Math.round(metrics[name] * (0.9 + 0.3 * random.fraction()));
    return {
      group,
      where: { set, ...axes },
      figures: Object.fromEntries(known.map((name) => [name, near(name)])),
    };
  });
  const names = (key: 'group' | 'instance'): string[] => [
    ...new Set(records.map((record) => record[key])),
  ];
  return {
    format: RECORD_FORMAT,
    experiment: 'made-up',
    description: 'Random figures.',
    source: 'no paper',
    runs: records.length,
    groups: names('group').map((name) => ({ name, description: '' })),
    instances: names('instance').map((name) => ({
      name,
      constants: asColumn(tapsOf(random)),
    })),
    printed,
    records: records.map((record) =>
      isFirst(record) ? { ...record, graphs: [random.pick(graphs)] } : record,
    ),
  };
}
