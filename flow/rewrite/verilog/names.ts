const PLAIN_NAME = /^[A-Za-z_][\w$]*$/;

export function isPlainName(name: string): boolean {
  return PLAIN_NAME.test(name);
}

/** As Verilog wants it: escaped, unless it is plain. */
export function spellName(name: string): string {
  return isPlainName(name) ? name : `\\${name} `;
}
