// The filter that the options describe: by its band edges, by its shape, or by a mask.
import {
  bandsOf,
  designFilter,
  FILTER_KINDS,
  type FilterKind,
  type FilterSpecification,
} from './coefficients/design/design.ts';
import { kaiserLength } from './coefficients/design/kaiser.ts';
import { designShaped, SHAPES } from './coefficients/design/shapes.ts';
import { InputError } from './errors.ts';
import { flag } from './flag.ts';
import type { Edge, SourceOptions } from './options/sources.ts';
import type { Options } from './options/table.ts';
import { sampleRateOf } from './specification.ts';
import type { Mask } from './tuning/mask/mask.ts';
import { refuseStray } from './options/given.ts';

export type DesigningOptions = SourceOptions & Pick<Options, 'sampleRate' | 'interpolate'>;

export const DESIGNS = [...FILTER_KINDS, ...SHAPES];

export interface Designed {
  readonly reals: number[];
  /** Where it has band edges. */
  readonly specification?: FilterSpecification;
}

/** The filter runs at the rate after interpolation. With a rate, a bare number from 1 up is in Hz. */
function fractionsOf(name: (typeof DESIGNS)[number], options: DesigningOptions): number[] {
  const sampleRate = sampleRateOf(options);
  const nyquist = sampleRate && (sampleRate * (options.interpolate ?? 1)) / 2;
  const isEdges = name !== 'nyquist' && name !== 'rootRaisedCosine';
  return options[name]!.map((edge: Edge) => {
    if (typeof edge === 'number' && !(isEdges && nyquist && edge >= 1)) return edge;
    if (!nyquist)
      throw new InputError(`${flag(name)} has an edge in Hz; add ${flag('sampleRate')}.`);
    const hertz = typeof edge === 'number' ? edge : edge.hertz;
    if (hertz < nyquist) return hertz / nyquist;
    throw new InputError(
      `The edge ${hertz} Hz of ${flag(name)} is not below half of the filter's rate; keep it under ${nyquist} Hz.`,
    );
  });
}

/** A sample rate must serve either the hardware or the band edges. */
export function requireRateUsed(
  options: DesigningOptions & { freq?: unknown },
  isHardware: boolean,
): void {
  const edges = [...FILTER_KINDS, 'halfBand', 'hilbert'] as const;
  const isInHertz = edges.some((name) =>
    options[name]?.some((edge) => typeof edge !== 'number' || edge >= 1),
  );
  if (isInHertz || (isHardware && options.freq)) return;
  const cure = isHardware
    ? `add ${flag('freq')}, give band edges in Hz, or drop it`
    : 'give band edges in Hz, or drop it';
  refuseStray(
    options,
    isHardware ? ['sampleRate'] : ['sampleRate', 'interpolate'],
    `has no effect here; ${cure}.`,
  );
}

export function maskOf(options: DesigningOptions): Mask | undefined {
  const { ripple, freeGain } = options;
  const kind = FILTER_KINDS.find((each) => options[each]);
  if (!kind || !ripple) return undefined;
  refuseStray(
    options,
    ['weights', 'minimumPhase', 'kaiser'],
    `does not go with ${flag('ripple')}; give only one.`,
  );
  return { kind, edges: fractionsOf(kind, options), ripple, ...(freeGain && { freeGain }) };
}

/** Kaiser's estimate, for the narrowest transition. A filter that passes Nyquist needs an odd one. */
function lengthByWindow(kind: FilterKind, edges: readonly number[], attenuation: number): number {
  const bands = bandsOf({ kind, edges, length: 3 });
  const widths = bands.slice(1).map(({ from }, below) => from - bands[below].to);
  return kaiserLength(attenuation, Math.min(...widths)) | bands.at(-1)!.gain;
}

/** Nothing where the taps are given. */
export function designedBy(options: DesigningOptions): Designed | undefined {
  const { length: given, weights, minimumPhase, kaiser } = options;
  const name = DESIGNS.find((each) => options[each]);
  if (!name) {
    refuseStray(
      options,
      ['length', 'weights', 'minimumPhase', 'ripple', 'freeGain', 'kaiser'],
      `is for designing a filter; add band edges such as ${flag('lowpass')}.`,
    );
    return undefined;
  }
  const parameters = fractionsOf(name, options);
  const [kind, shape] = [
    FILTER_KINDS.find((each) => each === name),
    SHAPES.find((each) => each === name),
  ];
  if (shape)
    refuseStray(
      options,
      ['weights', 'minimumPhase', 'ripple', 'freeGain'],
      `does not go with ${flag(shape)}; drop it.`,
    );
  if (given === 'auto')
    throw new InputError(`${flag('length')} auto needs a mask to keep; add ${flag('ripple')}.`);
  refuseStray(options, ['freeGain'], `needs a mask to keep; add ${flag('ripple')}.`);
  const length =
    given ??
    (kind && kaiser && 'attenuation' in kaiser
      ? lengthByWindow(kind, parameters, kaiser.attenuation)
      : undefined);
  if (length === undefined) {
    throw new InputError(
      `${flag(name)} needs ${flag('length')}, the number of taps${kind ? `, or else ${flag('ripple')}` : ''}.`,
    );
  }
  if (shape) return { reals: designShaped({ shape, parameters, length, kaiser }) };
  const specification = { kind: kind!, edges: parameters, length, weights, minimumPhase, kaiser };
  return { reals: designFilter(specification), specification };
}

/** Without a clock, a sample rate has served the band edges, and says nothing of the hardware. */
export function forHardware<Given extends DesigningOptions & { freq?: unknown }>(
  options: Given,
): Given {
  return options.freq || !options.sampleRate ? options : { ...options, sampleRate: undefined };
}
