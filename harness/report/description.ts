// An experiment's descriptions mark code with backticks, as they also go into Markdown.
import { type Content, element } from '../drawing/markup.ts';

export interface Span {
  readonly text: string;
  readonly isCode: boolean;
}

export function spansOf(description: string): Span[] {
  return description.split(/`([^`]+)`/).map((text, at) => ({ text, isCode: at % 2 === 1 }));
}

export function showDescription(description: string): Content {
  return spansOf(description).map(({ text, isCode }) =>
    isCode ? element('code', {}, text) : text,
  );
}
