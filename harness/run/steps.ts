// The steps of a run, as they pass between a pool and its workers.
import type { RunOptions } from '../../flow/hdl-design.ts';
import type { Measurement, MeasureOptions } from '../../flow/measure/measure.ts';
import type { Hdl } from '../../flow/run.ts';
import type { Target } from '../../flow/targets.ts';
import type { Verification, VerifyOptions } from '../../flow/verify/verify.ts';
import type { Generated, RunOrder } from './generate.ts';
import type { Prepared, PreparedRtl, RtlOrder } from './rtl.ts';

export type Step =
  | {
      readonly kind: 'generate';
      readonly order: RunOrder;
      readonly fingerprint: string;
      readonly options: RunOptions;
    }
  | { readonly kind: 'verify'; readonly hdl: Hdl; readonly options: VerifyOptions }
  | {
      readonly kind: 'measure';
      readonly hdl: Hdl;
      readonly target: Target;
      readonly options: MeasureOptions;
    }
  | { readonly kind: 'prepare'; readonly order: RtlOrder; readonly options: RunOptions }
  | {
      readonly kind: 'measure-rtl';
      readonly design: PreparedRtl;
      readonly target: Target;
      readonly options: MeasureOptions;
    };

export interface Values {
  readonly generate: Generated;
  readonly verify: Verification;
  readonly measure: Measurement;
  readonly prepare: Prepared;
  readonly 'measure-rtl': Measurement;
}

export interface Done<Value = Values[Step['kind']]> {
  readonly value: Value;
  readonly seconds: number;
}

export interface Failure {
  readonly reason: string;
  readonly log: string;
  /** Where the clock was out of reach. */
  readonly highestMhz?: number;
  /** A result failed its check, and nothing else went wrong. */
  readonly isWrong?: boolean;
}

export type Reply = Done | Failure;

/** The first thing that a simulation found wrong, where one did. */
export function faultIn(value: Done['value']): string | undefined {
  if ('passed' in value) return value.failure;
  if (!('netlistVerification' in value) || !value.netlistVerification?.failure) return undefined;
  return `The netlist for ${value.target} is wrong. ${value.netlistVerification.failure}`;
}
