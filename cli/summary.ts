// A design and what was found of it, in sentences.
import type { Hdl, Outcome } from '../flow/run.ts';
import type { Design } from '../generators/design.ts';
import { describeBound, describeFactor } from '../generators/text.ts';
import { describeClosure, describeMeasurement } from './measuring.ts';
import { counted } from './output.ts';

function describeEstimate({ estimatedArea }: Design): string[] {
  if (!estimatedArea) return [];
  const { value, unit, logicCells } = estimatedArea;
  const cells = logicCells === undefined ? '' : `, ${logicCells} logic cells`;
  return [`Estimated area: ${value} ${unit}${unit === 'LUTs' ? cells : ' under --mapping area'}.`];
}

function describePrecision(design: Hdl['design']): string[] {
  const { behaviour, outputScale, maxError, meanError, rmsError, errorSamples } = design;
  if (!behaviour.shaping) return [];
  const dropped = counted(behaviour.shaping.dropBits, 'bit');
  const measured = errorSamples
    ? `; on ${errorSamples} random results, mean ${meanError} and RMS ${rmsError}`
    : '';
  return [
    `With ${dropped} dropped, the output's scale is ${describeFactor(outputScale)}.`,
    ...(errorSamples === undefined
      ? []
      : [`Error in LSBs: proven within ${describeBound(maxError)}${measured}.`]),
  ];
}

export function summaryOf({ hdl: { design }, verification, measurement }: Outcome): string[] {
  const widths = [...new Set(design.dataOutputs.map(({ width }) => width))].sort((a, b) => a - b);
  const multipliers = design.multipliers ? `${counted(design.multipliers, 'multiplier')}, ` : '';
  const { carrySave, multiplexed, timing } = design;
  const multiplexers = multiplexed ? `${counted(multiplexed.multiplexers, 'multiplexer')}, ` : '';
  const outputBits = widths.length > 1 ? `${widths[0]} to ${widths.at(-1)}` : widths[0];
  return [
    `Multiplier block by ${design.algorithm}: ${multipliers}${multiplexers}${counted(design.adders, 'adder')}, depth ${design.depth}.`,
    `In all: ${counted(design.totalAdders, 'adder')}, ${counted(design.registerBits, 'register bit')}; output width ${outputBits}, latency ${design.latency}, interval ${design.interval}.`,
    ...(carrySave
      ? [
          `These adders are built as ${counted(carrySave.blocks, 'carry-save block')} and ${counted(carrySave.mergingAdders, 'merging adder')}.`,
        ]
      : []),
    ...(verification?.passed
      ? [
          `Verified on ${verification.vectors} vectors (${verification.simulator}).`,
          ...(verification.gatesSimulator
            ? [`So are the adders of gates that Yosys sees (${verification.gatesSimulator}).`]
            : []),
        ]
      : []),
    ...describePrecision(design),
    ...describeEstimate(design),
    ...(timing ? [`Estimated clock: ${timing.estimatedMhz} MHz, for ${timing.freqMhz}.`] : []),
    ...(measurement ? describeMeasurement(measurement) : []),
    ...(measurement && timing ? describeClosure(measurement, timing.freqMhz) : []),
  ];
}
