// What txc_hmtx_comparator is measured against: one comparison of the whole VID.
module txc_plain_comparator #(
    parameter int Bits = 6
) (
    input  logic            enable_i,
    input  logic [Bits-1:0] vid_i,
    input  logic [Bits-1:0] bound_i,
    output logic            below_o
);

  assign below_o = enable_i && vid_i < bound_i;

endmodule
