// Yosys reads the design and breaks all but its arithmetic down into gates and flip-flops.
import { InputError } from '../../../generators/errors.ts';
import { inSignalOrder } from '../../mapped/order.ts';
import {
  type Cell,
  inputNetsOf,
  type Module,
  outputNetsOf,
  portNets,
  portsOf,
} from '../../tools/yosys-json.ts';
import { DELETE_NON_HARDWARE, FLATTEN_ALL } from '../../tools/yosys.ts';

const ARITHMETIC = ['$add', '$sub', '$neg', '$mul', '$lt', '$le', '$gt', '$ge'];
const GATES = ['$_NOT_', '$_AND_', '$_OR_', '$_XOR_', '$_XNOR_', '$_MUX_'];
const ALL_BUT_ARITHMETIC = ['t:*', ...ARITHMETIC.map((type) => `t:${type} %d`)].join(' ');

/** There is no `alumacc` here, which would merge chains of adders. */
export function elaborationCommands(top: string): string[] {
  return [
    `hierarchy -check -top ${top}`,
    'proc',
    ...FLATTEN_ALL,
    DELETE_NON_HARDWARE,
    'opt',
    'memory',
    `wreduce ${ALL_BUT_ARITHMETIC}`,
    `techmap ${ALL_BUT_ARITHMETIC}`,
    // Two kinds of flip-flop, with controls that are active high, can stand for all the others.
    'dfflegalize -cell $_SDFFE_?P?P_ 01 -cell $_DFFSRE_?PPP_ 01 t:$_*DFF*',
    'opt_clean -purge',
  ];
}

export function isFlipFlop({ type }: Cell): boolean {
  return /^\$_(SDFFE|DFFSRE)_/.test(type);
}

function requireMappable(cell: Cell, top: string): void {
  if (ARITHMETIC.includes(cell.type) || GATES.includes(cell.type)) return;
  const what = cell.type.includes('LATCH') ? 'a latch' : `a cell of type ${cell.type}`;
  throw new InputError(
    `${top} has ${what}, which shiftadd cannot map to standard cells; use only logic and flip-flops.`,
  );
}

function requireSingleDrivers(module: Module, top: string): void {
  const inputs = portNets(module, portsOf(module, 'input'));
  const driven = [...inputs, ...Object.values(module.cells).flatMap(outputNetsOf)];
  if (new Set(driven).size === driven.length) return;
  throw new InputError(`${top} has a net with two drivers; assign each signal in one place.`);
}

/** The cells other than flip-flops, each after those that drive it. */
export function combinationalCells(module: Module, top: string): Cell[] {
  const cells = Object.values(module.cells).filter((cell) => !isFlipFlop(cell));
  for (const cell of cells) requireMappable(cell, top);
  requireSingleDrivers(module, top);

  const ordered = inSignalOrder(cells, (cell) => ({
    inputs: inputNetsOf(cell),
    outputs: outputNetsOf(cell),
  }));
  if (ordered !== null) return ordered;
  throw new InputError(`${top} has a combinational loop; put a register in it.`);
}
