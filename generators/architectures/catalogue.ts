import { carrySave } from './carry-save.ts';
import { digitSerial } from './digit-serial.ts';
import { folded } from './folded.ts';
import { mac } from './mac.ts';
import { parallel } from './parallel.ts';
import { pipelined } from './pipelined.ts';

/** Each makes its record from the options that are its parameters. */
export const ARCHITECTURES = {
  parallel,
  pipelined,
  'digit-serial': digitSerial,
  'carry-save': carrySave,
  folded,
  mac,
};

export type ArchitectureName = keyof typeof ARCHITECTURES;

export const ARCHITECTURE_NAMES = Object.keys(ARCHITECTURES) as ArchitectureName[];
