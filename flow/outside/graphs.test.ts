import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../generators/errors.ts';
import { graphMatrix } from '../../generators/graph/evaluate.ts';
import { countAdders, prune } from '../../generators/graph/graph.ts';
import { toJsonInteger } from '../../generators/numbers/integers.ts';
import { asColumn, isZero } from '../../generators/numbers/vectors.ts';
import { circuitFault } from '../../testing/circuits.ts';
import { solveDocument } from '../documents.ts';
import { generateGraph, generateHdl } from '../run.ts';
import { loadTarget } from '../targets.ts';
import { readGraph, withGraph } from './stored-graph.ts';

const target = loadTarget('ice40-hx8k');
const FAST = { effort: 'fast', inputWidth: 6 };

async function storedFor(matrix, options = {}, asSlots = false) {
  const order = {
    product: 'solve',
    constants: { matrix, asSlots },
    options: { ...FAST, ...options },
    target,
  };
  const document = solveDocument(await generateGraph(order));
  return JSON.stringify(document, (_, value) =>
    typeof value === 'bigint' ? toJsonInteger(value) : value,
  );
}

async function build(product, text, options = {}, matrix = undefined) {
  const constants = withGraph(product, readGraph(text, 'g'), matrix && { matrix });
  const { design } = await generateHdl({
    product,
    constants,
    options: { ...FAST, ...options },
    target,
  });
  expect(circuitFault(design)).toBeUndefined();
  return design;
}

describe('a document of solve', () => {
  const LIST = asColumn([29n, -86n, 683n, 0n]);

  it('is built node for node', async () => {
    const text = await storedFor(LIST, { algorithm: 'recode' });
    const { graphs, adders, algorithm, behaviour } = await build('block', text);
    expect([adders, algorithm, behaviour.matrix]).toEqual([JSON.parse(text).adders, 'given', LIST]);
    expect(JSON.parse(text).graph.nodes).toMatchObject(
      graphs[0].graph.nodes.map(({ terms }) => ({ terms: terms.map(({ node }) => ({ node })) })),
    );
  });

  it('keeps its architecture and its stages, unless told otherwise', async () => {
    const text = await storedFor(LIST, {
      architecture: 'pipelined',
      addersPerStage: 2,
      algorithm: 'recode',
    });
    const { architecture, graphs } = await build('block', text);
    expect(architecture).toBe('pipelined');
    expect(graphs[0].schedule.stages).toEqual(
      JSON.parse(text).graph.nodes.map(({ stage }) => stage),
    );
    expect((await build('block', text, { architecture: 'parallel' })).latency).toBe(0);
    await expect(build('block', text, { addersPerStage: 1 })).rejects.toThrow(/hold 2 adders/);
  });

  it('keeps its digit size', async () => {
    const text = await storedFor(LIST, {
      architecture: 'digit-serial',
      digitSize: 3,
      algorithm: 'recode',
    });
    expect((await build('block', text)).portDigits).toBe(3);
  });

  it('may be time-multiplexed, or have multipliers', async () => {
    const slots = await storedFor([[362n, 392n, 473n]], {}, true);
    expect((await build('block', slots)).multiplexed.operators).toEqual(
      JSON.parse(slots).operators,
    );
    await expect(build('fir', slots, {}, asColumn([3n, 5n]))).rejects.toThrow(/time-multiplexed/);
    expect(
      (await build('block', await storedFor(LIST, { algorithm: 'generic' }))).multipliers,
    ).toBe(3);
  });

  it('serves taps in any order, sign and scale, and a direct form as one row', async () => {
    const taps = asColumn([683n, 43n, 0n, -58n, 4n, 43n]);
    const text = await storedFor(LIST, { algorithm: 'recode' });
    expect((await build('fir', text, {}, taps)).adders).toBe(JSON.parse(text).adders);
    const row = await storedFor([taps.flat()]);
    expect((await build('fir', row, { form: 'direct' }, taps)).adders).toBe(JSON.parse(row).adders);
  });

  it.for([
    [{}, [29n, 45n, 683n], /makes 45/],
    [{}, [29n, 43n], /also makes 683/],
    [{ algorithm: 'hcub' }, undefined, /--algorithm hcub has nothing to do/],
    [{ tuneRange: 1 }, undefined, /tuning/],
    [{ maxDepth: 'min' }, undefined, /depth of/],
    [{ architecture: 'mac' }, undefined, /no adder graph/],
    [{ architecture: 'folded' }, undefined, /no time slots/],
  ])('is refused under %j', async ([options, constants, cause]) => {
    const text = await storedFor(LIST, { algorithm: 'hcub' });
    await expect(build('fir', text, options, constants && asColumn(constants))).rejects.toThrow(
      cause,
    );
  });

  it.for([
    ['"shift":', '"shfit":', /no key "shfit"/],
    ['[29]', '[31]', /is \[29\], not \[31\]/],
    ['"format":1', '"format":2', /newer shiftadd/],
    ['"node":0', '"node":99', /before it is made/],
  ])('is refused with %s turned into %s', async ([right, wrong, cause]) => {
    const text = (await storedFor(LIST)).replace(right, wrong);
    expect(() => readGraph(text, 'g')).toThrow(InputError);
    expect(() => readGraph(text, 'g')).toThrow(cause);
  });
});

it('builds any graph, whatever its signs, shifts and repeats, in every architecture', () => {
  const term = fc.record({ node: fc.nat(99), shift: fc.nat(4), negate: fc.boolean() });
  const architectures = fc.constantFrom('parallel', 'pipelined', 'digit-serial', 'carry-save');
  const property = async (inputs, pairs, ends, architecture) => {
    const within = (count) => (each) => ({ ...each, node: each.node % count });
    const nodes = pairs.map((terms, at) => ({
      op: 'add',
      terms: terms.map(within(inputs + at)),
      rightShift: 0,
    }));
    const graph = { inputs, nodes, outputs: ends.map(within(inputs + nodes.length)) };
    const matrix = graphMatrix(graph);
    fc.pre(!matrix.every(isZero));
    const design = await build('block', JSON.stringify(graph), { architecture });
    expect(design.behaviour.matrix).toEqual(matrix);
    expect(design.adders).toBeLessThanOrEqual(countAdders(prune(graph)));
  };
  return fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 3 }),
      fc.array(fc.tuple(term, term), { maxLength: 7 }),
      fc.array(term, { minLength: 1, maxLength: 4 }),
      architectures,
      property,
    ),
    { numRuns: Number(process.env.SHIFTADD_TEST_CASES ?? 150) },
  );
});

describe("RPAG's notation", () => {
  it.for([
    ["{{'O',[4],1,[1],0,2}}", [[4n]], 0],
    [
      "{{'R',[1],1,[1],0},{'A',[9],1,[1],0,0,[1],0,3},{'A',[55],2,[1],1,6,[-9],1,0},{'O',[110],2,[55],2,1}}",
      [[110n]],
      2,
    ],
    ["{{'O',[-15],1,[-15],1},{'A',[-15],1,[1],0,0,[-1],0,4}}", [[-15n]], 1],
    [
      "{{'A',[9],1,[1],0,3,[1],0,0},{'A',[17],1,[1],0,4,[1],0,0},{'A',[13],2,[9],1,-1,[17],1,-1},{'O',[13],2,[13],2,0}}",
      [[13n]],
      3,
    ],
    ["{{'A',[73],1,[1],0,6,[1],0,3,[1],0,0},{'O',[73],1,[73],1,0}}", [[73n]], 2],
    [
      "{{'A',[3],1,0,[1],0,1,[1],0,0},{'A',[1],2,2,[3],1,0,[1],0,0},{'O',[2],2,[1],2,1}}",
      [[2n]],
      2,
    ],
    [
      "pag_cost=3\npipelined_adder_graph={{'A',[1,-2],1,[1,0],0,0,[0,-1],0,1},\n {'R',[0,1],1,[0,1],0},{'A',[-1,6],2,[0,1],1,2,[-1,2],1,0},{'O',[-1,6],2,[-1,6],2,0},{'O',[2,-4],2,[1,-2],1,1}}\nno_of_adders=2",
      [
        [-1n, 6n],
        [2n, -4n],
      ],
      2,
    ],
  ])('reads %s', async ([text, matrix, adders]) => {
    for (const architecture of ['parallel', 'pipelined']) {
      const design = await build('block', text, { architecture });
      expect([design.behaviour.matrix, design.adders]).toEqual([matrix, adders]);
    }
  });

  it('keeps the stages in a pipeline', async () => {
    const text =
      "{{'R',[1],1,[1],0},{'R',[1],2,[1],1},{'A',[5],3,[1],2,0,[1],2,2},{'O',[5],3,[5],3,0}}";
    const { graphs, latency } = await build('block', text, { architecture: 'pipelined' });
    expect([graphs[0].schedule.stages, latency]).toEqual([[3], 3]);
  });

  it.for([
    ["{{'A',[7],1,[1],0,3,[1],0,0},{'O',[7],1,[7],1,0}}", /do not make \[7\]/],
    ["{{'O',[6],1,[3],1,1}}", /no earlier node/],
    ["{{'A',[3],1,[1],0,1,[1],0,0}}", /no output/],
    ["{{'A',[3;5],1,[1;1],0,1,[1;3],0,0}}", /reconfigurable/],
    ["{{'A',[3],1,[1],0,1,[1],0,0},", /cut short/],
    ["{{'A',[3],1,[3],0,0}}", /no adder, register or output/],
    ["{{'O',[1],1,[1],0,0}}\n{{'O',[2],1,[1],0,1}}", /several graphs/],
  ])('refuses %s', ([text, cause]) => expect(() => readGraph(text, 'g')).toThrow(cause));
});
