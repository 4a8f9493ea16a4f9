// Where products are wanted in branches that exclude each other, as in a `case`, stock Yosys builds
// one multiplier for all of them and selects its operands. Each then stands for a share of that.
import type { BitPrices } from '../../generators/cost/bits.ts';
import { bitLength, sum } from '../../generators/numbers/integers.ts';
import {
  type Bit,
  type Cell,
  constantOf,
  inputNetsOf,
  isNet,
  type Module,
  outputNetsOf,
  portNets,
} from '../tools/yosys-json.ts';
import { driversOf, isCombinational, readersOf } from './netlist/connectivity.ts';
import type { Operation } from './regions/operations.ts';
import { isProduct } from './regions/regions.ts';
import { type Product, productArea, productOf } from './stock.ts';

/** What holds whenever a result is wanted: from a select, or a word that one compares, to its value. */
type Condition = ReadonlyMap<string, bigint>;

const ALWAYS: Condition = new Map();

/** Of a full adder, for each further bit that a multiplexer selects. More rewrites more. */
const SELECTION_SHARE = 0.5;

/** A product of a word that is selected by so few bits is a table, of one LUT for each bit. */
const TABLE_INPUTS = 4;

function common(conditions: readonly Condition[]): Condition {
  const [first = ALWAYS, ...others] = conditions;
  return new Map(
    [...first].filter(([key, value]) => others.every((each) => each.get(key) === value)),
  );
}

function exclude(one: Condition, other: Condition): boolean {
  return [...one].some(([key, value]) => (other.get(key) ?? value) !== value);
}

class Conditions {
  private readonly drivers: ReadonlyMap<number, Cell>;
  private readonly readers: ReadonlyMap<number, readonly Cell[]>;
  private readonly ports: ReadonlySet<Bit>;
  private readonly known = new Map<Cell, Condition>();

  constructor(module: Module) {
    this.drivers = driversOf(module);
    this.readers = readersOf(module);
    this.ports = new Set(portNets(module));
  }

  /** Readers first, without recursion: a chain of adders may be thousands long. */
  of(cell: Cell): Condition {
    const [stack, entered] = [[cell], new Set<Cell>()];
    while (stack.length > 0) {
      const top = stack.at(-1)!;
      const nets = outputNetsOf(top);
      const readers = [...new Set(nets.flatMap((net) => this.readers.get(net) ?? []))];
      const isSeen = nets.some((net) => this.ports.has(net)) || !readers.every(isCombinational);
      if (!isSeen && !entered.has(top) && !this.known.has(top)) {
        entered.add(top);
        stack.push(...readers.filter((reader) => !entered.has(reader)));
        continue;
      }
      stack.pop();
      if (this.known.has(top)) continue;
      const own = new Set<Bit>(nets);
      const through = (reader: Cell): Condition =>
        new Map([...(this.known.get(reader) ?? ALWAYS), ...this.toPass(reader, own)]);
      this.known.set(top, isSeen ? ALWAYS : common(readers.map(through)));
    }
    return this.known.get(cell)!;
  }

  /** How many bits a cell's inputs are computed from. It stops counting above TABLE_INPUTS. */
  supportOf(cell: Cell): number {
    const [nets, sources] = [new Set(inputNetsOf(cell)), new Set<number>()];
    for (const net of nets) {
      const driver = this.drivers.get(net);
      if (driver && isCombinational(driver))
        for (const input of inputNetsOf(driver)) nets.add(input);
      else if (sources.add(net).size > TABLE_INPUTS) break;
    }
    return sources.size;
  }

  /** What a multiplexer's selects are while it passes these nets on. */
  private toPass({ type, connections: { A, B, S, Y } }: Cell, nets: ReadonlySet<Bit>): Condition {
    if ((type !== '$mux' && type !== '$pmux') || S.some((bit) => nets.has(bit))) return ALWAYS;
    const words = [A, ...S.map((_, at) => B.slice(at * Y.length, (at + 1) * Y.length))];
    const choices = words.flatMap((word, at) =>
      word.some((bit) => nets.has(bit)) ? [at - 1] : [],
    );
    return common(
      choices.map((chosen) => {
        const selects = S.map((bit, at) => [String(bit), BigInt(at === chosen)] as const);
        return new Map([...selects, ...this.comparisonBehind(S[chosen])]);
      }),
    );
  }

  private comparisonBehind(select?: Bit): [string, bigint][] {
    const { type, connections } = this.drivers.get(select as number) ?? {};
    const value = type === '$logic_not' ? 0n : type === '$eq' ? constantOf(connections!.B) : null;
    return value === null ? [] : [[`word ${connections!.A.filter(isNet).join()}`, value]];
  }
}

/** A row for each bit that any factor has. The multiplexer moves from the results to the operands. */
function sharedArea(
  group: readonly Operation[],
  products: readonly Product[],
  prices: BitPrices,
): number {
  const widest = products.reduce((a, b) => (b.operand.width > a.operand.width ? b : a));
  const factor = products.reduce((bits, each) => bits | each.factor, 0n);
  const operands = new Set(group.map(({ operands: [{ literals }] }) => literals.join())).size;
  const resultBits = Math.min(widest.width, widest.operand.width + bitLength(factor));
  const selectedBits = (operands - 1) * widest.operand.width - (group.length - 1) * resultBits;
  const areas = [...products, { ...widest, factor }].map((each) => productArea(each, prices));
  return Math.max(Math.max(...areas) + selectedBits * SELECTION_SHARE * prices.fullBit, 0);
}

/** For each product that Yosys would share, the part of its own area that it then stands for. */
export function sharesOf(
  module: Module,
  operations: readonly Operation[],
  prices: BitPrices,
): Map<Operation, number> {
  const shares = new Map<Operation, number>();
  const selects = Object.values(module.cells).some(({ type }) => /^\$p?mux$/.test(type));
  if (!selects) return shares;
  const conditions = new Conditions(module);
  const groups: Operation[][] = [];
  for (const operation of operations.filter(isProduct)) {
    const { literals, factor } = operation.operands[0];
    if (conditions.supportOf(operation.cell) <= TABLE_INPUTS) {
      const product = productOf(literals, factor);
      shares.set(
        operation,
        Math.min((product.width * prices.fullBit) / productArea(product, prices), 1),
      );
      continue;
    }
    const condition = conditions.of(operation.cell);
    if (condition.size === 0) continue;
    const group = groups.find((members) =>
      members.every(({ cell }) => exclude(condition, conditions.of(cell))),
    );
    if (!group?.push(operation)) groups.push([operation]);
  }
  for (const group of groups.filter(({ length }) => length > 1)) {
    const products = group.map(({ operands: [{ literals, factor }] }) =>
      productOf(literals, factor),
    );
    const apart = sum(products.map((each) => productArea(each, prices)));
    const share = apart > 0 ? Math.min(sharedArea(group, products, prices) / apart, 1) : 1;
    for (const operation of group) shares.set(operation, share);
  }
  return shares;
}
