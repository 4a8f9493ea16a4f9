import { commonFormat, type WordFormat } from '../numbers/range.ts';

/** (first << firstShift ± second << secondShift) >> rightShift, by the widths of its words. */
export interface AdderShape {
  readonly subtracts: boolean;
  /** Whether an operand can be negative, and so is sign-extended. */
  readonly signed: boolean;
  readonly firstWidth: number;
  readonly firstShift: number;
  readonly secondWidth: number;
  readonly secondShift: number;
  readonly rightShift: number;
  readonly resultWidth: number;
}

export interface CellPrices {
  readonly fullAdder: number;
  readonly inverter: number;
  readonly flipFlop: number;
}

/** What operations cost. A solver takes one, and never contains one. */
export interface CostModel {
  readonly unit: string;
  /** True where every adder costs 1, so that a search may simply count. */
  readonly countsAdders: boolean;
  /** It holds every input. */
  readonly input: WordFormat;
  /** Where they differ, each one's own. */
  readonly inputs?: readonly WordFormat[];
  adder(shape: AdderShape): number;
  /** A pipeline register. On an FPGA the one right behind an adder comes with it. */
  register(width: number, followsAdder: boolean): number;
  /** For operators that are built bit by bit. Where adders are counted, these only settle ties. */
  readonly cells: CellPrices;
  /** The price of the cheapest bit position of any adder; for lower bounds. */
  readonly cheapestBit: number;
}

export const DEFAULT_INPUT: WordFormat = { width: 16, signed: true };

export function adderCount(input: WordFormat = DEFAULT_INPUT): CostModel {
  return {
    unit: 'adders',
    countsAdders: true,
    input,
    adder: () => 1,
    register: (_, followsAdder) => (followsAdder ? 0 : 1),
    cells: { fullAdder: 1, inverter: 0, flipFlop: 1 },
    cheapestBit: 0,
  };
}

/** The model for inputs of those formats. Its least prices must hold for the narrowest. */
export function withInputs(model: CostModel, inputs: readonly WordFormat[]): CostModel {
  return { ...model, input: commonFormat(inputs), inputs };
}

/** No sum of those inputs is cheaper than one of such inputs. */
export function narrowestOf(inputs: readonly WordFormat[]): WordFormat {
  return {
    width: inputs.reduce((least, { width }) => Math.min(least, width), Infinity),
    signed: inputs.every(({ signed }) => signed),
  };
}

/** The formats of so many inputs. A search for a part of the problem has others than the model. */
export function inputsOf({ input, inputs }: CostModel, count: number): readonly WordFormat[] {
  return inputs?.length === count ? inputs : new Array<WordFormat>(count).fill(input);
}

/** An unsigned word that ends below the other's shift is only wired beside it. */
export function isConcatenation(shape: AdderShape): boolean {
  if (shape.signed || shape.subtracts) return false;
  return shape.secondShift >= shape.firstWidth || shape.firstShift >= shape.secondWidth;
}
