// The expressions of a module that could be replaced, and the array words that they read.
import { type Expression, partsOf, type Reference } from '../source/expression.ts';
import { lookUp, type ModuleSyntax, type Scope, type Value } from '../source/syntax.ts';
import { isEditable, type Span, type Unit } from '../source/unit.ts';
import type { SourceDesign } from './design.ts';

/** A sum, a difference, a product or a function's call. */
export interface Site extends Span {
  readonly kind: 'site';
  readonly value: Value;
  /** It is all of `target += expression`, and its span starts at the operator. */
  readonly isUpdate: boolean;
  /** Its result is the same in a wider context. */
  readonly mayWiden: boolean;
  /** Why its text cannot be replaced. */
  readonly obstacle?: string;
}

/** A read of an array or a structure, to which Yosys gives no name that Verilog knows. */
export interface WordRead extends Span {
  readonly kind: 'word';
  readonly value: Value;
  readonly reference: Reference;
}

const ARITHMETIC = new Set(['+', '-', '*']);
const WIDTH_DEPENDENT = new Set(['>>', '>>>', '/', '%', '**']);

function referencesIn(expression: Expression): Reference[] {
  return partsOf(expression).filter((part) => part.kind === 'reference');
}

export function mentionsSignal(expression: Expression, scope: Scope): boolean {
  return referencesIn(expression).some(
    ({ name, selects }) =>
      lookUp(scope, name)?.kind === 'signal' || selects.some((each) => typeof each === 'string'),
  );
}

/** Simulators compute such an expression in floating point, and Yosys rounds its operands. */
function isReal(expression: Expression, scope: Scope): boolean {
  const { kind, name, operands } = expression;
  if (kind === 'literal') return /^\d[\d_]*[.eE]/.test(name);
  if (kind === 'reference') return lookUp(scope, name)?.type === 'real';
  return (kind === 'operator' || name === '(') && operands.some((each) => isReal(each, scope));
}

/** The functions that multiply, themselves or through others. */
export function multiplyingFunctions({ tokens }: Unit): Set<string> {
  const bodies = new Map<string, Set<string>>();
  tokens.forEach(({ text }, at) => {
    if (text !== 'function') return;
    let end = at;
    while (end < tokens.length && tokens[end].text !== 'endfunction') end++;
    const words = tokens.slice(at, end).map((token) => token.text);
    let depth = 0;
    const behindName = words.findIndex((word) => {
      depth += Number(word === '[') - Number(word === ']');
      return depth === 0 && (word === '(' || word === ';');
    });
    bodies.set(words[behindName - 1], new Set(words.slice(behindName)));
  });
  const found = new Set(['*', '<<', '<<<']);
  for (const known of found) {
    for (const [name, words] of bodies) if (words.has(known)) found.add(name);
  }
  return found;
}

/** Each comes after those within it. */
export function findSites(
  { unit, hierarchicalNames }: SourceDesign,
  module: ModuleSyntax,
  functions: ReadonlySet<string>,
): (Site | WordRead)[] {
  const found: (Site | WordRead)[] = [];
  const ownHierarchicalNames = hierarchicalNames.get(module)!;

  function addSite(value: Value, span: Span, isUpdate: boolean): void {
    const { expression } = value;
    const isWhole = isUpdate || (span === expression && value.role === 'assigned');
    const mayWiden = isWhole && !partsOf(expression).some(({ name }) => WIDTH_DEPENDENT.has(name));
    const hasHierarchicalName = ownHierarchicalNames.some(
      ({ first }) => first >= expression.first && first <= expression.last,
    );
    const obstacle = hasHierarchicalName
      ? 'its statement has a hierarchical name, whose width Yosys does not know'
      : isEditable(unit, span)
        ? undefined
        : 'a macro or an `ifdef holds a part of its expression';
    const { first, last } = span;
    found.push({ kind: 'site', first, last, value, isUpdate, mayWiden, obstacle });
  }

  /** `use` tells what is certain of the expression's type: that it is a number, or that it is read. */
  function visit(value: Value, expression: Expression, use: 'number' | 'read' | 'any'): boolean {
    const { scope } = value;
    const { kind, name, operands, first, last } = expression;
    if (
      ownHierarchicalNames.some(
        (hierarchical) => hierarchical.first === first && kind === 'reference',
      )
    )
      return true;
    const isArithmetic = kind === 'operator' && ARITHMETIC.has(name);
    const inner = isArithmetic ? 'number' : kind === 'group' ? use : 'read';
    const varies = operands.map((operand) => visit(value, operand, inner)).includes(true);
    if (kind !== 'reference') {
      const isSite = isArithmetic || (kind === 'call' && functions.has(name));
      if (varies && isSite && !isReal(expression, scope)) addSite(value, expression, false);
      return varies;
    }
    const declared = lookUp(scope, name);
    const { selects } = expression;
    if (declared?.kind !== 'signal')
      return varies || selects.some((each) => typeof each === 'string');
    const indices = selects.filter((each) => typeof each !== 'string' && each.between === '');
    const { type, unpackedDimensions: dimensions } = declared;
    const isWord = type === 'bits' && dimensions > 0 && indices.length >= dimensions;
    if (isWord ? use !== 'any' : type === 'named' && use === 'number') {
      found.push({ kind: 'word', first, last, value, reference: expression });
    }
    return true;
  }

  for (const value of module.values) {
    const { expression, update, process, role } = value;
    const isInBlockingProcess = role === 'assigned' && (process?.blockingTargets.size ?? 0) > 0;
    visit(value, expression, update ? 'number' : isInBlockingProcess ? 'read' : 'any');
    if (update && ARITHMETIC.has(unit.tokens[update.operator].text[0])) {
      addSite(value, { first: update.operator, last: expression.last }, true);
    }
  }
  return found;
}
