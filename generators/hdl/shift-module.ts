// Yosys up to 0.67 drops the enable of a shift register whose tap is fixed (YosysHQ/yosys#6058).
// Behind a module's boundary it cannot see that, nor anything else that would hide the pattern.

export function shiftModuleName(top: string): string {
  return `${top}_shift`;
}

export function printShiftModule(top: string): string {
  return `// A shift register in LUTs, and a register behind it. Do not flatten it: once the tap is a constant,
// Yosys up to 0.67 drops the enable.
// verilator lint_off DECLFILENAME
(* keep_hierarchy *)
module ${shiftModuleName(top)} #(parameter WIDTH = 1, parameter TAP_BITS = 2) (
  input  wire clk,
  input  wire enable,
  input  wire [TAP_BITS-1:0] tap,
  input  wire [WIDTH-1:0] d,
  output reg  [WIDTH-1:0] q
);
  genvar i;
  generate
    for (i = 0; i < WIDTH; i = i + 1) begin : position
      reg [2**TAP_BITS-1:0] past;
      always @(posedge clk) if (enable) begin
        past <= {past[2**TAP_BITS-2:0], d[i]};
        q[i] <= past[tap];
      end
    end
  endgenerate
endmodule
`;
}
