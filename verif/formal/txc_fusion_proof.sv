// txc_token_fusion gives the same result as a chain of `fuse`, for three inputs, with and without
// counts.
module txc_fusion_proof
  import txc_coherence_pkg::*;
  import txc_token_pkg::*;
(
    input tokens_t tokens_i[3]
);

  tokens_t either;
  assign either = tokens_i[0] | tokens_i[1] | tokens_i[2];

  for (genvar counts = 0; counts < 2; counts++) begin : g_counts
    tokens_t fused, chained;

    assign chained = fuse(fuse(tokens_i[0], tokens_i[1], 1'(counts)), tokens_i[2], 1'(counts));

    txc_token_fusion #(
        .Inputs(3),
        .Counts(1'(counts))
    ) u_dut (
        .tokens_i,
        .fused_o(fused)
    );

    always_comb begin
      equals_the_chain : assert (fused == chained);

      too_many : cover (fused.kind == Uncounted && either.kind == Counted);
    end
  end

endmodule
