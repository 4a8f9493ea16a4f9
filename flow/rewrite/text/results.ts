// The wire that stands for a replaced expression: its declaration, its place in the text, its value.
import { gcd, largest } from '../../../generators/numbers/integers.ts';
import { loopVariablesOf } from '../source/syntax.ts';
import { spellName } from '../verilog/names.ts';
import { byCase, caseName, type EditedModule } from './cases.ts';
import { after, before, type Edit, instead, textOf } from './edits.ts';
import type { Site } from './sites.ts';
import type { Occurrence } from './variants.ts';

/** The values that a loop's variable takes, in all cases together. */
interface Axis {
  readonly variable: string;
  readonly least: number;
  readonly step: number;
  readonly count: number;
}

function axesOf(site: Site, occurrences: readonly Occurrence[]): Axis[] {
  return loopVariablesOf(site.value.scope).map((variable, at) => {
    const values = occurrences.map(({ round }) => round[at]).sort((a, b) => a - b);
    const [least] = values;
    const step = Number(values.map((value) => BigInt(value - least)).reduce(gcd)) || 1;
    return {
      variable: spellName(variable),
      least,
      step,
      count: (values.at(-1)! - least) / step + 1,
    };
  });
}

/** "i == 2 && j == 0". */
export function roundCondition(variables: readonly string[], round: readonly number[]): string[] {
  return variables.map((variable, at) => `${spellName(variable)} == ${round[at]}`);
}

export class Result {
  readonly site: Site;
  private readonly module: EditedModule;
  private readonly name: string;
  /** For each case: the site in each round, and those of them that are replaced. */
  private readonly occurrences: readonly (readonly Occurrence[])[];
  private readonly replaced: readonly (readonly Occurrence[])[];
  /** Empty where one wire serves, since no case replaces more than one round. */
  private readonly axes: readonly Axis[];

  constructor(module: EditedModule, site: Site, name: string) {
    this.module = module;
    this.site = site;
    this.name = name;
    this.occurrences = module.cases.map(({ variant }) =>
      variant.occurrences.filter((each) => each.site === site),
    );
    this.replaced = module.cases.map(({ network }, at) =>
      this.occurrences[at].filter((each) => network.values.has(each)),
    );
    const isArray = this.replaced.some(({ length }) => length > 1);
    this.axes = isArray ? axesOf(site, this.occurrences.flat()) : [];
  }

  /** No case and no round needs the old expression. */
  get isUnconditional(): boolean {
    const isWhole = this.replaced[0].length === this.occurrences[0].length;
    const signs = new Set(this.occurrences[0].map(({ signed }) => signed));
    return caseName(this.module) === undefined && isWhole && signs.size === 1;
  }

  /** Its words, as a sensitivity list would name them. */
  get words(): string[] {
    if (this.axes.length === 0) return [this.name];
    return Array.from({ length: this.wordCount }, (_, at) => `${this.name}[${at}]`);
  }

  private get wordCount(): number {
    return this.axes.reduce((product, { count }) => product * count, 1);
  }

  private get needsMask(): boolean {
    const isPartial = this.replaced.some(
      ({ length }, at) => length > 0 && length < this.occurrences[at].length,
    );
    return this.axes.length > 0 && isPartial;
  }

  /**
   * Beside the old expression the wire is signed, and one bit wide in a case that does not use it.
   * It then changes neither the sign nor the width in which the old expression is computed.
   */
  declarations(): string[] {
    const { module, name, replaced } = this;
    const tops = replaced.map((_, at) => this.widthIn(at) - 1);
    const top = byCase(
      module,
      tops.map((each) => (each > 0 ? String(each) : undefined)),
      '0',
    );
    const signed = !this.isUnconditional || replaced[0][0].signed ? 'signed ' : '';
    const words = this.axes.length > 0 ? ` [0:${this.wordCount - 1}]` : '';
    const wire = `wire ${signed}[${caseName(module) ? `(${top})` : top}:0] ${name}${words};`;
    if (!this.needsMask) return [wire];
    const masks = replaced.map((own) => {
      const mask = own.reduce((bits, each) => bits | (1n << BigInt(this.indexOf(each))), 0n);
      return own.length > 0 ? `${this.wordCount}'h${mask.toString(16)}` : undefined;
    });
    return [
      wire,
      `localparam [${this.wordCount - 1}:0] ${name}_rounds = ${byCase(module, masks, '0')};`,
    ];
  }

  /** The edits before and behind the expression. */
  edits(): { opening: Edit; closing?: Edit } {
    const { site } = this;
    const { unit } = this.module;
    const word = this.axes.length > 0 ? `${this.name}[${this.index()}]` : this.name;
    if (this.isUnconditional)
      return { opening: instead(unit, site, site.isUpdate ? `= ${word}` : word) };
    const choice = `(${this.condition()} ? ${word} : `;
    if (!site.isUpdate) {
      return { opening: before(unit, site.first, choice), closing: after(unit, site.last, ')') };
    }
    const operator = { first: site.first, last: site.first };
    const old = `${textOf(unit, site.value.update!.target)} ${unit.tokens[site.first].text[0]} (`;
    return {
      opening: instead(unit, operator, `= ${choice}${old}`),
      closing: after(unit, site.last, '))'),
    };
  }

  /** Of the case at this index. With none, those of case 0. */
  assignments(at?: number): string[] {
    const values = this.words.map(() => '0');
    for (const each of at === undefined ? [] : this.replaced[at]) {
      const value = this.module.cases[at!].network.values.get(each)!;
      const isExtended = each.signed && each.width < this.widthIn(at!);
      values[this.indexOf(each)] = isExtended ? `$signed(${value})` : value;
    }
    const lines = this.words.map((word, index) => `assign ${word} = ${values[index]};`);
    if (!this.isUnconditional) return lines;
    const { expression, update } = this.site.value;
    const span = this.site.isUpdate
      ? { first: update!.target.first, last: expression.last }
      : this.site;
    const old = textOf(this.module.unit, span).split(/\r?\n/);
    return [
      ...old.map((line, index) => `// ${index === 0 ? 'For' : '...'} ${line.trim()}`),
      ...lines,
    ];
  }

  private widthIn(at: number): number {
    return largest(this.replaced[at].map(({ width }) => width));
  }

  private indexOf({ round }: Occurrence): number {
    return this.axes.reduce(
      (index, { least, step, count }, at) => index * count + (round[at] - least) / step,
      0,
    );
  }

  private index(): string {
    let stride = this.wordCount;
    const terms = this.axes.flatMap(({ variable, least, step, count }) => {
      stride /= count;
      if (count === 1) return [];
      const moved =
        least === 0 ? variable : `${variable} ${least < 0 ? '+' : '-'} ${Math.abs(least)}`;
      const scale = (step > 1 ? ` / ${step}` : '') + (stride > 1 ? ` * ${stride}` : '');
      return [least !== 0 && scale !== '' ? `(${moved})${scale}` : moved + scale];
    });
    return terms.join(' + ');
  }

  private condition(): string {
    const { module, replaced, occurrences } = this;
    const name = caseName(module);
    const variables = loopVariablesOf(this.site.value.scope);
    const choices = replaced.flatMap((own, at) => {
      if (own.length === 0) return [];
      const isOneOfMany = this.axes.length === 0 && occurrences[at].length > 1;
      const round = isOneOfMany ? roundCondition(variables, own[0].round) : [];
      return [[...(name ? [`${name} == ${at + 1}`] : []), ...round]];
    });
    const isInAll =
      choices.length === replaced.length && choices.every(({ length }) => length === 1);
    const cases =
      name && isInAll && choices.length > 1
        ? `${name} != 0`
        : choices.map((terms) => terms.join(' && ')).join(' || ');
    if (!this.needsMask) return cases || '1';
    const mask = `${this.name}_rounds[${this.index()}]`;
    return cases === '' ? mask : `${cases.includes('||') ? `(${cases})` : cases} && ${mask}`;
  }
}
