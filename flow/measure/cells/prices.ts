// What the parts of an adder cost under the area mapping, for the solvers' cost model.
import type { GateWeights } from '../../../generators/cost/gates.ts';
import type { Library } from '../../liberty/library.ts';
import { ALL_ROWS, INPUTS, MAJORITY } from '../../simulate/gates.ts';
import type { Cost } from '../../target-format.ts';
import { libraryDelays } from './delays.ts';
import { treePrice } from './gate-prices.ts';
import { type Kit, kitOf } from './kit.ts';
import { flipFlopPrice, plainFlipFlop } from './registers.ts';

const [A, B, C] = INPUTS;
const inverse = (table: number): number => table ^ ALL_ROWS;

/** The sum may be built on the carry, or both on a NAND or a NOR. */
function halfAdderInGates(kit: Kit, sum: number, carry: number): number {
  const priceAround = (shared: number): number =>
    treePrice(kit, [A, B], shared) +
    treePrice(kit, [A, B, shared], carry) +
    treePrice(kit, [A, B, shared, carry], sum);
  return Math.min(...[carry, inverse(A & B), inverse(A | B)].map(priceAround));
}

/** As ABC maps it: two XORs or XNORs, and a carry that may use the first. */
function fullAdderInGates(kit: Kit): number {
  const priceAround = (half: number): number =>
    2 * treePrice(kit, [A, B], half) + treePrice(kit, [A, B, C, half], MAJORITY);
  return Math.min(priceAround(A ^ B), priceAround(inverse(A ^ B)));
}

/** In the library's unit of area. A flip-flop costs nothing in a library that has none. */
export function cellPricesOf(library: Library): GateWeights {
  const kit = kitOf(library);
  const flipFlop = plainFlipFlop(kit);
  return {
    fullAdder: kit.fullAdder?.price ?? fullAdderInGates(kit),
    halfAdder: kit.halfAdder?.price ?? halfAdderInGates(kit, A ^ B, A & B),
    halfAdderWithOne: halfAdderInGates(kit, inverse(A ^ B), A | B),
    inverter: kit.inverter.cell.area,
    flipFlop: flipFlop === null ? 0 : flipFlopPrice(flipFlop, kit),
  };
}

/** An enable and a reset take about this share of a flip-flop's area in gates. */
const CONTROL_SHARE = 0.75;
/** Of the subtracted bits, those that take an inverter. More steers the search to additions. */
const INVERTED_SHARE = 0.7;

/** From the library's own cells, where no synthesis has been fitted. */
export function libraryCost(library: Library): Cost {
  const { fullAdder, halfAdder, inverter, flipFlop } = cellPricesOf(library);
  return {
    model: 'bits',
    unit: 'µm²',
    freeInversion: 'nothing',
    fullBit: fullAdder,
    halfBit: halfAdder,
    adderEnds: halfAdder - fullAdder,
    inverter,
    flipFlop,
    flipFlopControl: CONTROL_SHARE * flipFlop,
    shiftRegister: 0,
    invertedShare: INVERTED_SHARE,
    delays: libraryDelays(kitOf(library)),
  };
}
