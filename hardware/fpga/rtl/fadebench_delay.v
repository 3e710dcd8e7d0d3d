// Delays a word by CLOCKS, from 1. It has no reset, so that it fits shift-register cells.
module fadebench_delay #(
    parameter WIDTH  = 1,
    parameter CLOCKS = 1
) (
    input  wire             clk,
    input  wire [WIDTH-1:0] in,
    output wire [WIDTH-1:0] out
);
  genvar i;
  generate
    for (i = 0; i < CLOCKS; i = i + 1) begin : stage
      reg [WIDTH-1:0] word;
      if (i == 0) begin : first
        always @(posedge clk) word <= in;
      end else begin : later
        always @(posedge clk) word <= stage[i-1].word;
      end
    end
  endgenerate
  assign out = stage[CLOCKS-1].word;
endmodule
