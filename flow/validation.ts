// Turns what zod finds into one sentence that names the path, the value and the cure.
import type { z } from 'zod';
import { InputError, listChoices } from '../generators/errors.ts';

type Path = readonly PropertyKey[];
type Issue = z.core.$ZodIssue;

const LONGEST_VALUE = 60;
const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  object: 'an object',
  record: 'an object',
  string: 'a text in quotes',
};

function describeStep(step: PropertyKey): string {
  return typeof step === 'string' && /^[A-Za-z][\w-]*$/.test(step)
    ? `.${step}`
    : `[${JSON.stringify(step)}]`;
}

/** A place in a stored file. Without a file, as for a command's options, refusals name no place. */
export class Place {
  private readonly file: string | null;
  private readonly path: Path;

  constructor(file: string | null, path: Path = []) {
    this.file = file;
    this.path = path;
  }

  at(...steps: Path): Place {
    return new Place(this.file, [...this.path, ...steps]);
  }

  refuse(sentence: string): InputError {
    if (this.file === null) return new InputError(sentence);
    const path = this.path.map(describeStep).join('').replace(/^\./, '');
    return new InputError(`${this.file}${path && `, at ${path}`}: ${sentence}`);
  }

  /** Adds the place to a refusal by code that knows no file. */
  within<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw error instanceof InputError ? this.refuse(error.message) : error;
    }
  }

  parse<Value>(schema: z.ZodType<Value>, value: unknown): Value {
    const parsed = schema.safeParse(value);
    if (parsed.success) return parsed.data;
    // Parsing again costs nothing that matters, and keeps zod's quick path for valid files.
    const { issues } = schema.safeParse(value, { error: cureOf, reportInput: true }).error!;
    // A misspelt key is also a missing one, and the misspelling says more.
    const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
    throw this.at(...issue.path).refuse(`${faultOf(issue)}; ${issue.message}.`);
  }
}

function faultOf(issue: Issue): string {
  if (issue.code === 'unrecognized_keys') return `There is no key ${JSON.stringify(issue.keys[0])}`;
  if (issue.input === undefined) return 'This is missing';
  const text =
    JSON.stringify(issue.input, (_, value) => (typeof value === 'bigint' ? `${value}n` : value)) ??
    typeof issue.input;
  return `${text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}...` : text} will not do`;
}

function cureOf(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys':
      return `use ${listChoices(Object.keys((issue.inst as z.ZodObject).shape))}`;
    case 'invalid_type':
      return `give ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}`;
    case 'invalid_value':
      return `use ${listChoices(issue.values.map(String))}`;
    case 'too_small':
      return `give ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`;
    case 'too_big':
      return `give ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}`;
    case 'invalid_key':
      return issue.issues[0].message;
    default:
      return undefined;
  }
}
