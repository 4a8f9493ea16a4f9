// Multiply-accumulate units, each with a memory of its steps and its own copies of the samples. In
// successive cycles a step is fetched, its samples are read, added, multiplied and accumulated.
import { bitsOf } from '../../circuit/arithmetic.ts';
import type { CircuitBuilder } from '../../circuit/circuit.ts';
import {
  binary,
  BIT,
  concat,
  constant,
  type Expression,
  multiply,
  not,
  ram,
  rom,
  select,
  type Signal,
  slice,
  unsigned,
} from '../../circuit/expression.ts';
import { inRows } from '../../collections.ts';
import {
  type Dataflow,
  type FlowNode,
  HEADINGS,
  type MultiplyAccumulate,
} from '../../dataflow/dataflow.ts';
import type { MacProgram, MacStep } from '../../dataflow/mac-program.ts';
import { declareInputs, driveOutputs, portsOf, type Timing } from '../../interfaces/ports.ts';
import { formatOfRange, hullOf, type WordFormat } from '../../numbers/range.ts';
import { buildMacControl, type MacControl } from './mac-control.ts';

interface Product {
  readonly word: Signal;
  /** Its sample came after the reset. */
  readonly counts: Signal;
}

function extendedTo(width: number, signal: Signal): Expression {
  return bitsOf({ signal, shift: 0 }, 0, width);
}

/** What the multiplier takes of the samples. */
export function operandFormat({ pairs }: MacProgram, { width, signed }: WordFormat): WordFormat {
  return pairs
    ? { width: width + 1, signed: signed || pairs === 'antisymmetric' }
    : { width, signed };
}

class MacUnits {
  private readonly builder: CircuitBuilder;
  private readonly program: MacProgram;
  private readonly control: MacControl;
  private readonly input: Signal;
  private readonly total: WordFormat;

  constructor(
    builder: CircuitBuilder,
    program: MacProgram,
    control: MacControl,
    input: Signal,
    total: WordFormat,
  ) {
    this.builder = builder;
    this.program = program;
    this.control = control;
    this.input = input;
    this.total = total;
  }

  /** A single unit's product may be junk where it does not count, since it is then not added. */
  product(unit: number): Product {
    const { builder, program, total } = this;
    const name = (stem: string): string => (program.units > 1 ? `${stem}${unit}` : stem);
    const backBy = (age = 0): bigint => BigInt(age * program.rates.channels + 1);
    const address = unsigned(this.control.newest.width);
    const steps = program.phases.flat().map((cycle) => cycle[unit]);
    const tapFormat = formatOfRange(
      hullOf(steps.map(({ constant: tap }) => ({ min: tap, max: tap }))),
    );
    // A tap is needed a cycle after its sample's address, so it stands with the next step.
    let tap = this.table(name('tap'), tapFormat, unit, (step) => step.constant, 1);
    let { word, counts } = this.sample(
      name('sample'),
      this.table(name('back'), address, unit, ({ age }) => backBy(age)),
    );
    if (program.pairs) {
      const hasMirror = this.table(name('has_mirror'), BIT, unit, (step) =>
        BigInt(step.mirrorAge !== undefined),
      );
      const back = this.table(name('mirror_back'), address, unit, (step) => backBy(step.mirrorAge));
      word = this.preAdded(name('pair'), word, this.sample(name('mirror'), back, hasMirror));
      counts = builder.register(`${name('pair')}_counts`, counts);
      tap = builder.register(`${name('tap')}_r1`, tap);
    }
    const format = {
      width: Math.min(word.width + tap.width, total.width),
      signed: word.signed || tap.signed,
    };
    const [left, right] = [word, tap].map((factor) => extendedTo(format.width, factor));
    const value = builder.wire(
      `${name('product')}_next`,
      format,
      multiply(left, right, format.signed),
    );
    // Yosys can put the register behind a product into two iCE40 DSP blocks, and lose a multiplier.
    const controls = program.units > 1 ? { reset: not(slice(counts)) } : {};
    return { word: builder.register(name('product'), value, controls, 'wire'), counts };
  }

  /** A field of the unit's steps, a cycle after the step's number. */
  private table(
    name: string,
    format: WordFormat,
    unit: number,
    fieldOf: (step: MacStep) => bigint,
    lag = 0,
  ): Signal {
    const { count, phase } = this.control;
    const contents = this.program.phases.flatMap((cycles) =>
      Array.from({ length: 2 ** count!.width }, (_, at) => {
        const step = cycles[at - lag]?.[unit];
        return step ? fieldOf(step) : 0n;
      }),
    );
    const address = concat(...(phase ? [slice(phase)] : []), slice(count!));
    return this.builder.store(name, format, rom(address, contents, format.width));
  }

  private sample(name: string, back: Signal, isWanted?: Signal): Product {
    const { builder, input } = this;
    const { newest, writing, takes, isFull } = this.control;
    const [first, second] = [newest, slice(back)].map((bits) => concat(constant(0n, 1), bits));
    const place = builder.wire(
      `${name}_place`,
      unsigned(first.width),
      binary('subtract', first, second),
    );
    const isKnown = binary('or', isFull, not(slice(place, back.width)));
    const counts = builder.store(
      `${name}_counts`,
      BIT,
      isWanted ? binary('and', isKnown, slice(isWanted)) : isKnown,
    );
    const access = ram(slice(place, 0, back.width), {
      address: writing,
      data: slice(input),
      enable: takes,
    });
    return { word: builder.store(name, input, access), counts };
  }

  private preAdded(name: string, word: Signal, mirror: Product): Signal {
    const { builder, program } = this;
    const format = operandFormat(program, word);
    const known = select(slice(mirror.counts), slice(mirror.word), constant(0n, word.width));
    const other = builder.wire(`${mirror.word.name}_known`, word, known);
    const [first, second] = [word, other].map((operand) => extendedTo(format.width, operand));
    return builder.store(
      name,
      format,
      binary(program.pairs === 'symmetric' ? 'add' : 'subtract', first, second),
    );
  }
}

/** A level of registered adders for each doubling. */
function sumOf(
  builder: CircuitBuilder,
  words: Signal[],
  total: WordFormat,
  levels = 0,
): { word: Signal; levels: number } {
  if (words.length === 1) return { word: words[0], levels };
  const sums = inRows(words, 2).map(([a, b], at) => {
    const name = `products${levels + 1}_${at}`;
    if (!b) return builder.register(name, a);
    const signed = a.signed || b.signed;
    const width = Math.min(
      Math.max(a.width, b.width) + (a.signed === b.signed ? 1 : 2),
      total.width,
    );
    return builder.store(
      name,
      { width, signed },
      binary('add', extendedTo(width, a), extendedTo(width, b)),
    );
  });
  return sumOf(builder, sums, total, levels + 1);
}

export function lowerToMacs(builder: CircuitBuilder, flow: Dataflow): Timing {
  const ports = portsOf(flow);
  const { program, initial, range } = flow.nodes.at(-1) as FlowNode & MultiplyAccumulate;
  const reset = slice(builder.input('rst', BIT));
  const valid = slice(builder.input('in_valid', BIT));
  const [input] = declareInputs(builder, ports);
  const cycles = program.phases[0].length;
  builder.heading(`Control: a result takes ${cycles} steps`);
  const control = buildMacControl(builder, program, { reset, valid });

  builder.heading(HEADINGS.mac);
  const total = formatOfRange(range);
  const units = new MacUnits(builder, program, control, input, total);
  const products = Array.from({ length: program.units }, (_, unit) => units.product(unit));
  const { word, levels } = sumOf(
    builder,
    products.map((product) => product.word),
    total,
  );
  const depth = 3 + Number(program.pairs !== undefined) + levels;
  let adds = builder.wire('adds', BIT, not(control.ends));
  for (let stage = 1; stage <= depth; stage++)
    adds = builder.register(`adds_r${stage}`, adds, { reset });
  const added = builder.register('added', adds, { reset });
  const enable =
    program.units > 1 ? undefined : slice(builder.register('product_counts', products[0].counts));
  const sum = builder.declareRegister('total', total);
  const next = binary('add', slice(sum), extendedTo(total.width, word));
  builder.feed(sum, next, { enable, reset: not(slice(adds)), resetValue: initial });

  builder.heading(HEADINGS.output);
  builder.output('in_ready', BIT, binary('and', control.isReady, not(reset)));
  builder.output('out_valid', BIT, binary('and', slice(added), not(slice(adds))));
  driveOutputs(builder, ports, [{ signal: sum, shift: 0 }]);
  const { interval, spacing } = program;
  return { latency: control.latency + cycles + depth, interval, spacing };
}
