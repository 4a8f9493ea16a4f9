// Symmetric filters in standard cells: sections 4.1.1, 4.1.2 and 4.1.4 of the tutorial.
import {
  compare,
  type Conclusion,
  designs,
  least,
  rising,
  type Scope,
  targets,
  type Variants,
  widths,
} from './comparisons.ts';
import {
  CELL_WIDTHS,
  CELLS,
  DEEP_FIRST,
  DIRECT_FIRST,
  multiplierless,
  SECOND_LIBRARY,
  SHALLOW_FIRST,
  SHIFT_ADDS,
  TRANSPOSED_FIRST,
} from './scopes.ts';

const ALL_THREE = ['area', 'delayNs', 'powerMw'];

/** The tutorial makes these for one width and library, and then claims them for the others. */
function observations(scope: Scope): Conclusion[] {
  const everyDesign = (form: string): Variants => scope.design.map((design) => ({ form, design }));
  const notExcepted = scope.filter.filter((filter) => filter !== 3 && filter !== 4);
  return [
    {
      sentence: 'Shifts and adds take less area than generic multipliers, in both forms.',
      comparisons: SHIFT_ADDS.flatMap((design) => rising('area', scope, designs(design, 'GM'))),
    },
    {
      sentence: 'The direct form is smaller than the transposed.',
      comparisons: rising('area', scope, DIRECT_FIRST),
    },
    {
      sentence: "The transposed form's registers take more than twice the area.",
      comparisons: compare('sequentialArea', scope, DIRECT_FIRST, ([a, b]) => 2 * a < b),
    },
    {
      sentence: 'The direct form has less combinational area.',
      comparisons: rising('combinationalArea', scope, DIRECT_FIRST),
    },
    {
      sentence: 'The least depth makes the transposed form faster.',
      comparisons: rising('delayNs', { ...scope, form: ['transposed'] }, SHALLOW_FIRST),
    },
    {
      sentence: 'It makes the direct form faster too, except for filters 3 and 4.',
      comparisons: rising(
        'delayNs',
        { ...scope, form: ['direct'], filter: notExcepted },
        SHALLOW_FIRST,
      ),
    },
    {
      sentence: 'The least depth costs area.',
      comparisons: rising('area', scope, DEEP_FIRST),
    },
    {
      sentence: "A filter's fastest design is a transposed one.",
      comparisons: least('delayNs', scope, everyDesign('transposed'), everyDesign('direct')),
    },
    {
      sentence: 'The direct form takes less power.',
      comparisons: rising('powerMw', scope, DIRECT_FIRST),
    },
  ];
}

export const IN_CELLS: readonly Conclusion[] = [
  ...observations(CELLS),
  {
    sentence: 'In some cases generic multipliers are faster than both shift-and-add designs.',
    comparisons: least('delayNs', CELLS, designs('GM'), DEEP_FIRST),
    needsOnlyOne: true,
  },
  {
    sentence: 'Without multipliers, the direct form has more adders in all.',
    comparisons: rising('totalAdders', multiplierless(CELLS), TRANSPOSED_FIRST),
  },
  {
    sentence: 'Area, delay and power grow with the input width.',
    comparisons: ALL_THREE.flatMap((metric) => rising(metric, CELL_WIDTHS, widths(8, 16, 24))),
  },
  {
    sentence: 'The first nine of these are also true of filter 5 at 8 and 24 bits.',
    comparisons: observations(CELL_WIDTHS).flatMap(({ comparisons }) => comparisons),
  },
  {
    sentence: 'They are also true of it in a second library.',
    comparisons: observations(SECOND_LIBRARY).flatMap(({ comparisons }) => comparisons),
  },
  {
    sentence: 'The library of the finer process gives less area, delay and power.',
    comparisons: ALL_THREE.flatMap((metric) =>
      rising(metric, SECOND_LIBRARY, targets('finer', 'coarser')),
    ),
  },
];
