/**
 * `implied` is solved as a continuous variable, and promises that once the integer variables are
 * fixed, some best solution gives all such variables whole values.
 */
export type VariableKind = 'integer' | 'implied' | 'continuous';

export interface Variable {
  readonly cost: number;
  readonly lower: number;
  readonly upper: number;
  readonly kind: VariableKind;
}

export type LinearSum = readonly (readonly [variable: number, coefficient: number])[];

/** A mixed-integer linear program to minimise. Its constraints are held row by row. */
export class IntegerProgram {
  readonly variables: Variable[] = [];
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  readonly rowStarts: number[] = [0];
  readonly entryVariables: number[] = [];
  readonly entryCoefficients: number[] = [];

  /** By default a 0-1 variable that costs nothing. */
  addVariable(variable: Partial<Variable> = {}): number {
    const { cost = 0, lower = 0, upper = 1, kind = 'integer' } = variable;
    return this.variables.push({ cost, lower, upper, kind }) - 1;
  }

  /** lower <= sum <= upper, where either may be infinite. A sum names no variable twice. */
  constrain(lower: number, sum: LinearSum, upper: number): void {
    for (const [variable, coefficient] of sum) {
      this.entryVariables.push(variable);
      this.entryCoefficients.push(coefficient);
    }
    this.rowStarts.push(this.entryVariables.length);
    this.rowLower.push(lower);
    this.rowUpper.push(upper);
  }

  costOf(values: ArrayLike<number>): number {
    return this.variables.reduce((total, { cost }, index) => total + cost * values[index], 0);
  }

  /** Whether the least cost is a whole number, so that a bound on it may be rounded up. */
  hasWholeCosts(): boolean {
    return this.variables.every(
      ({ cost, kind }) => cost === 0 || (Number.isInteger(cost) && kind !== 'continuous'),
    );
  }
}
