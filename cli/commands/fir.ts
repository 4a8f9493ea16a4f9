import { hardwareCommand } from '../hardware.ts';

export const command = hardwareCommand(
  'fir',
  'fir --lowpass 0.15,0.25 --length 40 --verify --out build',
);
