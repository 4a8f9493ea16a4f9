import { loadTaps } from '../constants.ts';
import { requireRateUsed } from '../designing.ts';
import { hardwareCommand } from '../hardware.ts';

export const command = hardwareCommand(
  'fir',
  'fir --lowpass 0.15,0.25 --length 40 --verify --out build',
  async (file, options) => {
    requireRateUsed(options, true);
    return (await loadTaps(file, options)).constants;
  },
);
