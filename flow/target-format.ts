// A target's file: what area means, and how it is measured.
import { z } from 'zod';
import { FREE_INVERSIONS } from '../generators/cost/bits.ts';
import { DELAY_STEPS } from '../generators/cost/delays.ts';
import { InputError } from '../generators/errors.ts';
import { OPTIONS } from '../generators/options/table.ts';

const weight = z.number().nonnegative();

/** For each bit of the operators of a time-multiplexed block. */
const multiplexed = z
  .strictObject({ add: weight, sub: weight, addsub: weight, muxInput: weight, muxBase: z.number() })
  .optional();

const costSchema = z.discriminatedUnion('model', [
  z.strictObject({
    model: z.literal('bits'),
    unit: z.enum(['estimated LUTs', 'µm²']),
    freeInversion: z.enum(FREE_INVERSIONS),
    fullBit: z.number().positive(),
    halfBit: weight,
    adderEnds: z.number(),
    inverter: weight,
    flipFlop: weight,
    flipFlopControl: weight,
    shiftRegister: weight,
    invertedShare: weight.max(1),
    copiesLogic: z.boolean().optional(),
    logicCells: z.strictObject({ adderEnds: z.number() }).optional(),
    delays: z.record(z.enum([...DELAY_STEPS, 'margin']), weight).optional(),
    multiplexed,
  }),
  z.strictObject({ model: z.literal('luts'), adderBit: weight, invertedBit: weight }),
  z.strictObject({
    model: z.literal('gates'),
    fullAdder: weight,
    halfAdder: weight,
    halfAdderWithOne: weight,
    inverter: weight,
    flipFlop: weight,
    multiplexed,
  }),
]);

export type Cost = z.infer<typeof costSchema>;

/** Goes on a tool's command line. */
const word = z.string().regex(/^[a-z0-9]+$/);

const port = z.int().min(2);

const dspSchema = z
  .strictObject({
    widePort: port,
    narrowPort: port,
    slicePort: port,
    signedOnly: z.boolean(),
    leastProductWidth: z.int().nonnegative(),
  })
  .refine(
    ({ widePort, narrowPort, slicePort }) => Math.max(narrowPort, slicePort) <= widePort,
    'neither narrowPort nor slicePort may exceed widePort',
  );

/** How many a device has, the bits of each, and the most that it reads and writes at once. */
const blockRams = z
  .strictObject({ count: z.int().positive(), bits: z.int().positive(), widest: z.int().positive() })
  .optional();

const common = {
  format: z.literal(1),
  description: z.string(),
  cost: costSchema,
  dsp: dspSchema.optional(),
};

const targetSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    ...common,
    kind: z.literal('ice40'),
    device: word,
    package: word,
    capacity: z.strictObject({
      logicCells: z.int().positive(),
      dsps: z.int().positive().optional(),
      blockRams,
    }),
  }),
  z.strictObject({
    ...common,
    kind: z.literal('fpga'),
    family: word,
    device: z.string(),
    capacity: z.strictObject({ luts: z.int().positive(), dsps: z.int().nonnegative(), blockRams }),
  }),
  z.strictObject({
    ...common,
    kind: z.literal('cells'),
    liberty: z.strictObject({
      path: z.string(),
      /** The other files of a library that is split over several. */
      morePaths: z.array(z.string()).optional(),
      debianPackage: z.string().optional(),
      /** The true areas of the cells that the file gets wrong. */
      areas: z.record(z.string().regex(/^\w+$/), z.number().positive()).optional(),
    }),
  }),
  z.strictObject({ ...common, kind: z.literal('cost-table') }),
]);

export const DEFAULT_TARGET = OPTIONS.target.default;

export type Target = z.infer<typeof targetSchema> & { readonly name: string };
export type Ice40Target = Extract<Target, { kind: 'ice40' }>;
export type FpgaTarget = Extract<Target, { kind: 'fpga' }>;
export type CellTarget = Extract<Target, { kind: 'cells' }>;
export type MeasurableTarget = Exclude<Target, { kind: 'cost-table' }>;

export function parseTarget(name: string, text: string): Target {
  try {
    return { ...targetSchema.parse(JSON.parse(text)), name };
  } catch (error) {
    const fault =
      error instanceof z.ZodError
        ? [...error.issues[0].path, error.issues[0].message].join(': ')
        : 'it is not JSON';
    throw new InputError(
      `Target ${name} is not valid (${fault}); correct libs/targets/${name}.json.`,
    );
  }
}
