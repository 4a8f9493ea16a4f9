// What is put around the arithmetic: shorter outputs, AXI4-Stream, and the reset.
import { InputError } from '../errors.ts';
import { flag } from '../flag.ts';
import type { Interface } from './ports.ts';
import { PLAIN_RESET, type RESET_POLARITIES, type RESET_STYLES, type ResetPort } from './reset.ts';
import type { WantedShaping } from './shaping.ts';

export interface WantedPorts {
  readonly interface: Interface;
  readonly shaping?: WantedShaping;
  /** Left out, low for `axis`, whose standard says so, and else high. */
  readonly resetPolarity?: (typeof RESET_POLARITIES)[number];
  readonly resetStyle?: (typeof RESET_STYLES)[number];
}

export interface PortPlan extends Pick<WantedPorts, 'interface'> {
  /** Null for a bare circuit. */
  readonly reset: ResetPort | null;
  /** Set where synthesis does so of runs of flip-flops, and those can have an enable. */
  readonly makesShiftRegisters?: boolean;
}

function resetPortOf({ interface: kind, resetPolarity, resetStyle }: WantedPorts): ResetPort {
  const activeLow = (resetPolarity ?? (kind === 'axis' ? 'low' : 'high')) === 'low';
  const [high, low] = kind === 'axis' ? ['areset', 'aresetn'] : [PLAIN_RESET.name, 'rst_n'];
  return { name: activeLow ? low : high, activeLow, isAsync: resetStyle === 'async' };
}

/** Refuses what bare ports cannot be given. Those of a serial design carry digits. */
export function planPorts(wanted: WantedPorts, isSerial: boolean, hasBias = false): PortPlan {
  const { interface: kind, shaping, resetPolarity, resetStyle } = wanted;
  if (kind !== 'bare') return { interface: kind, reset: resetPortOf(wanted) };
  if (shaping && isSerial) {
    throw new InputError(
      `${flag('dropBits')} and ${flag('outputWidth')} need whole words, and bare digit-serial ports carry digits; use ${flag('interface', 'stream')}.`,
    );
  }
  if (hasBias && isSerial) {
    throw new InputError(
      `${flag('bias')} needs whole words, and bare digit-serial ports carry digits; use ${flag('interface', 'stream')}.`,
    );
  }
  if (!resetPolarity && !resetStyle) return { interface: kind, reset: null };
  throw new InputError(
    `${flag('interface', 'bare')} has no reset; drop ${flag(resetPolarity ? 'resetPolarity' : 'resetStyle')}, or use stream or axis.`,
  );
}
