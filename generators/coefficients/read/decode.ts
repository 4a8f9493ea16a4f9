// From the bytes of a file to its text.
import { InputError } from '../../errors.ts';

/** More tell binary files and UTF-16 more surely, and take longer to look at. */
const SAMPLE_BYTES = 4096;

/** How binary files begin, what they are, and what to give instead. */
const BINARY_FILES: readonly (readonly [start: string, kind: string, cure: string])[] = [
  [
    'PK\x03\x04',
    'a zip archive, such as .xlsx, .ods or .npz',
    'save the sheet as CSV, or the array with numpy.savetxt',
  ],
  ['\xd0\xcf\x11\xe0', 'an Excel .xls workbook', 'save the sheet as CSV'],
  ['MATLAB 5.0 MAT', 'a MATLAB .mat file', 'export text with writematrix or save -ascii -double'],
  ['MATLAB 7.3 MAT', 'a MATLAB .mat file', 'export text with writematrix or save -ascii -double'],
  ['Octave-1-', 'a binary Octave file', 'export text with save -text'],
  ['\x93NUMPY', 'a NumPy .npy file', 'export text with numpy.savetxt'],
  ['\x89HDF', 'an HDF5 file', 'export the coefficients as text or CSV'],
  ['\x1f\x8b', 'compressed with gzip', 'unpack it first'],
  ['%PDF-1.', 'a PDF document', 'copy the numbers into a text file'],
];

function startsWith(bytes: Uint8Array, start: string): boolean {
  return [...start].every((character, index) => bytes[index] === character.charCodeAt(0));
}

/** Without a byte-order mark, UTF-16 shows by the zero half of each ASCII character. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, '\xff\xfe')) return 'utf-16le';
  if (startsWith(bytes, '\xfe\xff')) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, index) => {
    if (byte === 0) zeros[index % 2]++;
  });
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** UTF-8 or UTF-16, with or without a byte-order mark; failing those, Windows-1252 or Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const marked = startsWith(bytes, '\xef\xbb\xbf') ? 'utf-8' : wideEncoding(bytes);
  if (marked) return new TextDecoder(marked).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Some versions of Node take Windows-1252 for Latin-1, unless they decode a stream.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

function hasControlCharacters(text: string): boolean {
  return [...text.slice(0, SAMPLE_BYTES)].some((character) => character < '\x07');
}

export function decodeCoefficients(bytes: Uint8Array, fileName: string): string {
  const binary = BINARY_FILES.find(([start]) => startsWith(bytes, start));
  if (binary) throw new InputError(`${fileName} is ${binary[1]}, not text; ${binary[2]}.`);
  const text = decodeText(bytes);
  if (!hasControlCharacters(text)) return text;
  throw new InputError(
    `${fileName} is a binary file, not text; export the coefficients as text or CSV, in UTF-8.`,
  );
}
