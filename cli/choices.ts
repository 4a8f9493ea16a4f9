// What tuning did to the constants, as text.
import { abs } from '../generators/numbers/integers.ts';
import type { Choice, Move } from '../generators/tuning/choose.ts';
import { counted, table } from './output.ts';

const PEAK_WORTH_A_WARNING = 1.5;

function describeMask({ margin, passband, stopband, points }: Required<Choice>['mask']): string {
  const percent = `${(100 * Math.abs(margin)).toPrecision(3)}% of the allowed ripple`;
  const verdict =
    margin >= 0
      ? `The mask is kept, with a margin of ${percent}`
      : `The mask is BROKEN by ${percent}`;
  return `${verdict}: on ${points} frequencies, the pass band deviates by ${passband.toPrecision(3)} and the stop band by ${stopband.toPrecision(3)}.`;
}

function warnOfPeak({ transition }: Required<Choice>['mask']): string[] {
  if (transition < PEAK_WORTH_A_WARNING) return [];
  return [
    `Between the bands the gain rises to ${transition.toPrecision(3)}; narrow the wider transition.`,
  ];
}

function describeMoves({ matrix, moves }: Choice, isFilter: boolean): string[] {
  if (moves.length === 0) return ['No constant moved.'];
  const placeOf = ({ row, column }: Move): string => {
    if (isFilter) return `tap ${row}`;
    return matrix[0].length > 1 ? `y${row}, x${column}` : `y${row}`;
  };
  const total = moves.reduce((all, { from, to }) => all + abs(to - from), 0n);
  const rows = moves.map((move) => {
    const by = move.to - move.from;
    return ['', placeOf(move), `${move.from} -> ${move.to}`, `(${by > 0n ? '+' : ''}${by})`];
  });
  return [`${counted(moves.length, 'constant')} moved, by ${total} in all:`, ...table(rows)];
}

export function describeChoice(choice: Choice | undefined, isFilter: boolean): string[] {
  if (!choice) return [];
  const { fracBits, error, mask } = choice;
  return [
    ...(fracBits === undefined ? [] : [`The taps are scaled by 2^${fracBits}.`]),
    ...describeMoves(choice, isFilter),
    ...(error === undefined
      ? []
      : [`Their error against the real taps is ${error.toPrecision(3)} in all.`]),
    ...(mask ? [describeMask(mask), ...warnOfPeak(mask)] : []),
  ];
}
