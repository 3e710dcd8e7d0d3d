// The basis functions, 1 being 2^16. Function d runs d clocks behind function 0, as the lanes' adder chains do.
module fadebench_basis #(
    parameter DIMENSIONS  = 8,
    parameter REGION_BITS = 13,
    parameter SLOT_BITS   = 5
) (
    input wire       clk,
    input wire [4:0] dimensions,

    input wire                   write,
    input wire [            4:0] write_dimension,
    input wire [REGION_BITS-1:0] write_place,
    input wire [           17:0] write_value,

    input  wire [         REGION_BITS-1:0] place,
    input  wire [           SLOT_BITS-1:0] slot,
    output wire [       18*DIMENSIONS-1:0] values,  // f_d[place], d + 2 clocks later
    output wire [SLOT_BITS*DIMENSIONS-1:0] slots    // slot, d clocks later
);
  genvar d;
  generate
    for (d = 0; d < DIMENSIONS; d = d + 1) begin : column
      wire [REGION_BITS+SLOT_BITS-1:0] at;
      if (d == 0) begin : first
        assign at = {place, slot};
      end else begin : later
        reg [REGION_BITS+SLOT_BITS-1:0] behind;
        always @(posedge clk) behind <= column[d-1].at;
        assign at = behind;
      end

      reg [17:0] memory[0:(1<<REGION_BITS)-1];
      reg [17:0] stored, value;
      always @(posedge clk) begin
        if (write && write_dimension == d) memory[write_place] <= write_value;
        stored <= memory[at[SLOT_BITS+:REGION_BITS]];
        value  <= d < dimensions ? stored : 0;
      end
      assign values[18*d+:18] = value;
      assign slots[SLOT_BITS*d+:SLOT_BITS] = at[SLOT_BITS-1:0];
    end
  endgenerate
endmodule
