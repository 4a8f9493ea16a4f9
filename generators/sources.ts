import { assignmentsOf } from './circuit/circuit.ts';
import { distinct, groupBy } from './collections.ts';
import type { Design } from './design.ts';
import { headerOf } from './header.ts';
import type { Language } from './hdl/languages.ts';
import { describeRipples, printRippleModule, rippleModuleName } from './hdl/ripple-module.ts';
import { printVerilog } from './hdl/verilog.ts';
import { printVhdl, type Readings } from './hdl/vhdl.ts';
import { axisFields } from './interfaces/axis.ts';

/** Of the ports that carry several words, or a word in several digits. */
function readingsOf(design: Design): Readings {
  if (design.portDigits) {
    const words = [...design.dataInputs, ...design.dataOutputs];
    return Object.fromEntries(
      words.map(({ name, signed }) => [
        name,
        `a digit of ${signed ? 'a signed' : 'an unsigned'} word`,
      ]),
    );
  }
  if (design.interface !== 'axis') return {};
  const { inputs, outputs } = axisFields(design);
  const ports = [...groupBy([...inputs, ...outputs], ({ port }) => port)];
  return Object.fromEntries(
    ports.map(([port, fields]) => {
      const kinds = distinct(fields.map(({ signed }) => (signed ? 'signed' : 'unsigned')));
      return [port, `${kinds.join(' and ')}, as the header lists`];
    }),
  );
}

/** The design's HDL by file name, headed by the command that made it. */
export function sourcesOf(
  design: Design,
  command?: string,
  language: Language = 'verilog',
): Record<string, string> {
  const { circuit } = design;
  const header = headerOf(design, command);
  const { name } = circuit;
  if (language === 'vhdl')
    return { [`${name}.vhd`]: printVhdl(circuit, header, readingsOf(design)) };
  const hasRipples = assignmentsOf(circuit).some(({ ripple }) => ripple);
  return {
    [`${name}.v`]: printVerilog(
      circuit,
      hasRipples ? [...header, '', ...describeRipples(name)] : header,
    ),
    ...(hasRipples && { [`${rippleModuleName(name)}.v`]: printRippleModule(name) }),
  };
}
