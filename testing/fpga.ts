// Small designs for the tests of the FPGA targets, and the checks of their mapped netlists.
import { expect } from 'vitest';
import { hdlDesignOf } from '../flow/generated.ts';
import { runNetlist } from '../flow/mapped/run.ts';
import { DEFAULT_SETTINGS, NO_FIGURES } from '../flow/measure/measurement.ts';
import { findOnPath } from '../flow/tools/native.ts';
import { benchOf } from '../flow/verify/bench.ts';
import { sourcesOf } from '../generators/sources.ts';

export const hasYosys = (await findOnPath('yosys')) !== null;
export const hasNextpnr = (await findOnPath('nextpnr-ice40')) !== null;

/** For tests that any version can pass: installed tools where there are any, as they start sooner. */
export const QUICKEST = {
  native: {
    yosys: hasYosys ? 'yosys' : undefined,
    nextpnr: hasNextpnr ? 'nextpnr-ice40' : undefined,
  },
};

const declare = (kind) => (port) => `${kind} [${port.width - 1}:0] ${port.name}`;

function header(top, clock, inputs, outputs) {
  const ports = [
    ...(clock ? [`input ${clock}`] : []),
    ...inputs.map(declare('input')),
    ...outputs.map(declare('output')),
  ];
  return `module ${top}(${ports.join(', ')});`;
}

/** `inputWidths` and `outputWidths` are from a port's name to its width. */
export function written(inputWidths, outputWidths, body, options = {}) {
  const { top = 'unit', clock = null, modules = '' } = options;
  const portsOf = (widths) => Object.entries(widths).map(([name, width]) => ({ name, width }));
  const [inputs, outputs] = [portsOf(inputWidths), portsOf(outputWidths)];
  const text = `${modules}\n${header(top, clock, inputs, outputs)}\n${body}\nendmodule\n`;
  return { top, files: { [`${top}.v`]: text }, clock, inputs, outputs };
}

export function hdlOf(design) {
  return hdlDesignOf(design, sourcesOf(design));
}

/** One design that holds them all, so that Yosys starts once. Each can keep its own module. */
export function sideBySide(parts, { apart = false } = {}) {
  const portsOf = (side) =>
    parts.flatMap((part) =>
      part[side].map(({ name, width }) => ({ name: `${part.top}_${name}`, width })),
    );
  const [inputs, outputs] = [portsOf('inputs'), portsOf('outputs')];
  const instances = parts.map(({ top, clock, inputs, outputs }) => {
    const wires = [...inputs, ...outputs].map(({ name }) => `.${name}(${top}_${name})`);
    const all = [...wires, ...(clock ? [`.${clock}(clk)`] : [])];
    return `${apart ? '(* keep_hierarchy *) ' : ''}${top} in_${top}(${all});`;
  });
  const files = Object.assign({}, ...parts.map((part) => part.files));
  files['all.v'] = `${header('all', 'clk', inputs, outputs)}\n${instances.join('\n')}\nendmodule\n`;
  return { top: 'all', files, clock: 'clk', inputs, outputs };
}

/** The netlist of `sideBySide`, with the ports of one part only. */
export function partOf(netlist, all, part) {
  const netsOf = (side) =>
    part[side].map(({ name }) => {
      return netlist[side][all[side].findIndex((port) => port.name === `${part.top}_${name}`)];
    });
  return { ...netlist, inputs: netsOf('inputs'), outputs: netsOf('outputs') };
}

/** All the figures side by side with `script` and `runnable`. */
export async function implemented(technology, design, target, options = {}) {
  const { figures, script, runnable } = await technology.implement(design, target, {
    ...DEFAULT_SETTINGS,
    ...options,
  });
  return { ...NO_FIGURES, ...figures, script: script.join('\n'), runnable };
}

export async function outputsOf(netlist, cycles) {
  const counted = { from: 0, to: 0 };
  return (await runNetlist(netlist, cycles, { glitches: false, counted })).outputs;
}

/** Holds the netlist of a generated design against integer arithmetic. */
export async function expectComputes(design, netlist) {
  const bench = benchOf(design, { seed: 1, randomVectors: 60 });
  expect(bench.firstFault(await outputsOf(netlist, bench.cycles))).toBeUndefined();
}
