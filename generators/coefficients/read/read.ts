// Coefficient files, recognised by their content. docs/files.md describes each format.
import type { Fraction } from '../parse.ts';
import { choose } from './choose.ts';
import type { Format, ReadOptions, SourceFile } from './file.ts';
import { ad9361 } from './formats/ad9361.ts';
import { cArrays } from './formats/c.ts';
import { coe } from './formats/coe.ts';
import { quotedSignedDigits, signedDigits } from './formats/csd.ts';
import { matlabDisplay } from './formats/display.ts';
import { elementAssignments } from './formats/elements.ts';
import { fcf } from './formats/fcf.ts';
import { gnuRadio } from './formats/gnuradio.ts';
import { json } from './formats/json.ts';
import { lua } from './formats/lua.ts';
import { measurement } from './formats/measurement.ts';
import { memoryWords } from './formats/memory.ts';
import { quartusMif } from './formats/mif.ts';
import { octaveText } from './formats/octave.ts';
import { rust } from './formats/rust.ts';
import { script } from './formats/script.ts';
import { verilog } from './formats/verilog.ts';
import { vhdl } from './formats/vhdl.ts';
import { COMMENTS, countLineEnds, MOST_PIECES, tooLarge } from './lines.ts';
import { readTable } from './table/table.ts';

export interface Coefficients {
  /** A list is one row. */
  readonly rows: Fraction[][];
  /** Such as "a Xilinx .coe file". */
  readonly format: string;
  /** Sentences on what was skipped, chosen or assumed. */
  readonly notes: string[];
}

/** Those with the surest marks come first. Whatever none of them claims is a table. */
const FORMATS: readonly Format[] = [
  octaveText,
  json,
  coe,
  quartusMif,
  gnuRadio,
  ad9361,
  fcf,
  vhdl,
  verilog,
  rust,
  lua,
  elementAssignments,
  cArrays,
  quotedSignedDigits,
  script,
  matlabDisplay,
  measurement,
  signedDigits,
  memoryWords,
];

const COLOUR_CODE = new RegExp(String.raw`${'\x1b'}\[[\d;]{0,20}m`, 'g');

/** Undoes what editors, terminals and typesetters do. A space between digits may group them. */
function normalised(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/^```\w*$/gm, '')
    .replace(COLOUR_CODE, '')
    .replace(/(?<!\d)\u00a0|\u00a0(?!\d)/g, ' ')
    .replace(/[\u2018\u2019]/g, "'")
    .replace(/\u2212|\u2013(?=[\d.])/g, '-')
    .replace(/^\ufeff|[\u200b\u200e\u200f]|\cZ\n?$/g, '');
}

export function readCoefficients(
  text: string,
  fileName: string,
  options: ReadOptions,
): Coefficients {
  const file: SourceFile = { name: fileName, text: normalised(text), options, notes: new Set() };
  if (countLineEnds(file.text) > MOST_PIECES) throw tooLarge(file);
  const code = file.text.replace(COMMENTS, ' ');
  // Sets that follow one another are read as one list, and cut afterwards.
  const whole: SourceFile =
    options.sets === undefined
      ? file
      : { ...file, options: { ...options, set: undefined, wants: 'list' } };
  const format = FORMATS.find(({ recognises }) => recognises(code, whole));
  const found = format ? format.read(whole) : readTable(whole);
  const rows = choose(file, found);
  return { rows, format: found.format, notes: [...file.notes] };
}
