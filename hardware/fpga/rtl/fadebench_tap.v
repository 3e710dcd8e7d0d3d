// The real or the imaginary part of one tap a clock:  tap = floor(sum_d Y[slot, d] * f_d / 2^21 + 1/2).
// A slot is a half of the double buffer and a phase. The tap comes DIMENSIONS + 3 clocks after its slot.
module fadebench_tap #(
    parameter DIMENSIONS = 8,
    parameter SLOT_BITS  = 5
) (
    input wire clk,

    input wire                 write,
    input wire [          4:0] write_dimension,
    input wire [SLOT_BITS-1:0] write_slot,
    input wire [         24:0] write_value,

    input  wire        [SLOT_BITS*DIMENSIONS-1:0] slots,
    input  wire        [       18*DIMENSIONS-1:0] basis,
    output wire signed [                    24:0] tap
);
  localparam TAP_SHIFT = 21;
  localparam signed [45:0] HALF = 1 << (TAP_SHIFT - 1);

  genvar d;
  generate
    for (d = 0; d < DIMENSIONS; d = d + 1) begin : term
      reg [24:0] memory[0:(1<<SLOT_BITS)-1];
      reg signed [24:0] stored, coefficient;
      reg signed [45:0] product, sum;

      // Unused entries are multiplied by 0, which a four-state simulator would not take for 0.
      integer i;
      initial for (i = 0; i < 1 << SLOT_BITS; i = i + 1) memory[i] = 0;

      always @(posedge clk) begin
        if (write && write_dimension == d) memory[write_slot] <= write_value;
        stored <= memory[slots[SLOT_BITS*d+:SLOT_BITS]];
        coefficient <= stored;
        product <= coefficient * $signed(basis[18*d+:18]);
      end
      if (d == 0) begin : first
        always @(posedge clk) sum <= HALF + product;
      end else begin : later
        always @(posedge clk) sum <= term[d-1].sum + product;
      end
    end
  endgenerate

  wire [TAP_SHIFT-1:0] unused_fraction;
  assign {tap, unused_fraction} = term[DIMENSIONS-1].sum;
endmodule
