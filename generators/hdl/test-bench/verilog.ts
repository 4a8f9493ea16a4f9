import type { Circuit } from '../../circuit/circuit.ts';
import type { Signal } from '../../circuit/expression.ts';
import { type BenchPlan, benchHeader, SHOWN_MISMATCHES } from './plan.ts';
import { type BoundedWord, CLOSING_WORD } from './vectors.ts';

function declare(kind: string, name: string, width: number): string {
  return `  ${kind} ${width > 1 ? `[${width - 1}:0] ` : ''}${name};`;
}

function printRead(name: string): string {
  return `      if ($fscanf(vectors, "%h", ${name}) != 1) fail_to_read;`;
}

function printCheck({ name, width }: Signal): string {
  return `      if (${name}_expected !== {${width}{1'bx}}) begin
        checks = checks + 1;
        if (${name} !== ${name}_expected) begin
          mismatches = mismatches + 1;
          if (mismatches <= ${SHOWN_MISMATCHES})
            $display("cycle %0d: ${name} is %h but should be %h", cycle, ${name}, ${name}_expected);
        end
      end`;
}

function printBoundCheck({ name, port, low, width }: BoundedWord, { outputs }: Circuit): string {
  const isWhole = outputs.find((output) => output.name === port)!.width === width;
  const found = isWhole ? port : `${port}[${low + width - 1}:${low}]`;
  return `      if (${name}_least !== {${width}{1'bx}}) begin
        checks = checks + 1;
        if ((${found} - ${name}_least <= ${name}_slack) !== 1'b1) begin
          mismatches = mismatches + 1;
          if (mismatches <= ${SHOWN_MISMATCHES})
            $display("cycle %0d: ${name} is %h but should be %h or up to %0d more", cycle, ${found}, ${name}_least, ${name}_slack);
        end
      end`;
}

export function printVerilogBench(plan: BenchPlan): string {
  const { circuit, name, vectorFile, cycleCount, sources, bounded } = plan;
  const { clock, inputs, outputs } = circuit;
  const limits = bounded.flatMap((word) =>
    ['least', 'slack'].map((kind) => ({ name: `${word.name}_${kind}`, width: word.width })),
  );
  const header = benchHeader(plan, [
    `iverilog -g2005 -o ${name}.vvp ${name}.v ${sources.join(' ')}`,
    `vvp -n ${name}.vvp`,
  ]);
  const ports = [...(clock ? [clock] : []), ...inputs, ...outputs];
  const declarations = [
    ...(clock ? [`  reg ${clock.name} = 0;`] : []),
    ...inputs.map((port) => declare('reg', port.name, port.width)),
    ...outputs.map((port) => declare('wire', port.name, port.width)),
    ...outputs.map((port) => declare('reg', `${port.name}_expected`, port.width)),
    ...limits.map((word) => declare('reg', word.name, word.width)),
  ];
  const steps = [
    ...inputs.map((port) => printRead(port.name)),
    ...outputs.map((port) => printRead(`${port.name}_expected`)),
    ...limits.map((word) => printRead(word.name)),
    '      #1;',
    ...outputs.map(printCheck),
    ...bounded.map((word) => printBoundCheck(word, circuit)),
    ...(clock ? [`      ${clock.name} = 1;`, `      #1 ${clock.name} = 0;`] : []),
  ];
  return `${header.map((line) => `// ${line}`.trimEnd()).join('\n')}
module ${name};
  parameter VECTOR_FILE = "${vectorFile}";
  localparam CYCLES = ${cycleCount};

${declarations.join('\n')}
  reg [63:0] closing_word = 0;
  integer vectors, character, cycle, checks = 0, mismatches = 0;

  ${circuit.name} tested (
${ports.map((port) => `    .${port.name}(${port.name})`).join(',\n')}
  );

  // $fatal is all that is not Verilog-2005, which cannot set an exit status.
  task fail;
    begin
      $fatal(1);
      #1 $finish;
    end
  endtask

  task fail_to_read;
    begin
      $display("FAIL: %0s is missing, or does not hold %0d cycles", VECTOR_FILE, CYCLES);
      fail;
    end
  endtask

  initial begin
    #1 vectors = $fopen(VECTOR_FILE, "r");
    if (vectors == 0) fail_to_read;
    // The first line names the columns.
    character = 0;
    while (character != "\\n" && character != -1) character = $fgetc(vectors);

    for (cycle = 0; cycle < CYCLES; cycle = cycle + 1) begin
${steps.join('\n')}
    end

    if ($fscanf(vectors, "%s", closing_word) != 1) fail_to_read;
    if (closing_word !== "${CLOSING_WORD}") fail_to_read;
    if (mismatches != 0) begin
      $display("FAIL: %0d of %0d values are wrong", mismatches, checks);
      fail;
    end
    $display("PASS: %0d values in %0d cycles", checks, CYCLES);
    $finish;
  end
endmodule
`;
}
