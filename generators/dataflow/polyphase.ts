// The sections of a filter between rates, or of one with lanes. Each result has an output line of its
// own, which moves on only in that result's phase. So no inserted zero is multiplied, and no sum is
// built for a result that is thrown away.
import { isZero, type Vector } from '../numbers/vectors.ts';
import { type Form, type Section, type SectionInput, sectionsOf } from './forms.ts';
import { periodOf, placeOfSample, type Rates, subfiltersOf } from './rates.ts';

/** Whether all products are one matrix, or each input or each result has a block of its own. */
export type Sharing = 'joint' | 'apart';

function onLanes({ delay, mirror }: SectionInput, lanes: number): SectionInput {
  const own = placeOfSample(delay, lanes);
  return mirror ? { ...own, mirror: { ...mirror, ...placeOfSample(mirror.delay, lanes) } } : own;
}

function directSections(subfilters: readonly Vector[], lanes: number, sharing: Sharing): Section[] {
  const lines = [...subfilters.keys()].filter((line) => !isZero(subfilters[line]));
  if (sharing === 'joint') {
    const inputs = subfilters[0].map((_, age) => placeOfSample(age, lanes));
    return [
      {
        inputs,
        matrix: lines.map((line) => subfilters[line]),
        outputDelays: lines.map(() => 0),
        lines,
      },
    ];
  }
  return lines.map((line) => {
    const [section] = sectionsOf(subfilters[line], 'direct');
    return {
      ...section,
      inputs: section.inputs.map((input) => onLanes(input, lanes)),
      lines: [line],
    };
  });
}

/** The form is laid out for groups of `stride` taps, and then filled in for those places in a group. */
function expanded(
  shape: Section,
  subfilters: readonly Vector[],
  places: readonly number[],
  { stride, lanes }: { stride: number; lanes: number },
): Section {
  const inputs = shape.inputs.flatMap(({ delay }) =>
    places.map((place) => placeOfSample(delay * stride + place, lanes)),
  );
  const rows = subfilters.flatMap((taps, line) =>
    shape.matrix.map((groups, at) => ({
      line,
      delay: shape.outputDelays[at],
      entries: groups.flatMap((group) =>
        places.map((place) => taps[(Number(group) - 1) * stride + place] ?? 0n),
      ),
    })),
  );
  const used = rows.filter(({ entries }) => !isZero(entries));
  return {
    inputs,
    matrix: used.map(({ entries }) => entries),
    outputDelays: used.map(({ delay }) => delay),
    lines: used.map(({ line }) => line),
  };
}

/** The taps that one step of an output line covers. */
export function strideOf(rates: Rates): number {
  return periodOf(rates).inputs * rates.lanes;
}

export function polyphaseSections(
  taps: Vector,
  rates: Rates,
  { form, split, sharing }: { form: Form; split?: number; sharing: Sharing },
): Section[] {
  const { lanes } = rates;
  const subfilters = subfiltersOf(taps, rates);
  const stride = strideOf(rates);
  // Groups are numbered from 1, since a form fills its matrices up with zeros.
  const groups = Array.from({ length: Math.ceil(subfilters[0].length / stride) }, (_, at) =>
    BigInt(at + 1),
  );
  const shapes = sectionsOf(groups, form, split);
  if (form === 'direct') return directSections(subfilters, lanes, sharing);
  const all = Array.from({ length: stride }, (_, place) => place);
  const parts = sharing === 'joint' ? [all] : all.map((place) => [place]);
  return shapes
    .flatMap((shape) =>
      parts.map((places) => expanded(shape, subfilters, places, { stride, lanes })),
    )
    .filter(({ matrix }) => matrix.length > 0);
}
