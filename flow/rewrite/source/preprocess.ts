// Joins a design's files into one unit, following `include, `ifdef and `define as Yosys does.
import { InputError } from '../../../generators/errors.ts';
import { lineAt } from '../../../generators/text.ts';
import type { FindFile, NamedText } from '../verilog/gather.ts';
import { isBlank, lex, type Lexeme } from './lexer.ts';
import {
  endOfDirective,
  type Macro,
  readList,
  readMacro,
  skipBlanks,
  substitute,
} from './macros.ts';
import type { MacroDependence, Origin, Token, Unit } from './unit.ts';

/** Defined by Yosys and by no simulator. */
export const SYNTHESIS_MACROS = ['SYNTHESIS', 'YOSYS'];

/** Of macros in macros, and of files in files. Only one that names itself gets there. */
const MOST_NESTING = 64;

const CONDITIONALS = new Set(['`ifdef', '`ifndef', '`elsif', '`else', '`endif']);
const WITH_ARGUMENTS = new Set(['`timescale', '`line', '`pragma', '`begin_keywords']);
const WITH_ONE_WORD = new Set(['`default_nettype', '`unconnected_drive']);
const TRANSLATE = /^\/[/*]\s*(?:synopsys|synthesis)\s+translate_(on|off)/;

interface Conditional {
  /** The undefined macros that it has tested so far. */
  readonly undefinedMacros: string[];
  readonly start: number;
  isActive: boolean;
  isSettled: boolean;
}

/** In the unit's text. */
interface Extent {
  readonly start: number;
  readonly end: number;
}

class Preprocessor implements Unit {
  text = '';
  readonly tokens: Token[] = [];
  readonly origins: Origin[] = [];
  readonly dependences: MacroDependence[] = [];
  readonly sources: Origin[] = [];
  readonly conditionalEnds: Extent[] = [];
  readonly defined = new Set<string>();
  readonly tested = new Set<string>();
  private readonly macros = new Map<string, Macro>();
  private readonly open: Conditional[] = [];
  private readonly findFile: FindFile;
  private conditionals: readonly number[] = [];
  /** Kept, so that tokens of one branch share one list. */
  private readonly outerConditionals: (readonly number[])[] = [];
  private isTranslated = true;
  private isGlued = false;
  private netType = 'wire';

  constructor(findFile: FindFile) {
    this.findFile = findFile;
    for (const name of SYNTHESIS_MACROS) this.macros.set(name, { body: '1', conditions: [] });
  }

  async addSource(file: NamedText): Promise<void> {
    // Yosys starts each file afresh, and one text would carry the setting over.
    if (this.netType !== 'wire') this.text += '`default_nettype wire\n';
    this.netType = 'wire';
    this.sources.push({ start: this.text.length, file: file.name, line: 1 });
    await this.addFile(file, 0);
  }

  private get isActive(): boolean {
    return this.open.every(({ isActive }) => isActive);
  }

  private async addFile({ name, text }: NamedText, depth: number): Promise<void> {
    const lexemes = lex(text);

    this.origins.push({ start: this.text.length, file: name, line: 1 });
    let copied = 0;
    for (let at = 0; at < lexemes.length;) {
      const { start, text: word } = lexemes[at];
      if (word !== '`include' || !this.isActive) {
        at = this.step(lexemes, at, this.text.length - copied, 0);
        continue;
      }
      const place = `${name}:${lineAt(text, start)}`;
      const { wanted, next } = this.includedName(lexemes, at);
      const found = await this.findFile(wanted, name);
      if (!found) {
        throw new InputError(
          `${place}: There is no file ${wanted}; give its folder with --include.`,
        );
      }
      if (depth >= MOST_NESTING) {
        throw new InputError(`${place}: ${wanted} includes itself without end; guard it.`);
      }
      this.text += text.slice(copied, start);
      await this.addFile(found, depth + 1);
      copied = lexemes[next]?.start ?? text.length;
      this.origins.push({ start: this.text.length, file: name, line: lineAt(text, copied) });
      at = next;
    }
    this.text += text.slice(copied);
    if (this.text !== '' && !this.text.endsWith('\n')) this.text += '\n';
    this.isGlued = false;
  }

  private includedName(lexemes: readonly Lexeme[], at: number): { wanted: string; next: number } {
    const from = skipBlanks(lexemes, at + 1);
    if (lexemes[from]?.kind !== 'directive') {
      return { wanted: lexemes[from]?.text.replace(/^"|"$/g, '') ?? '', next: from + 1 };
    }
    const count = this.tokens.length;
    const next = this.step(lexemes, from, 0, 0);
    const words = this.tokens.splice(count).map(({ text }) => text);
    return { wanted: words.join('').replace(/^"|"$/g, ''), next };
  }

  /** Takes what starts at `at`, and gives the index behind it. */
  private step(
    lexemes: readonly Lexeme[],
    at: number,
    base: number | Extent,
    depth: number,
  ): number {
    const lexeme = lexemes[at];
    const { kind, text } = lexeme;
    const extentTo = (last: Lexeme): Extent =>
      typeof base === 'number'
        ? { start: base + lexeme.start, end: base + last.start + last.text.length }
        : base;
    const { start, end } = extentTo(lexeme);
    if (isBlank(lexeme)) {
      const [, mode] = (this.isActive && TRANSLATE.exec(text)) || [];
      if (mode) this.isTranslated = mode === 'on';
      this.isGlued = false;
    } else if (CONDITIONALS.has(text)) {
      return this.branch(lexemes, at, start);
    } else if (text === '`define') {
      return this.define(lexemes, at);
    } else if (kind === 'directive' && this.isActive) {
      return this.directive(lexemes, at, extentTo, depth);
    } else if (this.isActive && this.isTranslated) {
      const { isGlued, conditionals } = this;
      this.tokens.push({ kind, text, start, end, isGlued, conditionals });
      this.isGlued = true;
    }
    return at + 1;
  }

  private branch(lexemes: readonly Lexeme[], at: number, start: number): number {
    const { text } = lexemes[at];
    this.isGlued = false;
    if (text === '`endif') {
      this.conditionalEnds.push({ start: this.open.pop()?.start ?? 0, end: start + text.length });
      this.conditionals = this.outerConditionals.pop() ?? [];
      return at + 1;
    }
    if (text.startsWith('`if')) {
      this.open.push({ undefinedMacros: [], start, isActive: false, isSettled: !this.isActive });
      this.outerConditionals.push(this.conditionals);
      this.conditionals = [...this.conditionals, start];
    }
    const conditional = this.open.at(-1);
    const last = text === '`else' ? at : skipBlanks(lexemes, at + 1);
    if (conditional === undefined) return last + 1;
    const name = lexemes[last]?.text ?? '';
    const macro = this.macros.get(name);
    if (text !== '`else' && !conditional.isSettled) {
      const macros = macro?.conditions ?? [name];
      this.tested.add(name);
      conditional.undefinedMacros.push(...macros);
      this.dependences.push({ at: conditional.start, macros });
    }
    const holds = text === '`else' || (macro !== undefined) !== (text === '`ifndef');
    conditional.isActive = holds && !conditional.isSettled;
    conditional.isSettled ||= holds;
    return last + 1;
  }

  private define(lexemes: readonly Lexeme[], at: number): number {
    const nameAt = skipBlanks(lexemes, at + 1);
    const end = endOfDirective(lexemes, nameAt);
    if (!this.isActive || nameAt >= end) return end;
    const { text: name } = lexemes[nameAt];
    const rest = lexemes.slice(nameAt + 1, end);
    const isGuard = rest.every(isBlank) && this.open.at(-1)?.undefinedMacros.includes(name);
    // The guard of an included file is no setting, and nobody defines it from outside.
    if (isGuard) this.open.at(-1)!.undefinedMacros.length = 0;
    const conditions = this.open.flatMap(({ undefinedMacros }) => undefinedMacros);
    if (isGuard) this.forget(name);
    this.defined.add(name);
    this.macros.set(name, readMacro(rest, conditions));
    return end;
  }

  private forget(guard: string): void {
    if (this.dependences.at(-1)?.macros.includes(guard)) this.dependences.pop();
  }

  private directive(
    lexemes: readonly Lexeme[],
    at: number,
    extentTo: (last: Lexeme) => Extent,
    depth: number,
  ): number {
    const { text } = lexemes[at];
    const following = skipBlanks(lexemes, at + 1);
    const word = lexemes[following]?.text;
    if (WITH_ARGUMENTS.has(text)) return endOfDirective(lexemes, at + 1);
    if (text === '`undef') {
      this.macros.delete(word);
      this.defined.add(word);
    }
    if (text === '`default_nettype') this.netType = word;
    if (text === '`resetall') this.netType = 'wire';
    if (text === '`undef' || WITH_ONE_WORD.has(text)) return following + 1;
    const macro = this.macros.get(text.slice(1));
    // Yosys reports what is undefined, when it reads the text itself.
    if (macro === undefined) return at + 1;
    if (depth >= MOST_NESTING) {
      throw new InputError(`The macro ${text} stands for itself without end; mend its definition.`);
    }
    const { items, next } =
      macro.formals && word === '(' ? readList(lexemes, following) : { items: [], next: at + 1 };
    const extent = extentTo(lexemes[next - 1] ?? lexemes.at(-1)!);
    this.dependences.push({ at: extent.start, macros: macro.conditions });
    const body = lex(substitute(macro, items));
    for (let inner = 0; inner < body.length;) inner = this.step(body, inner, extent, depth + 1);
    return next;
  }
}

export async function preprocess(files: readonly NamedText[], findFile: FindFile): Promise<Unit> {
  const preprocessor = new Preprocessor(findFile);
  for (const file of files) await preprocessor.addSource(file);
  return preprocessor;
}
