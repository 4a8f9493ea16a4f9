// The comment at the top of a design's HDL.
import type { Behaviour } from './behaviour.ts';
import type { Signal } from './circuit/expression.ts';
import { SINGLE_RATE } from './dataflow/rates.ts';
import type { ClockTiming, Design } from './design.ts';
import { AXIS_FRAMING, axisFields, type Field } from './interfaces/axis.ts';
import type { ResetPort } from './interfaces/reset.ts';
import type { Shaping } from './interfaces/shaping.ts';
import { describeBound, describeFactor } from './text.ts';
import type { Choice } from './tuning/choose.ts';
import { VERSION } from './version.ts';

const LINE_LENGTH = 96;
const LONGEST_COMMAND = 2000;

function wrapNumbers(label: string, numbers: readonly (bigint | string)[]): string[] {
  const lines = [label];
  for (const number of numbers) {
    const text = ` ${number}`;
    if (lines[lines.length - 1].length + text.length > LINE_LENGTH) lines.push(' ');
    lines[lines.length - 1] += text;
  }
  return lines;
}

function describeRates({ up, down, channels, lanes } = SINGLE_RATE): string[] {
  const [result, source] = [down > 1 ? `${down} n` : 'n', up > 1 ? 'u' : 'x'];
  return [
    `y[n] is the sum of h[k] ${source}[${result} - k].`,
    ...(up > 1 ? [`u[${up} n] is x[n], and u is zero in between.`] : []),
    ...(channels > 1
      ? [`The words of ${channels} channels take turns, channel 0 first after a reset.`]
      : []),
    ...(lanes > 1 ? [`A word has ${lanes} samples side by side; x0 and y0 are the oldest.`] : []),
  ];
}

function describeArithmetic(behaviour: Behaviour): string[] {
  if (behaviour.kind === 'filter') {
    return [...describeRates(behaviour.rates), ...wrapNumbers('h:', behaviour.taps)];
  }
  const [sentence, rows] =
    behaviour.kind === 'block'
      ? ['Each output is the sum of its constants times x0, x1 and so on.', behaviour.matrix]
      : ['Each output is x0 times one of its constants, which sel counts from 0.', behaviour.slots];
  return [sentence, ...rows.flatMap((row, index) => wrapNumbers(`y${index}:`, row))];
}

function describeMoves({ moves }: Choice, isFilter: boolean): string[] {
  if (moves.length === 0) return [];
  const listed = moves.map(({ row, column, from, to }) => {
    const place = isFilter ? `h[${row}]` : `y${row}.x${column}`;
    return `${place}${to > from ? '+' : ''}${to - from}`;
  });
  return wrapNumbers('Tuning moved:', listed);
}

function describeShaping({
  dropBits,
  rounding,
  maxError,
  width,
  overflow,
  isUnsigned,
}: Shaping): string[] {
  const steps = [
    (dropBits > 0 || maxError) &&
      `divided by 2^${dropBits} (${maxError ? `within ${maxError} LSB` : rounding})`,
    (width || isUnsigned) &&
      `held to ${[width, isUnsigned && 'unsigned'].filter(Boolean).join(' ')} bits (${overflow})`,
  ].filter(Boolean);
  return steps.length > 0 ? [`That is then ${steps.join(' and ')}.`] : [];
}

function describePrecision({ behaviour, outputScale, maxError, idleOutputs }: Design): string[] {
  const { bias, shaping } = behaviour;
  return [
    ...(bias ? wrapNumbers('Each output also has a bias:', bias) : []),
    ...(shaping ? describeShaping(shaping) : []),
    ...(shaping || outputScale !== 1
      ? [
          `An output times ${describeFactor(outputScale)} is the result with the constants as they were given.`,
        ]
      : []),
    ...(shaping?.rounding === 'faithful'
      ? [
          `For every input it lies within ${describeBound(maxError)} LSB of the exact result, before any overflow.`,
        ]
      : []),
    ...(idleOutputs.some(Boolean)
      ? wrapNumbers('A zero input does not give zero, but:', idleOutputs)
      : []),
  ];
}

function describeReset({ name, activeLow, isAsync }: ResetPort): string {
  return `${name} is ${isAsync ? 'asynchronous' : 'synchronous'}${activeLow ? ', active low' : ''}.`;
}

function describeBits(low: number, width: number): string {
  return width === 1 ? `bit ${low}` : `bits ${low + width - 1} to ${low}`;
}

/** `spare` says what becomes of the bits that fill the word's last byte. */
function describeField(
  { name, port, low, width }: Field,
  words: readonly Signal[],
  spare: string,
): string {
  const word = words.find((each) => each.name === name)!;
  const reading = word.signed ? 'signed' : 'unsigned';
  const rest =
    width > word.width ? `, ${spare} ${describeBits(low + word.width, width - word.width)}` : '';
  return `${name} (${reading}) lies in ${describeBits(low, word.width)} of ${port}${rest}.`;
}

function describeAxis(design: Design, reset: ResetPort): string[] {
  const { inputs, outputs } = axisFields(design);
  return [
    `AXI4-Stream: latency ${design.latency}, interval ${design.interval}. ${describeReset(reset)}`,
    ...inputs.map((field) => describeField(field, design.dataInputs, 'and nothing reads')),
    ...outputs.map((field) => describeField(field, design.dataOutputs, 'and is extended through')),
    ...(design.channels
      ? [
          `${AXIS_FRAMING.channel} is a result's channel, and ${AXIS_FRAMING.isLast} marks the last one.`,
        ]
      : []),
  ];
}

function describeBareTiming({ holdsSamples, latency, interval, portDigits }: Design): string[] {
  if (holdsSamples) {
    const when = latency === 0 ? 'while sel is 0' : `at a latency of ${latency} after sel is 0`;
    return [`Hold x while sel counts from 0 to ${interval - 1}; y is its result ${when}.`];
  }
  if (portDigits === undefined)
    return [`The outputs follow the inputs at a latency of ${latency}.`];
  return [
    `A word passes in ${interval} digits of width ${portDigits}, lowest first; extend each input to that length.`,
    'Raise `last` with the last digit of each word, and once before the first word.',
    `Each result starts at a latency of ${latency}.`,
  ];
}

function describeTiming(design: Design): string[] {
  const { latency, interval, reset, behaviour } = design;
  if (reset === null) {
    const filling = 'There is no reset: y is right once the delays have filled.';
    return [...describeBareTiming(design), ...(behaviour.kind === 'filter' ? [filling] : [])];
  }
  if (design.interface === 'axis') return describeAxis(design, reset);
  return [
    'A sample is taken on a rising edge with in_valid and in_ready high, and its result comes',
    `with out_valid: latency ${latency}, interval ${interval}. ${describeReset(reset)}`,
  ];
}

function describeClock({ freqMhz, estimatedMhz, margin }: ClockTiming): string {
  return `Built for ${freqMhz} MHz with a margin of ${margin}%; the delay model estimates ${estimatedMhz} MHz.`;
}

/** User text must stay inside its comment, and within what every tool's lexer takes. */
function printable(command: string): string {
  const plain = command.replace(/[^ -~]/g, '?');
  return plain.length > LONGEST_COMMAND ? `${plain.slice(0, LONGEST_COMMAND)} ...` : plain;
}

/** What the results are, whatever builds them. */
export function describeResults(design: Design): string[] {
  const { behaviour, choice } = design;
  return [
    ...describeArithmetic(behaviour),
    ...(choice ? describeMoves(choice, behaviour.kind === 'filter') : []),
    ...describePrecision(design),
  ];
}

export function headerOf(design: Design, command?: string): string[] {
  const { adders, depth, multipliers, totalAdders, algorithm, behaviour } = design;
  return [
    `Generated by shiftadd ${VERSION}${command ? `: ${printable(command)}` : '.'}`,
    '',
    ...describeResults(design),
    '',
    `Multiplier block by ${algorithm}: adders ${adders}, depth ${depth}, multipliers ${multipliers}.`,
    `In all, ${design.architecture}: adders ${totalAdders}, register bits ${design.registerBits}.`,
    ...(design.timing ? [describeClock(design.timing)] : []),
    ...describeTiming(design),
    ...(behaviour.kind === 'filter' &&
    behaviour.rates &&
    behaviour.rates.up !== behaviour.rates.down
      ? [
          `That latency runs from the last word that a result needs. Results queue, at a spacing of ${design.spacing ?? 1}.`,
        ]
      : []),
  ];
}
