// From the elements that a library draws to SVG that stands alone or within a page.
/// <reference lib="dom" />
import { type Content, element, Markup } from './markup.ts';

const FONT = 'Helvetica, Arial, sans-serif';
export const INK = '#1f2933';

const PIXELS_IN_POINT = 4 / 3;

/** An `svg` element, and its size in pixels. */
export class Drawing extends Markup {
  readonly width: number;
  readonly height: number;

  /** `label` is what a screen reader says. */
  constructor(attributes: Readonly<Record<string, string>>, label: string, content: Content) {
    const common = {
      xmlns: 'http://www.w3.org/2000/svg',
      role: 'img',
      'aria-label': label,
      'font-family': FONT,
      style: `color:${INK};background:#fff`,
    };
    super(element('svg', { ...attributes, ...common }, content).source);
    this.width = pixelsOf(attributes.width);
    this.height = pixelsOf(attributes.height);
  }
}

function pixelsOf(length: string): number {
  return Math.ceil(parseFloat(length) * (length.endsWith('pt') ? PIXELS_IN_POINT : 1));
}

const FINE_DECIMALS = /(\.\d\d)\d+(?![\de])/g;
const GEOMETRY = new Set(['d', 'transform', 'points', 'cx', 'cy', 'x1', 'x2', 'y1', 'y2']);

function attributesOf(node: Element): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (const name of node.getAttributeNames()) {
    // Several drawings on one page would repeat each other's ids.
    if (name === 'id' || name === 'class') continue;
    const value = node.getAttribute(name) ?? '';
    attributes[name] = GEOMETRY.has(name) ? value.replace(FINE_DECIMALS, '$1') : value;
  }
  return attributes;
}

function copy(node: Node): Content {
  if (node.nodeType === node.TEXT_NODE) return node.textContent;
  if (node.nodeType !== node.ELEMENT_NODE) return null;
  const tag = (node as Element).localName;
  if (tag === 'style') return null;
  return element(tag, attributesOf(node as Element), [...node.childNodes].map(copy));
}

/** `additions` are drawn on top. */
export function svgOf(root: Element, label: string, additions?: Content): Drawing {
  return new Drawing(attributesOf(root), label, [[...root.childNodes].map(copy), additions]);
}
