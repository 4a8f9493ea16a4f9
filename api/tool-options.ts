import { z } from 'zod';
import type { RunOptions } from '../flow/hdl-design.ts';
import type { ToolOptions } from './tool-types.ts';

export const TOOL_OPTIONS = {
  yosys: z.string().optional(),
  nextpnr: z.string().optional(),
  toolTimeout: z.number().positive().optional(),
  signal: z.instanceof(AbortSignal).optional(),
};

export function runOptionsOf({ yosys, nextpnr, toolTimeout, signal }: ToolOptions): RunOptions {
  return { native: { yosys, nextpnr }, timeoutSeconds: toolTimeout, signal };
}
