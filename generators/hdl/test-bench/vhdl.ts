import type { Circuit } from '../../circuit/circuit.ts';
import type { Signal } from '../../circuit/expression.ts';
import { isScalar } from '../vhdl-expression.ts';
import { portType } from '../vhdl.ts';
import { type BenchPlan, benchHeader, SHOWN_MISMATCHES } from './plan.ts';
import { type BoundedWord, CLOSING_WORD } from './vectors.ts';

/** What the bench takes from libraries, beyond what a design does. */
export const VHDL_BENCH_NAMES = `textio text line string natural positive file_open file_open_status
read_mode open_ok endfile readline read hread write writeline output to_string to_hstring failure ns`;

function printDrive(port: Signal): string {
  return `      ${port.name} <= next_word(${port.width})${isScalar(port) ? '(0)' : ''};`;
}

function printCheck(port: Signal): string {
  const found = isScalar(port) ? `(0 => ${port.name})` : port.name;
  return `      check(cycle, "${port.name}", ${found}, next_word(${port.width}));`;
}

function printBoundCheck({ name, port, low, width }: BoundedWord, { outputs }: Circuit): string {
  const output = outputs.find((each) => each.name === port)!;
  const found = isScalar(output) ? `(0 => ${port})` : `${port}(${low + width - 1} downto ${low})`;
  return `      check_bound(cycle, "${name}", ${found});`;
}

const READING = `    procedure fail(reason : string) is
    begin
      print("FAIL: " & reason);
      report "The test bench failed." severity failure;
      wait;
    end procedure;

    procedure require_read(succeeded : boolean) is
    begin
      if not succeeded then
        fail(VECTOR_FILE & " is missing, or does not hold " & to_string(CYCLES) & " cycles");
      end if;
    end procedure;

    procedure next_row is
    begin
      require_read(not endfile(vectors));
      readline(vectors, row);
    end procedure;

    impure function next_word(width : positive) return std_logic_vector is
      variable word : std_logic_vector(width - 1 downto 0);
      variable succeeded : boolean;
    begin
      hread(row, word, succeeded);
      row_is_whole := row_is_whole and succeeded;
      return word;
    end function;`;

const CHECKING = `    procedure check(cycle : natural; name : string; found, expected : std_logic_vector) is
    begin
      require_read(row_is_whole);
      if expected = (expected'range => 'X') then
        return;
      end if;
      checks := checks + 1;
      if found /= expected then
        mismatches := mismatches + 1;
        if mismatches <= ${SHOWN_MISMATCHES} then
          print("cycle " & to_string(cycle) & ": " & name & " is " & to_hstring(found)
            & " but should be " & to_hstring(expected));
        end if;
      end if;
    end procedure;`;

const CHECKING_BOUNDS = `

    procedure check_bound(cycle : natural; name : string; found : std_logic_vector) is
      variable least, slack : std_logic_vector(found'length - 1 downto 0);
    begin
      least := next_word(found'length);
      slack := next_word(found'length);
      require_read(row_is_whole);
      if is_x(least) then
        return;
      end if;
      checks := checks + 1;
      if is_x(found) or unsigned(found) - unsigned(least) > unsigned(slack) then
        mismatches := mismatches + 1;
        if mismatches <= ${SHOWN_MISMATCHES} then
          print("cycle " & to_string(cycle) & ": " & name & " is " & to_hstring(found)
            & " but should be " & to_hstring(least) & " or up to " & to_hstring(slack) & " more");
        end if;
      end if;
    end procedure;`;

export function printVhdlBench(plan: BenchPlan): string {
  const { circuit, name, vectorFile, cycleCount, sources, bounded } = plan;
  const { clock, inputs, outputs } = circuit;
  const header = benchHeader(plan, [
    `ghdl -a --std=08 ${sources.join(' ')} ${name}.vhd`,
    `ghdl --elab-run --std=08 ${name}`,
  ]);
  const ports = [...(clock ? [clock] : []), ...inputs, ...outputs];
  const declarations = ports.map(
    (port) => `  signal ${port.name} : ${portType(port)}${port === clock ? " := '0'" : ''};`,
  );
  const edge = clock ? [`${clock.name} <= '1';`, 'wait for 1 ns;', `${clock.name} <= '0';`] : [];
  const steps = [
    ...inputs.map(printDrive),
    '      wait for 1 ns;',
    ...outputs.map(printCheck),
    ...bounded.map((word) => printBoundCheck(word, circuit)),
    ...edge.map((line) => `      ${line}`),
  ];
  return `${header.map((line) => `-- ${line}`.trimEnd()).join('\n')}
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

entity ${name} is
  generic (VECTOR_FILE : string := "${vectorFile}");
end entity;

architecture bench of ${name} is
  constant CYCLES : natural := ${cycleCount};

${declarations.join('\n')}
begin
  tested : entity work.${circuit.name} port map (
${ports.map((port) => `    ${port.name} => ${port.name}`).join(',\n')}
  );

  process
    file vectors : text;
    variable status : file_open_status;
    variable row : line;
    variable row_is_whole : boolean := true;
    variable closing_word : string(1 to ${CLOSING_WORD.length});
    variable checks, mismatches : natural := 0;

    procedure print(message : string) is
      variable printed : line;
    begin
      write(printed, message);
      writeline(output, printed);
    end procedure;

${READING}

${CHECKING}${bounded.length > 0 ? CHECKING_BOUNDS : ''}
  begin
    file_open(status, vectors, VECTOR_FILE, read_mode);
    require_read(status = open_ok);
    next_row; -- The first line names the columns.

    for cycle in 0 to CYCLES - 1 loop
      next_row;
${steps.join('\n')}
    end loop;

    next_row;
    read(row, closing_word, row_is_whole);
    require_read(row_is_whole and closing_word = "${CLOSING_WORD}");
    if mismatches > 0 then
      fail(to_string(mismatches) & " of " & to_string(checks) & " values are wrong");
    end if;
    print("PASS: " & to_string(checks) & " values in " & to_string(CYCLES) & " cycles");
    wait;
  end process;
end architecture;
`;
}
