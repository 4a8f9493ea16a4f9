import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { expectComputes, runGraph } from '../../../../../testing/graphs.ts';
import { GraphBuilder } from '../../../../graph/builder.ts';
import { graphDepth, plainTerm } from '../../../../graph/graph.ts';
import { sumNarrowestFirst } from './last-sums.ts';

/** Sums one input for each signed power of two, and lists the inputs under each adder. */
function partialSums(weights, maxDepth) {
  const builder = new GraphBuilder(weights.length);
  const terms = weights.map((weight, node) => ({
    node,
    shift: Math.log2(Math.abs(weight)),
    negate: weight < 0,
  }));
  const graph = builder.finish([sumNarrowestFirst(builder, terms, maxDepth)]);
  expectComputes(graph, [weights.map(BigInt)]);
  return graph.nodes.map((_, index) => {
    const vector = builder.vectorOf(plainTerm(weights.length + index));
    return weights.filter((_, input) => vector[input] !== 0n).join(' ');
  });
}

describe('sumNarrowestFirst', () => {
  it('sums each sign apart, narrowest first, and subtracts last', () => {
    expect(partialSums([64, -32, 1, 16, -2, 4], Infinity)).toEqual([
      '-32 -2',
      '1 4',
      '1 16 4',
      '64 1 16 4',
      '64 -32 1 16 -2 4',
    ]);
  });

  it('keeps the subtraction last where the limit allows', () => {
    expect(partialSums([64, -32, 1, 16, -2, 4], 3)).toEqual([
      '-32 -2',
      '1 4',
      '64 16',
      '64 1 16 4',
      '64 -32 1 16 -2 4',
    ]);
  });

  it('mixes the signs only where it must', () => {
    expect(partialSums([1, 2, 4, -8], 2)).toEqual(['1 2', '4 -8', '1 2 4 -8']);
  });

  it('meets any limit that a tree can meet', () => {
    const operand = fc.record({ depth: fc.nat(4), shift: fc.nat(9), negate: fc.boolean() });
    const slacks = fc.constantFrom(0, 0, 1, 70);
    fc.assert(
      fc.property(fc.array(operand, { minLength: 1 }), slacks, (operands, slack) => {
        const builder = new GraphBuilder(operands.length);
        let expected = 0n;
        const terms = operands.map(({ depth, shift, negate }, node) => {
          let term = plainTerm(node);
          for (let level = 0; level < depth; level++) {
            term = builder.add(term, { ...term, shift: 2 });
          }
          expected += (negate ? -1n : 1n) * ((5n ** BigInt(depth)) << BigInt(shift));
          return { ...term, shift, negate };
        });
        const leaves = operands.reduce((total, { depth }) => total + 2 ** depth, 0);
        const maxDepth = Math.ceil(Math.log2(leaves)) + slack;
        const graph = builder.finish([sumNarrowestFirst(builder, terms, maxDepth)]);
        const ones = operands.map(() => 1n);
        expect(graphDepth(graph)).toBeLessThanOrEqual(maxDepth);
        expect(runGraph(graph, ones)).toEqual([expected]);
      }),
    );
  });
});
