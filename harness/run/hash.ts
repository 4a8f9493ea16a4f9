import { createHash } from 'node:crypto';

const INTEGER = '$integer';

/** JSON that keeps a bigint. */
export function encode(value: unknown): string {
  return JSON.stringify(value, (_, each) =>
    typeof each === 'bigint' ? { [INTEGER]: String(each) } : each,
  );
}

export function decode(text: string): unknown {
  if (!text.includes(INTEGER)) return JSON.parse(text);
  return JSON.parse(text, (_, each) => (each?.[INTEGER] ? BigInt(each[INTEGER]) : each));
}

export function hashOf(...parts: unknown[]): string {
  return createHash('sha256').update(encode(parts)).digest('hex');
}
