#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { algorithmsCommand } from './commands/algorithms.ts';
import { benchCommand } from './commands/bench.ts';
import { blockCommand } from './commands/block.ts';
import { checkCommand } from './commands/check.ts';
import { compareCommand } from './commands/compare.ts';
import { doctorCommand } from './commands/doctor.ts';
import { firCommand } from './commands/fir.ts';
import { measureCommand } from './commands/measure.ts';
import { reportCommand } from './commands/report.ts';
import { rewriteCommand } from './commands/rewrite.ts';
import { setupCommand } from './commands/setup.ts';
import { solveCommand } from './commands/solve.ts';
import { tapsCommand } from './commands/taps.ts';
import { targetsCommand } from './commands/targets.ts';
import { runToExit } from './exit.ts';

const COMMANDS = [
  firCommand,
  blockCommand,
  solveCommand,
  tapsCommand,
  measureCommand,
  rewriteCommand,
  compareCommand,
  benchCommand,
  checkCommand,
  reportCommand,
  algorithmsCommand,
  targetsCommand,
  doctorCommand,
  setupCommand,
];

const manifest = createRequire(import.meta.url)('shiftadd/package.json') as {
  description: string;
  version: string;
};

function oneLine(message: string): string {
  const cause = message
    .replace(/^error: /, '')
    .replaceAll('\n', ' ')
    .trim()
    .replace(/\.$/, '');
  return `shiftadd: ${cause}; see --help.\n`;
}

const program = new Command('shiftadd')
  .description(manifest.description)
  .version(manifest.version)
  .configureOutput({ outputError: (message, write) => write(oneLine(message)) })
  .exitOverride();
for (const command of COMMANDS) program.addCommand(command.copyInheritedSettings(program));

await runToExit(() => program.parseAsync());
