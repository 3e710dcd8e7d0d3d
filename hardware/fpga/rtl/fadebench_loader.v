// Takes the next frame from the FIFO into the idle half of the double buffer, and holds it for its region.
// Every word names its kind, so after a lost packet the next frame is found again.
module fadebench_loader #(
    parameter CLOCKS     = 10,
    parameter PHASE_BITS = 4,
    parameter MAX_DELAY  = 952
) (
    input wire clk,
    input wire rst,

    input wire [7:0] taps,
    input wire [4:0] dimensions,

    input  wire [31:0] word,
    input  wire        word_valid,
    output wire        word_ready,

    // Tap l is phase l mod CLOCKS of lane l / CLOCKS.
    output wire                  write,
    output reg  [           7:0] lane,
    output reg  [PHASE_BITS-1:0] phase,
    output reg  [           4:0] dimension,
    output reg                   imaginary,

    input  wire [29:0] next_region,
    output wire        due,          // the held frame is that of next_region
    input  wire        taken,
    output reg  [15:0] delay,
    output reg  [ 5:0] shift,

    output reg [31:0] late,
    output reg [31:0] rejected
);
  localparam [1:0] COEFFICIENT = 0, REGION = 1, SCALE = 2;
  localparam [1:0] SEEKING = 0, HEADER = 1, LOADING = 2, HOLDING = 3;
  localparam [5:0] MAX_SHIFT = 47;
  localparam LAST_PHASE = CLOCKS - 1;

  reg  [ 1:0] state;
  reg  [29:0] region;
  reg  [ 7:0] tap;

  wire [ 1:0] kind = word[31:30];
  wire        overdue = $signed(region - next_region) < 30'sd0;
  wire        arrives = word_valid && word_ready;
  wire        scale_fits = kind == SCALE && word[15:0] <= MAX_DELAY[15:0] && word[21:16] <= MAX_SHIFT;

  assign word_ready = state != HOLDING;
  assign due = state == HOLDING && region == next_region;
  assign write = word_valid && state == LOADING && kind == COEFFICIENT;

  always @(posedge clk) begin
    if (state == HOLDING) begin
      if (taken || overdue) state <= SEEKING;
      if (overdue) late <= late + 1;
    end else if (write) begin
      imaginary <= !imaginary;
      if (imaginary) dimension <= dimension + 1'b1;
      if (imaginary && dimension + 1'b1 >= dimensions) begin
        dimension <= 0;
        tap <= tap + 1'b1;
        phase <= phase + 1'b1;
        if (phase == LAST_PHASE[PHASE_BITS-1:0]) begin
          phase <= 0;
          lane  <= lane + 1'b1;
        end
        if (tap + 1'b1 >= taps) state <= HOLDING;
      end
    end else if (arrives && state == HEADER && scale_fits) begin
      {shift, delay} <= word[21:0];
      {tap, lane, phase, dimension, imaginary} <= 0;
      state <= LOADING;
    end else if (arrives) begin
      if (state != SEEKING) rejected <= rejected + 1;
      region <= word[29:0];
      state  <= kind == REGION ? HEADER : SEEKING;
    end
    if (rst) {state, late, rejected} <= 0;
  end
endmodule
