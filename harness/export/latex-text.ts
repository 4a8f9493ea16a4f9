// Any text as LaTeX that prints it, under pdfLaTeX with no package and in either font encoding.
import { inRows } from '../../generators/collections.ts';

const GREEK_LETTERS = 'αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ';
const GREEK_NAMES = [
  'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau',
  'upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega',
].flatMap((line) => line.split(' '));

const SPELLINGS = new Map<string, string>([
  ...[...'#$%&_{}'].map((sign): [string, string] => [sign, `\\${sign}`]),
  // After the end of a row, these would be taken for its arguments.
  ...[...'[]*'].map((sign): [string, string] => [sign, `{${sign}}`]),
  ...[...GREEK_LETTERS].map((letter, at): [string, string] => [letter, `$\\${GREEK_NAMES[at]}$`]),
  ['\\', '\\textbackslash{}'],
  ['~', '\\textasciitilde{}'],
  ['^', '\\textasciicircum{}'],
  ['<', '\\textless{}'],
  ['>', '\\textgreater{}'],
  ['|', '\\textbar{}'],
  ['`', '\\textasciigrave{}'],
  // Of the default fonts, only the typewriter has a straight one.
  ['"', '\\texttt{\\char34}'],
  ['−', '$-$'],
  ['≈', '$\\approx$'],
  ['≤', '$\\leq$'],
  ['≥', '$\\geq$'],
  ['≠', '$\\neq$'],
  ['∞', '$\\infty$'],
]);

const KNOWN = /[ -~¡-¬®-ž–—‘’“”…€→]/;
const MISSING_FROM_FONTS = /[«»ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų]/;
/** Two of these in a row would be joined into a dash or a quotation mark. */
const LIGATURE = /(?<=[-–,'‘’!?])(?=[-,'‘’])/g;
/** A longer word may break, or it would run out of a box. */
const LONGEST_WORD = 30;

function isPrintable(character: string): boolean {
  return SPELLINGS.has(character) || (KNOWN.test(character) && !MISSING_FROM_FONTS.test(character));
}

function codeOf(character: string): string {
  return `[U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}]`;
}

/** What the reader will see: one line, with a code for each character that would stop pdfLaTeX. */
export function asPrinted(text: string): string {
  const characters = [...text.normalize().replace(/\s+/g, ' ')];
  return characters.map((each) => (isPrintable(each) ? each : codeOf(each))).join('');
}

export function latexText(text: string): string {
  const spelled = [...asPrinted(text)].map((character) => SPELLINGS.get(character) ?? character);
  return spelled.join('').replace(LIGATURE, '\\/');
}

/** The same, for where lines are broken. */
export function latexParagraph(text: string): string {
  const breakable = (word: string): string => {
    const pieces = inRows([...word], LONGEST_WORD).map((letters) => latexText(letters.join('')));
    return pieces.join('\\allowbreak{}');
  };
  return asPrinted(text).split(' ').map(breakable).join(' ');
}
