// Two-input gates as a module that Yosys can read. A bit's number is that of its net.
import type { Files } from '../../tools/tool.ts';
import type { Bit, Cell } from '../../tools/yosys-json.ts';
import {
  bitOf,
  isConstant,
  isInverted,
  type Literal,
  type Logic,
  nodeOf,
  not,
  ONE,
} from './logic.ts';

export type BareCell = Pick<Cell, 'type' | 'connections'>;

export const GATE_MODULE = 'gates+between+cells';
export const READ_GATES = 'read_json gates.json';

export function netOf(bit: Literal): Bit {
  if (!isConstant(bit)) return bit;
  return bit === ONE ? '1' : '0';
}

export function bareCell(type: string, pins: Iterable<readonly [string, Bit]>): BareCell {
  return { type, connections: Object.fromEntries([...pins].map(([pin, net]) => [pin, [net]])) };
}

/** Those that the roots depend on. */
export function gateCells({ nodes }: Logic, roots: readonly Literal[]): BareCell[] {
  const cells: BareCell[] = [];
  const needed = new Set(roots.filter((bit) => !isConstant(bit)));
  for (const bit of needed) {
    const { operation, inputs } = nodes[nodeOf(bit)];
    if (isInverted(bit)) {
      cells.push({ type: '$_NOT_', connections: { A: [not(bit)], Y: [bit] } });
      needed.add(bitOf(nodeOf(bit)));
    } else if (operation !== 'source') {
      const [a, b] = inputs;
      cells.push({
        type: `$_${operation.toUpperCase()}_`,
        connections: { A: [a], B: [b], Y: [bit] },
      });
      needed.add(a).add(b);
    }
  }
  return cells;
}

/** The file for READ_GATES: a module with the ports `i` and `o`. */
export function gateFile(
  inputs: readonly Literal[],
  outputs: readonly Literal[],
  cells: readonly BareCell[],
): Files {
  const module = {
    ports: {
      i: { direction: 'input', bits: inputs },
      o: { direction: 'output', bits: outputs.map(netOf) },
    },
    cells: Object.fromEntries(cells.map((cell, index) => [`$${index}`, cell])),
  };
  return { 'gates.json': JSON.stringify({ modules: { [GATE_MODULE]: module } }) };
}
