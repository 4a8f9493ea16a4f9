// SB_RAM40_4K as 256 rows of 16 flip-flops. In a narrower mode a row holds several words, bit by bit
// in turn, and the upper bits of the address choose among them.
import { HIGH, LOW } from '../../simulate/gates.ts';
import { unsupported } from '../fpga/builder.ts';
import { bitsOn } from '../fpga/pins.ts';
import { type CellInstance, select } from '../fpga/primitive.ts';

const ROW_BITS = 16;
const ROW_ADDRESS_BITS = 8;
/** For each mode, which of a word's bit's neighbouring pins carries it. */
const DATA_PIN_OFFSETS = [0, 0, 1, 3];

interface Port {
  /** The words in a row. */
  readonly words: number;
  /** Lowest first. */
  readonly address: readonly number[];
  readonly enable: number;
  /** The data pin of a word's bit. */
  pinOf(bit: number): number;
}

function portOf(cell: CellInstance, side: 'R' | 'W'): Port {
  const digits = cell.bits(side === 'R' ? 'READ_MODE' : 'WRITE_MODE');
  const mode = (digits[0] ?? 0) + 2 * (digits[1] ?? 0);
  const enable = cell.builder.logic(
    [cell.net(`${side}E`), cell.net(`${side}CLKE`, HIGH)],
    (a, b) => a & b,
  );
  if (enable !== LOW) cell.requireClock(`${side}CLK`, true);
  const address = Array.from({ length: ROW_ADDRESS_BITS + mode }, (_, at) =>
    cell.net(`${side}ADDR`, LOW, at),
  );
  return {
    words: 2 ** mode,
    address,
    enable,
    pinOf: (bit) => bit * 2 ** mode + DATA_PIN_OFFSETS[mode],
  };
}

/** For each address, the net that is high while it is written. */
function decoded({ builder }: CellInstance, { address, enable }: Port): number[] {
  return address.reduce(
    (lines, net) =>
      [0, 1].flatMap((value) =>
        lines.map((line) => builder.logic([line, net], (a, b) => a & Number(b === value))),
      ),
    [enable],
  );
}

/** For each column, the net of each row. A bit that is never written is a constant. */
function storedBits(cell: CellInstance): number[][] {
  const port = portOf(cell, 'W');
  const lines = decoded(cell, port);
  const contents = Array.from({ length: ROW_BITS }, (_, part) =>
    cell.bits(`INIT_${part.toString(16).toUpperCase()}`),
  );
  return Array.from({ length: ROW_BITS }, (_, column) => {
    const data = cell.net('WDATA', LOW, port.pinOf(Math.floor(column / port.words)));
    const isMasked = port.words === 1 ? cell.net('MASK', LOW, column) : LOW;
    return Array.from({ length: 2 ** ROW_ADDRESS_BITS }, (_, row) => {
      const initial = contents[row >> 4][(row % ROW_BITS) * ROW_BITS + column] ?? 0;
      const line = lines[((column % port.words) << ROW_ADDRESS_BITS) + row];
      const enable = cell.builder.logic([line, isMasked], (a, b) => a & (1 - b));
      return enable === LOW ? (initial ? HIGH : LOW) : cell.register({ data, enable, initial });
    });
  });
}

export function blockRam(cell: CellInstance): void {
  if (cell.text('INIT_FILE', '') !== '') throw unsupported('a RAM that is filled from a file');
  const columns = storedBits(cell);
  const port = portOf(cell, 'R');
  const driven = new Set<number>();
  for (let bit = 0; bit < ROW_BITS / port.words; bit++) {
    const all = columns.slice(bit * port.words, (bit + 1) * port.words).flat();
    const [data] = port.address.reduceRight((nets, selector) => {
      const half = nets.length / 2;
      return nets
        .slice(0, half)
        .map((low, at) => cell.builder.logic([low, nets[half + at], selector], select));
    }, all);
    cell.register({ data, enable: port.enable, initial: 0 }, 'RDATA', port.pinOf(bit));
    driven.add(port.pinOf(bit));
  }
  const idle = [...bitsOn(cell.cell, 'RDATA').keys()].filter((pin) => !driven.has(pin));
  for (const pin of idle) cell.builder.logic([], () => 0, cell.outputNet('RDATA', pin));
}
