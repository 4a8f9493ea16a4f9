// Runs one case in a process of its own, so that its peak memory is its own too.
import { costlyRows } from '../../generators/graph/bounds.ts';
import { sum } from '../../generators/numbers/integers.ts';
import { solve } from '../../generators/solvers/registry.ts';
import { cpuSeconds } from '../measuring.ts';
import { type Case, SUITES } from './cases.ts';

export interface Figures {
  readonly instances: number;
  readonly cost: number;
  readonly reference: number | null;
  /** The instances on which a peer is better. */
  readonly losses: number | null;
  readonly proven: number;
  /** Those of them that need an adder for each distinct row and no more, which proves itself. */
  readonly trivial: number;
  /** Processor time of the slowest instance, on all threads together. */
  readonly seconds: number;
  readonly megabytes: number;
}

async function runCase({ instances, request, against }: Case): Promise<Figures> {
  const peerNames = typeof against === 'object' ? against : null;
  const runs = [];
  for (const { matrix, peers } of instances()) {
    const counts = (peerNames ?? []).flatMap((name) => peers[name] ?? []);
    if (peerNames && counts.length === 0) continue;
    const start = cpuSeconds();
    const { cost, optimal, adders } = await solve(matrix, request);
    const seconds = cpuSeconds() - start;
    const isTrivial = adders === costlyRows(matrix).length;
    runs.push({ cost, optimal, isTrivial, peer: Math.min(...counts), seconds });
  }
  return {
    instances: runs.length,
    cost: sum(runs.map(({ cost }) => cost)),
    reference: typeof against === 'object' ? sum(runs.map(({ peer }) => peer)) : (against ?? null),
    losses: peerNames && runs.filter(({ cost, peer }) => cost > peer).length,
    proven: runs.filter(({ optimal }) => optimal === 'global').length,
    trivial: runs.filter(({ optimal, isTrivial }) => optimal === 'global' && isTrivial).length,
    seconds: Math.max(...runs.map(({ seconds }) => seconds)),
    megabytes: process.resourceUsage().maxRSS / 1024,
  };
}

const [suite, index] = process.argv.slice(2);
process.stdout.write(JSON.stringify(await runCase(SUITES[suite][Number(index)])));
