// The files of `--samples` and `--samples-out`.
import { basename, dirname } from 'node:path';
import type { Hdl } from '../flow/run.ts';
import { decode } from '../flow/text-files.ts';
import {
  columnsOf,
  type Frames,
  MOST_CYCLES,
  requireFitting,
  respond,
} from '../flow/verify/own-samples.ts';
import type { Verification, VerifyOptions } from '../flow/verify/verify.ts';
import { isWav, readWav, type Sound, WIDEST_WAV_BITS, writeWav } from '../flow/verify/wav.ts';
import { isWhole } from '../generators/coefficients/fraction.ts';
import { parseDecimal } from '../generators/coefficients/parse.ts';
import { inRows } from '../generators/collections.ts';
import { SINGLE_RATE } from '../generators/dataflow/rates.ts';
import type { Design } from '../generators/design.ts';
import { InputError } from '../generators/errors.ts';
import { LIMITS } from '../generators/limits.ts';
import { requireWritable } from '../harness/files.ts';
import { displayName, readBytes, writeFiles } from './files.ts';
import { counted, remark } from './output.ts';

interface Line {
  readonly number: number;
  readonly values: bigint[];
}

export type Samples = { readonly name: string } & (
  { readonly sound: Sound } | { readonly lines: readonly Line[] }
);

const LIMIT = { bytes: LIMITS.sampleBytes, cure: 'give a shorter signal' };

/** NumPy and MATLAB write whole numbers as 1.2e+01, too. */
function parseLines(text: string, name: string): Line[] {
  return text.split(/\r\n|\r|\n/).flatMap((line, at) => {
    const words = line
      .replace(/(#|%|\/\/).*/, '')
      .split(/[\s,;]+/)
      .filter(Boolean);
    const values = words.map((word) => {
      const value = parseDecimal(word);
      if (value && isWhole(value)) return value.numerator / value.denominator;
      throw new InputError(
        `${name}, line ${at + 1}: ${JSON.stringify(word.slice(0, 40))} is no whole number; give the integers that the ports take, or a WAV file.`,
      );
    });
    return values.length > 0 ? [{ number: at + 1, values }] : [];
  });
}

export async function readSamples(path: string): Promise<Samples> {
  const [name, bytes] = [displayName(path), await readBytes(path, LIMIT)];
  return isWav(bytes)
    ? { name, sound: readWav(bytes, name) }
    : { name, lines: parseLines(decode(bytes), name) };
}

function framesOfSound(design: Design, sound: Sound, name: string): Frames {
  if (design.behaviour.kind !== 'filter')
    throw new InputError(`${name} is sound, which is for a filter; give a block's inputs as text.`);
  if (sound.channels !== columnsOf(design)) {
    throw new InputError(
      `${name} has ${counted(sound.channels, 'channel')}, and the filter ${columnsOf(design)}; give --channels ${sound.channels}, or another file.`,
    );
  }
  if (sound.length > MOST_CYCLES * design.dataInputs.length) {
    throw new InputError(
      `${name} is past the limit of ${MOST_CYCLES} cycles; give a shorter signal.`,
    );
  }
  const [input] = design.dataInputs;
  if (sound.bits !== input.width || !input.signed) {
    remark(`The full scale of ${name} is taken for that of the ${input.width}-bit input.`);
  }
  return sound.framesAs(input);
}

/** A single line holds the frames one after the other. */
function framesFor(design: Design, samples: Samples): Frames {
  const { name } = samples;
  const lines = 'lines' in samples ? samples.lines : [];
  const isByLine = lines.length > 1;
  const frames =
    'sound' in samples
      ? framesOfSound(design, samples.sound, name)
      : isByLine
        ? lines.map(({ values }) => values)
        : inRows(lines[0]?.values ?? [], columnsOf(design));
  requireFitting(design, frames, (row) =>
    isByLine ? `${name}, line ${lines[row].number}` : `${name}, at sample ${row},`,
  );
  return frames;
}

/** Refuses before anything is simulated. */
function encoderFor(
  path: string,
  design: Design,
  samples: Samples,
): (frames: Frames) => string | Buffer {
  if (!/\.wav$/i.test(path))
    return (frames) => frames.map((frame) => `${frame.join(' ')}\n`).join('');
  const [output] = design.dataOutputs;
  if (!('sound' in samples))
    throw new InputError(
      `${path} needs a rate, which only a WAV file for --samples tells; write text.`,
    );
  if (output.width > WIDEST_WAV_BITS) {
    throw new InputError(
      `${path} holds ${WIDEST_WAV_BITS} bits at most, and the output has ${output.width}; write text, or add --gain fit --output-width 24.`,
    );
  }
  const { up, down, channels } =
    (design.behaviour.kind === 'filter' && design.behaviour.rates) || SINGLE_RATE;
  const rate = Math.min(Math.round((samples.sound.rate * up) / down), 2 ** 32 - 1);
  return (frames) => writeWav(frames, new Array(channels).fill(output), rate);
}

export interface SampleRun {
  readonly verification: Verification;
  write(): Promise<void>;
}

/** Refuses a place for the outputs that will not do, and warns of a sound at another rate. */
export function checkSamples(samples: Samples, path: string, sampleRate: number | undefined): void {
  if (path === '-')
    throw new InputError(
      '--samples-out cannot be standard output, which has the design; give a file.',
    );
  requireWritable(path);
  if (!('sound' in samples) || !sampleRate || samples.sound.rate === sampleRate) return;
  remark(
    `${samples.name} has ${samples.sound.rate} samples a second, and the filter is for ${sampleRate}.`,
  );
}

export async function runSamples(
  samples: Samples,
  path: string,
  { design, sources }: Hdl,
  options: VerifyOptions,
): Promise<SampleRun> {
  const encode = encoderFor(path, design, samples);
  const { verification, outputs } = await respond(
    design,
    sources,
    framesFor(design, samples),
    options,
  );
  const failure = verification.failure && `On ${samples.name}: ${verification.failure}`;
  return {
    verification: { ...verification, ...(failure && { failure }) },
    async write() {
      await writeFiles(dirname(path), { [basename(path)]: encode(outputs) });
      remark(
        `Verified on ${samples.name}, and wrote its ${counted(outputs.length, 'result')} to ${path}.`,
      );
    },
  };
}
