// Which structure a filter gets, and which options do not go together in one.
import type { Freedoms } from './cost/bits.ts';
import { sectionsOf } from './dataflow/forms.ts';
import type { MacShape } from './dataflow/mac-program.ts';
import { polyphaseSections, type Sharing } from './dataflow/polyphase.ts';
import { cadenceOf, type Rates, SINGLE_RATE } from './dataflow/rates.ts';
import { type CircuitPlan, pricesFor } from './datapath/alternatives.ts';
import { ConstantsError, InputError } from './errors.ts';
import { flag } from './flag.ts';
import { LIMITS } from './limits.ts';
import type { OptionsInForce } from './options/table.ts';
import { fastFir, macFilter, phasesInTurn } from './rate-structures.ts';
import type { Specification } from './specification.ts';
import { filterOf, foldedFilter, sharedDelays, type Structure } from './structures.ts';

/** What no option states, since it is chosen by area. */
export interface Layout {
  readonly sharing?: Sharing;
  readonly takesTurns?: boolean;
  readonly isFastFir?: boolean;
  /** Left out, the fastest that the multipliers allow. */
  readonly mac?: MacShape;
}

const GRAPH_OPTIONS = ['split', 'delayLimit', 'maxDepth', 'digits', 'variant'] as const;

function flagOfRates({ up, down, channels }: Rates): string {
  return flag(down > 1 ? 'decimate' : up > 1 ? 'interpolate' : channels > 1 ? 'channels' : 'lanes');
}

function requireServedRates(
  rates: Rates,
  { delayLimit }: OptionsInForce,
  circuit: CircuitPlan,
): void {
  const { name, fold, digitSize, accumulates } = circuit.architecture;
  const [own, architecture] = [flagOfRates(rates), flag('architecture', name)];
  const reason =
    (rates.lanes > 1 &&
      (fold || digitSize || accumulates) &&
      `${flag('lanes')} takes several samples in a cycle, and ${architecture} several cycles for a sample; use parallel or pipelined`) ||
    (fold &&
      `${architecture} gives its time slots to the taps, so none are left for ${own}; use mac`) ||
    (delayLimit !== undefined &&
      `${flag('delayLimit')} shares sums along one plain delay line, which ${own} does not have; drop it`) ||
    (circuit.interface === 'bare' &&
      own !== flag('lanes') &&
      `${own} needs a reset and a handshake to tell its words apart; use ${flag('interface', 'stream')} or axis`);
  if (reason) throw new InputError(`${reason}.`);
}

function macStructureOf(
  rates: Rates,
  options: OptionsInForce,
  circuit: CircuitPlan,
  layout: Layout,
): Structure {
  const { form, algorithm } = options;
  const architecture = flag('architecture', circuit.architecture.name);
  if (circuit.interface === 'bare') {
    throw new InputError(
      `${architecture} needs a reset and a handshake; use ${flag('interface', 'stream')} or axis.`,
    );
  }
  const given = GRAPH_OPTIONS.find((name) => options[name] !== undefined);
  const idle =
    (form.startsWith('hybrid') && flag('form', form)) ||
    (!['best', 'generic'].includes(algorithm) && flag('algorithm', algorithm)) ||
    (given && flag(given));
  if (idle)
    throw new InputError(`${architecture} has no adder graph for ${idle} to shape; drop it.`);
  return macFilter(rates, layout.mac);
}

function singleRateStructureOf(
  options: OptionsInForce,
  circuit: CircuitPlan,
  freedoms: Freedoms,
): Structure {
  const { form, split, delayLimit } = options;
  const { name, fold } = circuit.architecture;
  if (fold) {
    if (form === 'transposed' && split === undefined && delayLimit === undefined) {
      return foldedFilter(fold);
    }
    throw new InputError(
      `${flag('architecture', name)} builds the transposed form; drop ${flag('form')}, ${flag('split')} and ${flag('delayLimit')}.`,
    );
  }
  if (delayLimit === undefined) return filterOf((taps) => sectionsOf(taps, form, split), freedoms);
  if (form === 'direct' && split === undefined) {
    return sharedDelays(delayLimit === 'inf' ? Infinity : delayLimit);
  }
  const other = form === 'direct' ? flag('split', split) : flag('form', form);
  throw new InputError(
    `${flag('delayLimit')} places the delays itself, so it contradicts ${other}; give only one.`,
  );
}

function requireFewWords(taps: number, { channels, lanes }: Rates): void {
  if (taps * channels * lanes <= LIMITS.matrixEntries) return;
  const cure = channels > 1 ? `use ${flag('architecture', 'mac')}` : 'split the design';
  throw new ConstantsError(
    `${taps} taps for ${channels * lanes} ${channels > 1 ? 'channels' : 'lanes'} are past the limit of ${LIMITS.matrixEntries} in all; ${cure}.`,
  );
}

export function filterStructureOf(
  { rates }: Specification,
  options: OptionsInForce,
  circuit: CircuitPlan,
  layout: Layout,
): Structure {
  if (rates) requireServedRates(rates, options, circuit);
  if (circuit.architecture.accumulates)
    return macStructureOf(rates ?? SINGLE_RATE, options, circuit, layout);
  // What is done to the words before an output is undone only once for it.
  const freedoms = {
    signs: pricesFor('signs', circuit) !== undefined,
    offsets: pricesFor('offsets', circuit) !== undefined && !options.multipliers,
  };
  if (!rates) return singleRateStructureOf(options, circuit, freedoms);
  const shape = { form: options.form, split: options.split, sharing: layout.sharing ?? 'apart' };
  const structure =
    (layout.takesTurns && phasesInTurn(rates)) ||
    (layout.isFastFir && fastFir(rates, freedoms)) ||
    filterOf((taps) => polyphaseSections(taps, rates, shape), freedoms, cadenceOf(rates));
  return {
    ...structure,
    check(taps, search) {
      // Under `auto` this is only one of the ways, and `mac` has no such limit.
      if (options.architecture !== 'auto') requireFewWords(taps.length, rates);
      structure.check(taps, search);
    },
  };
}
