import type { Option } from 'commander';
import { tapsDocument } from '../../flow/documents.ts';
import { generateGraph } from '../../flow/run.ts';
import { DEFAULT_TARGET, loadTarget } from '../../flow/targets.ts';
import { type Band, bandsOf } from '../../generators/coefficients/design/design.ts';
import type { Quantised } from '../../generators/coefficients/quantise.ts';
import { bandFigures, magnitudeResponse } from '../../generators/coefficients/response.ts';
import type { ConstantOptions, Taps } from '../../generators/constants.ts';
import { symmetryOf } from '../../generators/dataflow/forms.ts';
import type { GraphResult } from '../../generators/design.ts';
import { requireRateUsed } from '../../generators/designing.ts';
import { InputError } from '../../generators/errors.ts';
import { largest } from '../../generators/numbers/integers.ts';
import type { Vector } from '../../generators/numbers/vectors.ts';
import { type Options, withDefaults } from '../../generators/options/table.ts';
import { specificationOf } from '../../generators/specification.ts';
import { mayMove } from '../../generators/tuning/choose.ts';
import { maskBands } from '../../generators/tuning/mask/mask.ts';
import { describeChoice, failIfMaskIsBroken } from '../choices.ts';
import { defineCommand, FILE_HELP } from '../command.ts';
import { describeTaps, loadTaps } from '../constants.ts';
import { firstGiven, productOptions } from '../flags.ts';
import { moduleRunner } from '../modules.ts';
import { type JsonOption, print, printJson, remark } from '../output.ts';

const RESPONSE_POINTS = 513;
const CHART_ROWS = 16;
const CHART_FLOOR_DB = -100;
const CHART_WIDTH = 50;

/** The greatest gain in each slice of the spectrum, as a bar. */
function chartOf(magnitudes: readonly number[]): string[] {
  const peak = largest(magnitudes);
  const step = (magnitudes.length - 1) / CHART_ROWS;
  const rows = Array.from({ length: CHART_ROWS }, (_, row) => {
    const greatest = largest(magnitudes.slice(row * step, (row + 1) * step + 1));
    const decibels = 20 * Math.log10(greatest / peak);
    const bar = '#'.repeat(Math.max(0, Math.round(CHART_WIDTH * (1 - decibels / CHART_FLOOR_DB))));
    const band = [row, row + 1].map((edge) => (edge / CHART_ROWS).toFixed(3)).join('-');
    return `${band} ${decibels.toFixed(1).padStart(7)} dB ${bar}`.trimEnd();
  });
  return ['Greatest gain against the peak, by fraction of Nyquist:', ...rows];
}

const FLAGS = productOptions(['taps']).filter(
  ({ helpGroupHeading }) => helpGroupHeading !== 'Structure:',
);

/** Elsewhere the taps are the same for all hardware. */
function refuseAreaOptions({ constants }: Taps, options: Options): void {
  const mask = 'mask' in constants ? constants.mask : options.tuneMask && constants.heldTo;
  if (mask && (mask.freeGain || ('length' in constants && constants.length === 'auto'))) return;
  const { target, inputWidth } = withDefaults('taps', {});
  const given =
    firstGiven(options, ['objective', 'unsigned']) ??
    ((options.target !== target && '--target') ||
      (options.inputWidth !== inputWidth && '--input-width'));
  if (!given) return;
  throw new InputError(
    `${given} has an effect on taps only under --free-gain or --length auto; drop it.`,
  );
}

function refuseSearchOptions(options: Options): void {
  const isSet = (option: Option): boolean =>
    options[option.attributeName() as keyof Options] !== option.defaultValue;
  const idle = FLAGS.find((option) => option.helpGroupHeading === 'Solving:' && isSet(option));
  if (idle) throw new InputError(`${idle.long} has no effect on taps that are not tuned; drop it.`);
}

/** A search is run only where the taps may move. */
async function chooseTaps(
  { constants, quantised }: Taps,
  options: Options,
): Promise<Pick<Quantised, 'scale'> & { taps: Vector; solved?: GraphResult }> {
  const moves = !quantised || mayMove(specificationOf('taps', constants, options).freedom);
  if (!moves) refuseSearchOptions(options);
  if (!moves && !('heldTo' in constants))
    return { taps: quantised.integers, scale: quantised.scale };
  const target = loadTarget(options.target ?? DEFAULT_TARGET);
  const order = { product: 'taps', constants, options, target } as const;
  const solved = (await generateGraph(order, await moduleRunner(options))) as GraphResult;
  const scale = solved.choice!.scale ?? quantised?.scale ?? 2 ** solved.choice!.fracBits!;
  return { taps: solved.matrix.flat(), scale, solved };
}

function bandsIn({ constants, specification }: Taps): Band[] | undefined {
  const mask = 'mask' in constants ? constants.mask : constants.heldTo;
  return mask ? maskBands(mask) : specification && bandsOf(specification);
}

export const command = defineCommand(
  'taps',
  'taps --lowpass 0.15,0.25 --length 40 --peak 32768',
  FLAGS,
)
  .argument('[file]', FILE_HELP)
  .action(async (file: string | undefined, options: ConstantOptions & Options & JsonOption) => {
    requireRateUsed(options, false);
    const loaded = await loadTaps(file, options);
    refuseAreaOptions(loaded, options);
    const { taps, scale, solved } = await chooseTaps(loaded, options);
    const magnitudes = magnitudeResponse(taps.map(Number), RESPONSE_POINTS);
    const bands = bandsIn(loaded);
    const figures = bands && bandFigures(taps.map(Number), bands);
    const tuning = solved && tapsDocument(solved);
    remark(...describeChoice(solved?.choice, true));
    failIfMaskIsBroken(solved?.choice, loaded.constants);
    if (options.json) {
      const largestError = loaded.quantised?.largestError ?? null;
      const response = { magnitudes, ...figures };
      printJson({ taps, scale, largestError, symmetry: symmetryOf(taps), ...tuning, response });
      return;
    }
    print(taps.join('\n'));
    if (file === undefined) remark(`${describeTaps(taps)}.`);
    if (tuning) remark(`A transposed form takes ${tuning.totalAdders} adders in all.`);
    if ('mask' in loaded.constants && options.length === undefined && !options.errorBound) {
      remark('That is the least length; --length auto and --free-gain may find fewer adders.');
    }
    if (figures) {
      const { passbandRippleDb: ripple, stopbandAttenuationDb: attenuation } = figures;
      remark(`Pass-band ripple ${ripple.toFixed(3)} dB, attenuation ${attenuation.toFixed(1)} dB.`);
    }
    remark(...chartOf(magnitudes));
  });
