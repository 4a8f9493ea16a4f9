import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CheckError } from '../../generators/errors.ts';
import { Random } from '../../generators/numbers/random.ts';
import { evaluator, ModuleMaker, randomInputs, randomModule } from '../../testing/netlists.ts';
import { loadTarget } from '../targets.ts';
import { constantBits, TRUE } from '../tools/yosys-json.ts';
import { yosys } from '../tools/yowasp.ts';
import { printNetlist } from './netlist/json.ts';
import { rewriteNetlist } from './pass.ts';
import { builderFor } from './replacement/build.ts';

const TARGETS = ['ice40-hx8k', 'ice40-up5k', 'xc7', 'osu018', 'umc180'].map(loadTarget);
const [hx8k, up5k] = TARGETS;
const OPTIONS = { target: hx8k, effort: 'fast', seed: 1, multipliers: 0 };

/** Builds as usual, but claims that every replacement is tiny, so that none is turned down. */
function eagerBuilder(options) {
  const build = builderFor(options);
  return async (...given) => ({ ...(await build(...given)), area: -1e9 });
}

function expectSameBehaviour(before, after, vectors = 20) {
  const random = new Random(1);
  expect(after.ports).toEqual(before.ports);
  const whole = Object.entries(after.netnames).filter(([, { bits }]) => !bits.includes('x'));
  for (let vector = 0; vector < vectors; vector++) {
    const inputs = randomInputs(before, random);
    const [old, rewritten] = [evaluator(before, inputs), evaluator(after, inputs)];
    for (const { bits } of Object.values(before.ports)) expect(rewritten(bits)).toBe(old(bits));
    for (const [name, { bits }] of whole)
      expect(rewritten(bits)).toBe(old(before.netnames[name].bits));
  }
}

async function rewritten(maker, options = {}) {
  const before = maker.finish();
  const { netlist, findings } = await rewriteNetlist(
    { modules: { before } },
    { ...OPTIONS, ...options },
  );
  const after = netlist.modules.before;
  expectSameBehaviour(before, after);
  const count = (type) => Object.values(after.cells).filter((cell) => cell.type === type).length;
  return { before, after, findings, count };
}

class Design extends ModuleMaker {
  times(A, factor, width, signed = true) {
    return this.cell('$mul', { A, B: constantBits(factor, width) }, width, signed);
  }

  plus(A, B, width, signed = true) {
    return this.cell('$add', { A, B }, width, signed);
  }
}

function products(factors, width = 12) {
  const design = new Design();
  const x = design.input('x', width);
  factors.forEach((factor, at) => design.output(`y${at}`, design.times(x, factor, width + 14)));
  return design;
}

describe('regions', () => {
  it('share one graph among the products of a signal, with the constant on either port', async () => {
    const design = new Design();
    const x = design.input('x', 12);
    design.output('y0', design.times(x, 29n, 20));
    design.output('y1', design.cell('$mul', { A: constantBits(43n, 7), B: x }, 20, true));
    const { findings, count } = await rewritten(design);
    // 7 = 8 - 1, 29 = 4 * 7 + 1 and 43 = 29 + 2 * 7.
    expect(findings).toMatchObject([
      { constants: [29n, 43n], outputs: 2, replacement: { adders: 3 } },
    ]);
    expect(count('$mul')).toBe(0);
  });

  it('keep signed and unsigned readings of the same wires apart', async () => {
    const design = new Design();
    const x = design.input('x', 12);
    design.output(
      'y',
      design.plus(design.times(x, 1371n, 26), design.times(x, 939n, 26, false), 26),
    );
    const { findings } = await rewritten(design);
    expect(findings[0].inputs.map(({ signed }) => signed).sort()).toEqual([false, true]);
  });

  it('see through inversions, shifts, negations and signs extended by hand', async () => {
    const design = new Design();
    const x = design.input('x', 10);
    const inverted = design.cell('$not', { A: x }, 10);
    const extended = [...inverted, ...new Array(14).fill(inverted[9])];
    const product = design.times(extended, 939n, 24, false);
    const shifted = design.cell('$shl', { A: product, B: constantBits(2n, 2) }, 24);
    design.output('y', design.cell('$neg', { A: design.plus(shifted, ['1', ...x], 24) }, 24));
    const { findings } = await rewritten(design);
    expect(findings).toMatchObject([
      { outcome: 'rewritten', inputs: [{ width: 10, signed: true }] },
    ]);
  });

  it('end where a sum wraps around, unless only the bits below that are wanted', async () => {
    const inputsFor = async (width) => {
      const design = new Design();
      const wrapped = design.times(design.input('x', 12), 1371n, 14);
      design.output('y', design.times(wrapped, 939n, 30).slice(0, width));
      const { findings } = await rewritten(design);
      return findings.flatMap(({ inputs }) => inputs.map((input) => input.width)).sort();
    };
    expect(await inputsFor(30)).toEqual([12, 14]);
    expect(await inputsFor(14)).toEqual([12]);
  });

  it('take a constant modulo the bits that are wanted', async () => {
    const design = new Design();
    design.output('y', design.times(design.input('x', 16), 0x5555ff01n, 48).slice(0, 16));
    const { findings, after } = await rewritten(design);
    expect(findings[0].replacement.adders).toBe(1);
    const widths = Object.values(after.cells).map(({ connections }) => connections.Y.length);
    expect(Math.max(...widths)).toBe(8);
  });

  it('follow low bits that pass by an adder', async () => {
    const design = new Design();
    const p = design.times(design.input('a', 12), 1371n, 24);
    const q = design.times(design.input('b', 12), 939n, 24);
    design.output('y', [...p.slice(0, 5), ...design.plus(p.slice(5), q, 25)]);
    expect((await rewritten(design)).findings).toMatchObject([
      { outputs: 1, outcome: 'rewritten' },
    ]);
  });

  it('make no loop where those low bits feed the adder', async () => {
    const design = new Design();
    const p = design.times(design.input('a', 12), 1371n, 24);
    const mixed = design.cell('$xor', { A: p.slice(0, 5), B: design.input('b', 12) }, 12);
    design.output('y', [
      ...p.slice(0, 5),
      ...design.plus(p.slice(5), design.times(mixed, 939n, 24), 25),
    ]);
    expect((await rewritten(design)).findings).toMatchObject([
      { outputs: 2, outcome: 'rewritten' },
    ]);
  });

  it('are one graph and plain adders for a long transposed filter', async () => {
    const design = new Design();
    const x = design.input('x', 8);
    for (let tap = 0; tap < 60; tap++) {
      const product = design.times(x, [29n, -43n, 7n, 86n][tap % 4], 16);
      design.output(`y${tap}`, design.plus(design.input(`r${tap}`, 24), product, 24));
    }
    const { findings } = await rewritten(design);
    expect(findings).toMatchObject([{ outputs: 60, replacement: { adders: 63 } }]);
  });

  it('are cut where a sum has too many terms', async () => {
    const design = new Design();
    let total = design.times(design.input('x', 8), 939n, 28);
    for (let term = 0; term < 140; term++) {
      total = design.plus(total, design.times(design.input(`x${term}`, 8), 45n, 28), 28);
    }
    design.output('y', total);
    const { findings, count } = await rewritten(design);
    expect(findings.map(({ inputs }) => inputs.length).sort()).toEqual([128, 14]);
    expect(count('$mul')).toBe(0);
  });
});

describe('what stays', () => {
  it('includes small products, products of two signals, x, kept cells and loops', async () => {
    const design = products([5n]);
    const z = design.input('z', 12);
    design.output('square', design.cell('$mul', { A: z, B: z }, 24));
    design.output(
      'unknown',
      design.cell('$mul', { A: z, B: [...constantBits(939n, 10), 'x'] }, 24),
    );
    const kept = design.times(z, 1371n, 24);
    design.cells[`$c${kept[0]}`].attributes = { keep: TRUE };
    design.output('kept', kept);
    const loop = design.times(z, 939n, 12);
    design.cells[`$c${loop[0]}`].connections.A = loop;
    const before = design.finish();
    const { netlist, findings } = await rewriteNetlist({ modules: { before } }, OPTIONS);
    expect(findings).toMatchObject([{ constants: [5n], outcome: 'no-smaller' }]);
    expect(netlist.modules.before).toBe(before);
  });

  it('includes a kept wire inside a region, but no other name there', async () => {
    const design = new Design();
    const [a, b] = ['a', 'b'].map((name) => design.times(design.input(name, 12), 1371n, 24));
    design.netnames.kept = { bits: a, attributes: { keep: TRUE } };
    design.netnames.plain = { bits: b };
    design.output('y', design.plus(a, b, 25));
    const { after, count } = await rewritten(design);
    expect(after.netnames).toEqual({ kept: design.netnames.kept });
    expect(count('$mul')).toBe(0);
  });
});

describe('limits', () => {
  const FACTORS = [1371n, 5813n, 7405n, 2934n];

  it('hold the depth, or leave a region that cannot meet it', async () => {
    const shallow = await rewritten(products(FACTORS), { maxDepth: 3 });
    expect(shallow.findings[0].replacement.depth).toBe(3);
    const refused = await rewritten(products(FACTORS), { maxDepth: 2 });
    expect(refused.findings).toMatchObject([{ outcome: 'too-deep', leastDepth: 3 }]);
  });

  it('free all DSP blocks but those allowed', async () => {
    for (const multipliers of [0, 2, 4]) {
      const { count } = await rewritten(products(FACTORS), { target: up5k, multipliers });
      expect(count('$mul')).toBe(multipliers);
    }
    expect((await rewritten(products([5n]), { target: up5k })).count('$mul')).toBe(0);
  });

  it("count a module's DSP blocks once for each instance", async () => {
    const instance = { type: 'block', connections: {} };
    const top = { ports: {}, cells: { a: instance, b: instance, c: instance }, netnames: {} };
    const modules = { top, block: products(FACTORS).finish(), unused: products(FACTORS).finish() };
    const options = { ...OPTIONS, top: 'top', target: up5k, multipliers: 5 };
    const { netlist, findings } = await rewriteNetlist({ modules }, options);
    expect(findings).toMatchObject([{ module: 'block', after: { dsps: 1 } }]);
    expect(netlist.modules.unused).toBe(modules.unused);
  });
});

it('refuses a wrong replacement', async () => {
  const build = builderFor(OPTIONS);
  const offByOne = ({ inputs, rows }, multipliers) =>
    build({ inputs, rows: rows.map((row) => ({ ...row, constant: 1n << 20n })) }, multipliers);
  const netlist = { modules: { top: products([1371n]).finish() } };
  await expect(rewriteNetlist(netlist, OPTIONS, offByOne)).rejects.toThrow(CheckError);
});

describe('random netlists', () => {
  async function rewriteEagerly(module, random) {
    const target = random.pick(TARGETS);
    const options = {
      ...OPTIONS,
      target,
      multipliers: Number(random.chance(0.1)),
      expired: () => true,
    };
    const { netlist } = await rewriteNetlist(
      { modules: { module } },
      options,
      eagerBuilder(options),
    );
    return netlist.modules.module;
  }

  it('keep their meaning, their kept wires and their kept cells', async () => {
    let changed = 0;
    const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
      const random = new Random(seed);
      const [cells, inputBits] = [random.pick([4, 8, 16]), random.pick([3, 8, 16])];
      const before = randomModule(random, { cells, inputBits, constantBits: 10, unknowns: true });
      const after = await rewriteEagerly(before, random);
      changed += Number(after !== before);
      expectSameBehaviour(before, after, 4);
      for (const part of ['cells', 'netnames']) {
        const kept = Object.entries(before[part]).filter(([, each]) => each.attributes?.keep);
        for (const [name, each] of kept) expect(after[part][name]).toEqual(each);
      }
    });
    await fc.assert(property, { numRuns: 600 });
    expect(changed).toBeGreaterThan(150);
  });

  it("are proven equal by Yosys's SAT where they are narrow", async () => {
    const random = new Random(fc.readConfigureGlobal().seed);
    const modules = {};
    const commands = ['read_json pairs.json'];
    for (let pair = 0; pair < 30;) {
      const before = randomModule(random, {
        cells: 8,
        inputBits: 4,
        constantBits: 6,
        unknowns: false,
      });
      const after = await rewriteEagerly(before, random);
      if (after === before) continue;
      Object.assign(modules, { [`a${pair}`]: before, [`b${pair}`]: after });
      commands.push(`miter -equiv -flatten a${pair} b${pair} m${pair}`);
      commands.push(`sat -verify -prove trigger 0 m${pair++}`);
    }
    const { log } = await yosys.run(['-p', commands.join('; ')], {
      'pairs.json': printNetlist({ modules }),
    });
    expect(log.match(/no model found: SUCCESS/g)).toHaveLength(30);
  });
});
