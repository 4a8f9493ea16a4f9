import { InputError, listChoices } from '../../errors.ts';
import { flag } from '../../flag.ts';
import type { ResponseBand } from '../response.ts';
import type { Kaiser } from './kaiser.ts';

export const FILTER_KINDS = ['lowpass', 'highpass', 'bandpass', 'bandstop'] as const;
export type FilterKind = (typeof FILTER_KINDS)[number];

export interface FilterSpecification {
  readonly kind: FilterKind;
  /** The two ends of each transition, ascending, in fractions of Nyquist. */
  readonly edges: readonly number[];
  readonly length: number;
  /** One a band, from the lowest band up; equal if left out. */
  readonly weights?: readonly number[];
  readonly minimumPhase?: boolean;
  /** By this window, in place of equal ripples. */
  readonly kaiser?: Kaiser;
}

export interface Band extends ResponseBand {
  readonly weight: number;
}

const LEAST_LENGTH = 3;
/** The time of an exchange grows with the square of the length. */
const GREATEST_LENGTH = 4096;

const SHAPES: Record<FilterKind, { gains: readonly number[]; edgeNames: string }> = {
  lowpass: { gains: [1, 0], edgeNames: 'PASS,STOP' },
  highpass: { gains: [0, 1], edgeNames: 'STOP,PASS' },
  bandpass: { gains: [0, 1, 0], edgeNames: 'STOP,PASS,PASS,STOP' },
  bandstop: { gains: [1, 0, 1], edgeNames: 'PASS,STOP,STOP,PASS' },
};

/** The bands from 0 up to Nyquist, once the whole specification has been checked. */
export function bandsOf(specification: FilterSpecification): Band[] {
  checkKind(specification);
  checkEdges(specification);
  checkLength(specification);
  checkWeights(specification);
  const { kind, edges, weights } = specification;
  const ends = [0, ...edges, 1];
  return SHAPES[kind].gains.map((gain, index) => ({
    from: ends[2 * index],
    to: ends[2 * index + 1],
    gain,
    weight: weights?.[index] ?? 1,
  }));
}

function checkKind({ kind }: FilterSpecification): void {
  if (!FILTER_KINDS.includes(kind)) {
    throw new InputError(`"${kind}" is no kind of filter; use ${listChoices(FILTER_KINDS)}.`);
  }
}

function checkEdges({ kind, edges }: FilterSpecification): void {
  const { gains, edgeNames } = SHAPES[kind];
  const given = `${flag(kind)} ${edges.join(',')}`;
  const count = 2 * (gains.length - 1);
  if (edges.length !== count) {
    throw new InputError(`${given} has the wrong number of edges; give ${count}, as ${edgeNames}.`);
  }
  const outside = edges.findIndex((edge) => !(edge > 0 && edge < 1));
  if (outside >= 0) {
    throw new InputError(
      `The edge ${edges[outside]} of ${given} is out of range; ` +
        'give a fraction of Nyquist above 0 and below 1.',
    );
  }
  if (edges.some((edge, index) => index > 0 && edge <= edges[index - 1])) {
    throw new InputError(
      `The edges of ${given} do not ascend; give ${edgeNames}, each above the one before.`,
    );
  }
}

export function requireLength(length: number): void {
  if (!Number.isInteger(length) || length < LEAST_LENGTH || length > GREATEST_LENGTH) {
    throw new InputError(
      `${flag('length', length)} cannot be designed; ` +
        `give a whole number from ${LEAST_LENGTH} to ${GREATEST_LENGTH}.`,
    );
  }
}

function checkLength({ kind, length, minimumPhase }: FilterSpecification): void {
  requireLength(length);
  const passesNyquist = SHAPES[kind].gains.at(-1) !== 0;
  if (passesNyquist && length % 2 === 0 && !minimumPhase) {
    const oddLength = length < GREATEST_LENGTH ? length + 1 : length - 1;
    throw new InputError(
      `A symmetric filter of even ${flag('length', length)} has no gain at Nyquist, which ${flag(kind)} ` +
        `must pass; use ${flag('length', oddLength)} or ${flag('minimumPhase')}.`,
    );
  }
}

function checkWeights({ kind, weights }: FilterSpecification): void {
  if (weights === undefined) return;
  const given = `${flag('weights')} ${weights.join(',')}`;
  const count = SHAPES[kind].gains.length;
  if (weights.length !== count) {
    throw new InputError(
      `${given} does not suit ${flag(kind)}; give ${count} weights, one a band.`,
    );
  }
  const wrong = weights.findIndex((weight) => !(weight > 0 && Number.isFinite(weight)));
  if (wrong >= 0) {
    throw new InputError(
      `The weight ${weights[wrong]} of ${given} is out of range; give a finite number above 0.`,
    );
  }
}
