import { describe, expect, it } from 'vitest';
import { Random } from '../../../generators/numbers/random.ts';
import { evaluator, ModuleMaker } from '../../../testing/netlists.ts';
import { loadTarget } from '../../targets.ts';
import { constantBits } from '../../tools/yosys-json.ts';
import { equivalenceOf } from '../pass.ts';
import { findLinearCells } from '../regions/operations.ts';
import { findRegions } from '../regions/regions.ts';
import { builderFor } from '../replacement/build.ts';
import { problemOf } from '../replacement/problem.ts';
import { prove } from './prove.ts';
import { simulate, Simulator } from './simulate.ts';

const simulator = new Simulator(new Random(1));

/** The products of one input, and what the generator makes of them. */
async function claimFor(factors, width, signed, target = 'ice40-hx8k') {
  const maker = new ModuleMaker();
  const A = maker.input('x', width);
  factors.forEach((factor, at) => {
    const B = constantBits(factor, width + 12);
    maker.output(`y${at}`, maker.cell('$mul', { A, B }, width + 12, signed));
  });
  const [region] = findRegions(findLinearCells(maker.finish()));
  const build = builderFor({ target: loadTarget(target), effort: 'fast', seed: 1 });
  return equivalenceOf(region, await build(problemOf(region), 0));
}

function isRightEverywhere({ inputs, cells, outputs }, factors, signed) {
  const [bits] = inputs;
  const module = { ports: { x: { bits } }, cells: { ...cells } };
  for (let code = 0n; code < 1n << BigInt(bits.length); code++) {
    const x = signed ? BigInt.asIntN(bits.length, code) : code;
    const read = evaluator(module, { x });
    const isRight = (y, at) => read(y) === BigInt.asUintN(y.length, x * factors[at]);
    if (!outputs.every(isRight)) return false;
  }
  return true;
}

/** Another operator, or one bit of an operand or an output tied to something else. */
function mutated(after, random) {
  const otherBit = (bits) =>
    bits.with(random.below(bits.length), random.pick(['0', '1', random.pick(bits)]));
  if (random.chance(0.2)) {
    const at = random.below(after.outputs.length);
    return { ...after, outputs: after.outputs.with(at, otherBit(after.outputs[at])) };
  }
  const at = random.below(after.cells.length);
  const cell = after.cells[at];
  const port = cell.connections.B && random.chance(0.5) ? 'B' : 'A';
  const changed = random.chance(0.15)
    ? { ...cell, type: { $add: '$sub', $sub: '$add', $not: '$pos' }[cell.type] ?? cell.type }
    : { ...cell, connections: { ...cell.connections, [port]: otherBit(cell.connections[port]) } };
  return { ...after, cells: after.cells.with(at, changed) };
}

describe.each([
  ['ice40-hx8k', true, [29n, -43n, 939n, -1371n]],
  ['ice40-hx8k', false, [93n, -515n]],
  ['xc7', true, [683n, 1755n, -77n]],
])('mutants on %s, signed %s', (target, signed, factors) => {
  it('are caught by the proof alone, and by the simulation alone', async () => {
    const equivalence = await claimFor(factors, 5, signed, target);
    expect([prove(equivalence), simulate(equivalence, simulator)]).toEqual([null, null]);
    const random = new Random(1);
    let wrong = 0;
    for (let mutant = 0; mutant < 200; mutant++) {
      const after = mutated(equivalence.after, random);
      const isRight = isRightEverywhere(after, factors, signed);
      expect(simulate({ ...equivalence, after }, simulator) === null).toBe(isRight);
      if (isRight) continue;
      expect(prove({ ...equivalence, after })).not.toBeNull();
      wrong++;
    }
    expect(wrong).toBeGreaterThan(100);
  });
});

/** A claim that `build` makes `factor` times x, of 16 signed bits. */
function handMadeClaim(factor, width, build) {
  const before = new ModuleMaker();
  const nets = before.input('x', 16);
  const product = before.cell('$mul', { A: nets, B: constantBits(factor, width) }, width, true);
  const after = new ModuleMaker();
  const x = after.input('x', 16);
  const word = { nets, signed: true };
  const [cell] = Object.values(before.cells);
  const outputs = [build(after, x)];
  return {
    before: { cells: [cell], outputs: [product] },
    after: { inputs: [x], outputs, cells: Object.values(after.cells) },
    inputs: [word],
    hints: new Map([[cell, [{ port: 'A', position: 0, word }]]]),
  };
}

describe('the proof', () => {
  const times = (maker, A, factor) =>
    maker.cell('$mul', { A, B: constantBits(factor, 24) }, 24, true);

  it('follows low bits that a sum drops, with their carry', () => {
    // (23x + 17x) / 8: the dropped bits carry where the top one of either is set.
    const dropping = (carryAt) => (maker, x) => {
      const [a, b] = [23n, 17n].map((factor) => times(maker, x, factor));
      const carry = maker.cell('$or', { A: [a[carryAt]], B: [b[carryAt]] }, 1);
      const operands = { A: ['1', ...a.slice(3)], B: [...carry, ...b.slice(3)] };
      return maker.cell('$add', operands, 20, true).slice(1);
    };
    expect(prove(handMadeClaim(5n, 19, dropping(2)))).toBeNull();
    expect(prove(handMadeClaim(5n, 19, dropping(1)))).not.toBeNull();
  });

  it('follows low bits that a difference drops', () => {
    const dropping = (factor) => (maker, x) => {
      const [a, b] = [57n, factor].map((each) => times(maker, x, each));
      return maker.cell('$sub', { A: a.slice(3), B: b.slice(3) }, 19, true);
    };
    expect(prove(handMadeClaim(5n, 19, dropping(17n)))).toBeNull();
    expect(prove(handMadeClaim(5n, 19, dropping(16n)))).not.toBeNull();
  });

  it('knows which multiples share a sign bit', () => {
    const withSignOf = (factor) => (maker, x) => [
      ...times(maker, x, -7n).slice(0, 18),
      times(maker, x, factor)[23],
    ];
    expect(prove(handMadeClaim(-7n, 19, withSignOf(-3n)))).toBeNull();
    expect(prove(handMadeClaim(-7n, 19, withSignOf(3n)))).not.toBeNull();
  });

  it('finds an overflow that a single input causes, as the corners of the simulation do', () => {
    const equivalence = handMadeClaim(-1n, 17, (maker, x) => {
      const negated = maker.cell('$neg', { A: x }, 16, true);
      return [...negated, negated[15]];
    });
    expect(prove(equivalence)).not.toBeNull();
    expect(simulate(equivalence, simulator)).toMatch(/bit 16 of output 0/);
  });

  it('believes no wrong hint', () => {
    const equivalence = handMadeClaim(5n, 19, (maker, x) => times(maker, x, 5n).slice(0, 19));
    expect(prove(equivalence)).toBeNull();
    const { A } = equivalence.before.cells[0].connections;
    [A[3], A[4]] = [A[4], A[3]];
    equivalence.inputs[0].nets = A.toSorted((a, b) => a - b);
    expect(prove(equivalence)).not.toBeNull();
  });
});
