// An algorithm of your own: each constant as a chain over its signed digits, with nothing shared.

function digitsOf(constant, node) {
  const digits = [];
  for (let rest = constant, shift = 0; rest !== 0n; rest >>= 1n, shift++) {
    if ((rest & 1n) === 0n) continue;
    const negate = (rest & 3n) === 3n;
    digits.push({ node, shift, negate });
    rest += negate ? 1n : -1n;
  }
  return digits;
}

/** @type {import('shiftadd').Algorithm} */
export default {
  name: 'csd-chain',
  solve({ matrix }) {
    const inputs = matrix[0].length;
    const nodes = [];
    const add = (a, b) => {
      nodes.push({ op: 'add', terms: [a, b] });
      return { node: inputs + nodes.length - 1 };
    };
    const outputs = matrix.map((row) => row.flatMap(digitsOf).reduce(add));
    return { inputs, nodes, outputs };
  },
};
