import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../flow/package.ts';
import { costlyRows } from '../../generators/graph/bounds.ts';
import { Random } from '../../generators/numbers/random.ts';
import { asColumn, type Matrix } from '../../generators/numbers/vectors.ts';
import { TUTORIAL_FILTERS, tutorialTaps } from '../inputs.ts';

export interface Instance {
  readonly name: string;
  readonly matrix: Matrix;
  /** The adders that other programs reach. */
  readonly peers: Readonly<Record<string, number>>;
}

interface StoredInstance extends Omit<Instance, 'matrix'> {
  readonly coefficients?: number[];
  readonly matrix?: number[][];
}

/** A set from benchmarks/data, or a published one from SHIFTADD_DATA. Empty where it is not at hand. */
export function stored(set: string, names = /./): Instance[] {
  const folders = [packagePath('benchmarks/data'), process.env.SHIFTADD_DATA ?? []].flat();
  const path = folders.map((folder) => join(folder, `${set}.json`)).find(existsSync);
  const instances: StoredInstance[] = path ? JSON.parse(readFileSync(path, 'utf8')).instances : [];
  return instances
    .filter(({ name }) => names.test(name))
    .map(({ name, coefficients = [], matrix, peers }) => {
      const rows = matrix ?? asColumn(coefficients);
      return { name, matrix: rows.map((row) => row.map(BigInt)), peers };
    });
}

/** Distinct odd constants of exactly that many bits. */
export function randomList(count: number, bits: number): Instance[] {
  const random = new Random(1);
  const constants = new Set<bigint>();
  while (constants.size < count) constants.add(random.bits(bits) | (1n << BigInt(bits - 1)) | 1n);
  return [{ name: 'random', matrix: asColumn([...constants]), peers: {} }];
}

/** Uniform in [-128, 127]. */
export function randomMatrix(size: number): Instance[] {
  const random = new Random(1);
  const row = (): bigint[] => Array.from({ length: size }, () => random.bits(8) - 128n);
  return [{ name: 'random', matrix: Array.from({ length: size }, row), peers: {} }];
}

/** The multiplier blocks of the direct forms of the tutorial's five symmetric filters. */
export function tutorialRows(): Instance[] {
  return TUTORIAL_FILTERS.filter(({ minimumPhase }) => !minimumPhase).map(({ name, length }) => ({
    name,
    matrix: [tutorialTaps(name).slice(0, length / 2)],
    peers: {},
  }));
}

/** One of each set of instances that pose the same problem, with the best figures of its peers. */
export function withoutRepeats(instances: readonly Instance[]): Instance[] {
  const distinct = new Map<string, Instance>();
  for (const instance of instances) {
    const key = costlyRows(instance.matrix).map(String).sort().join(' ');
    const peers = { ...instance.peers };
    for (const [peer, count] of Object.entries(distinct.get(key)?.peers ?? {})) {
      peers[peer] = Math.min(count, peers[peer] ?? count);
    }
    distinct.set(key, { ...instance, peers });
  }
  return [...distinct.values()];
}
