// Holds a proof in reset for its first cycle, and latches an arbitrary value, which then stays
// constant.
module txc_proof_reset #(
    parameter type chosen_t = logic
) (
    input logic clk_i,
    input chosen_t any_i,
    output logic rst_no,
    output chosen_t chosen_o
);

  logic started_q = 1'b0;

  assign rst_no = started_q;

  always_ff @(posedge clk_i) begin
    started_q <= 1'b1;
    if (!started_q) chosen_o <= any_i;
  end

endmodule
