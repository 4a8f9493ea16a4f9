// The columns that records have, under the names that CSV and --columns give them.
import { distinct, firstRepeated } from '../../generators/collections.ts';
import { InputError, listChoices } from '../../generators/errors.ts';
import { RECORD_FORMAT, type RunRecord } from '../record.ts';

export type Cell = string | number | boolean | null | undefined;

export interface Field {
  readonly name: string;
  /** Where in a record it is, and its name there. */
  readonly part: 'record' | 'axes' | 'metrics' | 'options' | 'tools' | 'seconds';
  readonly key: string;
  cellOf(record: RunRecord): Cell;
}

type OwnKey = 'id' | 'group' | 'instance' | 'set' | 'product' | 'status' | 'reason';

export function recordField(name: string, cellOf: Field['cellOf']): Field {
  return { name, part: 'record', key: name, cellOf };
}

function ownFields(...keys: OwnKey[]): Field[] {
  return keys.map((key) => recordField(key, (record) => record[key]));
}

function cellIn(values: Readonly<Record<string, unknown>>, key: string): Cell {
  const value = Object.hasOwn(values, key) ? values[key] : undefined;
  return Array.isArray(value) ? value.join() : (value as Cell);
}

export function fieldsOf(records: readonly RunRecord[]): Field[] {
  const fieldsIn = (
    part: Field['part'],
    valuesOf: (record: RunRecord) => Readonly<Record<string, unknown>>,
  ): Field[] =>
    distinct(records.flatMap((record) => Object.keys(valuesOf(record)))).map((key) => ({
      name: part === 'metrics' ? key : `${part}.${key}`,
      part,
      key,
      cellOf: (record) => cellIn(valuesOf(record), key),
    }));
  return [
    ...ownFields('id', 'group', 'instance', 'set'),
    ...fieldsIn('axes', ({ axes }) => axes),
    ...ownFields('product', 'status', 'reason'),
    ...fieldsIn('metrics', ({ metrics }) => metrics),
    ...fieldsIn('options', ({ options }) => options),
    ...fieldsIn('tools', ({ measurement }) => measurement?.tools ?? {}),
    ...fieldsIn('seconds', ({ seconds }) => seconds),
    recordField('format', () => RECORD_FORMAT),
  ];
}

/** In the order of `names`. An axis or an option may go without its prefix. */
export function chooseFields(fields: readonly Field[], names: readonly string[]): Field[] {
  const repeated = firstRepeated(names);
  if (repeated !== undefined) throw new InputError(`--columns has ${repeated} twice; drop one.`);
  return names.map((name) => {
    const field =
      fields.find((each) => each.name === name) ?? fields.find(({ key }) => key === name);
    if (field) return field;
    const known = listChoices(fields.map((each) => each.name));
    throw new InputError(`These results have no column ${JSON.stringify(name)}; use ${known}.`);
  });
}
