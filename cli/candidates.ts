// The ways to build a filter that were weighed, as text.
import type { Target } from '../flow/targets.ts';
import type { Design } from '../generators/design.ts';
import type { Candidate } from '../generators/selection.ts';
import { table } from './output.ts';

function unitOf({ kind }: Target): string {
  if (kind === 'ice40') return 'logic cells';
  return kind === 'fpga' ? 'LUT sites, with flip-flops' : kind === 'cells' ? 'µm²' : 'full adders';
}

function rowOf({
  label,
  area,
  isLowerBound,
  dsps,
  blockRams,
  interval,
  fault = '',
}: Candidate): string[] {
  if (isLowerBound) return ['', label, `over ${area}`, '', '', '', fault];
  return ['', label, ...[area, dsps, blockRams, interval].map(String), fault];
}

export function describeCandidates(
  { candidates = [], behaviour }: Design,
  target: Target,
): string[] {
  if (candidates.length < 2) return [];
  const lanes = (behaviour.kind === 'filter' && behaviour.rates?.lanes) || 1;
  return [
    `Chose ${candidates[0].label}${lanes > 1 ? `, on ${lanes} lanes` : ''}, by these estimates:`,
    ...table([['', '', unitOf(target), 'DSPs', 'RAMs', 'interval', ''], ...candidates.map(rowOf)]),
  ];
}
