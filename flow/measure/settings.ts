import type { MeasurableTarget } from '../targets.ts';
import type { MeasureSettings } from './measurement.ts';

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
