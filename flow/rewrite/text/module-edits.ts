// All edits of one module: declarations behind its header, the replaced expressions, and the
// networks at its end.
import type { ModuleSyntax, Process } from '../source/syntax.ts';
import { isEditable } from '../source/unit.ts';
import { spellName } from '../verilog/names.ts';
import { caseDeclaration, caseName, type EditedModule } from './cases.ts';
import {
  after,
  before,
  type Edit,
  indentOf,
  instead,
  linesAfter,
  linesBefore,
  textOf,
} from './edits.ts';
import { literalOf } from './guards.ts';
import { instanceEdits } from './instances.ts';
import { Result } from './results.ts';
import type { Site } from './sites.ts';

/** The networks rely on Verilog's rules of width, and may read a word that they partly drive. */
const LINT_OFF =
  '/* verilator lint_save */ /* verilator lint_off WIDTH */ /* verilator lint_off UNOPTFLAT */';
const LINT_ON = '/* verilator lint_restore */';

const WORDS_IN_A_LINE = 4;

function isWithin(inner: Site, outer: Site): boolean {
  return inner !== outer && inner.first >= outer.first && inner.last <= outer.last;
}

/** Each before those within it. One within an expression that goes altogether is left out. */
function resultsOf(module: EditedModule): Result[] {
  const replaced = module.cases.flatMap(({ network }) => [...network.values.keys()]);
  const sites = [...new Set(replaced.map(({ site }) => site))];
  const results: Result[] = [];
  for (const site of sites.sort((a, b) => a.first - b.first || b.last - a.last)) {
    if (results.some((outer) => isWithin(site, outer.site) && outer.isUnconditional)) continue;
    results.push(new Result(module, site, `${module.prefix}y${results.length + 1}`));
  }
  return results;
}

function expressionEdits({ unit }: EditedModule, results: readonly Result[]): Edit[] {
  const edits = results.map((result) => result.edits());
  const lists = new Map<Process, string>();
  for (const { site, words } of results) {
    const { process } = site.value;
    if (process?.listEnd === undefined || process.isClocked) continue;
    lists.set(process, (lists.get(process) ?? '') + words.map((word) => ` or ${word}`).join(''));
  }
  return [
    ...edits.map(({ opening }) => opening),
    ...edits.flatMap(({ closing }) => closing ?? []),
    ...[...lists].map(([{ listEnd }, words]) => after(unit, listEnd!, words)),
  ];
}

function networkLines(module: EditedModule, results: readonly Result[]): string[] {
  const { cases, prefix } = module;
  const name = caseName(module);
  const bodies = cases.map(({ network }, at) => [
    ...network.lines,
    ...results.flatMap((each) => each.assignments(at)),
  ]);
  const branch = (head: string, label: string, body: readonly string[]): string[] => [
    `  ${head}: begin : ${prefix}${label}`,
    ...body.map((line) => `    ${line}`),
    '  end',
  ];
  const lines =
    name === undefined
      ? bodies[0]
      : [
          `generate case (${name})`,
          ...bodies.flatMap((body, at) => branch(String(at + 1), `network${at + 1}`, body)),
          ...branch(
            'default',
            'none',
            results.flatMap((each) => each.assignments()),
          ),
          'endcase endgenerate',
        ];
  return [
    '',
    '// Shifts and adds in the place of constant multiplications, written by shiftadd.',
    ...lines,
  ];
}

/** Assignments in the place of a `$readmemh`. */
function loadEdits(module: EditedModule): Edit[] {
  const { unit, syntax, cases } = module;
  const name = caseName(module);
  return syntax.fileLoads.flatMap((load) => {
    const indent = indentOf(unit, load.first);
    const blocks = cases.flatMap(({ loaded }, at) => {
      const contents = loaded.get(load.array);
      if (contents === undefined) return [];
      const words = [...contents]
        .sort(([a], [b]) => a - b)
        .map(([address, word], index) => {
          const lead = index % WORDS_IN_A_LINE === 0 ? `\n${indent}  ` : ' ';
          return `${lead}${spellName(load.array)}[${address}] = ${literalOf(word)};`;
        });
      return [{ number: at + 1, text: `${words.join('')}\n${indent}end` }];
    });
    if (blocks.length === 0) return [];
    const old = textOf(unit, load);
    if (name === undefined) {
      return [
        instead(unit, load, `begin // The words of ${old.replace(/\s+/g, ' ')}${blocks[0].text}`),
      ];
    }
    const choices = blocks.map(
      ({ number, text }) => `if (${name} == ${number}) begin${text} else `,
    );
    return [instead(unit, load, `begin ${choices.join('')}${old} end`)];
  });
}

/** Lines behind a token of the module's own, and not in an `ifdef that holds only that token. */
function linesBehind(
  { unit, syntax }: EditedModule,
  token: number,
  lines: readonly string[],
  indent: string,
): Edit {
  const [own, around] = [token, syntax.last].map((at) => unit.tokens[at].conditionals);
  if (own.length <= around.length) return linesAfter(unit, token, lines, indent);
  const { end } = unit.conditionalEnds.find(({ start }) => start === own[around.length])!;
  return { start: end, end, text: `\n${lines.map((line) => indent + line).join('\n')}` };
}

/** The declarations read all parameters, so one that stands behind the first edit moves up. */
function declarationEdits(
  module: EditedModule,
  lines: readonly string[],
  firstItem: number,
  indent: string,
): Edit[] {
  const { unit, syntax } = module;
  const { parametersEnd, headerEnd, constantStatements } = syntax;
  if (parametersEnd < firstItem) return [linesBehind(module, parametersEnd, lines, indent)];
  const late = constantStatements.filter(
    ({ first, last }) => first > firstItem && last <= parametersEnd,
  );
  const isOutside = (at: number): boolean =>
    unit.tokens[at].conditionals === unit.tokens[syntax.last].conditionals;
  const mayMove =
    isOutside(firstItem) && late.every((span) => isOutside(span.first) && isEditable(unit, span));
  if (caseName(module) === undefined || !mayMove)
    return [linesBehind(module, headerEnd, lines, indent)];
  return [
    linesBefore(unit, firstItem, [...late.map((span) => textOf(unit, span)), ...lines], indent),
    ...late.map((span) => instead(unit, span, '/* This declaration has moved up. */')),
  ];
}

export function moduleEdits(
  module: EditedModule,
  modules: ReadonlyMap<string, ModuleSyntax>,
): Edit[] {
  const { unit, syntax, cases, prefix } = module;
  const results = resultsOf(module);
  const places = [
    ...results.map(({ site }) => site.value),
    ...cases.flatMap(({ bindings }) =>
      [...bindings.keys()].map(({ instantiation }) => instantiation),
    ),
    ...syntax.fileLoads.filter(({ array }) => cases.some(({ loaded }) => loaded.has(array))),
  ];
  const firstItem = places.reduce((least, { item }) => Math.min(least, item), syntax.last);
  const indent = indentOf(unit, firstItem);
  const parameter = `parameter ${prefix}ports = 0`;
  const { parameterListEnd: listEnd } = syntax;
  const hasPorts = cases.some(({ ports }) => ports > 0);
  const declarations = [
    ...(hasPorts && listEnd === undefined ? [`${parameter};`] : []),
    ...caseDeclaration(module),
    ...results.flatMap((each) => each.declarations()),
  ];
  const edits = [
    ...expressionEdits(module, results),
    ...instanceEdits(module, modules),
    ...loadEdits(module),
  ];
  if (hasPorts && listEnd !== undefined) {
    edits.push(
      before(unit, listEnd, unit.tokens[listEnd - 1].text === '(' ? parameter : `, ${parameter}`),
    );
  }
  if (declarations.length === 0) return edits;
  const ending = [...(results.length > 0 ? networkLines(module, results) : []), LINT_ON];
  return [
    ...declarationEdits(module, [LINT_OFF, ...declarations], firstItem, indent),
    ...edits,
    linesBefore(unit, syntax.last, ending, indent),
  ];
}
