import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findIcarus } from '../../flow/tools/icarus.ts';
import { benchOf } from '../../flow/verify/bench.ts';
import { circuitFault, runCircuit } from '../../testing/circuits.ts';
import { architectureOf, buildBlock, buildFilter, buildSlotBlock } from '../../testing/designs.ts';
import { expectLintClean, expectVerifies, hasVerilator } from '../../testing/hardware.ts';
import { sourcesOf } from '../sources.ts';
import { OVERFLOWS, ROUNDINGS } from './shaping.ts';
import { assignmentsOf } from '../circuit/circuit.ts';
import { operandsOf } from '../circuit/expression.ts';

const BYTE = { width: 8, signed: true };
const TAPS = [5n, -19n, 44n, 3n];
const ARCHITECTURES = [
  architectureOf('parallel'),
  architectureOf('pipelined', { addersPerStage: 1 }),
  architectureOf('carry-save'),
  architectureOf('digit-serial', { digitSize: 3 }),
  architectureOf('folded', { fold: 3 }),
];

/** The wrappers do not depend on the graph, so the quickest will do. */
function filterOf(taps, options) {
  const algorithm = options.architecture?.fold ? 'mcm-mux' : 'recode';
  return buildFilter(taps, { input: BYTE, effort: 'fast', algorithm, ...options });
}

const constant = fc.bigInt(-300n, 300n);
const wrappings = fc.record({
  input: fc.record({ width: fc.constantFrom(2, 8, 13), signed: fc.boolean() }),
  interface: fc.constantFrom('stream', 'axis'),
  resetPolarity: fc.constantFrom(undefined, 'high', 'low'),
  resetStyle: fc.constantFrom('sync', 'async'),
  shaping: fc.option(
    fc.record({
      dropBits: fc.nat(5),
      rounding: fc.constantFrom(...ROUNDINGS),
      width: fc.constantFrom(undefined, 1, 2, 7, 30),
      overflow: fc.constantFrom(...OVERFLOWS),
    }),
    { nil: undefined },
  ),
});
const builders = fc.oneof(
  fc.tuple(fc.array(constant, { maxLength: 4 }), fc.constantFrom(...ARCHITECTURES)).map(
    ([taps, architecture]) =>
      (options) =>
        filterOf([...taps, 37n], {
          ...options,
          architecture,
        }),
  ),
  fc.tuple(constant, constant, fc.constantFrom(buildBlock, buildSlotBlock)).map(
    ([a, b, build]) =>
      (options) =>
        build(
          [
            [37n, a],
            [b, 0n],
          ],
          { ...options, algorithm: 'generic' },
        ),
  ),
);

it('wraps every architecture in every way', () =>
  fc.assert(
    fc.asyncProperty(builders, wrappings, async (build, wrapping) => {
      const design = await build({ ...wrapping });
      expect(circuitFault(design)).toBeUndefined();
    }),
    { numRuns: 150 },
  ));

it('expects of a bench that runs elsewhere just what the circuit gives', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...ARCHITECTURES),
      fc.constantFrom('stream', 'bare', 'axis'),
      async (architecture, kind) => {
        const design = await filterOf(TAPS, {
          architecture,
          interface: kind,
        });
        const bench = benchOf(design, { seed: 2, randomVectors: 10 });
        const [expected, found] = [bench.expectedTrace(), runCircuit(design.circuit, bench.cycles)];
        const filled = expected.map((row, cycle) =>
          row.map((word, port) => word ?? found[cycle][port]),
        );
        expect(filled).toEqual(found);
        // With all else unknown, the expected words alone still pass the check.
        expect(bench.firstFault(expected)).toBeUndefined();
      },
    ),
    { numRuns: 30 },
  ));

describe('shorter outputs', () => {
  async function outputsFor(xs, shaping) {
    const { circuit, dataOutputs } = await buildBlock([[1n]], { input: BYTE, shaping });
    const cycles = xs.map((x) => [BigInt.asUintN(8, BigInt(x))]);
    return runCircuit(circuit, cycles).map(([y]) => Number(BigInt.asIntN(dataOutputs[0].width, y)));
  }

  it.for([
    ['floor', [-3, -2, -2, -1, 0, 1, 1, 2, 31]],
    ['half-up', [-2, -2, -1, 0, 1, 1, 2, 3, 32]],
    ['half-even', [-2, -2, -2, 0, 0, 1, 2, 2, 32]],
  ])('divides by 4 under %s', async ([rounding, expected]) => {
    const xs = [-10, -7, -6, -2, 2, 5, 6, 10, 127];
    expect(await outputsFor(xs, { dropBits: 2, rounding, overflow: 'wrap' })).toEqual(expected);
  });

  it.for([
    ['wrap', [0, 7, -8, 7, -8, -1]],
    ['saturate', [-8, -8, -8, 7, 7, 7]],
  ])('keeps 4 bits under %s', async ([overflow, expected]) => {
    const shaping = { dropBits: 0, rounding: 'floor', width: 4, overflow };
    expect(await outputsFor([-128, -9, -8, 7, 8, 127], shaping)).toEqual(expected);
  });

  it('is told from another rounding by the test vectors, however rare a tie is', async () => {
    const shaping = { dropBits: 14, rounding: 'half-up', overflow: 'wrap' };
    const design = await filterOf(TAPS, { input: { width: 16, signed: true }, shaping });
    const behaviour = { ...design.behaviour, shaping: { ...shaping, rounding: 'half-even' } };
    expect(circuitFault({ ...design, behaviour })).toMatch(/should be/);
  });

  it('refuses what leaves no output, and ports of digits', async () => {
    const shaping = { dropBits: 8, rounding: 'floor', overflow: 'wrap' };
    await expect(buildBlock([[1n]], { input: BYTE, shaping })).rejects.toThrow(/at most 7/);
    const architecture = ARCHITECTURES[3];
    await expect(buildBlock([[5n]], { shaping, architecture })).rejects.toThrow(/stream/);
  });
});

async function printedBy(bench, design) {
  const { iverilog, vvp } = await findIcarus();
  const sources = { ...sourcesOf(design), 'bench.v': bench };
  const { files } = await iverilog.run(
    ['-g2005', '-o', 'bench.vvp', ...Object.keys(sources)],
    sources,
  );
  return (await vvp.run(['-n', 'bench.vvp'], files)).log.trim().split('\n');
}

// Knows the AXI rules, and nothing of the design's timing.
const AXIS_BENCH = `module bench;
  reg clk = 0, resetn = 0, s_valid = 0, m_ready = 0, stalled = 0, was_ready, was_valid;
  reg [7:0] s_data = 0;
  reg [15:0] stalled_data;
  wire s_ready, m_valid;
  wire [15:0] m_data;
  integer cycle, sent = 0, taken = 0;
  fir tested (.aclk(clk), .aresetn(resetn), .s_axis_tvalid(s_valid), .s_axis_tready(s_ready),
    .s_axis_tdata(s_data), .m_axis_tvalid(m_valid), .m_axis_tready(m_ready), .m_axis_tdata(m_data));
  initial begin
    #1 if (m_valid !== 0) $display("valid in reset");
    clk = 1; #1 clk = 0; resetn = 1;
    for (cycle = 0; cycle < 6000; cycle = cycle + 1) begin
      #1 was_ready = s_ready; was_valid = m_valid;
      if (!s_valid || taken) begin s_valid = sent < 200 && $random % 3 != 0; s_data = $random; end
      // For a while the receiver waits for valid, as it may.
      m_ready = cycle % 400 < 200 ? $random % 3 == 0 : m_valid;
      #1 if (s_ready !== was_ready || m_valid !== was_valid) $display("combinational path");
      if (stalled && (m_valid !== 1 || m_data !== stalled_data)) $display("offer taken back");
      stalled = m_valid && !m_ready; stalled_data = m_data;
      taken = s_valid && s_ready;
      if (taken) begin sent = sent + 1; $display("x %0d", $signed(s_data)); end
      if (m_valid && m_ready) $display("y %0d", $signed(m_data));
      clk = 1; #1 clk = 0;
    end
  end
endmodule`;

it.for(ARCHITECTURES)(
  'keeps the AXI rules under random back-pressure: $name',
  async (architecture) => {
    const options = { architecture, interface: 'axis' };
    const lines = await printedBy(AXIS_BENCH, await filterOf(TAPS, options));
    const valuesOf = (port) =>
      lines.filter((line) => line[0] === port).map((line) => BigInt(line.slice(2)));
    const xs = valuesOf('x');
    expect(lines.filter((line) => !/^[xy] /.test(line))).toEqual([]);
    expect(xs).toHaveLength(200);
    expect(valuesOf('y')).toEqual(
      xs.map((_, now) => TAPS.reduce((total, tap, age) => total + tap * (xs[now - age] ?? 0n), 0n)),
    );
  },
);

it.for([
  ['sync', '1'],
  ['async', '0'],
])('clears by a %s reset with no clock edge, or does not', async ([resetStyle, valid]) => {
  const bench = `module bench;
    reg clk = 0, rst_n = 1;
    wire valid;
    fir tested (.clk(clk), .rst_n(rst_n), .in_valid(1'b1), .x(8'd1), .out_valid(valid));
    initial begin #1 clk = 1; #1 rst_n = 0; #1 $display("%b", valid); end
  endmodule`;
  const design = await filterOf(TAPS, {
    resetPolarity: 'low',
    resetStyle,
  });
  expect(await printedBy(bench, design)).toEqual([valid]);
});

it.for(ARCHITECTURES)('passes in the real tools with all wrappers: $name', async (architecture) => {
  const shaping = { dropBits: 3, rounding: 'half-even', width: 10, overflow: 'saturate' };
  const wrapping = { interface: 'axis', resetStyle: 'async', shaping };
  const design = await filterOf(TAPS, {
    ...wrapping,
    architecture,
  });
  await expectVerifies(design);
  await expectVerifies(design, 'vhdl');
  if (hasVerilator) await expectLintClean(design);
});

it('lets an asynchronous reset reach only the reset pins of flip-flops', () =>
  fc.assert(
    fc.asyncProperty(builders, wrappings, async (build, wrapping) => {
      const { circuit } = await build({ ...wrapping, resetStyle: 'async' });
      const reads = (each) =>
        each?.signal === circuit.inputs[0] || (each && operandsOf(each).some(reads));
      const readers = assignmentsOf(circuit).filter(({ value, controls }) =>
        [value, controls?.enable, controls?.reset].some(reads),
      );
      expect(readers).toEqual([]);
    }),
    { numRuns: 30 },
  ));

it('says where each word lies in the bytes of AXI4-Stream, and how to read it', async () => {
  const design = await buildFilter([3n, 5n], { inputWidth: 6, interface: 'axis' });
  const [text] = Object.values(sourcesOf(design, undefined, 'vhdl'));
  expect(text).toContain(
    'x (signed) lies in bits 5 to 0 of s_axis_tdata, and nothing reads bits 7 to 6.',
  );
  expect(text).toContain(
    'y (signed) lies in bits 8 to 0 of m_axis_tdata, and is extended through bits 15 to 9.',
  );
  expect(text).not.toContain('-- unsigned');
});
