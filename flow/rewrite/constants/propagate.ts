// Brings to each multiplication the constants that arrays and ports hide from it.
import { mapValues } from '../../../generators/collections.ts';
import {
  type Bit,
  type Cell,
  constantOf,
  isBlackBox,
  isNet,
  type Module,
  type Netlist,
  sourceNameOf,
} from '../../tools/yosys-json.ts';
import { withReplacedNets } from '../netlist/connectivity.ts';
import { countInstances, isSubmodule } from '../netlist/hierarchy.ts';
import { foldArrays } from './arrays.ts';
import { Factors } from './factors.ts';
import { foldRegisters } from './registers.ts';

/** Each takes a run of Yosys, and brings constants through one more level of logic and ports. */
const MOST_ROUNDS = 6;

/** What may be assumed. Modules go by the names that they had before any was copied. */
export interface Permissions {
  /** That an array or a register keeps its initial value. */
  mayFold(module: string, name: string): boolean;
  /** That an instance has the constants on its ports that it has now. */
  mayBind(module: string, instance: string): boolean;
  /** That an output which is constant now is always so. */
  mayRead(module: string): boolean;
}

/** What a module of the result takes for granted. */
export interface Assumptions {
  /** The module that it is a copy of, or itself. */
  readonly original: string;
  /** The constants on its inputs. */
  readonly ports: Readonly<Record<string, bigint>>;
  readonly foldedArrays: Set<string>;
  /** It uses a constant output of a module below it. */
  readsConstantOutput: boolean;
}

export interface Propagated {
  readonly netlist: Netlist;
  readonly assumptions: ReadonlyMap<string, Assumptions>;
}

class Propagation {
  modules: Record<string, Module>;
  readonly assumptions = new Map<string, Assumptions>();
  private readonly copies = new Map<string, string>();
  private readonly permissions: Permissions;

  constructor({ modules }: Netlist, permissions: Permissions) {
    this.modules = { ...modules };
    this.permissions = permissions;
    for (const original of Object.keys(modules)) {
      const nothing = { ports: {}, foldedArrays: new Set<string>(), readsConstantOutput: false };
      this.assumptions.set(original, { original, ...nothing });
    }
  }

  /** From the top down. False if nothing has changed. */
  round(top: string): boolean {
    const factors = new Factors(this.modules);
    const names = new Set([top]);
    let isChanged = false;
    for (const name of names) {
      const module = this.modules[name];
      const { original, foldedArrays } = this.assumptions.get(name)!;
      const folded = foldArrays(module, (array, word) => {
        // A word that leaves the module may be a factor above it.
        const isWanted = !word || factors.include(name, word) || isOutputOf(module, word);
        if (!isWanted || !this.permissions.mayFold(original, array)) return false;
        foldedArrays.add(array);
        return true;
      });
      const loaded = foldRegisters(folded, (word) => factors.include(name, word));
      const bound = this.bindInputs(name, this.readOutputs(name, loaded, factors), factors);
      this.modules[name] = bound;
      isChanged ||= bound !== module;
      for (const { type } of this.instancesOf(bound).values()) names.add(type);
    }
    return isChanged;
  }

  private instancesOf({ cells }: Module): Map<string, Cell> {
    return new Map(Object.entries(cells).filter(([, cell]) => isSubmodule(cell, this.modules)));
  }

  private readOutputs(name: string, module: Module, factors: Factors): Module {
    const replaced = new Map<number, Bit>();
    for (const { type, connections } of this.instancesOf(module).values()) {
      if (!this.permissions.mayRead(this.assumptions.get(type)!.original)) continue;
      for (const [port, { direction, bits }] of Object.entries(this.modules[type].ports)) {
        const nets = connections[port] ?? [];
        const isConstant = direction === 'output' && constantOf(bits) !== null;
        if (!isConstant || nets.length !== bits.length || !factors.include(name, nets)) continue;
        nets.forEach((net, at) => isNet(net) && replaced.set(net, bits[at]));
      }
    }
    if (replaced.size === 0) return module;
    this.assumptions.get(name)!.readsConstantOutput = true;
    return withReplacedNets(module, replaced);
  }

  private bindInputs(name: string, module: Module, factors: Factors): Module {
    const { original } = this.assumptions.get(name)!;
    const types = new Map<string, string>();
    for (const [instance, cell] of this.instancesOf(module)) {
      const { ports } = this.modules[cell.type];
      const constants = factors.portsOf(cell).flatMap((port): [string, readonly Bit[]][] => {
        const bits = cell.connections[port];
        const isConstant = bits.length === ports[port].bits.length && constantOf(bits) !== null;
        return isConstant ? [[port, bits]] : [];
      });
      if (constants.length === 0 || !this.permissions.mayBind(original, instance)) continue;
      types.set(instance, this.copyOf(cell.type, Object.fromEntries(constants)));
    }
    if (types.size === 0) return module;
    const retype = (cell: Cell, at: string): Cell => ({
      ...cell,
      type: types.get(at) ?? cell.type,
    });
    return { ...module, cells: mapValues(module.cells, retype) };
  }

  private copyOf(type: string, constants: Readonly<Record<string, readonly Bit[]>>): string {
    const known = this.assumptions.get(type)!;
    const ports = { ...known.ports, ...mapValues(constants, (bits) => constantOf(bits)!) };
    const key = `${known.original} ${Object.entries(ports).sort().join(' ')}`;
    if (this.copies.has(key)) return this.copies.get(key)!;
    const module = this.modules[type];
    const hdlname = sourceNameOf(type, module);
    let name = hdlname;
    for (let copy = 2; Object.hasOwn(this.modules, name); copy++) name = `${hdlname}_${copy}`;
    const replaced = Object.entries(constants).flatMap(([port, bits]) =>
      module.ports[port].bits.map((net, at) => [net as number, bits[at]] as const),
    );
    const attributes = { ...module.attributes, hdlname };
    this.modules[name] = { ...withReplacedNets(module, new Map(replaced)), attributes };
    this.assumptions.set(name, { ...known, ports, foldedArrays: new Set(known.foldedArrays) });
    this.copies.set(key, name);
    return name;
  }
}

function isOutputOf({ ports }: Module, word: readonly Bit[]): boolean {
  return Object.values(ports).some(({ bits }) => bits.includes(word[0]));
}

/** A module is copied for each set of constants on its ports. `netlist` must be tidy already. */
export async function propagateConstants(
  netlist: Netlist,
  top: string,
  permissions: Permissions,
  tidy: (netlist: Netlist) => Promise<Netlist>,
): Promise<Propagated> {
  const propagation = new Propagation(netlist, permissions);
  for (let round = 0; round < MOST_ROUNDS && propagation.round(top); round++) {
    propagation.modules = { ...(await tidy({ modules: propagation.modules })).modules };
  }
  const { modules, assumptions } = propagation;
  const built = countInstances({ modules }, top);
  const needed = Object.entries(modules).filter(
    ([name, each]) => built.has(name) || isBlackBox(each),
  );
  return { netlist: { ...netlist, modules: Object.fromEntries(needed) }, assumptions };
}
