import { Command, type Option } from 'commander';

/** Each is the `command` of the file of its name in commands/. */
export const DESCRIPTIONS = {
  fir: 'a filter as HDL',
  block: 'a multiplier block as HDL: one constant, many, a matrix, or time slots',
  solve: 'the adder graph alone: equations, JSON or a drawing',
  taps: 'the integer taps that fir would use, with their frequency response',
  measure: 'area, delay and power of any Verilog design',
  rewrite: 'replace the constant multiplications in any design',
  compare: 'one filter or block in several designs, measured side by side',
  bench: 'run an experiment',
  check: 'hold an experiment against its baseline',
  report: 'results as an HTML page, LaTeX or CSV tables, and SVG charts',
  algorithms: 'the algorithms, and what each serves',
  targets: 'what --target can name',
  doctor: 'which tools are installed',
  setup: 'install the missing tools into a user cache, without root',
} as const;

/** A subcommand with its options, --json, and an example in its help. */
export function defineCommand(
  name: keyof typeof DESCRIPTIONS,
  example: string,
  options: readonly Option[] = [],
): Command {
  const command = new Command(name).description(DESCRIPTIONS[name]);
  for (const option of options) command.addOption(option);
  return command
    .option('--json', 'print one JSON document')
    .addHelpText('after', `\nExample:\n  shiftadd ${example}`);
}

export const FILE_HELP = 'a file of numbers, or - for standard input';
