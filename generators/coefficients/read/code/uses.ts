// What a statement of a script does with an array that it mentions. Filtering with it or plotting
// it leaves it the taps; mirroring, extending or scaling it into another list does not.
import type { Change } from '../file.ts';
import { groupsAt, type Tokens } from './brackets.ts';
import { reshapesElement } from './changes.ts';
import type { Statement } from './statements.ts';
import { isName, lastPart, nesting, textOf } from './tokens.ts';

const CHANGING_METHOD =
  /^(?:append|extend|insert|reverse|sort|pop|remove|resize|clear|fill|put|push|unshift|shift|splice)$/;
const CHANGING_CALL = /^(?:shuffle|put|place|copyto)$/;
/** These give facts about a list, or signals. */
const READS =
  /^(?:len|length|numel|size|shape|ndim|dtype|range|sum|max|min|mean|norm|dot|any|all|freqz\w*|grpdelay|group_delay|impz|phasez|stepz|zplane|roots|tf2\w+|r?fft|l?filter|lfilter_zi|filtfilt|fftfilt|upfirdn|resample\w*|zeros\w*|ones\w*|plot|stem|fvtool|join|str|format|sprintf|num2str|mat2str)$/;
/** These give a list of the same kind. */
const BUILDS =
  /^(?:array|asarray|list|tuple|double|single|float\d*|u?int\d*|astype|tolist|copy|concat\w*|cat|horzcat|vertcat|[hv]?stack|append|insert|delete|pad\w*|rev\w*|\w*flip\w*|mirror\w*|sym\w*|roll|circshift|repmat|repeat|tile|kron|upsample|downsample|reshape|transpose|a?round|rint|fix|floor|ceil|fi|multiply|divide|negative|slice|map|zip|enumerate)$/i;
const TAPS = /tap|coef|kernel|full|fir(?!st)|^[hb](?:\d*$|_)/i;
const REVERSAL = /flip|revers|:\s?-1\s?[:\]]/;

export interface Mention {
  readonly name: string;
  readonly at: number;
  /** The functions that it is passed to, the innermost last, and then its own method. */
  readonly calls: readonly string[];
  readonly method?: string;
}

/** The array that "h", "self.h" or "self.h.copy" speaks of. */
export function arrayIn(
  text: string,
  isArray: (name: string) => boolean,
): Pick<Mention, 'name' | 'method'> | undefined {
  for (const spelling of [text, text.replace(/^\w+\./, '')]) {
    if (isArray(spelling)) return { name: spelling };
    const name = spelling.replace(/\.\w+$/, '');
    if (isArray(name)) return { name, method: lastPart(spelling) };
  }
  return undefined;
}

export function mentionsIn(tokens: Tokens, isArray: (name: string) => boolean): Mention[] {
  const mentions: Mention[] = [];
  const open: string[] = [];
  tokens.forEach((token, at) => {
    const before = tokens[at - 1];
    const isCall = token.text === '(' && isName(before) && !/^(?:in|if|return)$/.test(before.text);
    if (nesting(token) > 0) open.push(isCall ? lastPart(before.text) : '');
    if (nesting(token) < 0) open.pop();
    const array = isName(token) && arrayIn(token.text, isArray);
    // "h=1" among operands names a parameter.
    if (!array || (open.length > 0 && tokens[at + 1]?.text === '=')) return;
    const { name, method } = array;
    const calls = [...open, method === 'T' ? '' : (method ?? '')].filter((call) => call !== '');
    mentions.push({ name, at, calls, method });
  });
  return mentions;
}

/** As h[2] and h(k), unlike h[::-1], h(1:end) and h([1 2 1]). */
function isElement(tokens: Tokens, at: number): boolean {
  const opener = tokens[at + 1];
  if (!opener || opener.spaced || nesting(opener) <= 0) return false;
  const [index] = groupsAt(tokens, at + 1, opener.text).groups;
  return index[0]?.text !== '[' && !index.some(({ text }) => text === ':');
}

/** In tokens. More follows longer statements, each mention in which scans them again. */
const LONGEST_STATEMENT = 400;

function builds({ target, value }: Statement, mention: Mention, count: number): boolean {
  const { name, at, calls } = mention;
  if (value.length > LONGEST_STATEMENT) return !calls.some((call) => READS.test(call));
  const text = textOf(value);
  const isRead = calls.some((call) => READS.test(call));
  if (count > 1 && REVERSAL.test(text) && !/==|equal|close/.test(text) && /[[(+]/.test(text)) {
    if (!calls.some((call) => /^(?:len|length|numel|size|range|dot)$/.test(call))) return true;
  }
  if (isRead) return false;
  if (calls.some((call) => /^(?:append|extend|push)$/.test(call)) && target.length === 0) {
    return !isElement(value, at) || value.filter(isName).length < 5;
  }
  if (value[0].text === 'for' && target.length === 0) return REVERSAL.test(text);
  if (target.length === 0 && value[0].text !== 'return') return false;
  const isForTaps = TAPS.test(target[0]?.text ?? '');
  if (isElement(value, at)) {
    const isInList = value[0].text === '[' || value.some((token) => token.text === 'for');
    return reshapesElement(target, value, value[at].text) || (isInList && isForTaps);
  }
  if (calls.every((call) => BUILDS.test(call))) return !value.some((token) => token.text === '@');
  return isForTaps || /half|left/i.test(name);
}

const ROUNDED_COPY =
  /^(?:(?:\w+\.)?(?:a?round|rint|fix|floor|ceil|u?int\d*|fi)\()+[\w.]+ ?\.?[*/] ?[\w.^*() ]+(?:\.astype\([\w.]+\))?$/;

/** As "q = round(h * 2^15)": the same filter, which the options can quantise from the list itself. */
export function roundsCopy({ target, value }: Statement, mentions: readonly Mention[]): boolean {
  const isAlone =
    mentions.length === 1 && target.length === 1 && target[0].text !== mentions[0].name;
  return (
    isAlone &&
    value.length <= LONGEST_STATEMENT &&
    ROUNDED_COPY.test(textOf(value)) &&
    !REVERSAL.test(textOf(value))
  );
}

/** What the statement does to the arrays in its value. */
export function changesBy(
  statement: Statement,
  mentions: readonly Mention[],
): Map<string, Change['kind']> {
  const counts = new Map<string, number>();
  for (const { name } of mentions) counts.set(name, (counts.get(name) ?? 0) + 1);
  const changes = new Map<string, Change['kind']>();
  // "m = [a; b]" gathers sets, each of which stays what it is.
  const gathers =
    counts.size > 1 &&
    counts.size === mentions.length &&
    statement.value.every(({ text }) => counts.has(text) || /^(?:[[\](),;\n]|.*array)$/.test(text));
  for (const mention of mentions) {
    const { name, at, calls, method = '' } = mention;
    const isChanged =
      CHANGING_METHOD.test(method) ||
      CHANGING_CALL.test(calls.at(-1) ?? '') ||
      (statement.value[at - 1]?.text === 'del' && statement.value[at + 1]?.text === '[');
    if (isChanged) changes.set(name, 'changes');
    else if (!gathers && builds(statement, mention, counts.get(name)!)) {
      changes.set(name, 'builds other values from');
    }
  }
  return changes;
}
