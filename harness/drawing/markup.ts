// HTML and SVG are built here alone, so that a plain string can only ever be text.

export class Markup {
  /** Trusted: never made from a user's text, except by `element`. */
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];
export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const VOID_TAGS = new Set(['meta', 'link', 'input']);

const PLAIN = /^[ !#-%'-;=?-~]*$/;
/** XML has no way to hold most control characters, nor half a surrogate pair. */
const UNSAFE = /[&<>"\uFFFE\uFFFF\p{Cs}]|[^\P{Cc}\t\n\r]/gu;

function escape(text: string): string {
  if (PLAIN.test(text)) return text;
  return text.replace(UNSAFE, (character) => ENTITIES[character] ?? '\uFFFD');
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === null || content === undefined) return '';
  if (typeof content !== 'object') return escape(String(content));
  return content.length === 1 ? sourceOf(content[0]) : content.map(sourceOf).join('');
}

/** An attribute that is false or undefined is left out. */
export function element(tag: string, attributes: Attributes, ...children: Content[]): Markup {
  let opening = tag;
  for (const name in attributes) {
    const value = attributes[name];
    if (value === undefined || value === false) continue;
    opening += ` ${name}="${value === true ? '' : escape(String(value))}"`;
  }
  if (VOID_TAGS.has(tag)) return new Markup(`<${opening}>`);
  return new Markup(`<${opening}>${sourceOf(children)}</${tag}>`);
}

/** Cuts a label that must fit a drawing. */
export function shorten(text: string, length: number): string {
  const characters = [...text];
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join('')}…`;
}
