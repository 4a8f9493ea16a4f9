// A drawing with the words and the legend that a page would put around it.
import { inRows } from '../../generators/collections.ts';
import { sum } from '../../generators/numbers/integers.ts';
import { type Attributes, element, type Markup } from './markup.ts';
import { Drawing, INK } from './svg.ts';

/** One line of a legend: what its marks tell apart, and what each stands for. */
export interface Key {
  readonly name: string;
  readonly entries: readonly { readonly mark: Drawing; readonly label: string }[];
}

export interface Surroundings {
  readonly title: string;
  readonly remarks: readonly string[];
  readonly keys: readonly Key[];
}

/** A strip across the file. */
interface Strip {
  readonly height: number;
  readonly content: Markup | readonly Markup[];
}

interface Font extends Attributes {
  readonly 'font-size': number;
}

const TITLE: Font = { 'font-size': 13, 'font-weight': 'bold', fill: INK };
const LABEL: Font = { 'font-size': 11, fill: INK };
const REMARK: Font = { 'font-size': 11, fill: '#5c6975' };
const MARGIN = 8;
const LEAST_WIDTH = 350;
const MARK_WIDTH = 20;
const LINE = 18;
const BASELINE = 13;
const GAP = 10;

/** The reader's font is unknown, so these shares of an em are those of a wide one. */
function emsOf(character: string): number {
  if (/[ fijlrt.,:;/()-]/.test(character)) return 0.42;
  if (/[mwMW@%]|[^ -~]/.test(character)) return 1;
  return /[a-z\d]/.test(character) ? 0.64 : 0.8;
}

function widthOf(text: string, font: Font): number {
  const boldness = 'font-weight' in font ? 1.12 : 1;
  return Math.ceil(sum([...text].map(emsOf)) * font['font-size'] * boldness);
}

/** Breaks after spaces and slashes, and within a word only where that alone is too wide. */
function wrap(text: string, font: Font, width: number): string[] {
  const widestLetter = widthOf('W', font);
  const pieces = text.split(/(?<=[\s/])/).flatMap((word) => {
    if (widthOf(word, font) <= width) return word;
    return inRows([...word], Math.floor(width / widestLetter)).map((letters) => letters.join(''));
  });
  const lines = [''];
  for (const piece of pieces) {
    if (widthOf(lines.at(-1) + piece.trimEnd(), font) > width) lines.push(piece);
    else lines[lines.length - 1] += piece;
  }
  return lines;
}

function textAt(x: number, text: string, font: Font): Markup {
  return element('text', { x, y: BASELINE, ...font }, text);
}

function paragraph(text: string, font: Font, width: number): Strip[] {
  return wrap(text, font, width).map((line) => ({ height: LINE, content: textAt(0, line, font) }));
}

function legend({ name, entries }: Key, width: number): Strip[] {
  const names = wrap(name, REMARK, width);
  const lines = names.map((line) => [textAt(0, line, REMARK)]);
  let x = widthOf(names.at(-1)!, REMARK) + GAP;
  for (const { mark, label } of entries) {
    const entryWidth = MARK_WIDTH + widthOf(label, LABEL);
    if (x + entryWidth > width) {
      lines.push([]);
      x = 0;
    }
    const [first, ...rest] = wrap(label, LABEL, width - MARK_WIDTH);
    const placed = element('g', { transform: `translate(${x},0)` }, mark);
    lines.at(-1)!.push(placed, textAt(x + MARK_WIDTH, first, LABEL));
    lines.push(...rest.map((line) => [textAt(MARK_WIDTH, line, LABEL)]));
    x += entryWidth + GAP;
  }
  return lines.map((content) => ({ height: LINE, content }));
}

/** The `source` is a whole SVG file, which needs no style sheet. */
export function drawStandalone(drawing: Drawing, { title, remarks, keys }: Surroundings): Drawing {
  const room = Math.max(drawing.width, LEAST_WIDTH);
  const strips: Strip[] = [
    ...paragraph(title, TITLE, room),
    ...keys.flatMap((key) => legend(key, room)),
    { height: drawing.height, content: drawing },
    ...remarks.flatMap((remark) => paragraph(remark, REMARK, room)),
  ];
  const placed: Markup[] = [];
  let top = MARGIN;
  for (const { height, content } of strips) {
    placed.push(element('g', { transform: `translate(${MARGIN},${top})` }, content));
    top += height;
  }
  const size = { width: String(room + 2 * MARGIN), height: String(top + MARGIN) };
  return new Drawing({ ...size, viewBox: `0 0 ${size.width} ${size.height}` }, title, [
    element('title', {}, title),
    // Programs other than browsers ignore a background that is given as a style.
    element('rect', { ...size, fill: '#fff' }),
    placed,
  ]);
}
