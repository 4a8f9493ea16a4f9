import { assignmentsOf, type Circuit, CLOCK } from '../circuit/circuit.ts';
import { InputError } from '../errors.ts';
import { flag } from '../flag.ts';
import { VERILOG_KEYWORDS, VHDL_KEYWORDS } from './keywords.ts';
import type { Language } from './languages.ts';
import { VHDL_BENCH_NAMES } from './test-bench/vhdl.ts';
import { UNUSED_SINK } from './verilog.ts';
import { VHDL_DESIGN_NAMES } from './vhdl.ts';

const LONGEST_NAME = 100;

function isAmong(words: string, name: string): boolean {
  return words.split(/\s/).includes(name);
}

function signalNames(circuit: Circuit): string[] {
  const assigned = assignmentsOf(circuit).map(({ signal }) => signal);
  return [circuit.clock ?? CLOCK, ...circuit.inputs, ...assigned].map(({ name }) => name);
}

/** Like the next, it gives the words that follow the name in a sentence. */
function vhdlWordClash(name: string): string | undefined {
  const word = name.toLowerCase();
  if (isAmong(VHDL_KEYWORDS, word)) return 'is reserved in VHDL';
  if (isAmong(`${VHDL_DESIGN_NAMES} ${VHDL_BENCH_NAMES}`, word)) {
    return `would hide "${word}" in VHDL`;
  }
  return undefined;
}

function vhdlSignalClash(circuit: Circuit): string | undefined {
  const signal = signalNames(circuit).find(
    (name) => name.toLowerCase() === circuit.name.toLowerCase(),
  );
  return signal && `is that of the signal "${signal}" in VHDL, which ignores case`;
}

function refuse(name: string, clash: string | undefined): void {
  if (clash) throw new InputError(`The name "${name}" ${clash}; choose another ${flag('name')}.`);
}

/** A name for VHDL must suit Verilog too, which is what gets measured. */
export function requireModuleName(name: string, language: Language = 'verilog'): void {
  if (!/^[A-Za-z](_?[A-Za-z0-9])*$/.test(name) || name.length > LONGEST_NAME) {
    throw new InputError(
      `The name ${JSON.stringify(name)} is no HDL identifier; give ${flag('name')} a letter followed by at most ${LONGEST_NAME - 1} letters, digits and single inner underscores.`,
    );
  }
  if (language === 'vhdl') refuse(name, vhdlWordClash(name));
  if (isAmong(VERILOG_KEYWORDS, name)) refuse(name, 'is reserved in Verilog');
}

/** Verilator refuses a module that is named like one of its signals, and GHDL warns of it. */
export function requireNameFreeIn(circuit: Circuit, language: Language = 'verilog'): void {
  const { name } = circuit;
  if (name === UNUSED_SINK || signalNames(circuit).includes(name)) {
    refuse(name, 'is that of a signal in the design');
  }
  if (language === 'vhdl') refuse(name, vhdlSignalClash(circuit));
}

/** For a Verilog design whose name would be refused in VHDL. */
export function nameWarning(circuit: Circuit): string | undefined {
  const clash = vhdlWordClash(circuit.name) ?? vhdlSignalClash(circuit);
  return (
    clash &&
    `The name "${circuit.name}" ${clash}; choose another ${flag('name')} if a VHDL design is to instantiate this module.`
  );
}
