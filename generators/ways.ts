// The ways to build a filter that its options leave open: how phases and lanes share their products,
// and under a sample rate, the architecture and its size.
import { outputFormats } from './behaviour.ts';
import { macProgramOf, type MacShape } from './dataflow/mac-program.ts';
import { strideOf } from './dataflow/polyphase.ts';
import { type Rates, SINGLE_RATE } from './dataflow/rates.ts';
import type { Layout } from './filter-structures.ts';
import { bitLength, largest } from './numbers/integers.ts';
import type { Vector } from './numbers/vectors.ts';
import { type Options, withDefaults } from './options/table.ts';
import type { Plan, TargetCosts } from './plan.ts';
import { blocksOfUnit } from './rate-structures.ts';
import type { Specification } from './specification.ts';

export interface Way {
  readonly label: string;
  /** In place of the user's. */
  readonly options: Options;
  readonly layout: Layout;
}

export type Variant = Plan & Pick<Way, 'label'>;

/** With more, the multiplexers and the search grow, and the tap adders that are left hardly shrink. */
const GREATEST_FOLD = 16;
/** For a narrower multiplier. More saves a little more logic, and spends power and memory on it. */
const MOST_SLOWING = 1.5;
/** Above so many lanes, the adders around fast FIR filters take more than they save. */
const MOST_FAST_LANES = 8;

/** An interpolator's slots give one channel's results in a row, which is the wrong order for several. */
export function mayTakeTurns(rates: Rates | undefined, options: Options): boolean {
  const { up, down, channels, lanes } = rates ?? SINGLE_RATE;
  const { form, architecture } = withDefaults('fir', options);
  const isPlain = form === 'transposed' && architecture === 'parallel' && lanes === 1;
  return isPlain && (up === 1 ? down > 1 : down * channels === 1);
}

function layoutsOf(rates: Rates | undefined, options: Options): Omit<Way, 'options'>[] {
  if (!rates) return [{ label: '', layout: {} }];
  const { up, down, lanes } = rates;
  const { form, algorithm } = withDefaults('fir', options);
  const isTransposed = form === 'transposed';
  const isOneMatrix = form === 'direct' ? up * lanes === 1 : strideOf(rates) === 1;
  // `*` shares nothing, whichever products stand together.
  const mayJoin = !isOneMatrix && algorithm !== 'generic';
  const mayBeFast =
    up * down === 1 && Number.isInteger(Math.log2(lanes)) && lanes > 1 && lanes <= MOST_FAST_LANES;
  const layouts = [
    { label: isOneMatrix && form !== 'direct' ? '' : 'separate blocks', layout: {} },
    mayJoin && { label: 'one matrix', layout: { sharing: 'joint' as const } },
    mayTakeTurns(rates, options) && { label: 'phases in turn', layout: { takesTurns: true } },
    isTransposed && mayBeFast && { label: 'fast FIR', layout: { isFastFir: true } },
  ];
  return layouts.filter((layout) => !!layout);
}

function withLayouts(
  name: string,
  options: Options,
  { rates }: Specification,
  given: Options,
): Way[] {
  return layoutsOf(rates, { ...given, ...options }).map(({ label, layout }) => ({
    label: [name, label].filter(Boolean).join(', '),
    options,
    layout,
  }));
}

/** Spare cycles can take a great tap in parts, on a narrower multiplier that still fills a DSP block. */
function narrowed(
  { rates = SINGLE_RATE, input, longestInterval }: Specification,
  taps: Vector,
  shape: MacShape,
  target: TargetCosts,
): MacShape {
  const whole = macProgramOf(taps, rates, shape);
  let narrowest = shape;
  for (let bits = largest(taps.map(bitLength)) - 1; bits > 0; bits--) {
    const narrower = { ...shape, greatestTap: (1n << BigInt(bits)) - 1n };
    const program = macProgramOf(taps, rates, narrower);
    const isSlow =
      program.interval > longestInterval! || program.spacing > MOST_SLOWING * whole.spacing;
    if (isSlow || blocksOfUnit(program, input, target.multipliers(Infinity)) === 0) break;
    narrowest = narrower;
  }
  return narrowest;
}

/** The fewest units that keep up, without pre-adders and with them. */
function macWays(
  specification: Specification,
  taps: Vector,
  options: Options,
  target: TargetCosts,
): Way[] {
  const { rates = SINGLE_RATE, longestInterval } = specification;
  if (longestInterval === undefined) return [{ label: 'mac', options, layout: {} }];
  return [false, true].flatMap((mayPair) => {
    const one = macProgramOf(taps, rates, { mayPair });
    if (mayPair && !one.pairs) return [];
    const steps = one.phases[0].length;
    const spare = Math.floor((longestInterval * rates.down) / rates.up) - (one.spacing - steps);
    const { units } = macProgramOf(taps, rates, {
      mayPair,
      units: Math.ceil(steps / Math.max(spare, 1)),
    });
    const label = `mac, ${units} ${units === 1 ? 'unit' : 'units'}${mayPair ? ' with pre-adders' : ''}`;
    return [
      {
        label,
        options,
        layout: { mac: narrowed(specification, taps, { units, mayPair }, target) },
      },
    ];
  });
}

/** A right shift in the graph lengthens the words, so the next size is tried too. */
function digitSizes(specification: Specification, taps: Vector): number[] {
  const { rates, input, longestInterval } = specification;
  const formats = outputFormats({ kind: 'filter', taps, rates }, specification);
  const width = Math.max(largest(formats.map((format) => format.width)), input.width);
  const cycles = Math.max(longestInterval!, 1);
  return [...new Set([width, width + cycles / 2].map((bits) => Math.ceil(bits / cycles)))];
}

/** The smallest is likeliest among the first. */
export function waysToBuild(
  specification: Specification,
  given: Options,
  taps: Vector,
  target: TargetCosts,
): Way[] {
  const { device } = target;
  const { longestInterval } = specification;
  const { architecture: asked } = withDefaults('fir', given);
  const isAuto = asked === 'auto';
  const isSized = longestInterval !== undefined;

  function waysOf(architecture: Options['architecture']): Way[] {
    const way = (name: string, options: Options): Way[] =>
      withLayouts(name, { architecture, ...options }, specification, given);
    if (architecture === 'mac') {
      const multipliers = given.multipliers ?? (isSized && device?.dsps ? device.dsps : undefined);
      return macWays(specification, taps, { architecture, multipliers }, target);
    }
    // Under `auto`, the multipliers are a limit for those that can use them.
    const without = isAuto ? { multipliers: undefined } : {};
    if (architecture === 'digit-serial' && isSized && !given.digitSize) {
      return digitSizes(specification, taps).flatMap((digitSize) =>
        way(`digit-serial:${digitSize}`, { ...without, digitSize }),
      );
    }
    if (architecture === 'folded' && isSized && !given.fold) {
      const fold = Math.max(Math.min(longestInterval, GREATEST_FOLD, taps.length), 2);
      return way(`folded:${fold}`, { ...without, fold });
    }
    const direct = isAuto && !given.form ? way(`${architecture}, direct`, { form: 'direct' }) : [];
    return [...way(architecture!, {}), ...direct];
  }

  if (!isAuto) return waysOf(asked);
  const slower = longestInterval! > 1 ? (['mac', 'digit-serial', 'folded'] as const) : [];
  return [...slower, 'parallel' as const].flatMap(waysOf);
}
