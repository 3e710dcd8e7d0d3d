// Counts clipped samples, and keeps the highest mean power of 1024 samples until it is read. Full scale is 2^30.
module fadebench_meter (
    input wire clk,
    input wire rst,

    input wire        valid,
    input wire [31:0] sample,
    input wire        clips,
    input wire        read,

    output reg [31:0] power,
    output reg [31:0] clipped
);
  reg signed [15:0] re, im;
  reg signed [31:0] re_squared, im_squared;
  reg [ 1:0] valids;
  reg [ 9:0] count;
  reg [41:0] energy;

  always @(posedge clk) begin
    {re, im} <= sample;
    re_squared <= re * re;
    im_squared <= im * im;
    valids <= {valids[0], valid};
    if (valid && clips) clipped <= clipped + 1;
    if (read) power <= 0;
    if (valids[1]) begin
      count  <= count + 1'b1;
      energy <= (count == 0 ? 0 : energy) + {10'd0, re_squared} + {10'd0, im_squared};
      if (count == 0 && (read || energy[41:10] > power)) power <= energy[41:10];
    end
    if (rst) {valids, count, energy, power, clipped} <= 0;
  end
endmodule
