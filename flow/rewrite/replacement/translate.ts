// A generated circuit as Yosys cells, on nets of their own.
import { assignmentsOf, type Circuit } from '../../../generators/circuit/circuit.ts';
import type { Expression } from '../../../generators/circuit/expression.ts';
import { type Bit, type Cell, constantBits, isNet, operatorCell } from '../../tools/yosys-json.ts';

export interface Fragment {
  readonly inputs: readonly (readonly number[])[];
  readonly outputs: readonly (readonly Bit[])[];
  /** Each comes after those that it reads. */
  readonly cells: readonly Cell[];
  /** The nets are numbered from 0, those of the inputs first. */
  readonly netCount: number;
}

const CELL_TYPES = { add: '$add', subtract: '$sub', and: '$and', or: '$or', xor: '$xor' };

export function translate(circuit: Circuit): Fragment {
  const cells: Cell[] = [];
  let netCount = 0;
  const newNets = (width: number): number[] => Array.from({ length: width }, () => netCount++);
  const inputs = circuit.inputs.map(({ width }) => newNets(width));
  const words = new Map(circuit.inputs.map((signal, at) => [signal, inputs[at] as Bit[]]));

  function addCell(type: string, operands: Cell['connections'], signed: boolean): Bit[] {
    const Y = newNets(operands.A.length);
    cells.push(operatorCell(type, { ...operands, Y }, signed));
    return Y;
  }

  /** Each net once, so that an extended sign can still be told for one. */
  function invert(bits: readonly Bit[]): Bit[] {
    const nets: Bit[] = [...new Set(bits.filter(isNet))];
    const inverted = nets.length > 0 ? addCell('$not', { A: nets }, false) : [];
    return bits.map((bit) => inverted[nets.indexOf(bit)] ?? (bit === '0' ? '1' : '0'));
  }

  function bitsOf(expression: Expression): Bit[] {
    const { width } = expression;
    switch (expression.kind) {
      case 'slice':
        return words.get(expression.signal)!.slice(expression.low, expression.low + width);
      case 'constant':
        return constantBits(expression.value, width);
      case 'repeat':
        return new Array<Bit>(width).fill(bitsOf(expression.bit)[0]);
      case 'concat':
        return expression.parts.toReversed().flatMap(bitsOf);
      case 'not':
        return invert(bitsOf(expression.operand));
      case 'binary': {
        const operands = { A: bitsOf(expression.left), B: bitsOf(expression.right) };
        // Signed, so that synthesis can narrow it where the inputs turn out to be extended words.
        return addCell(CELL_TYPES[expression.operator], operands, true);
      }
      case 'product': {
        const { operand, factor, signed } = expression;
        return addCell('$mul', { A: bitsOf(operand), B: constantBits(factor, width) }, signed);
      }
      default:
        throw new TypeError(`A multiplier block has no ${expression.kind}.`);
    }
  }

  for (const { signal, value } of assignmentsOf(circuit)) words.set(signal, bitsOf(value));
  return { inputs, outputs: circuit.outputs.map((signal) => words.get(signal)!), cells, netCount };
}
