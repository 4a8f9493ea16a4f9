// The options of a measurement, and its figures as text.
import { Option } from 'commander';
import type { RunOptions } from '../flow/hdl-design.ts';
import type { Measurement, MeasureOptions } from '../flow/measure/measure.ts';
import { type MeasureSettings, MEASURING_OPTIONS } from '../flow/measure/measurement.ts';
import { checkedSettings } from '../flow/measure/settings.ts';
import type { Target } from '../flow/targets.ts';
import { InputError } from '../generators/errors.ts';
import { seconds, type TextType } from '../generators/options/value-types.ts';
import { EXIT } from './exit.ts';
import { firstGiven, inGroup, optionsOf, typedOption } from './flags.ts';
import { counted, remark, table } from './output.ts';

export interface ToolOptions {
  readonly yosys?: string;
  readonly nextpnr?: string;
  readonly toolTimeout?: number;
}

export type MeasuringOptions = Partial<MeasureSettings> & ToolOptions & Pick<RunOptions, 'keep'>;

const SETTING_NAMES = Object.keys(MEASURING_OPTIONS) as (keyof typeof MEASURING_OPTIONS)[];

const folder: TextType<string> = { expected: 'a folder', parse: (text) => text || undefined };

export function toolOptions(): Option[] {
  return inGroup('Tools', [
    new Option('--yosys <command>', 'an installed Yosys, in place of YoWASP'),
    new Option('--nextpnr <command>', 'an installed nextpnr-ice40, in place of YoWASP'),
    typedOption('--tool-timeout <seconds>', 'end a tool that runs for longer', seconds),
  ]);
}

export function measuringOptions(): Option[] {
  return optionsOf(MEASURING_OPTIONS);
}

/** Only for a command that measures one design, since several would share the folder. */
export function keepOption(): Option {
  const help = "keep the tools' inputs, scripts, netlists and logs there";
  return typedOption('--keep <dir>', help, folder).helpGroup('Measuring:');
}

export function runOptionsOf({ yosys, nextpnr, toolTimeout }: ToolOptions): RunOptions {
  return { native: { yosys, nextpnr }, timeoutSeconds: toolTimeout };
}

export function refuseMeasuringOptions(options: MeasuringOptions): void {
  const idle = firstGiven(options, [...SETTING_NAMES, 'keep']);
  if (idle) throw new InputError(`${idle} has no effect without --measure; add that, or drop it.`);
}

export function measureOptionsOf(
  options: MeasuringOptions & { freq?: number },
  target: Target,
): MeasureOptions {
  return { ...checkedSettings(options, target), ...runOptionsOf(options), keep: options.keep };
}

function describeSize(measurement: Measurement): string {
  const { luts, carries, flipFlops, shiftRegisters, dsps, blockRams, logicCells } = measurement;
  const { lutSites, area, combinationalArea, sequentialArea, cells, estimatedTransistors } =
    measurement;
  const parts = [
    area !== null &&
      `area ${area} (${combinationalArea} combinational, ${sequentialArea} sequential)`,
    estimatedTransistors !== null && `an estimated ${counted(estimatedTransistors, 'transistor')}`,
    cells !== null && counted(cells, 'cell'),
    lutSites !== null && `${lutSites} LUT sites`,
    luts !== null && `${luts} LUTs`,
    carries !== null && `${carries} carries`,
    flipFlops !== null && `${flipFlops} flip-flops`,
    shiftRegisters && counted(shiftRegisters, 'shift register'),
    dsps && counted(dsps, 'DSP block'),
    blockRams && counted(blockRams, 'block RAM'),
    logicCells !== null && `${logicCells} logic cells`,
  ];
  return parts.filter(Boolean).join(', ');
}

function describeSpeed({
  fmaxMhz,
  delayNs,
  delayKind,
  fmaxBySeedMhz,
  fmaxSpreadMhz,
}: Measurement): string {
  if (fmaxMhz === null || delayNs === null) return '';
  const estimated = delayKind?.endsWith('estimate') ? 'estimated ' : '';
  const placements = fmaxBySeedMhz?.length ?? 0;
  const spread =
    placements > 1
      ? `, the median of ${placements} seeds with a spread of ${fmaxSpreadMhz?.toFixed(1)} MHz`
      : '';
  return `; ${estimated}Fmax ${fmaxMhz.toFixed(1)} MHz (${delayNs.toFixed(2)} ns)${spread}`;
}

function describeActivity({ togglesPerSample, powerMw, settings }: Measurement): string | null {
  if (togglesPerSample === null) return null;
  const glitches = settings.activity === 'glitches' ? 'with' : 'without';
  const toggles = `${Math.round(togglesPerSample)} toggles for each sample, ${glitches} glitches`;
  return powerMw === null
    ? `${toggles}.`
    : `${powerMw} mW at ${settings.clockMhz} MHz: ${toggles}.`;
}

export function describeMeasurement(measurement: Measurement): string[] {
  const { target, status, reason, netlistVerification: check } = measurement;
  const size = `${describeSize(measurement)}${describeSpeed(measurement)}`;
  const lines = [
    status === 'ok' ? `${target}: ${size}.` : `${target}: does not fit (${size}). ${reason}`,
    describeActivity(measurement),
    check?.passed ? `The mapped netlist is verified on ${check.vectors} vectors.` : null,
    measurement.areaCaveat,
    measurement.timingCaveat,
    measurement.activityCaveat,
  ];
  return lines.filter((line) => line !== null);
}

export function describeClosure({ timingMet, criticalPath }: Measurement, mhz: number): string[] {
  if (timingMet === null) return [`Nothing was timed, so ${mhz} MHz is not confirmed.`];
  const rows = (criticalPath ?? []).map(({ signal, arrivalNs }) => [
    '',
    signal,
    arrivalNs.toFixed(2),
  ]);
  return [
    `The clock of ${mhz} MHz is ${timingMet ? 'met' : 'missed'}.`,
    ...(rows.length > 0 ? table([['', 'Critical path', 'ns'], ...rows]) : []),
  ];
}

/** Synthesis has then built something else than was written, and its figures are worth nothing. */
export function failIfNetlistIsWrong({ netlistVerification: check, target }: Measurement): void {
  if (check === null || check.passed) return;
  remark(`shiftadd: The netlist for ${target} is wrong. ${check.failure}`);
  process.exitCode = EXIT.checkFailed;
}
