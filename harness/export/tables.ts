// The columns of a report's tables, and its CSV.
import { csvTable } from '../csv.ts';
import { type Experiment, recordsOf } from '../report/experiments.ts';
import { type Field, fieldsOf, recordField } from './fields.ts';

/** All that --columns can name. */
export function fieldsOfAll(experiments: readonly Experiment[]): Field[] {
  const titles = new Map(
    experiments.flatMap(({ title, results }) => results.records.map((record) => [record, title])),
  );
  const experiment = recordField('experiment', (record) => titles.get(record));
  return [experiment, ...fieldsOf(recordsOf(experiments))];
}

/** Those of `bench --csv`, which has no derived figure. Ids are unique only within an experiment. */
function usualFields(experiments: readonly Experiment[]): Field[] {
  const unasked = experiments.length > 1 ? ['sampleNs'] : ['sampleNs', 'experiment'];
  return fieldsOfAll(experiments).filter(({ name }) => !unasked.includes(name));
}

export function csvOfAll(experiments: readonly Experiment[], chosen?: readonly Field[]): string {
  return csvTable(chosen ?? usualFields(experiments), recordsOf(experiments));
}
