/** Counted from 1. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** For a message, which a long text would drown. */
export function quoted(text: string, longest = 40): string {
  return JSON.stringify(text.length > longest ? `${text.slice(0, longest)}…` : text);
}

/** As a power of two, where it is one. */
export function describeFactor(factor: number): string {
  const exponent = Math.log2(factor);
  return Number.isInteger(exponent) ? `2^${exponent}` : factor.toPrecision(7);
}

/** Rounded up to three decimals, so that it is still a bound. */
export function describeBound(bound: number): string {
  return String(Math.ceil(bound * 1000) / 1000);
}
