/** Well within what file systems allow, with a number and an extension after it. */
const LONGEST_NAME = 120;

/** Makes names that are safe for a file and for a LaTeX label, and never the same one twice. */
export function uniqueNamer(): (...parts: string[]) => string {
  const taken = new Set<string>();
  return (...parts) => {
    // One case only, as some file systems do not tell the two apart.
    const plain = parts.join(' ').normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
    const words = plain.match(/[a-z\d]+(\.\d+)*/g) ?? ['unnamed'];
    const stem = words.join('-').slice(0, LONGEST_NAME);
    let name = stem;
    for (let count = 2; taken.has(name); count++) name = `${stem}-${count}`;
    taken.add(name);
    return name;
  };
}
