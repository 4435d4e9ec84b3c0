// The cascaded VID comparator of section 4.6: is `vid_i` below `bound_i`?
//
// The VIDs in use lie close together, so the high halves are usually equal and the low halves
// decide. If the high halves differ, `slow_o` asks for another cycle, with `cascade_i` set. Only
// then does the high half's magnitude comparator get its operands, which saves power.
module txc_hmtx_comparator #(
    parameter int Bits = 6
) (
    input logic            enable_i,   // the line is speculative, and has the right address
    input logic            cascade_i,
    input logic [Bits-1:0] vid_i,
    input logic [Bits-1:0] bound_i,

    output logic below_o,
    output logic slow_o
);

  localparam int LowBits = Bits / 2;

  logic active, high_equal, low_below, high_below;
  logic [Bits-1:LowBits] vid_high, bound_high;

  // Nothing is below zero, so a zero bound needs no comparison.
  assign active = enable_i && bound_i != '0;

  assign high_equal = vid_i[Bits-1:LowBits] == bound_i[Bits-1:LowBits];
  assign low_below = vid_i[LowBits-1:0] < bound_i[LowBits-1:0];

  assign vid_high = cascade_i ? vid_i[Bits-1:LowBits] : '0;
  assign bound_high = cascade_i ? bound_i[Bits-1:LowBits] : '0;
  assign high_below = vid_high < bound_high;

  assign below_o = active && (high_equal ? low_below : high_below);
  assign slow_o = active && !high_equal && !cascade_i;

endmodule
