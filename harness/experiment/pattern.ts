/** For a whole text, in which `*` stands for any run of characters. */
export function patternOf(wildcards: string): RegExp {
  const literals = wildcards.split(/\*+/).map((part) => part.replace(/[^\w\s]/g, '\\$&'));
  return new RegExp(`^${literals.join('.*')}$`, 's');
}
