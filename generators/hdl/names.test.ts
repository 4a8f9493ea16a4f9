import { describe, expect, it } from 'vitest';
import { buildFilter } from '../../testing/designs.ts';
import { expectGhdlClean, expectVerifies, hasGhdl } from '../../testing/hardware.ts';
import { CircuitBuilder } from '../circuit/circuit.ts';
import { BIT, constant, not, select, slice } from '../circuit/expression.ts';
import { InputError } from '../errors.ts';
import { sourcesOf } from '../sources.ts';
import { nameWarning, requireModuleName, requireNameFreeIn } from './names.ts';
import { printVhdl } from './vhdl.ts';

const design = await buildFilter([7n, 29n], { algorithm: 'generic' });
const named = (name) => ({ ...design.circuit, name });

function check(circuit, language) {
  requireModuleName(circuit.name, language);
  requireNameFreeIn(circuit, language);
}

describe('a name', () => {
  it.for(['module', 'logic', 'x_7', 'clk', 'unused', 'a__b', 'a_', '1a', 'é', ''])(
    'such as %j is refused in both languages',
    (name) => {
      expect(() => check(named(name))).toThrow(InputError);
      expect(() => check(named(name), 'vhdl')).toThrow(InputError);
    },
  );

  it.for(['entity', 'Signal', 'BLOCK', 'ieee', 'Work', 'resize', 'Signed', 'textio', 'X', 'Clk'])(
    'such as %j is refused in VHDL, and only warned of in Verilog',
    (name) => {
      check(named(name));
      expect(nameWarning(named(name))).toMatch(new RegExp(`"${name}".*VHDL`));
      expect(() => check(named(name), 'vhdl')).toThrow(new RegExp(`"${name}".*VHDL.*--name`));
    },
  );

  it("is held against the circuit's own clock", () => {
    const circuit = { ...named('aclk'), clock: { name: 'aclk', ...BIT } };
    expect(() => check(circuit)).toThrow('signal');
  });

  it('is refused in VHDL if it is any word of the design', () => {
    const builder = new CircuitBuilder();
    const bit = slice(builder.register('held', builder.input('given', BIT), {}, true));
    builder.output('shown', BIT, not(select(bit, bit, constant(0n, 1))));
    for (const circuit of [design.circuit, builder.finish('fir')]) {
      const code = printVhdl(circuit, []).replace(/--.*/g, '');
      const words = [...new Set(code.match(/\b[a-z]\w*/gi))];
      expect(words.filter((name) => !nameWarning({ ...circuit, name }))).toEqual(['fir']);
    }
  });

  it.skipIf(!hasGhdl).for(['LowPass_2', 'tested', 'clock'])('such as %j works', async (name) => {
    const renamed = { ...design, circuit: named(name) };
    check(renamed.circuit, 'vhdl');
    expect(nameWarning(renamed.circuit)).toBeUndefined();
    await expectVerifies(renamed, 'vhdl');
    await expectGhdlClean(name, sourcesOf(renamed, undefined, 'vhdl'));
  });
});
