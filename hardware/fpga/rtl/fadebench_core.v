// The time-variant convolution  y[n] = sum_l h[m, l] * x[n - c - l],  h[m, l] = sum_d Y[l, d] * f_d[m].
// docs/fpga.md has the number formats, the frame stream and the registers. Samples have I in bits 31:16.
module fadebench_core #(
    parameter TAPS         = 40,  // up to 128
    parameter DIMENSIONS   = 8,   // 2 to 16
    parameter CLOCKS       = 10,  // for each sample; TAPS / CLOCKS taps are computed side by side
    parameter REGION_BITS  = 13,  // up to 16
    parameter HISTORY_BITS = 10,  // 8 to 16
    parameter FIFO_BITS    = 15
) (
    input wire clk,
    input wire rst,

    input  wire [31:0] s_sample_tdata,
    input  wire        s_sample_tlast,
    input  wire        s_sample_tvalid,
    output wire        s_sample_tready,

    input  wire [31:0] s_frame_tdata,
    input  wire        s_frame_tvalid,
    output wire        s_frame_tready,

    output wire [31:0] m_sample_tdata,
    output wire        m_sample_tlast,
    output wire        m_sample_tvalid,
    input  wire        m_sample_tready,

    input  wire        reg_write,
    input  wire        reg_read,
    input  wire [19:0] reg_address,
    input  wire [31:0] reg_write_data,
    output wire        reg_ack,
    output wire [31:0] reg_read_data
);
  localparam LANES = (TAPS + CLOCKS - 1) / CLOCKS;
  localparam PHASE_BITS = CLOCKS > 1 ? $clog2(CLOCKS) : 1;
  localparam SLOT_BITS = PHASE_BITS + 1;
  // Up to 32 newer samples enter the history before the oldest is read.
  localparam MAX_DELAY = (1 << HISTORY_BITS) - TAPS - 32;
  localparam QUEUE_BITS = CLOCKS > 1 ? 5 : 6;

  wire bypass, clear, basis_write, input_power_read, output_power_read;
  wire [7:0] taps;
  wire [4:0] dimensions, basis_dimension;
  wire [REGION_BITS:0] region_samples;
  wire [REGION_BITS-1:0] basis_place;
  wire [17:0] basis_value;
  wire [29:0] until_region, next_region;
  wire [FIFO_BITS:0] fill_words;
  wire [31:0] underruns, late, rejected, input_clipped, output_clipped, input_power, output_power;
  wire restart = rst || clear;

  fadebench_registers #(
      .TAPS(TAPS), .DIMENSIONS(DIMENSIONS), .CLOCKS(CLOCKS),
      .REGION_BITS(REGION_BITS), .FIFO_BITS(FIFO_BITS), .MAX_DELAY(MAX_DELAY)
  ) registers (
      .clk(clk), .rst(rst),
      .write(reg_write), .read(reg_read), .address(reg_address), .write_data(reg_write_data),
      .ack(reg_ack), .read_data(reg_read_data),
      .bypass(bypass), .clear(clear), .taps(taps), .dimensions(dimensions),
      .region_samples(region_samples), .until_region(until_region),
      .basis_write(basis_write), .basis_dimension(basis_dimension),
      .basis_place(basis_place), .basis_value(basis_value),
      .played_regions(next_region), .fill_words(fill_words),
      .underruns(underruns), .late(late), .rejected(rejected),
      .input_clipped(input_clipped), .output_clipped(output_clipped),
      .input_power(input_power), .output_power(output_power),
      .input_power_read(input_power_read), .output_power_read(output_power_read)
  );

  // Frames: FIFO, then the idle half of the double buffer.
  wire [31:0] word;
  wire word_valid, word_ready, load, load_imaginary, frame_due, frame_taken;
  wire [7:0] load_lane;
  wire [PHASE_BITS-1:0] load_phase;
  wire [4:0] load_dimension;
  wire [15:0] frame_delay;
  wire [5:0] frame_shift;

  fadebench_fifo #(.WIDTH(32), .DEPTH_BITS(FIFO_BITS)) frames (
      .clk(clk), .rst(restart), .fill(fill_words),
      .in_data(s_frame_tdata), .in_valid(s_frame_tvalid), .in_ready(s_frame_tready),
      .out_data(word), .out_valid(word_valid), .out_ready(word_ready)
  );

  fadebench_loader #(.CLOCKS(CLOCKS), .PHASE_BITS(PHASE_BITS), .MAX_DELAY(MAX_DELAY)) loader (
      .clk(clk), .rst(restart), .taps(taps), .dimensions(dimensions),
      .word(word), .word_valid(word_valid), .word_ready(word_ready),
      .write(load), .lane(load_lane), .phase(load_phase), .dimension(load_dimension), .imaginary(load_imaginary),
      .next_region(next_region), .due(frame_due), .taken(frame_taken), .delay(frame_delay), .shift(frame_shift),
      .late(late), .rejected(rejected)
  );

  // The pipeline never stalls: a sample is let in only when the output queue has a place for it.
  reg [QUEUE_BITS:0] owed;
  wire sequencer_ready, busy, last_phase, bank;
  wire [PHASE_BITS-1:0] phase;
  wire [REGION_BITS-1:0] place;
  wire [5:0] shift;
  wire [HISTORY_BITS-1:0] write_at, early_read_at, read_at;
  wire [17:0] early_reach, reach;

  assign s_sample_tready = sequencer_ready && !owed[QUEUE_BITS];
  wire accept = s_sample_tvalid && s_sample_tready;
  wire deliver = m_sample_tvalid && m_sample_tready;

  always @(posedge clk) begin
    if (accept && !deliver) owed <= owed + 1'b1;
    if (deliver && !accept) owed <= owed - 1'b1;
    if (rst) owed <= 0;
  end

  fadebench_sequencer #(
      .CLOCKS(CLOCKS), .PHASE_BITS(PHASE_BITS), .REGION_BITS(REGION_BITS), .HISTORY_BITS(HISTORY_BITS)
  ) sequencer (
      .clk(clk), .rst(rst), .clear(clear),
      .taps(taps), .region_samples(region_samples), .until_region(until_region),
      .ready(sequencer_ready), .accept(accept), .write_at(write_at),
      .next_region(next_region), .frame_due(frame_due), .frame_taken(frame_taken),
      .frame_delay(frame_delay), .frame_shift(frame_shift), .underruns(underruns),
      .busy(busy), .phase(phase), .last_phase(last_phase), .bank(bank), .place(place), .shift(shift),
      .read_at(early_read_at), .reach(early_reach)
  );

  // From here on, "clock k" counts from the sequencer's phase.
  wire [18*DIMENSIONS-1:0] basis_values;
  wire [SLOT_BITS*DIMENSIONS-1:0] slots;
  wire [42*LANES-1:0] products_re, products_im;

  fadebench_basis #(.DIMENSIONS(DIMENSIONS), .REGION_BITS(REGION_BITS), .SLOT_BITS(SLOT_BITS)) basis (
      .clk(clk), .dimensions(dimensions),
      .write(basis_write), .write_dimension(basis_dimension), .write_place(basis_place), .write_value(basis_value),
      .place(place), .slot({bank, phase}), .values(basis_values), .slots(slots)
  );

  fadebench_delay #(.WIDTH(HISTORY_BITS + 18), .CLOCKS(DIMENSIONS - 1)) to_lanes (
      .clk(clk), .in({early_read_at, early_reach}), .out({read_at, reach})
  );

  genvar i;
  generate
    for (i = 0; i < LANES; i = i + 1) begin : lanes
      fadebench_lane #(
          .FIRST_TAP(i * CLOCKS), .DIMENSIONS(DIMENSIONS), .SLOT_BITS(SLOT_BITS), .HISTORY_BITS(HISTORY_BITS)
      ) lane (
          .clk(clk),
          .write(load && load_lane == i), .write_imaginary(load_imaginary), .write_dimension(load_dimension),
          .write_slot({!bank, load_phase}), .write_value(word[24:0]),
          .sample_write(accept), .sample_at(write_at), .sample(s_sample_tdata),
          .slots(slots), .basis(basis_values), .read_at(read_at), .reach(reach),
          .re(products_re[42*i+:42]), .im(products_im[42*i+:42])
      );
    end
  endgenerate

  // The products come at clock DIMENSIONS + 5, and the result at DIMENSIONS + 10.
  reg [DIMENSIONS+5:0] firsts;
  reg [DIMENSIONS+9:0] lasts;
  always @(posedge clk) begin
    firsts <= {firsts[DIMENSIONS+4:0], phase == 0};
    lasts  <= rst ? 0 : {lasts[DIMENSIONS+8:0], busy && last_phase};
  end
  wire finished = lasts[DIMENSIONS+9];

  wire [5:0] sum_shift;
  wire [31:0] result;
  wire [1:0] result_clipped;

  fadebench_delay #(.WIDTH(6), .CLOCKS(DIMENSIONS + 7)) to_sums (.clk(clk), .in(shift), .out(sum_shift));

  fadebench_sum #(.LANES(LANES)) sum_re (
      .clk(clk), .products(products_re), .first(firsts[DIMENSIONS+5]), .shift(sum_shift),
      .value(result[31:16]), .clipped(result_clipped[1])
  );
  fadebench_sum #(.LANES(LANES)) sum_im (
      .clk(clk), .products(products_im), .first(firsts[DIMENSIONS+5]), .shift(sum_shift),
      .value(result[15:0]), .clipped(result_clipped[0])
  );

  // The input waits beside the pipeline, for its tlast and for the bypass. `owed` keeps both queues from filling.
  wire [31:0] waiting_sample;
  wire waiting_last, waiting_bypass;
  wire [2*QUEUE_BITS+4:0] unused;
  wire [31:0] chosen = waiting_bypass ? waiting_sample : result;

  fadebench_fifo #(.WIDTH(34), .DEPTH_BITS(QUEUE_BITS)) waiting (
      .clk(clk), .rst(rst), .fill(unused[3+:QUEUE_BITS+1]),
      .in_data({bypass, s_sample_tlast, s_sample_tdata}), .in_valid(accept), .in_ready(unused[0]),
      .out_data({waiting_bypass, waiting_last, waiting_sample}), .out_valid(unused[1]), .out_ready(finished)
  );
  fadebench_fifo #(.WIDTH(33), .DEPTH_BITS(QUEUE_BITS)) results (
      .clk(clk), .rst(rst), .fill(unused[4+QUEUE_BITS+:QUEUE_BITS+1]),
      .in_data({waiting_last, chosen}), .in_valid(finished), .in_ready(unused[2]),
      .out_data({m_sample_tlast, m_sample_tdata}), .out_valid(m_sample_tvalid), .out_ready(m_sample_tready)
  );

  function at_full_scale(input [15:0] value);
    at_full_scale = value == 16'h7fff || value == 16'h8000;
  endfunction

  fadebench_meter input_meter (
      .clk(clk), .rst(restart), .valid(accept), .sample(s_sample_tdata),
      .clips(at_full_scale(s_sample_tdata[31:16]) || at_full_scale(s_sample_tdata[15:0])),
      .read(input_power_read), .power(input_power), .clipped(input_clipped)
  );
  fadebench_meter output_meter (
      .clk(clk), .rst(restart), .valid(finished), .sample(chosen), .clips(!waiting_bypass && result_clipped != 0),
      .read(output_power_read), .power(output_power), .clipped(output_clipped)
  );
endmodule
