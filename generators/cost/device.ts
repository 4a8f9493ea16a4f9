// What a device holds.

export interface BlockRams {
  readonly count: number;
  /** Of each block. */
  readonly bits: number;
  readonly widest: number;
}

export interface Device {
  /** Logic cells where the target has such, and else LUTs. */
  readonly logic: number;
  readonly dsps: number;
  readonly blockRams?: BlockRams;
}

/** A block is also half as wide and twice as deep, and so on. The shape that takes fewest is used. */
export function blockRamsFor(depth: number, width: number, { bits, widest }: BlockRams): number {
  let fewest = Infinity;
  for (let each = widest, words = bits / widest; each >= 1; each >>= 1, words *= 2) {
    fewest = Math.min(fewest, Math.ceil(width / each) * Math.ceil(depth / words));
  }
  return fewest;
}
