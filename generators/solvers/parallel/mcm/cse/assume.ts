// ASSUME works down the network of exact CSE, one constant at a time. It takes an operation whose
// inputs are already wanted, or else the one with the fewest adders, less what its inputs would
// save the other constants. Under a depth limit it hands each input a limit of its own.
import { ConstantsError } from '../../../../errors.ts';
import { largest, sum } from '../../../../numbers/integers.ts';
import {
  bottomUp,
  collect,
  levelRanges,
  type Network,
  type Way,
  wayLevel,
} from '../../../../search/ilp/network.ts';
import type { Algorithm, Context } from '../../../algorithm.ts';
import { buildNetwork, describeSize, Terms } from './terms.ts';

/** In operations. More admits wider constants, and takes more memory. */
const CAPACITY = 1_500_000;

const UNKNOWN = -1;

/** ASSUME's min-adder values: the adders that make a constant if only its own inputs are shared. */
class MinAdders {
  private readonly network: Network;
  /** For each item; 0 for one that the last update did not reach. */
  private readonly own: Int32Array;
  /** What each item costs as an operand. */
  private readonly asOperand: Int32Array;
  private readonly users: Way[][];

  constructor(network: Network, targets: readonly number[]) {
    this.network = network;
    this.own = new Int32Array(network.length);
    this.asOperand = new Int32Array(network.length);
    this.users = network.map(() => []);
    for (const item of bottomUp(network, targets)) {
      for (const way of network[item]) for (const need of way.needs) this.users[need].push(way);
    }
  }

  /** Finds the values of the goals and of their partial terms, where `free` operands cost 0. */
  update(goals: readonly number[], free: ReadonlySet<number>): void {
    const { network, own, asOperand } = this;
    own.fill(0);
    asOperand.fill(UNKNOWN);
    for (const item of free) asOperand[item] = 0;
    const visit = (item: number): number => {
      let least = Infinity;
      for (const way of network[item]) {
        for (const need of way.needs) {
          if (asOperand[need] === UNKNOWN) asOperand[need] = visit(need);
        }
        least = Math.min(least, this.ofWay(way));
      }
      own[item] = least;
      return least;
    };
    goals.forEach(visit);
  }

  ofWay(way: Way): number {
    let adders = 1;
    for (const need of way.needs) adders += this.asOperand[need];
    return adders;
  }

  /** By how much the goals' values fall, in all, if these items are assumed to be free too. */
  saving(goals: readonly number[], assumed: readonly number[]): number {
    const { own, asOperand } = this;
    const total = (): number => sum(goals.map((goal) => own[goal]));
    const before = total();
    // An operand that costs this much cannot make any goal cheaper.
    const useless = largest(goals.map((goal) => own[goal])) - 1;
    const changes: [values: Int32Array, item: number, old: number][] = [];
    const cheaper: number[] = [];

    function lower(values: Int32Array, item: number, value: number): boolean {
      if (value >= values[item]) return false;
      changes.push([values, item, values[item]]);
      values[item] = value;
      return true;
    }

    for (const item of assumed) if (lower(asOperand, item, 0)) cheaper.push(item);
    for (const operand of cheaper) {
      if (asOperand[operand] >= useless) continue;
      for (const way of this.users[operand]) {
        if (own[way.item] === 0) continue;
        const adders = this.ofWay(way);
        if (lower(own, way.item, adders) && lower(asOperand, way.item, adders)) {
          cheaper.push(way.item);
        }
      }
    }
    const saving = before - total();
    for (const [values, item, old] of changes.reverse()) values[item] = old;
    return saving;
  }
}

/** The paper's Aset or Dset, and the steps that both algorithms share. */
class Synthesis {
  /** The constants that the result will hold. */
  readonly members: Set<number>;
  readonly implemented = new Map<number, Way>();
  readonly levels: { least: number[]; most: number[] };
  private readonly expired: Context['expired'];
  private readonly minAdders: MinAdders;

  constructor(network: Network, targets: readonly number[], expired: Context['expired']) {
    this.expired = expired;
    this.members = new Set(targets);
    this.levels = levelRanges(network, targets);
    this.minAdders = new MinAdders(network, targets);
  }

  /** By rising max-level. */
  unimplemented(): number[] {
    const { most } = this.levels;
    const items = [...this.members].filter((item) => !this.implemented.has(item));
    return items.sort((a, b) => most[a] - most[b]);
  }

  /** The shallowest operation whose inputs are all members. */
  freeWay(ways: readonly Way[]): Way | undefined {
    const { least } = this.levels;
    return ways
      .filter((way) => way.needs.every((need) => this.members.has(need)))
      .sort((a, b) => wayLevel(a, least) - wayLevel(b, least))[0];
  }

  /** Steps 5 and 6: an operation's min-adder, less what its inputs would save the others. */
  cheapestWay(item: number, ways: readonly Way[]): Way {
    const others = this.expired() ? [] : this.unimplemented().filter((other) => other !== item);
    this.minAdders.update([item, ...others], this.members);
    const rated = ways.map((way) => {
      const adders = this.minAdders.ofWay(way);
      return { way, adders, cost: adders - this.minAdders.saving(others, way.needs) };
    });
    return rated.sort((a, b) => a.cost - b.cost || a.adders - b.adders)[0].way;
  }

  implement(way: Way): void {
    this.implemented.set(way.item, way);
    for (const need of way.needs) this.members.add(need);
  }
}

function assumeArea(network: Network, synthesis: Synthesis): void {
  for (;;) {
    for (const item of synthesis.unimplemented()) {
      const way = synthesis.freeWay(network[item]);
      if (way) synthesis.implement(way);
    }
    const [lowest] = synthesis.unimplemented();
    if (lowest === undefined) return;
    synthesis.implement(synthesis.cheapestWay(lowest, network[lowest]));
  }
}

/** Inputs have a lower max-level than their result, so every limit is final before it is used. */
function assumeDelay(network: Network, synthesis: Synthesis, maxDepth: number): void {
  const { least, most } = synthesis.levels;
  const limits = new Array<number>(network.length).fill(maxDepth);
  for (let left = synthesis.unimplemented(); left.length > 0; left = synthesis.unimplemented()) {
    const highest = left.reduce((a, b) => (most[b] > most[a] ? b : a));
    const ways = network[highest].filter((way) => wayLevel(way, least) <= limits[highest]);
    const way = synthesis.freeWay(ways) ?? synthesis.cheapestWay(highest, ways);
    synthesis.implement(way);
    for (const need of way.needs) limits[need] = Math.min(limits[need], limits[highest] - 1);
  }
}

export const assume: Algorithm = {
  name: 'assume',
  summary: 'Greedy top-down choice among all digit partitions; ASSUME-D under a depth limit',
  source:
    'Aksoy, Costa, Flores and Monteiro, ASSUMEs: Heuristic Algorithms for Optimization of Area and Delay in Digital Filter Synthesis (2006)',
  matrices: false,
  limitsDepth: true,
  digits: ['csd', 'msd', 'binary'],
  solve({ matrix, maxDepth }, { digits, cost, expired }) {
    const terms = new Terms(matrix, digits, cost);
    const network = buildNetwork(terms, 'whole', CAPACITY);
    if (!network) {
      throw new ConstantsError(
        `assume lists at most ${CAPACITY} operations, too few for ${describeSize(matrix, digits)}; use best or hcub.`,
      );
    }
    const synthesis = new Synthesis(network, terms.rows, expired);
    if (maxDepth === Infinity) assumeArea(network, synthesis);
    else assumeDelay(network, synthesis, maxDepth);
    const choice = collect(terms.rows, (item) => synthesis.implemented.get(item)!);
    return { graph: terms.synthesise(choice) };
  },
};
