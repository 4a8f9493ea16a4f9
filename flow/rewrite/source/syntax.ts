// What the parser notes of a module: enough to put probes into its text, and to edit it.
import type { Expression } from './expression.ts';
import type { Span } from './unit.ts';

export interface Scope {
  readonly parent?: Scope;
  readonly kind: 'module' | 'generate' | 'procedure';
  readonly label?: string;
  /** Those of the loop whose body this is. */
  readonly loopVariables: readonly string[];
  readonly names: Map<string, Declaration>;
}

export interface Declaration {
  readonly name: string;
  readonly kind: 'signal' | 'constant' | 'parameter';
  /** "bits" is any built-in integer type, "implied" a parameter's that its value decides. */
  readonly type: 'bits' | 'implied' | 'real' | 'string' | 'type' | 'named';
  readonly packedDimensions: number;
  readonly unpackedDimensions: number;
  readonly scope: Scope;

  /** A parameter's default. */
  readonly value?: Span;
}

/** An `always` block. */
export interface Process {
  isClocked: boolean;
  /** The last token of a sensitivity list that names its signals and has no edge. */
  listEnd?: number;
  /** The names that it assigns with `=`. */
  readonly blockingTargets: Set<string>;
}

export interface Place {
  readonly scope: Scope;
  /** The first token of the module's own item around it. */
  readonly item: number;
  readonly process?: Process;
}

/** An expression that hardware evaluates. */
export interface Value extends Place {
  readonly expression: Expression;
  readonly role: 'assigned' | 'connected' | 'tested';
  /** In `target += expression`: the target, and the index of the operator. */
  readonly update?: { readonly target: Expression; readonly operator: number };
}

export interface Instance extends Span {
  readonly name: string;
  readonly isArray: boolean;
}

export interface Instantiation extends Place, Span {
  readonly module: string;
  /** The brackets behind `#`, and what stands between their commas. */
  readonly overrides?: Span & { readonly items: readonly Span[] };
  readonly instances: readonly Instance[];
  /** It is the whole body of a generate `if` or `for`, without `begin`. */
  readonly isAlone: boolean;
}

/** A `$readmemh` or `$readmemb`, with its semicolon. */
export interface FileLoad extends Place, Span {
  readonly array: string;
  /** Undefined where an expression gives the file's name. */
  readonly file?: string;
}

export interface ModuleSyntax extends Span {
  readonly name: string;
  readonly scope: Scope;
  /** In the order that positions count in. */
  readonly parameters: Declaration[];
  /** The closing bracket of `#(...)`. */
  parameterListEnd?: number;
  /** The semicolon behind the ports. */
  headerEnd: number;
  /** The semicolon of the header, or of the last `parameter` statement. */
  parametersEnd: number;
  /** The module's own `parameter` and `localparam` statements. */
  readonly constantStatements: Span[];
  readonly generateScopes: Scope[];
  readonly values: Value[];
  readonly processes: Process[];
  readonly instantiations: Instantiation[];
  readonly fileLoads: FileLoad[];
  /** The token at which the parser gave up. The module then has no values. */
  notUnderstood?: number;
}

export function newScope(
  kind: Scope['kind'],
  parent?: Scope,
  loopVariables: readonly string[] = [],
  label?: string,
): Scope {
  return { kind, parent, label, loopVariables, names: new Map() };
}

/** From the module's own scope inwards. */
export function scopesAround(scope: Scope): Scope[] {
  return scope.parent ? [...scopesAround(scope.parent), scope] : [scope];
}

export function loopVariablesOf(scope: Scope): string[] {
  return scopesAround(scope).flatMap(({ loopVariables }) => loopVariables);
}

/** Undefined for a loop's variable too, which is a constant in each round. */
export function lookUp(scope: Scope | undefined, name: string): Declaration | undefined {
  if (scope === undefined) return undefined;
  if (scope.loopVariables.includes(name)) return undefined;
  return scope.names.get(name) ?? lookUp(scope.parent, name);
}
