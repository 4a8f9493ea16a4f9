import type { Algorithm } from '../../generators/solvers/algorithm.ts';
import { ALGORITHMS, SLOT_ALGORITHMS } from '../../generators/solvers/catalogue.ts';
import { TUNERS } from '../../generators/tuning/registry.ts';
import { defineCommand } from '../command.ts';
import { type JsonOption, print, printJson, table } from '../output.ts';

type Entry = Pick<Algorithm, 'name' | 'summary'> & Partial<Omit<Algorithm, 'solve'>>;

interface Listing extends Required<Pick<Entry, 'name' | 'summary' | 'digits' | 'variants'>> {
  readonly source: string | null;
  readonly architecture: string | null;
  readonly hybrid: boolean;
  readonly matrices: boolean;
  readonly limitsDepth: boolean;
  readonly sharesAcrossDelays: boolean;
  readonly widestConstant: number | null;
  readonly slots: boolean;
  readonly tunes: readonly string[];
}

function listingOf(entry: Entry, slots: boolean): Listing {
  const isGeneral = !slots && !entry.architecture && !entry.usesDsps;
  const tuners = isGeneral ? TUNERS.find(({ name }) => name === entry.name) : undefined;
  return {
    name: entry.name,
    summary: entry.summary,
    source: entry.source ?? null,
    architecture: entry.architecture ?? null,
    hybrid: entry.usesDsps ?? false,
    matrices: entry.matrices ?? false,
    limitsDepth: entry.limitsDepth ?? false,
    sharesAcrossDelays: entry.shareAcrossDelays !== undefined,
    digits: entry.digits ?? [],
    variants: entry.variants ?? [],
    widestConstant: entry.widestConstant ?? null,
    slots,
    tunes: (['list', 'matrix'] as const).filter((shape) => tuners?.[shape]),
  };
}

function servedBy(algorithm: Listing): string[] {
  const { slots, matrices, widestConstant, architecture, digits, tunes } = algorithm;
  const served = [
    slots ? '--slots, --architecture folded' : matrices ? 'lists and matrices' : 'lists',
    widestConstant && `up to ${widestConstant} bits`,
    architecture && `--architecture ${architecture}`,
    algorithm.hybrid && '--multipliers',
    algorithm.limitsDepth && '--max-depth',
    algorithm.sharesAcrossDelays && '--delay-limit',
    tunes.length > 0 && `--tune-range on a ${tunes.join(' or ')}`,
    digits.length > 0 && `--digits ${digits.join('|')}`,
    ...algorithm.variants.map((group) => `--variant ${group.join('|')}`),
  ];
  return served.filter((each) => typeof each === 'string');
}

export const command = defineCommand('algorithms', 'algorithms --json').action(
  (options: JsonOption) => {
    const algorithms = [
      ...ALGORITHMS.map((algorithm) => listingOf(algorithm, false)),
      ...SLOT_ALGORITHMS.map((algorithm) => listingOf(algorithm, true)),
    ];
    if (options.json) return printJson({ algorithms });
    const rows = algorithms.flatMap((algorithm) => [
      [algorithm.name, algorithm.summary],
      ['', `Serves ${servedBy(algorithm).join(', ')}`],
      ...(algorithm.source ? [['', algorithm.source]] : []),
    ]);
    print(...table(rows));
  },
);
