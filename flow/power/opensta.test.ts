// Loads, slews, delays and power against OpenSTA, on random netlists of every cell that can be run.
//
// OpenSTA 2.0.17 reports two to three times our internal power, for these reasons in its Power.cc:
// 1. It charges each transition the rise and the fall energy, which on buffers is exactly twice.
// 2. The weights of an output's related pins do not add up to 1: a full adder's get a half each.
// 3. It adds a group without a condition to those with one, and halves such a group on a data input.
// 4. It reads an inverting arc at the slew of the wrong edge.
// Later versions of its source take the mean of the edges, normalise the weights and follow the
// inversion. So each energy is taken from its debug trace, and weighted by our rules. That checks the
// tables, loads and slews independently; the weights are held against a count over states and small
// cases with known answers. Switching power leaves out the inputs and the clock, as OpenSTA's does.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { sum } from '../../generators/numbers/integers.ts';
import { Random } from '../../generators/numbers/random.ts';
import { namesIn } from '../liberty/expression.ts';
import { readLibrary } from '../liberty/read.ts';
import { findLibrary } from '../measure/cells/library-file.ts';
import { loadTarget } from '../targets.ts';
import { findOpenSta } from '../tools/opensta.ts';
import { circuitOf } from './circuit.ts';
import { pinsOf, wiringOf } from './instances.ts';
import { EDGES, loadsOf, outputRegister } from './loads.ts';
import { breakdownOf, runnableOf, totalOf } from './power.ts';
import { timingOf } from './timing.ts';

const ACTIVITY = 0.3;
const CLOCK_MHZ = 25;
const CLOCK = 2;
const INPUTS = Array.from({ length: 12 }, (_, bit) => 3 + bit);

const sta = await findOpenSta();
const packaged = async (name) => (await findLibrary(loadTarget(name)))?.library;
function given(file) {
  const path = join(process.env.SHIFTADD_LIBERTY ?? '', file);
  return process.env.SHIFTADD_LIBERTY && existsSync(path) ? readLibrary(path) : undefined;
}
const LIBRARIES = [
  { name: 'osu018', library: await packaged('osu018') },
  { name: 'sky130', library: given('sky130hd_tt.lib.gz') },
  { name: 'sg13g2', library: given('sg13g2_typ.lib.gz') },
];

function isPlain(cell) {
  const outputs = pinsOf(cell, 'output');
  return (
    !(cell.special || cell.opaque || cell.latch || cell.name.includes('lpflow')) &&
    (cell.flipFlop === null || cell.flipFlop.clock.kind === 'name') &&
    outputs.length > 0 &&
    outputs.every(
      (pin) => pin.function && namesIn(pin.function).length > 0 && pin.threeState === null,
    )
  );
}

/** Each plain cell at least once, on different nets a few levels deep. Clear and preset are inputs. */
function randomModule(library, random) {
  const kinds = [...library.cells.values()].filter(isPlain);
  const chosen = random.shuffled(kinds.length < 50 ? [...kinds, ...kinds, ...kinds] : kinds);
  const nets = [...INPUTS];
  const cells = {};
  for (const [index, cell] of chosen.entries()) {
    const { clock, clear, preset } = cell.flipFlop ?? {};
    const prompt = [clear, preset].flatMap((each) => (each ? namesIn(each) : []));
    const [ports, inner] = [random.shuffled(INPUTS), random.shuffled(nets.slice(INPUTS.length))];
    const connections = {};
    for (const { name } of pinsOf(cell, 'input')) {
      const net = prompt.includes(name) ? ports.pop() : (inner.pop() ?? ports.pop());
      connections[name] = [name === clock?.name ? CLOCK : net];
    }
    for (const { name } of pinsOf(cell, 'output')) {
      nets.push(nets.at(-1) + 1);
      connections[name] = [nets.at(-1)];
    }
    cells[`u${index}`] = { type: cell.name, connections };
  }
  const outputs = nets.slice(INPUTS.length).filter(() => random.chance(0.3));
  return {
    ports: { clk: { bits: [CLOCK] }, x: { bits: INPUTS }, y: { bits: outputs } },
    cells,
    nets,
  };
}

/** With the registers that the outputs are taken to feed. */
function verilogOf({ ports, cells, nets }, library) {
  const list = (numbers) => numbers.map((net) => `n${net}`).join(', ');
  const instances = Object.entries(cells).map(([name, { type, connections }]) => {
    const pins = Object.entries(connections).map(([pin, [net]]) => `.${pin}(n${net})`);
    return `${type} ${name} (${pins.join(', ')});`;
  });
  const { cell, pin } = outputRegister(library);
  const registers = ports.y.bits.map((net) => `${cell.name} r${net} (.${pin.name}(n${net}));`);
  return `module top (${list([CLOCK, ...INPUTS])});
    input ${list([CLOCK, ...INPUTS])}; wire ${list(nets.slice(INPUTS.length))};
    ${[...instances, ...registers].join('\n')}
    endmodule\n`;
}

// Facts go to a file, as the log is for the tracing of each energy table that OpenSTA reads. It
// reads a table at the slew of the output's edge even where the input's is the opposite one, so
// the power is traced a second time, with the two slews of every input pin exchanged.
const REPORT = `
  set facts [open facts.txt w]
  set corner [sta::cmd_corner]
  proc slew {pin edge} { expr {1e9 * [lindex [[lindex [$pin vertices] 0] slews $edge] end]} }
  foreach net [get_nets *] {
    foreach edge {rise fall} {
      puts $facts "load [get_name $net] $edge = [$net capacitance $edge $corner max]"
    }
  }
  foreach pin [get_pins u*/*] {
    if {[llength [$pin vertices]] == 0} continue
    set slews($pin) [list [slew $pin rise] [slew $pin fall]]
    puts $facts "slew [get_full_name $pin] = $slews($pin)"
    if {![$pin is_driver]} continue
    foreach edge [get_timing_edges -to $pin] {
      set arcs [$edge timing_arc_iterator]
      while {[$arcs has_next]} {
        set arc [$arcs next]
        set path "[get_full_name [$edge from_pin]] [get_full_name $pin] [$arc to_trans]"
        set kind [expr {[$edge cond] eq "" ? "delay" : "conditional"}]
        puts $facts "$kind $path = [lindex [$edge arc_delays $arc] end]"
      }
      $arcs finish
    }
  }
  proc report {name} {
    foreach cell [get_cells u*] {
      puts $::facts "$name [get_name $cell] = [sta::instance_power $cell $::corner]"
    }
  }
  report power
  sta::set_debug power 3
  report traced
  foreach pin [array names slews] {
    if {[$pin is_driver]} continue
    set_assigned_transition -rise [lindex $slews($pin) 1] $pin
    set_assigned_transition -fall [lindex $slews($pin) 0] $pin
  }
  report exchanged
  close $facts`;

function append(map, key, values) {
  map.set(key, [...(map.get(key) ?? []), ...values]);
}

/** In SI units, but for slews. `energies` has each pin's rise and fall values, group by group. */
async function askOpenSta(library, module) {
  const commands = [
    'read_liberty cells.lib; read_verilog top.v; link_design top',
    'set sta_preset_clear_arcs_enabled 1',
    `create_clock -name clock -period ${1000 / CLOCK_MHZ} n${CLOCK}`,
    `set_input_delay 0 -clock clock {${INPUTS.map((net) => `n${net}`).join(' ')}}`,
    `set_power_activity -global -activity ${ACTIVITY}`,
    REPORT,
  ];
  // OpenSTA would guess at wires, take the top of a range of capacitances where power needs the
  // typical value, and ignore an energy table that serves both edges.
  const text = library.parts[0].text
    .replace(/((rise|fall)_capacitance_range|default_wire_load(_selection)?\b).*/g, '')
    .replace(/\bpower *(\(\w+\) *\{[^}]*\})/g, 'rise_power $1 fall_power $1');
  const sources = { 'cells.lib': text, 'top.v': verilogOf(module, library) };
  const { files, log } = await sta.run(commands, sources);
  const [facts, energies] = [new Map(), new Map()];
  for (const [, key, values] of files['facts.txt'].matchAll(/^(.*) = (.*)$/gm)) {
    append(facts, key, values.split(' ').map(Number));
  }
  for (const trace of log.split('power: internal ').slice(1)) {
    const values = [...trace.matchAll(/energy = +(\S+)/g)].map(([, joules]) => Number(joules));
    append(energies, trace.split(' ')[0], values);
  }
  return { facts, energies };
}

/**
 * The energies that a pin's transitions cost with equal chance, found state by state from those
 * that OpenSTA read. Each is [rise, fall, weight].
 */
function casesOf({ cell, logic }, pin, traced) {
  const bit = (table, state) => (table >> BigInt(state)) & 1n;
  const states = Array.from({ length: 2 ** logic.variables.length }, (_, state) => state);
  const read = (related, state, exchanged) => {
    const groups = pin.powers.filter((group) => group.relatedPin === related);
    const group =
      groups.find(({ when }) => when && bit(logic.statesWhere(when), state)) ??
      groups.find(({ when }) => !when);
    const at = 2 * (pin.powers.indexOf(group) + (exchanged ? pin.powers.length : 0));
    return group && traced.slice(at, at + 2);
  };
  if (pin.direction === 'input')
    return states.map((state) => [...(read(null, state) ?? [0, 0]), 1]);

  const output = logic.valueOf(pin.name);
  return logic.variables.flatMap((variable, index) => {
    const clocked = variable === cell.flipFlop?.state;
    const changing = states.filter(
      (state) => bit(output, state) !== bit(output, state ^ (1 << index)),
    );
    const known = changing.flatMap((state) => {
      const inverting = Number(bit(output, state)) !== ((state >> index) & 1);
      const energies = read(clocked ? cell.flipFlop.clock.name : variable, state, inverting);
      return energies ? [energies] : [];
    });
    const weight = ((clocked ? 2 : ACTIVITY) * changing.length) / known.length;
    return known.map((energies) => [...energies, weight]);
  });
}

/** Lists the first that differ by more than OpenSTA's single precision explains. */
function mismatches(pairs) {
  expect(pairs.length).toBeGreaterThan(5);
  const wrong = pairs.filter(([, ours, theirs, slack = 1e-4 * Math.abs(theirs) + 1e-15]) => {
    return !(Math.abs(ours - theirs) <= slack);
  });
  return wrong.slice(0, 10).map(([what, ours, theirs]) => `${what}: ${ours}, not ${theirs}`);
}

// The tracing, and the faults that it works around, are those of Debian's OpenSTA.
describe.for(LIBRARIES)('against OpenSTA 2.0 on $name', ({ library }) => {
  const absent = library === undefined || !sta?.version.startsWith('2.0.');
  const test = it.skipIf(absent);
  let circuit, timing, runnable, ours, facts, energies;
  const uniform = () => new Float64Array(runnable.netlist.netCount).fill(ACTIVITY);
  const reported = ({ name }, pass = 'power') => {
    const [internal, switching, leakage] = facts.get(`${pass} ${name}`).map((watts) => 1e3 * watts);
    return { internal, switching, leakage };
  };
  const compare = (kind, wanted = () => true, expected = (part) => reported(part)[kind]) => {
    const pairs = circuit.parts.flatMap((part, index) =>
      wanted(part.cell) ? [[part.cell.name, ours.parts[index][kind], expected(part)]] : [],
    );
    return mismatches(pairs);
  };

  beforeAll(async () => {
    if (absent) return;
    const module = randomModule(library, new Random(1));
    const design = { clock: 'clk', inputs: [{ name: 'x' }], outputs: [{ name: 'y' }] };
    runnable = runnableOf(module, design, library);
    circuit = circuitOf(wiringOf(module, design, library));
    timing = timingOf(circuit, loadsOf(circuit, library));
    ours = breakdownOf(circuit, timing, library.voltage, uniform(), CLOCK_MHZ);
    ({ facts, energies } = await askOpenSta(library, module));
  });

  test('every pin has the same slews', () => {
    const pairs = circuit.parts.flatMap(({ name, cell, nets }) =>
      Object.entries(nets).flatMap(([pin, net]) =>
        EDGES.map((edge, index) => {
          const theirs = facts.get(`slew ${name}/${pin}`)[index];
          return [`${cell.name}/${pin} ${edge}`, timing.slews[edge][net], theirs];
        }),
      ),
    );
    expect(mismatches(pairs)).toEqual([]);
  });

  test('every delay is the mean of the arcs that OpenSTA finds', () => {
    const pairs = circuit.parts.flatMap(({ name, cell, nets }) =>
      pinsOf(cell, 'output').flatMap((output) => {
        const lookup = runnable.netlist.lookups.find((each) => each.output === nets[output.name]);
        return lookup.inputs.flatMap((net, index) => {
          const input = Object.keys(nets).find((pin) => nets[pin] === net);
          const path = `${name}/${input ?? cell.flipFlop.clock.name} ${name}/${output.name}`;
          return Object.entries({ rise: '^', fall: 'v' }).flatMap(([edge, sign]) => {
            const arcs =
              facts.get(`conditional ${path} ${sign}`) ?? facts.get(`delay ${path} ${sign}`);
            if (arcs === undefined && cell.flipFlop && input) return [];
            const theirs = sum(arcs.map((seconds) => Math.max(0, 1e9 * seconds))) / arcs.length;
            return [[`${cell.name} ${path} ${edge}`, lookup.delays[index][edge], theirs]];
          });
        });
      }),
    );
    expect(mismatches(pairs)).toEqual([]);
  });

  test('every cell has the same switching power', () => {
    expect(compare('switching')).toEqual([]);
  });

  test('the inputs and the clock, which OpenSTA leaves out, switch the loads that it finds', () => {
    const farads = (net) => Math.max(...EDGES.map((edge) => facts.get(`load n${net} ${edge}`)[0]));
    const switched = 2 * farads(CLOCK) + ACTIVITY * sum(INPUTS.map(farads));
    const watts = 0.5 * switched * library.voltage ** 2 * CLOCK_MHZ * 1e6;
    expect(ours.ports / (1e3 * watts)).toBeCloseTo(1, 4);
    expect(runnable.power(uniform(), CLOCK_MHZ)).toEqual(totalOf(ours));
  });

  test('every cell leaks the same', () => {
    expect(compare('leakage')).toEqual([]);
  });

  test('OpenSTA charges a buffer both edges for each transition, and so gives twice the power', () => {
    const isBuffer = ({ pins }) =>
      pins.length === 2 && pins.some((pin) => pin.function?.kind === 'name');
    expect(compare('internal', isBuffer, (part) => reported(part).internal / 2)).toEqual([]);
  });

  test('every cell has the internal power of the energies that OpenSTA reads', () => {
    const pairs = circuit.parts.map((part, index) => {
      const terms = part.cell.pins.flatMap((pin) => {
        if (pin.powers.length === 0) return [];
        const cases = casesOf(part, pin, energies.get(`${part.name}/${pin.name}`));
        const perSecond = (part.nets[pin.name] === CLOCK ? 2 : ACTIVITY) * CLOCK_MHZ * 1e6;
        const scale = (1e3 * perSecond) / 2 / sum(cases.map(([, , weight]) => weight));
        return cases.flatMap(([rise, fall, weight]) => [
          rise * weight * scale,
          fall * weight * scale,
        ]);
      });
      // The trace has three digits.
      const slack = 0.005 * sum(terms.map(Math.abs));
      return [part.cell.name, ours.parts[index].internal, sum(terms), slack];
    });
    expect(mismatches(pairs)).toEqual([]);
  });
});
