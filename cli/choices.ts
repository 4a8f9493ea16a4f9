// What tuning did to the constants, as text.
import { abs } from '../generators/numbers/integers.ts';
import { describeFactor } from '../generators/text.ts';
import type { Choice, Constants, Move } from '../generators/tuning/choose.ts';
import { EXIT } from './exit.ts';
import { counted, table } from './output.ts';

/** As a multiple of the greatest gain in the pass band. Less is only that band's last ripple. */
const PEAK_WORTH_A_WARNING = 1.01;

function describeMask({ margin, passband, stopband, points }: Required<Choice>['mask']): string {
  const percent = `${(100 * Math.abs(margin)).toPrecision(3)}% of the allowed ripple`;
  const verdict =
    margin >= 0
      ? `The mask is kept, with a margin of ${percent}`
      : `The mask is BROKEN by ${percent}`;
  return `${verdict}: on ${points} frequencies, the pass band deviates by ${passband.toPrecision(3)} and the stop band by ${stopband.toPrecision(3)}.`;
}

export function warnOfPeak(peak: number): string[] {
  if (!(peak > PEAK_WORTH_A_WARNING)) return [];
  const times = Number(peak.toPrecision(3));
  return [
    `Between the bands the gain rises to ${times} times that of the pass band; narrow the wider transition.`,
  ];
}

/** Only taps that were given can break their mask for the user to mend. */
export function failIfMaskIsBroken(choice: Choice | undefined, constants: Constants): void {
  if ('heldTo' in constants && choice!.mask!.margin < 0) process.exitCode = EXIT.checkFailed;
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
  const { fracBits, scale, error, mask } = choice;
  return [
    ...(fracBits === undefined && scale
      ? [`The gain in the pass band is ${describeFactor(scale)}.`]
      : []),
    ...(fracBits === undefined ? [] : [`The taps are scaled by 2^${fracBits}.`]),
    ...describeMoves(choice, isFilter),
    ...(error === undefined
      ? []
      : [`Their error against the real taps is ${error.toPrecision(3)} in all.`]),
    ...(mask ? [describeMask(mask), ...warnOfPeak(mask.transition / (1 + mask.passband))] : []),
  ];
}
