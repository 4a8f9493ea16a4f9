import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { verify } from '../../flow/verify/verify.ts';
import { architectureOf, buildBlock, buildFilter } from '../../testing/designs.ts';
import { expectGhdlClean, expectVerifies, hasGhdl } from '../../testing/hardware.ts';
import { assignmentsOf } from '../circuit/circuit.ts';
import { FORMS } from '../dataflow/forms.ts';
import { sourcesOf } from '../sources.ts';
import { VHDL_KEYWORDS } from './keywords.ts';
import { VHDL_BENCH_NAMES } from './test-bench/vhdl.ts';
import { VHDL_DESIGN_NAMES } from './vhdl.ts';

const TAPS = [-3n, 19n, 0n, -46n, 0n, 19n, -3n];
const ARCHITECTURES = [
  architectureOf('parallel'),
  architectureOf('pipelined', { addersPerStage: 1 }),
  architectureOf('digit-serial', { digitSize: 3 }),
  architectureOf('carry-save'),
];
const INTERFACES = ['stream', 'bare'];
const quick = { algorithm: 'hcmvm', effort: 'fast' };
const structureOf = (form) => ({ form, split: form.startsWith('hybrid') ? 2 : undefined });
const vhdlOf = (design) => sourcesOf(design, undefined, 'vhdl');

function tunedFor(target, request) {
  return { effort: 'fast', inputWidth: 10, target, ...request };
}

async function expectSound(design) {
  await expectVerifies(design, 'vhdl');
  await expectGhdlClean(design.circuit.name, vhdlOf(design));
}

describe.skipIf(!hasGhdl)('VHDL in GHDL', () => {
  describe.for(ARCHITECTURES)('$name', (architecture) => {
    it.for(FORMS)('is right in the %s form, in both interfaces', async (form) => {
      for (const [at, kind] of INTERFACES.entries()) {
        const input = { width: 4, signed: (at + FORMS.indexOf(form)) % 2 === 0 };
        const options = { ...quick, ...structureOf(form), architecture, input, interface: kind };
        const design = await buildFilter(TAPS, options);
        await (form === 'transposed' ? expectSound(design) : expectVerifies(design, 'vhdl'));
      }
    });

    it('is right on an input of one bit, with generic multipliers if it can have them', async () => {
      const algorithm = architecture.name === 'carry-save' ? 'recode' : 'generic';
      const options = { algorithm, architecture };
      for (const signed of [true, false]) {
        const input = { width: 1, signed };
        await expectSound(await buildBlock([[-5n], [12n], [1n], [0n]], { ...options, input }));
      }
    });
  });

  it('takes digits of one bit', async () => {
    const architecture = architectureOf('digit-serial', { digitSize: 1 });
    const input = { width: 3, signed: true };
    await expectSound(await buildBlock([[7n, -11n]], { ...quick, architecture, input }));
  });

  it.for(['generic', 'recode'])('takes constants of up to 70 bits under %s', async (algorithm) => {
    const wide = [16n, 20n, 31n, 32n, 33n, 40n, 70n].map((bits) => 2n ** (bits - 1n) + 5n);
    const matrix = wide.flatMap((value) => [[value], [-value - 2n]]);
    const design = await buildBlock(matrix, { algorithm });
    await expectVerifies(design, 'vhdl');
    const netlist = await expectGhdlClean('mult_block', vhdlOf(design));
    const synthesised = await verify(design, { 'netlist.vhd': netlist }, { randomVectors: 20 });
    expect(synthesised.failure).toBeUndefined();
  });

  it.for([
    ['ice40-hx8k', /_inv <= /],
    ['osu018', /_sum <= .* [+-] /],
  ])('is right when tuned for %s', async ([target, trace]) => {
    const taps = [3n, -5n, 6n, 2n, -7n, 12n, 9n, -43n, 21011n, -173n, 29n];
    const design = await buildFilter(taps, tunedFor(target, { algorithm: 'hcub' }));
    expect(Object.keys(vhdlOf(design))).toEqual(['fir.vhd']);
    expect(vhdlOf(design)['fir.vhd']).toMatch(trace);
    await expectSound(design);
  });
});

describe('the text', () => {
  it('has the comments of the Verilog', async () => {
    const design = await buildFilter(TAPS, { ...quick, architecture: ARCHITECTURES[2] });
    const comments = (text, mark) =>
      text
        .split('\n')
        .flatMap((line) => (line.trim().startsWith(mark) ? line.trim().slice(2) : []));
    const verilog = sourcesOf(design, 'shiftadd fir')['fir.v'].split('// Bits that no')[0];
    const vhdl = sourcesOf(design, 'shiftadd fir', 'vhdl')['fir.vhd'];
    expect(comments(vhdl, '--')).toEqual(comments(verilog, '//'));
  });

  it('multiplies words of their true widths, and keeps the register behind', async () => {
    const options = { algorithm: 'generic', architecture: ARCHITECTURES[1] };
    const text = vhdlOf(await buildFilter([29n, 7n], options))['fir.vhd'];
    expect(text).toContain(`signed(x) * signed'(6d"29")`);
    expect(text).toContain('attribute keep of x_29_r1 : signal is true;');
  });

  it('names every signal as VHDL allows', async () => {
    const taken = `${VHDL_KEYWORDS} ${VHDL_DESIGN_NAMES} ${VHDL_BENCH_NAMES}`.split(/\s/);
    const property = fc.asyncProperty(
      fc.array(fc.bigInt(-300n, 300n), { minLength: 3, maxLength: 7 }),
      fc.constantFrom(...ARCHITECTURES),
      fc.constantFrom(...FORMS),
      fc.constantFrom(...INTERFACES),
      fc.constantFrom('ice40-hx8k', 'xc7', 'osu018'),
      async (taps, architecture, form, kind, target) => {
        fc.pre(taps.some(Boolean));
        const options = { ...tunedFor(target, quick), ...structureOf(form), interface: kind };
        const { circuit } = await buildFilter(taps, { ...options, architecture });
        const signals = [...circuit.inputs, ...assignmentsOf(circuit).map(({ signal }) => signal)];
        const names = signals.map(({ name }) => name);
        expect(names.filter((name) => !/^[a-z](_?[a-z0-9])*$/.test(name))).toEqual([]);
        expect(names.filter((name) => taken.includes(name))).toEqual([]);
        expect(new Set(names).size).toBe(names.length);
      },
    );
    await fc.assert(property, { numRuns: 30 });
  });
});
