// Yosys's combinational cells as Verilog expressions, each to be assigned to a wire as wide as Y.
import { type Bit, type Cell, isSet } from '../../tools/yosys-json.ts';

const UNARY: Readonly<Record<string, string>> = {
  $pos: '',
  $not: '~',
  $neg: '-',
  $logic_not: '!',
  $reduce_and: '&',
  $reduce_or: '|',
  $reduce_bool: '|',
  $reduce_xor: '^',
  $reduce_xnor: '~^',
};

const BINARY: Readonly<Record<string, string>> = {
  $add: '+',
  $sub: '-',
  $mul: '*',
  $div: '/',
  $mod: '%',
  $and: '&',
  $or: '|',
  $xor: '^',
  $xnor: '~^',
  $shl: '<<',
  $shr: '>>',
  $sshl: '<<<',
  $sshr: '>>>',
  $lt: '<',
  $le: '<=',
  $gt: '>',
  $ge: '>=',
  $eq: '==',
  $ne: '!=',
  $eqx: '===',
  $nex: '!==',
  $logic_and: '&&',
  $logic_or: '||',
};

const SELECTIONS = new Set(['$mux', '$pmux', '$bmux', '$shift', '$shiftx']);

export function hasExpression({ type }: Cell): boolean {
  return Object.hasOwn(UNARY, type) || Object.hasOwn(BINARY, type) || SELECTIONS.has(type);
}

/** `isBranch`: it stands for an `if` or a `case`, which takes an unknown condition for false. */
export function expressionOf(
  { type, connections, parameters }: Cell,
  spell: (bits: readonly Bit[]) => string,
  isBranch: boolean,
): string {
  const { A, B, S, Y } = connections;
  const operand = (port: string): string =>
    isSet(parameters, `${port}_SIGNED`)
      ? `$signed(${spell(connections[port])})`
      : spell(connections[port]);
  if (Object.hasOwn(UNARY, type)) return UNARY[type] + operand('A');
  if (Object.hasOwn(BINARY, type)) return `${operand('A')} ${BINARY[type]} ${operand('B')}`;
  if (type === '$bmux') return `${spell(A)} >> ${spell(S)} * ${Y.length}`;
  if (type === '$mux' || type === '$pmux') {
    const choices = S.map((select, at) => {
      const word = spell(B.slice(at * Y.length, (at + 1) * Y.length));
      return `${spell([select])}${isBranch ? " === 1'b1" : ''} ? ${word} : `;
    });
    return choices.join('') + spell(A);
  }
  const down = `${operand('A')} >> ${spell(B)}`;
  if (!isSet(parameters, 'B_SIGNED')) return down;
  return `${operand('B')} < 0 ? ${operand('A')} << -${spell(B)} : ${down}`;
}
