import { hardwareCommand } from '../hardware.ts';

export const command = hardwareCommand(
  'block',
  'block --matrix="11 17; 19 33" --verify --out build',
);
