// One product h[m, l] * x[n - c - l] a clock, for the taps from FIRST_TAP on. Each lane has its own copy of the
// input's history, so that c can jump between two samples.
module fadebench_lane #(
    parameter FIRST_TAP    = 0,
    parameter DIMENSIONS   = 8,
    parameter SLOT_BITS    = 5,
    parameter HISTORY_BITS = 10
) (
    input wire clk,

    input wire                 write,
    input wire                 write_imaginary,
    input wire [          4:0] write_dimension,
    input wire [SLOT_BITS-1:0] write_slot,
    input wire [         24:0] write_value,

    input wire                    sample_write,
    input wire [HISTORY_BITS-1:0] sample_at,
    input wire [            31:0] sample,

    input wire [SLOT_BITS*DIMENSIONS-1:0] slots,
    input wire [       18*DIMENSIONS-1:0] basis,

    // DIMENSIONS + 1 clocks after the slot; the product comes four clocks later still.
    input  wire        [HISTORY_BITS-1:0] read_at,
    input  wire signed [            17:0] reach,
    output reg  signed [            41:0] re,
    output reg  signed [            41:0] im
);
  genvar part;
  generate
    for (part = 0; part < 2; part = part + 1) begin : parts
      wire signed [24:0] tap;
      fadebench_tap #(
          .DIMENSIONS(DIMENSIONS),
          .SLOT_BITS (SLOT_BITS)
      ) rebuild (
          .clk(clk),
          .write(write && write_imaginary == part),
          .write_dimension(write_dimension),
          .write_slot(write_slot),
          .write_value(write_value),
          .slots(slots),
          .basis(basis),
          .tap(tap)
      );
    end
  endgenerate

  reg [31:0] history[0:(1<<HISTORY_BITS)-1];
  reg [31:0] stored;
  reg reached;
  reg signed [15:0] x_re, x_im;
  reg signed [41:0] re_re, im_im, re_im, im_re;
  wire [HISTORY_BITS-1:0] own_at = read_at - FIRST_TAP[HISTORY_BITS-1:0];

  always @(posedge clk) begin
    if (sample_write) history[sample_at] <= sample;
    stored <= history[own_at];
    reached <= reach > $signed(FIRST_TAP[17:0]);
    {x_re, x_im} <= reached ? stored : 0;
    re_re <= parts[0].tap * x_re;
    im_im <= parts[1].tap * x_im;
    re_im <= parts[0].tap * x_im;
    im_re <= parts[1].tap * x_re;
    re <= re_re - im_im;
    im <= re_im + im_re;
  end
endmodule
