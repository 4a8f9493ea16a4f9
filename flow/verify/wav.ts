// WAV files of PCM or floating-point samples, as words of a given format. Full scale stays full scale.
import { InputError } from '../../generators/errors.ts';
import { rangeOfFormat, type WordFormat } from '../../generators/numbers/range.ts';
import type { Frames } from './own-samples.ts';

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const HEADER_BYTES = 44;
export const WIDEST_WAV_BITS = 32;

export interface Sound {
  readonly channels: number;
  readonly rate: number;
  /** Of a sample in the file; null for floating point. */
  readonly bits: number | null;
  readonly length: number;
  /** Each sample at the nearest word, within the format's range. */
  framesAs(format: WordFormat): Frames;
}

export function isWav(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'RIFF' && bytes.toString('latin1', 8, 12) === 'WAVE';
}

/** A program that writes to a pipe cannot go back to fill in a size, so a chunk may claim too much. */
function chunksOf(bytes: Buffer): Map<string, Buffer> {
  const chunks = new Map<string, Buffer>();
  for (let at = 12; at + 8 <= bytes.length;) {
    const size = bytes.readUInt32LE(at + 4);
    chunks.set(bytes.toString('latin1', at, at + 4), bytes.subarray(at + 8, at + 8 + size));
    at += 8 + size + (size % 2);
  }
  return chunks;
}

/** As a share of full scale. Null for a kind of sample that is not read. */
function readerOf(code: number, size: number): ((data: Buffer, at: number) => number) | null {
  if (code === FLOAT && size === 4) return (data, at) => data.readFloatLE(at);
  if (code === FLOAT && size === 8) return (data, at) => data.readDoubleLE(at);
  if (code !== PCM || ![1, 2, 3, 4].includes(size)) return null;
  if (size === 1) return (data, at) => data[at] / 128 - 1;
  return (data, at) => data.readIntLE(at, size) / 2 ** (8 * size - 1);
}

function middleOf({ width, signed }: WordFormat): bigint {
  return signed ? 0n : 1n << BigInt(width - 1);
}

export function readWav(bytes: Buffer, name: string): Sound {
  const chunks = chunksOf(bytes);
  const [header, data] = [chunks.get('fmt '), chunks.get('data')];
  if (!header || header.length < 16 || !data) {
    throw new InputError(`${name} is a WAV file without its format or its samples; save it again.`);
  }
  const [tag, channels, frameBytes] = [0, 2, 12].map((at) => header.readUInt16LE(at));
  const code = tag === EXTENSIBLE && header.length >= 26 ? header.readUInt16LE(24) : tag;
  const size = frameBytes / channels;
  const read = readerOf(code, size);
  if (!read)
    throw new InputError(`${name} is compressed or damaged; save it as PCM of 8 to 32 bits.`);
  const length = Math.floor(data.length / frameBytes);

  function framesAs(format: WordFormat): Frames {
    const { min, max } = rangeOfFormat(format);
    const wordAt = (frame: number, channel: number): bigint => {
      const share = read!(data!, frame * frameBytes + channel * size);
      if (!Number.isFinite(share))
        throw new InputError(`Sample ${frame} of ${name} is ${share}; correct it.`);
      const word =
        BigInt(Math.round(Math.min(Math.max(share, -1), 1) * 2 ** (format.width - 1))) +
        middleOf(format);
      return word < min ? min : word > max ? max : word;
    };
    return Array.from({ length }, (_, frame) =>
      Array.from({ length: channels }, (_, channel) => wordAt(frame, channel)),
    );
  }
  return {
    channels,
    rate: header.readUInt32LE(4),
    bits: code === PCM ? 8 * size : null,
    length,
    framesAs,
  };
}

/** PCM of 16, 24 or 32 bits, with each word in the top bits. */
export function writeWav(frames: Frames, formats: readonly WordFormat[], rate: number): Buffer {
  const size = Math.max(2, ...formats.map(({ width }) => Math.ceil(width / 8)));
  const frameBytes = size * formats.length;
  const dataBytes = frames.length * frameBytes;
  const bytes = Buffer.alloc(HEADER_BYTES + dataBytes + (dataBytes % 2));
  bytes.write('RIFF');
  bytes.writeUInt32LE(bytes.length - 8, 4);
  bytes.write('WAVEfmt ', 8);
  bytes.writeUInt32LE(16, 16);
  bytes.writeUInt16LE(PCM, 20);
  bytes.writeUInt16LE(formats.length, 22);
  bytes.writeUInt32LE(rate, 24);
  bytes.writeUInt32LE((rate * frameBytes) % 2 ** 32, 28);
  bytes.writeUInt16LE(frameBytes, 32);
  bytes.writeUInt16LE(8 * size, 34);
  bytes.write('data', 36);
  bytes.writeUInt32LE(dataBytes, 40);
  frames.flat().forEach((word, at) => {
    const format = formats[at % formats.length];
    const sample = (word - middleOf(format)) << BigInt(8 * size - format.width);
    bytes.writeIntLE(Number(sample), HEADER_BYTES + at * size, size);
  });
  return bytes;
}
