import { setImmediate } from 'node:timers/promises';
import { countOnes } from '../../generators/numbers/digits.ts';
import { ToolError } from '../errors.ts';
import type { RunOptions } from '../hdl-design.ts';
import type { Stimulus } from '../simulate/trace-files.ts';
import { DEFAULT_TIMEOUT_SECONDS } from '../tools/tool.ts';
import { GlitchCounter } from './glitches.ts';
import { type Lookup, type MappedNetlist, MOST_INPUTS } from './netlist.ts';
import { levelise } from './order.ts';
import { readPort, writePort } from './ports.ts';
import { CYCLES_PER_WORD, SettledValues } from './settled.ts';

export interface NetlistRunOptions extends RunOptions {
  /** Whether cells have their delays, which are inertial. Every cycle settles fully either way. */
  readonly glitches: boolean;
  /** Transitions are counted in the cycles from `from` to `to` - 1. Cycle 0 has none. */
  readonly counted: { readonly from: number; readonly to: number };
}

export interface NetlistRun {
  /** The settled outputs of each cycle, before its rising edge. */
  readonly outputs: bigint[][];
  /** The transitions of each net; 0 for those inside cells. */
  readonly toggles: Float64Array;
}

/** Every look-up, since one that nothing reads still toggles. */
function inOrder({ netCount, lookups, flipFlops }: MappedNetlist): Lookup[] {
  if (lookups.some(({ inputs }) => inputs.length > MOST_INPUTS)) {
    throw new RangeError(`A look-up has more than ${MOST_INPUTS} inputs.`);
  }
  const outputs = [lookups.map((lookup) => lookup.output)];
  return levelise({ netCount, gates: lookups, flipFlops, outputs });
}

/** A bit for each cycle of a word that is before its cycle `end`. */
function cyclesBefore(end: number): number {
  return end >= CYCLES_PER_WORD ? -1 : ~(-1 << Math.max(end, 0));
}

function countSettled(
  { words, earlier }: SettledValues,
  cycles: number,
  toggles: Float64Array,
): void {
  for (let net = 0; net < toggles.length; net++) {
    toggles[net] += countOnes((words[net] ^ earlier[net]) & cycles);
  }
}

/** A row of `cycles` holds the inputs of one cycle as unsigned words. They change at the clock edge. */
export async function runNetlist(
  netlist: MappedNetlist,
  cycles: Stimulus,
  options: NetlistRunOptions,
): Promise<NetlistRun> {
  const { counted, signal, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = options;
  const deadline = performance.now() + timeoutSeconds * 1000;
  const ordered = inOrder(netlist);
  const settled = new SettledValues(netlist, ordered);
  const glitches = options.glitches ? new GlitchCounter(netlist, ordered) : null;
  const outputs: bigint[][] = [];
  const toggles = new Float64Array(netlist.netCount);

  for (let first = 0; first < cycles.length; first += CYCLES_PER_WORD) {
    // Lets the handler of Ctrl-C run.
    await setImmediate();
    signal?.throwIfAborted();
    if (performance.now() > deadline) {
      throw new ToolError(`The built-in simulator did not finish in ${timeoutSeconds} s.`);
    }
    const rows = cycles.slice(first, first + CYCLES_PER_WORD);
    netlist.inputs.forEach((nets, port) => {
      const values = rows.map((row) => row[port]);
      writePort(settled.words, nets, values);
    });
    settled.advance();
    for (let cycle = 0; cycle < rows.length; cycle++) {
      outputs.push(netlist.outputs.map((nets) => readPort(settled.words, nets, cycle)));
    }

    const end = Math.min(counted.to - first, rows.length);
    const countedCycles = cyclesBefore(end) & ~cyclesBefore(counted.from - first);
    if (countedCycles === 0) continue;
    if (glitches === null) countSettled(settled, countedCycles, toggles);
    else glitches.count(settled, countedCycles, toggles);
  }
  return { outputs, toggles: toggles.fill(0, netlist.firstInnerNet) };
}
