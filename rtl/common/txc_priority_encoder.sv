// The index of the lowest set bit, or zero if there is none.
module txc_priority_encoder #(
    parameter  int Width     = 2,                          // the number of bits to search
    localparam int IndexBits = txc_pkg::index_bits(Width)
) (
    input  logic [    Width-1:0] bits_i,  // the bits to search
    output logic [IndexBits-1:0] index_o  // the position of the lowest set bit
);

  always_comb begin
    index_o = '0;
    for (int i = Width - 1; i >= 0; i--) if (bits_i[i]) index_o = IndexBits'(i);
  end

endmodule
