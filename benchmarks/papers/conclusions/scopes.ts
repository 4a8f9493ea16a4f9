// The parts of the tutorial's experiment that its conclusions speak of.
import { type Conclusion, designs, forms, type Scope, type Variants } from './comparisons.ts';

export const SHIFT_ADDS = ['SA-A', 'SA-D'];
export const DIRECT_FIRST = forms('direct', 'transposed');
export const TRANSPOSED_FIRST = forms('transposed', 'direct');
export const SHALLOW_FIRST = designs('SA-D', 'SA-A');
export const DEEP_FIRST = designs('SA-A', 'SA-D');

/** Table 2. */
export const CELLS: Scope = {
  filter: [1, 2, 3, 4, 5],
  form: ['direct', 'transposed'],
  design: ['GM', ...SHIFT_ADDS],
  inputWidth: [16],
  target: ['osu018'],
};
export const VIRTEX_4: Scope = { ...CELLS, target: ['xc4v'] };
/** Tables 3 to 6. */
export const CELL_WIDTHS: Scope = { ...CELLS, filter: [5], inputWidth: [8, 24] };
export const VIRTEX_WIDTHS: Scope = { ...CELL_WIDTHS, target: ['xc4v'] };
export const LATER_VIRTEX: Scope = { ...CELLS, filter: [5], target: ['xc5v', 'xc6v'] };
export const SECOND_LIBRARY: Scope = { ...CELLS, filter: [5], target: ['osu035'] };

export function multiplierless(scope: Scope): Scope {
  return { ...scope, design: SHIFT_ADDS };
}

/** Table 8. */
export function asymmetric(filter: number, target: string): Scope {
  return { filter: [filter], form: [], design: ['SA-D'], inputWidth: [16], target: [target] };
}

/** In order of their split. */
export function hybrids(filter: number, kinds = [1, 2, 3]): Variants {
  const splits = filter === 6 ? [3, 5, 9, 15] : [3, 5, 15, 25];
  return kinds.flatMap((kind) => forms(...splits.map((split) => `hybrid${kind}-${split}`)));
}

/** Tables 9 and 10. */
const FIVE_FORMS: Scope = {
  ...asymmetric(7, 'xc4v'),
  form: ['direct', 'hybrid1-3', 'hybrid2-15', 'hybrid3-15', 'transposed'],
};
export const FIVE_WIDTHS: Scope = { ...FIVE_FORMS, inputWidth: [8, 24] };
export const FIVE_DEVICES: Scope = { ...FIVE_FORMS, target: ['xc5v', 'xc6v'] };
export const TRANSPOSED = forms('transposed');
export const OTHER_FOUR = forms(...FIVE_FORMS.form.filter((form) => form !== 'transposed'));

type Limit = Pick<Conclusion, 'lacking' | 'standIn'>;

export const SLICES: Limit = { lacking: 'slices' };
export const SLICES_AS_LUTS: Limit = {
  ...SLICES,
  standIn: { name: 'LUT sites', replaces: { metric: 'lutSites' } },
};
/** Where a claim rests on flip-flops that share the place of a LUT, which they do on an iCE40 too. */
export const SLICES_AS_LOGIC_CELLS: Limit = {
  ...SLICES,
  standIn: { name: 'iCE40 logic cells', replaces: { metric: 'logicCells', target: 'ice40-hx8k' } },
};
export const POWER_AS_TOGGLES: Limit = {
  lacking: 'FPGA power',
  standIn: { name: 'Toggles', replaces: { metric: 'togglesPerSample' } },
};
export const ALSO_ROUTED: Limit = {
  standIn: { name: 'Routed on iCE40', replaces: { target: 'ice40-hx8k' } },
};
