import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../generators/numbers/random.ts';
import { UnsupportedNetlist } from '../errors.ts';
import { findIcarus } from '../tools/icarus.ts';
import { runNetlist } from './run.ts';

const icarus = await findIcarus();
const range = (from, count) => Array.from({ length: count }, (_, index) => from + index);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const delayOf = (ns) => ({ rise: ns, fall: ns });
const everyCycle = { from: 0, to: Infinity };

function randomCycles({ inputs }, count, random) {
  return range(0, count).map(() => inputs.map((nets) => random.bits(nets.length)));
}

/** Any tables and any feedback. Few distinct delays make many events coincide. */
function randomNetlist(random, lookupCount, flipFlopCount, slowestPs) {
  const inputs = [range(2, 5), range(7, 3)];
  const firstLookup = 10 + flipFlopCount;
  const netCount = firstLookup + lookupCount;
  const picoseconds = () => (1 + random.below(slowestPs)) / 1000;
  const delay = () => ({ rise: picoseconds(), fall: picoseconds() });
  const earlierNet = (net) => net - 1 - random.below(random.chance(0.5) ? net : 10);
  const lookups = [];
  for (const output of range(firstLookup, lookupCount)) {
    const shared = random.chance(0.2) ? lookups.at(-1)?.inputs : undefined;
    const nets = shared ?? range(0, 1 + random.below(6)).map(() => earlierNet(output));
    const table = random.bits(2 ** nets.length);
    lookups.push({ inputs: nets, table, delays: nets.map(delay), output });
  }
  const flipFlops = range(10, flipFlopCount).map((output) => {
    const [input, initial] = [random.below(netCount), random.below(2)];
    return { input, output, initial, clockToOutput: delay() };
  });
  const outputs = [range(0, netCount)];
  return { netCount, firstInnerNet: netCount, lookups, flipFlops, inputs, outputs };
}

/** Every net in every cycle, a bit at a time. The look-ups must be in order. */
function plainValues({ netCount, lookups, flipFlops, inputs }, cycles) {
  let before;
  return cycles.map((row) => {
    const values = range(0, netCount).map((net) => BigInt(net === 1));
    for (const { input, output, initial } of flipFlops) {
      values[output] = before?.[input] ?? BigInt(initial);
    }
    inputs.forEach((nets, port) => {
      nets.forEach((net, bit) => (values[net] = (row[port] >> BigInt(bit)) & 1n));
    });
    for (const { inputs, table, output } of lookups) {
      values[output] = (table >> wordOf(inputs.map((net) => values[net]))) & 1n;
    }
    return (before = values);
  });
}

function wordOf(bits) {
  return bits.reduceRight((word, bit) => 2n * word + bit, 0n);
}

function withDelays(netlist, change) {
  const scaled = ({ rise, fall }) => ({ rise: change(rise), fall: change(fall) });
  return {
    ...netlist,
    lookups: netlist.lookups.map((each) => ({ ...each, delays: each.delays.map(scaled) })),
    flipFlops: netlist.flipFlops.map((each) => {
      return { ...each, clockToOutput: scaled(each.clockToOutput) };
    }),
  };
}

it('gives the values and toggles of a plain evaluation, whatever the order and feedback', async () => {
  const window = fc.tuple(fc.nat(100), fc.nat(120));
  const property = fc.asyncProperty(
    fc.nat(),
    fc.nat(100),
    window,
    async (seed, count, [from, to]) => {
      const random = new Random(seed);
      const netlist = randomNetlist(random, random.below(40), random.below(12), 50);
      const cycles = randomCycles(netlist, count, random);
      const values = plainValues(netlist, cycles);
      const counted = range(0, count).filter((cycle) => cycle > 0 && cycle >= from && cycle < to);
      const expected = range(0, netlist.netCount).map((net) => {
        return counted.filter((cycle) => values[cycle][net] !== values[cycle - 1][net]).length;
      });
      const shuffled = { ...netlist, lookups: random.shuffled(netlist.lookups) };
      const run = (what, glitches) => runNetlist(what, cycles, { glitches, counted: { from, to } });

      const settled = await run(shuffled, false);
      expect(settled.outputs).toEqual(values.map((bits) => [wordOf(bits)]));
      expect([...settled.toggles]).toEqual(expected);
      expect(
        await run(
          withDelays(shuffled, () => 0),
          true,
        ),
      ).toEqual(settled);

      // A glitch is a pair of transitions more.
      const glitching = await run(shuffled, true);
      expect(glitching.outputs).toEqual(settled.outputs);
      const extra = [...glitching.toggles].map((toggles, net) => toggles - expected[net]);
      expect(extra.filter((toggles) => toggles < 0 || toggles % 2 !== 0)).toEqual([]);
    },
  );
  await fc.assert(property, { numRuns: 100 });
});

describe('a pulse from two paths of different length', () => {
  const race = (skew, inertia) => ({
    netCount: 5,
    firstInnerNet: 5,
    lookups: [
      { inputs: [2], table: 0b10n, delays: [delayOf(skew)], output: 3 },
      { inputs: [2, 3], table: 0b0110n, delays: [delayOf(inertia), delayOf(inertia)], output: 4 },
    ],
    flipFlops: [],
    inputs: [[2]],
    outputs: [[4]],
  });
  const cycles = range(0, 41).map((cycle) => [BigInt(cycle % 2)]);
  const togglesOf = async (netlist) => {
    const { toggles } = await runNetlist(netlist, cycles, { glitches: true, counted: everyCycle });
    return [...toggles];
  };

  it('passes a gate only if it lasts as long as its delay', async () => {
    expect(await togglesOf(race(0.1, 0.1))).toEqual([0, 0, 40, 40, 80]);
    expect(await togglesOf(race(0.099, 0.1))).toEqual([0, 0, 40, 40, 0]);
  });

  it('stays in its cycle, however slow the gates are', async () => {
    expect(await togglesOf(race(9000, 8000))).toEqual([0, 0, 40, 40, 80]);
    expect(await togglesOf(race(8000, 9000))).toEqual([0, 0, 40, 40, 0]);
    await expect(togglesOf(race(NaN, 1))).rejects.toThrow('not a finite number');
  });

  it('is not counted inside a cell', async () => {
    expect(await togglesOf({ ...race(0.2, 0.1), firstInnerNet: 4 })).toEqual([0, 0, 40, 40, 0]);
  });
});

describe.skipIf(icarus === null)('against Icarus', () => {
  // Ten steps to a picosecond. A cell waits one of them, so that inputs which change together are
  // seen together; cancelling and passing pulses is left to Verilog's own inertial `assign #`.
  const steps = (ns) => Math.max(Math.round(ns * 10_000) - 1, 0);
  const PERIOD = 1_000_000;

  function lookupInVerilog({ inputs, table, delays, output }, timed) {
    const row = `{${inputs.map((net) => `n${net}`).reverse()}}`;
    const head = `wire [5:0] row${output} = ${row}; wire [63:0] table${output} = 64'd${table};`;
    const value = `table${output}[row${output}]`;
    if (!timed) return `${head} assign n${output} = ${value};`;
    const fastest = delays.map(({ rise, fall }, pin) => {
      const delay = `(${value} ? ${steps(rise)} : ${steps(fall)})`;
      return `if (row${output}[${pin}] !== seen${output}[${pin}] && ${delay} < least) least = ${delay};`;
    });
    return `${head} reg [5:0] seen${output}; reg value${output}; integer delay${output} = 1;
      always begin : cell${output}
        integer least;
        #1 least = ${PERIOD / 1000}0;
        ${fastest.join('\n')}
        seen${output} = row${output};
        delay${output} = least;
        #0 value${output} = ${value};
        wait (row${output} !== seen${output});
      end
      assign #(delay${output}) n${output} = value${output};`;
  }

  function flipFlopInVerilog({ input, output, initial, clockToOutput: { rise, fall } }, timed) {
    const delay = timed ? `#(${steps(rise) + 1}, ${steps(fall) + 1})` : '';
    return `reg held${output} = ${initial}; always @(posedge clock) held${output} <= n${input};
      assign ${delay} n${output} = held${output};`;
  }

  async function togglesInIcarus(netlist, cycles, from, timed) {
    const nets = range(0, netlist.netCount);
    const ports = netlist.inputs.map((bits) => `{${bits.map((net) => `n${net}`).reverse()}}`);
    const stimulus = cycles.map((row, cycle) => {
      const writes = row.map((value, port) => `in${port} <= ${value};`).join(' ');
      return `counting = ${+(cycle >= from)}; clock = ${+(cycle > 0)}; ${writes}
        #${PERIOD} clock = 0; #10;`;
    });
    // Without delays a net may flicker within one instant, so it is read between the edges.
    const counter = (net) => `integer toggles${net} = 0; reg last${net};
      always @(${timed ? `n${net}` : 'sample'}) begin
        if (counting && n${net} !== last${net}) toggles${net} = toggles${net} + 1;
        last${net} = n${net};
      end`;
    const text = `module bench;
      reg clock = 0, counting = 0;
      event sample;
      initial begin #${PERIOD / 2}; forever begin -> sample; #${PERIOD + 10}; end end
      wire ${nets.map((net) => `n${net}`)};
      assign n0 = 0, n1 = 1;
      ${ports.map((bits, port) => `reg [63:0] in${port}; assign ${bits} = in${port};`).join('\n')}
      ${netlist.lookups.map((lookup) => lookupInVerilog(lookup, timed)).join('\n')}
      ${netlist.flipFlops.map((flipFlop) => flipFlopInVerilog(flipFlop, timed)).join('\n')}
      ${nets.map(counter).join('\n')}
      initial begin
        ${stimulus.join('\n')}
        ${nets.map((net) => `$display("toggles %0d", toggles${net});`).join('\n')}
        $finish;
      end
    endmodule`;
    const { files } = await icarus.iverilog.run(['-o', 'bench.vvp', 'bench.v'], {
      'bench.v': text,
    });
    const { log } = await icarus.vvp.run(['-n', 'bench.vvp'], files);
    return [...log.matchAll(/^toggles (\d+)/gm)].map(([, count]) => Number(count));
  }

  it.for([
    { delays: 'of up to 4 ps, where many events coincide', slowestPs: 4 },
    { delays: 'of up to 300 ps', slowestPs: 300 },
  ])(
    'every net toggles as often, with no delays and with delays $delays',
    async ({ slowestPs }) => {
      const random = new Random(slowestPs);
      const netlist = randomNetlist(random, 150, 20, slowestPs);
      const cycles = randomCycles(netlist, 200, random);
      const counted = { from: 5, to: 200 };
      const totals = [];
      for (const glitches of [false, true]) {
        const { toggles } = await runNetlist(netlist, cycles, { glitches, counted });
        expect([...toggles]).toEqual(
          await togglesInIcarus(netlist, cycles, counted.from, glitches),
        );
        totals.push(sum(toggles));
      }
      expect(totals[1]).toBeGreaterThan(1.5 * totals[0]);
    },
  );
});

describe('a run', () => {
  const random = new Random(1);
  const netlist = randomNetlist(random, 20, 40, 10);
  const cycles = randomCycles(netlist, 100, random);
  const options = { glitches: true, counted: everyCycle };

  it('wakes registers without an initial value as the same random bits each time', async () => {
    const flipFlops = netlist.flipFlops.map((each) => ({ ...each, initial: null }));
    const unset = { ...netlist, flipFlops, outputs: [flipFlops.map((each) => each.output)] };
    const { outputs } = await runNetlist(unset, cycles, options);
    expect(outputs[0][0].toString(2)).toMatch(/10.*10/);
    expect((await runNetlist(unset, cycles, options)).outputs).toEqual(outputs);
  });

  it('ends when it is aborted, or out of time', async () => {
    const controller = new AbortController();
    const running = runNetlist(netlist, cycles, { ...options, signal: controller.signal });
    controller.abort(new Error('Interrupted'));
    await expect(running).rejects.toThrow('Interrupted');
    const hurried = runNetlist(netlist, cycles, { ...options, timeoutSeconds: 0 });
    await expect(hurried).rejects.toThrow('did not finish in 0 s');
  });

  it('refuses a combinational loop, and a net with two drivers', async () => {
    const [first, ...others] = netlist.lookups;
    const looped = { ...first, inputs: first.inputs.map(() => first.output) };
    for (const changed of [looped, { ...first, inputs: [], output: 10 }]) {
      const running = runNetlist({ ...netlist, lookups: [changed, ...others] }, cycles, options);
      await expect(running).rejects.toThrow(UnsupportedNetlist);
    }
  });
});
