// The text that Yosys elaborates: the user's, with a probe around each site. A probe is a shift,
// which leaves the width and the sign of every operand as they are. Its distance is a list of
// fields, such as the probe's number and the variables of the loops around it, and so tells which
// round of which expression a cell belongs to. Source positions cannot tell that. A wire without
// a driver stands between the fields, and keeps Yosys from evaluating the shift.
import { withoutBackslash } from '../../tools/yosys-json.ts';
import type { Expression } from '../source/expression.ts';
import { type Declaration, loopVariablesOf, type ModuleSyntax } from '../source/syntax.ts';
import { spell, wordsOf } from '../source/unit.ts';
import type { NamedText } from '../verilog/gather.ts';
import { spellName } from '../verilog/names.ts';
import type { SourceDesign } from './design.ts';
import {
  findSites,
  mentionsSignal,
  multiplyingFunctions,
  type Site,
  type WordRead,
} from './sites.ts';

export interface ParameterProbe {
  readonly kind: 'parameter';
  readonly declaration: Declaration;
  /** Its fields: the indices of an array's word, 1 for a signed value, and the value. */
  readonly reads: 'bits' | 'real' | 'type';
}

export type Probe = (Site | WordRead | ParameterProbe) & { readonly module: ModuleSyntax };

export interface ProbedText {
  /** Their lines are numbered as those of the unit. */
  readonly files: readonly NamedText[];
  readonly probes: readonly Probe[];
}

export const SEPARATOR = 'shiftadd$separator';

/** A real comes as an integer with this many fractional bits: exact from 1e-44 to 1e60. */
export const REAL_FRACTION_BITS = 200;

/** Must exceed the signal that it hides, or bits beside it pass for constants. More is slower. */
const PLACEHOLDER_WIDTH = 4096;

/** The bounds of a word's selects that do not depend on a signal, and so are fields of its probe. */
export function constantBounds({ reference, value }: WordRead): Expression[] {
  return reference.operands.filter((bound) => !mentionsSignal(bound, value.scope));
}

/** A parameter that nothing reads needs no guard. */
export function usedParameters({ unit }: SourceDesign, module: ModuleSyntax): Declaration[] {
  const words = wordsOf(unit, module.first, module.last).map(withoutBackslash);
  return module.parameters.filter(({ name }) => words.indexOf(name) !== words.lastIndexOf(name));
}

function integer(expression: string): string {
  return `32'sd0 + (${expression})`;
}

class Prober {
  readonly probes: Probe[] = [];
  private readonly design: SourceDesign;
  private readonly before = new Map<number, string>();
  private readonly instead = new Map<number, string>();
  private readonly after = new Map<number, string>();

  constructor(design: SourceDesign) {
    this.design = design;
  }

  addModule(module: ModuleSyntax, functions: ReadonlySet<string>): void {
    const { values, instantiations, fileLoads } = module;
    // An empty module must stay so, since Yosys takes it for a black box.
    if (values.length + instantiations.length + fileLoads.length === 0) return;
    this.append(module.headerEnd, ` (* keep *) wire ${SEPARATOR};`);
    this.hideHierarchicalNames(module);
    for (const site of findSites(this.design, module, functions)) this.wrap({ ...site, module });
    for (const declaration of usedParameters(this.design, module)) {
      this.prepend(
        module.last,
        `generate ${this.parameterProbe(module, declaration)} endgenerate `,
      );
    }
  }

  files(): NamedText[] {
    const { unit, lines } = this.design;
    let at = 0;
    return unit.sources.map(({ file }, index) => {
      const end = unit.sources[index + 1]?.start ?? Infinity;
      const pieces: string[] = [];
      for (let line = 1; at < unit.tokens.length && unit.tokens[at].start < end; at++) {
        const { text, start, isGlued } = unit.tokens[at];
        const skipped = lines.lineInUnit(start) - line;
        line += skipped;
        const word = this.instead.get(at) ?? (text.startsWith('\\') ? `${text} ` : text);
        pieces.push('\n'.repeat(skipped), isGlued ? '' : ' ');
        pieces.push(this.before.get(at) ?? '', word, this.after.get(at) ?? '');
      }
      return { name: file, text: `${pieces.join('')}\n` };
    });
  }

  private prepend(token: number, text: string): void {
    this.before.set(token, text + (this.before.get(token) ?? ''));
  }

  private append(token: number, text: string): void {
    this.after.set(token, (this.after.get(token) ?? '') + text);
  }

  private shift(probe: Probe, fields: readonly string[]): string {
    const all = [`32'd${this.probes.push(probe) - 1}`, ...fields];
    return `>>> {${all
      .toReversed()
      .map((field) => `${field}, ${SEPARATOR}`)
      .join(', ')}}`;
  }

  private hideHierarchicalNames(module: ModuleSyntax): void {
    for (const { first, last } of this.design.hierarchicalNames.get(module)!) {
      const name = `shiftadd$far${first}`;
      this.append(module.headerEnd, ` (* keep *) wire [${PLACEHOLDER_WIDTH - 1}:0] ${name};`);
      for (let at = first; at <= last; at++) this.instead.set(at, at === first ? name : '');
    }
  }

  private wrap(probe: (Site | WordRead) & Probe): void {
    const { unit } = this.design;
    const { first, last, value } = probe;
    const bounds = probe.kind === 'word' ? constantBounds(probe) : [];
    const fields = [
      ...loopVariablesOf(value.scope).map(spellName),
      ...bounds.map((bound) => spell(unit, bound)),
    ];
    const shift = this.shift(probe, fields.map(integer));
    if (probe.kind === 'site' && probe.isUpdate) {
      const operator = unit.tokens[first].text[0];
      this.instead.set(first, `= ((${spell(unit, value.update!.target)} ${operator} (`);
      this.append(last, `)) ${shift})`);
    } else {
      this.prepend(first, '( (');
      this.append(last, `) ${shift})`);
    }
  }

  private parameterProbe(module: ModuleSyntax, declaration: Declaration): string {
    const { type, unpackedDimensions } = declaration;
    const indices = Array.from({ length: unpackedDimensions }, (_, at) => `shiftadd$index${at}`);
    const name = spellName(declaration.name);
    const word = name + indices.map((index) => `[${index}]`).join('');
    const block = (reads: ParameterProbe['reads'], fields: string[], lead = ''): string => {
      const probe = { kind: 'parameter', module, declaration, reads } as const;
      const shift = this.shift(probe, [...indices.map(integer), ...fields]);
      const label = `shiftadd$probe${this.probes.length}`;
      return `begin : ${label} ${lead} (* keep *) wire probe = ${SEPARATOR} ${shift}; end`;
    };
    if (type === 'string') return '';
    if (type === 'type') {
      return `if (1) ${block('type', [`${name}'(-1) < 0`, integer(`$bits(${name})`)])}`;
    }
    const scaled = `${word} * 2.0 ** ${REAL_FRACTION_BITS}`;
    const lead = `localparam signed [${2 * REAL_FRACTION_BITS}:0] shiftadd$scaled = ${scaled};`;
    const asReal = block('real', ["1'b1", 'shiftadd$scaled'], lead);
    const asBits = block('bits', [`${word} - ${word} - 1 < 0`, word]);
    const loops = indices.map((index, at) => {
      const [low, high] = ['$low', '$high'].map((bound) => `${bound}(${name}, ${at + 1})`);
      return `for (genvar ${index} = ${low}; ${index} <= ${high}; ${index}++) `;
    });
    return `${loops.join('')}if ((${word} - ${word} + 1) / 2 != 0) ${asReal} else ${asBits}`;
  }
}

export function addProbes(design: SourceDesign): ProbedText {
  const prober = new Prober(design);
  const functions = multiplyingFunctions(design.unit);
  for (const module of design.modules.values()) prober.addModule(module, functions);
  // The defines are expanded already.
  return { files: prober.files().slice(1), probes: prober.probes };
}
