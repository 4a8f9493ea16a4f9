// Statements of C, Rust and Lua that change an array after its list, or build another from it.
import { type Block, type Change, notRun, type SourceFile } from '../file.ts';
import { endAt, groupsAt, type Tokens } from './brackets.ts';
import { mirrorsAt } from './mirrors.ts';
import { isName, lastPart, textOf } from './tokens.ts';

/** An array whose list spans the tokens from `start` to before `end`. */
export interface Listed {
  readonly block: Block;
  readonly start: number;
  readonly end: number;
  /** It is a member of a record, so later statements name its owner first. */
  readonly isField?: boolean;
}

/** In tokens. More follows longer statements, and is scanned at each mention of an array. */
const REACH = 60;
const ASSIGNMENT = /^(?:[-+*/%|&^]?=(?!=)|<<=|>>=|\+\+|--)/;
const CHANGING_METHOD =
  /^(?:push\w*|pop\w*|emplace\w*|insert|erase|remove|append|extend\w*|resize|truncate|reverse|rotate\w*|sort\w*|swap|fill|assign|\w+_mut|copy_\w+)$/;
/** These write to their first operand. */
const CHANGING_CALL =
  /(?:\b(?:mem(?:cpy|move|set)|fill(?:_n)?|swap|rotate|sort|transform|table\.(?:insert|remove|move))|\b\w*(?:[Rr]everse|[Mm]irror|[Nn]ormali[sz]e)\w*) ?\( ?&?(?:mut |(?:std::)?begin\()?$|\bfor ?\([\w ]+& ?\w+ ?: ?$|\bin &mut $/;
const BUILDING_METHOD = /^ ?(?:\(\))?(?:\.\w+\(\))*\.(?:rev|chain|map|concat)\b/;

/** The end of "f->h[i] = h[i];". */
const COPY_TO_FIELD = /^(\w+\[\w+\]) ?= ?\1 ?;/;
/** As [i < 3 ? i : 5 - i] reads a whole filter from its half. */
const FOLDED_INDEX = /\? ?(\w+) ?:[^?]*- ?\1\b|\?[^:]*- ?(\w+)\)? ?: ?\2$/;

/** Whether `value` is an element of `name` that goes to another place, or with another size. */
export function reshapesElement(target: Tokens, value: Tokens, name: string): boolean {
  const isIndexed = (tokens: Tokens, at: number): boolean =>
    isName(tokens[at]) && /^[[(]$/.test(tokens[at + 1]?.text ?? '');
  const indexOf = (tokens: Tokens, at: number): Tokens =>
    groupsAt(tokens, at + 1, tokens[at + 1].text).groups.flat();
  const place = target.findLastIndex((_, at) => isIndexed(target, at) && target[at].text !== name);
  const source = value.findIndex((token, at) => token.text === name && isIndexed(value, at));
  if (place < 0 || source < 0) return false;
  const usesSamples = value.some(
    ({ text }, at) =>
      text !== name && isIndexed(value, at) && !/round|floor|ceil|int|len|numel/.test(text),
  );
  if (usesSamples) return false;
  const [to, from] = [indexOf(target, place), indexOf(value, source)];
  const rest = value.slice(source + from.length + 3);
  const isScaled = rest.length > 0 && /^[*/]$/.test(rest[0].text) && /^[\d(]/.test(rest[1]?.text);
  const isMoved = textOf(to) !== textOf(from) && rest.every(({ text }) => text === ')');
  return isScaled || isMoved;
}

function isBuiltFrom(tokens: Tokens, at: number, name: string): boolean {
  const before = tokens.slice(Math.max(0, at - REACH), at);
  const own = before.slice(before.findLastIndex(({ text }) => /^(?:[;{}\n]|do)$/.test(text)) + 1);
  const after = tokens.slice(at + 1, at + REACH);
  const rest = after.slice(0, endAt(after, 0, [';', '\n', 'end']));
  if (
    /\b(?:table\.insert|push(?:_back)?|extend\w*|reverse_copy) ?\((?:\w+, ?)?[-&]?$/.test(
      textOf(own),
    )
  ) {
    return rest.length === 0 || rest[0].text === '[' || rest[0].text === ',';
  }
  const sign = own.findLastIndex(({ text }) => text === '=');
  if (sign < 1 || /^[-+*/]$/.test(own[sign - 1].text)) return false;
  const value = [...own.slice(sign + 1), { ...tokens[at], text: name }, ...rest];
  return reshapesElement(own.slice(0, sign), value, name);
}

function kindAt(tokens: Tokens, at: number, name: string): Change['kind'] | undefined {
  const method = tokens[at].text.slice(name.length + 1);
  const after = tokens.slice(at + 1, at + REACH);
  const before = textOf(tokens.slice(Math.max(0, at - 8), at + 1)).slice(
    0,
    -tokens[at].text.length,
  );
  const { groups, end } = groupsAt(after, 0, '[');
  const next = textOf(after.slice(end, end + 3));
  // After a type, the name is that of another declaration.
  const isDeclared = /(?<!\b(?:else|do|then))(?<=\w) $|[\w>] ?[*&] ?$/.test(before);
  if (COPY_TO_FIELD.test(textOf([tokens[at], ...after.slice(0, 2 * end + 3)]))) return undefined;
  if (!method && !isDeclared && ASSIGNMENT.test(next)) return 'changes';
  if (CHANGING_METHOD.test(method || (/^:(\w+)/.exec(next)?.[1] ?? ''))) return 'changes';
  if (CHANGING_CALL.test(before)) return 'changes';
  if (FOLDED_INDEX.test(textOf(groups.at(-1) ?? []))) return 'builds other values from';
  const isChained = groups.length === 0 && method !== '' && BUILDING_METHOD.test(textOf(after));
  const isReversed =
    method === 'rbegin' && /insert|copy/.test(textOf(tokens.slice(Math.max(0, at - 12), at)));
  const isSummed = /\b(?:zip|sum|fold)\b/.test(textOf(after.slice(0, endAt(after, 0, [';']))));
  if ((isChained && !isSummed) || isReversed) return 'builds other values from';
  const isBuilt = isBuiltFrom(tokens, at, name) || mirrorsAt(tokens, at);
  return isBuilt ? 'builds other values from' : undefined;
}

function arrayNamed(latest: Map<string | undefined, Listed>, name: string): Listed | undefined {
  const field = latest.get(lastPart(name));
  return latest.get(name) ?? (field?.isField ? field : undefined);
}

/** The blocks, of which those that a later statement changes are refused if they are chosen. */
export function withChanges(file: SourceFile, tokens: Tokens, arrays: readonly Listed[]): Block[] {
  const changes = new Map<Listed, Change>();
  const latest = new Map<string | undefined, Listed>();
  let next = 0;
  for (let at = 0; at < tokens.length; at++) {
    if (at === arrays[next]?.start) {
      latest.set(arrays[next].block.name, arrays[next]);
      at = arrays[next++].end - 1;
      continue;
    }
    const { text, line } = tokens[at];
    const name = [text, text.replace(/\.\w+$/, '')].find((each) => arrayNamed(latest, each)) ?? '';
    const array = arrayNamed(latest, name);
    if (!array) continue;
    // A second list for the same name is a set of its own.
    const isRelisted = arrays[next]?.block.name === name && arrays[next].start - at <= 2;
    const kind = !changes.has(array) && !isRelisted && kindAt(tokens, at, name);
    if (kind) changes.set(array, { line, kind });
  }
  return arrays.map((array) => {
    const change = changes.get(array);
    return change
      ? { ...array.block, fault: notRun(file, array.block.name!, change) }
      : array.block;
  });
}
