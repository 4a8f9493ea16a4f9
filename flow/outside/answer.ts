// What a user's algorithm gave, as a graph of the right shape.
import { InputError, WrongGraphError } from '../../generators/errors.ts';
import { ALGORITHMS, SLOT_ALGORITHMS } from '../../generators/solvers/catalogue.ts';
import { GIVEN } from '../../generators/solvers/outside/given.ts';
import type { RunOutside } from '../../generators/solvers/outside/module.ts';
import { Place } from '../validation.ts';
import { parseGraph } from './graph-document.ts';
import { hasPagNotation, readPagNotation } from './pag-notation.ts';

export type Answer = Awaited<ReturnType<RunOutside>>;

/** It goes into headers and tables, where it must not pass for one of shiftadd's. */
function requireOwnName(name: unknown, label: string): string {
  const isTaken = [...ALGORITHMS, ...SLOT_ALGORITHMS, { name: GIVEN }].some(
    (each) => each.name === name,
  );
  if (typeof name === 'string' && /^[ -~]{1,60}$/.test(name) && !isTaken) return name;
  const fault = isTaken
    ? `calls itself ${name}, as one of shiftadd's algorithms does`
    : 'has no name';
  throw new InputError(
    `${label} ${fault}; give it a "name" of its own, in up to 60 ASCII characters.`,
  );
}

/** The graph is an object as in the JSON, or a text in RPAG's notation. */
export function answerOf(label: string, name: unknown, graph: unknown): Answer {
  const own = requireOwnName(name, label);
  const place = new Place('In its result');
  try {
    const isPag = typeof graph === 'string' && hasPagNotation(graph);
    return { name: own, ...(isPag ? readPagNotation(graph, place) : parseGraph(graph, place)) };
  } catch (error) {
    throw error instanceof InputError ? new WrongGraphError(label, error.message) : error;
  }
}
