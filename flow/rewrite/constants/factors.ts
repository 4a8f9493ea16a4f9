// The nets from which the factors of a design's multiplications are computed.
import { type Bit, type Cell, inputNetsOf, isNet, type Netlist } from '../../tools/yosys-json.ts';
import { driversOf, isAsynchronousRead, isCombinational } from '../netlist/connectivity.ts';

export class Factors {
  private readonly modules: Netlist['modules'];
  private readonly nets = new Map<string, Set<Bit>>();

  constructor(modules: Netlist['modules']) {
    this.modules = modules;
  }

  /** Whether any of the bits reaches a multiplication of two signals, here or in a module below. */
  include(module: string, bits: readonly Bit[]): boolean {
    const nets = this.netsOf(module);
    return bits.some((bit) => nets.has(bit));
  }

  /** The inputs of an instance that do so. */
  portsOf({ type, connections }: Cell): string[] {
    const ports = (Object.hasOwn(this.modules, type) && this.modules[type].ports) || {};
    return Object.keys(connections).filter(
      (port) => ports[port]?.direction === 'input' && this.include(type, ports[port].bits),
    );
  }

  private netsOf(name: string): Set<Bit> {
    if (this.nets.has(name)) return this.nets.get(name)!;
    const nets = new Set<Bit>();
    this.nets.set(name, nets);
    const module = this.modules[name];
    for (const cell of Object.values(module.cells)) {
      const { A, B } = cell.connections;
      const isOpen = cell.type === '$mul' && A.some(isNet) && B.some(isNet);
      const ports = isOpen ? ['A', 'B'] : this.portsOf(cell);
      for (const bit of ports.flatMap((port) => cell.connections[port])) {
        if (isNet(bit)) nets.add(bit);
      }
    }
    const drivers = driversOf(module);
    const seen = new Set<Cell>();
    for (const net of nets) {
      const driver = drivers.get(net as number);
      if (!driver || seen.has(driver)) continue;
      seen.add(driver);
      // A register may hold a constant that it is given.
      if (driver.type === '$dff')
        for (const bit of driver.connections.D.filter(isNet)) nets.add(bit);
      if (!isCombinational(driver) && !isAsynchronousRead(driver)) continue;
      for (const input of inputNetsOf(driver)) nets.add(input);
    }
    return nets;
  }
}
