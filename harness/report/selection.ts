// What is left of experiments under --only.
import { distinct, groupBy } from '../../generators/collections.ts';
import { InputError } from '../../generators/errors.ts';
import { idFilter } from '../experiment/select.ts';
import type { PrintedRow, Results, RunRecord } from '../record.ts';
import { isAt } from '../summary.ts';
import { type Experiment, type Group, recordsOf } from './experiments.ts';

type Filter = (record: RunRecord) => boolean;

/** The oldest files do not state them, and a part of a set must not pass for the whole. */
function setSizesOf({ records, setSizes }: Results): Results['setSizes'] {
  const seen = [...groupBy(records, ({ set }) => set)].map(([set, members]) => [
    set,
    distinct(members.map(({ instance }) => instance)).length,
  ]);
  return { ...Object.fromEntries(seen), ...setSizes };
}

/** A printed mean over a group cannot stand beside our mean over some of its instances. */
function isComparable({ where }: PrintedRow, all: readonly RunRecord[], isChosen: Filter): boolean {
  if ('instance' in where || 'set' in where) return true;
  const meant = all.filter((record) => isAt(where, record));
  const kept = new Set(meant.filter(isChosen).map(({ set }) => set));
  return meant.every(({ set }) => kept.has(set));
}

function narrow(experiment: Experiment, isChosen: Filter): Experiment {
  const { results } = experiment;
  const setSizes = setSizesOf(results);
  const groups = experiment.groups
    .filter(({ records }) => records.length === 0 || records.some(isChosen))
    .map((group): Group => ({
      ...group,
      setSizes,
      records: group.records.filter(isChosen),
      printed: group.printed.filter((row) => isComparable(row, group.records, isChosen)),
    }));
  const records = results.records.filter(isChosen);
  const unchosen = results.records.length - records.length;
  return { ...experiment, results: { ...results, records }, groups, unchosen };
}

/** The patterns are those of `bench --only`. */
export function selectRecords(
  experiments: readonly Experiment[],
  only: readonly string[],
): readonly Experiment[] {
  if (only.length === 0) return experiments;
  const ids = recordsOf(experiments).map(({ id }) => id);
  for (const pattern of only) {
    if (ids.some(idFilter([pattern]))) continue;
    const cure = ids.length > 0 ? `give parts of an id such as ${ids[0]}` : 'the results have none';
    throw new InputError(`--only ${pattern} matches no record; ${cure}.`);
  }
  const matches = idFilter(only);
  return experiments
    .map((experiment) => narrow(experiment, ({ id }) => matches(id)))
    .filter(({ results }) => results.records.length > 0);
}
