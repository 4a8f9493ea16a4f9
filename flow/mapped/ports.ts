// Between a port's value in each cycle, and each of its nets' word of cycles.

const CHUNK_BITS = 32;

export function writePort(
  words: Int32Array,
  nets: readonly number[],
  values: readonly bigint[],
): void {
  for (const net of nets) words[net] = 0;
  values.forEach((value, cycle) => {
    for (let low = 0; low < nets.length; low += CHUNK_BITS) {
      const chunk = Number(BigInt.asIntN(CHUNK_BITS, value >> BigInt(low)));
      const count = Math.min(CHUNK_BITS, nets.length - low);
      for (let bit = 0; bit < count; bit++) words[nets[low + bit]] |= ((chunk >> bit) & 1) << cycle;
    }
  });
}

export function readPort(words: Int32Array, nets: readonly number[], cycle: number): bigint {
  let value = 0n;
  for (let low = 0; low < nets.length; low += CHUNK_BITS) {
    const count = Math.min(CHUNK_BITS, nets.length - low);
    let chunk = 0;
    for (let bit = 0; bit < count; bit++) chunk |= ((words[nets[low + bit]] >> cycle) & 1) << bit;
    value |= BigInt(chunk >>> 0) << BigInt(low);
  }
  return value;
}
