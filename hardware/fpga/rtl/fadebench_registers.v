// The registers of docs/fpga.md. Every request is acknowledged on the next clock.
module fadebench_registers #(
    parameter TAPS        = 40,
    parameter DIMENSIONS  = 8,
    parameter CLOCKS      = 10,
    parameter REGION_BITS = 13,
    parameter FIFO_BITS   = 15,
    parameter MAX_DELAY   = 952
) (
    input wire clk,
    input wire rst,

    input  wire        write,
    input  wire        read,
    input  wire [19:0] address,
    input  wire [31:0] write_data,
    output reg         ack,
    output reg  [31:0] read_data,

    output reg                 bypass,
    output reg                 clear,
    output reg [          7:0] taps,
    output reg [          4:0] dimensions,
    output reg [REGION_BITS:0] region_samples,
    output reg [         29:0] until_region,

    output reg                   basis_write,
    output reg [            4:0] basis_dimension,
    output reg [REGION_BITS-1:0] basis_place,
    output reg [           17:0] basis_value,

    input  wire [       29:0] played_regions,
    input  wire [FIFO_BITS:0] fill_words,
    input  wire [       31:0] underruns,
    input  wire [       31:0] late,
    input  wire [       31:0] rejected,
    input  wire [       31:0] input_clipped,
    input  wire [       31:0] output_clipped,
    input  wire [       31:0] input_power,
    input  wire [       31:0] output_power,
    output wire               input_power_read,
    output wire               output_power_read
);
  localparam VERSION = 1;
  localparam [19:0] INPUT_POWER = 'h5c, OUTPUT_POWER = 'h60;

  assign input_power_read  = read && address == INPUT_POWER;
  assign output_power_read = read && address == OUTPUT_POWER;

  always @(posedge clk) begin
    ack <= write || read;
    {clear, basis_write} <= 0;
    if (basis_write) basis_place <= basis_place + 1'b1;
    if (write)
      case (address)
        'h20: bypass <= write_data[0];
        'h24: {clear, until_region} <= {1'b1, 30'd0};
        'h28: if (write_data != 0 && write_data <= TAPS) taps <= write_data[7:0];
        'h2c: if (write_data != 0 && write_data <= DIMENSIONS) dimensions <= write_data[4:0];
        'h30: if (write_data != 0 && write_data <= 1 << REGION_BITS) region_samples <= write_data[REGION_BITS:0];
        'h34: until_region <= write_data[29:0];
        'h38: {basis_dimension, basis_place} <= {write_data[20:16], write_data[REGION_BITS-1:0]};
        'h3c: {basis_write, basis_value} <= {1'b1, write_data[17:0]};
        default: ;
      endcase
    if (rst) begin
      {ack, bypass, clear, until_region, basis_write, basis_dimension, basis_place} <= 0;
      taps <= TAPS[7:0];
      dimensions <= DIMENSIONS[4:0];
      region_samples <= 1 << REGION_BITS;
    end
  end

  always @(posedge clk)
    if (read)
      case (address)
        'h00: read_data <= VERSION;
        'h04: read_data <= TAPS;
        'h08: read_data <= DIMENSIONS;
        'h0c: read_data <= 1 << REGION_BITS;
        'h10: read_data <= MAX_DELAY;
        'h14: read_data <= CLOCKS;
        'h18: read_data <= 1 << FIFO_BITS;
        'h20: read_data <= {31'd0, bypass};
        'h28: read_data <= {24'd0, taps};
        'h2c: read_data <= {27'd0, dimensions};
        'h30: read_data <= {{(31 - REGION_BITS) {1'b0}}, region_samples};
        'h34: read_data <= {2'd0, until_region};
        'h40: read_data <= {2'd0, played_regions};
        'h44: read_data <= {{(31 - FIFO_BITS) {1'b0}}, fill_words};
        'h48: read_data <= underruns;
        'h4c: read_data <= late;
        'h50: read_data <= rejected;
        'h54: read_data <= input_clipped;
        'h58: read_data <= output_clipped;
        INPUT_POWER: read_data <= input_power;
        OUTPUT_POWER: read_data <= output_power;
        default: read_data <= 0;
      endcase
endmodule
