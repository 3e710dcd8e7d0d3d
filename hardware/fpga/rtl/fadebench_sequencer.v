// Counts samples into regions, switches frames on a region's first sample, and gives each sample CLOCKS phases.
module fadebench_sequencer #(
    parameter CLOCKS       = 10,
    parameter PHASE_BITS   = 4,
    parameter REGION_BITS  = 13,
    parameter HISTORY_BITS = 10
) (
    input wire clk,
    input wire rst,
    input wire clear,  // starts a new run, but lets the samples in the pipeline out

    input wire [          7:0] taps,
    input wire [REGION_BITS:0] region_samples,
    input wire [         29:0] until_region,

    output wire                    ready,
    input  wire                    accept,
    output reg  [HISTORY_BITS-1:0] write_at,

    output reg  [29:0] next_region,
    input  wire        frame_due,
    output wire        frame_taken,
    input  wire [15:0] frame_delay,
    input  wire [ 5:0] frame_shift,
    output reg  [31:0] underruns,

    // Of the sample last accepted.
    output reg                   busy,
    output reg [ PHASE_BITS-1:0] phase,
    output wire                  last_phase,
    output reg                   bank,
    output reg [REGION_BITS-1:0] place,
    output reg [            5:0] shift,

    // Two clocks later: where x[n - c - phase] is, and how many taps from that one on meet a sample.
    output reg        [HISTORY_BITS-1:0] read_at,
    output reg signed [            17:0] reach
);
  localparam [8:0] MAX_REPEATS = 256;
  localparam LAST_PHASE = CLOCKS - 1;

  reg  [REGION_BITS:0] next_place;
  reg  [          8:0] repeats;
  reg  [         15:0] delay;
  reg  [         16:0] received;  // stops at 65536, beyond any delay
  reg                  audible;

  wire                 may_begin = $signed(next_region - until_region) < 30'sd0;
  wire                 at_border = next_place == 0;
  wire                 stands = at_border && !may_begin;
  wire                 begins = accept && at_border && !stands;

  assign last_phase = phase == LAST_PHASE[PHASE_BITS-1:0];
  assign ready = !busy || last_phase;
  assign frame_taken = begins && frame_due;

  always @(posedge clk) begin
    busy  <= accept || !ready;
    phase <= ready ? 0 : phase + 1'b1;
    if (accept) begin
      write_at <= write_at + 1'b1;
      if (!received[16]) received <= received + 1'b1;
      place <= next_place[REGION_BITS-1:0];
      if (stands) audible <= 0;
      else next_place <= next_place + 1'b1 >= region_samples ? 0 : next_place + 1'b1;
    end
    if (begins) begin
      next_region <= next_region + 1'b1;
      audible <= frame_due || repeats != MAX_REPEATS;
      if (frame_due) {bank, delay, shift, repeats} <= {!bank, frame_delay, frame_shift, 9'd0};
      else begin
        underruns <= underruns + 1;
        if (repeats != MAX_REPEATS) repeats <= repeats + 1'b1;
      end
    end
    if (rst || clear) begin
      {next_region, next_place, received, underruns, audible} <= 0;
      repeats <= MAX_REPEATS;
    end
    if (rst) {busy, phase, bank, write_at, delay, shift} <= 0;
  end

  reg [HISTORY_BITS-1:0] delayed_at;
  reg [PHASE_BITS-1:0] earlier_phase;
  reg signed [17:0] available, wanted;
  always @(posedge clk) begin
    delayed_at <= write_at + ~delay[HISTORY_BITS-1:0];
    available <= {1'b0, received} - {2'b0, delay};
    wanted <= audible ? {10'b0, taps} : 0;
    earlier_phase <= phase;
    read_at <= delayed_at - {{(HISTORY_BITS - PHASE_BITS) {1'b0}}, earlier_phase};
    reach <= (available < wanted ? available : wanted) - {{(18 - PHASE_BITS) {1'b0}}, earlier_phase};
  end
endmodule
