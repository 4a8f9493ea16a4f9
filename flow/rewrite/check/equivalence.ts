// What the checks are asked. They take nothing from the extraction but this, and trust none of it.
import type { Bit, Cell } from '../../tools/yosys-json.ts';

export interface InputWord {
  readonly nets: readonly number[];
  readonly signed: boolean;
}

/** Says that a port holds an input word, or its inverse, from this position upwards. */
export interface Hint {
  readonly port: string;
  readonly position: number;
  readonly word: InputWord;
}

export interface Side {
  /** Each comes after those that it reads. */
  readonly cells: readonly Cell[];
  readonly outputs: readonly (readonly Bit[])[];
}

/** That both sides have the same outputs, whatever the nets hold that `before` does not drive. */
export interface Equivalence {
  readonly before: Side;
  /** On nets of its own, of which those in `inputs` are fed from the input words. */
  readonly after: Side & { readonly inputs: readonly (readonly number[])[] };
  /** These may overlap, and `before` may drive some of them. */
  readonly inputs: readonly InputWord[];
  /** Where `before` reads words. A wrong hint can only make a proof fail. */
  readonly hints: ReadonlyMap<Cell, readonly Hint[]>;
}
