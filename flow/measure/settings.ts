import { refuseStray } from '../../generators/options/given.ts';
import { type MeasurableTarget, requireMeasurable, type Target } from '../targets.ts';
import { type MeasureSettings, MEASURING_OPTIONS, settingsOf } from './measurement.ts';

export type SettingName = keyof MeasureSettings;

/** The settings that can move a figure on this target. */
export function settingNamesOf({ kind, dsp }: MeasurableTarget): SettingName[] {
  const own: Record<typeof kind, SettingName[]> = {
    ice40: ['seeds'],
    fpga: [],
    cells: ['mapping', 'clockMhz'],
  };
  return ['seed', ...own[kind], ...(dsp ? (['dsp'] as const) : []), 'activity', 'vectors'];
}

export function settingsUsedBy(
  target: MeasurableTarget,
  settings: MeasureSettings,
): Partial<MeasureSettings> {
  return Object.fromEntries(settingNamesOf(target).map((name) => [name, settings[name]]));
}

/** Those that the target uses. One that would silently do nothing is refused. */
export function checkedSettings(
  given: Partial<MeasureSettings> & { freq?: number },
  target: Target,
): Partial<MeasureSettings> {
  const used = settingNamesOf(requireMeasurable(target));
  const names = Object.keys(MEASURING_OPTIONS) as (keyof typeof MEASURING_OPTIONS)[];
  const unused = names.filter((name) => !used.includes(name) && given[name] !== 'off');
  refuseStray(
    given,
    unused,
    `has no effect on ${target.name}; drop it, or choose another --target.`,
  );
  const settings = settingsOf(given);
  return Object.fromEntries(used.map((name) => [name, settings[name]]));
}
