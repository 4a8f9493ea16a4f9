// The figures in nextpnr's report. One that lacks them is a failure, and never a design without figures.
import { z } from 'zod';
import { ToolError } from '../../errors.ts';
import type { ToolRun } from '../../tools/tool.ts';
import type { ReportedPath } from './reported-path.ts';

export const REPORT_FILE = 'report.json';

/** How nextpnr says that there is nothing to time. */
const NO_PATHS = /No Fmax available|No clocks found/i;

const packingSchema = z.object({
  utilization: z.object({ ICESTORM_LC: z.object({ used: z.int().positive() }) }),
});

const pathSchema = z.object({
  from: z.string(),
  to: z.string(),
  path: z.array(
    z.object({ delay: z.number(), net: z.string().optional(), to: z.object({ cell: z.string() }) }),
  ),
});

const timingSchema = z.object({
  fmax: z.record(z.string(), z.object({ achieved: z.number().positive() })),
  // The path only explains the figure, and other versions may write it otherwise.
  critical_paths: z.array(pathSchema).catch([]),
});

function lacking(figure: string, log: string): ToolError {
  return new ToolError(
    `nextpnr reported no error, but its report has no ${figure}; check that it is a working nextpnr-ice40.`,
    log,
  );
}

function read<Report>(schema: z.ZodType<Report>, figure: string, { files, log }: ToolRun): Report {
  if (files[REPORT_FILE] === undefined) throw new ToolError('nextpnr wrote no report.', log);
  try {
    return schema.parse(JSON.parse(files[REPORT_FILE]));
  } catch {
    throw lacking(figure, log);
  }
}

export function logicCellsIn(run: ToolRun): number {
  return read(packingSchema, 'count of logic cells', run).utilization.ICESTORM_LC.used;
}

/** Fmax is null where there is no path between registers. */
export function timingIn(run: ToolRun): { fmaxMhz: number | null; paths: ReportedPath[] } {
  const { fmax, critical_paths: paths } = read(timingSchema, 'Fmax', run);
  const achieved = Object.values(fmax).map((clock) => clock.achieved);
  if (achieved.length > 0) return { fmaxMhz: Math.min(...achieved), paths };
  if (NO_PATHS.test(run.log)) return { fmaxMhz: null, paths };
  throw lacking('Fmax', run.log);
}
