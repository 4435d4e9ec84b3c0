// The last few lines that the L1 has asked for exclusively, and so may have left stale in other L1s.
// It keeps only their low address bits, as a false match costs no more than a needless broadcast.
module txc_dptm_taken_lines
  import txc_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    input  line_addr_t addr_i,
    input  logic       takes_i,  // home grants that line exclusively
    output logic       taken_o   // it may be one of them
);

  localparam int Lines = 8;

  typedef logic [7:0] tag_t;

  tag_t [Lines-1:0] tags_q;

  always_comb begin
    taken_o = 1'b0;
    for (int i = 0; i < Lines; i++) taken_o |= tags_q[i] == tag_t'(addr_i);
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) tags_q <= '0;
    else if (takes_i && !taken_o) tags_q <= {tags_q[Lines-2:0], tag_t'(addr_i)};
  end

endmodule
