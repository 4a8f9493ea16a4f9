// What the printers of models share.
const LINE_LENGTH = 92;

export function indented(lines: readonly string[], levels = 1): string[] {
  return lines.map((line) => line && '    '.repeat(levels) + line);
}

/** Items with a comma behind each, in lines of a readable length. */
export function wrapped(items: readonly string[]): string[] {
  const lines = [''];
  for (const item of items) {
    if (lines.at(-1)!.length + item.length > LINE_LENGTH) lines.push('');
    lines[lines.length - 1] += `${item}, `;
  }
  return lines.map((line) => line.trimEnd()).filter(Boolean);
}

/** A list between its opening and its closing, on one line where it fits. */
export function listed(opening: string, items: readonly string[], closing: string): string[] {
  const line = `${opening}${items.join(', ')}${closing}`;
  return line.length <= LINE_LENGTH ? [line] : [opening, ...indented(wrapped(items)), closing];
}
