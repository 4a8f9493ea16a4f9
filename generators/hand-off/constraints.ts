// The clock, as each family's tools want it stated.
import type { Design } from '../design.ts';

/** Tools that read no SDC. */
export type ConstraintFormat = 'pcf' | 'lpf' | 'xdc' | 'ucf';

function sdcLines({ circuit: { clock }, timing }: Design): string[] {
  // Rounding the period up would ask for a slower clock.
  const period = (Math.floor(1e6 / timing!.freqMhz) / 1000).toFixed(3);
  if (!clock) return [`set_max_delay ${period} -from [all_inputs] -to [all_outputs]`];
  return [`create_clock -name ${clock.name} -period ${period} [get_ports ${clock.name}]`];
}

const LINES: Record<ConstraintFormat, (design: Design, clock: string, mhz: number) => string[]> = {
  xdc: sdcLines,
  pcf: (_, clock, mhz) => [`set_frequency ${clock} ${mhz}`],
  lpf: (_, clock, mhz) => [`FREQUENCY PORT "${clock}" ${mhz} MHZ;`],
  ucf: (_, clock, mhz) => [
    `NET "${clock}" TNM_NET = "${clock}";`,
    `TIMESPEC "TS_${clock}" = PERIOD "${clock}" ${mhz} MHz HIGH 50%;`,
  ],
};

/** SDC always, and the family's own format where the design has a clock. By file name. */
export function constraintFiles(design: Design, format?: ConstraintFormat): Record<string, string> {
  const { name, clock } = design.circuit;
  const { freqMhz } = design.timing!;
  const comment = `# ${name} was built for ${freqMhz} MHz. Pins and delays outside it are yours to add.`;
  const file = (lines: string[]): string => [comment, ...lines, ''].join('\n');
  return {
    [`${name}.sdc`]: file(sdcLines(design)),
    ...(format &&
      clock && { [`${name}.${format}`]: file(LINES[format](design, clock.name, freqMhz)) }),
  };
}
