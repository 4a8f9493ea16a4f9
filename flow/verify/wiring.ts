// Which port of a generated design carries what.
import type { Signal } from '../../generators/circuit/expression.ts';
import type { Design } from '../../generators/design.ts';
import { AXIS_HANDSHAKE, axisFields, type Field } from '../../generators/interfaces/axis.ts';

export interface Wiring {
  /** Null for a bare design. */
  readonly handshake: { readonly inReady: string; readonly outValid: string } | null;
  readonly inputs: readonly Field[];
  readonly outputs: readonly Field[];
}

export function wiringOf(design: Design): Wiring {
  if (design.interface === 'axis') return { handshake: AXIS_HANDSHAKE, ...axisFields(design) };
  const alone = (word: Signal): Field => ({ ...word, port: word.name, low: 0 });
  return {
    handshake:
      design.interface === 'stream' ? { inReady: 'in_ready', outValid: 'out_valid' } : null,
    inputs: design.dataInputs.map(alone),
    outputs: design.dataOutputs.map(alone),
  };
}

/** Joins words into the bit patterns of the ports; a port that holds none of them gives undefined. */
export function packerOf(
  fields: readonly Field[],
  ports: readonly Signal[],
): (words: readonly bigint[]) => (bigint | undefined)[] {
  const held = ports.map(({ name }) => [...fields.keys()].filter((at) => fields[at].port === name));
  return (words) =>
    held.map((indices, port) => {
      if (indices.length === 0) return undefined;
      const parts = indices.map((at) => {
        const { low, width } = fields[at];
        const isAlone = indices.length === 1;
        return isAlone ? words[at] : BigInt.asUintN(width, words[at]) << BigInt(low);
      });
      return BigInt.asUintN(
        ports[port].width,
        parts.reduce((a, b) => a | b),
      );
    });
}
