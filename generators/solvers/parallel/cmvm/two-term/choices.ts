import type { Random } from '../../../../numbers/random.ts';
import type { Pair } from './pair-table.ts';

/** Conflicts take quadratic time, so only this many equally common pairs are compared at once. */
const MOST_COMPARED = 8192;

interface ConflictNode {
  readonly candidate: Candidate;
  /** The other nodes that need one of its terms. */
  conflicts: number;
  /** Its place in the list of nodes. */
  index: number;
  /** The last walk over neighbours that met it. */
  seenBy: number;
}

/** One of the most common pairs. */
export interface Candidate {
  /** Its number in the table of pairs. */
  readonly entry: number;
  readonly pair: Pair;
  /** The numbers of the terms that replacing it uses up, two for each occurrence. */
  readonly occurrences: readonly number[];
}

/** A list that holds all the most common pairs, and some that have since become rarer. */
export interface Ties {
  readonly size: number;
  /** Takes the last pair off the list; null if it is no longer among the most common. */
  take(): Candidate | null;
  putBack(candidate: Candidate): void;
  /** Whether a candidate that was taken before the last replacement is still as common. */
  stillTied(candidate: Candidate): boolean;
}

/**
 * Starts the choices of one elimination. The function that it returns gives the pair to replace
 * next, or null once it has none in hand and the list is empty.
 */
export type Choice = (ties: Ties) => () => Candidate | null;

/** The first that comes to hand. */
export const firstFound: Choice = (ties) => () => {
  let candidate: Candidate | null = null;
  while (!candidate && ties.size > 0) candidate = ties.take();
  return candidate;
};

/** The most common pairs and the conflicts among them, kept from one choice to the next. */
class ConflictGraph {
  private readonly ties: Ties;
  private readonly random?: Random;
  private readonly nodes: ConflictNode[] = [];
  private readonly needing: ConflictNode[][] = [];
  private walks = 0;

  constructor(ties: Ties, random?: Random) {
    this.ties = ties;
    this.random = random;
  }

  choose(): Candidate | null {
    for (this.admitTies(); this.nodes.length > 0; this.admitTies()) {
      const best = this.leastConflicting();
      // An earlier replacement may have used up the depth that this one needs.
      if (!this.ties.stillTied(best.candidate)) {
        this.dismiss(best);
        continue;
      }
      for (const loser of this.remove(best)) this.dismiss(loser);
      return best.candidate;
    }
    return null;
  }

  private leastConflicting(): ConflictNode {
    let best = this.nodes[0];
    let equals = 0;
    for (const node of this.nodes) {
      if (node.conflicts > best.conflicts) continue;
      equals = node.conflicts < best.conflicts ? 1 : equals + 1;
      if (equals === 1 || this.winsTie(node, best, equals)) best = node;
    }
    return best;
  }

  private winsTie(node: ConflictNode, best: ConflictNode, equals: number): boolean {
    if (this.random) return this.random.below(equals) === 0;
    const [own, other] = [node.candidate.occurrences, best.candidate.occurrences];
    return (own[0] - other[0] || own[1] - other[1]) < 0;
  }

  private admitTies(): void {
    const { ties, nodes, needing } = this;
    while (ties.size > 0 && nodes.length < MOST_COMPARED) {
      const candidate = ties.take();
      if (!candidate) continue;
      const neighbours = this.neighboursOf(candidate);
      for (const neighbour of neighbours) neighbour.conflicts++;
      const node = { candidate, conflicts: neighbours.length, index: nodes.length, seenBy: 0 };
      nodes.push(node);
      for (const term of candidate.occurrences) needing[term].push(node);
    }
  }

  private dismiss(node: ConflictNode): void {
    this.remove(node);
    this.ties.putBack(node.candidate);
  }

  /** Returns the nodes that it conflicted with. */
  private remove(node: ConflictNode): ConflictNode[] {
    removeAt(this.nodes, node.index).index = node.index;
    for (const term of node.candidate.occurrences) {
      removeAt(this.needing[term], this.needing[term].indexOf(node));
    }
    const neighbours = this.neighboursOf(node.candidate);
    for (const neighbour of neighbours) neighbour.conflicts--;
    return neighbours;
  }

  private neighboursOf({ occurrences }: Candidate): ConflictNode[] {
    const walk = ++this.walks;
    const neighbours: ConflictNode[] = [];
    for (const term of occurrences) {
      while (this.needing.length <= term) this.needing.push([]);
      for (const node of this.needing[term]) {
        if (node.seenBy !== walk) neighbours.push(node);
        node.seenBy = walk;
      }
    }
    return neighbours;
  }
}

/** Fills the gap with the last item, and returns that one. */
function removeAt<Item>(items: Item[], index: number): Item {
  const last = items[items.length - 1];
  items[index] = last;
  items.pop();
  return last;
}

/**
 * The pair that shares terms with the fewest others among the most common ones.
 * Of equals it takes the one that occurs first, or with `random` any.
 */
export function leastConflicting(random?: Random): Choice {
  return (ties) => {
    const graph = new ConflictGraph(ties, random);
    return () => graph.choose();
  };
}
