// The real or the imaginary part of the output: the sum over lanes and phases, divided by 2^shift, rounded half
// away from zero, and held within 16 bits.
module fadebench_sum #(
    parameter LANES = 4
) (
    input wire                clk,
    input wire [42*LANES-1:0] products,
    input wire                first,     // one clock after a sample's first products
    input wire [         5:0] shift,     // two clocks after its last

    // Five clocks after its last.
    output reg [15:0] value,
    output reg        clipped
);
  reg signed [47:0] across, total, sum, rounded, scaled;
  reg [5:0] held_shift;

  integer i;
  always @* begin
    across = 0;
    for (i = 0; i < LANES; i = i + 1) across = across + {{6{products[42*i+41]}}, products[42*i+:42]};
  end

  wire [47:0] half = (48'd1 << shift) >> 1;
  wire        fits = scaled[47:15] == {33{scaled[47]}};

  always @(posedge clk) begin
    total <= across;
    sum <= (first ? 48'sd0 : sum) + total;
    rounded <= sum + half - {47'd0, sum[47] && shift != 0};
    held_shift <= shift;
    scaled <= rounded >>> held_shift;
    value <= fits ? scaled[15:0] : {scaled[47], {15{!scaled[47]}}};
    clipped <= !fits;
  end
endmodule
