// The figures of one column, with their decimal points below each other.

/** The smallest figure of a column keeps this many. */
const SIGNIFICANT_DIGITS = 3;
const MOST_DECIMALS = 6;

/** As few as show the figures exactly, if that is fewer than their digits would take. */
export function decimalsFor(values: readonly number[]): number {
  const sizes = values.map(Math.abs).filter((size) => size > 0);
  const least = sizes.reduce((a, b) => Math.min(a, b), Infinity);
  const wanted = Math.min(SIGNIFICANT_DIGITS - 1 - Math.floor(Math.log10(least)), MOST_DECIMALS);
  const isExact = (decimals: number): boolean =>
    sizes.every((size) => Number(size.toFixed(decimals)) === size);
  let decimals = 0;
  while (decimals < wanted && !isExact(decimals)) decimals++;
  return decimals;
}

/** In full without `decimals`. A figure that they would leave too few digits gets a power of ten. */
export function latexNumber(value: number, decimals?: number): string {
  let digits = decimals === undefined ? String(value) : value.toFixed(decimals);
  const isTiny = value !== 0 && Math.abs(value) < 10 ** (1 - MOST_DECIMALS);
  if (isTiny && decimals !== undefined) digits = value.toExponential(SIGNIFICANT_DIGITS - 1);
  const [mantissa, exponent] = digits.split('e');
  if (exponent !== undefined) return `$${mantissa}\\times10^{${Number(exponent)}}$`;
  return digits.replace('-', () => '$-$');
}
