// What must be known of a design that shiftadd did not generate: its ports, and which is the clock.
import { InputError, listChoices } from '../../generators/errors.ts';
import { ToolError } from '../errors.ts';
import { type HdlDesign, type Port, type RunOptions, sourceFiles } from '../hdl-design.ts';
import { CLOCK_PINS, type Module, portsOf } from '../tools/yosys-json.ts';
import { FLATTEN_ALL, synthesise } from '../tools/yosys.ts';

export interface ForeignSources {
  readonly top: string;
  readonly files: Record<string, string>;
  /** Needed only where the registers have several. */
  readonly clock?: string;
}

/** Yosys's complaint about the sources, in the user's own file names. */
function asInputError(error: unknown, design: HdlDesign): unknown {
  if (!(error instanceof ToolError) || !/\bERROR:/.test(error.log)) return error;
  const given = Object.keys(design.files);
  const cause = Object.keys(sourceFiles(design)).reduce(
    (message, name, index) => message.replaceAll(name, () => given[index]),
    error.message.replace(/^Yosys failed: /, '').replace('ERROR: ', ''),
  );
  return new InputError(`Yosys cannot read ${design.top}: ${cause}`);
}

function clockPorts({ ports, cells }: Module): string[] {
  const clocks = new Set(
    Object.values(cells).flatMap(({ connections }) =>
      CLOCK_PINS.flatMap((pin) => connections[pin] ?? []),
    ),
  );
  return Object.keys(ports).filter((name) => {
    const { direction, bits } = ports[name];
    return direction === 'input' && bits.length === 1 && clocks.has(bits[0]);
  });
}

function chooseClock(module: Module, { top, clock }: ForeignSources): string | null {
  const found = clockPorts(module);
  if (clock === undefined) {
    if (found.length <= 1) return found[0] ?? null;
    throw new InputError(`${top} has several clocks; give --clock ${listChoices(found)}.`);
  }
  const port = Object.hasOwn(module.ports, clock) ? module.ports[clock] : undefined;
  if (port?.direction === 'input' && port.bits.length === 1) return clock;
  throw new InputError(`--clock ${clock} is no one-bit input of ${top}; check its name.`);
}

export async function inspect(sources: ForeignSources, options: RunOptions): Promise<HdlDesign> {
  const { top, files } = sources;
  const unknown: HdlDesign = { top, files, clock: null, inputs: [], outputs: [] };
  const commands = [`hierarchy -check -top ${top}`, 'proc', ...FLATTEN_ALL, 'opt_clean'];
  const { module } = await synthesise(unknown, commands, options).catch((error: unknown) => {
    throw asInputError(error, unknown);
  });
  const clock = chooseClock(module, sources);
  const dataPorts = (direction: string): Port[] =>
    portsOf(module, direction).filter(({ name }) => name !== clock);
  const [bidirectional] = dataPorts('inout');
  if (bidirectional) {
    throw new InputError(
      `${top} has the inout port ${bidirectional.name}, which cannot be timed; measure the module inside its pads.`,
    );
  }
  if (dataPorts('output').length === 0) {
    throw new InputError(`${top} has no output, so synthesis would leave nothing; check --top.`);
  }
  return { top, files, clock, inputs: dataPorts('input'), outputs: dataPorts('output') };
}
