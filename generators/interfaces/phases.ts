// When the delays of a filter with several phases move on.
import type { CircuitBuilder, RegisterControls } from '../circuit/circuit.ts';
import { binary, BIT, type Expression, type Signal, slice } from '../circuit/expression.ts';
import { getOrInsert } from '../collections.ts';
import type { Cadence } from '../dataflow/rates.ts';
import { buildPhaseCounter, isAt, type Stepping } from './counters.ts';

/** For the words that pass one place. */
export class Phases {
  private readonly builder: CircuitBuilder;
  private readonly name: string;
  private readonly cadence: Cadence | undefined;
  private readonly stepping: Stepping;
  private counter?: Signal;
  private readonly enables = new Map<number, Expression>();

  constructor(
    builder: CircuitBuilder,
    name: string,
    cadence: Cadence | undefined,
    stepping: Stepping,
  ) {
    this.builder = builder;
    this.name = name;
    this.cadence = cadence;
    this.stepping = stepping;
  }

  get phase(): Signal {
    return (this.counter ??= buildPhaseCounter(
      this.builder,
      this.name,
      this.cadence!,
      this.stepping,
    )!);
  }

  /** Of a delay that moves on in that phase, or else with every word. */
  controlsFor(phase?: number): RegisterControls {
    if (phase === undefined) return this.stepping;
    const enable = getOrInsert(this.enables, phase, () => {
      const isDue = binary('and', this.stepping.enable, isAt(this.phase, phase));
      return slice(this.builder.wire(`${this.name}_due${phase}`, BIT, isDue));
    });
    const { phases, channels } = this.cadence!;
    // The further channels' registers count a cycle each.
    return { ...this.stepping, enable, steady: { cycles: (phases - 1) * channels + 1 } };
  }
}
