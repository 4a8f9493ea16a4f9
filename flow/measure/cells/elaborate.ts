// Yosys reads the design and breaks all but its arithmetic down into gates and flip-flops.
import { InputError } from '../../../generators/errors.ts';
import { FLATTEN_ALL, type YosysCell, type YosysModule } from '../../tools/yosys.ts';

const ARITHMETIC = ['$add', '$sub', '$neg', '$mul', '$lt', '$le', '$gt', '$ge'];
const GATES = ['$_NOT_', '$_AND_', '$_OR_', '$_XOR_', '$_XNOR_', '$_MUX_'];
const ALL_BUT_ARITHMETIC = ['t:*', ...ARITHMETIC.map((type) => `t:${type} %d`)].join(' ');

/** There is no `alumacc` here, which would merge chains of adders. */
export function elaborationCommands(top: string): string[] {
  return [
    `hierarchy -check -top ${top}`,
    'proc',
    ...FLATTEN_ALL,
    'delete t:$scopeinfo t:$print t:$check t:$assert t:$assume t:$cover',
    'opt',
    'memory',
    `wreduce ${ALL_BUT_ARITHMETIC}`,
    `techmap ${ALL_BUT_ARITHMETIC}`,
    // Two kinds of flip-flop, with controls that are active high, can stand for all the others.
    'dfflegalize -cell $_SDFFE_?P?P_ 01 -cell $_DFFSRE_?PPP_ 01 t:$_*DFF*',
    'opt_clean -purge',
  ];
}

export function isFlipFlop({ type }: YosysCell): boolean {
  return /^\$_(SDFFE|DFFSRE)_/.test(type);
}

export function inputNetsOf({ connections }: YosysCell): number[] {
  const pins = Object.keys(connections).filter((pin) => pin !== 'Y' && pin !== 'Q');
  return pins.flatMap((pin) => connections[pin]).filter((bit) => typeof bit === 'number');
}

function requireMappable(cell: YosysCell, top: string): void {
  if (ARITHMETIC.includes(cell.type) || GATES.includes(cell.type)) return;
  const what = cell.type.includes('LATCH') ? 'a latch' : `a cell of type ${cell.type}`;
  throw new InputError(
    `${top} has ${what}, which shiftadd cannot map to standard cells; use only logic and flip-flops.`,
  );
}

function requireSingleDrivers({ cells, ports }: YosysModule, top: string): void {
  const inputs = Object.values(ports).filter(({ direction }) => direction === 'input');
  const driven = [
    ...inputs.flatMap(({ bits }) => bits),
    ...Object.values(cells).flatMap(({ connections }) => connections.Y ?? connections.Q),
  ].filter((bit) => typeof bit === 'number');
  if (new Set(driven).size === driven.length) return;
  throw new InputError(`${top} has a net with two drivers; assign each signal in one place.`);
}

/** The cells other than flip-flops, each after those that drive it. */
export function combinationalCells(module: YosysModule, top: string): YosysCell[] {
  const cells = Object.values(module.cells).filter((cell) => !isFlipFlop(cell));
  for (const cell of cells) requireMappable(cell, top);
  requireSingleDrivers(module, top);

  const readers = new Map(
    cells.flatMap((cell) => cell.connections.Y.map((net) => [net, [] as YosysCell[]])),
  );
  const waitingFor = new Map<YosysCell, number>();
  for (const cell of cells) {
    const computed = inputNetsOf(cell).filter((net) => readers.has(net));
    for (const net of computed) readers.get(net)!.push(cell);
    waitingFor.set(cell, computed.length);
  }
  const ordered = cells.filter((cell) => waitingFor.get(cell) === 0);
  for (const cell of ordered) {
    for (const reader of cell.connections.Y.flatMap((net) => readers.get(net)!)) {
      waitingFor.set(reader, waitingFor.get(reader)! - 1);
      if (waitingFor.get(reader) === 0) ordered.push(reader);
    }
  }
  if (ordered.length === cells.length) return ordered;
  throw new InputError(`${top} has a combinational loop; put a register in it.`);
}
