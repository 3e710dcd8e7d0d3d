// A FIFO of 2^DEPTH_BITS words and an output register. A word is at the output two clocks after it is written.
module fadebench_fifo #(
    parameter WIDTH      = 32,
    parameter DEPTH_BITS = 5
) (
    input  wire                clk,
    input  wire                rst,
    input  wire [   WIDTH-1:0] in_data,
    input  wire                in_valid,
    output wire                in_ready,
    output reg  [   WIDTH-1:0] out_data,
    output reg                 out_valid,
    input  wire                out_ready,
    output reg  [DEPTH_BITS:0] fill
);
  reg [WIDTH-1:0] memory[0:(1<<DEPTH_BITS)-1];
  reg [DEPTH_BITS-1:0] write_at, read_at;

  assign in_ready = !fill[DEPTH_BITS];
  wire push = in_valid && in_ready;
  wire pop = fill != 0 && (!out_valid || out_ready);

  always @(posedge clk) begin
    if (push) memory[write_at] <= in_data;
    if (pop) out_data <= memory[read_at];
  end

  always @(posedge clk) begin
    if (push) write_at <= write_at + 1'b1;
    if (pop) read_at <= read_at + 1'b1;
    if (push && !pop) fill <= fill + 1'b1;
    if (pop && !push) fill <= fill - 1'b1;
    out_valid <= pop || (out_valid && !out_ready);
    if (rst) {write_at, read_at, fill, out_valid} <= 0;
  end
endmodule
